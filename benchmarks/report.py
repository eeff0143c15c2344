"""From the recorded runs to the tables and plots of the benchmark page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.plots import Panel, figure
from benchmarks.results import Run
from benchmarks.running import contradictions

_PEERS = ("recongo", "sequoia")
_DEFAULTS = ("auto", "auto-one-core", "solve")
_CACTUS, _SCALING = "benchmarks-cactus.svg", "benchmarks-scaling.svg"


def sections(runs: Sequence[Run]) -> dict[str, str]:
    """Markdown for each pair of markers on the page."""
    writers: dict[str, Callable[[Sequence[Run]], Iterable[str]]] = {
        "treewidth": _contest,
        "core": _contest,
        "optima": _contest,
        "scaling": _scaling,
        "planar": _each_case,
        "startup": _startup,
        "oracle": _oracle,
    }
    by_suite = _grouped(runs, "suite")
    blocks = {name: write(by_suite[name]) if name in by_suite else [] for name, write in writers.items()}
    blocks["summary"] = _summary(runs) if runs else []
    return {name: "\n\n".join(parts) or "Not measured." for name, parts in blocks.items()}


def write_page(page: Path, runs: Sequence[Run]) -> None:
    text = page.read_text(encoding="utf-8")
    for name, section in sections(runs).items():
        before, begin, rest = text.partition(f"<!-- begin {name} -->\n")
        _, end, after = rest.partition(f"<!-- end {name} -->")
        if not end:
            raise ValueError(f"{page}: the markers of the section {name!r} are missing")
        text = f"{before}{begin}{section}\n{end}{after}"
    if panels := _cactus_panels(runs):
        page.with_name(_CACTUS).write_text(figure("Cases answered within a time", panels), encoding="utf-8")
    if panels := _scaling_panels(_grouped(runs, "suite").get("scaling", [])):
        page.with_name(_SCALING).write_text(figure("Time and memory by graph size", panels), encoding="utf-8")
    page.write_text(text, encoding="utf-8")


def _grouped(runs: Iterable[Run], attribute: str) -> dict[str, list[Run]]:
    """The groups by name, but with our default engine first and its rival second."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        groups.setdefault(getattr(run, attribute), []).append(run)
    order = sorted(groups, key=lambda name: (name not in ("auto", "solve"), name not in _PEERS, name))
    return {name: groups[name] for name in order}


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.1f} s"


def _outcome(run: Run) -> str:
    return (
        _time(run.seconds)
        if run.solved
        else f"over {run.limit:g} s"
        if run.status == "timeout"
        else run.status
    )


def _share(runs: Sequence[Run]) -> str:
    return f"{sum(run.solved for run in runs)} of {len(runs)}" if runs else ""


def _names(runs: Sequence[Run], most: int = 8) -> str:
    names = sorted(f"`{run.case}`" for run in runs)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def _summary(runs: Sequence[Run]) -> Iterator[str]:
    machine, date, commit = (
        list(dict.fromkeys(run.setting.get(name, "unknown") for run in runs))
        for name in ("machine", "date", "commit")
    )
    yield f"Measured on {' and '.join(date)}, at commit {', '.join(commit)}, on {'; '.join(machine)}."
    problems = contradictions(runs)
    problems += [f"{r.suite}, {r.case}: {r.solver} failed: {r.note}" for r in runs if r.status == "failed"]
    yield "\n".join(f"- {line}" for line in problems) or (
        f"Of {len(runs):,} runs, none gave a wrong answer, crashed, or contradicted another."
    )
    for suite, in_suite in _grouped(runs, "suite").items():
        for solver, own in _grouped(in_suite, "solver").items():
            if len(own) < own[0].total:
                yield f"Incomplete: {solver} ran on {len(own)} of the {own[0].total} cases of {suite}."
    if _cactus_panels(runs):
        yield f"![Cases answered within a time, by suite and solver]({_CACTUS})"


def _contest(runs: Sequence[Run]) -> Iterator[str]:
    solvers = _grouped(runs, "solver")
    rows = []
    for name, own in solvers.items():
        times = [run.seconds for run in own if run.solved]
        wrong = sum(run.status == "wrong" for run in own)
        spread = [_time(median(times)), _time(max(times))] if times else ["", ""]
        rows.append([name, own[0].cores, f"{own[0].limit:g} s", _share(own), wrong, *spread])
    yield _table(["solver", "cores", "limit", "answered", "wrong", "median answer", "slowest answer"], rows)
    yield _table(
        ["answered", *solvers],
        (
            [group, *(_share([run for run in own if run.solver == name]) for name in solvers)]
            for group, own in _grouped(runs, "group").items()
        ),
    )
    notes = []
    for name, own in solvers.items():
        for peer in solvers.keys() & _PEERS if name in _DEFAULTS else ():
            notes.append(_comparison(own, solvers[peer]))
        missed = [run for run in own if not run.solved]
        if name not in _PEERS and 0 < len(missed) <= 12:
            notes.append(f"{name} did not answer {_names(missed, 12)}.")
    backers = Counter(run.case for run in runs if run.solved)
    if new := list({run.case: run for run in runs if run.solved and not run.confirmed}.values()):
        alone = sum(backers[run.case] == 1 for run in new)
        notes.append(
            f"For {len(new)} answered cases the data has no proved optimum or answer to compare with; "
            f"{alone} of these were answered in one run only."
        )
    if notes:
        yield "\n".join(f"- {note}" for note in notes)


