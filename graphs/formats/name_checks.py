"""Names in an edge list that are more likely a typing error, or a badly split cell, than a vertex."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...base.errors import InputError, counted, warn
from ..graph import Graph
from .lines import NUMBER, Row, shown
from .matrix import is_zero
from .names import whole_number
from .table import SHEET_ERROR

_MISSING = {"na", "n/a", "nan", "null", "none", "inf", "-inf", "-", "--", "–", "—", "?", "...", "…"}
_TOTAL = re.compile(r"(grand )?total:?|sum:?", re.IGNORECASE)
# A number as a sheet's display format leaves it: grouped by thousands, rounded, or in full-width digits.
_FORMATTED = re.compile(r"[0-9]{1,3}([,. '’][0-9]{3})+|[0-9]([.,][0-9]+)?[eE]\+[0-9]+|\d*[^\D0-9]\d*+")
_EDGE = re.compile(r"[0-9]+( | ?(--?>?|–) ?)[0-9]+")
_DECLARED = (
    r"(?im)^[#%].{0,80}?\b(?:(?:nodes|vertices) ?[:=] ?|p edge |(?=[0-9]+ (?:nodes|vertices)))([0-9]{1,9})\b"
)


class Names(NamedTuple):
    uses: Counter[str]
    """How often the file has each name."""
    odd: list[str]
    """Those that are no whole numbers."""
    words: list[str]
    """Those that are no numbers at all."""

    @property
    def are_mostly_numbers(self) -> bool:
        return len(self.uses) > 2 * len(self.words)


def count_names(cells: Iterable[str]) -> Names:
    uses = Counter(cells)
    odd = [name for name in uses if not (name.isdigit() and name.isascii()) and whole_number(name) is None]
    return Names(uses, odd, [name for name in odd if not NUMBER.fullmatch(name)])


def refuse_odd_names(rows: Sequence[Row], names: Names, place: str) -> None:
    if doubt := next(_doubts(rows, names), None):
        name, cause = doubt
        remedy = "if that is a vertex's name, use --graph-format edgelist"
        raise InputError(f"{place}:{_line_of(name, rows)}: {cause.format(shown(name))}; {remedy}")


def warn_of_odd_names(rows: Sequence[Row], names: Names, place: str, *, trusted: bool) -> None:
    """With `trusted`, the user has named the format, and so means names such as 1-2."""

    def note(name: str, what: str) -> None:
        warn(f"{place}:{_line_of(name, rows)}: {shown(name)} {what}")

    uses, odd, words = names
    if words and names.are_mostly_numbers:
        note(words[0], "is read as a vertex, though most vertices are numbers")
    elif odd and not words and len(uses) >= 2 * len(odd):
        note(odd[0], "is read as a name, though other vertices are whole numbers")
    elif words and not trusted and all(map(_EDGE.fullmatch, uses)):
        note(words[0], "is read as one vertex; each edge needs a line of its own")
    if twins := _twins(uses, words):
        note(twins[0], f"and {shown(twins[1])} are read as different vertices")


def _line_of(name: str, rows: Sequence[Row]) -> int:
    return next(line for line, cells in rows if name in cells)


def _doubts(rows: Sequence[Row], names: Names) -> Iterator[tuple[str, str]]:
    """Cells that are probably no names, each with what it looks like."""
    uses, odd = names.uses, names.odd
    for name in odd:
        if any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}")):
            yield name, "{} looks like a piece of a name or of a pair; put a name in double quotes"
        if SHEET_ERROR.fullmatch(name) or (names.are_mostly_numbers and name.lower() in _MISSING):
            yield name, "half an edge: {} stands for a missing value"
    for one, other in ("source", "target"), ("Source", "Target"), ("from", "to"), ("From", "To"):
        if uses[one] == uses[other] == 1 and any(row.cells[:2] == (one, other) for row in rows):
            yield one, "a header stands among the edges, with {}"
    if len(rows) > 1 and _TOTAL.fullmatch(name := rows[-1].cells[0]) and uses[name] <= 1:
        yield name, "the row {} looks like a sum, not an edge"
    if (
        len(rows) > 1
        and (name := rows[-1].cells[0]) in ("0", "-1")
        and rows[-1].cells == (name,) * uses[name]
    ):
        yield name, "the last row looks like an end mark, not a loop at {}"
    if 0 < len(odd) < len(uses) and all(map(_FORMATTED.fullmatch, odd)):
        yield odd[0], "{} looks like a formatted number; write it in plain digits"
    lists = [
        name for name in odd if len(parts := re.split("[,; ]+", name)) > 1 and all(x in uses for x in parts)
    ]
    if len(lists) > 1 or (lists and len(re.split("[,; ]+", lists[0])) > 2):
        yield lists[0], "{} looks like a list of neighbours; give each a cell, and use --graph-format adjlist"
    if len(rows) == len(uses) ** 2 > 1 and (
        zero := next((r for r in rows if is_zero(r.cells[-1]) and len(r.cells) > 2), None)
    ):
        yield (
            zero.cells[0],
            "every pair is listed, as from {}, and some with a zero; delete those that are no edges",
        )


def _twins(uses: Counter[str], words: Sequence[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, width, the kind of apostrophe, a closing stop, or leading zeros."""
    spelled: dict[str, str] = {}
    for name in words:
        plain = unicodedata.normalize("NFKC", name).casefold().replace("’", "'").rstrip(".")
        twin = spelled.setdefault(plain, name)
        if twin != name and len(name) > 1:
            return name, twin
    padded = ((name, name.lstrip("0") or "0") for name in uses if name[0] == "0" and name != "0")
    return next((pair for pair in padded if pair[1] in uses), None)


def check_isolated(graph: Graph, text: str, place: str) -> None:
    """Warn of signs that the graph had isolated vertices, which an edge list cannot hold."""
    advice = "to have isolated vertices in the graph, use DIMACS or --graph-format adjlist"
    declared = re.search(_DECLARED, text[:2000])
    if declared and int(declared[1]) > graph.n:
        warn(f"{place}: a comment counts {declared[1]} vertices, but the edges have {graph.n}; {advice}")
    elif not isinstance(graph.names, range):
        numbers = [name for name in graph.names if isinstance(name, int)]
        if numbers and numbers[0] in (0, 1) and numbers[-1] <= 2 * graph.n:
            missing = sorted(set(range(numbers[0], numbers[-1])).difference(numbers))
            warn(
                f"{place}: no edge has {counted(len(missing), 'number')} below {numbers[-1]} "
                f"(the first is {missing[0]}); {advice}"
            )
