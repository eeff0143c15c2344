"""Questions on graphs of any size whose answer is known because the sequence was planted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from random import Random
from typing import cast

from msolreconf.base.errors import InputError
from msolreconf.compiler.problem import Problem
from msolreconf.compiler.walker import quantifies_sets
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.graph import Graph, breadth_first
from msolreconf.oracle.detours import MAX_DIFFERENCE, Planted, Setting, find_detour
from msolreconf.oracle.hosts import instance_on
from msolreconf.oracle.several import find_jumping_detour, find_jumps
from msolreconf.oracle.starts import evaluator_of, labelled_at_random, starts
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import AnyStep, Step, sizes_along, step_of

_DRAWS = 50
_MOST_TO_FLIP = 5000
_USUAL_DIFFERENCES = 6, 4, 2
# The usual differences grow with the tokens of a step, up to so many.
_USUAL_TOKENS = 5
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


def plant(
    problem: Problem,
    plain: Graph,
    rng: Random,
    *,
    difference: int | None,
    rule: Rule,
    label_size: int,
    detour: bool = False,
    td: TreeDecomposition | None = None,
) -> tuple[Question, list[AnyStep]]:
    """A question whose sets differ in this many members, and a shortest sequence.

    That has no more steps than the difference takes, unless a `detour` is wanted. The question has the
    tightest k that admits the sequence, and no ℓ. With no `difference` given it is 6 for each token of a
    step, or less where that is not found.

    The question is for saving. Its graph lacks the slides between edges, whose number can be quadratic.
    """
    graph = graph_for(problem, plain)
    differences = _differences(graph, difference, rule, detour)
    if label_size < 0:
        raise InputError(f"a label cannot have {label_size} members")
    for _ in range(_DRAWS if problem.labels else 1):  # Some labels leave no set feasible.
        instance = instance_on(problem, graph, labelled_at_random(problem, graph, label_size, rng), td)
        evaluator = evaluator_of(instance)
        found_sets = starts(instance, evaluator, rng)
        if first := list(islice(found_sets, 1)):
            break
    board = Graph(cast("Sequence[Sequence[int]]", _LineGraph(graph))) if graph.of_edges else plain
    setting = Setting(evaluator, board, rule, problem.maximize, rng)
    search = find_jumping_detour if rule.tokens > 1 else find_detour
    find = partial(search, costly=quantifies_sets(problem.formula)) if detour else _find_direct
    for feasible in islice(chain(first, found_sets), 2 if detour else None):
        if problem.syntax.uses_edges and differences[-1] and _is_frozen(setting, feasible):
            continue
        for wanted in differences:
            if found := find(setting, feasible, wanted):
                start, steps = found
                changes = Counter(v for step in steps for v in step.removed + step.added)
                sizes = sizes_along(len(start), steps)
                question = Question(
                    **vars(instance),
                    start=start,
                    target=start ^ {v for v, times in changes.items() if times % 2},
                    rule=rule,
                    k=min(sizes) if problem.maximize else max(sizes),
                )
                return question, steps
    if not first:
        cause = (
            "no feasible set; try another --seed or family, or `generate small`, "
            "which tries every set of many graphs"
        )
    elif detour:
        cause = "no forced detour; try another --seed or --difference, a denser graph, or `generate small`"
    else:
        cause = (
            f"no sequence that changes {graph.count_of(differences[-1])}; try a smaller --difference, "
            "another --rule, or --rule tj with more --tokens"
        )
    raise InputError(f"on this graph the generator found {cause}")


def _differences(graph: Graph, difference: int | None, rule: Rule, detour: bool) -> Sequence[int]:
    """Those to try, in turn. One that no question can have is refused."""
    if not graph.universe:
        raise InputError(f"the graph needs at least one {'edge' if graph.of_edges else 'vertex'}")
    if detour and rule.tokens > 1:
        # Two feasible sets are one step apart if they differ by a full step's changes.
        if 4 * rule.tokens > MAX_DIFFERENCE or difference not in (None, 4 * rule.tokens):
            raise InputError(
                "with several tokens, --detour takes only --tokens 2 and --difference 8; "
                "`generate small` has other detours"
            )
        difference = 4 * rule.tokens
    if difference is None:
        scales = 1, min(rule.tokens, _USUAL_TOKENS)
        differences = sorted({scale * usual for scale in scales for usual in _USUAL_DIFFERENCES})[::-1]
    else:
        differences = [difference]
    least = differences[-1]
    if not 0 <= least <= graph.universe:
        raise InputError(f"two sets cannot differ in {least} of {graph.count_of(graph.universe)}")
    if rule.swaps and least % 2:
        raise InputError(f"under {rule} a move changes {graph.count_of(2)}, so the difference must be even")
    if detour and not 1 <= least <= MAX_DIFFERENCE:
        raise InputError(f"--detour takes a --difference of 1 to {MAX_DIFFERENCE}, not {least}")
    return differences


class _LineGraph(dict[int, list[int]]):
    """For each edge of an incidence graph, those that share an end with it. A row is made when it is read."""

    def __init__(self, graph: Graph) -> None:
        self._adj, self._edges = graph.adj, graph.universe

    def __len__(self) -> int:
        return self._edges

    def __missing__(self, edge: int) -> list[int]:
        self[edge] = [e for end in self._adj[edge] for e in self._adj[end] if edge != e < self._edges]
        return self[edge]


def _is_frozen(setting: Setting, feasible: frozenset[int]) -> bool:
    """Whether it is plain that tar allows no step, as for a spanning tree. Walks would take long to fail."""
    if setting.rule.swaps or setting.graph.n > _MOST_TO_FLIP:
        return False
    return not any(setting.evaluator.holds_after(feasible ^ {v}, [v]) for v in range(setting.graph.n))


def _find_direct(setting: Setting, feasible: frozenset[int], difference: int) -> Planted | None:
    """A start near the feasible set, and a sequence of no more steps than the difference takes."""
    tokens = setting.rule.tokens
    if tokens > 1 and (found := find_jumps(setting, feasible, difference)):
        return found
    for room, drift in _TRIES:
        walk = _Walk(setting, feasible)
        if walk.run(difference, room, drift):
            groups = (walk.steps[i : i + tokens] for i in range(0, len(walk.steps), tokens))
            return frozenset(walk.members ^ walk.touched), list(map(_at_once, groups))
    return None


def _at_once(steps: Sequence[Step]) -> AnyStep:
    return step_of([v for step in steps for v in step.removed], [v for step in steps for v in step.added])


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
