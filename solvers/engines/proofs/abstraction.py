"""The proofs in which a SAT solver says what feasible sets there are. They hold for every formula."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from ....compiler.clauses import Feasibility
from ....graphs.graph import distances
from ...processes.progress import Progress
from ...question import Question
from .confinement import restrict_to_cells
from .counting import GiveUp, counts_refute, decided
from .frozen_sets import frozen_proof
from .proof import Proof

_FROZEN_AREA = 150
_WINDOW = 10
_WINDOWS = 8
_CONFINED_EXTRA = 5
_EDGES_PER_SECOND = 400_000
"""More vertices and edges than this cannot even be grounded in the time."""


class _Clock:
    """Divides processor time. When all of it is spent `tick` raises; when one proof's is, `pause` does."""

    def __init__(self, progress: Progress, seconds: float) -> None:
        self._progress = progress
        self._end = self._turn_end = time.process_time() + seconds

    def extend(self, seconds: float) -> None:
        self._end += seconds

    def give(self, share: float) -> None:
        """The next proof gets this share of the time that is left."""
        now = time.process_time()
        self._turn_end = now + share * (self._end - now)

    def tick(self) -> None:
        self._progress.report()
        if time.process_time() > self._end:
            raise TimeoutError

    def pause(self) -> None:
        self.tick()
        if time.process_time() > self._turn_end:
            raise GiveUp


def proofs_by_sat(question: Question, progress: Progress, seconds: float) -> Iterator[Proof]:
    graph = question.graph
    if graph.n + graph.m > seconds * _EDGES_PER_SECOND:
        return
    clock = _Clock(progress, seconds)
    with suppress(TimeoutError):
        feasible = Feasibility(
            question.formula, graph, question.problem.variable, question.labels, clock.tick
        )
        proofs = [(0.6, by_classes), (0.5, by_frozen_set), (1.0, by_windows)]
        if cells := restrict_to_cells(question, feasible, clock.tick):
            # The solver now decides whether the other tokens can make room, which is worth more time.
            clock.extend(_CONFINED_EXTRA * seconds)
            proofs = [(0.9, by_windows), (0.6, by_classes), (1.0, by_frozen_set)]
        for share, proof in proofs:
            clock.give(share)
            with suppress(GiveUp):
                if (found := proof(question, feasible, clock.pause)) is not None:
                    yield found._replace(parts=found.parts or cells)


def by_classes(question: Question, feasible: Feasibility, pause: Callable[[], None]) -> Proof | None:
    start, target = question.start, question.target
    classes = (
        start - target,
        target - start,
        start & target,
        set(range(question.graph.universe)) - start - target,
    )
    if not counts_refute(question, [sorted(part) for part in classes if part], feasible, pause):
        return None
    return Proof(
        "count a set's members in the start only, the target only, both and neither: no steps"
        f"{_within(question)} lead from the start's counts to the target's "
        "through counts that feasible sets have",
        parts=classes,
    )


def by_windows(question: Question, feasible: Feasibility, pause: Callable[[], None]) -> Proof | None:
    """Follow a few vertices around a difference one by one, and let the rest of the set be whatever suits."""
    covered, members = set[int](), "edges" if question.graph.of_edges else "vertices"
    for centre in islice((v for v in sorted(question.difference) if v not in covered), _WINDOWS):
        window = _nearest(question, [centre], _WINDOW)
        covered.update(window[: _WINDOW // 2])
        if counts_refute(question, [[v] for v in window], feasible, pause):
            return Proof(
                f"no steps{_within(question)} take a group of {len(window)} nearby {members} "
                "from the start to the target, whatever happens in the rest of the graph",
                window,
            )
    return None


def by_frozen_set(question: Question, feasible: Feasibility, pause: Callable[[], None]) -> Proof | None:
    area = _nearest(question, islice(sorted(question.difference), _FROZEN_AREA // 5), _FROZEN_AREA)
    for name, end in ("start", question.start), ("target", question.target):
        stuck = _frozen_within(question, area, end, feasible, pause)
        if differing := question.difference.intersection(stuck):
            return frozen_proof(question.graph, name, stuck, len(differing))
    return None


def _frozen_within(
    question: Question,
    area: Sequence[int],
    end: frozenset[int],
    feasible: Feasibility,
    pause: Callable[[], None],
) -> list[int]:
    """Release vertices while some feasible set differs from `end`, on the others, by what one step can do."""
    changed = {v: -feasible.members[v] if v in end else feasible.members[v] for v in area}
    held, first = ({v: feasible.fresh() for v in area} for _ in range(2))
    for v in area:
        feasible.add([-held[v], -changed[v], first[v]])
        feasible.add([-first[v], changed[v]])
    if question.rule.slides:
        for v in area:
            # The other end of the slide is a neighbour that changes the opposite way.
            partners = []
            for w in question.graph.adj[v]:
                partners.append(feasible.fresh())
                feasible.add([-partners[-1], feasible.members[w] if v in end else -feasible.members[w]])
                if w in held and (w in end) == (v in end):
                    feasible.add([-partners[-1], -held[w]])
            feasible.add([-first[v], *partners])
    active = feasible.fresh()
    feasible.add([-active, *first.values()])
    sides = [[v for v in area if (v in end) == side] for side in (0, 1)] if question.rule.swaps else [area]
    one_step = [active, *(feasible.at_most([first[v] for v in side], 1) for side in sides)]
    solve = partial(decided, feasible, pause)
    while not question.difference.isdisjoint(held) and solve([*one_step, *held.values()]):
        for v in (feasible.found() ^ end).intersection(held):
            del held[v]
            feasible.add([-first[v]])
    return list(held)


def _nearest(question: Question, centres: Iterable[int], count: int) -> list[int]:
    """The centres, and then the nearest vertices that a set may hold, up to so many in all."""
    graph, found = question.graph, list(centres)
    near = (v for v, steps in distances(graph.adj, found) if steps and v < graph.universe)
    return found + list(islice(near, max(0, count - len(found))))


def _within(question: Question) -> str:
    return "" if question.max_steps is None else f", {question.max_steps:,} at most,"
