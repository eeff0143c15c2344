"""Random graphs of known structure, each built in time linear in its size."""

from __future__ import annotations

from random import Random

from ...base.errors import InputError
from ..decomposition import TreeDecomposition
from ..graph import Graph
from ..input_size import check_vertices
from ..trees import root_of

MAX_EDGES = 30_000_000


def partial_k_tree(
    n: int, k: int, rng: Random, keep: float = 0.7, *, connected: bool = False
) -> tuple[Graph, TreeDecomposition]:
    """A random k-tree with each edge kept with probability `keep`, and a decomposition of width at most k.

    With `connected`, every vertex but the first keeps at least one edge to an earlier vertex.
    """
    _check(n, keep)
    if k < 0:
        raise InputError(f"the width must be 0 or more, not {k}")
    if n * min(n, k) > MAX_EDGES:
        raise InputError(
            f"{n:,} vertices at width {k:,} could have more edges than the limit of {MAX_EDGES:,}"
        )
    if connected and k == 0 and n > 1:
        raise InputError(f"no connected graph on {n} vertices has width 0")
    first = tuple(range(min(n, k + 1)))
    bags = [first]
    tree: list[tuple[int, int]] = []
    adj: list[list[int]] = []
    random = rng.random
    for v in range(n):
        if v <= k:
            clique = first[:v]
        else:
            parent = int(random() * len(bags))
            bag, left_out = bags[parent], int(random() * (k + 1))
            clique = bag[:left_out] + bag[left_out + 1 :]
            tree.append((parent, len(bags)))
            bags.append((*clique, v))
        around = [u for u in clique if random() < keep]
        if connected and clique and not around:
            around.append(rng.choice(clique))
        for u in around:
            adj[u].append(v)
        adj.append(around)
    return Graph([tuple(around) for around in adj]), TreeDecomposition(bags, tree)


def planar_graph(n: int, rng: Random, keep: float = 0.7, *, connected: bool = False) -> Graph:
    """A random triangulation with each edge kept with probability `keep`.

    With `connected`, the edges of a spanning tree are all kept.
    """
    _check(n, keep)
    edges = _triangulation(n, rng)
    rng.shuffle(edges)
    leader = list(range(n))
    kept = []
    for u, v in edges:
        if rng.random() < keep or (connected and root_of(leader, u) != root_of(leader, v)):
            leader[root_of(leader, u)] = root_of(leader, v)
            kept.append((u, v))
    return Graph.from_edges(n, kept)


def grid(rows: int, cols: int) -> Graph:
    """The grid whose vertex r * cols + c lies in row r and column c."""
    if rows < 0 or cols < 0:
        raise InputError(f"a grid cannot have {rows} rows and {cols} columns")
    n = rows * cols
    check_vertices(n, "the grid")
    across = [(v, v + 1) for v in range(n) if (v + 1) % cols]
    down = [(v, v + cols) for v in range(n - cols)]
    return Graph.from_edges(n, across + down)


def _triangulation(n: int, rng: Random) -> list[tuple[int, int]]:
    """Put each vertex in a random face, then flip random edges: without flips the treewidth stays 3."""
    if n < 3:
        return [(0, 1)] if n == 2 else []
    # apex[u, v] is the third corner of the face to the left of the edge from u to v.
    apex: dict[tuple[int, int], int] = {}

    def face(a: int, b: int, c: int) -> None:
        apex[a, b], apex[b, c], apex[c, a] = c, a, b

    face(0, 1, 2)
    face(2, 1, 0)
    edges = [(0, 1), (1, 2), (2, 0)]
    for v in range(3, n):
        a, b = rng.choice(edges)
        if rng.random() < 0.5:
            a, b = b, a
        c = apex[a, b]
        face(a, b, v)
        face(b, c, v)
        face(c, a, v)
        edges += [(a, v), (b, v), (c, v)]
    for _ in range(2 * len(edges)):
        i = rng.randrange(len(edges))
        a, b = edges[i]
        c, d = apex[a, b], apex[b, a]
        if c != d and (c, d) not in apex:
            del apex[a, b], apex[b, a]
            face(a, d, c)
            face(b, c, d)
            edges[i] = c, d
    return edges


def _check(n: int, keep: float) -> None:
    if n < 0:
        raise InputError(f"the number of vertices must be 0 or more, not {n}")
    check_vertices(n, "the graph")
    if not 0 <= keep <= 1:
        raise InputError(f"the share of edges to keep must lie between 0 and 1, not {keep}")
