"""Test a reconfiguration solver that is a Python function, under pytest or Hypothesis.

A solver takes a `Case` and returns its answer: True or False, "yes" or "no", None for no, the list of sets
from start to target, a list of steps such as {"add": 4}, or a `msolreconf.Result`. Sequences are replayed.
An edge is a pair of vertices, in either order.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from msolreconf.api import as_problem
from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.compiler.problem import Problem
from msolreconf.oracle.campaign import check_seconds, run_campaign
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.function import Case, Function, pickled_by_value, read_reply
from msolreconf.oracle.judge import confirm, judge
from msolreconf.oracle.plan import Lengths, Plan
from msolreconf.oracle.report import describe, describe_failure
from msolreconf.oracle.shrink import without_vertex
from msolreconf.oracle.truth import SolutionSpace
from msolreconf.solvers.processes.failures import Unportable
from msolreconf.solvers.question.rules import read_rule

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["Case", "SolverFailed", "assert_answer", "assert_solver", "cases"]


class SolverFailed(AssertionError):
    """The solver failed on `case`, in the way that `kind` names, as in "wrong no" or "crash"."""

    def __init__(self, message: str, kind: str, case: Case) -> None:
        super().__init__(message)
        self.kind, self.case = kind, case

    def __reduce__(self) -> tuple[type[SolverFailed], tuple[str, str, Case]]:
        return SolverFailed, (str(self), self.kind, self.case)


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
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Unpack[_Options],
) -> dict[str, int]:
    """Raise SolverFailed, with a small counterexample, unless the solver is right on every case.

    Returns how many cases of each kind ran. `timeout` is in seconds per case. Unless `jobs` or `scheduler`
    spreads the cases, the solver runs in this process. The options, with their defaults:

    params={}           values for the problem's parameters
    rule="tar"          or "tj" or "ts"
    tokens=1            under tj, how many tokens a step may move at once
    lengths="at-most"   or "exactly", "sigma", or "unbounded" for questions without `max_steps`
    with_k=True         False for questions without k
    max_steps=12, max_vertices=12, max_width=None, planar=False    limits on the questions
    max_edges=None      another; it is 16 where the sets hold edges
    """
    __tracebackhide__ = True
    if not callable(solver):
        raise InputError(f"the solver must be a function of a Case, not {type(solver).__name__}")
    plan = _plan(problem, seed, options)
    if timeout is not None:
        check_seconds(timeout)
        if jobs is None and scheduler is None and threading.current_thread() is not threading.main_thread():
            jobs = 1  # Only a main thread can be interrupted, and a worker process has one.
    campaign = partial(run_campaign, plan, Function(solver, timeout), cases, allow_unknown=allow_unknown)
    try:
        with pickled_by_value(solver) if jobs and scheduler is None else nullcontext():
            outcome = campaign(jobs=jobs, scheduler=scheduler)
    except Unportable:  # This process has threads and cannot fork, and the solver cannot leave it.
        outcome = campaign()
    if outcome.finding is not None:
        failure = outcome.finding.failure
        raise SolverFailed(describe(plan, outcome), failure.kind, Case(failure.case.question))
    return dict(outcome.kinds)


def assert_answer(case: Case, answer: object) -> None:
    """Raise SolverFailed unless this is a right answer to the case, in any form that a solver may give."""
    __tracebackhide__ = True
    if not isinstance(case, Case):
        raise InputError(f"assert_answer takes a Case and then the answer, not {type(case).__name__} first")
    solved = SolutionSpace(case._question, case._question.rule).solve(case._question)
    if failure := judge(lambda question: read_reply(answer, question), solved):
        confirm(solved)
        raise SolverFailed(describe_failure(failure), failure.kind, case)


def cases(problem: Problem | str | os.PathLike[str], **options: Unpack[_Options]) -> SearchStrategy[Case]:
    """A Hypothesis strategy for the cases that `assert_solver` asks. They shrink by losing vertices."""
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise InputError("strategies need Hypothesis: pip install hypothesis") from None
    plan = _plan(problem, 0, options)

    def build(number: int, seed: int, keep: list[int]) -> Case:
        case = make_case(replace(plan, seed=seed), number)
        for v in reversed(range(case.question.graph.plain.n)):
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
    return Plan(problem=as_problem(problem, given.pop("params", None)), rule=rule, seed=seed, **given)
