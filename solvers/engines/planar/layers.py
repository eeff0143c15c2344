"""Breadth-first layers of a planar graph, and decompositions of width 3ℓ − 1 for any ℓ of them in a row.

Triangulate the graph, and give each triangle a bag: the paths from its corners to the root of a breadth-first
tree. The triangles, linked across the edges outside that tree, form a tree decomposition. A path meets each
layer once, so a bag has at most 3ℓ vertices in ℓ layers. The bags are never built. It is enough to know the
order in which they forget the vertices, and one such order serves every ℓ and every shift.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import cast

from ....graphs.graph import Graph

Rotation = Mapping[int, Sequence[int]]
"""A plane embedding: each vertex's neighbours, clockwise."""
Dart = tuple[int, int]
"""An edge with a direction. It lies on one face, and its reverse on the face across the edge."""


def embed(graph: Graph) -> Rotation | None:
    """A plane embedding, if the graph has one."""
    if graph.m > 3 * graph.n:
        return None
    import networkx as nx

    theirs: nx.Graph[int] = nx.Graph()
    theirs.add_nodes_from(range(graph.n))
    theirs.add_edges_from(graph.edges())
    planar, embedding = nx.check_planarity(theirs)
    return cast("nx.PlanarEmbedding[int]", embedding).get_data() if planar else None


class Layers:
    """`depth[v]` is the layer of v. Eliminating ℓ consecutive layers in `order` has width below 3ℓ."""

    def __init__(self, graph: Graph, rotation: Rotation) -> None:
        self.depth = [-1] * graph.n
        self.order: list[int] = []
        parent = [-1] * graph.n
        for root in range(graph.n):
            if self.depth[root] >= 0:
                continue
            self.depth[root] = 0
            component = [root]
            for v in component:
                for w in graph.adj[v]:
                    if self.depth[w] < 0:
                        self.depth[w], parent[w] = self.depth[v] + 1, v
                        component.append(w)
            self.order += _elimination_order(component, parent, rotation)


def _elimination_order(component: list[int], parent: list[int], rotation: Rotation) -> list[int]:
    """Walk down the tree of triangles, note each vertex at the first bag that holds it, and reverse."""
    root = component[0]
    following = {(u, v): (v, w) for v in component for u, w in pairwise([*rotation[v], *rotation[v][:1]])}
    met = {root: None}
    # A face is cut into a fan around the tail of the dart that it is entered by. Each of its darts then
    # makes a triangle with that tail, and brings one new corner.
    entrances: list[Dart] = [(root, v) for v in rotation[root][:1]]
    for dart in entrances:
        while dart in following:
            u, v = dart
            dart = following.pop(dart)
            if parent[u] != v and parent[v] != u:
                entrances.append((v, u))
            path = []
            while v not in met:
                path.append(v)
                v = parent[v]
            met.update(dict.fromkeys(reversed(path)))
    return list(reversed(met))
