"""Automata for `connected`, `acyclic` and `bipartite`, far smaller than those of their definitions.

A *member* is a vertex of the set in question, and a *block* is the slots, as bits, of the members in the bag
that one component of the subgraph induced so far holds.
"""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from operator import and_, or_
from typing import TypeVar

from ...base.memo import Memo
from .base import ACCEPT, REJECT, Automaton, Letter

_Body = TypeVar("_Body", bound=Hashable)
_Blocks = tuple[int, ...]
_Forest = tuple[_Blocks, frozenset[int]]
_Sides = tuple[tuple[int, int], ...]

_MOST_SLOTS = 16
"""A vector of cuts has a bit for each set of slots."""


class _Shape(Automaton[_Body]):
    """Undecided while the shape may yet hold. `member` tells members by the variables that hold them."""

    _empty: _Body

    def __init__(
        self, reads: int, member: Callable[[int], bool], positive: bool, tick: Callable[[], None]
    ) -> None:
        super().__init__(reads, True, tick)
        self._member = Memo(member)
        self._positive = positive
        self._pairs: Memo[tuple[int, int], list[int]] = Memo(lambda sides: _pairs(*sides))
        self._risky: Memo[_Body, frozenset[int]] = Memo(lambda body: frozenset(self._risks(body)))
        self._broken = REJECT if positive else ACCEPT
        self.start = self.state(self._empty)

    def _introduce(self, body: _Body, letter: Letter) -> int:
        slot, around, held = letter
        return self._add(body, 1 << slot, around) if self._member[held] else self.state(body)

    def _implies(self, premise: _Body, conclusion: _Body) -> bool:
        ours, theirs = self._risky[premise], self._risky[conclusion]
        return theirs <= ours if self._positive else ours <= theirs

    def _all_implied(self, bodies: Sequence[_Body], rows: Sequence[int]) -> list[int]:
        risks = list(map(self._risky.__getitem__, bodies))
        runners: defaultdict[int, int] = defaultdict(int)
        for some, bits in zip(risks, rows, strict=True):
            for risk in some:
                runners[risk] |= bits
        everyone = sum(rows)
        if not self._positive:
            return [reduce(and_, map(runners.__getitem__, some), everyone) for some in risks]
        return [everyone & ~reduce(or_, map(runners.__getitem__, runners.keys() - some), 0) for some in risks]

    def _accepts(self, body: _Body) -> bool:
        return self._positive

    @abstractmethod
    def _add(self, body: _Body, bit: int, around: int) -> int:
        """Introduce a member."""

    @abstractmethod
    def _risks(self, body: _Body) -> Iterable[int]:
        """What could break the shape later. A state with only some of another's risks ends in the shape
        whenever the other does."""


def _pairs(ones: int, others: int) -> list[int]:
    """Each slot of `ones` with each different slot of `others`, as two bits."""
    bits = [1 << slot for slot in range((ones | others).bit_length())]
    return [a | b for a in bits if a & ones for b in bits if b & others and a != b]


def _merged(blocks: Iterable[int], links: Iterable[int]) -> _Blocks:
    """The blocks after each link has tied up its slots."""
    for link in links:
        if link & link - 1:
            apart = []
            for block in blocks:
                if block & link:
                    link |= block
                else:
                    apart.append(block)
            apart.append(link)
            blocks = apart
    return tuple(sorted(blocks))


def _without(blocks: _Blocks, bit: int) -> _Blocks:
    return tuple(sorted([block & ~bit for block in blocks if block != bit]))


