"""KONECT: an edge list whose first comment gives the kind of graph, and whose second may give its size."""

from __future__ import annotations

from array import array

from ...base.errors import InputError, counted, warn
from ..building import simple_graph
from ..graph import Graph
from ..input_size import MAX_VERTICES, check_vertices
from ..weights import any_weight
from .lines import fields, lines, natural, number_rows
from .name_checks import check_isolated
from .naming import named_graph
from .numbered import edge_numbers


def parse_konect(text: str, place: str) -> Graph:
    """The two sides of a bipartite graph are each numbered from 1, so they are named L1, … and R1, …."""
    comments = [
        (number, fields(line.lower().replace("%", " ").replace("bipartite", "bip")))
        for number, line in _comments(text)
    ]
    kind = next((words for _, words in comments if words[:1] in (["sym"], ["asym"], ["bip"])), ["sym"])
    if "dynamic" in kind:
        raise InputError(f"{place}: this KONECT file adds and removes edges, so it is not one graph")
    if kind[0] == "asym":
        warn(f"{place}: arcs are read as undirected edges")
    bipartite = kind[0] == "bip"
    numbers = (
        (line, [count for count in map(natural, words) if count is not None])
        for line, words in comments
        if len(words) in (2 + bipartite, 3) and all(map(natural, words[1:]))
    )
    line, counts = next(numbers, (0, []))
    rows = list(number_rows(text))
    has_sizes = len(counts) > 1
    if not rows and not has_sizes:
        raise InputError(f"{place}: there are only comments here, where a graph was expected")
    limits = (counts[1], counts[-1]) if has_sizes else (MAX_VERTICES, MAX_VERTICES)
    edges = [edge_numbers(cells, limits, f"{place}:{number}") for number, cells in rows]
    has_weights = "unweighted" not in kind and any_weight(cells[2] for _, cells in rows if len(cells) > 2)
    if counts and counts[0] != len(edges):
        warn(f"{place}:{line}: declares {counted(counts[0], 'edge')}, but the file lists {len(edges):,}")
    if not has_sizes and not bipartite:
        named = [str(end + 1) for edge in edges for end in edge]
        graph = named_graph(list(set(named)), named, place, has_weights)
        check_isolated(graph, text, place)
        return graph
    left, right = limits if has_sizes else (max((edge[at] + 1 for edge in edges), default=0) for at in (0, 1))
    check_vertices(left + right if bipartite else max(left, right), place)
    if not bipartite:
        ends = array("i", (end for edge in edges for end in edge))
        return simple_graph(range(1, max(left, right) + 1), ends, place, has_weights)
    warn(f"{place}: the graph is bipartite; its vertices are called L1 to L{left} and R1 to R{right}")
    names = [f"{side}{v + 1}" for side, size in (("L", left), ("R", right)) for v in range(size)]
    return simple_graph(
        names, array("i", (end for u, v in edges for end in (u, left + v))), place, has_weights
    )


def _comments(text: str) -> list[tuple[int, str]]:
    return [(number, line) for number, line in lines(text[:20_000]) if line.lstrip('"').startswith("%")]
