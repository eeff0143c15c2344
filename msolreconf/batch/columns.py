"""The columns that shape a question, and how their cells are read."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import GRAPH_FORMATS
from msolreconf.graphs.formats.lines import shown
from msolreconf.graphs.formats.names import whole_number
from msolreconf.solvers.portfolio.registry import engine_names
from msolreconf.solvers.question.rules import RULES


@dataclass(frozen=True)
class Settings:
    """The arguments of one `check`. Files and vertices are still as the user spelled them."""

    problem: str | None = None
    graph: str | None = None
    sets: str | None = None
    td: str | None = None
    graph_format: str | None = None
    graph_columns: str | None = None
    start: str | None = None
    target: str | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    params: Mapping[str, int] = field(default_factory=dict)
    rule: str = "tar"
    tokens: int = 1
    k: int | None = None
    max_steps: int | None = None
    exactly: bool = False
    sigma: str | None = None
    any: bool = False
    engine: str = "auto"
    literal: bool = False
    cross_check: bool = False
    timeout: float | None = None
    memory: float | None = None
    cores: int = 1


def _integer(least: int, cell: str) -> int:
    number = whole_number(cell.replace(",", "."))
    if number is None or number < least:
        raise ValueError(f"a whole number of {least} or more")
    return number


def _amount(cell: str) -> float:
    """A decimal comma is read, unless it could as well part thousands."""
    try:
        number = float(cell if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell) else cell.replace(",", "."))
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise ValueError("a number above 0, without a unit or a thousands separator")
    return number


def _switch(cell: str) -> bool:
    if cell.lower() not in ("true", "yes", "y", "x", "1", "1.0", "false", "no", "n", "0", "0.0"):
        raise ValueError("yes or no")
    return cell.lower()[0] in "tyx1"


def _choice(choices: Collection[str], cell: str) -> str:
    if cell.lower() not in choices:
        raise ValueError(f"one of {', '.join(choices)}")
    return cell.lower()


def _signs(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from taking the signs for a formula, and may be saved with them."""
    return cell.removeprefix("'")


_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["problem", "graph", "sets", "td", "start", "target", "graph_columns"], str),
    **dict.fromkeys(["exactly", "any", "literal", "cross_check"], _switch),
    **dict.fromkeys(["k", "max_steps"], partial(_integer, 0)),
    **dict.fromkeys(["timeout", "memory"], _amount),
    "graph_format": partial(_choice, GRAPH_FORMATS),
    "rule": partial(_choice, RULES),
    "engine": partial(_choice, engine_names("check")),
    "sigma": _signs,
    **dict.fromkeys(["tokens", "cores"], partial(_integer, 1)),
}
_OTHER_NAMES = {"l": "max_steps", "ell": "max_steps", "ℓ": "max_steps", "σ": "sigma"}
# Words for a bound. They are not read, as a table may as well use them for the result that it expects.
_SYNONYMS = {
    **dict.fromkeys(["steps", "length", "max_length", "moves", "max_moves"], "max_steps"),
    **dict.fromkeys(["size", "bound", "max_size", "min_size", "threshold"], "k"),
    "labels": "label NAME",
    **dict.fromkeys(["param", "params"], "param NAME"),
    "time_limit": "timeout",
    "memory_limit": "memory",
    "jobs": "cores",
    "goal": "target",
}
_LABEL, PARAM = "label ", "param "


def _plain(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.lower()).strip("_")


def meaning(heading: str) -> str | None:
    """The setting that a column gives, 'label NAME' or 'param NAME'. None if it is only carried along."""
    if (label := re.fullmatch(r"(?i:label)[\s:=_]+(\w+'*)", heading)) and label[1][0].isupper():
        return _LABEL + label[1]
    if param := re.fullmatch(r"(?i:param)[\s:=_]+([^\W\d_]\w*'*)", heading):
        return PARAM + param[1]
    name = _OTHER_NAMES.get(_plain(heading), _plain(heading))
    return name if name in _READERS else None


def tokens_in(cell: str) -> int | None:
    """The number of tokens that a cell gives, if it gives one."""
    try:
        return _integer(1, cell)
    except ValueError:
        return None


def near_miss(heading: str) -> str | None:
    """The column that a carried one may have been meant to be."""
    import difflib

    name = _plain(heading)
    return _SYNONYMS.get(name) or next(iter(difflib.get_close_matches(name, list(_READERS), 1, 0.75)), None)


def read_settings(cells: Mapping[str, str], defaults: Settings, place: str) -> Settings:
    """`defaults`, overridden by the cells that are not empty."""
    given: dict[str, Any] = {}
    labels, params = dict(defaults.labels), dict(defaults.params)
    for heading, cell in cells.items():
        name = meaning(heading)
        if name is None or not cell:
            continue
        if name.startswith(_LABEL):
            labels[name.removeprefix(_LABEL)] = cell
            continue
        try:
            if name.startswith(PARAM):
                params[name.removeprefix(PARAM)] = _integer(0, cell)
            else:
                given[name] = _READERS[name](cell)
        except ValueError as wanted:
            raise InputError(f"{place}: {heading} must be {wanted}, not {shown(cell)}") from None
    return replace(defaults, labels=labels, params=params, **given)
