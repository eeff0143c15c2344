"""Reading the table of cases, however a person or a spreadsheet saved it."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from msolreconf.base.errors import InputError, warn
from msolreconf.batch.columns import meaning, near_miss

_DELIMITERS = ",;\t"
_HEADER_WITHIN = 30


class Row(NamedTuple):
    line: int
    cells: dict[str, str]
    """By heading, for every column."""
    flaw: str = ""
    """Why the line could not be cut into cells, if so."""


class Table(NamedTuple):
    place: str
    headings: list[str]
    rows: list[Row]


def parse_table(text: str, place: str) -> Table:
    """Only a bad header is an error here. A bad row comes back with its flaw."""
    lines = text.split("\n")
    declared = re.match(r'"?sep=([^\w"\n])', text, re.IGNORECASE)  # Excel's own hint
    old_limit = csv.field_size_limit(max(len(text), csv.field_size_limit()))  # A cell may hold a large set.
    try:
        at, delimiter, written = _find_header(lines, declared[1] if declared else _DELIMITERS, place)
        headings = [heading or f"column {number}" for number, heading in enumerate(written, 1)]
        _check_headings(headings, f"{place}:{at + 1}")
        return Table(place, headings, list(_rows(lines, at + 1, delimiter, headings)))
    finally:
        csv.field_size_limit(old_limit)


def _cut(lines: list[str], at: int, delimiter: str) -> tuple[list[str] | None, int]:
    """The cells of the row that begins at a line, or None if its quotes are wrong; and the next line."""
    source = (lines[number] + "\n" for number in range(at, len(lines)))
    padding = re.compile(rf'" ++(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (padding.sub('"', line) for line in source), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        return [cell.strip() for cell in next(reader)], at + reader.line_num
    except csv.Error:
        return None, at + 1


def _find_header(lines: list[str], delimiters: str, place: str) -> tuple[int, str, list[str]]:
    """The early line that names the most columns, so that a title or a comment may stand above it."""
    best, most = None, 0
    for at in range(min(len(lines), _HEADER_WITHIN)):
        for delimiter in delimiters:
            cells = _cut(lines, at, delimiter)[0] or []
            if cells:
                cells[0] = cells[0].lstrip("# ") or cells[0]
            known = len({meaning(cell) for cell in cells} - {None})
            if known > most:
                best, most = (at, delimiter, cells), known
    if best is None:
        raise InputError(f"{place}: there is no header; the first line should be like problem,graph,sets,k,l")
    return best


def _check_headings(headings: list[str], place: str) -> None:
    seen: dict[str, str] = {}
    for heading in headings:
        name = meaning(heading) or heading
        if name in seen:
            raise InputError(f"{place}: the columns {seen[name]!r} and {heading!r} mean the same; keep one")
        seen[name] = heading
    for heading in headings:
        if meaning(heading) is None and (close := near_miss(heading)) and close not in seen:
            warn(f"{place}: the column {heading!r} is only carried along; did you mean {close!r}?")


def _rows(lines: list[str], at: int, delimiter: str, headings: list[str]) -> Iterator[Row]:
    width = len(headings)
    while at < len(lines):
        line = at + 1
        cells, after = _cut(lines, at, delimiter)
        # '#3' in a first column of names is a row's name, not a comment.
        named = meaning(headings[0]) is None and cells is not None and len(cells) == width
        if lines[at].lstrip().startswith("#") and not named:
            at += 1
            continue
        at = after
        if cells is None:
            yield Row(line, {}, "a quote is not closed at the end of its cell")
        elif any(cells) and cells != headings:
            flaw = f"{len(cells)} cells under {width} headings; put a cell that holds {delimiter!r} in quotes"
            by_heading = dict(zip(headings, cells + [""] * width, strict=False))
            yield Row(line, by_heading, flaw if len(cells) > width else "")
