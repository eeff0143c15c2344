"""Running a suite: the cases that have no result yet, each timed, checked and recorded."""

from __future__ import annotations

import json
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from benchmarks.cases import Case
from benchmarks.measure import measure, pinned
from benchmarks.results import Results, Run, setting
from benchmarks.suites import Solver, Suite

CAMPAIGNS = {"oracle": "benchmarks.oracle_campaign", "mutants": "benchmarks.mutants"}
"""The suites that are one run of a module, on all cores."""
_CAMPAIGN_SECONDS = 1800

Turn = tuple[Case, Sequence[Solver]]
"""A case, and the solvers that take it one after the other."""


def run_suite(name: str, suite: Suite, results: Results, sample: int | None = None) -> Iterator[Run]:
    solvers = [solver for solver in suite.solvers if solver.program and not _complete(name, solver, results)]
    if not solvers:
        return
    with tempfile.TemporaryDirectory() as folder:
        cases = suite.cases(Path(folder))
        done = {(run.solver, run.case) for run in results.runs if run.suite == name}
        for together in [solvers] if suite.paired else [[solver] for solver in solvers]:
            first = together[0]
            taken = list(filter(first.takes, cases))
            chosen = taken if sample is None or len(taken) <= 8 else taken[:: -(-len(taken) // sample)]
            lanes = _lanes(first.cores)
            blank = Run(
                suite=name,
                solver="",
                case="",
                group="",
                total=len(taken),
                limit=first.limit,
                cores=len(lanes[0]),
                status="timeout",
                seconds=0,
                megabytes=0,
                setting=setting(),
            )
            turns = [
                (case, [solver for solver in order if (solver.name, case.name) not in done])
                for case, order in _alternating(chosen, together)
            ]
            for run in chain.from_iterable(pinned(partial(_back_to_back, blank), turns, lanes)):
                results.add(run)
                yield run


def _alternating(cases: Sequence[Case], solvers: Sequence[Solver]) -> Iterator[Turn]:
    """The solvers' order is reversed on every other case of a group."""
    seen: Counter[str] = Counter()
    for case in cases:
        yield case, solvers[::-1] if seen[case.group] % 2 else solvers
        seen[case.group] += 1


def _back_to_back(blank: Run, turn: Turn) -> list[Run]:
    case, solvers = turn
    return [run_case(solver, replace(blank, solver=solver.name), case) for solver in solvers]


def _complete(name: str, solver: Solver, results: Results) -> bool:
    runs = [run for run in results.runs if (run.suite, run.solver) == (name, solver.name)]
    return bool(runs) and len(runs) >= runs[0].total


def _lanes(width: int) -> list[Sequence[int]]:
    """The cores that we may use, in groups that share none."""
    cores = sorted(os.sched_getaffinity(0))
    return [cores[first : first + width] for first in range(0, max(len(cores) - width, 0) + 1, width)]


def run_case(solver: Solver, blank: Run, case: Case) -> Run:
    assert solver.program is not None
    with tempfile.TemporaryDirectory() as folder:
        call = solver.program(case, Path(folder))
        cost = measure(call.command, solver.limit)
        run = replace(blank, case=case.name, group=case.group, seconds=cost.seconds, megabytes=cost.megabytes)
        if cost.code is None:
            return replace(run, status="timeout")
        try:
            claim = call.read(cost)
        except (ValueError, LookupError, TypeError) as error:
            said = cost.stderr.strip().splitlines()[-1:] or [str(error)]
            return replace(run, status="failed", note=f"exit {cost.code}: {said[0][:200]}")
        if claim.answer == "unknown":
            return replace(run, status="unknown")
        flaw = call.judge(call.case, claim)
    return replace(
        run,
        status="wrong" if flaw else "solved" if claim.optimal else "unproved",
        seconds=claim.seconds or cost.seconds,
        answer=claim.answer,
        value=claim.value and claim.value * (1 if call.case.rule == case.rule else 2),
        confirmed=case.answer == "no" or case.optimum is not None,
        note=flaw or "",
        figures=dict(claim.figures or {}),
    )


def run_campaign(name: str, results: Results, sample: int | None = None) -> Iterator[Run]:
    """What the module printed is the note. A last line of JSON gives the figures."""
    if any(run.suite == name for run in results.runs):
        return
    cores = len(os.sched_getaffinity(0))
    options = ["--jobs", str(cores), *([str(sample)] if sample else [])]
    top = str(Path(__file__).parent.parent)
    cost = measure(["env", "-C", top, sys.executable, "-m", CAMPAIGNS[name], *options], _CAMPAIGN_SECONDS)
    last = cost.stdout.rstrip().rpartition("\n")[2]
    finished = cost.code == 0 or " faults in " in last
    run = Run(
        suite=name,
        solver="oracle",
        case="campaign",
        group="campaign",
        total=1,
        limit=_CAMPAIGN_SECONDS,
        cores=cores,
        status="solved" if cost.code == 0 else "wrong" if finished else "failed",
        seconds=cost.seconds,
        megabytes=cost.megabytes,
        note=(cost.stdout if finished else cost.stderr[-200:] or "out of time").rstrip(),
        figures=json.loads(last) if finished and last.startswith("{") else {},
        setting=setting(),
    )
    results.add(run)
    yield run


def contradictions(runs: Sequence[Run]) -> list[str]:
    """Every wrong answer, and every case on which two solvers differ though the data refutes neither."""
    found = [f"{run.suite}, {run.case}: {run.solver}: {run.note}" for run in runs if run.status == "wrong"]
    first: dict[tuple[str, str], Run] = {}
    for run in filter(lambda run: run.solved, runs):
        other = first.setdefault((run.suite, run.case), run)
        if (other.answer, other.value) != (run.answer, run.value):
            said = (
                f"{one.solver} says {one.answer if one.value is None else one.value}" for one in (other, run)
            )
            found.append(f"{run.suite}, {run.case}: {', '.join(said)}")
    return found