class Connected(_Shape[_Blocks | None]):
    """The blocks; or None once the only component has left the bag, so that no member may follow."""

    _empty = ()

    def __init__(
        self, reads: int, member: Callable[[int], bool], positive: bool, tick: Callable[[], None]
    ) -> None:
        super().__init__(reads, member, positive, tick)
        self.represents = positive

    def representatives(self, states: list[int]) -> list[int]:
        """At most 2^(k-1) of the partitions of k members: the rank-based approach.

        A partition is a vector over GF(2), with a 1 for each cut that splits no block. Two partitions join to
        one block just if they share an odd number of cuts. So what completes a sum of vectors completes one
        of its terms, and a basis is enough.
        """
        basis: dict[int, int] = {}
        kept = []
        for state in states:
            blocks = self.bodies.get(state)
            if not blocks or blocks[-1] >> _MOST_SLOTS:
                kept.append(state)
                continue
            cuts = 1  # A cut is the slots on the side that lacks the last block.
            for block in blocks[:-1]:
                cuts |= cuts << block
            while (leading := cuts.bit_length()) in basis:
                cuts ^= basis[leading]
            if cuts:
                basis[leading] = cuts
                kept.append(state)
        return kept

    def _add(self, body: _Blocks | None, bit: int, around: int) -> int:
        if body is None:
            return self._broken
        return self.state(_merged([*body, bit], [around & sum(body) | bit]))

    def _forget(self, body: _Blocks | None, slot: int) -> int:
        if body is None or body == (1 << slot,):
            return self.state(None)
        return self._broken if 1 << slot in body else self.state(_without(body, 1 << slot))

    def _join(self, left: _Blocks | None, right: _Blocks | None) -> int:
        if left is None or right is None:
            return self._broken if left is right else self.state(None)
        return self.state(_merged(left, right))

    def _risks(self, body: _Blocks | None) -> Iterable[int]:
        """The pairs of members that are still apart, or that the component is finished."""
        if body is None:
            return [0]
        return [pair for block in body for pair in self._pairs[sum(body) - block, block]]


class Acyclic(_Shape[_Forest]):
    """The blocks, and the edges between members in the bag, which both sides of a join have seen."""

    _empty = (), frozenset()

    def _add(self, body: _Forest, bit: int, around: int) -> int:
        blocks, edges = body
        ends = [end for block in blocks if (end := block & around)]
        if any(end & end - 1 for end in ends):
            return self._broken
        return self.state(
            (_merged([*blocks, bit], [sum(ends) | bit]), edges.union([end | bit for end in ends]))
        )

    def _forget(self, body: _Forest, slot: int) -> int:
        blocks, edges = body
        bit = 1 << slot
        return self.state((_without(blocks, bit), frozenset([edge for edge in edges if not edge & bit])))

    def _join(self, left: _Forest, right: _Forest) -> int:
        (ours, edges), theirs = left, right[0]
        blocks = _merged(ours, theirs)
        # A graph has edges - vertices + components independent cycles. Each side has none.
        cycles = sum(blocks).bit_count() - len(edges) + len(blocks) - len(ours) - len(theirs)
        return self._broken if cycles else self.state((blocks, edges))

    def _risks(self, body: _Forest) -> Iterable[int]:
        """The pairs of members that a path links."""
        return [pair for block in body[0] for pair in self._pairs[block, block]]


class Bipartite(_Shape[_Sides]):
    """Each block as its two colour classes, the greater number first."""

    _empty = ()

    def _tied(self, blocks: Iterable[tuple[int, int]], links: Iterable[tuple[int, int]]) -> int:
        for red, blue in links:
            if blue or red & red - 1:
                apart = []
                for one, other in blocks:
                    if one & red or other & blue:
                        red, blue = red | one, blue | other
                    elif one & blue or other & red:
                        red, blue = red | other, blue | one
                    else:
                        apart.append((one, other))
                if red & blue:
                    return self._broken
                apart.append((red, blue) if red > blue else (blue, red))
                blocks = apart
        return self.state(tuple(sorted(blocks)))

    def _add(self, body: _Sides, bit: int, around: int) -> int:
        return self._tied([*body, (bit, 0)], [(bit, around & sum(map(sum, body)))])

    def _forget(self, body: _Sides, slot: int) -> int:
        keep = ~(1 << slot)
        rest = [(red & keep, blue & keep) for red, blue in body if (red | blue) & keep]
        return self.state(tuple(sorted([(red, blue) if red > blue else (blue, red) for red, blue in rest])))

    def _join(self, left: _Sides, right: _Sides) -> int:
        return self._tied(left, right)

    def _risks(self, body: _Sides) -> Iterable[int]:
        """The pairs of members that must have one colour and, negated, those that must have two."""
        alike = [pair for block in body for side in block for pair in self._pairs[side, side]]
        return alike + [-pair for red, blue in body for pair in self._pairs[red, blue]]
