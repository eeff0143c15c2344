"""A* from both ends, meeting in the middle: the search for sequences with many detours."""

from __future__ import annotations

from heapq import heappop, heappush

from ...common.states import StateSpace
from .astar import exhausted
from .bounds import Bounds, Strategy
from .estimates import Estimate


class _Side:
    """The search from one end. `depth` has the fewest steps known to each set that it has generated."""

    def __init__(self, ahead: Estimate, behind: Estimate, greedy: bool) -> None:
        self.ahead, self.behind = ahead, behind
        origin = behind.goal
        self.depth = {origin: 0}
        key = 0 if greedy else ahead(origin)
        self.keys = [key]
        self.open = {key: [(origin, 0)]}
        """The sets to expand, with their depths, by key. `keys` is a heap of the keys in use."""
        self.pruned = False

    def path(self, state: int, space: StateSpace) -> list[int]:
        """Back to the origin. No parents are stored: steps are reversible, and some neighbour is nearer."""
        path, depth = [state], self.depth
        while steps := depth[state]:
            state = next(near for near in space.moves(state, -1, -1) if depth.get(near, steps) < steps)
            path.append(state)
        return path


def meet(forwards: Estimate, backwards: Estimate, bounds: Bounds, greedy: bool = False) -> Strategy:
    """Each side expands by the key 2·depth + (estimate ahead) - (estimate behind), the newest set first.

    That is Dijkstra's algorithm from both ends under the average of the two estimates. On a sequence that has
    not been met, the first set open on one side comes before the last set open on the other, and their keys
    add up to at most twice its length. So half the sum of the least keys is a lower bound.

    With `greedy` the key is the estimate ahead alone, and nothing is proved.
    """
    space = forwards.space
    lookup = 1 + space.n // 1500  # Hashing a set reads all its digits.
    front, back = _Side(forwards, backwards, greedy), _Side(backwards, forwards, greedy)
    while True:
        side, other = (front, back) if len(front.depth) <= len(back.depth) else (back, front)
        depth, theirs, ahead, behind = side.depth, other.depth, side.ahead, side.behind
        bucket = side.open[side.keys[0]]
        state, steps = bucket.pop()
        if not bucket:
            del side.open[heappop(side.keys)]
        work = 4
        if depth[state] == steps:
            steps += 1
            for after in space.moves(state, -1, -1):
                work += lookup
                if work > 500:
                    yield work + space.spent(), len(depth) + len(theirs)
                    work = 0
                known = depth.get(after)
                if known is not None and (known <= steps or greedy):
                    continue
                left = ahead(after)
                if steps + left > bounds.limit:
                    side.pruned = True
                    continue
                if known is None and not space.admits(state, after):
                    continue
                depth[after] = steps
                if after in theirs and steps + theirs[after] <= bounds.limit:
                    bounds.record(space.steps(front.path(after, space)[::-1] + back.path(after, space)[1:]))
                work += 2 * lookup
                key = left if greedy else 2 * steps + left - behind(after)
                if key in side.open:
                    side.open[key].append((after, steps))
                else:
                    side.open[key] = [(after, steps)]
                    heappush(side.keys, key)
        if not side.keys:
            if not side.pruned and bounds.steps is None:
                bounds.close(exhausted(len(depth), side is front))
            elif not greedy and bounds.limit < float("inf"):
                bounds.prove(int(bounds.limit) + 1)
            return
        if not greedy and front.keys[0] + back.keys[0] > 2 * bounds.lower:
            bounds.prove((front.keys[0] + back.keys[0] + 1) // 2)
        yield work + space.spent(), len(depth) + len(theirs)
