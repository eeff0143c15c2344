"""PACE .td, the format of tree decompositions."""

from __future__ import annotations

import re

from ...base.collector import collector_paused
from ...base.errors import InputError, counted, warn
from ..decomposition import TreeDecomposition, validate
from ..graph import Graph
from ..text import read_text, source_name
from .detect import DECOMPOSITION, refuse_swapped
from .lines import fields, is_comment, lines, natural, out_of_cell, shown
from .names import find_vertex, lookup, split_names

_PLAIN_BAG = re.compile(r"b(?: [1-9][0-9]{0,8}+)++")
_S_LINE = "'s td B W N' for B bags of at most W vertices and a graph of N"


def read_td(path: str, graph: Graph) -> TreeDecomposition:
    """The decomposition in a .td file, which must be one of `graph`."""
    return parse_td(read_text(path), source_name(path), graph)


@collector_paused()
def parse_td(text: str, place: str, graph: Graph) -> TreeDecomposition:
    rows = ((number, out_of_cell(line)) for number, line in lines(text) if not is_comment(line.lstrip('"')))
    content = (row for row in rows if fields(row[1]))
    first, line = next(content, (1, ""))
    words = fields(line.lower())
    counts = [count for count in map(natural, words[2:]) if count is not None]
    if words[:2] != ["s", "td"] or len(words) != 5 or len(counts) != 3:
        refuse_swapped(text, place, DECOMPOSITION)
        raise InputError(f"{place}:{first}: the first line must be {_S_LINE}")
    size, largest, n = counts
    if n != graph.n:
        raise InputError(
            f"{place}:{first}: this decomposes a graph of {n} vertices, but the graph has {graph.n}"
        )

    def bag_number(word: str, number: int) -> int:
        node = natural(word)
        if node is None or not 1 <= node <= size:
            raise InputError(
                f"{place}:{number}: there is no bag {shown(word)}: "
                f"line {first} declares {counted(size, 'bag')}"
            )
        return node - 1

    listed: dict[int, tuple[int, str]] = {}
    edges = []
    for number, line in content:
        words = fields(line)
        if words[0] in ("b", "B") and len(words) > 1:
            node = bag_number(words[1], number)
            if node in listed:
                raise InputError(
                    f"{place}:{number}: bag {node + 1} was already given on line {listed[node][0]}"
                )
            listed[node] = number, line
        elif words[0] in ("s", "S"):
            raise InputError(f"{place}:{number}: a second 's' line; the first is line {first}")
        elif len(words) == 2:
            edges.append((bag_number(words[0], number), bag_number(words[1], number)))
        else:
            cause = "half an edge: " * (len(words) == 1 and words[0].isdigit())
            raise InputError(
                f"{place}:{number}: {cause}expected a bag 'b I V1 V2 ...' or a tree edge 'I J', "
                f"not {shown(line)}"
            )
    if len(listed) < size:
        missing = next(node for node in range(size) if node not in listed)
        raise InputError(
            f"{place}:{first}: declares {counted(size, 'bag')}, but bag {missing + 1} is missing"
        )

    td = TreeDecomposition(_bags([listed[node] for node in range(size)], place, graph), edges)
    try:
        validate(graph, td)
    except InputError as error:
        raise InputError(f"{place}: not a tree decomposition of the graph: {error}") from None
    if largest != td.width + 1 and largest != max(len(fields(row[1])) - 2 for row in listed.values()):
        warn(
            f"{place}:{first}: declares bags of up to {largest} vertices, but the largest has {td.width + 1}"
        )
    return td


def _bags(listed: list[tuple[int, str]], place: str, graph: Graph) -> list[list[int]]:
    """Bags hold the graph's own names if they can be read so, and else its vertices counted from 1."""

    def tokens(number: int, line: str) -> list[str]:
        return split_names(line, f"{place}:{number}")[2:]

    if graph.names != range(1, graph.n + 1):
        used = {token for row in listed for token in tokens(*row)}
        unknown = any(lookup(token, graph) is None for token in used)
        if unknown and all(1 <= (natural(token) or 0) <= graph.n for token in used):
            graph = Graph(graph.adj)
    counting = graph.names == range(1, graph.n + 1)
    bags, repeats = [], []
    for number, line in listed:
        plain = counting and _PLAIN_BAG.fullmatch(line)
        bag = [int(word) - 1 for word in line.split()[2:]] if plain else []
        if not bag or max(bag) >= graph.n:
            bag = [find_vertex(token, graph, f"{place}:{number}") for token in tokens(number, line)]
        if len(set(bag)) < len(bag):
            repeats.append(number)
            bag = list(dict.fromkeys(bag))
        bags.append(bag)
    if repeats:
        warn(f"{place}:{repeats[0]}: a bag lists a vertex more than once, and it counts once")
    return bags


def format_td(td: TreeDecomposition, graph: Graph) -> str:
    """.td text to go with `format_dimacs(graph)`: vertices are numbered from 1, whatever their names."""
    out = [f"s td {len(td.bags)} {td.width + 1} {graph.n}"]
    out.extend(" ".join(["b", str(node), *(str(v + 1) for v in bag)]) for node, bag in enumerate(td.bags, 1))
    out.extend(f"{a + 1} {b + 1}" for a, b in td.edges)
    return "\n".join(out) + "\n"
