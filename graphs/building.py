"""Building a simple graph from the edges as an input lists them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import compress, pairwise
from operator import eq

from ..base.errors import counted, warn
from ..base.numpy_import import importing_numpy
from .graph import Graph, Origin

# From here on, numpy saves more time than its import takes.
_MANY_EDGES = 250_000


def simple_graph(
    names: Sequence[Hashable],
    ends: Sequence[int],
    place: str,
    has_weights: bool = False,
    *,
    with_numpy: bool = True,
) -> Graph:
    """The graph of the edges ends[0]–ends[1], ends[2]–ends[3], …, less loops and repeats, with a warning."""
    tails, heads = ends[0::2], ends[1::2]
    if with_numpy and len(tails) >= _MANY_EDGES:
        graph = Graph(_sorted_adjacency(len(names), tails, heads), names)
    else:
        graph = Graph.from_edges(len(names), zip(tails, heads, strict=True), names)
    looped = list(compress(tails, map(eq, tails, heads)))
    if looped:
        warn(f"{place}: dropped {counted(len(looped), 'loop')} (the first at vertex {names[looped[0]]})")
    repeats = len(tails) - len(looped) - graph.m
    if repeats:
        warn(f"{place}: dropped {counted(repeats, 'repeated edge')}")
    graph.origin = Origin(place, "", has_weights, ends if repeats else ())
    return graph


def read_as(format: str, graph: Graph) -> Graph:
    """The graph, with the name of the format that it was read from."""
    graph.origin = graph.origin._replace(format=format)
    return graph


def parallel_edge(graph: Graph) -> tuple[int, int] | None:
    """The first edge that the input repeats. One that lists every edge once from each end has none."""
    ends = graph.origin.listed_ends
    arcs = [(u, v) for u, v in zip(ends[0::2], ends[1::2], strict=True) if u != v]
    if not arcs or len(arcs) == 2 * graph.m == len(set(arcs)):
        return None
    uses = Counter((min(arc), max(arc)) for arc in arcs)
    return next(edge for edge in uses if uses[edge] > 1)


def _sorted_adjacency(n: int, tails: Sequence[int], heads: Sequence[int]) -> list[tuple[int, ...]]:
    """What `Graph.from_edges` builds, by one sort of all arcs in place of a cache miss for each."""
    with importing_numpy():
        import numpy as np

    u, v = np.asarray(tails, np.int64), np.asarray(heads, np.int64)
    arcs = np.concatenate([(u * n + v)[u != v], (v * n + u)[u != v]])
    arcs.sort()
    arcs = arcs[np.diff(arcs, prepend=-1) != 0]
    bounds = np.searchsorted(arcs, np.arange(n + 1, dtype=np.int64) * n).tolist()
    flat = tuple((arcs % n).tolist())
    return [flat[a:b] for a, b in pairwise(bounds)]
