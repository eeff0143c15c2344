"""Which two columns of a table hold an edge's ends."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations, pairwise

from ...base.errors import InputError
from ...base.memo import Memo
from .detect import is_graph6_code
from .lines import NUMBER, Row, natural, shown
from .names import whole_number

Pair = tuple[int, int]

_SAMPLE = 10_000
_WIDEST = 12
_NOUNS = r"node|vertex|vertice|endpoint|station|stop|city|bus|name|label|index|id"
_NUMBERED = rf"({_NOUNS}|end|col|column|person|user|protein|gene|character)+"
_ENDS = (
    "source target,source destination,source dest,source sink,src dst,src dest,src tgt,src trg,from to,"
    "origin destination,origin dest,start target,tail head,head tail,parent child,sender receiver,"
    "sender recipient,von nach,quelle ziel,origen destino"
)
_MAYBE_ENDS = "start end,first second,left right"
"""These name times and sides as well, so any other pair of names goes before them."""
_NO_END = r"(edge|row|line)?(id|index|no|nr)|edge|row|t|time(stamp)?|date|year|weight|cost|length|degree"


def _keys(header: Sequence[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in header[:50]]


def named_ends(header: Sequence[str]) -> Pair | None:
    """Two columns with names such as source and target, FromNodeId and ToNodeId, or bus0 and bus1."""
    keys = _keys(header)
    bare = [re.sub(_NOUNS, "", key) for key in keys]

    def among(pairs: str, names: list[str]) -> Pair | None:
        found = (pair for pair in map(str.split, pairs.split(",")) if set(pair) <= set(names))
        return next(((names.index(one), names.index(other)) for one, other in found), None)

    numbered = (
        (at, keys.index(key[:-1] + other))
        for one, other in ("01", "12", "ab", "uv", "ij")
        for at, key in enumerate(keys)
        if key.endswith(one) and re.fullmatch(_NUMBERED, key[:-1]) and key[:-1] + other in keys
    )
    return (
        among(_ENDS, bare)
        or next(numbered, None)
        or among("u v,i j,fbus tbus,row col", keys)
        or among(_MAYBE_ENDS, bare)
    )


def split_columns(option: str) -> tuple[str, str]:
    parts = [" ".join(part.split()) for part in option.split(",")]
    if len(parts) != 2 or not all(parts) or parts[0] == parts[1]:
        raise InputError(
            f"--columns takes two columns, by name or by number from 1, as in from,to or 2,3; not {option!r}"
        )
    return parts[0], parts[1]


def positions(wanted: tuple[str, str]) -> Pair | None:
    """The columns, if they are given by number."""
    one, other = map(natural, wanted)
    return (one - 1, other - 1) if one and other else None


def shape(name: str) -> str:
    """What names of one family share: 'v1' and 'v27', or 'a' and 'b'."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+", "0", name)


def _kind(name: str) -> str:
    """Names of one kind can be vertices of one graph. Codes such as 1-2 are of a kind if built alike."""
    if NUMBER.fullmatch(name):
        return "amount" if whole_number(name) is None else "whole number"
    if is_graph6_code(name):
        return name  # Many look like words, and none is like another.
    return "word" if re.fullmatch(r"[^\W\d][\w .'’]*", name) else re.sub(r"[^\W\d]+", "a", shape(name))


class Columns:
    """The columns of rows taken evenly from a table."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = [row.cells for row in rows[:: len(rows) // _SAMPLE + 1]]
        self.width = min(max(map(len, self.rows)), _WIDEST)
        self.counting = [row.cells[0] for row in rows[:_SAMPLE]] in (
            [str(first + at) for at in range(min(len(rows), _SAMPLE))] for first in (0, 1)
        )
        """Whether the first column could number the rows."""
        self.values = Memo[int, set[str]](self._values).__getitem__
        self.kinds = Memo[int, set[str]](self._kinds).__getitem__

    def _values(self, at: int) -> set[str]:
        return {cells[at] for cells in self.rows if at < len(cells)} - {""}

    def _kinds(self, at: int) -> set[str]:
        return set(map(_kind, self.values(at)))

    def are_keys_and_values(self, pair: Pair) -> bool:
        """Whether two columns share no name, and not even a kind of name. The ends of edges would."""
        return not self.overlap(pair) and self.kinds(pair[0]).isdisjoint(self.kinds(pair[1]))

    def overlap(self, pair: Pair) -> float:
        """The share of the two columns' values that are in both. The ends of edges draw on the same names."""
        one, other = map(self.values, pair)
        return len(one & other) / (len(one | other) or 1)

    def loops(self, pair: Pair) -> int:
        return sum(len(cells) > max(pair) and cells[pair[0]] == cells[pair[1]] for cells in self.rows)

    def fit(self, pair: Pair) -> tuple[int, float]:
        return -self.loops(pair), self.overlap(pair)

    def could_be_ends(self, pair: Pair) -> bool:
        full = all(len(cells) > max(pair) and cells[pair[0]] and cells[pair[1]] for cells in self.rows)
        flags = {"0", "1"} in map(self.values, pair)
        amounts = any("amount" in self.kinds(at) for at in pair)
        return full and not flags and not amounts and not self.are_keys_and_values(pair)


