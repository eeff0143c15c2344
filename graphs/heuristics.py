"""Greedy elimination orders, from goatd where it is installed and from networkx elsewhere.

Effort is counted in work and never by the clock, so a graph gets the same order on every run.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from .graph import breadth_first
from .trees import components, top_down

Neighbours = Sequence[Collection[int]]

_MOST_TRIES = 48
# Further tries together get this much of vertices × (width + 4)², which is some tens of milliseconds.
_EFFORT = 1_000_000


class _Try(NamedTuple):
    """A heuristic's forest of bags, on positions in the list of vertices that it was given."""

    width: int
    bags: Sequence[Collection[int]]
    edges: list[tuple[int, int]]

    def cost(self) -> tuple[int, int]:
        """Tables grow exponentially with a bag, so of equal widths, fewer wide bags are better."""
        return self.width, sum(4 ** len(bag) for bag in self.bags)

    def order(self) -> list[int]:
        """The vertices, each eliminated at its highest bag."""
        size = len(self.bags)
        first, *others = components(size, self.edges)[0]
        walk = top_down(size, self.edges + [(first, other) for other in others], {})
        return list(dict.fromkeys(v for node in walk for v in self.bags[node]))[::-1]


def best_order(near: Neighbours, vertices: Sequence[int], limit: int | None = None) -> list[int] | None:
    """The best of several orders of `vertices`; None if the first is hopelessly wider than `limit`."""
    if not vertices:
        return []
    tries = _tries(near, vertices)
    first = next(tries)
    if limit is not None and _hopeless(first.width, limit):
        return None
    more = min(_MOST_TRIES, len(vertices) // 2, _EFFORT // (len(vertices) * (first.width + 4) ** 2))
    best = min(chain([first], islice(tries, more)), key=_Try.cost)
    return [vertices[at] for at in best.order()]


def has_wide_part(near: Neighbours, vertices: Sequence[int], limit: int, largest: int) -> bool:
    """Whether a connected sample, of fewer than `largest` vertices, is hopelessly wider than `limit`.

    Samples grow fourfold, so the heuristic never meets one that is far too wide, where it would be slow.
    """
    walk = breadth_first(near, vertices)
    sample: list[int] = []
    size = 128
    while size < min(largest, len(vertices) // 2):
        sample += islice(walk, size - len(sample))
        if _hopeless(next(_tries(near, sample)).width, limit):
            return True
        size *= 4
    return False


def _hopeless(width: int, limit: int) -> bool:
    """Whether one try is wider than other tries could make up for."""
    return width > limit + 2 + limit // 4


def _tries(near: Neighbours, vertices: Sequence[int]) -> Iterator[_Try]:
    """Decompositions of the subgraph on `vertices`, the most promising first."""
    position = {v: at for at, v in enumerate(vertices)}
    edges = [(a, b) for v, a in position.items() for u in near[v] if (b := position.get(u, -1)) > a]
    try:
        import goatd
    except ImportError:
        yield from _networkx_tries(len(vertices), edges)
        return
    graph = goatd.Graph(len(vertices), edges)
    for seed in range(_MOST_TRIES + 1):
        found = goatd.decompose(graph, order="mindegree" if seed % 4 == 1 else "minfill", seed=seed)
        yield _Try(found.treewidth, found.bags, found.edges)


def _networkx_tries(n: int, edges: list[tuple[int, int]]) -> Iterator[_Try]:
    import networkx as nx
    from networkx.algorithms.approximation import treewidth_min_degree, treewidth_min_fill_in

    graph: nx.Graph[int] = nx.empty_graph(n)
    graph.add_edges_from(edges)
    for heuristic in treewidth_min_degree, treewidth_min_fill_in:
        width, tree = heuristic(graph)
        position = {bag: node for node, bag in enumerate(tree)}
        yield _Try(width, list(position), [(position[a], position[b]) for a, b in tree.edges()])
