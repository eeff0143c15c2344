"""Where a vertex quantifier has to look.

Away from the vertices that other variables stand for, `E(x, y)` and `x = y` are false. What is then left of
the body is the same for all of those vertices, and for a guarded quantifier nothing is left.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import NamedTuple

from ...graphs.graph import Graph
from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import FALSE, TRUE, Edge, Equal, Exists, Forall, Formula
from ..locality import Locality
from ..walker import rewrite
from .circuit import Circuit


class Range(NamedTuple):
    near: Callable[[Mapping[str, int]], Collection[int]]
    """The vertices at which the body must be ground one by one, given the other variables."""
    body: Formula
    """The body at those vertices."""
    far: Formula | None
    """The body at all other vertices; None if it is neutral there."""


class Ranges:
    def __init__(self, graph: Graph, builder: Builder) -> None:
        self._graph = graph
        self._builder = builder
        self._locality = Locality()

    def of(self, node: Exists | Forall) -> Range:
        graph, neutral = self._graph, TRUE if isinstance(node, Forall) else FALSE
        anchors = sorted(name for name in node.free if not is_set(name))
        for anchor in anchors:
            if self._given(node, (Equal,), [anchor], False) is neutral:
                return Range(partial(self._around, [anchor], 0), node.body, None)
            if self._given(node, (Edge,), [anchor], False) is neutral:
                return Range(
                    partial(self._adjacent, anchor), self._given(node, (Edge,), [anchor], True), None
                )
        if guard := self._locality.guard(node):
            return Range(partial(self._around, [guard[0]], guard[1]), node.body, None)
        for radius, kinds in enumerate([(Equal,), (Equal, Edge)] if anchors else []):
            far = self._given(node, kinds, anchors, False)
            if not far.free.issuperset(anchors):
                return Range(
                    partial(self._around, anchors, radius), node.body, None if far is neutral else far
                )
        return Range(lambda env: range(graph.n), node.body, None)

    def _adjacent(self, anchor: str, env: Mapping[str, int]) -> Collection[int]:
        return self._graph.adj[env[anchor]]

    def _around(self, anchors: list[str], radius: int, env: Mapping[str, int]) -> Collection[int]:
        return self._graph.ball([env[anchor] for anchor in anchors], radius)

    def _given(
        self, node: Exists | Forall, kinds: tuple[type, ...], anchors: list[str], truth: bool
    ) -> Formula:
        """The body, given the truth of the atoms of these kinds between the bound variable and an anchor."""
        pairs = {frozenset((node.variable, anchor)) for anchor in anchors}

        def settled(part: Formula) -> Formula:
            if isinstance(part, Edge | Equal) and type(part) in kinds and part.free in pairs:
                return TRUE if part.positive == truth else FALSE
            return part

        return rewrite(node.body, self._builder, settled)


class Spans:
    """Conjunctions over all but a few of some literals, each from logarithmically many shared gates."""

    def __init__(self, circuit: Circuit, literals: list[int]) -> None:
        self._size = size = len(literals)
        self._tree = tree = [0] * size + literals
        for node in range(size - 1, 0, -1):
            tree[node] = circuit.all_of(tree[2 * node : 2 * node + 2])

    def excluding(self, positions: Collection[int]) -> list[int]:
        """Literals whose conjunction is that of all positions but these."""
        tree, size = self._tree, self._size
        cover, first = [], 0
        for hole in (*sorted(positions), size):
            low, high = first + size, hole + size
            while low < high:
                if low & 1:
                    cover.append(tree[low])
                if high & 1:
                    cover.append(tree[high - 1])
                low, high = (low + 1) // 2, high // 2
            first = hole + 1
        return cover
