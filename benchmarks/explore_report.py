"""The sections of the benchmark page on the graph of all feasible sets."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from benchmarks import tables
from benchmarks.results import Run


def against_peer(runs: Sequence[Run]) -> Iterator[str]:
    solvers = list(tables.grouped(runs, "solver"))
    rows = []
    for case, own in tables.grouped(runs, "case").items():
        times = {run.solver: tables.outcome(run) for run in own}
        answer = next((_answer(run) for run in own if run.solved), "")
        ratio = [f"{theirs.seconds / ours.seconds:.1f}" for ours, theirs in _both_answered(own)] or [""]
        rows.append([case, answer, *(times.get(name, "") for name in solvers), *ratio[: len(solvers) - 1]])
    yield tables.table(["case", "answer", *solvers, *["ratio"][: len(solvers) - 1]], rows)


def farthest(runs: Sequence[Run]) -> Iterator[str]:
    yield from against_peer(runs)
    if both := _both_answered(runs):
        yield f"On the {len(both)} cases that both answered, {both[0][0].solver} is {tables.speed(both)}."


def each_run(runs: Sequence[Run]) -> Iterator[str]:
    rows = (
        [run.case, name, run.cores, run.answer or "", tables.outcome(run), f"{run.megabytes:,.0f} MB"]
        for name, own in tables.grouped(runs, "solver").items()
        for run in own
    )
    yield tables.table(["case", "solver", "cores", "answer", "time", "peak memory"], rows)


def tiny(runs: Sequence[Run]) -> Iterator[str]:
    rows = (
        [case, f"{run.seconds * 1000:.2f} ms" if run.solved else tables.outcome(run)]
        for case, [run] in tables.grouped(runs, "case").items()
    )
    yield tables.table(["question", "median call"], rows)


def _answer(run: Run) -> str:
    """A number too long for a table is rounded."""
    if run.value is not None:
        return f"{run.value:,} steps"
    return re.sub(r"\d+(,\d{3}){6,}", lambda n: f"{Decimal(n[0].replace(',', '')):.3e}", run.answer or "")


def _both_answered(runs: Sequence[Run]) -> list[tuple[Run, Run]]:
    """Our run and the peer's, for each such case."""
    solved = [run for run in runs if run.solved]
    theirs = {run.case: run for run in solved if run.solver in tables.PEERS}
    return [
        (run, theirs[run.case]) for run in solved if run.solver not in tables.PEERS and run.case in theirs
    ]
