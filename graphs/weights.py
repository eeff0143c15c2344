"""Noticing weights in an input. Nothing uses them, and `solve` says so."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from ..base.errors import warn


def is_weight_name(name: object) -> bool:
    """Whether an attribute of a vertex or an edge is called as weights usually are."""
    return isinstance(name, str) and bool(re.search("weight|cost|length|^dist|^value$", name.lower()))


def any_weight(values: Iterable[object]) -> bool:
    """Whether one is a number other than 1, which is what many programs write for no weight."""
    for value in values:
        try:
            if float(str(value).replace(",", ".").replace("−", "-")) != 1:
                return True
        except ValueError:
            if re.fullmatch(r"-?\d+/\d+", str(value)):
                return True
    return False


def table_has_weights(
    rows: Sequence[Sequence[str]], header: Sequence[str], ends: tuple[int, int], text: str
) -> bool:
    """They may stand after the ends, in a column named for them, or in networkx's dict of attributes."""
    named = [at for at, name in enumerate(header) if is_weight_name(name) and at not in ends]
    below_names = (cells[at] for at in named for cells in rows if at < len(cells))
    first_free = max(ends) + 1
    after_ends = (cell for cells in rows for cell in cells[first_free:])
    attributes = re.finditer(r"'(\w+)': (?:[\w.]+\()?([-+.\w]+)", text)
    in_dicts = (found[2] for found in attributes if is_weight_name(found[1]))
    return any_weight(chain(below_names, after_ends, in_dicts))


def warn_of_weights(place: str) -> None:
    warn(f"{place}: weights are not used; the best set is the one with the fewest or the most members")
