"""The whole engine with one strategy at a time, against a search over predicates that share no code with it.

The graphs are structured, the sizes tight, and k binds in either sense, so every reduction gets its turn.
"""

import random
from collections import Counter
from functools import cache
from itertools import combinations, pairwise

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.clauses import Feasibility
from msolreconf.compiler.problem import parse
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines.proofs import frozen
from msolreconf.solvers.engines.proofs.abstraction import by_classes, by_frozen_set, by_windows
from msolreconf.solvers.engines.search import bounds, plan
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TAR, TJ
from msolreconf.solvers.question.steps import sets_along
from support.engines import search

MOST_SETS = 1500


def independent(near, x):
    return all(near[v].isdisjoint(x) for v in x)


def rest(near, x):
    return frozenset(range(len(near))) - x


def pieces(near, x):
    """The number of components, and whether they are all bipartite."""
    colour, count = {}, 0
    for root in x:
        if root not in colour:
            count += 1
            colour[root], queue = 0, [root]
            for v in queue:
                for w in near[v] & x - colour.keys():
                    colour[w] = 1 - colour[v]
                    queue.append(w)
    return count, all(colour[v] != colour[w] for v in x for w in near[v] & x)


def forest(near, x):
    return sum(len(near[v] & x) for v in x) // 2 == len(x) - pieces(near, x)[0]


def dominating(near, x):
    return all(v in x or near[v] & x for v in range(len(near)))


COVER = "(forall x, y. E(x, y) -> x in X or y in X)"
# Each formula with its meaning: `n` has the neighbourhoods, `x` is the set, and `a` and `b` are the labels.
CONFLICTS = {
    "independent(X)": lambda n, x, a, b: independent(n, x),
    COVER: lambda n, x, a, b: independent(n, rest(n, x)),
    "independent(X) and A subset X and X inter B = empty": lambda n, x, a, b: (
        independent(n, x) and a <= x and not x & b
    ),
    f"{COVER} and A subset X and X inter B = empty": lambda n, x, a, b: (
        independent(n, rest(n, x)) and a <= x and not x & b
    ),
    "independent(X \\ A)": lambda n, x, a, b: independent(n, x - a),
    "clique(X)": lambda n, x, a, b: all(v in n[u] for u, v in combinations(x, 2)),
    "independent(X) and forall x in X, y in X, z. E(x, z) and E(y, z) -> x = y": lambda n, x, a, b: (
        independent(n, x) and all(len(around & x) < 2 for around in n)
    ),
}
OTHERS = {
    "dominating(X)": lambda n, x, a, b: dominating(n, x),
    "dominating(X) and independent(X)": lambda n, x, a, b: dominating(n, x) and independent(n, x),
    "dominating(X) and connected(X)": lambda n, x, a, b: dominating(n, x) and pieces(n, x)[0] < 2,
    "A subset X and connected(X)": lambda n, x, a, b: a <= x and pieces(n, x)[0] < 2,
    "connected((X \\ A) union (A \\ X))": lambda n, x, a, b: pieces(n, x ^ a)[0] < 2,
    "acyclic((X \\ A) union (A \\ X))": lambda n, x, a, b: forest(n, x ^ a),
    "acyclic(V \\ X)": lambda n, x, a, b: forest(n, rest(n, x)),
    "bipartite((X \\ A) union (A \\ X))": lambda n, x, a, b: pieces(n, x ^ a)[1],
    "independent((X \\ A) union (A \\ X))": lambda n, x, a, b: independent(n, x ^ a),
    "independent(X \\ A) and independent(A \\ X)": lambda n, x, a, b: (
        independent(n, x - a) and independent(n, a - x)
    ),
    "forall x in X, y in X, z in X. E(x, y) and E(x, z) -> y = z": lambda n, x, a, b: all(
        len(n[v] & x) < 2 for v in x
    ),
    "forall x in X. exists y in X. E(x, y)": lambda n, x, a, b: all(n[v] & x for v in x),
    "exists Y subset X. dominating(Y) and Y inter B = empty": lambda n, x, a, b: dominating(n, x - b),
}
MEANINGS = CONFLICTS | OTHERS


@cache
def problem_of(sense, formula):
    return parse(f"label A, B\n{sense} X: {formula}")


def cliques(rng, count):
    """A chain, tree or web of small cliques, with a vertex of each that conflicts with none of the others."""
    cells, edges = [], []
    for _ in range(count):
        first = cells[-1].stop if cells else 0
        cells.append(range(first, first + rng.choice([2, 2, 3, 3, 4])))
        edges += combinations(cells[-1], 2)
    reach, links = rng.choice([1, 2, count]), rng.choice([1, 2, 3, 4])
    for i, cell in enumerate(cells[1:], 1):
        for _ in range(rng.randint(1, links + 1)):
            edges.append((rng.choice(cell), rng.choice(rng.choice(cells[max(0, i - reach) : i]))))
    return cells[-1].stop, edges


