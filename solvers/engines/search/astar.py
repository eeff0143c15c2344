"""A* from one end, with partial expansion: the search for sequences with few detours."""

from __future__ import annotations

from itertools import count

from .bounds import Bounds, Strategy
from .estimates import Estimate


def astar(estimate: Estimate, bounds: Bounds) -> Strategy:
    """Layer f holds the sets whose distance from the origin and estimate add up to f.

    A step leads from layer f to layer f, f + 1 or f + 2. So a layer is the detours out of the two before it,
    and what follows from them by steps towards the goal. Those are walked depth first, and no step is even
    generated before its layer's turn. Later layers report more work than they do, so `meet` gets more turns.
    """
    space, goal = estimate.space, estimate.goal
    origin = space.target if goal == space.start else space.start
    admits, tier = space.admits, estimate.tier
    frame = 4 + min(space.n // 16, 100)  # The memory of one stack frame, counted in sets.
    lookup = 2 + space.n // 1500  # Hashing a set reads all its digits.
    parent = {origin: origin}
    least = estimate(origin)
    earlier: list[int] = []
    last: list[int] = []
    for f in count(least):
        if estimate.complete or f <= least + 1:
            bounds.prove(f)
        if f > bounds.limit:
            return
        layer = [origin] if f == least else []
        price = 1 + (f - least) * (f - least + 1) // 2
        for excess, roots in (0, layer[:]), (1, last), (2, earlier):
            for root in reversed(roots):
                stack = [(root, iter(tier(root, excess)))]
                while stack:
                    state, options = stack[-1]
                    after = next(options, None)
                    if after is None:
                        stack.pop()
                    elif after not in parent and admits(state, after):
                        parent[after] = state
                        if after == goal:
                            path = path_back(parent, goal)
                            bounds.record(space.steps(path if origin == space.target else path[::-1]))
                            return
                        layer.append(after)
                        stack.append((after, iter(tier(after, 0))))
                    yield price * (lookup + space.spent()), len(parent) + len(stack) * frame
        if not layer and not last:
            if estimate.complete:
                bounds.close(exhausted(len(parent), origin == space.start))
            return
        earlier, last = last, layer


def exhausted(sets: int, forwards: bool) -> str:
    one, other = ("start", "target") if forwards else ("target", "start")
    found = "1 set" if sets == 1 else f"{sets:,} sets"
    return f"the search went through all that the {one} leads to ({found}) without meeting the {other}"


def path_back(parent: dict[int, int], state: int) -> list[int]:
    path = [state]
    while parent[path[-1]] != path[-1]:
        path.append(parent[path[-1]])
    return path
