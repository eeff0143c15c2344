"""Small random graphs of many shapes, and their decompositions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise
from random import Random

from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree, planar_graph
from msolreconf.graphs.graph import Graph

Edges = list[tuple[int, int]]
Shape = Callable[[int, Random], Edges]


def _tree(n: int, rng: Random) -> Edges:
    reach = rng.choice([1, 2, n])
    return [(rng.randrange(max(0, v - reach), v), v) for v in range(1, n)]


def _ears(n: int, rng: Random) -> Edges:
    """Cycles that share a vertex or an edge. No bag holds the whole of a long one."""
    edges: Edges = []
    size = 1
    while size < n:
        fresh = range(size, min(n, size + rng.randint(1, 6)))
        u, v = rng.choice(edges) if edges and rng.random() < 0.5 else (rng.randrange(size),) * 2
        edges += pairwise([u, *fresh, v])
        size += len(fresh)
    return edges


def _strip(n: int, rng: Random) -> Edges:
    """Part of a narrow grid, which has many breadth-first layers."""
    return [(u, v) for u, v in grid(n, rng.choice([2, 2, 3])).edges() if v < n and rng.random() < 0.9]


def _planar(n: int, rng: Random) -> Edges:
    return list(planar_graph(n, rng, rng.uniform(0.3, 1), connected=True).edges())


def _petals(n: int, rng: Random) -> Edges:
    """Short paths that hang from one or two hubs, so that the decomposition branches at the hubs."""
    hubs = min(n, rng.randint(1, 2))
    edges = [(0, 1)] if hubs == 2 and rng.random() < 0.5 else []
    size = hubs
    while size < n:
        petal = range(size, min(n, size + rng.randint(1, max(1, n // 4))))
        edges += [*pairwise(petal), (rng.randrange(hubs), petal[0])]
        edges += [(hub, v) for hub in range(hubs) for v in {petal[0], petal[-1]} if rng.random() < 0.5]
        size += len(petal)
    return edges


def _k_tree(n: int, rng: Random) -> Edges:
    return list(partial_k_tree(n, rng.randint(2, 4), rng, rng.uniform(0.4, 1), connected=True)[0].edges())


def _uniform(n: int, rng: Random) -> Edges:
    density = rng.uniform(0.2, 0.75)
    return [pair for pair in combinations(range(n), 2) if rng.random() < density]


def _bipartite(n: int, rng: Random) -> Edges:
    density = rng.uniform(0.3, 0.9)
    return [(u, v) for u in range(n // 2) for v in range(n // 2, n) if rng.random() < density]


def _chorded(n: int, rng: Random, planar: bool = False) -> Edges:
    """A cycle through all vertices, and chords. If `planar`, they are drawn inside it and outside it."""
    edges = list(pairwise([*range(n), 0]))
    for _ in range(2):
        chords: Edges = []
        for u, v in (sorted(rng.choices(range(n), k=2)) for _ in range(2 * n if planar else n // 2)):
            if not planar or not any(u < a < v < b or a < u < b < v for a, b in chords):
                chords.append((u, v))
        edges += chords
    return edges


_RANDOM_ORDERS = 5
_PLANAR: list[Shape] = [_tree, _ears, _ears, _strip, _planar, _planar, _petals]
_ANY: list[Shape] = [*_PLANAR, _k_tree, _k_tree, _uniform, _uniform, _bipartite]


def draw_graph(
    n: int,
    rng: Random,
    *,
    planar: bool,
    width: int | None,
    branching: bool = False,
    split: bool = False,
    most_edges: int | None = None,
    cycles: bool = False,
    greedy: bool = True,
) -> tuple[Graph, TreeDecomposition]:
    """A graph, numbered at random, and a decomposition of at most this width.

    With `cycles`, more of the graphs have a Hamiltonian cycle, and so a matching that leaves little out.
    Unless `greedy`, the decomposition is from a random order, if one of a few is narrow enough.
    """
    shapes = _PLANAR if planar else _ANY
    if branching:
        shapes = [_petals, _petals, _planar if planar else _k_tree]
    if cycles:
        shapes = [*shapes, *[partial(_chorded, planar=planar)] * (len(shapes) // 3)]
    cuts = sorted(rng.sample(range(1, n), min(n - 1, rng.choice([1, 1, 2])))) if split else []
    number = rng.sample(range(n), n)
    edges = [
        (number[low + u], number[low + v])
        for low, high in pairwise([0, *cuts, n])
        for u, v in rng.choice(shapes)(high - low, rng)
    ]
    if most_edges is not None:
        edges = _thinned(Graph.from_edges(n, edges), most_edges, rng)
    while True:
        graph = Graph.from_edges(n, edges)
        for by_degree in [True] if greedy else [False] * _RANDOM_ORDERS + [True]:
            td = eliminate(graph, rng.sample(range(n), n), greedy=by_degree)
            if width is None or td.width <= width:
                return graph, td
        edges = rng.sample(edges, len(edges) * 7 // 8)


def _thinned(graph: Graph, most: int, rng: Random) -> Edges:
    """Edges go where both ends have many, which seldom leaves a vertex stranded."""
    edges, degree = list(graph.edges()), list(map(len, graph.adj))
    while len(edges) > most:
        edge = max(edges, key=lambda ends: min(degree[v] for v in ends) + 2 * rng.random())
        edges.remove(edge)
        for v in edge:
            degree[v] -= 1
    return edges


def eliminate(graph: Graph, order: Sequence[int], *, greedy: bool = False) -> TreeDecomposition:
    """The decomposition with one bag for each vertex, which stands first in it. No two bags are equal.

    Vertices are eliminated in this order, or if `greedy`, by least degree with ties in this order. Bags are
    listed the other way round: the first is the root, and each tree edge leads from a parent to its child.
    """
    around = {v: set(graph.adj[v]) for v in order}
    bags = []
    while around:
        v = min(around, key=lambda v: len(around[v])) if greedy else next(iter(around))
        later = around.pop(v)
        for w in later:
            around[w] = (around[w] | later) - {v, w}
        bags.append((v, *sorted(later)))
    bags.reverse()
    home = {bag[0]: i for i, bag in enumerate(bags)}
    tree = [(max((home[w] for w in bags[i][1:]), default=0), i) for i in range(1, len(bags))]
    return TreeDecomposition(bags, tree)
