"""Small random questions, many of them noes and detours, and their check against `brute`."""

from functools import cache
from itertools import combinations, pairwise
from random import Random

from msolreconf.base.bits import members_of
from msolreconf.base.records import replace
from msolreconf.graphs.decomposition import TreeDecomposition, validate
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers.engines import brute
from msolreconf.solvers.lowering.edges import graph_for, with_edges
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance, Question
from msolreconf.solvers.question.rules import TAR, Rule, read_rule
from msolreconf.solvers.question.steps import sets_along
from support.formulas import random_problem, tight_problem
from support.tables import feasible_masks, work

__all__ = [
    "assert_agrees",
    "kind_of",
    "random_decomposition",
    "random_graph",
    "random_instance",
    "random_problem",
    "random_question",
]


def random_graph(rng, n):
    density = rng.choice([0.25, 0.4, 0.4, 0.6])
    return Graph.from_edges(n, [pair for pair in combinations(range(n), 2) if rng.random() < density])


def random_decomposition(rng, graph):
    """From a random elimination order, with repeated and partial bags hung on to make joins."""
    order = rng.sample(range(graph.n), graph.n)
    around = [set(neighbours) for neighbours in graph.adj]
    bags, edges = [], []
    for i, v in enumerate(order):
        bags.append([v, *sorted(around[v])])
        edges.append((i, min(map(order.index, around[v]), default=graph.n)))
        for w in around[v]:
            around[w] = (around[w] | around[v]) - {v, w}
    bags.append([])
    for _ in range(rng.randrange(3)):
        host = rng.randrange(len(bags))
        edges.append((host, len(bags)))
        bags.append([v for v in bags[host] if rng.random() < 0.8])
    td = TreeDecomposition(bags, edges)
    validate(graph, td)
    return td


def random_instance(rng, problem, graph):
    """With random labels, and half the time a decomposition. `graph` is `graph_for` the problem."""

    def of_its_sort(name, v):
        return isinstance(graph.stands_for(v), tuple) == (name in problem.syntax.edge_sets)

    labels = {
        name: frozenset(v for v in range(graph.n) if of_its_sort(name, v) and rng.random() < 0.35)
        for name in problem.labels
    }
    td = random_decomposition(rng, graph.plain) if rng.random() < 0.5 else None
    instance = with_edges(Instance(problem=problem, graph=graph, labels=labels, td=td))
    if td is not None:
        validate(graph, instance.td)
    return instance


def _distances(start, allowed, moves):
    distance, queue = {start: 0}, [start]
    for here in queue:
        for there in (here ^ move for move in moves):
            if there in allowed and there not in distance:
                distance[there] = distance[here] + 1
                queue.append(there)
    return distance


def _search(rng, problem, graph, labels, rule, wanted):
    """(start, target, k, distance or None) of the wanted kind, with sets as bit masks; None if not found."""
    feasible = feasible_masks(problem, graph, labels)
    places = [1 << v for v in range(graph.universe)]
    moves = [sum(some) for number in range(rule.tokens) for some in combinations(places, 2 * number + 2)]
    if rule != "tj":
        moves = places if rule == "tar" else [1 << u | 1 << v for u, v in graph.edges() if v < len(places)]
    for start in rng.sample(feasible, min(len(feasible), 12)):
        size, room = start.bit_count(), rng.choice([0, 1, 1, 2, None])
        k = None if room is None else max(0, size - room) if problem.maximize else size + room
        sizes = Instance(problem=problem, graph=graph, k=k).sizes if rule == "tar" else [size]
        allowed = {s for s in feasible if s.bit_count() in sizes}
        distance = _distances(start, allowed, moves)
        per_step = 1 if rule == "tar" else 2 * rule.tokens
        kinds = {
            "detour": [s for s in distance if (distance[s] - 1) * per_step >= (s ^ start).bit_count()],
            "no": sorted(allowed.difference(distance)),
            "any": sorted(allowed),
        }
        if kinds[wanted]:
            target = rng.choice(kinds[wanted])
            return start, target, k, distance.get(target)
    return None


_PROBLEMS = 800


@cache
def _drawn_problem(number, edges):
    """Most are tried and put aside, so all tests share one stock of them."""
    return random_problem(Random(number), [0, 1, 2, 2][number % 4], edges)


def random_question(rng, rule=TAR, problem=None, bounded=True, sizes=(3, 4, 4, 5, 5), edges=False):
    """A valid question on a graph of about one of the `sizes`. Unless `bounded`, it has no max_steps.

    With `edges`, a random problem speaks of edges.
    """
    rule = rule if isinstance(rule, Rule) else read_rule(rule)
    wanted = rng.choice(["detour", "detour", "no", "any"])
    for attempt in range(2000):
        # Random formulas first; when they will not give the wanted kind, those known to wedge sets in.
        chosen = problem or (
            _drawn_problem(rng.randrange(_PROBLEMS), edges) if attempt < 6 else tight_problem(rng, edges)
        )
        n = rng.choice(sizes) if rng.random() < 0.97 else rng.randrange(3)
        if rule == "tj" and attempt >= 6:
            n = max(sizes) + 1  # Jumping tokens are seldom in each other's way on fewer vertices.
        while n > 3 and work(chosen, n) > 2000:
            n -= 1
        if problem is None and work(chosen, n) > 2000:
            continue
        plain = random_graph(rng, n)
        graph = graph_for(chosen, plain, rule)
        if graph is not plain and (graph.universe > 7 or work(chosen, graph.n) > 20_000):
            continue
        instance = random_instance(rng, chosen, graph)
        labels = instance.labels
        found = _search(rng, chosen, graph, labels, rule, wanted if attempt < 30 else "any")
        if found:
            start, target = (frozenset(members_of(mask)) for mask in found[:2])
            question = Question(**vars(instance) | {"k": found[2]}, start=start, target=target, rule=rule)
            if not bounded:
                return question
            length = question.least_steps + rng.randrange(3) if found[3] is None else found[3]
            return replace(question, max_steps=max(0, length + rng.choice([-1, 0, 0, 0, 0, 1, 2])))
    raise AssertionError("no feasible set was found")


def kind_of(question, answer):
    if answer.verdict != "yes":
        return answer.verdict
    return "detour" if len(answer.steps) > question.least_steps else "direct"


def assert_agrees(question, answer):
    """The verdict and length are brute's, and the steps are a sequence by the definition of truth."""
    context = (question.problem.source, list(question.graph.edges()), vars(question), answer)
    expected = brute.decide(replace(question, literal=False), Progress())
    assert answer.verdict == expected.verdict, context
    if answer.verdict == "no":
        return
    sets = list(sets_along(question.start, answer.steps))
    assert sets[-1] == question.target, context
    for members in sets:
        assert len(members) in question.sizes, context
        assert holds(question.problem.syntax, question.graph, members, question.labels), context
    for i, (before, after) in enumerate(pairwise(sets)):
        sign = question.sigma[i] if question.sigma else None
        assert after in brute._neighbours(question, before, sign), context
        assert before ^ after == {*answer.steps[i].removed, *answer.steps[i].added}, context
    assert question.max_steps is None or len(answer.steps) <= question.max_steps, context
    if question.exactly:
        assert len(answer.steps) == question.max_steps, context
        if answer.shortest:
            best = brute.decide(replace(question, exactly=False, sigma=None, literal=False), Progress())
            assert len(answer.steps) == len(best.steps), context
    elif question.shortest or answer.shortest:
        assert answer.shortest and len(answer.steps) == len(expected.steps), context
