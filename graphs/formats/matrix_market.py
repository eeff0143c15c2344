"""Matrix Market. The matrix is square, and an entry that is not zero is an edge."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...base.errors import InputError, counted, warn
from ..graph import Graph
from ..input_size import check_vertices
from ..weights import any_weight
from .lines import NUMBER, Row, fields, natural, number_rows, shown
from .matrix import is_zero
from .numbered import edge_numbers, graph_of_arcs

_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.IGNORECASE)


def parse_matrix_market(text: str, place: str) -> Graph:
    banner = re.search(r"(?im)^.*%+ ?MatrixMarket(.*)", text[:20_000])
    kind = fields(banner[1].lower()) if banner else []
    if banner:  # with what stands above it, which is no part of the matrix
        text = "\n" * text.count("\n", 0, banner.end()) + text[banner.end() :]
    dense = "array" in kind
    # The Network Repository turns the line of sizes into a comment.
    if hidden := re.match(r"\s*%(?=([ \t]*\d+\b){3}[ \t]*\n\d+[ \t]+\d+[ \t]*\n)", text):
        text = hidden[0][:-1] + text[hidden.end() :]
    rows = list(number_rows(text))
    here = f"{place}:{rows[0].line}" if rows else place
    sizes = [size for size in map(natural, rows[0].cells) if size is not None] if rows else []
    if len(sizes) != 3 - dense or len(rows[0].cells) != len(sizes):
        raise InputError(
            f"{here}: expected the numbers of rows and columns" + ", and of entries" * (not dense)
        )
    n = sizes[0]
    if n != sizes[1]:
        raise InputError(f"{here}: the matrix is {n} × {sizes[1]}, but an adjacency matrix is square")
    check_vertices(n, here)
    # An array goes down each column; if it is symmetric, from the diagonal, and if skew, from below that.
    below = 1 if "skew-symmetric" in kind else 0 if {"symmetric", "hermitian"} & set(kind) else None
    declared = sizes[2] if not dense else n * n if below is None else n * (n + 1) // 2 - n * below
    if len(rows) - 1 != declared:
        raise InputError(
            f"{here}: declares {counted(declared, 'entry', 'entries')}, but the file has {len(rows) - 1:,}"
            + ("; is it complete?" if len(rows) <= declared else "; it must hold one matrix")
        )
    values = (cells if dense else cells[2:] for _, cells in rows[1:])
    has_weights = "pattern" not in kind and any_weight(
        x for value in values for x in value if not _is_zero(x)
    )
    if not dense:
        entries = _coordinates(rows[1:], n, "pattern" in kind, place)
        # Files that say 'symmetric' do not all keep to the lower triangle.
        entries = entries if below is None else ((max(arc), min(arc)) for arc in entries)
        return graph_of_arcs(range(1, n + 1), entries, place, has_weights)
    if odd := next((row for row in rows if _NOT_FINITE.fullmatch(row.cells[0])), None):
        warn(f"{place}:{odd.line}: {shown(odd.cells[0])} is not zero, so it is read as an edge")
    positions = ((u, v) for v in range(n) for u in range(0 if below is None else v + below, n))
    arcs = (arc for arc, row in zip(positions, rows[1:], strict=True) if _nonzero(row.cells, row.line, place))
    return graph_of_arcs(range(1, n + 1), arcs, place, has_weights)


def _coordinates(rows: Sequence[Row], n: int, pattern: bool, place: str) -> Iterator[tuple[int, int]]:
    zeros = []
    for line, cells in rows:
        arc = edge_numbers(cells, (n, n), f"{place}:{line}")
        if len(cells) != len(rows[0].cells):
            raise InputError(f"{place}:{line}: {shown(' '.join(cells))} is unlike the first entry in length")
        if pattern or len(cells) == 2 or _nonzero(cells[2:], line, place):
            yield arc
        elif arc[0] != arc[1]:
            zeros.append(line)
    if zeros:
        warn(f"{place}:{zeros[0]}: a stored zero is no edge, and the file has {len(zeros):,}")


def _nonzero(value: Sequence[str], line: int, place: str) -> bool:
    """A complex value has two parts."""
    if len(value) > 2 or not all(NUMBER.fullmatch(x) or _NOT_FINITE.fullmatch(x) for x in value):
        raise InputError(f"{place}:{line}: {shown(' '.join(value))} is not the value of one entry")
    return not all(map(_is_zero, value))


def _is_zero(number: str) -> bool:
    """Unlike in a matrix that is written out in full, an infinite value is an entry here."""
    return is_zero(number) and not _NOT_FINITE.fullmatch(number)
