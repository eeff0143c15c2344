"""METIS: 'N M', perhaps with flags for weights, and then on the i-th line the neighbours of vertex i."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ...base.errors import InputError, counted
from ..graph import Graph
from ..input_size import check_vertices
from ..weights import any_weight
from .lines import COMMENT_MARKS, Row, lines, natural, number_rows, shown
from .numbered import graph_of_arcs, vertex_number


class _Header(NamedTuple):
    n: int
    m: int
    vertex_weights: int
    """How many numbers stand before a vertex's neighbours."""
    has_edge_weights: bool
    """Whether a number stands after each neighbour."""

    def neighbours(self, cells: Sequence[str]) -> Sequence[str]:
        return cells[self.vertex_weights :: 2 if self.has_edge_weights else 1]

    def weights(self, cells: Sequence[str]) -> Sequence[str]:
        of_edges = cells[self.vertex_weights + 1 :: 2] if self.has_edge_weights else ()
        return *cells[: self.vertex_weights], *of_edges


def parse_metis(text: str, place: str) -> Graph:
    rows = list(number_rows(text))
    here = f"{place}:{rows[0].line}" if rows else place
    header = _header(rows[0]) if rows else None
    if header is None:
        raise InputError(f"{here}: METIS begins with 'N M' for N vertices and M edges, and perhaps flags")
    check_vertices(header.n, here)
    arcs = _arcs(header, rows, text, place)
    if len(arcs) != 2 * header.m:
        raise InputError(
            f"{here}: declares {counted(header.m, 'edge')}, but the file lists {len(arcs) // 2:,}"
        )
    has_weights = any_weight(weight for row in rows[1:] for weight in header.weights(row.cells))
    return graph_of_arcs(range(1, header.n + 1), arcs, place, has_weights)


def is_metis(text: str) -> bool:
    """Whether the lines below a header list some edges at both ends. Few other tables do, by chance."""
    first = next(number_rows(text), None)
    header = first and _header(first)
    if not header:
        return False
    # An edge list soon has more lines than its first number, so the rest of it is not looked at.
    beyond_the_last = islice(re.finditer(r'(?m)^[ \t"]*[0-9]', text), min(header.n + 1, len(text)), None)
    if any(beyond_the_last):
        return False
    try:
        return bool(_arcs(header, list(number_rows(text)), text, ""))
    except InputError:
        return False


def refuse_if_also_a_table(text: str, place: str) -> None:
    """For a file that is METIS by its rows alone. If they are all as long, they may be edges instead."""
    rows = number_rows(text)
    header = next(rows)
    if all(len(row.cells) == len(header.cells) for row in rows):
        raise InputError(
            f"{place}:{header.line}: this may be METIS; if so, use --graph-format metis, and for an edge in "
            "each row, --graph-format edgelist"
        )


def _header(row: Row) -> _Header | None:
    numbers = [number for number in map(natural, row.cells) if number is not None]
    if len(numbers) != len(row.cells) or not 2 <= len(numbers) <= 4:
        return None
    n, m, flags, weights = (*numbers, 0, 0)[:4]
    if flags not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    has_sizes, has_vertex_weights, has_edge_weights = (digit == "1" for digit in f"{flags:03}")
    vertex_weights = max(weights, 1) if has_vertex_weights else 0
    return _Header(n, m, vertex_weights + 1 if has_sizes else vertex_weights, has_edge_weights)


def _arcs(header: _Header, rows: Sequence[Row], text: str, place: str) -> dict[tuple[int, int], int]:
    """Each edge in both directions, with the line that lists it."""
    n, vertex_at = header.n, _vertices_by_line(header.n, rows, text)
    if len(rows) - 1 > n:
        raise InputError(f"{place}:{rows[n + 1].line}: there are more lines than the {n} vertices declared")
    arcs: dict[tuple[int, int], int] = {}
    for line, cells in rows[1:]:
        here = f"{place}:{line}"
        if vertex_at.get(line, n) >= n:
            raise InputError(f"{here}: with the blank lines, there are more than the {n} vertices declared")
        listed = len(cells) - header.vertex_weights
        if listed < 0 or (header.has_edge_weights and listed % 2):
            raise InputError(
                f"{here}: {shown(' '.join(cells))} lacks a weight that the header's flags demand"
            )
        for cell in header.neighbours(cells):
            arcs[vertex_at[line], vertex_number(cell, n, here)] = line
    for (u, v), line in arcs.items():
        if v >= len(vertex_at):
            raise InputError(
                f"{place}:{line}: vertex {u + 1} lists {v + 1}, which has no line; is the file complete?"
            )
        if u == v or (v, u) not in arcs:
            whom = "itself" if u == v else f"{v + 1}, which does not list it"
            raise InputError(f"{place}:{line}: vertex {u + 1} lists {whom}; METIS lists an edge at both ends")
    return arcs


def _vertices_by_line(n: int, rows: Sequence[Row], text: str) -> dict[int, int]:
    """Unless each vertex has a row, those without edges have blank lines. A comment is no line."""
    if len(rows) - 1 >= n:
        return {row.line: v for v, row in enumerate(rows[1:])}
    comments = {number for number, line in lines(text) if line.lstrip('"').startswith(COMMENT_MARKS)}
    below = range(rows[0].line + 1, rows[-1].line + 1)
    return {line: v for v, line in enumerate(line for line in below if line not in comments)}
