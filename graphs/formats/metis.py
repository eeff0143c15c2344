"""METIS: 'N M', perhaps with flags for weights, and then on the i-th line the neighbours of vertex i."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.errors import InputError, counted
from ..graph import Graph
from ..input_size import check_vertices
from .lines import lines, natural, shown
from .numbered import graph_of_arcs, vertex_number
from .table import Row, read_rows


def parse_metis(text: str, place: str) -> Graph:
    return read_metis(read_rows(text, place)[0], text, place)


def as_metis(rows: Sequence[Row], text: str, place: str) -> Graph | None:
    """The graph, if the rows are a valid METIS file with an edge. Few other tables are, by chance."""
    header = _header(rows[0])
    if header is None or len(rows) < 3 or len(rows) - 1 > header[0]:
        return None
    _, m, before, stride = header
    if sum(len(row.cells) - before for row in rows[1:]) != 2 * m * stride:
        return None
    try:
        return read_metis(rows, text, place)
    except InputError:
        return None


def has_metis_header(rows: Sequence[Row]) -> bool:
    """Whether the first row counts the others, whatever they hold."""
    header = _header(rows[0])
    return header is not None and header[0] == len(rows) - 1 > 1


def _header(row: Row) -> tuple[int, int, int, int] | None:
    """N and M; how many weights stand before a vertex's neighbours; and how many cells each of them takes."""
    numbers = [number for number in map(natural, row.cells) if number is not None]
    if len(numbers) != len(row.cells) or not 2 <= len(numbers) <= 4:
        return None
    n, m, flags, weights = *numbers, *[0] * (4 - len(numbers))
    if flags not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    return n, m, flags // 100 + flags // 10 % 10 * (weights or 1), 1 + flags % 10


def read_metis(rows: Sequence[Row], text: str, place: str) -> Graph:
    header = _header(rows[0]) if rows else None
    here = f"{place}:{rows[0].line}" if rows else place
    if header is None:
        raise InputError(f"{here}: METIS begins with 'N M' for N vertices and M edges, and perhaps flags")
    n, m, before, stride = header
    check_vertices(n, here)
    if len(rows) - 1 > n:
        raise InputError(f"{place}:{rows[n + 1].line}: there are more lines than the {n} vertices declared")
    # Unless each vertex has a row, those without edges have blank lines. A comment is no line.
    comments = {number for number, line in lines(text) if line.lstrip('"').startswith(("%", "#"))}
    counting = (line for line in range(rows[0].line + 1, rows[-1].line + 1) if line not in comments)
    vertex = {line: v for v, line in enumerate([row.line for row in rows[1:]] if len(rows) > n else counting)}
    arcs: dict[tuple[int, int], int] = {}
    for line, cells in rows[1:]:
        at = f"{place}:{line}"
        if vertex.get(line, n) >= n:
            raise InputError(f"{at}: with the blank lines, there are more than the {n} vertices declared")
        if len(cells) < before or (len(cells) - before) % stride:
            raise InputError(f"{at}: {shown(' '.join(cells))} lacks a weight that the flags in {here} demand")
        for cell in cells[before::stride]:
            arcs[vertex[line], vertex_number(cell, n, at)] = line
    for (u, v), line in arcs.items():
        if u == v or (v, u) not in arcs:
            whom = "itself" if u == v else f"{v + 1}, which does not list it"
            raise InputError(f"{place}:{line}: vertex {u + 1} lists {whom}; METIS lists an edge at both ends")
    if len(arcs) != 2 * m:
        raise InputError(f"{here}: declares {counted(m, 'edge')}, but the file lists {len(arcs) // 2:,}")
    return graph_of_arcs(range(1, n + 1), arcs, place)
