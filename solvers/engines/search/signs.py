"""Sequences whose signs are prescribed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from ...common.states import StateSpace
from .bounds import Bounds, Strategy


def follow(space: StateSpace, sigma: str, bounds: Bounds) -> Strategy:
    """Depth first over pairs of a position in σ and a set, with detours only while steps are to spare.

    σ is not empty, and has as many spare signs of one kind as of the other.
    """
    target, gain = space.target, "-" if space.inverted else "+"
    seen: set[tuple[int, int]] = set()

    def options(state: int, position: int) -> Iterator[int]:
        wrong = (state ^ target) & space.everything
        places = [wrong]
        if wrong.bit_count() < len(sigma) - position:
            places += [~wrong & ring for ring in space.rings]
        sides = [(0, place) if sigma[position] == gain else (place, 0) for place in places]
        return chain.from_iterable(space.moves(state, *side) for side in sides)

    stack = [(space.start, options(space.start, 0))]
    while stack:
        state, untried = stack[-1]
        after = next(untried, None)
        if after is None:
            stack.pop()
        elif (len(stack), after) not in seen and space.admits(state, after):
            if len(stack) == len(sigma):
                bounds.record(space.steps([*(state for state, _ in stack), after]))
                return
            seen.add((len(stack), after))
            stack.append((after, options(after, len(stack))))
        yield 2 + space.spent(), 2 * len(seen) + 4 * len(stack)
    bounds.close("the search ruled out every sequence with these signs")
