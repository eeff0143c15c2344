"""The counting abstraction: of a set, keep only how many vertices it has in each of some disjoint parts.

Every sequence of sets maps to a sequence of counts that is no longer, and in which every count belongs to a
feasible set. If no such sequence of counts joins the ends, the answer is no.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush

from ....compiler.clauses import Feasibility
from ...question import Question

_Counts = tuple[int, ...]
_CONFLICTS = 500
"""Between two looks at the clock."""
_LARGEST_COUNTER = 60_000


class GiveUp(Exception):
    """This proof is too much work. The solver stays usable."""


def decided(feasible: Feasibility, pause: Callable[[], None], assumptions: Sequence[int]) -> bool:
    while True:
        pause()
        verdict = feasible.solve(assumptions, _CONFLICTS)
        if verdict is not None:
            return verdict


def counts_refute(
    question: Question, parts: Sequence[Sequence[int]], feasible: Feasibility, pause: Callable[[], None]
) -> bool:
    """Vertices outside the parts are not counted, and may change freely. `pause` may raise GiveUp."""
    abstraction = _Abstraction(question, parts, feasible, pause)
    start, target = (
        tuple(len(end.intersection(part)) for part in parts) for end in (question.start, question.target)
    )
    # One end may reach far fewer counts than the other, so both search by turns until one finishes.
    for outcomes in zip(abstraction.search(start, target), abstraction.search(target, start), strict=False):
        for reached in outcomes:
            if reached is not None:
                return not reached
    raise AssertionError("a search ends with its outcome")


class _Abstraction:
    def __init__(
        self,
        question: Question,
        parts: Sequence[Sequence[int]],
        feasible: Feasibility,
        pause: Callable[[], None],
    ) -> None:
        self._question, self._feasible, self._pause = question, feasible, pause
        self._literals = [[feasible.members[v] for v in part] for part in parts]
        self._uncounted = question.graph.n - sum(map(len, parts))
        self._occurs: dict[_Counts, bool] = {}
        places = [*range(len(parts)), *[-1] * (self._uncounted > 0)]
        self._steps: list[tuple[int, int]]
        """The part that loses a vertex and the one that gains one; -1 for none that is counted."""
        if not question.rule.swaps:
            self._steps = [step for i in range(len(parts)) for step in ((i, -1), (-1, i))]
        elif question.rule.jumps:
            self._steps = [(i, j) for i in places for j in places if i != j]
        else:
            place = {v: i for i, part in enumerate(parts) for v in part}
            pairs = {(i, place.get(w, -1)) for v, i in place.items() for w in question.graph.adj[v]}
            self._steps = sorted({step for i, j in pairs if i != j for step in ((i, j), (j, i))})

    def search(self, origin: _Counts, goal: _Counts) -> Iterator[bool | None]:
        """A*, deepest first. Yields None after each question to the solver, and last whether it got there."""
        limit = math.inf if self._question.max_steps is None else self._question.max_steps
        heap = [(0, 0, 0, origin)]
        done = set()
        while heap:
            _, _, depth, counts = heappop(heap)
            if counts == goal:
                yield True
            if counts in done:
                continue
            done.add(counts)
            if counts == origin or self._is_feasible(counts):
                for after in self._neighbours(counts):
                    left = self._estimate(after, goal)
                    if after not in done and depth + 1 + left <= limit:
                        # With no limit any way will do, and heading straight on finds one sooner.
                        heappush(
                            heap, (left if limit == math.inf else depth + 1 + left, left, depth + 1, after)
                        )
            yield None
        yield False

    def _estimate(self, counts: _Counts, goal: _Counts) -> int:
        over = sum(max(0, a - b) for a, b in zip(counts, goal, strict=True))
        under = over + sum(goal) - sum(counts)
        return max(over, under) if self._question.rule.swaps else over + under

    def _neighbours(self, counts: _Counts) -> Iterator[_Counts]:
        sizes = self._question.sizes_passed
        for loser, gainer in self._steps:
            after = tuple(count - (i == loser) + (i == gainer) for i, count in enumerate(counts))
            fits = all(0 <= count <= len(part) for count, part in zip(after, self._literals, strict=True))
            if fits and sizes[0] - self._uncounted <= sum(after) <= sizes[-1]:
                yield after

    def _is_feasible(self, counts: _Counts) -> bool:
        if counts not in self._occurs:
            assumptions = []
            for count, part in zip(counts, self._literals, strict=True):
                if count in (0, len(part)):
                    assumptions += part if count else [-literal for literal in part]
                    continue
                if len(part) * min(count, len(part) - count) > _LARGEST_COUNTER:
                    raise GiveUp
                assumptions += [self._feasible.at_most(part, count), self._feasible.at_least(part, count)]
            self._occurs[counts] = decided(self._feasible, self._pause, assumptions)
        return self._occurs[counts]
