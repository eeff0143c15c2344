"""Families of vertex sets as integers, so that one machine operation treats many sets.

A set is the number with bit v for each member v. A family is the number with bit S for each of its sets S.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cache, cached_property, reduce
from itertools import product
from operator import or_
from typing import TYPE_CHECKING

from ...base.bits import mask_of, members_of

if TYPE_CHECKING:
    from random import Random

KEPT_ELEMENTS = 20
"""Up to so many, the constant tables are kept for the next graph. They then take 8 MB."""


def holding(v: int, n: int) -> int:
    """The family of the subsets of 0..n-1 that hold v."""
    run = 1 << v
    family = ((1 << run) - 1) << run
    for above in range(v + 1, n):
        family |= family << (1 << above)
    return family


def only(members: Collection[int]) -> int:
    """The family of this one set."""
    return 1 << mask_of(members)


def first(family: int) -> frozenset[int]:
    """One set of a family that is not empty, the same on every run."""
    return frozenset(members_of((family & -family).bit_length() - 1))


def pick(family: int, rng: Random) -> frozenset[int]:
    """A set of a family that is not empty, each with the same chance."""
    rank = rng.randrange(family.bit_count())
    members = []
    for v in reversed(range((family.bit_length() - 1).bit_length())):
        with_v = family >> (1 << v)
        if rank < with_v.bit_count():
            members.append(v)
            family = with_v
        else:
            rank -= with_v.bit_count()
            family ^= with_v << (1 << v)
    return frozenset(members)


class Subsets:
    """All subsets of 0..n-1."""

    def __init__(self, n: int) -> None:
        self.all = (1 << (1 << n)) - 1
        self.holding = [holding(v, n) for v in range(n)]
        self.lacking = [self.all ^ family for family in self.holding]

    @cached_property
    def of_size(self) -> list[int]:
        return self.around(frozenset())

    def around(self, centre: frozenset[int]) -> list[int]:
        """The families of the sets that differ from this one in 0, 1, ..., n vertices."""
        rings = [1]
        for v in range(len(self.holding)):
            with_v = [family << (1 << v) for family in rings]
            alike, unlike = (with_v, rings) if v in centre else (rings, with_v)
            rings = [a | b for a, b in zip([*alike, 0], [0, *unlike], strict=True)]
        return rings

    def added(self, family: int, vertices: Iterable[int]) -> int:
        """The sets that arise from one of the family by adding one of the vertices that it lacks."""
        result = 0
        for v in vertices:
            result |= (family & self.lacking[v]) << (1 << v)
        return result

    def removed(self, family: int, vertices: Iterable[int]) -> int:
        """The sets that arise from one of the family by removing one of the vertices that it holds."""
        result = 0
        for v in vertices:
            result |= (family & self.holding[v]) >> (1 << v)
        return result

    def each_removed(self, family: int) -> list[int]:
        """For each vertex, the sets that arise from one of the family by removing it."""
        return [(family & table) >> (1 << v) for v, table in enumerate(self.holding)]

    def flipped(self, family: int, signs: str) -> int:
        """The sets that arise from one of the family by adding a vertex ('+'), or removing one ('-')."""
        vertices = range(len(self.holding))
        grown = self.added(family, vertices) if "+" in signs else 0
        return grown | (self.removed(family, vertices) if "-" in signs else 0)

    def swapped(self, family: int, adj: Sequence[Sequence[int]] | None, tokens: int = 1) -> int:
        """The sets that arise from one of the family when a token slides, or up to so many jump."""
        if tokens > 1:
            return self._jumped_together(family, min(tokens, len(self.holding) // 2))
        return self._jumped(family) if adj is None else self._slid(family, adj)

    def _slid(self, family: int, adj: Sequence[Sequence[int]]) -> int:
        lifted, result = self.each_removed(family), 0
        for v, around in enumerate(adj):
            sets = 0
            for u in around:
                sets |= lifted[u]
            result |= (sets & self.lacking[v]) << (1 << v)
        return result

    def _jumped_together(self, family: int, tokens: int) -> int:
        """`changed[i][j]` has lost i of the vertices so far, and gained j of them."""
        changed = [[0] * (tokens + 1) for _ in range(tokens + 1)]
        changed[0][0] = family
        for v in range(len(self.holding)):
            for i, j in product(reversed(range(tokens + 1)), repeat=2):
                changed[i][j] |= i and self.removed(changed[i - 1][j], [v])
                changed[i][j] |= j and self.added(changed[i][j - 1], [v])
        return reduce(or_, (changed[i][i] for i in range(1, tokens + 1)), 0)

    def _jumped(self, family: int) -> int:
        lifted = self.each_removed(family)
        # A token may land on v if the set arose by lifting another: in two ways, or in one that is not v's.
        once = twice = result = 0
        for sets in lifted:
            once, twice = once | sets, twice | once & sets
        for v, sets in enumerate(lifted):
            result |= ((twice | once ^ sets) & self.lacking[v]) << (1 << v)
        return result


_small_subsets = cache(Subsets)


def subsets(n: int) -> Subsets:
    """Those of a few elements are made once."""
    return _small_subsets(n) if n <= KEPT_ELEMENTS else Subsets(n)
