"""Where a vertex quantifier has to look.

A guarded quantifier looks at a ball. Another may say the same of all far vertices, and then shares gates.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import NamedTuple

from ...graphs.graph import Graph
from ..builder import Builder
from ..far import Split, split_by_distance
from ..formula import FALSE, TRUE, Count, Forall, Formula, Quantifier
from ..locality import Locality
from ..walker import given, vertex_variables
from .circuit import Circuit


class Range(NamedTuple):
    near: Callable[[Mapping[str, int]], Collection[int]]
    """The vertices at which the body must be ground one by one, given the other variables."""
    body: Formula
    """The body at those vertices."""
    far: Split | None
    """The body at all other vertices; None if it is neutral there."""


class Ranges:
    def __init__(self, graph: Graph, builder: Builder) -> None:
        self._graph = graph
        self._builder = builder
        self._locality = Locality()

    def of(self, node: Quantifier) -> Range:
        graph, build, neutral = self._graph, self._builder, TRUE if isinstance(node, Forall) else FALSE
        anchors = vertex_variables(node)
        for anchor in anchors:
            same, edge = build.equal(node.variable, anchor), build.edge(node.variable, anchor)
            if given(node.body, build.negate(same), build) is neutral:
                return Range(partial(self._around, [anchor], 0), node.body, None)
            if given(node.body, build.negate(edge), build) is neutral:
                return Range(partial(self._adjacent, anchor), given(node.body, edge, build), None)
        if guard := self._locality.guard(node):
            return Range(partial(self._around, [guard[0]], guard[1]), node.body, None)
        if not isinstance(node, Count) and (far := split_by_distance(node, build, self._locality)):
            around = partial(self._around, anchors, far.radius)
            return Range(around, node.body, None if neutral in (far.fixed, far.varying) else far)
        return Range(lambda env: range(graph.n), node.body, None)

    def _adjacent(self, anchor: str, env: Mapping[str, int]) -> Collection[int]:
        return self._graph.adj[env[anchor]]

    def _around(self, anchors: list[str], radius: int, env: Mapping[str, int]) -> Collection[int]:
        return self._graph.ball([env[anchor] for anchor in anchors], radius)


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