def _speed(pairs: Sequence[tuple[Run, Run]]) -> str:
    ratio = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs)
    return f"{ratio:.1f} times as fast" if ratio >= 1 else f"{1 / ratio:.1f} times as slow"


def _comparison(ours: Sequence[Run], theirs: Sequence[Run]) -> str:
    us, them = ours[0].solver, theirs[0].solver
    rivals = {run.case: run for run in theirs}
    pairs = [(run, rivals[run.case]) for run in ours if run.case in rivals]
    both = [(a, b) for a, b in pairs if a.solved and b.solved]
    words = [f"**{us} against {them}.**"]
    slow = [(a, b) for a, b in both if b.seconds > 1]
    outlasted = [(a, b) for a, b in pairs if a.solved and b.status == "timeout"]
    if both:
        words.append(f"On the {len(both)} cases that both answered, {us} is {_speed(both)}.")
    if slow:
        words.append(f"On the {len(slow)} of those where {them} took over 1 s, it is {_speed(slow)}.")
    if slow and outlasted:
        more = f"the {len(outlasted)} that {us} answered and {them} did not, counted at the limit"
        words.append(f"With {more}, it is {_speed(slow + outlasted)}.")
    if slower := [(a, b) for a, b in both if a.seconds > b.seconds]:
        a, b = max(slower, key=lambda pair: pair[0].seconds / pair[1].seconds)
        worst = f"`{a.case}`, {_time(b.seconds)} against {_time(a.seconds)}"
        words.append(f"{them} is faster on {len(slower)}, most of all on {worst}.")
    lost = [a for a, b in pairs if b.solved and not a.solved]
    won = sum(a.solved and not b.solved for a, b in pairs)
    words.append(f"Only {us} answered {won}; only {them}, {len(lost)}{f': {_names(lost)}' if lost else ''}.")
    return " ".join(words)


def _by_size(runs: Sequence[Run]) -> dict[int, Run]:
    """For each number of vertices, the run of median time, or one that gave no answer."""
    sizes: dict[int, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.seconds):
        sizes.setdefault(int(re.findall(r", (\d+)", run.case)[-1]), []).append(run)
    return {n: next((r for r in own if not r.solved), own[len(own) // 2]) for n, own in sorted(sizes.items())}


def _scaling(runs: Sequence[Run]) -> Iterator[str]:
    rows = []
    for group, own in _grouped(runs, "group").items():
        sizes = _by_size(own)
        for n, (last, run) in zip(sizes, pairwise([None, *sizes.values()]), strict=True):
            assert run is not None
            growth = ["", ""]
            if last is not None and last.solved and run.solved:
                growth = [f"× {run.seconds / last.seconds:.1f}", f"× {run.megabytes / last.megabytes:.1f}"]
            memory = f"{run.megabytes:,.0f} MB" if run.solved else ""
            rows.append(["" if last else group, f"{n:,}", _outcome(run), growth[0], memory, growth[1]])
    yield _table(["problem", "vertices", "time", "growth", "peak memory", "growth"], rows)
    yield f"![Time and peak memory against the number of vertices]({_SCALING})"


def _each_case(runs: Sequence[Run]) -> Iterator[str]:
    rows = ([run.case, _outcome(run)] for run in sorted(runs, key=lambda run: run.case))
    yield _table(["case", "time"], rows)


def _startup(runs: Sequence[Run]) -> Iterator[str]:
    times = sorted(run.seconds for run in runs if run.solved)
    spread = [f"{seconds:.3f} s" for seconds in (times[0], median(times), times[-1])] if times else [""] * 3
    yield _table(["runs answered", "fastest", "median", "slowest"], [[_share(runs), *spread]])


def _oracle(runs: Sequence[Run]) -> Iterator[str]:
    for run in runs:
        counts = re.findall(r"(?m)^ *(\d+)  (.*)", run.note) if run.solved else []
        if counts:
            yield f"The oracle found no fault, in {_time(run.seconds)} on {run.cores} cores."
            yield _table(["engine or kind", "instances"], ([name, f"{int(n):,}"] for n, name in counts))
        else:
            yield f"```text\n{run.note}\n```"


def _cactus_panels(runs: Sequence[Run]) -> list[Panel]:
    panels = []
    for suite in "treewidth", "core", "optima":
        solvers = _grouped((run for run in runs if run.suite == suite), "solver")
        series = {
            f"{name} ({_share(own)})": list(enumerate(sorted(run.seconds for run in own if run.solved), 1))
            for name, own in solvers.items()
        }
        if series:
            panels.append(Panel(suite, "cases answered", "seconds", series, max(map(len, solvers.values()))))
    return panels


def _scaling_panels(runs: Sequence[Run]) -> list[Panel]:
    lines = {group: _by_size(own) for group, own in _grouped(runs, "group").items()}

    def series(cost: str) -> dict[str, list[tuple[float, float]]]:
        return {
            g: [(n, getattr(r, cost)) for n, r in sizes.items() if r.solved] for g, sizes in lines.items()
        }

    costs = {"seconds": "time", "megabytes": "peak memory"} if lines else {}
    return [Panel(title, "vertices", cost, series(cost)) for cost, title in costs.items()]
