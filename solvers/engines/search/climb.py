"""Hill climbing from both ends, for when any sequence of slides will do and many tokens have to move."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from ....compiler.masks import bits, mask_of
from ....graphs.graph import Graph
from .astar import path_back
from .bounds import Bounds, Strategy
from .estimates import Sliding

_FAR = 6
"""What a step away from the others adds to a set's key."""
_SHARE = 3
"""It gets this many times the work of another strategy."""


def climb(graph: Graph, forwards: Sliding, backwards: Sliding, bounds: Bounds) -> Strategy:
    """Take the first way, from either end, that brings the ends nearer, and keep it. Nothing is proved."""
    space = forwards.space
    front, back = [space.start], [space.target]
    while front[-1] != back[-1]:
        ours, theirs = front[-1], back[-1]
        searches = (
            _nearer(graph, forwards.towards(theirs), front),
            _nearer(graph, backwards.towards(ours), back),
        )
        # A search ends when it has moved its end, or has nowhere left to go.
        for held in zip(*searches, strict=False):
            yield 1 + space.spent() // _SHARE, sum(held) + len(front) + len(back)
        if (ours, theirs) == (front[-1], back[-1]) or len(front) + len(back) - 2 > bounds.limit:
            return
        yield 1 + space.spent() // _SHARE, len(front) + len(back)
    bounds.record(space.steps(front + back[-2::-1]))


def _nearer(graph: Graph, estimate: Sliding, path: list[int]) -> Iterator[int]:
    """Extend the path to a set with a lower estimate, yielding the number of sets held meanwhile.

    Most steps have nothing to do with each other, and their combinations would swamp a best-first search. So
    it prefers steps near what it has changed so far, and sets that change something new.
    """
    space, origin = estimate.space, path[-1]
    for after in estimate.tier(origin, 0):
        if space.admits(origin, after):
            path.append(after)
            return
        yield 0
    height, parent, novelty, serial = estimate(origin), {origin: origin}, _Novelty(), count()
    heap = [(height, 0, origin, False)]
    while heap:
        key, _, state, far = heappop(heap)
        focus, radius = (estimate.goal, 1) if state == origin else (state, 2)
        near = mask_of(graph.ball(bits((focus ^ origin) & space.everything), radius))
        for after in space.moves(state, ~near if far else near, -1):
            if after not in parent and space.admits(state, after):
                parent[after] = state
                left = estimate(after)
                if left < height:
                    path += path_back(parent, after)[-2::-1]
                    return
                staleness = novelty.staleness(left, (after ^ origin) & space.everything)
                heappush(heap, (left + staleness + _FAR * far, next(serial), after, False))
                yield 2 * len(parent)
        if not far:
            heappush(heap, (key + _FAR, next(serial), state, True))
        yield 2 * len(parent)


class _Novelty:
    """Which vertices, and which pairs of them, the sets of each estimate have changed so far."""

    def __init__(self) -> None:
        self._with: dict[tuple[int, int], int] = {}

    def staleness(self, estimate: int, changed: int) -> int:
        """0 if a vertex is new, 1 if a pair is, and 2 otherwise."""
        staleness = 2
        for v in bits(changed):
            known = self._with.get((estimate, v), 0)
            if changed & ~known:
                staleness = min(staleness, 1 if known else 0)
                self._with[estimate, v] = known | changed
        return staleness
