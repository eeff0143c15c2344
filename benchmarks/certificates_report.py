"""The section of the benchmark page on certificates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from benchmarks import tables
from benchmarks.results import Run


def claims(runs: Sequence[Run]) -> Iterator[str]:
    groups = tables.grouped(runs, "group")
    header = ["claim, data", "certified", "`check`", "size", "`verify`", "memory of `verify`"]
    yield tables.table(header, ([name, tables.share(own), *_cells(own)] for name, own in groups.items()))
    missed = {name: [run for run in own if not run.solved] for name, own in groups.items()}
    if any(missed.values()):
        yield tables.bullets(
            f"Not certified ({name}): {tables.names(own)}." for name, own in missed.items() if own
        )


def _cells(runs: Sequence[Run]) -> list[str]:
    done = [run for run in runs if run.solved and run.figures]

    def spread(values: Sequence[float], spell: Callable[[float], str]) -> str:
        return f"{spell(median(values))} / {spell(max(values))}" if values else ""

    return [
        spread([run.seconds for run in done], tables.duration),
        spread([run.figures["bytes"] for run in done], lambda size: f"{size / 1000:,.1f} kB"),
        spread([run.figures["seconds"] for run in done], tables.duration),
        spread([run.figures["megabytes"] for run in done], lambda size: f"{size:,.0f} MB"),
    ]
