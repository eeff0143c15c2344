"""Lower bounds on the steps from a set to a goal. One step changes each of them by at most one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ...common.conflicts import ConflictSpace
from ...common.states import StateSpace
from .matching import Matching


class Estimate:
    """The vertices that still have to change (tar), or the tokens that still have to move."""

    complete = True
    """Whether the tiers hold every step. If not, they are trusted only for sequences without a detour."""

    def __init__(self, space: StateSpace, goal: int) -> None:
        self.space, self.goal = space, goal
        self._members = goal & space.everything

    def __call__(self, state: int) -> int:
        if not self.space.rule.swaps:
            return (state & self.space.everything ^ self._members).bit_count()
        return (self._members & ~state).bit_count()

    def tier(self, state: int, excess: int) -> Iterable[int]:
        """The steps that raise steps taken + estimate by `excess`, which is 0, 1 or 2."""
        moves, right, wrong = self.space.moves, self._members, ~self._members
        if excess == 0:
            return moves(state, wrong, right)
        if excess == 2:
            return chain.from_iterable(
                moves(state, right & ring, wrong & self._far(ring)) for ring in self.space.rings
            )
        if not self.space.rule.swaps:
            return ()
        sides = [(wrong, wrong & ring) for ring in self.space.rings] + [(right, right)]
        return chain.from_iterable(moves(state, leaving, entering) for leaving, entering in sides)

    def _far(self, ring: int) -> int:
        """Under tar a step has one end, so both kinds go ring by ring. A jump may end anywhere."""
        return -1 if self.space.rule.swaps else ring


class Eager(Estimate):
    """Takes a step that is safe in the absence of detours as the only step towards the goal."""

    complete = False

    def __init__(self, space: ConflictSpace, goal: int) -> None:
        super().__init__(space, goal)
        self._direct = space.direct_moves

    def tier(self, state: int, excess: int) -> Iterable[int]:
        return super().tier(state, excess) if excess else self._direct(state, self.goal)


class Joint(Estimate):
    """The steps that it takes if each puts as many tokens in their places as the rule allows."""

    def __call__(self, state: int) -> int:
        return -(-super().__call__(state) // self.space.rule.tokens)

    def tier(self, state: int, excess: int) -> Iterable[int]:
        wanted, tokens = self(state) - 1 + excess, self.space.rule.tokens
        most = wanted * tokens
        return self.space.moves_towards(state, self._members, range(most - tokens + 1, most + 1))


class Sliding(Estimate):
    """The slides that it takes if tokens ignore φ and pass through each other."""

    def __init__(self, space: StateSpace, goal: int, matching: Matching) -> None:
        super().__init__(space, goal)
        self._matching = matching

    def __call__(self, state: int) -> int:
        state &= self.space.everything
        cost = self._matching.cost(state & ~self._members, self._members & ~state)
        self.space.work += self._matching.spent()
        return cost

    def towards(self, goal: int) -> Sliding:
        return Sliding(self.space, goal, self._matching)

    def tier(self, state: int, excess: int) -> Iterator[int]:
        """A slide raises the estimate at least as much as its token's height, so most need no matching."""
        wanted, height = self(state) - 1 + excess, self._matching.heights()
        misplaced, everything = state & ~self._members, self.space.everything
        # Misplaced tokens first: they are the likeliest to make progress.
        for leaving in misplaced, ~misplaced:
            for after in self.space.moves(state, leaving, -1):
                slide = (state ^ after) & everything
                rise = height((slide & after).bit_length() - 1) - height((slide & state).bit_length() - 1)
                self.space.work += 1
                if rise < excess and (rise == 1 or self(after) == wanted):
                    yield after
