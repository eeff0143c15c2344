"""Test a reconfiguration solver that is a Python function, under pytest or Hypothesis.

A solver takes a `Case` and returns its answer: True or False, "yes" or "no", None for no, the list of sets
from start to target, a list of steps such as {"add": 4}, or a `msolreconf.Result`. Sequences are replayed.
An edge is a pair of vertices, in either order.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from msolreconf.api import as_problem
from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.compiler.problem import Problem
from msolreconf.oracle.agreement import Referee
from msolreconf.oracle.campaign import check_seconds, run_campaign
from msolreconf.oracle.files import check_folder, save_findings
from msolreconf.oracle.function import Case, Function, pickled_by_value, read_reply
from msolreconf.oracle.judge import confirm, judge
from msolreconf.oracle.large import case_for
from msolreconf.oracle.plan import Lengths, Plan, make_plan
from msolreconf.oracle.recurrence import Finding
from msolreconf.oracle.report import describe, describe_failure, describe_finding
from msolreconf.oracle.shrink import without_vertex
from msolreconf.solvers.processes.failures import Unportable
from msolreconf.solvers.question.rules import read_rule

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["Case", "SolverFailed", "assert_answer", "assert_solver", "cases"]


class SolverFailed(AssertionError):
    """The solver failed on `case`, in the way that `kind` names, as in "wrong no" or "crash"."""

    recurs: str = "not checked"
    """Or "alone", "after earlier cases", "sometimes" or "in this process": when it fails again."""
    earlier: Sequence[Case] = ()
    """The cases that leave the state behind in which it fails. They are to be asked first, in this order."""
    failures: Sequence[SolverFailed] = ()
    """From `assert_solver`: each distinct failure by itself. The first is the one described above."""

    def __init__(self, message: str, kind: str, case: Case) -> None:
        super().__init__(message)
        self.kind, self.case = kind, case

    def __reduce__(self) -> tuple[type[SolverFailed], tuple[str, str, Case], dict[str, Any]]:
        return SolverFailed, (str(self), self.kind, self.case), vars(self)


class _Options(TypedDict, total=False):
    """Which questions are asked."""

    params: Mapping[str, int]
    rule: str
    tokens: int
    lengths: Lengths
    with_k: bool
    max_steps: int
    max_vertices: int
    max_edges: int
    max_width: int
    planar: bool


def assert_solver(
    problem: Problem | str | os.PathLike[str],
    solver: Callable[[Case], object],
    *,
    cases: int = 200,
    seed: int = 0,
    timeout: float | None = 10,
    allow_unknown: bool = False,
    keep_going: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Unpack[_Options],
) -> dict[str, int]:
    """Raise SolverFailed, with a small counterexample, unless the solver is right on every case.

    Returns how many cases of each kind ran. `timeout` is in seconds per case. Unless `jobs` or `scheduler`
    spreads the cases, the solver answers them in this process; a failure is then confirmed and shrunk in
    fresh ones. With `keep_going` all cases run, and each distinct failure is reported. `out` is a folder to
    save them in. The options, with their defaults:

    params={}           values for the problem's parameters
    rule="tar"          or "tj" or "ts"
    tokens=1            under tj, how many tokens a step may move at once
    lengths="at-most"   or "exactly", "sigma", or "unbounded" for questions without `max_steps`
    with_k=True         False for questions without k
    max_steps=12, max_vertices=12, max_width=None, planar=False    limits on the questions
    max_edges=None      another; it is 16 where the sets hold edges

    With `max_vertices` past 20, every other question is large.
    """
    __tracebackhide__ = True
    if not callable(solver):
        raise InputError(f"the solver must be a function of a Case, not {type(solver).__name__}")
    plan = _plan(problem, seed, options)
    if timeout is not None:
        check_seconds(timeout)
        if jobs is None and scheduler is None and threading.current_thread() is not threading.main_thread():
            jobs = 1  # Only a main thread can be interrupted, and a worker process has one.
    if out is not None:
        if not isinstance(out, str | os.PathLike):
            raise InputError(f"out must be the name of a folder, not {type(out).__name__}")
        check_folder(os.fspath(out))
    function = Function.of(solver, timeout)
    campaign = partial(
        run_campaign, plan, function, cases, allow_unknown=allow_unknown, keep_going=keep_going
    )
    with pickled_by_value(solver) if scheduler is None else nullcontext():
        try:
            outcome = campaign(jobs=jobs, scheduler=scheduler)
        except Unportable:  # This process has threads and cannot fork, and the solver cannot leave it.
            outcome = campaign()
    if not outcome.findings:
        return dict(outcome.kinds)
    message = describe(plan, outcome)
    if out is not None:
        name = plan.problem.name if isinstance(problem, Problem) else os.fspath(problem)
        save_findings(outcome.findings, name, os.fspath(out), numbered=keep_going)
        message += f"\n\nSaved in {os.fspath(out)}."
    error = _failed(message, outcome.findings[0])
    error.failures = [_failed(describe_finding(finding), finding) for finding in outcome.findings]
    raise error


def _failed(message: str, finding: Finding) -> SolverFailed:
    error = SolverFailed(message, finding.failure.kind, Case(finding.failure.case.question))
    error.recurs, error.earlier = finding.recurs, [Case(case.question) for case in finding.earlier]
    return error


def assert_answer(case: Case, answer: object) -> None:
    """Raise SolverFailed unless this is a right answer to the case, in any form that a solver may give."""
    __tracebackhide__ = True
    if not isinstance(case, Case):
        raise InputError(f"assert_answer takes a Case and then the answer, not {type(case).__name__} first")
    with closing(Referee()) as referee:
        solved = referee.solve(case._question)
    if solved is None:
        raise InputError(
            "two engines did not both answer this case in time, so no answer to it can be judged"
        )
    if failure := judge(lambda question: read_reply(answer, question), solved):
        confirm(solved)
        raise SolverFailed(describe_failure(failure), failure.kind, case)


def cases(problem: Problem | str | os.PathLike[str], **options: Unpack[_Options]) -> SearchStrategy[Case]:
    """A Hypothesis strategy for the cases that `assert_solver` asks. Small ones shrink by losing vertices."""
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise InputError("strategies need Hypothesis: pip install hypothesis") from None
    plan = _plan(problem, 0, options)

    def build(number: int, seed: int, keep: list[int]) -> Case:
        with closing(Referee()) as referee:
            case = case_for(replace(plan, seed=seed), number, referee)
        n = case.question.graph.plain.n
        for v in reversed(range(n if n <= plan.vertices else 0)):
            if not keep[v]:
                case = without_vertex(case, v) or case
        return Case(case.question)

    keep = st.lists(st.sampled_from(range(32)), min_size=plan.vertices, max_size=plan.vertices)
    return st.builds(build, st.sampled_from(range(220)), st.integers(0, 2**16), keep)


def _plan(problem: Problem | str | os.PathLike[str], seed: int, options: _Options) -> Plan:
    if unknown := sorted(set(options) - set(_Options.__annotations__)):
        raise InputError(
            f"unknown option {unknown[0]}; the options are {', '.join(_Options.__annotations__)}"
        )
    given: dict[str, Any] = dict(options)
    rule = read_rule(given.pop("rule", "tar"), given.pop("tokens", 1))
    return make_plan(as_problem(problem, given.pop("params", None)), rule=rule, seed=seed, **given)
