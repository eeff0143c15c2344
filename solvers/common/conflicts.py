"""The space of formulas that say no more than "not both of these" about pairs of vertices.

Independent sets, cliques and scattered sets are such. So are vertex covers, whose tokens are the vertices
outside X.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ...compiler.masks import Masks, bits, mask_of
from ..question import Question
from .states import StateSpace


def only_conflicts(masks: Masks) -> bool:
    return masks.complete and not masks.patterns and not (masks.not_both and masks.not_neither)


class ConflictSpace(StateSpace):
    """A state is the set of tokens that can move. Any set without a conflict is feasible, if its size is."""

    def __init__(self, question: Question, masks: Masks, region: int = -1) -> None:
        n = self.n = question.graph.n
        self.rule, self.inverted = question.rule, bool(masks.not_neither)
        self.conflicts = masks.not_both or masks.not_neither or [0] * n
        self.adjacent = masks.adjacent
        whole = (1 << n) - 1
        self.everything = whole & region & ~(masks.forced_in | masks.forced_out)
        for v in bits(masks.forced_out if self.inverted else masks.forced_in):
            self.everything &= ~self.conflicts[v]
        self.start, self.target = (
            (mask_of(end) ^ whole * self.inverted) & self.everything
            for end in (question.start, question.target)
        )
        least, most = question.sizes[0], question.sizes[-1]
        if self.inverted:
            least, most = n - most, n - least
        still = (n - len(question.start) if self.inverted else len(question.start)) - self.start.bit_count()
        self.least, self.most = least - still, most - still
        """Bounds on the number of tokens."""

    def drop_dominated(self, tick: Callable[[], None]) -> None:
        """Forbid the vertices, in neither end, for which a rival with fewer conflicts can always stand in.

        The two conflict, so no set has both. Replacing one by the other throughout a sequence therefore keeps
        every set feasible and of its size, and adds no step. Parity is not kept.
        """
        ends, before = self.start | self.target, 0
        while before != self.everything:
            before = self.everything
            for v in bits(before):
                tick()
                rivals = self.conflicts[v] & self.everything * (self.everything >> v & 1)
                worse = rivals & ~ends
                while rivals and worse:
                    w = rivals.bit_length() - 1
                    rivals ^= 1 << w
                    worse &= self.conflicts[w] | 1 << w
                for u in bits(worse):
                    if not self.rule.slides or not self.adjacent[u] & self.everything & ~(
                        self.adjacent[v] | 1 << v
                    ):
                        self.everything ^= 1 << u

    def moves(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        conflicts = self.conflicts
        leaving &= state
        entering &= self.everything & ~state
        # The hot loop of long searches: the vertices with one or more tokens against them, and with two.
        once = twice = 0
        tokens = bits(state & self.everything)
        for u in tokens:
            row = conflicts[u]
            twice |= once & row
            once |= row
        self.work += 2 + len(tokens) * (1 + self.n // 2000) // 4
        free = entering & ~once
        if not self.rule.swaps:
            flips = leaving & self.everything if len(tokens) > self.least else 0
            for v in bits(flips | free * (len(tokens) < self.most)):
                yield state ^ 1 << v
            return
        for v in bits(entering & once & ~twice):
            blocker = conflicts[v] & leaving
            if blocker and (self.rule.jumps or blocker & self.adjacent[v]):
                yield state ^ blocker | 1 << v
        for v in bits(free):
            gained = state | 1 << v
            for u in bits(leaving & (self.everything if self.rule.jumps else self.adjacent[v])):
                yield gained ^ 1 << u

    def direct_moves(self, state: int, goal: int) -> Iterator[int]:
        """Under tar and tj: so many steps towards the goal that, if a sequence without a detour exists, one
        begins with one of them.

        Such a sequence is an order for lifting the misplaced tokens. A lift that frees a vertex of the goal
        pays for itself, so it can go first. Failing that, the lifts that lead to the next freed vertex can.
        """
        wanted, misplaced = goal & ~state, state & ~goal
        jumping = self.rule.jumps
        spare = state.bit_count() - self.least
        if not jumping and misplaced and (self.least <= 0 or not wanted):
            yield state ^ misplaced & -misplaced
            return
        free, blocked = [], []
        for v in bits(wanted):
            self.work += 1 + self.n // 8000
            blockers = self.conflicts[v] & state
            if blockers & blockers - 1:
                blocked.append(blockers)
            elif jumping and not blockers:
                free.append(1 << v)
            elif jumping or not blockers:
                yield state ^ blockers | 1 << v
                return
            elif spare:
                yield state ^ blockers
                return
        if jumping:
            if not free:
                return
            state |= free[0]
            spare = len(free) + 1
        tried = 0
        for blockers in sorted(blocked, key=int.bit_count) or [misplaced & -misplaced]:
            if blockers.bit_count() > spare:
                return
            yield from (state ^ 1 << u for u in bits(blockers & ~tried))
            tried |= blockers
