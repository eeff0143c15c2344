"""Telling a table's title and header from its first edge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import InputError, warn
from .lines import natural, shown
from .names import whole_number
from .table import NUMBER, Row

_MOST_ROWS = 10
_PAIRS = (
    "source target,source destination,source dest,source sink,src dst,src dest,src tgt,src trg,from to,"
    "origin destination,origin dest,start end,start target,tail head,head tail,parent child,first second,"
    "left right,sender receiver,sender recipient,von nach,quelle ziel,origen destino"
)
_ROW_NUMBERS = ("id", "index", "no", "no.", "nr", "row", "edge", "edge id", "edge_id")
_NOUNS = r"node|vertex|vertice|endpoint|station|stop|city|name|label|index|id"
_NUMBERED = rf"({_NOUNS}|end|col|column|person|user|protein|gene|character)+"


class Heading(NamedTuple):
    """How many rows stand above the edges, the header among them, and the two columns with the ends."""

    rows: int
    header: tuple[str, ...] = ()
    columns: tuple[int, int] = (0, 1)


def find_heading(rows: Sequence[Row], place: str, *, spaced: bool, trusted: bool) -> Heading:
    """With `trusted`, a first row that could be either a header or an edge is an edge."""
    for at, row in enumerate(rows[:_MOST_ROWS]):
        columns = _named_columns(row.cells)
        if columns is not None and _is_header(rows, at, columns, spaced):
            if not trusted:
                _refuse_reuse(rows, at, columns, place)
            elif _reused(rows, at, columns):
                break
            for line, cells in rows[:at]:
                if len(cells) - cells.count("") > 1 and (not spaced or len(cells) <= len(row.cells)):
                    warn(f"{place}:{line}: skipped {shown(' '.join(cells))}, which stands above the header")
            return Heading(at + 1, row.cells, columns)
    at = 0
    header: tuple[str, ...] = ()
    while at < min(len(rows) - 1, _MOST_ROWS):
        role = _role(rows, at, spaced)
        here, text = f"{place}:{rows[at].line}", shown(" ".join(rows[at].cells).strip())
        if role == "edge":
            break
        if role in ("header?", "counts?") and trusted:
            warn(f"{here}: {text} is read as an edge, not as a header")
            break
        if role == "header?":
            raise InputError(
                f"{here}: {text} may be a header or an edge; if it is a header, put '#' before it or name "
                "the columns source and target, and if it is an edge, use --graph-format edgelist"
            )
        if role == "counts?":
            raise InputError(
                f"{here}: {text} may be the numbers of vertices and edges, or an edge; for the numbers, put "
                "'p edge' before them and count vertices from 1, and for an edge, use --graph-format edgelist"
            )
        if role == "count":
            raise InputError(
                f"{here}: {text} is half an edge, or the number of vertices; for that, put 'p edge' before "
                "it and count vertices from 1, and for a vertex without edges, use --graph-format adjlist"
            )
        cells = rows[at].cells
        if role == "header" and len(cells) > 2 and cells[0].lower() in _ROW_NUMBERS and not trusted:
            raise InputError(
                f"{here}: which columns of {text} are the ends of an edge? Name them source and target, "
                "or use --graph-format edgelist for the first two"
            )
        warn(f"{here}: skipped {text} as a {role}")
        header = cells if role == "header" else ()
        at += 1
    # pandas and R write each row's number first, under an empty name.
    return Heading(at, header, (1, 2) if len(header) > 2 and not header[0] else (0, 1))


def _named_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """Two columns with names such as source and target, FromNodeId and ToNodeId, or node1 and node2."""
    keys = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells[:50]]
    bare = [re.sub(_NOUNS, "", key) for key in keys]
    for pair in _PAIRS.split(","):
        one, other = pair.split()
        if one in bare and other in bare:
            return bare.index(one), bare.index(other)
    for one, other in ("12", "ab", "uv", "ij", "01"):
        for at, key in enumerate(keys):
            if key.endswith(one) and re.fullmatch(_NUMBERED, key[:-1]) and key[:-1] + other in keys:
                return at, keys.index(key[:-1] + other)
    return (keys.index("u"), keys.index("v")) if "u" in keys and "v" in keys else None


def _ends(rows: Sequence[Row], columns: tuple[int, int] = (0, 1)) -> set[str]:
    return {cells[column] for _, cells in rows for column in columns if column < len(cells)} - {""}


def _shape(name: str) -> str:
    """What names of one family share: 'v1' and 'v27', or 'a' and 'b'."""
    return (
        ("A" if name.isupper() else "a") if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)
    )


def _is_header(rows: Sequence[Row], at: int, columns: tuple[int, int], spaced: bool) -> bool:
    """Whether a row of column names is one: 'u v' among letters and 'node1 node2' among nodes are edges."""
    cells = rows[at].cells
    below = [row for row in rows[at + 1 : at + 1000] if row.cells != cells]
    if spaced and below and len(cells) > max(len(row.cells) for row in below) + 1:
        return False  # a sentence such as 'Flights from Rome to Oslo'
    if any(_named_columns(row.cells) and len(row.cells) != len(cells) for row in below[:1]):
        return False
    names = _ends(below, columns)
    if any(
        len(row.cells) > 1 and not names.isdisjoint(row.cells[:2]) for row in rows[:at] if len(row.cells) < 3
    ):
        return False
    names |= _ends(rows[:at], columns)
    name = cells[columns[0]]
    family = len(name) == 1 or name[-1].isdigit()
    if family and (name in names or cells[columns[1]] in names or (not below and len(name) == 1)):
        return False
    return not (family and _shape(name) in map(_shape, names))


def _reused(rows: Sequence[Row], at: int, columns: tuple[int, int]) -> Row | None:
    cells = rows[at].cells
    names = {cells[column] for column in columns}
    mentions = (row for row in rows[at + 1 :] if not names.isdisjoint(row.cells) and row.cells != cells)
    return next((row for row in mentions if names & _ends([row], columns)), None)


def _refuse_reuse(rows: Sequence[Row], at: int, columns: tuple[int, int], place: str) -> None:
    other = _reused(rows, at, columns)
    if other is not None:
        raise InputError(
            f"{place}:{rows[at].line}: {shown(' '.join(rows[at].cells))} looks like a header, but line "
            f"{other.line} has one of its words as a vertex; if it is a header, put '#' before it, "
            "and if it is an edge, use --graph-format edgelist"
        )


def _role(rows: Sequence[Row], at: int, spaced: bool) -> str:
    """What a row without known column names is: edge, title, header, count, 'header?' or 'counts?'."""
    cells, below = rows[at].cells, rows[at + 1 :]
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and all(row.cells[0] for row in below):
        return "header"
    filled = [cell for cell in cells if cell]
    numeric = [NUMBER.fullmatch(cell) is not None for cell in filled]
    if all(numeric[:2]) and len(filled) > 1:
        if _are_counts(cells, below):
            return "counts?"
        # pandas calls unnamed columns 0, 1, 2.
        counting = list(cells) == list(map(str, range(len(cells))))
        columns = (_ends(below[:1000], (at, at)) for at in range(min(len(cells), 3)))
        unlike = (column and all(whole_number(cell) is None for cell in column) for column in columns)
        return "header?" if counting and len(below) > 1 and any(unlike) else "edge"
    if len(cells) == 1 and natural(cells[0]) is not None and all(len(row.cells) == 2 for row in below):
        return "count"
    # Further rows of the heading may follow, so the table is judged by its lower part.
    body = below[min(len(below) // 2, _MOST_ROWS) :]
    names = _ends(below)
    numbered = all(map(NUMBER.fullmatch, _ends(body[:1000])))
    width = max(len(row.cells) for row in body[:1000])
    if all(numeric):
        return "edge"
    if len(filled) == 1:
        longest = 0 if numbered else max(len(name.split()) for name in _ends(body[:1000]))
        return "title" if filled[0] not in names and len(filled[0].split()) > longest else "edge"
    if spaced and len(cells) > width and not all(numeric[2:]):
        return "title" if names.isdisjoint(cells[:1] if numbered else cells) else "edge"
    if cells[0] in names or (cells[1] in names and not numbered):
        return "edge"
    if numbered:
        return "header?" if any(numeric[:2]) else "header"
    weights = [row.cells[2] for row in body[:1000] if len(row.cells) > 2]
    if len(cells) > 2 and cells[2] and weights and all(map(NUMBER.fullmatch, weights)):
        return "edge" if NUMBER.fullmatch(cells[2]) else "header"
    if " ".join(cells[:2]).lower() in ("u v", "x y") and any(len(row.cells) > 1 for row in below):
        return "header?"
    shapes = set(map(_shape, _ends(body[:1000])))
    return "edge" if _shape(cells[0]) in shapes or _shape(cells[1]) in shapes else "header?"


def _are_counts(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether 'N M', or a matrix's 'N N M', fits the rows: M edges, once or twice each, on N vertices."""
    n, m = natural(cells[0]), natural(cells[-1])
    if len(cells) > 3 or cells[-2] != cells[0] or n is None or m is None or len(below) not in (m, 2 * m):
        return False
    names = _ends(below)
    numbers = set(map(natural, names))
    if numbers == {None}:
        return len(names) <= n
    return all(v is not None and v <= n for v in numbers) and not {0, n} <= numbers
