"""How much two columns of a table look like the ends of edges. It only ever decides whether to refuse."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import log
from typing import NamedTuple

from ...base.memo import Memo
from .columns import Pair, named_ends, named_otherwise
from .detect import is_graph6_code
from .lines import NUMBER, Row, counts_from
from .names import whole_number

# Only so much of a table is looked at, so that the doubts cost little beside reading a large one.
_MOST_ROWS = 10_000
_MOST_COLUMNS = 12


class _Signs(NamedTuple):
    """What speaks for or against two columns, each from 0 to 1."""

    shared_names: float
    built_alike: float
    without_gaps: float
    """Together they have the numbers from 0 or 1 up to the largest."""
    smaller_first: float
    """Each row has its smaller name first, as most programs write an edge."""
    star: float
    """They share no name, but for a good reason."""
    called_alike: float
    """The header has them as source and target, x and y, or agent1 and agent2."""
    any_loop: float
    loops: float
    repeated_edges: float
    unlike_in_size: float
    """Their largest numbers differ, as times do from vertices."""
    numbering_the_rows: float
    """One of them counts the rows. Among edge lists, only those of paths and stars are likely to."""
    called_otherwise: float
    behind_two_others: float


# Fitted to generated tables whose ends are known, with weights, times or row numbers beside them.
_POINTS = _Signs(
    shared_names=5,
    built_alike=9,
    without_gaps=4,
    smaller_first=3,
    star=3,
    called_alike=7,
    any_loop=-1,
    loops=-16,
    repeated_edges=-8,
    unlike_in_size=-8,
    numbering_the_rows=-8,
    called_otherwise=-6,
    behind_two_others=-5,
)
_LEAD = 3
"""The points by which a rival has to win, since the ends mostly stand first."""


def shape(name: str) -> str:
    """What names of one family share: 'v1' and 'v27', or 'a' and 'b'."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+", "0", name)


def _family(name: str) -> str:
    """As `shape`, but all words are one family, and so are all whole numbers. An amount is like no other."""
    if NUMBER.fullmatch(name):
        return name if whole_number(name) is None else "0"
    return shape(name) if len(name) == 1 or re.search(r"\d", name) else "word"


def _kind(name: str) -> str:
    """Wider than a family: u1, m1 and Ann are of one kind, but 1, 0.5 and 1-2 are each of another."""
    if NUMBER.fullmatch(name):
        return "amount" if whole_number(name) is None else "whole number"
    return "word" if re.fullmatch(r"[^\W\d][\w .'’]*", name) else re.sub(r"[^\W\d]+", "a", shape(name))


def _unlike_in_size(one: int, other: int) -> float:
    """0 if a column has no numbers, and 1 from a factor of about 7 on."""
    return min(1, abs(log(one + 1) - log(other + 1)) / 2) if one and other else 0


class _Column:
    def __init__(self, cells: list[str]) -> None:
        self.cells = cells
        self.names = set(cells)

    @cached_property
    def largest(self) -> int:
        return max(abs(whole_number(name) or 0) for name in self.names)

    @cached_property
    def families(self) -> dict[str, float]:
        """The share of the names that each has."""
        sizes = Counter(map(_family, self.names))
        return {family: size / len(self.names) for family, size in sizes.items()}

    def kinds(self) -> set[str]:
        is_one_name_repeated = len(self.names) == 1 < len(self.cells)
        if all(map(is_graph6_code, self.names)) and not is_one_name_repeated:
            return self.names  # Many codes look like words, and none is like another.
        return set(map(_kind, self.names))


class Sample:
    """Rows taken evenly from a table."""

    def __init__(self, rows: Sequence[Row], header: Sequence[str]) -> None:
        self._rows = [row.cells for row in rows[:: len(rows) // _MOST_ROWS + 1]]
        self._top = [row.cells for row in rows[:_MOST_ROWS]]
        self._header = header
        self._columns = Memo[int, _Column](lambda at: _Column([cells[at] for cells in self._rows]))

    def are_keys_and_values(self, pair: Pair) -> bool:
        """Whether two columns share no name, and not even a kind of name. The ends of edges would."""
        one, other = (self._columns[at] for at in pair)
        return one.names.isdisjoint(other.names) and one.kinds().isdisjoint(other.kinds())

    def rival(self, chosen: Pair) -> Pair | None:
        """The pair of columns that looks most like the ends, if it clearly beats the chosen one."""
        width = min(_MOST_COLUMNS, *map(len, self._rows), *map(len, self._top))
        filled = [at for at in range(width) if all(cells[at] for cells in self._rows)]
        pairs = [pair for pair in combinations(filled, 2) if set(pair) != set(chosen)]
        if chosen == named_ends(self._header):
            # A header is believed, except that 'from' and 'to' may be the times of an edge before them.
            pairs = [pair for pair in pairs if pair == (0, 1) and min(chosen) > 1]
        pairs.sort(key=lambda pair: pair[1] - pair[0])  # Of equals, two neighbours are the likelier.
        best = max(pairs, key=self._points, default=None)
        return best if best and self._points(best) > self._points(chosen) + _LEAD else None

    def _points(self, pair: Pair) -> float:
        return sum(sign * points for sign, points in zip(self._signs(pair), _POINTS, strict=True))

    def _signs(self, pair: Pair) -> _Signs:
        one, other = (self._columns[at] for at in pair)
        names, edges = one.names | other.names, list(zip(one.cells, other.cells, strict=True))
        alike = sum(min(share, other.families.get(family, 0)) for family, share in one.families.items())
        stems = [self._header[at][:-1] for at in pair if at < len(self._header) and self._header[at]]
        loops = sum(u == v for u, v in edges)
        is_star = len(one.names) == 1 and len(other.names) == len(edges)
        return _Signs(
            shared_names=len(one.names & other.names) / len(names),
            built_alike=alike,
            without_gaps=alike > 0 and max(one.largest, other.largest) <= len(names),
            smaller_first=all((len(u), u) < (len(v), v) for u, v in edges),
            star=is_star,
            called_alike=pair == named_ends(self._header) or (len(stems) == 2 and stems[0] == stems[1]),
            any_loop=loops > 0,
            loops=loops / len(edges),
            repeated_edges=1 - len(set(edges)) / len(edges),
            unlike_in_size=_unlike_in_size(one.largest, other.largest),
            numbering_the_rows=self._numbers_the_rows(pair) and not is_star,
            called_otherwise=not named_otherwise(self._header).isdisjoint(pair),
            behind_two_others=min(pair) > 1,
        )

    def _numbers_the_rows(self, pair: Pair) -> bool:
        one, other = ([cells[at] for cells in self._top] for at in pair)
        is_numbered = any(counts_from(first, cells) for first in (0, 1) for cells in (one, other))
        is_path = one[1:] == other[:-1]
        return is_numbered and not is_path
