"""The pieces of Markdown that the sections of the benchmark page have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import geometric_mean, median

from benchmarks.results import Run
from benchmarks.running import contradictions

PEERS = ("recongo", "sequoia", "by-hand", "reconfillion")
MEASURED = "Measured on "


def grouped(runs: Iterable[Run], attribute: str) -> dict[str, list[Run]]:
    """The groups by name, but with our default engine first and its rival second."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        groups.setdefault(getattr(run, attribute), []).append(run)
    order = sorted(groups, key=lambda name: (name not in ("auto", "solve"), name not in PEERS, name))
    return {name: groups[name] for name in order}


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.1f} s"


def outcome(run: Run) -> str:
    return (
        duration(run.seconds)
        if run.solved
        else f"over {run.limit:g} s"
        if run.status == "timeout"
        else run.status
    )


def share(runs: Sequence[Run]) -> str:
    return f"{sum(run.solved for run in runs)} of {len(runs)}" if runs else ""


def names(runs: Sequence[Run], most: int = 8) -> str:
    quoted = sorted(f"`{run.case}`" for run in runs)
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most} more" if len(quoted) > most else "")


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def charged(run: Run) -> float:
    """The seconds that a run counts for: the limit, if it gave no right answer."""
    return run.seconds if run.solved else run.limit


def speed(pairs: Sequence[tuple[Run, Run]]) -> str:
    ratio = geometric_mean(charged(theirs) / charged(ours) for ours, theirs in pairs)
    return f"{ratio:.1f} times as fast" if ratio >= 1 else f"{1 / ratio:.1f} times as slow"


def cases(count: int) -> str:
    return "1 case" if count == 1 else f"{count:,} cases"


def losses(us: str, them: str, pairs: Sequence[tuple[Run, Run]], most: int = 8) -> list[str]:
    """A sentence for each side that answered cases which the other did not. The peer's are named."""
    lost = [a for a, b in pairs if b.solved and not a.solved]
    won = sum(a.solved and not b.solved for a, b in pairs)
    sentences = [f"{us} answered {cases(won)} that {them} did not."] if won else []
    if lost:
        sentences.append(f"{them} answered {cases(len(lost))} that {us} did not: {names(lost, most)}.")
    return sentences


def measured(runs: Sequence[Run]) -> str:
    machine, date, commit = (
        list(dict.fromkeys(run.setting.get(name, "unknown") for run in runs))
        for name in ("machine", "date", "commit")
    )
    return f"{MEASURED}{' and '.join(date)}, at commit {', '.join(commit)}, on {'; '.join(machine)}."


def faults(runs: Sequence[Run]) -> Iterator[str]:
    """What went wrong in the runs, and which are missing."""
    problems = contradictions(runs)
    problems += [f"{r.suite}, {r.case}: {r.solver} failed: {r.note}" for r in runs if r.status == "failed"]
    if problems:
        yield bullets(problems)
    elif len(runs) > 1:
        yield f"Of {len(runs):,} runs, none gave a wrong answer, crashed, or contradicted another."
    for suite, in_suite in grouped(runs, "suite").items():
        for solver, own in grouped(in_suite, "solver").items():
            if len(own) < own[0].total:
                yield f"Incomplete: {solver} ran on {len(own)} of the {own[0].total} cases of {suite}."


def scores(runs: Sequence[Run]) -> Iterator[str]:
    """How many cases each solver answered: in all, and by group."""
    solvers = grouped(runs, "solver")
    rows = []
    for name, own in solvers.items():
        times = [run.seconds for run in own if run.solved]
        wrong = sum(run.status == "wrong" for run in own)
        spread = [duration(median(times)), duration(max(times))] if times else ["", ""]
        rows.append([name, own[0].cores, f"{own[0].limit:g} s", share(own), wrong, *spread])
    yield table(["solver", "cores", "limit", "answered", "wrong", "median answer", "slowest answer"], rows)
    yield table(
        ["answered", *solvers],
        (
            [group, *(share([run for run in own if run.solver == name]) for name in solvers)]
            for group, own in grouped(runs, "group").items()
        ),
    )


def unconfirmed(runs: Sequence[Run]) -> list[str]:
    """A note on the answers that the data cannot confirm, if there are any."""
    backers = Counter(run.case for run in runs if run.solved)
    new = {run.case for run in runs if run.solved and not run.confirmed}
    if not new:
        return []
    alone = sum(backers[case] == 1 for case in new)
    if not alone:
        support = "At least two runs answered each, and were compared."
    elif alone == len(new):
        support = "Each rests on one run."
    else:
        support = f"For {alone} of them the answer rests on one run; on the others, runs were compared."
    return [f"The data has no proved answer for {len(new)} of the answered cases. {support}"]
