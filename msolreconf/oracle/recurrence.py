"""Whether a failure comes back in a fresh process, and what it takes to bring it back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from typing import Literal, NamedTuple

from msolreconf.oracle.agreement import Referee
from msolreconf.oracle.function import Function
from msolreconf.oracle.isolation import Isolated
from msolreconf.oracle.judge import Failure, Solver, confirm, could_fail, judge
from msolreconf.oracle.large import case_for
from msolreconf.oracle.plan import Plan, is_small
from msolreconf.oracle.shrink import Budget, shrink
from msolreconf.oracle.truth import Solved
from msolreconf.solvers.processes.failures import Unportable

Recurs = Literal["alone", "after earlier cases", "sometimes", "in this process", "not checked"]

# Runs that must all fail for a failure to be steady; twice as many must pass for it to need earlier cases.
_REPEATS = 5
# Runs of the solver for one shrinking, and what a run that hangs counts for.
_RUNS, _HANG = 400, 200
# The same, where each try needs a new process and earlier cases.
_RUNS_IN_A_ROW = 60
# Of the failures that look alike, so many are asked alone, to see whether they differ in that.
_SAMPLE = 10


class Sighting(NamedTuple):
    """A failure as a campaign met it."""

    failure: Failure
    number: int
    history: range
    """The cases that the solver's process had been asked before."""


class Finding(NamedTuple):
    failure: Failure
    """After shrinking."""
    sighting: Sighting
    recurs: Recurs = "not checked"
    failed: int = 0
    tries: int = 0
    """How often the shrunk case was asked again, after the `earlier` ones if there are any."""
    earlier: tuple[Solved, ...] = ()
    only_copies: bool = False
    """Whether the fresh processes were all copies of the caller, as a new interpreter could not be used."""
    confirmed_by: str | None = None
    cases: int = 1
    """How many failed in this way."""

    @property
    def identity(self) -> tuple[object, ...]:
        """Findings are distinct if they differ in this."""
        return *self.failure.symptom, is_small(self.failure.case.question), self.recurs


def examine(plan: Plan, solver: Solver, sightings: Sequence[Sighting]) -> list[Finding]:
    """The distinct failures, shrunk. A function must not have run in this process, which is copied for it."""
    if not isinstance(solver, Function):
        return examine_here(plan, solver, sightings)
    with (
        closing(Referee()) as referee,
        closing(Isolated(solver)) as copies,
        closing(Isolated(solver, anew=True)) as interpreters,
    ):
        with suppress(Unportable):
            interpreters.process.open()  # It is slow to start, which it can do meanwhile.
        quick, thorough = _Examiner(plan, copies, referee), _Examiner(plan, interpreters, referee)
        return distinct([thorough.repeated(quick.finding(group)) for group in quick.groups(sightings)])


def examine_here(plan: Plan, solver: Solver, sightings: Sequence[Sighting]) -> list[Finding]:
    """For a solver that starts its own process each time, or that cannot be given one."""
    with closing(Referee()) as referee:
        examiner = _Examiner(plan, solver, referee)
        return distinct([examiner.finding(group) for group in examiner.groups(sightings)])


def distinct(findings: Sequence[Finding]) -> list[Finding]:
    """The first of each identity, counting for the others too."""
    found: dict[tuple[object, ...], Finding] = {}
    for finding in sorted(findings, key=lambda finding: finding.sighting.number):
        first = found.setdefault(finding.identity, finding._replace(cases=0))
        found[finding.identity] = first._replace(cases=first.cases + finding.cases)
    return list(found.values())


