"""The plain automaton on one formula, for `--literal` and for replays."""

from __future__ import annotations

from collections.abc import Sequence

from ....compiler.formula import Formula, Values
from ....graphs.decomposition import NiceDecomposition
from ...processes.progress import Progress
from .optimum import cheapest
from .sweep import Sweep


def satisfy(
    nice: NiceDecomposition,
    progress: Progress,
    advice: str,
    formula: Formula,
    values: Values,
    unknown: Sequence[str],
) -> dict[str, frozenset[int]] | None:
    """Values of the `unknown` sets that make the formula true, if any do."""
    known = {name: [value] if isinstance(value, int) else value for name, value in values.items()}
    found = cheapest(Sweep(formula, nice, known, progress, advice), unknown, 0)
    return None if found is None else dict(zip(unknown, found, strict=True))


def is_true(nice: NiceDecomposition, formula: Formula, values: Values) -> bool:
    return satisfy(nice, Progress(), "", formula, values, []) is not None
