"""The state space in which several tokens may jump at once."""

from __future__ import annotations

from collections.abc import Iterator

from ....base.bits import bits
from ...question.jumps import joint_jumps
from .general import GeneralSpace, salt_of


class JointSpace(GeneralSpace):
    def moves(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        movable = (leaving & state | entering & ~state) & self.everything
        return self._salted(state, joint_jumps(state, self.rule.tokens, movable, self._menders))

    def moves_towards(self, state: int, goal: int, missing: range) -> Iterator[int]:
        if missing[-1] < 0:
            return iter(())
        jumps = joint_jumps(state, self.rule.tokens, self.everything, self._menders, goal, missing[-1])
        return self._salted(state, (after for after in jumps if (goal & ~after).bit_count() in missing))

    def _salted(self, state: int, jumps: Iterator[int]) -> Iterator[int]:
        for after in jumps:
            for v in bits(state ^ after):
                after ^= salt_of(v) << self.n
            yield after

    def _menders(self, state: int, flipped: list[int], free: int) -> int | None:
        """Those of the broken clause that has the fewest; or for the last flip, those that mend them all."""
        not_both, not_neither, best = self._masks.not_both, self._masks.not_neither, None
        is_last = len(flipped) == 2 * self.rule.tokens - 1
        self.work += 2
        if not self.work & 1022:
            self._tick()
        for v in reversed(flipped):
            if state >> v & 1:
                rivals, clauses = not_both and not_both[v] & state, self._on_addition.get(v, ())
            else:
                rivals, clauses = not_neither and not_neither[v] & ~state, self._on_removal.get(v, ())
            if rivals:
                return 0 if rivals & ~free else rivals & -rivals
            for scope, pattern in clauses:
                if state & scope == pattern:
                    if not (scope := scope & free):
                        return 0
                    if is_last:
                        free = best = scope
                    elif best is None or scope.bit_count() < best.bit_count():
                        best = scope
        return best
