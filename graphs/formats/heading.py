"""Telling a table's title and header from its first edge."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import InputError, warn
from .columns import Pair, find_columns, named_ends, positions
from .ends import shape
from .lines import NUMBER, Row, counts_from, natural, shown
from .names import whole_number

_MOST_ROWS = 10
_AS_EDGE = "if it is an edge, use --graph-format edgelist"


class Heading(NamedTuple):
    """How many rows stand above the edges, the header among them, and the two columns with the ends."""

    rows: int
    header: tuple[str, ...] = ()
    columns: Pair = (0, 1)


def find_heading(
    rows: Sequence[Row], place: str, wanted: tuple[str, str] | None, *, spaced: bool, trusted: bool
) -> Heading:
    """`wanted` is --columns. With `trusted`, a row that could be either a header or an edge is an edge."""
    given = wanted and positions(wanted)
    if wanted and not given:
        at, pair = find_columns(rows[:_MOST_ROWS], wanted, place)
        return Heading(at + 1, rows[at].cells, pair)
    for at, (line, cells) in enumerate(rows[:_MOST_ROWS]):
        named = named_ends(cells)
        if named and _is_header(rows, at, named, spaced):
            words = {cells[column] for column in named}
            if reuse := next((r for r in rows[at:] if r.cells != cells and words & _ends([r], named)), None):
                if trusted:
                    break
                raise InputError(
                    f"{place}:{line}: {_text(rows[at])} looks like a header, but line {reuse.line} has one "
                    f"of its words as a vertex; if it is a header, give --columns, and {_AS_EDGE}"
                )
            for row in rows[:at]:
                if sum(map(bool, row.cells)) > 1 and (not spaced or len(row.cells) <= len(cells)):
                    warn(f"{place}:{row.line}: skipped {_text(row)}, which stands above the header")
            return Heading(at + 1, cells, given or named)
    at, header = 0, tuple[str, ...]()
    while at < min(len(rows) - 1, _MOST_ROWS):
        role = _role(rows[at].cells, rows[at + 1 :], given or (0, 1), spaced)
        here = f"{place}:{rows[at].line}"
        if role.endswith("?") and not trusted:
            raise InputError(f"{here}: {_text(rows[at])} {_DOUBTS[role]}, and {_AS_EDGE}")
        if role.endswith("?"):
            warn(f"{here}: {_text(rows[at])} is read as an edge, not as a header")
        if role not in ("title", "header"):
            break
        warn(f"{here}: skipped {_text(rows[at])} as a {role}")
        header = rows[at].cells if role == "header" else ()
        at += 1
    # pandas and R write each row's number first, under an empty name.
    unnamed = (1, 2) if len(header) > 2 and not header[0] else (0, 1)
    return Heading(at, header, given or named_ends(header) or unnamed)


_DOUBTS = {
    "header?": "may be a header or an edge; if it is a header, name the two ends with --columns A,B",
    "counts?": "may be the numbers of vertices and edges, or an edge; for the numbers, write DIMACS: "
    "'p edge N M', and 'e U V' for each edge, counting from 1",
    "sizes?": "may be the sizes of a matrix, or an edge; for the sizes, use --graph-format mtx",
}


def _text(row: Row) -> str:
    return shown(" ".join(row.cells).strip())


def _ends(rows: Sequence[Row], columns: Sequence[int]) -> set[str]:
    return {cells[column] for _, cells in rows for column in columns if column < len(cells)} - {""}


def _is_header(rows: Sequence[Row], at: int, columns: Pair, spaced: bool) -> bool:
    """Whether a row of column names is one: 'u v' among letters and 'node1 node2' among nodes are edges."""
    cells = rows[at].cells
    below = [row for row in rows[at + 1 : at + 1000] if row.cells != cells]
    if spaced and below and len(cells) > max(len(row.cells) for row in below) + 1:
        return False  # a sentence such as 'Flights from Rome to Oslo'
    if any(named_ends(row.cells) and len(row.cells) != len(cells) for row in below[:1]):
        return False
    names = _ends(below, columns)
    if any(len(row.cells) == 2 and not names.isdisjoint(row.cells) for row in rows[:at]):
        return False
    name = cells[columns[0]]
    family = {shape(name) for name in names | _ends(rows[:at], columns)} if below or len(name) > 1 else "aA"
    return not (
        (len(name) == 1 or name[-1].isdigit()) and (shape(name) in family or cells[columns[1]] in names)
    )


def _role(cells: Sequence[str], below: Sequence[Row], columns: Pair, spaced: bool) -> str:
    """A row is an edge if it is like the rows below, and a title or header if it is plainly unlike them."""
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and all(row.cells[0] for row in below):
        return "header"
    ends = [cells[at] for at in columns if at < len(cells) and cells[at]]
    if ends and all(map(NUMBER.fullmatch, ends)):
        return _role_of_numbers(cells, below)
    # Further rows of the heading may follow, so the table is judged by its lower part.
    body = below[min(len(below) // 2, _MOST_ROWS) :][:1000]
    names, sample = _ends(below, columns), _ends(body, columns)
    numbered = all(map(NUMBER.fullmatch, sample))
    filled = [cell for cell in cells if cell]
    if len(filled) == 1:
        longest = 0 if numbered else max(len(name.split()) for name in sample)
        return "title" if filled[0] not in names and len(filled[0].split()) > longest else "edge"
    is_longest = len(cells) > max(len(row.cells) for row in body)
    if spaced and is_longest and not all(map(NUMBER.fullmatch, cells[2:])):
        return "title" if names.isdisjoint(cells[:1] if numbered else cells) else "edge"
    known = not names.isdisjoint(ends[:1] if numbered else ends)
    if numbered:
        return "edge" if known else "header?" if any(map(NUMBER.fullmatch, ends)) else "header"
    return _role_of_words(cells, body, columns, known, _alike(ends, sample))


def _role_of_numbers(cells: Sequence[str], below: Sequence[Row]) -> str:
    # pandas calls unnamed columns 0, 1, 2.
    counting = counts_from(0, cells) and len(below) > 1
    values = (_ends(below[:1000], [at]) for at in range(min(len(cells), 3)))
    if counting and any(column and all(whole_number(x) is None for x in column) for column in values):
        return "header?"
    if _are_counts(cells, below):
        return "counts?" if len(cells) == 2 else "sizes?"
    return "counts?" if _are_other_counts(cells, below) else "edge"


def _role_of_words(cells: Sequence[str], body: Sequence[Row], columns: Pair, known: bool, alike: bool) -> str:
    """The row's ends may be `known` from the rows below, or built `alike`. Its other cells tell more."""
    for at, cell in enumerate(cells):
        column = _ends(body, [at])
        if not cell or at in columns or not column or not all("0" in shape(value) for value in column):
            continue
        if "0" in shape(cell):
            return "edge" if known or alike or NUMBER.fullmatch(cell) else "header?"
        # A word above numbers is the column's name. Above dates or codes, it may be one of them.
        is_name = all(map(NUMBER.fullmatch, column)) and (not known or named_ends(cells))
        return "header" if is_name else "header?"
    return "edge" if known or alike else "header?"