def rival(rows: Sequence[Row], sample: Columns, header: Sequence[str], chosen: Pair) -> Pair | None:
    """Another pair of columns that may be the ends, as well as the chosen one or better."""
    no_ends = {at for at, key in enumerate(_keys(header)) if re.fullmatch(_NO_END, key)}
    if chosen == named_ends(header):  # 'from' and 'to' may be the times of an edge in the first two columns.
        first = sample.could_be_ends((0, 1)) and sample.overlap((0, 1)) > 0.25 and not sample.loops((0, 1))
        return (0, 1) if first and min(chosen) > 1 and not sample.counting and not no_ends & {0, 1} else None
    share, loops = sample.overlap(chosen), sample.loops(chosen)
    sizes = [len(sample.values(at)) for at in chosen]
    are_numbers = sample.kinds(chosen[0]) == sample.kinds(chosen[1]) == {"whole number"}
    columns = range(chosen[0], sample.width)
    pairs = pairwise(columns) if are_numbers and sizes[1] > 1 else combinations(columns, 2)
    others = [pair for pair in pairs if pair != chosen and no_ends.isdisjoint(pair)]
    best = max(filter(sample.could_be_ends, others), key=sample.fit, default=None)
    if chosen == (0, 1) and not no_ends.isdisjoint(chosen):
        return best or (1, 2)
    if best is None or sample.are_keys_and_values(chosen) or "amount" in sample.kinds(chosen[0]):
        return best
    # Names such as x and y, or agent1 and agent2, belong together.
    siblings = [(at, at + 1) for at, (a, b) in enumerate(pairwise(header)) if a and b and a[:-1] == b[:-1]]
    if chosen not in siblings and (pair := next(filter(sample.could_be_ends, siblings), None)):
        return pair
    is_star = sizes == [1, len(rows)] and not loops
    if is_star or sample.loops(best) > loops:
        return None
    fewer_loops = sample.loops(best) < loops
    counting = sample.counting and chosen[0] == 0
    if not share or sizes[0] == 1 or (counting and fewer_loops):
        return best
    if counting:  # Of edge lists, hardly any but a path has the rows' numbers for its first column.
        benefit = float(all(row.cells[1] == below.cells[0] for row, below in pairwise(rows)))
    else:  # In a short table, whole weights may by chance look more like ends than the ends do.
        benefit = 0.5 if fewer_loops else 1 + 6 / len(rows)
    return best if sample.overlap(best) > benefit * share else None


def spelled(pair: Pair, header: Sequence[str]) -> str:
    """The value of --columns for a pair."""
    names = [header[at] if at < len(header) else "" for at in pair]
    plain = all(re.fullmatch(r"[^\W\d]\w*", name) and header.count(name) == 1 for name in names)
    return ",".join(names) if plain else f"{pair[0] + 1},{pair[1] + 1}"


def find_columns(rows: Sequence[Row], wanted: tuple[str, str], place: str) -> tuple[int, Pair]:
    """The first row that has the two names, and where it has them."""
    for fold in str, str.casefold:
        for at, (line, cells) in enumerate(rows):
            names = list(map(fold, cells))
            one, other = map(fold, wanted)
            if one in names and other in names and one != other:
                if names.count(one) + names.count(other) > 2:
                    raise InputError(f"{place}:{line}: two columns have the same name; give them by number")
                return at, (names.index(one), names.index(other))
    widest = max(rows, key=lambda row: len(row.cells))
    raise InputError(
        f"{place}:{widest.line}: --columns names {shown(wanted[0])} and {shown(wanted[1])}, but the table "
        f"begins with {shown(','.join(widest.cells))}; numbers count its columns from 1"
    )
