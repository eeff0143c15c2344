"""From the recorded runs to the tables and plots of the benchmark page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median

from benchmarks import catalogue_report, certificates_report, explore_report, oracle_report, restated_report
from benchmarks.plots import Panel, figure
from benchmarks.results import Run
from benchmarks.tables import (
    MEASURED,
    PEERS,
    bullets,
    cases,
    duration,
    faults,
    grouped,
    losses,
    measured,
    names,
    outcome,
    scores,
    share,
    speed,
    table,
    unconfirmed,
)

_DEFAULTS = ("auto", "auto-one-core", "solve")
_UNMEASURED = "Not measured."
_CACTUS, _SCALING = "benchmarks-cactus.svg", "benchmarks-scaling.svg"
_PLOTTED = "treewidth", "core", "optima"
"""The suites of the summary's plot."""

Writer = Callable[[Sequence[Run]], Iterable[str]]


def sections(runs: Sequence[Run]) -> dict[str, str]:
    """Markdown for each pair of markers on the page."""
    writers: dict[str, Writer] = {
        **dict.fromkeys(_PLOTTED, _contest),
        "scaling": _scaling,
        "planar": _each_case,
        "startup": _startup,
        "oracle": oracle_report.campaign,
        "mutants": oracle_report.mutants,
        "catalogue-check": catalogue_report.contest,
        "catalogue-solve": catalogue_report.contest,
        "forcing-grid": catalogue_report.each_run,
        "restated": restated_report.spellings,
        "edge-sets": explore_report.against_peer,
        "counters": _counters,
        "certificates": certificates_report.claims,
        "sweeps": explore_report.against_peer,
        "large-sweep": explore_report.each_run,
        "components": explore_report.each_run,
        "farthest": explore_report.farthest,
        "tiny": explore_report.tiny,
    }
    by_suite = grouped(runs, "suite")
    blocks = {name: write(by_suite[name]) if name in by_suite else [] for name, write in writers.items()}
    blocks["summary"] = _summary(runs) if runs else []
    return {name: "\n\n".join(parts) or _UNMEASURED for name, parts in blocks.items()}


def write_page(page: Path, runs: Sequence[Run]) -> None:
    """Rewrite the sections of the suites that have runs, and keep the others.

    The summary and its plot are kept unless all the plotted suites have runs. A section says when it was
    measured only if the summary does not speak for it.
    """
    text, by_suite = page.read_text(encoding="utf-8"), grouped(runs, "suite")
    whole = by_suite.keys() >= set(_PLOTTED)
    summarised = _summarised(runs) if whole else []
    old_date = re.findall(f"(?<=<!-- begin summary -->\n){MEASURED}.*", text)
    for name, section in sections(runs).items():
        before, begin, rest = text.partition(f"<!-- begin {name} -->\n")
        kept, end, after = rest.partition(f"<!-- end {name} -->")
        if not end:
            raise ValueError(f"{page}: the markers of the section {name!r} are missing")
        if own := by_suite.get(name):
            date = [] if all(run in summarised for run in own) else [measured(own)]
            parts = [*date, *([] if whole else faults(own)), section]
        elif not whole:
            continue
        elif name == "summary":
            parts = [section]
        else:
            parts = [*([] if kept.startswith((MEASURED, _UNMEASURED)) else old_date), kept.rstrip("\n")]
        text = before + begin + "\n\n".join(parts) + "\n" + end + after
    if whole:
        plot = figure("Cases answered within a time", _cactus_panels(runs))
        page.with_name(_CACTUS).write_text(plot, encoding="utf-8")
    if panels := _scaling_panels(by_suite.get("scaling", [])):
        page.with_name(_SCALING).write_text(figure("Time and memory by graph size", panels), encoding="utf-8")
    page.write_text(text, encoding="utf-8")


def _summarised(runs: Sequence[Run]) -> list[Run]:
    """The runs on the commit and machine that have the most."""
    places = [(run.setting.get("commit"), run.setting.get("machine")) for run in runs]
    [(usual, _)] = Counter(places).most_common(1)
    return [run for run, place in zip(runs, places, strict=True) if place == usual]


def _summary(runs: Sequence[Run]) -> Iterator[str]:
    yield measured(_summarised(runs))
    yield from faults(runs)
    if _cactus_panels(runs):
        yield f"![Cases answered within a time, by suite and solver]({_CACTUS})"


def _contest(runs: Sequence[Run]) -> Iterator[str]:
    yield from scores(runs)
    solvers = grouped(runs, "solver")
    notes = []
    for name, own in solvers.items():
        for peer in solvers.keys() & PEERS if name in _DEFAULTS else ():
            notes.append(_comparison(own, solvers[peer]))
        missed = [run for run in own if not run.solved]
        if name not in PEERS and 0 < len(missed) <= 12:
            notes.append(f"{name} did not answer {names(missed, 12)}.")
    if notes := notes + unconfirmed(runs):
        yield bullets(notes)


