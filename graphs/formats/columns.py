"""The columns that hold an edge's ends, as a header or --columns names them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...base.errors import InputError
from .lines import Row, natural, shown

Pair = tuple[int, int]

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


def named_otherwise(header: Sequence[str]) -> set[int]:
    """The columns with names such as id, time or weight."""
    return {at for at, key in enumerate(_keys(header)) if re.fullmatch(_NO_END, key)}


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
