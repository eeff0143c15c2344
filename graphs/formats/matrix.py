"""Adjacency matrices written out in full, with or without names along their sides. Nonzero is an edge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import InputError
from ..graph import Graph
from ..weights import any_weight
from .lines import NUMBER, Row, counts_from, shown
from .naming import vertex_names
from .numbered import graph_of_arcs
from .table import read_rows

_MOST_ABOVE = 4
_ONE = re.compile(r"1([.,]0*([eE]\+00)?)?|true", re.IGNORECASE)
_ZERO = re.compile(r"([-+−]?(0*[.,])?0+[.,]?([eE][-+]?[0-9]+)?|false|inf(inity)?|∞)?", re.IGNORECASE)


def is_zero(cell: str) -> bool:
    return _ZERO.fullmatch(cell) is not None


def is_binary(cell: str) -> bool:
    return is_zero(cell) or _ONE.fullmatch(cell) is not None


class Square(NamedTuple):
    """`names` are those beside or above the matrix. It is `framed` if they stand in both places."""

    line: int
    entries: dict[tuple[int, int], str]
    """The cells that are not zero."""
    size: int
    names: Sequence[str] | None
    framed: bool

    def certainty(self) -> str | None:
        """'certain' if it can only be an adjacency matrix, 'possible' if it may be one, and else None."""
        entries = self.entries
        binary = all(map(is_binary, set(entries.values())))
        symmetric = all(entries.get((v, u)) == cell for (u, v), cell in entries.items())
        hollow = all(u != v for u, v in entries)
        triangular = hollow and len({u < v for u, v in entries}) < 2
        if self.framed and (self.size > 2 or symmetric):
            return "certain"
        if self.size < 3 or not (binary or symmetric or hollow):
            return None
        # Where every pair has a weight, some large or negative one may stand for no edge.
        weights = hollow and self.size > 3 and len(entries) < self.size * (self.size - 1) // (1 + triangular)
        weights = weights and not any(cell[0] in "-−" for cell in entries.values())
        return "certain" if (symmetric or triangular) and (binary or weights) else "possible"

    def graph(self, place: str) -> Graph:
        names = range(1, self.size + 1) if self.names is None else vertex_names(self.names)
        return graph_of_arcs(names, self.entries, place, any_weight(set(self.entries.values())))


def find_square(rows: Sequence[Row]) -> Square | None:
    """The square of numbers that ends the table, if only a title, its size or a header stands above it."""
    squares = filter(None, (_square_from(rows, at) for at in range(min(_MOST_ABOVE, len(rows)))))
    # Numbers along both sides would pass for one more row and column.
    return max(squares, key=lambda square: square.framed, default=None)


def _square_from(rows: Sequence[Row], at: int) -> Square | None:
    n, top = len(rows) - at, rows[at - 1].cells if at else ()
    if n > max(len(top), len(rows[-1].cells), len(rows[-1].cells[0])):
        return None  # This is the way out for any long table.
    body = [_digits(row.cells, n) for row in rows[at:]]
    side, header = [cells[0] for cells in body], [cell for cell in top if cell][-n:]
    distinct, corner = len(set(side)) == n, top[0] if len(top) == n + 1 else None
    full = max(map(len, body)) == n + 1 or corner == ""
    framed = distinct and header == side and full and n > 1
    if (
        framed and corner and _is_entry(corner)
    ):  # Then the frame may be weights, unless all the rest is 0 and 1.
        framed = n > 2 and all(is_binary(cell) for cells in body for cell in cells[1:])
    if framed or (distinct and all(len(cells) == n + 1 for cells in body)):
        names: Sequence[str] | None = side
        body = [cells[1:] + ("",) * (n + 1 - len(cells)) for cells in body]  # A blank cell is zero.
    else:
        names = header if len(set(header)) == len(top) == n and _are_names(header) else None
    above = rows[: at - (names == header)]
    if any(len(cells) != n for cells in body) or any(_is_data(row.cells, n) for row in above):
        return None
    if names is side and not framed and len(header) == n and not _is_size(top, n):
        return None  # Rows and columns stand for different things.
    values = set[str]().union(*body)
    if not all(map(_is_entry, values)) or ("" in values and not framed):
        return None
    zeros = set(filter(is_zero, values))
    entries = {(u, v): x for u, cells in enumerate(body) for v, x in enumerate(cells) if x not in zeros}
    return Square(rows[at].line, entries, n, names, framed)


def _is_entry(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None or is_binary(cell)


def _digits(cells: tuple[str, ...], n: int) -> tuple[str, ...]:
    """A row may be one word, as 0101."""
    return tuple(cells[0]) if len(cells) == 1 and len(cells[0]) == n and not cells[0].strip("01") else cells


def _are_names(cells: Sequence[str]) -> bool:
    return counts_from(0, cells) or counts_from(1, cells) or not any(map(NUMBER.fullmatch, cells))


def _is_size(cells: Sequence[str], n: int) -> bool:
    """The number of rows, perhaps with that of the columns or the edges."""
    return len(cells) <= 2 and cells[0] == str(n)


def _is_data(cells: Sequence[str], n: int) -> bool:
    return all(map(NUMBER.fullmatch, cells[-2:])) and not _is_size(cells, n)


def parse_matrix(text: str, place: str) -> Graph:
    rows = read_rows(text, place)[0]
    square = find_square(rows)
    if square is None:
        raise InputError(
            f"{place}: an adjacency matrix is one square of numbers, with the same names, if any, above it "
            f"and beside it; the last of {len(rows)} rows is {shown(' '.join(rows[-1].cells))}"
        )
    return square.graph(place)
