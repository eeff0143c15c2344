"""Many cases against one solver, here or spread over processes, always with the same outcome."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeVar

from msolreconf.base.errors import InputError
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.judge import Failure, Solver, confirm, judge
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.shrink import shrink
from msolreconf.oracle.truth import KINDS
from msolreconf.solvers.processes.pool import WorkerLostError, spread

Task = TypeVar("Task")
Result = TypeVar("Result")

# Cases in one task. A task is cheap on a local process, and dear on a cluster.
_LOCAL_CHUNK, _CLUSTER_CHUNK = 4, 25


class Finding(NamedTuple):
    failure: Failure
    """After shrinking."""
    vertices_before: int
    confirmed_by: str | None


@dataclass
class Outcome:
    """Of the cases up to the first that failed, that one included."""

    cases: int = 0
    kinds: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(KINDS, 0)))
    unknown: int = 0
    finding: Finding | None = None


def check_seconds(seconds: float) -> None:
    if not isinstance(seconds, int | float) or not 0 < seconds <= 10**6:
        raise InputError(f"the time-out must be above 0 and at most a million seconds, not {seconds!r}")


def run_campaign(
    plan: Plan,
    solver: Solver,
    cases: int,
    *,
    allow_unknown: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    listener: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """With neither `jobs` nor `scheduler`, the solver runs in this process."""
    if type(cases) is not int or cases < 1:
        raise InputError(f"the number of cases must be a whole number of 1 or more, not {cases!r}")
    outcome = Outcome()

    def first_failure(chunk: int, end: int) -> Failure | None:
        tasks = (range(first, min(first + chunk, end)) for first in range(outcome.cases, end, chunk))
        with closing(_in_order(partial(_run, plan, solver, allow_unknown), tasks, jobs, scheduler)) as parts:
            for part, failure in parts:
                outcome.cases += part.cases
                outcome.kinds.update(part.kinds)
                outcome.unknown += part.unknown
                if listener is not None:
                    listener(outcome)
                if failure is not None:
                    return failure
        return None

    chunk = _LOCAL_CHUNK if scheduler is None else _CLUSTER_CHUNK
    failure = None
    while failure is None and outcome.cases < cases:
        try:
            failure = first_failure(chunk, cases)
        except WorkerLostError:
            try:  # One of the next cases makes the solver take its process down. Find which.
                failure = first_failure(1, min(outcome.cases + chunk, cases))
            except WorkerLostError:
                case = make_case(plan, outcome.cases)
                outcome.cases += 1
                outcome.kinds.update(case.kinds)
                fatal = Failure(case, "crash", "the solver crashed, and its process with it")
                outcome.finding = Finding(fatal, case.question.graph.plain.n, None)
                break
    if failure is not None:
        try:
            [outcome.finding] = _in_order(partial(_examine, plan, solver), [failure], jobs, scheduler)
        except WorkerLostError:
            outcome.finding = Finding(failure, failure.case.question.graph.plain.n, confirm(failure.case))
    return outcome


def _run(plan: Plan, solver: Solver, allow_unknown: bool, numbers: range) -> tuple[Outcome, Failure | None]:
    outcome = Outcome()
    for number in numbers:
        case = make_case(plan, number)
        outcome.cases += 1
        outcome.kinds.update(case.kinds)
        if failure := judge(solver, case):
            if failure.kind != "unknown" or not allow_unknown:
                return outcome, failure
            outcome.unknown += 1
    return outcome, None


def _examine(plan: Plan, solver: Solver, failure: Failure) -> Finding:
    small = shrink(plan, solver, failure)
    return Finding(small, failure.case.question.graph.plain.n, confirm(small.case))


def _in_order(
    function: Callable[[Task], Result], tasks: Iterable[Task], jobs: int | None, scheduler: str | None
) -> Generator[Result, None, None]:
    if jobs is None and scheduler is None:
        yield from map(function, tasks)
        return
    early: dict[int, Result] = {}
    due = 0
    with closing(spread(function, tasks, jobs=jobs, scheduler=scheduler)) as results:
        for position, result in results:
            early[position] = result
            while due in early:
                yield early.pop(due)
                due += 1
