"""Many cases against one solver, here or spread over processes, always with the same outcome."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeVar

from msolreconf.base.errors import InputError, counted
from msolreconf.oracle.agreement import Referee, large_kinds
from msolreconf.oracle.function import Function
from msolreconf.oracle.isolation import Died, Isolated, Process
from msolreconf.oracle.judge import Failure, Solver, confirm, judge
from msolreconf.oracle.large import case_for, is_large_turn
from msolreconf.oracle.plan import MAX_VERTICES, Plan
from msolreconf.oracle.recurrence import Finding, Sighting, distinct, examine, examine_here
from msolreconf.oracle.truth import KINDS
from msolreconf.solvers.processes.failures import Unportable
from msolreconf.solvers.processes.pool import spread

Task = TypeVar("Task")
Result = TypeVar("Result")

# Cases in one task. A task is cheap on a local process, and dear on a cluster. A function gets a fresh
# process for each long task, so that what earlier cases leave behind is the same with any number of jobs.
_SHORT_TASK, _LONG_TASK = 4, 25
# If the first so many turns find no large question, the plan is refused.
_LARGE_TURNS = 10


@dataclass
class Outcome:
    """Of the cases that ran. Unless the campaign keeps going, the first that failed is the last."""

    cases: int = 0
    kinds: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(KINDS, 0)))
    unknown: int = 0
    replaced: int = 0
    """Large questions that were not found or not settled, so that a small one was asked."""
    findings: list[Finding] = field(default_factory=list)

    @property
    def finding(self) -> Finding | None:
        return self.findings[0] if self.findings else None


class _Asked(NamedTuple):
    """One case, as it went."""

    kinds: tuple[str, ...]
    replaced: bool
    sighting: Sighting | None


def check_seconds(seconds: float) -> None:
    if not isinstance(seconds, int | float) or not 0 < seconds <= 10**6:
        raise InputError(f"the time-out must be above 0 and at most a million seconds, not {seconds!r}")


def run_campaign(
    plan: Plan,
    solver: Solver,
    cases: int,
    *,
    allow_unknown: bool = False,
    keep_going: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    listener: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """With neither `jobs` nor `scheduler`, the solver answers the cases in this process."""
    if type(cases) is not int or cases < 1:
        raise InputError(f"the number of cases must be a whole number of 1 or more, not {cases!r}")
    outcome, sightings = Outcome(), []
    if plan.large_vertices is not None:
        outcome.kinds.update(dict.fromkeys(large_kinds(plan.large_vertices), 0))
    run = _Run(plan, solver, allow_unknown, keep_going, jobs, scheduler)
    with closing(run), closing(run.asked(cases)) as results:
        for asked in results:
            outcome.cases += 1
            outcome.kinds.update(asked.kinds)
            outcome.replaced += asked.replaced
            if listener is not None:
                listener(outcome)
            if asked.sighting is not None and run.tolerates(asked.sighting):
                outcome.unknown += 1
            elif asked.sighting is not None:
                sightings.append(asked.sighting)
                if not keep_going:
                    break
            if not sightings and outcome.cases == min(cases, 2 * _LARGE_TURNS):
                _check_large(outcome)
        results.close()
        outcome.findings = run.findings(sightings) if sightings else []
    return outcome


def _check_large(outcome: Outcome) -> None:
    if 0 < outcome.replaced == outcome.cases // 2:
        raise InputError(
            f"for this problem and options, {counted(outcome.replaced, 'try', 'tries')} gave no large "
            f"question that two engines answer; try fewer steps, or at most {MAX_VERTICES} vertices"
        )


class _Run:
    """Where the cases are asked, and where failures are examined."""

    def __init__(
        self,
        plan: Plan,
        solver: Solver,
        allow_unknown: bool,
        keep_going: bool,
        jobs: int | None,
        scheduler: str | None,
    ) -> None:
        self._plan, self._solver, self._jobs, self._scheduler = plan, solver, jobs, scheduler
        self._is_here = jobs is None and scheduler is None
        self._keep_going = keep_going
        self.tolerates = partial(_is_tolerated, allow_unknown)
        # A function that runs here leaves its state here. So a copy of this process is put aside first.
        self._untouched = Process(partial(examine, plan, solver), supervised=True)
        if self._is_here and isinstance(solver, Function):
            with suppress(Unportable):
                self._untouched.open()

    def close(self) -> None:
        self._untouched.close()

    def asked(self, cases: int) -> Generator[_Asked, None, None]:
        if self._is_here:
            return _ask(self._plan, self._solver, range(cases))
        is_long = self._scheduler is not None or isinstance(self._solver, Function)
        return self._spread_cases(range(cases), _LONG_TASK if is_long else _SHORT_TASK)

    def _spread_cases(self, numbers: range, size: int) -> Generator[_Asked, None, None]:
        tasks = [numbers[first : first + size] for first in range(0, len(numbers), size)]
        work = partial(_task, self._plan, self._solver, self._keep_going, self.tolerates)
        with closing(self._in_order(work, tasks)) as results:
            for task, asked in zip(tasks, results, strict=True):
                if asked is not None:
                    yield from asked
                elif len(task) > 1:  # One of these makes the solver take even its worker down. Find which.
                    yield from self._spread_cases(task, 1)
                else:
                    with closing(Referee()) as referee:
                        case = case_for(self._plan, task[0], referee)
                    fatal = Failure(case, "crash", "the solver crashed, and its worker with it", "worker")
                    yield _Asked(case.kinds, False, Sighting(fatal, task[0], range(0)))

    def findings(self, sightings: Sequence[Sighting]) -> list[Finding]:
        findings = None
        if not self._is_here:
            [findings] = self._in_order(partial(examine, self._plan, self._solver), [sightings])
        elif not isinstance(self._solver, Function):
            findings = examine_here(self._plan, self._solver, sightings)
        else:
            with suppress(Died):
                findings = self._examine_function(sightings)
        if findings is not None:
            return findings
        unshrunk = distinct([Finding(one.failure, one) for one in sightings])
        return [one._replace(confirmed_by=confirm(one.failure.case)) for one in unshrunk]

    def _examine_function(self, sightings: Sequence[Sighting]) -> list[Finding]:
        """In the copy that was put aside. What does not fail there at all may still fail steadily here."""
        here = partial(examine_here, self._plan, self._solver)

        def steady_here(finding: Finding) -> Finding:
            [own] = here([finding.sighting])
            return (
                own._replace(recurs="in this process", cases=finding.cases)
                if own.recurs == "alone"
                else finding
            )

        if self._untouched.is_open:
            with suppress(Unportable):
                return distinct(
                    [one if one.failed else steady_here(one) for one in self._untouched(sightings)]
                )
        return distinct([one._replace(recurs="not checked") for one in here(sightings)])

    def _in_order(
        self, function: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Generator[Result | None, None, None]:
        """None for a task whose worker kept dying."""
        early: dict[int, Result | None] = {}
        due = 0
        results = spread(function, tasks, jobs=self._jobs, scheduler=self._scheduler, lost=lambda _: None)
        with closing(results):
            for position, result in results:
                early[position] = result
                while due in early:
                    yield early.pop(due)
                    due += 1


def _is_tolerated(allow_unknown: bool, sighting: Sighting) -> bool:
    return allow_unknown and sighting.failure.kind == "unknown"


def _ask(plan: Plan, solver: Solver, numbers: range) -> Generator[_Asked, None, None]:
    first = numbers.start
    with closing(Referee()) as referee:
        for number in numbers:
            if isinstance(solver, Isolated) and not solver.process.is_used:
                first = number
            case = case_for(plan, number, referee)
            failure = judge(solver, case)
            replaced = is_large_turn(plan, number) and not case.engines
            yield _Asked(case.kinds, replaced, failure and Sighting(failure, number, range(first, number)))


def _task(
    plan: Plan, solver: Solver, keep_going: bool, tolerates: Callable[[Sighting], bool], numbers: range
) -> list[_Asked]:
    """In a worker, where a function never runs itself, so that the worker can be copied again."""
    results = []
    with ExitStack() as stack:
        if isinstance(solver, Function):
            solver = stack.enter_context(closing(Isolated(solver)))
        for asked in stack.enter_context(closing(_ask(plan, solver, numbers))):
            results.append(asked)
            if not (keep_going or asked.sighting is None or tolerates(asked.sighting)):
                break
    return results
