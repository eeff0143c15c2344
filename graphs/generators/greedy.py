"""Vertex sets with common properties, each found greedily in about linear time.

Every function takes the vertices in the order to try them. None of the sets is a best one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Sequence

from ..graph import Graph


def independent_set(graph: Graph, order: Sequence[int]) -> set[int]:
    """A maximal one, which therefore dominates the graph."""
    chosen: set[int] = set()
    for v in order:
        if chosen.isdisjoint(graph.adj[v]):
            chosen.add(v)
    return chosen


def induced_forest(graph: Graph, order: Sequence[int]) -> set[int]:
    """A maximal one: a vertex joins if its chosen neighbours all lie in different trees."""
    leader = [-1] * graph.n
    for v in order:
        roots = []
        for w in graph.adj[v]:
            if leader[w] >= 0:
                while leader[w] != w:
                    leader[w] = w = leader[leader[w]]
                roots.append(w)
        if len(set(roots)) == len(roots):
            leader[v] = roots[0] if roots else v
            for root in roots:
                leader[root] = roots[0]
    return {v for v in order if leader[v] >= 0}


def induced_bipartite(graph: Graph, order: Sequence[int]) -> set[int]:
    """Two independent sets."""
    one = independent_set(graph, order)
    return one | independent_set(graph, [v for v in order if v not in one])


def clique(graph: Graph, order: Sequence[int]) -> set[int]:
    """The largest of the maximal ones that grow from the first hundred vertices."""

    def grown(root: int) -> set[int]:
        chosen = {root}
        for v in graph.adj[root]:
            if all(graph.has_edge(v, w) for w in chosen):
                chosen.add(v)
        return chosen

    return max(map(grown, order[:100]), key=len, default=set())


def dominating_set(graph: Graph, order: Sequence[int], *, total: bool = False) -> set[int]:
    """Each vertex not yet dominated takes its neighbour of most neighbours, or unless `total`, itself."""
    adj = graph.adj
    degree = list(map(len, adj))
    chosen: set[int] = set()
    for v in order:
        if chosen.isdisjoint(adj[v]) and (total or v not in chosen):
            chosen.add(max(adj[v] if total else (v, *adj[v]), key=degree.__getitem__, default=v))
    return chosen


def joined(graph: Graph, terminals: Collection[int]) -> set[int]:
    """The terminals, and short paths that join them where the graph does, by way of other terminals."""
    chosen = set(terminals)
    parent = [-1] * graph.n
    for root in sorted(chosen):
        if parent[root] < 0:
            parent[root] = root
            queue = deque([root])
            while queue:
                v = queue.popleft()
                for w in graph.adj[v]:
                    if parent[w] < 0:
                        parent[w] = v
                        (queue.appendleft if w in chosen else queue.append)(w)
    for v in terminals:
        while parent[v] not in chosen:
            v = parent[v]
            chosen.add(v)
    return chosen