def _alike(ends: Sequence[str], names: set[str]) -> bool:
    usual_header = " ".join(ends).lower() in ("u v", "x y")
    return not usual_header and not set(map(shape, ends)).isdisjoint(map(shape, names))


def _are_counts(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether 'N M', or a matrix's 'N N M', fits the rows: M edges, once or twice each, on N vertices.

    More graphs may follow, each with its own counts.
    """
    at = 0
    while len(cells) in (2, 3) and cells[-2] == cells[0]:
        n, m = natural(cells[0]), natural(cells[-1])
        if n is None or m is None or at + m > len(below):
            break
        end = len(below) if len(below) - at == 2 * m else at + m
        names = _ends(below[at:end], (0, 1))
        numbers = set(map(natural, names))
        fit = all(v is not None and v <= n for v in numbers) and not {0, n} <= numbers
        if not names or not (len(names) <= n if numbers == {None} else fit):
            break
        if end == len(below):
            return True
        cells, at = below[end].cells, end + 1
    return False


def _are_other_counts(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """'M N', 'N M K', or a last row that is no edge. These count only if M is no vertex below."""
    counts = {natural(cell) or 0 for cell in cells[:2]}
    m = max(counts)
    if len(cells) > 3 or len(below) < 4 or not 0 <= len(below) - m <= 1:
        return False
    names = _ends(below, (0, 1))
    return len(names) == min(counts) and str(m) not in names
