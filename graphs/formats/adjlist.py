"""Adjacency lists: each vertex with its neighbours, on one line or, in LGL, on the lines below it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Sequence

from ...base.errors import InputError
from ..graph import Graph
from ..weights import any_weight
from .lines import NUMBER, Row, lines, natural, shown
from .metis import is_metis
from .name_checks import count_names, warn_of_odd_names
from .names import whole_number
from .naming import named_graph
from .table import read_rows


def parse_adjlist(text: str, place: str) -> Graph:
    """Each row is a vertex and then its neighbours, if it has any. An edge may be listed from both ends."""
    # '1: 2, 3' is '1 2 3', and 'Ann: Bob, Cy' is 'Ann, Bob, Cy'.
    text = re.sub(r"(?m)^([^:,\n]*+): +[\[{](.*)[\]}],? *$", r"\1: \2", text)  # as Python prints a list
    bare = re.sub(r"(?m)^([^:,\n]*+):(?!\S)", r"\1," if "," in text else r"\1 ", text)
    rows = read_rows(bare, place)[0]
    firsts: dict[str, int] = {}
    again = [b for a, b in zip([None, *rows], rows, strict=False) if _comes_again(b, a, firsts)]
    counts_the_others = natural(rows[0].cells[0]) == len(rows) - 1
    if bare == text and (len(firsts) < len(rows) or counts_the_others) and is_metis(text):
        raise InputError(f"{place}:{rows[0].line}: this is METIS; use --graph-format metis")
    # With one neighbour a row, a vertex may come again, unless the rows list each edge from both ends.
    pairs = {row.cells for row in rows} if again else set()
    if any(len(pair) != 2 for pair in pairs) or (
        again and bare != text and {p[::-1] for p in pairs} == pairs
    ):
        name = again[0].cells[0]
        raise InputError(
            f"{place}:{again[0].line}: {shown(name)} already has its list on line {firsts[name]}; "
            "the file must hold one graph, with one line for each vertex"
        )
    # The neighbours may share a cell.
    rows = [
        Row(line, (cells[0], *(x for cell in cells[1:] for x in _parted(cell, firsts))))
        for line, cells in rows
    ]
    words = [row for row in rows if natural(row.cells[0]) is None]
    if bare != text and len(words) > 1 and natural(rows[0].cells[0]) is not None:
        named = {cell for row in rows for cell in row.cells[1:]}
        if all(len(row.cells[0]) > 3 and row.cells[0] not in named for row in words):
            raise InputError(
                f"{place}:{words[0].line}: {shown(words[0].cells[0])} looks like a note, not a vertex"
            )
    if not words:
        for line, cells in rows:
            if odd := next((x for x in cells if re.match(r"\W?\d", x) and whole_number(x) is None), None):
                raise InputError(f"{place}:{line}: {shown(odd)} is no vertex's number; leave out any weights")
    return _graph(rows, place)


def _parted(cell: str, vertices: Container[str]) -> list[str]:
    parts = re.split("[,; ]+", cell)
    return parts if cell not in vertices and all(part in vertices for part in parts) else [cell]


def _comes_again(row: Row, before: Row | None, firsts: dict[str, int]) -> bool:
    """A list may go on in the next row."""
    first = firsts.setdefault(row.cells[0], row.line)
    return first != row.line and before is not None and before.cells[0] != row.cells[0]


def parse_lgl(text: str, place: str) -> Graph:
    """'# V' begins a vertex's list. Each line below is a neighbour, and perhaps a weight."""
    lists: list[tuple[int, list[str]]] = []
    weights: set[str] = set()
    for number, line in lines(text):
        words = line.removeprefix("#").split()
        if line[0] == "#" and len(words) == 1:
            lists.append((number, words))
        elif lists and line[0] != "#" and len(words) <= 2 and all(map(NUMBER.fullmatch, words[1:])):
            lists[-1][1].append(words[0])
            weights.update(words[1:])
        else:
            raise InputError(
                f"{place}:{number}: expected '# VERTEX', or below it a neighbour and perhaps a weight, not "
                f"{shown(line)}"
            )
    return _graph([Row(number, tuple(names)) for number, names in lists], place, any_weight(weights))


def _graph(rows: Sequence[Row], place: str, has_weights: bool = False) -> Graph:
    """An edge may be listed from both ends. If one end lists it twice, there are parallel edges."""
    lists = [list(filter(None, cells)) for _, cells in rows]
    arcs = Counter((first, name) for first, *others in lists for name in others)
    edges = Counter({(min(arc), max(arc)): max(uses, arcs[arc[::-1]]) for arc, uses in arcs.items()})
    names = count_names(name for cells in lists for name in cells)
    warn_of_odd_names(rows, names, place, trusted=True)
    return named_graph(
        list(names.uses), (end for edge in edges.elements() for end in edge), place, has_weights
    )
