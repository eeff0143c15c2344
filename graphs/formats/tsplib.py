"""TSPLIB, for the files that list their edges, as those of the Hamiltonian cycle problem do."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator

from ...base.errors import InputError, warn
from ..building import simple_graph
from ..graph import Graph
from ..input_size import check_vertices
from .lines import Row, natural, number_rows, shown
from .numbered import vertex_number

_END = "-1"
_Sections = dict[str, list[Row]]
"""For each keyword: a row with the rest of its own line, and the rows of numbers below that."""


def parse_tsplib(text: str, place: str) -> Graph:
    sections = _sections(text, place)
    if "EDGE_DATA_SECTION" not in sections:
        raise InputError(
            f"{place}: there is no EDGE_DATA_SECTION; TSPLIB's files of distances or coordinates are not read"
        )
    n = natural(_value(sections, "DIMENSION"))
    if n is None:
        raise InputError(f"{place}: the line 'DIMENSION : N' is missing, or N is no whole number")
    check_vertices(n, place)
    layout = _value(sections, "EDGE_DATA_FORMAT").upper() or "EDGE_LIST"
    if layout not in ("EDGE_LIST", "ADJ_LIST"):
        here = f"{place}:{sections['EDGE_DATA_FORMAT'][0].line}"
        raise InputError(f"{here}: expected EDGE_LIST or ADJ_LIST, not {shown(layout)}")
    rows = [row for row in sections["EDGE_DATA_SECTION"] if row.cells]
    if rows and rows[-1].cells == (_END,):
        rows.pop()
    elif "EOF" not in sections:
        raise InputError(f"{place}: neither -1 nor EOF ends the edges; is the file complete?")
    ends = array("i", _edge_list(rows, n, place) if layout == "EDGE_LIST" else _adjacency(rows, n, place))
    for keyword, (first, *_) in sections.items():
        if keyword.startswith("FIXED_EDGES"):
            warn(f"{place}:{first.line}: fixed edges are ignored; to demand edges, give them as a label")
    return simple_graph(range(1, n + 1), ends, place, has_weights="EDGE_WEIGHT_TYPE" in sections)


def _sections(text: str, place: str) -> _Sections:
    sections: _Sections = {}
    rows: list[Row] = []
    for line, cells in number_rows(text):
        if not cells[0][0].isalpha():
            if "EOF" in sections:
                raise InputError(f"{place}:{line}: {shown(' '.join(cells))} stands below EOF")
            rows.append(Row(line, cells))
            continue
        keyword, *value = re.split("[ :]+", " ".join(cells))
        keyword, rows = keyword.upper(), [Row(line, tuple(filter(None, value)))]
        if keyword in sections and keyword in ("NAME", "DIMENSION", "EDGE_DATA_SECTION"):
            raise InputError(f"{place}:{line}: a second {keyword}; the file must hold one graph")
        if "EDGE_DATA_SECTION" in sections and not re.fullmatch("EOF|FIXED_EDGES|.*_SECTION", keyword):
            raise InputError(f"{place}:{line}: expected an edge, -1 or EOF, not {shown(' '.join(cells))}")
        sections[keyword] = rows
    return sections


def _value(sections: _Sections, keyword: str) -> str:
    return " ".join(sections[keyword][0].cells) if keyword in sections else ""


def _edge_list(rows: list[Row], n: int, place: str) -> Iterator[int]:
    for line, cells in rows:
        if len(cells) != 2:
            raise InputError(f"{place}:{line}: expected an edge's two ends, not {shown(' '.join(cells))}")
        yield from (vertex_number(cell, n, f"{place}:{line}") for cell in cells)


def _adjacency(rows: list[Row], n: int, place: str) -> Iterator[int]:
    """Each list is a vertex, its neighbours and -1, and may take several lines."""
    vertex: int | None = None
    for line, cells in rows:
        for cell in cells:
            if cell == _END:
                vertex = None
            elif vertex is None:
                vertex = vertex_number(cell, n, f"{place}:{line}")
            else:
                yield from (vertex, vertex_number(cell, n, f"{place}:{line}"))
