"""The catalogue's sections of the benchmark page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from benchmarks import tables
from benchmarks.results import Run

_QUICK = 0.3
"""Up to so many seconds of the peer's, a ratio would mostly compare start-up times."""
_PROMPT = 1.5
"""The seconds within which we should answer what the peer answers quickly."""

Pairs = Sequence[tuple[Run, Run]]
"""Our run and the peer's, for each question."""


def contest(runs: Sequence[Run]) -> Iterator[str]:
    yield from tables.scores(runs)
    ours = [run for run in runs if run.solver not in tables.PEERS]
    theirs = {run.case: run for run in runs if run.solver in tables.PEERS}
    notes = []
    if pairs := [(run, theirs[run.case]) for run in ours if run.case in theirs]:
        us, them = (run.solver for run in pairs[0])
        notes += [*_ratios(pairs), *_quick_questions(pairs), *tables.losses(us, them, pairs, len(pairs))]
    if ours:
        largest = max(ours, key=lambda run: run.megabytes)
        notes.append(
            f"The peak memory of {largest.solver} is {largest.megabytes:,.0f} MB, on `{largest.case}`."
        )
    if notes := notes + tables.unconfirmed(runs):
        yield tables.bullets(notes)


def each_run(runs: Sequence[Run]) -> Iterator[str]:
    rows = (
        [run.case, name, tables.outcome(run), run.value if run.solved else "", f"{run.megabytes:,.0f} MB"]
        for name, own in tables.grouped(runs, "solver").items()
        for run in own
    )
    yield tables.table(["case", "solver", "time", "size", "peak memory"], rows)


def _ratios(pairs: Pairs) -> Iterator[str]:
    us, them = (run.solver for run in pairs[0])
    slow = [(a, b) for a, b in pairs if b.solved and b.seconds > _QUICK]
    if not slow:
        return
    words = [f"{them} needs over {_QUICK} s for {len(slow)} of its answers."]
    if both := [(a, b) for a, b in slow if a.solved]:
        which = "those" if both == slow else f"the {len(both)} of those that both answered"
        words.append(f"On {which}, {us} is {tables.speed(both)}.")
    if missed := len(slow) - len(both):
        words.append(
            f"With the {missed} that {us} did not answer, counted at the limit, it is {tables.speed(slow)}."
        )
    yield " ".join(words)


def _quick_questions(pairs: Pairs) -> Iterator[str]:
    us, them = (run.solver for run in pairs[0])
    quick = sorted(
        (a for a, b in pairs if b.solved and b.seconds <= _QUICK), key=tables.charged, reverse=True
    )
    if not quick:
        return
    late = [run for run in quick if tables.charged(run) > _PROMPT]
    listed = ", ".join(f"`{run.case}` ({tables.outcome(run)})" for run in late or quick[:1])
    ours = f"needs over {_PROMPT} s on" if late else "is slowest on"
    yield f"{them} gives {len(quick)} of its answers within {_QUICK} s. Among those, {us} {ours} {listed}."
