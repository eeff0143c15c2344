"""What the formats share that number their vertices from 1."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Sequence

from ...base.errors import InputError, warn
from ..building import simple_graph
from ..graph import Graph
from .lines import natural, shown


def vertex_number(word: str, n: int, here: str) -> int:
    """The vertex, from 0, that a word numbers from 1 to n."""
    v = natural(word)
    if v is None:
        raise InputError(f"{here}: {shown(word)} is not a vertex number")
    if not 1 <= v <= n:
        declared = f"the vertices 1 to {n}" if n else "no vertices"
        raise InputError(f"{here}: vertex {v} is out of range: the file declares {declared}")
    return v - 1


def edge_numbers(words: Sequence[str], sizes: tuple[int, int], here: str) -> tuple[int, int]:
    """The vertices that the first two words number."""
    if len(words) < 2:
        raise InputError(f"{here}: half an edge: {shown(' '.join(words))} does not name two vertices")
    return vertex_number(words[0], sizes[0], here), vertex_number(words[1], sizes[1], here)


def graph_of_arcs(
    names: Sequence[Hashable], arcs: Iterable[tuple[int, int]], place: str, has_weights: bool
) -> Graph:
    """The graph of a matrix's entries. It is undirected if they are symmetric, or fill just one triangle."""
    entries = set(arcs)
    above, below = {(u, v) for u, v in entries if u < v}, {(v, u) for u, v in entries if u > v}
    if above and below and above != below:
        warn(f"{place}: the matrix is not symmetric, so its arcs are read as undirected edges")
    loops = sorted((u, v) for u, v in entries if u == v)
    ends = array("i", (end for edge in (*loops, *above | below) for end in edge))
    return simple_graph(names, ends, place, has_weights)
