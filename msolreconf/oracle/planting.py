"""Questions on graphs of any size whose answer is known because the sequence was planted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from random import Random

from msolreconf.base.errors import InputError
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.problem import Problem
from msolreconf.compiler.walker import quantifies_sets
from msolreconf.graphs.generators import greedy
from msolreconf.graphs.graph import Graph, breadth_first
from msolreconf.oracle.detours import MAX_DIFFERENCE, Planted, Setting, find_detour
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import Step, sizes_along

Labels = Mapping[str, frozenset[int]]
# Makes a set from a graph, its vertices in some order, and the labelled vertices.
Recipe = Callable[[Graph, Sequence[int], set[int]], set[int]]

_SAMPLE = 200
_DRAWS = 50
_MOST_FOR_SAT = 2000
_USUAL_DIFFERENCES = 6, 4, 2
# For each try at a walk: by how many vertices the start is first made worse, and whether the size may drift.
_TRIES = [
    (0, False),
    (0, False),
    (1, False),
    (2, False),
    (4, False),
    (8, False),
    (16, False),
    *[(0, True)] * 8,
]


def _complement(recipe: Recipe) -> Recipe:
    return lambda graph, order, labelled: set(order) - recipe(graph, order, labelled)


_SPARSE: list[Recipe] = [
    lambda graph, order, _: greedy.independent_set(graph, order),
    lambda graph, order, _: greedy.induced_forest(graph, order),
    lambda graph, order, _: greedy.induced_bipartite(graph, order),
    lambda graph, order, _: set(),
]
_RECIPES: list[Recipe] = [
    lambda graph, order, labelled: labelled,
    lambda graph, order, labelled: greedy.joined(graph, labelled),
    *_SPARSE,
    *map(_complement, _SPARSE),
    lambda graph, order, _: greedy.clique(graph, order[::-1]),
    lambda graph, order, _: greedy.dominating_set(graph, order),
    lambda graph, order, _: greedy.dominating_set(graph, order, total=True),
    lambda graph, order, labelled: greedy.joined(graph, greedy.dominating_set(graph, order) | labelled),
]


def plant(
    problem: Problem,
    graph: Graph,
    rng: Random,
    *,
    difference: int | None,
    rule: Rule,
    label_size: int,
    detour: bool = False,
) -> tuple[Question, list[Step]]:
    """A question whose sets differ in this many vertices, and a shortest sequence.

    That changes each of them once, unless a `detour` is wanted. The question has the tightest k that admits
    the sequence, and no ℓ. With no `difference` given it is 6, or less where that is not found.
    """
    differences = _USUAL_DIFFERENCES if difference is None else (difference,)
    if not graph.n:
        raise InputError("the graph needs at least one vertex")
    if not 0 <= differences[-1] <= graph.n:
        raise InputError(f"two sets cannot differ in {differences[-1]} of {graph.n} vertices")
    if rule.swaps and differences[-1] % 2:
        raise InputError(f"under {rule} a move changes two vertices, so the difference must be even")
    if detour and not 1 <= differences[-1] <= MAX_DIFFERENCE:
        raise InputError(f"--detour takes a --difference of 1 to {MAX_DIFFERENCE}, not {differences[-1]}")
    if label_size < 0:
        raise InputError(f"a label cannot have {label_size} vertices")
    for _ in range(_DRAWS if problem.labels else 1):  # Some labels leave no set feasible.
        labels = _labels(problem, graph, label_size, rng)
        evaluator = Evaluator(problem.formula, graph, problem.variable, labels)
        starts = _starts(problem, graph, labels, evaluator, rng)
        if first := list(islice(starts, 1)):
            break
    needs_sat = quantifies_sets(problem.formula)
    find = partial(find_detour, costly=needs_sat) if detour else _find_direct
    cause = "no feasible set; try another --seed, or `generate small`, which tries every set of many graphs"
    for feasible in islice(chain(first, starts), 2 if detour else None):
        cause = (
            "no forced detour; try another --seed or --difference, a denser graph, or `generate small`"
            if detour
            else f"no sequence that changes {differences[-1]} vertices; try a smaller --difference, "
            "or another --rule"
        )
        for wanted in differences:
            if found := find(Setting(evaluator, graph, rule, problem.maximize, rng), feasible, wanted):
                start, steps = found
                changes = Counter(v for step in steps for v in step if v is not None)
                sizes = sizes_along(len(start), steps)
                question = Question(
                    problem=problem,
                    graph=graph,
                    labels=labels,
                    start=start,
                    target=start ^ {v for v, times in changes.items() if times % 2},
                    rule=rule,
                    k=min(sizes) if problem.maximize else max(sizes),
                )
                return question, steps
    raise InputError(f"on this graph the generator found {cause}")


def _find_direct(setting: Setting, feasible: frozenset[int], difference: int) -> Planted | None:
    """A start near the feasible set, and a sequence that changes no vertex twice."""
    for room, drift in _TRIES:
        walk = _Walk(setting, feasible)
        if walk.run(difference, room, drift):
            return frozenset(walk.members ^ walk.touched), walk.steps
    return None


def _labels(problem: Problem, graph: Graph, size: int, rng: Random) -> Labels:
    return {name: frozenset(rng.sample(range(graph.n), min(size, graph.n))) for name in problem.labels}


def _starts(
    problem: Problem, graph: Graph, labels: Labels, evaluator: Evaluator, rng: Random
) -> Iterator[frozenset[int]]:
    """Feasible sets, the better first. The formula alone tells which recipes suit the problem.

    Recipes are ranked on a small part of the graph, so that a large graph usually pays for just one.
    """
    part = list(islice(_outwards(graph, 0), _SAMPLE))
    number = {v: i for i, v in enumerate(part)}
    sample = Graph([[number[w] for w in graph.adj[v] if w in number] for v in part])
    sample_labels = _labels(problem, sample, max(map(len, labels.values()), default=0), rng)
    on_sample = Evaluator(problem.formula, sample, problem.variable, sample_labels)
    sample_order, order = _order(sample, rng), _order(graph, rng)

    def rank(recipe: Recipe) -> tuple[bool, int]:
        members = frozenset(recipe(sample, sample_order, set(chain(*sample_labels.values()))))
        return not on_sample.holds(members), -len(members) if problem.maximize else len(members)

    tried = set()
    for recipe in sorted(_RECIPES, key=rank):
        members = frozenset(recipe(graph, order, set(chain(*labels.values()))))
        if members not in tried and evaluator.holds(members):
            tried.add(members)
            yield members
    if graph.n > _MOST_FOR_SAT:
        return
    if not tried:
        from msolreconf.compiler.clauses import satisfy

        if not (found := satisfy(problem.formula, graph, labels, [problem.variable])):
            return
        tried.add(found[problem.variable])
        yield found[problem.variable]
    # A set of nearly all vertices, or nearly none, leaves no room to move. Improved greedily, it may.
    improved = set(min(tried, key=sorted))
    for v in order:
        if (v in improved) != problem.maximize and evaluator.holds_after(improved ^ {v}, [v]):
            improved ^= {v}
    if improved not in tried:
        yield frozenset(improved)


def _order(graph: Graph, rng: Random) -> list[int]:
    """By rising degree, with noise: greedy sets are then good, but leave some room to move."""
    random = rng.random
    return sorted(range(graph.n), key=[len(around) * (1 + random()) for around in graph.adj].__getitem__)


def _outwards(graph: Graph, centre: int) -> Iterator[int]:
    """All vertices, breadth-first from the centre and then through the other components."""
    return breadth_first(graph.adj, chain([centre], range(graph.n)))


class _Walk:
    """A sequence that touches no vertex twice. It stays near one place, where the steps hinder each other."""

    def __init__(self, setting: Setting, start: frozenset[int]) -> None:
        self._evaluator, self._graph, self._rule, self._maximize, self._rng = setting
        self.members = set(start)
        self.touched: set[int] = set()
        self.steps: list[Step] = []

    def run(self, difference: int, room: int, drift: bool) -> bool:
        """Slide tokens where that works. Failing that, jump or flip single vertices, as the rule allows."""
        adj, members, touched, rng = self._graph.adj, self.members, self.touched, self._rng
        if not difference:
            return True
        centre = rng.choice(sorted(members) or range(len(adj)))
        near = list(islice(_outwards(self._graph, centre), 100 + 50 * difference))

        def free(vertices: Sequence[int], inside: bool) -> list[int]:
            """Vertices of few neighbours come first, since they move most easily."""
            found = [v for v in vertices if v not in touched and (v in members) == inside]
            return sorted(found, key=lambda v: len(adj[v]) * (1 + rng.random()))

        def slides() -> Iterator[tuple[int, ...]]:
            return ((u, v) for u in free(near, True) for v in free(adj[u][:50], False)[:3])

        def jumps() -> Iterator[tuple[int, ...]]:
            return ((u, v) for u in free(near, True) for v in near[:30] if v not in members)

        def flips() -> Iterator[tuple[int, ...]]:
            return ((v,) for v in sorted(near, key=lambda v: (v not in members, rng.random())))

        for v in islice((v for v in free(near, self._maximize) if self._holds_with([v])), room):
            members ^= {v}
        kinds = [slides] if self._rule.slides else [slides, jumps]
        for moves in kinds if self._rule.swaps else [*kinds, flips]:
            if moves is flips and not drift and difference - len(touched) > 1:
                break
            before, tries = -1, 50 + 50 * difference
            while before < len(touched) < difference:
                before = len(touched)
                for move in moves():
                    if len(touched) + len(move) > difference or not tries:
                        break
                    if touched.isdisjoint(move) and not self._take(move):
                        tries -= 1
        return len(touched) == difference

    def _holds_with(self, flipped: Sequence[int]) -> bool:
        self.members.symmetric_difference_update(flipped)
        holds = self._evaluator.holds_after(self.members, flipped)
        self.members.symmetric_difference_update(flipped)
        return holds

    def _take(self, move: tuple[int, ...]) -> bool:
        """Flip the vertices if that is allowed. Under tar, the one that makes the set worse goes first."""
        members = self.members
        parts = [move] if self._rule.swaps else [(v,) for v in (move if self._maximize else move[::-1])]
        if not all(map(self._holds_with, dict.fromkeys([move, parts[0]]))):
            return False
        for part in map(set, parts):
            self.steps.append(Step(min(part & members, default=None), min(part - members, default=None)))
            members ^= part
        self.touched.update(move)
        return True