class _Examiner:
    def __init__(self, plan: Plan, solver: Solver, referee: Referee) -> None:
        self._plan, self._solver, self._referee = plan, solver, referee
        self._process = solver.process if isinstance(solver, Isolated) else None

    def groups(self, sightings: Sequence[Sighting]) -> list[list[Sighting]]:
        """Those that look alike, parted by whether they fail alone: leftover state can mimic a fault."""
        alike: dict[tuple[object, ...], list[Sighting]] = {}
        for one in sightings:
            alike.setdefault((*one.failure.symptom, is_small(one.failure.case.question)), []).append(one)
        groups = []
        for group in alike.values():
            parted = self._process is not None and len(group) > 1 and group[0].failure.kind != "hang"
            alone = [bool(self._recurred(one.failure, (), 1)) for one in group[: _SAMPLE * parted]]
            others = [one for one, fails in zip(group, alone, strict=False) if fails != alone[0]]
            groups += [[one for one in group if one not in others], others]
        return [group for group in groups if group]

    def finding(self, group: Sequence[Sighting]) -> Finding:
        finding = self._diagnosed(group[0])
        case = self._referee.with_distance(finding.failure.case)
        return finding._replace(
            failure=finding.failure._replace(case=case), confirmed_by=confirm(case), cases=len(group)
        )

    def repeated(self, finding: Finding) -> Finding:
        """The finding, as it stands up here. If it does not, what this examiner finds by itself."""
        if finding.recurs == "sometimes":
            return finding
        with suppress(Unportable):
            if self._recurred(finding.failure, finding.earlier, 1):
                return finding
            first = finding.sighting
            if not any(self._recurred(first.failure, run, 1) for run in ((), self._history(first))):
                return finding._replace(recurs="in this process")
            return self.finding([first])._replace(cases=finding.cases)
        return finding._replace(only_copies=True)

    def _diagnosed(self, sighting: Sighting) -> Finding:
        failure = sighting.failure
        repeats = 1 if failure.kind == "hang" else _REPEATS
        patience = 1 if failure.kind == "hang" else 2 * _REPEATS
        earlier: tuple[Solved, ...] = ()
        if any(self._recurred(failure, (), 1) for _ in range(patience)):
            failure = self._shrunk(failure, self._quick_ask(failure), _RUNS)
        else:
            earlier = self._history(sighting)
            if not earlier or not self._recurred(failure, earlier, 1):
                return Finding(failure, sighting, "sometimes", 0, patience)
            failure, earlier = self._shrunk_run(failure, earlier)
        # A hang has just been seen in a fresh process, and each repeat would take the whole time-out.
        failed = 1 if failure.kind == "hang" else self._recurred(failure, earlier, repeats)
        if failed == repeats:
            return Finding(
                failure, sighting, "after earlier cases" if earlier else "alone", failed, repeats, earlier
            )
        return Finding(failure, sighting, "sometimes", failed, repeats, earlier)

    def _history(self, sighting: Sighting) -> tuple[Solved, ...]:
        """What can be asked again before the failure. Without a process of ours, there is no fresh start."""
        numbers = range(0) if self._process is None else sighting.history
        return tuple(case_for(self._plan, number, self._referee) for number in numbers)

    def _fresh(self, cases: Sequence[Solved]) -> Failure | None:
        """Ask them in a row in a fresh process, and judge the last."""
        if self._process is not None and self._process.is_used:
            self._process.close()
        return [judge(self._solver, case) for case in cases][-1]

    def _recurred(self, failure: Failure, earlier: Sequence[Solved], tries: int) -> int:
        return sum(failure.is_like(self._fresh([*earlier, failure.case])) for _ in range(tries))

    def _quick_ask(self, failure: Failure) -> Callable[[Solved], Failure | None]:
        """Only a failure in a fresh process counts. But most cases pass, and those can share a process.

        They may not if the failure, which has just been asked, does not show a second time there.
        """
        process = self._process
        if (
            process is None
            or failure.kind == "hang"
            or not failure.is_like(judge(self._solver, failure.case))
        ):
            return lambda case: self._fresh([case])

        def ask(case: Solved) -> Failure | None:
            used = process.is_used
            found = judge(self._solver, case)
            # Any other failure may hide ours. But a hang is too dear to repeat, and unknowns are too many.
            again = found and (found.kind == failure.kind or found.kind not in ("hang", "unknown"))
            return self._fresh([case]) if used and again else found

        return ask

    def _shrunk(self, failure: Failure, ask: Callable[[Solved], Failure | None], runs: int) -> Failure:
        budget, smallest = Budget(runs), failure

        def fails(case: Solved) -> bool:
            nonlocal smallest
            if not could_fail(case, failure.kind):
                return False
            found = ask(case)
            budget.left -= _HANG if found and found.kind == "hang" else 1
            if found and failure.is_like(found):
                smallest = found
            return smallest is found

        shrink(self._plan, failure.case, fails, budget, self._referee)
        return smallest

    def _shrunk_run(self, failure: Failure, history: Sequence[Solved]) -> tuple[Failure, tuple[Solved, ...]]:
        """Drop earlier cases, in ever shorter stretches; then shrink the last case, and the one before it."""
        earlier, budget = list(history), Budget(_RUNS_IN_A_ROW)

        def suffices(cases: list[Solved]) -> bool:
            budget.left -= _RUNS_IN_A_ROW // 6 if failure.kind == "hang" else 1
            return bool(self._recurred(failure, cases, 1))

        stretch = len(earlier)
        while stretch > 1:
            stretch, first = (stretch + 1) // 2, 0
            while first < len(earlier) and budget.left > 0:
                fewer = earlier[:first] + earlier[first + stretch :]
                if fewer and suffices(fewer):
                    earlier = fewer
                else:
                    first += stretch
        failure = self._shrunk(failure, lambda case: self._fresh([*earlier, case]), _RUNS_IN_A_ROW)
        if failure.kind != "hang":
            if self._recurred(failure, (), 1):  # The smaller case needs no other.
                return failure, ()
            budget.left = _RUNS_IN_A_ROW
            *before, last = earlier
            last = shrink(self._plan, last, lambda case: suffices([*before, case]), budget, self._referee)
            earlier = [*before, last]
        return failure, tuple(earlier)
