"""A graph with a further vertex for each edge, so that a set of edges is a set of vertices."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from .formats.names import EdgeName
from .graph import Graph, distances

if TYPE_CHECKING:
    from .decomposition import TreeDecomposition


class IncidenceGraph(Graph):
    """The user's graph, and for each edge a new vertex that is adjacent to its two ends.

    What the problem's sets hold comes first: the edges if `of_edges`, and else the vertices. So those sets
    have the same numbers here as in the user's graph, where edges are numbered in the order of `edges()`.

    If `sliding`, two new vertices are also adjacent when their edges share an end, and a token slides as it
    does on any graph. No formula can see those edges, and they shorten no path between old vertices.
    """

    def __init__(self, plain: Graph, of_edges: bool, sliding: bool) -> None:
        self._plain, self.of_edges, self.sliding = plain, of_edges, sliding
        self.pairs = list(plain.edges())
        n, m = plain.n, len(self.pairs)
        self.old, self.new = (range(m, m + n), range(m)) if of_edges else (range(n), range(n, n + m))
        """The numbers here of the user's vertices, and of the user's edges."""
        at: list[list[int]] = [[] for _ in range(n)]
        for e, (u, v) in zip(self.new, self.pairs, strict=True):
            at[u].append(e)
            at[v].append(e)
        old, names = self.old, plain.names
        rows = [tuple(sorted([*map(old.__getitem__, around), *at[v]])) for v, around in enumerate(plain.adj)]
        ends = [
            tuple(sorted({old[u], old[v], *(at[u] + at[v] if sliding else ())} - {e}))
            for e, (u, v) in zip(self.new, self.pairs, strict=True)
        ]
        spelled: list[Hashable] = [EdgeName((names[u], names[v])) for u, v in self.pairs]
        super().__init__(
            *((ends + rows, [*spelled, *names]) if of_edges else (rows + ends, [*names, *spelled]))
        )

    @property
    def plain(self) -> Graph:
        return self._plain

    @property
    def universe(self) -> int:
        return len(self.new if self.of_edges else self.old)

    @cached_property
    def slides(self) -> Sequence[Sequence[int]]:
        last = self.universe
        return [[w for w in around if w < last] for around in self.adj[:last]]

    @cached_property
    def subdivision(self) -> Graph:
        new = self.new
        rows = [tuple([w for w in around if (w in new) != (v in new)]) for v, around in enumerate(self.adj)]
        return Graph(rows, self.names)

    @cached_property
    def _numbers(self) -> dict[tuple[int, int], int]:
        return dict(zip(self.pairs, self.new, strict=True))

    def element(self, part: int | tuple[int, int]) -> int | None:
        return self.old[part] if isinstance(part, int) else self._numbers.get((min(part), max(part)))

    def lifted(self, td: TreeDecomposition) -> TreeDecomposition:
        """A decomposition of this graph, from one of the user's.

        Each edge gets a leaf of three vertices. If `sliding`, the edges at a vertex have to meet in a bag
        instead: in its top one, so an edge lies on the path between the tops of its ends.
        """
        tree = Graph.from_edges(len(td.bags), td.edges).adj
        depth = dict(distances(tree, [0] if td.bags else []))
        top = {v: node for node in reversed(depth) for v in td.bags[node]}
        bags, edges = [[self.old[v] for v in bag] for bag in td.bags], list(td.edges)
        above = {child: node for node in depth for child in tree[node] if depth[child] > depth[node]}
        for e, (u, v) in zip(self.new, self.pairs, strict=True):
            upper, node = sorted((top[u], top[v]), key=depth.__getitem__)
            if not self.sliding:
                edges.append((node, len(bags)))
                bags.append([self.old[u], self.old[v], e])
                continue
            bags[upper].append(e)
            while node != upper:
                bags[node].append(e)
                node = above[node]
        return td._replace(bags=bags, edges=edges)

    def stands_for(self, v: int) -> int | tuple[int, int]:
        return self.pairs[v - self.new.start] if v in self.new else v - self.old.start

    def __reduce__(self) -> tuple[type[Graph], tuple[object, ...]]:
        return IncidenceGraph, (self._plain, self.of_edges, self.sliding)
