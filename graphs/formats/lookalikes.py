"""Files of other formats whose rows would pass for edges or for lists of neighbours."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...base.errors import InputError
from .lines import natural
from .table import NUMBER, Row

_IF_EDGES = "(if these are edges, use --graph-format edgelist)"


def refuse_matrix(rows: Sequence[Row], place: str) -> None:
    """A square of numbers that is symmetric or all 0 and 1, with or without names along its sides."""
    size = len(rows[-1].cells)
    if size < 3 or not size <= len(rows) <= size + 3:
        return
    square = [row.cells for row in rows[-size:]]
    named = list(square[0][1 - size :]) == [cells[0] for cells in square[1:]]
    if named:
        square = [cells[1:] for cells in square[1:]]
    above = [row.cells for row in rows[:-size] if NUMBER.fullmatch(row.cells[0]) and len(row.cells) == size]
    if not named and above not in ([], [tuple(map(str, range(size)))]):
        return  # Only the columns' numbers may stand above a matrix.
    if not all(NUMBER.fullmatch(cell or "0") for cells in square for cell in cells):
        return
    binary = all(re.fullmatch(r"([01](\.0*(e\+00)?)?)?", cell) for cells in square for cell in cells)
    symmetric = square == list(zip(*square, strict=False)) and len({c[i] for i, c in enumerate(square)}) == 1
    if symmetric or (binary and (named or all(len(cells) == size for cells in square))):
        raise InputError(
            f"{place}:{rows[-size].line}: this looks like an adjacency matrix, which is not read; "
            f"list one edge on each line {_IF_EDGES}"
        )


def refuse_metis(rows: Sequence[Row], place: str) -> None:
    """'N M', and then on the i-th line the neighbours of vertex i, which does not name itself."""
    (top, counts), below = rows[0], rows[1:]
    if len(counts) < 2 or any(map(natural, counts[2:])) or len(below) > (natural(counts[0]) or 0):
        return
    if not below or sum(len(row.cells) for row in below) != 2 * (natural(counts[1]) or 0):
        return
    # A blank line is a vertex without edges, and a comment is none.
    for vertices in [row.line - top for row in below], range(1, len(below) + 1):
        arcs = {(v, natural(cell)) for v, row in zip(vertices, below, strict=True) for cell in row.cells}
        if all(v != w and (w, v) in arcs for v, w in arcs):
            raise InputError(
                f"{place}:{top}: this looks like METIS, which is not read; delete this line, put each "
                f"vertex's number before its neighbours, and use --graph-format adjlist {_IF_EDGES}"
            )


def refuse_tgf(rows: Sequence[Row], text: str, place: str) -> None:
    """Each vertex with its caption, a line '#', and then the edges."""
    parting = "#" in text and re.search(r"(?m)^# *$", text)
    if not parting:
        return
    line = text.count("\n", 0, parting.start()) + 1
    above, below = [row.cells for row in rows if row.line < line], [row for row in rows if row.line > line]
    vertices = {cells[0] for cells in above}
    captioned = len(vertices) == len(above) and vertices.isdisjoint(c for row in above for c in row[1:2])
    if captioned and below and all(vertices.issuperset(row.cells[:2]) for row in below):
        raise InputError(
            f"{place}:{line}: this looks like the Trivial Graph Format, which is not read; "
            f"save it as GraphML {_IF_EDGES}"
        )
