"""The section of the benchmark page that compares the catalogue's two spellings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import exp, log, sqrt
from statistics import fmean, stdev

from benchmarks import tables
from benchmarks.results import Run


def spellings(runs: Sequence[Run]) -> Iterator[str]:
    groups = tables.grouped(runs, "group") | {"all": list(runs)}
    header = ["problem", "old answered", "new answered", "both", "new / old", "standard error"]
    yield tables.table(header, ([name, *_cells(own)] for name, own in groups.items()))
    pairs = _pairs(runs)
    notes = tables.losses("`new`", "`old`", pairs, len(pairs))
    if both := [(new, old) for new, old in pairs if new.solved and old.solved]:
        new, old = max(both, key=lambda pair: pair[0].seconds / pair[1].seconds)
        times = f"{tables.duration(new.seconds)} against {tables.duration(old.seconds)}"
        notes.append(f"`new` compares worst on `{new.case}`: {times}.")
    yield tables.bullets(notes + tables.unconfirmed(runs))


def _pairs(runs: Sequence[Run]) -> list[tuple[Run, Run]]:
    """The run in the new spelling and that in the old, for each case."""
    old = {run.case: run for run in runs if run.solver == "old"}
    return [(run, old[run.case]) for run in runs if run.solver == "new" and run.case in old]


def _cells(runs: Sequence[Run]) -> list[object]:
    """The geometric mean's standard error is that of the mean logarithm, times the geometric mean."""
    logs = [log(new.seconds / old.seconds) for new, old in _pairs(runs) if new.solved and old.solved]
    return [
        *(tables.share([run for run in runs if run.solver == name]) for name in ("old", "new")),
        len(logs),
        f"{exp(fmean(logs)):.2f}" if logs else "",
        f"{exp(fmean(logs)) * stdev(logs) / sqrt(len(logs)):.2f}" if len(logs) > 1 else "",
    ]
