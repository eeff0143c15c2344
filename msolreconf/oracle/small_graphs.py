"""Small random graphs of many shapes, and their decompositions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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


_PLANAR: list[Shape] = [_tree, _ears, _ears, _strip, _planar, _planar, _petals]
_ANY: list[Shape] = [*_PLANAR, _k_tree, _k_tree, _uniform, _uniform, _bipartite]


def draw_graph(
    n: int, rng: Random, *, planar: bool, width: int | None, branching: bool = False, split: bool = False
) -> tuple[Graph, TreeDecomposition]:
    """A graph, numbered at random, and a decomposition of at most this width."""
    shapes = _PLANAR if planar else _ANY
    if branching:
        shapes = [_petals, _petals, _planar if planar else _k_tree]
    cuts = sorted(rng.sample(range(1, n), min(n - 1, rng.choice([1, 1, 2])))) if split else []
    number = rng.sample(range(n), n)
    edges = [
        (number[low + u], number[low + v])
        for low, high in pairwise([0, *cuts, n])
        for u, v in rng.choice(shapes)(high - low, rng)
    ]
    while True:
        graph = Graph.from_edges(n, edges)
        td = eliminate(graph, rng.sample(range(n), n), greedy=True)
        if width is None or td.width <= width:
            return graph, td
        edges = rng.sample(edges, len(edges) * 7 // 8)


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
