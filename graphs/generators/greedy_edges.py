"""Edge sets with common properties, each found greedily in about linear time.

Every function takes the vertices in the order to try them. None of the sets need be a best one.
"""

from __future__ import annotations

from collections.abc import Container, Sequence

from ..graph import Graph
from ..trees import root_of

Edges = list[tuple[int, int]]


def matching(graph: Graph, order: Sequence[int]) -> Edges:
    """A maximal one. In the order of its rows, a grid gets a perfect one if it has any."""
    waiting = {v: place for place, v in enumerate(order)}
    chosen = []
    for v in order:
        if waiting.pop(v, None) is not None and (free := [w for w in graph.adj[v] if w in waiting]):
            del waiting[mate := min(free, key=waiting.__getitem__)]
            chosen.append((v, mate))
    return chosen


def edge_cover(graph: Graph, order: Sequence[int]) -> Edges:
    """A maximal matching, and an edge at each vertex that it leaves out."""
    chosen = matching(graph, order)
    covered = {v for edge in chosen for v in edge}
    return chosen + [(v, graph.adj[v][0]) for v in order if v not in covered and graph.adj[v]]


def dominating_matching(graph: Graph, order: Sequence[int]) -> Edges:
    """Each vertex not yet dominated takes its neighbour of most neighbours, and a mate for that one."""
    adj = graph.adj
    degree = list(map(len, adj))
    ends: set[int] = set()
    chosen = []
    for v in order:
        if adj[v] and ends.isdisjoint(adj[v]):
            hub = max(adj[v], key=degree.__getitem__)
            mate = max((w for w in adj[hub] if w not in ends), key=degree.__getitem__)
            ends |= {hub, mate}
            chosen.append((hub, mate))
    return chosen


def spanning_forest(graph: Graph, order: Sequence[int], within: Container[int]) -> Edges:
    """Of the subgraph that some of the vertices induce."""
    leader = list(range(graph.n))
    chosen = []
    for v in order:
        for w in graph.adj[v] if v in within else ():
            if w in within and root_of(leader, v) != root_of(leader, w):
                leader[root_of(leader, v)] = root_of(leader, w)
                chosen.append((v, w))
    return chosen