def structured_graph(rng, size):
    kind = rng.choice(["cliques", "cliques", "grid", "twins", "apart", "random"])
    n = rng.randint(7, size)
    if kind == "cliques":
        n, edges = cliques(rng, max(3, n // 3))
    elif kind == "grid":
        width = rng.randint(2, 4)
        edges = [(v, v + 1) for v in range(n - 1) if (v + 1) % width]
        edges += [(v, v + width) for v in range(n - width) if rng.random() < 0.9]
    else:
        chance = rng.uniform(2, 5) / n * (2 if kind == "apart" else 1)
        core = n - 3 if kind == "twins" else n
        edges = [pair for pair in combinations(range(core), 2) if rng.random() < chance]
        edges = [(u, v) for u, v in edges if kind != "apart" or u % 2 == v % 2]
        for twin in range(core, n):
            model = rng.randrange(twin)
            edges += [(twin, u + v - model) for u, v in edges if model in (u, v)]
            edges += [(twin, w) for w in (model, rng.randrange(n)) if rng.random() < 0.6]
    order = rng.sample(range(n), n)
    return Graph.from_edges(n, [(order[u], order[v]) for u, v in edges])


class Oracle:
    """The feasible sets of a question, and the steps between them."""

    def __init__(self, question, feasible):
        self.question, self.feasible, self.sizes = question, feasible, question.sizes
        self.around = cache(self._around)

    def _around(self, x):
        graph, rule = self.question.graph, self.question.rule
        if rule == "tar":
            changes = [{v} for v in range(graph.n)]
        else:
            changes = [
                {u, v} for u in x for v in (graph.adj[u] if rule == "ts" else range(graph.n)) if v not in x
            ]
        return [y for y in (x ^ change for change in changes) if len(y) in self.sizes and self.feasible(y)]

    def distances(self):
        """From the start; None if it leads to too many sets."""
        found, queue = {self.question.start: 0}, [self.question.start]
        for x in queue:
            for y in self.around(x):
                if y not in found:
                    found[y] = found[x] + 1
                    queue.append(y)
            if len(found) > MOST_SETS:
                return None
        return found

    def after(self, signs):
        """Where steps with these signs can end. '?' is any step."""
        sets = {self.question.start}
        for sign in signs:
            sets = {y for x in sets for y in self.around(x) if sign in ("?", "+" if y > x else "-")}
        return sets


def feasible_sets(rng, n, feasible):
    """Some that are hard to extend or to shrink, and some on the way there."""
    found = []
    seeds = [frozenset(v for v in range(n) if rng.random() < p) for p in (0, 1, *[0.15, 0.5, 0.85] * 30)]
    x = next(filter(feasible, seeds), None)
    growing = x is not None and rng.random() < (0.9 if 2 * len(x) < n else 0.1)
    for _ in range(0 if x is None else 14):
        for v in rng.sample(range(n), n) + rng.sample(range(n), n):
            if (v in x) == growing and rng.random() < 0.5 and feasible(x ^ {v}):
                x ^= {v}
        for v in rng.sample(range(n), n):
            if (v in x) != growing and feasible(x ^ {v}):
                x ^= {v}
                if rng.random() < 0.1:
                    found.append(x)
        found.append(x)
    return found


def cases(rng, rule, formulas, size):
    """Questions with their oracles and distances, None for a no. The ends differ."""
    while True:
        graph, formula = structured_graph(rng, size), rng.choice(formulas)
        near = [frozenset(around) for around in graph.adj]
        a = frozenset(rng.sample(range(graph.n), graph.n // 2 if "A \\ X" in formula else rng.randint(0, 2)))
        b = frozenset(rng.sample(range(graph.n), rng.randint(0, 2))) - a
        feasible = cache(lambda x, given=(MEANINGS[formula], near, a, b): given[0](given[1], x, *given[2:]))
        sets = feasible_sets(rng, graph.n, feasible)
        if not sets:
            continue
        start, sense = rng.choice(sets), rng.choice(["minimize", "maximize"])
        slack = rng.choice([0, 1, 1, 1, 2, 2, 3])
        k = max(0, len(start) + (slack if sense == "minimize" else -slack)) if rng.random() < 0.85 else None
        question = Question(
            problem=problem_of(sense, formula),
            graph=graph,
            labels={"A": a, "B": b},
            k=k,
            start=start,
            target=start,
            rule=rule,
        )
        oracle = Oracle(question, feasible)
        distances = oracle.distances()
        if distances is None:
            continue
        sizes = question.sizes if rule == "tar" else [len(start)]
        targets = [x for x in sets if len(x) in sizes and x not in distances][:1]
        for options in distances, [x for x in distances if len(x) == len(start)]:
            detours = {x: distances[x] - replace(question, target=x).least_steps for x in options}
            targets.append(max(options, key=lambda x: (detours[x], distances[x])))
        for target in dict.fromkeys(targets):
            if target != start:
                yield replace(question, target=target), oracle, distances.get(target)


def variants(rng, question, oracle, distance):
    """Each with the least length of a sequence that it admits, or None."""
    yield question, distance
    yield replace(question, shortest=False), distance
    length = question.least_steps + rng.randint(0, 4) if distance is None else distance
    yield replace(question, max_steps=length, shortest=rng.random() < 0.5), distance
    yield replace(question, max_steps=max(0, length - 1), shortest=rng.random() < 0.5), None
    length += rng.randint(0, 3)
    exact = replace(question, max_steps=length, exactly=True)
    yield exact, length if question.target in oracle.after("?" * length) else None
    if question.rule == "tar":
        gains = (length + len(question.target) - len(question.start)) // 2
        for _ in range(20):
            signs = ["+"] * gains + ["-"] * (length - gains)
            rng.shuffle(signs)
            signed = replace(exact, sigma="".join(signs))
            if len(signs) == length and signed.sigma_fits:
                yield signed, length if question.target in oracle.after(signs) else None
                break


def answers_alone(question):
    """The engine's answer and reported bound, with each strategy in turn as the only one in every race."""
    index, most = 0, 1

    def interleave(strategies, book, progress, room, effort=None):
        nonlocal most
        most = max(most, len(strategies))
        bounds.interleave([strategies[index % len(strategies)]], book, progress, room, effort=300_000)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "interleave", interleave)
        while index < most:
            progress = Progress()
            yield search.decide(question, progress), progress.bound
            index += 1


def assert_sound(question, oracle, least, answer, bound):
    assert answer.verdict in ("unknown", "no" if least is None else "yes")
    assert least is None or max(bound, answer.bound) <= least
    if answer.verdict == "yes":
        sets, length = list(sets_along(question.start, answer.steps)), len(answer.steps)
        assert sets[-1] == question.target
        assert all(y in oracle.around(x) for x, y in pairwise(sets))
        assert length == least or not (answer.shortest or question.shortest or question.exactly)
        assert question.max_steps is None or length <= question.max_steps
        assert question.sigma in (None, "".join("+" if y > x else "-" for x, y in pairwise(sets)))


def proofs_of_no(question):
    feasible = Feasibility(question.formula, question.graph, "X", question.labels)
    answers = [proof(question, feasible, lambda: None) for proof in (by_classes, by_frozen_set, by_windows)]
    return [answer for answer in (*answers, frozen(question, Progress())) if answer is not None]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("formulas", [CONFLICTS, OTHERS], ids=["conflicts", "others"])
def test_no_strategy_or_proof_claims_anything_false(rule, formulas):
    rng = random.Random(rule)
    seen = Counter()
    for _, (plain, oracle, distance) in zip(range(25), cases(rng, rule, [*formulas], 11), strict=False):
        for question, least in variants(rng, plain, oracle, distance):
            for answer, bound in answers_alone(question):
                assert_sound(question, oracle, least, answer, bound)
                seen[answer.verdict] += 1
        assert distance is None or not proofs_of_no(replace(plain, max_steps=distance))
    # Several strategies only find sequences, or only refute, so `unknown` is common and no fault.
    assert min(seen["yes"], seen["no"]) >= 25, seen


def crossing(rng, rule):
    """Two independent sets with many edges between them, so the order of the steps is what matters."""
    side, spare = rng.randint(3, 6), rng.randint(0, 3)
    n = 2 * side + spare
    edges = [(u, side + v) for u in range(side) for v in rng.sample(range(side), rng.randint(0, 3))]
    edges += [(u, v) for v in range(2 * side, n) for u in range(v) if rng.random() < 0.3]
    order = rng.sample(range(n), n)
    graph = Graph.from_edges(n, [(order[u], order[v]) for u, v in edges])
    near = [frozenset(around) for around in graph.adj]
    ends = [frozenset(order[i : i + side - (rule == "tar" and rng.random() < 0.3)]) for i in (0, side)]
    k = min(map(len, ends)) - rng.randint(0, 2)
    sense, formula = "maximize", "independent(X)"
    if rng.random() < 0.5:
        sense, formula, k, ends = "minimize", COVER, n - k, [rest(near, end) for end in ends]
    question = Question(
        problem=problem_of(sense, formula),
        graph=graph,
        labels={"A": frozenset(), "B": frozenset()},
        k=k,
        start=ends[0],
        target=ends[1],
        rule=rule,
    )
    return question, Oracle(question, cache(lambda x: MEANINGS[formula](near, x, (), ())))


@pytest.mark.parametrize("rule", [TAR, TJ])
def test_safe_steps_and_covers_where_the_order_of_lifts_matters(rule):
    rng = random.Random(rule)
    seen = Counter()
    for _ in range(80):
        question, oracle = crossing(rng, rule)
        distances = oracle.distances()
        if distances is not None:
            distance = distances.get(question.target)
            seen["no" if distance is None else distance > question.least_steps] += 1
            for answer, bound in answers_alone(question):
                assert_sound(question, oracle, distance, answer, bound)
    assert len(seen) == 3, seen
