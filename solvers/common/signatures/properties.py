"""The hereditary properties Π, each with what its classical table algorithm keeps of one solution S.

That is a *view*: all that the rest of the graph can tell about G[V_i ∖ S] from the bag X_i. Vertices go by
their slots, and sets of slots are bits. Only vertices outside S are introduced.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple, Protocol, TypeVar

View = TypeVar("View", bound=Hashable)


class Property(Protocol[View]):
    """`introduce` and `join` give None when the graph no longer has the property."""

    @property
    def empty(self) -> View:
        """The view of the graph without vertices."""

    def introduce(self, view: View, slot: int, neighbours: int) -> View | None:
        """Add a vertex. Those of its neighbours that the view lacks are in S."""

    def forget(self, view: View, slot: int) -> View:
        """Take a slot out of the bag, whether or not the view has it."""

    def join(self, first: View, second: View) -> View | None:
        """Glue two graphs that share the bag's vertices and edges, and nothing else."""


class Edgeless:
    """Vertex cover. Every edge lies in a bag, so the view is just the bag's vertices outside S."""

    empty = 0

    def introduce(self, view: int, slot: int, neighbours: int) -> int | None:
        return None if view & neighbours else view | 1 << slot

    def forget(self, view: int, slot: int) -> int:
        return view & ~(1 << slot)

    def join(self, first: int, second: int) -> int | None:
        return first


Bipartition = frozenset[tuple[int, int]]
"""For each component that meets the bag, its two sides there, the greater number first."""


class Bipartite:
    """Odd cycle transversal. The view is a bipartition of the bag, up to turning components over.

    The paper lists each way to call the sides `left` and `right`. One view stands for all of those that
    extend to G[V_i ∖ S], so tables do not grow by a factor 2 for each component and step.
    """

    empty: Bipartition = frozenset()

    def introduce(self, view: Bipartition, slot: int, neighbours: int) -> Bipartition | None:
        present = sum(left | right for left, right in view)
        return _with_sides(view, 1 << slot, neighbours & present)

    def forget(self, view: Bipartition, slot: int) -> Bipartition:
        keep = ~(1 << slot)
        return frozenset(_ordered(left & keep, right & keep) for left, right in view) - {(0, 0)}

    def join(self, first: Bipartition, second: Bipartition) -> Bipartition | None:
        view = first
        for left, right in second:
            merged = _with_sides(view, left, right)
            if merged is None:
                return None
            view = merged
        return view


def _with_sides(view: Bipartition, left: int, right: int) -> Bipartition | None:
    """Connect the vertices `left` and `right`, on opposite sides. None if that closes an odd cycle."""
    apart = []
    for one, other in view:
        if one & left or other & right:
            left, right = left | one, right | other
        elif one & right or other & left:
            left, right = left | other, right | one
        else:
            apart.append((one, other))
    return None if left & right else frozenset([*apart, _ordered(left, right)])


def _ordered(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one > other else (other, one)


class Partition(NamedTuple):
    blocks: frozenset[int]
    """For each tree that meets the bag, its vertices there."""
    edges: frozenset[int]
    """The edges within the bag, each as its two ends."""


class Forest:
    """Feedback vertex set. The view is the partition of the bag into the trees of G[V_i ∖ S]."""

    empty = Partition(frozenset(), frozenset())

    def introduce(self, view: Partition, slot: int, neighbours: int) -> Partition | None:
        ends = [end for block in view.blocks if (end := block & neighbours)]
        if any(end.bit_count() > 1 for end in ends):
            return None
        me = 1 << slot
        return Partition(_merged(view.blocks, [me | sum(ends)]), view.edges.union(me | end for end in ends))

    def forget(self, view: Partition, slot: int) -> Partition:
        me = 1 << slot
        blocks = frozenset(block & ~me for block in view.blocks if block != me)
        return Partition(blocks, frozenset(edge for edge in view.edges if not edge & me))

    def join(self, first: Partition, second: Partition) -> Partition | None:
        """A graph is a forest when it has as many components as vertices less edges.

        Both sides have counted the bag's own vertices and edges, so those are taken off once.
        """
        blocks = _merged(first.blocks, second.blocks)
        shared = sum(blocks).bit_count() - len(first.edges)
        if len(blocks) != len(first.blocks) + len(second.blocks) - shared:
            return None
        return Partition(blocks, first.edges)


def _merged(blocks: frozenset[int], links: Iterable[int]) -> frozenset[int]:
    """The partition in which, besides, each of `links` lies within one block."""
    for link in links:
        met = [block for block in blocks if block & link]
        blocks = blocks.difference(met) | {link | sum(met)}
    return blocks