def _comparison(ours: Sequence[Run], theirs: Sequence[Run]) -> str:
    us, them = ours[0].solver, theirs[0].solver
    rivals = {run.case: run for run in theirs}
    pairs = [(run, rivals[run.case]) for run in ours if run.case in rivals]
    both = [(a, b) for a, b in pairs if a.solved and b.solved]
    words = [f"**{us} against {them}.**"]
    slow = [(a, b) for a, b in both if b.seconds > 1]
    outlasted = [(a, b) for a, b in pairs if a.solved and b.status == "timeout"]
    if both:
        words.append(f"On the {cases(len(both))} that both answered, {us} is {speed(both)}.")
    if slow:
        words.append(f"On the {len(slow)} of those where {them} took over 1 s, it is {speed(slow)}.")
    if slow and outlasted:
        more = f"the {len(outlasted)} where only {them} ran out of time, counted at the limit"
        words.append(f"With {more}, it is {speed(slow + outlasted)}.")
    if slower := [(a, b) for a, b in both if a.seconds > b.seconds]:
        a, b = max(slower, key=lambda pair: pair[0].seconds / pair[1].seconds)
        worst = f"`{a.case}`, {duration(b.seconds)} against {duration(a.seconds)}"
        words.append(f"{them} is faster on {len(slower)}, most of all on {worst}.")
    return " ".join(words + losses(us, them, pairs))


def _by_size(runs: Sequence[Run]) -> dict[int, Run]:
    """For each number of vertices, the run of median time, or one that gave no answer."""
    sizes: dict[int, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.seconds):
        sizes.setdefault(int(re.findall(r", (\d+)", run.case)[-1]), []).append(run)
    return {n: next((r for r in own if not r.solved), own[len(own) // 2]) for n, own in sorted(sizes.items())}


def _growth(runs: Sequence[Run]) -> str:
    rows = []
    for group, own in grouped(runs, "group").items():
        sizes = _by_size(own)
        for n, (last, run) in zip(sizes, pairwise([None, *sizes.values()]), strict=True):
            assert run is not None
            growth = ["", ""]
            if last is not None and last.solved and run.solved:
                growth = [f"× {run.seconds / last.seconds:.1f}", f"× {run.megabytes / last.megabytes:.1f}"]
            memory = f"{run.megabytes:,.0f} MB" if run.solved else ""
            rows.append(["" if last else group, f"{n:,}", outcome(run), growth[0], memory, growth[1]])
    return table(["problem", "vertices", "time", "growth", "peak memory", "growth"], rows)


def _counters(runs: Sequence[Run]) -> Iterator[str]:
    yield _growth(runs)


def _scaling(runs: Sequence[Run]) -> Iterator[str]:
    yield _growth(runs)
    yield f"![Time and peak memory against the number of vertices]({_SCALING})"


def _each_case(runs: Sequence[Run]) -> Iterator[str]:
    rows = ([run.case, outcome(run)] for run in sorted(runs, key=lambda run: run.case))
    yield table(["case", "time"], rows)


def _startup(runs: Sequence[Run]) -> Iterator[str]:
    times = sorted(run.seconds for run in runs if run.solved)
    spread = [f"{seconds:.3f} s" for seconds in (times[0], median(times), times[-1])] if times else [""] * 3
    yield table(["runs answered", "fastest", "median", "slowest"], [[share(runs), *spread]])


def _cactus_panels(runs: Sequence[Run]) -> list[Panel]:
    panels = []
    for suite in _PLOTTED:
        solvers = grouped((run for run in runs if run.suite == suite), "solver")
        series = {
            f"{name} ({share(own)})": list(enumerate(sorted(run.seconds for run in own if run.solved), 1))
            for name, own in solvers.items()
        }
        if series:
            panels.append(Panel(suite, "cases answered", "seconds", series, max(map(len, solvers.values()))))
    return panels


def _scaling_panels(runs: Sequence[Run]) -> list[Panel]:
    lines = {group: _by_size(own) for group, own in grouped(runs, "group").items()}

    def series(cost: str) -> dict[str, list[tuple[float, float]]]:
        return {
            g: [(n, getattr(r, cost)) for n, r in sizes.items() if r.solved] for g, sizes in lines.items()
        }

    costs = {"seconds": "time", "megabytes": "peak memory"} if lines else {}
    return [Panel(title, "vertices", cost, series(cost)) for cost, title in costs.items()]
