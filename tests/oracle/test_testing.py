"""`msolreconf.testing`, as a user's own tests would call it."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, Phase, given, settings

import msolreconf
from msolreconf.oracle import truth
from msolreconf.testing import SolverFailed, assert_answer, assert_solver, cases
from support.planted import search

QUICK = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))


def ours(case):
    asked = ("labels", "rule", "k", "max_steps", "exactly", "sigma", "td")
    options = {name: getattr(case, name) for name in asked}
    return msolreconf.check(case.problem, case.graph, case.start, case.target, engine="automaton", **options)


def right(case):
    return search("vertex-cover", None, case)


def failure_of(solver, **options):
    with pytest.raises(SolverFailed) as caught:
        assert_solver("vertex-cover", solver, **options)
    return caught.value


@pytest.mark.parametrize(
    "form",
    [
        bool,
        lambda r: r,
        lambda r: r.answer.upper(),
        lambda r: r.steps,
        lambda r: r.to_json()["steps"],
        lambda r: r and r.sets(),
    ],
)
def test_every_form_of_answer_is_read(form):
    problem = msolreconf.parse("label Banned maximize X: independent(X) and X inter Banned = empty")
    counts = assert_solver(problem, lambda case: form(ours(case)), cases=4, max_vertices=5, max_steps=4)
    assert counts["yes"] and counts["no"]


@pytest.mark.parametrize("value", [3, "maybe", [{99}], [1, 2], {"answer": object()}, [{"add": 0.5}]])
def test_other_values_are_nonsense(value):
    assert failure_of(lambda case: value).kind == "nonsense"


def test_a_sequence_that_is_called_shortest_must_be():
    def wandering(case):
        path = right(case)
        if path and 1 < len(path) < case.max_steps:
            path = path + path[-2:]
        steps = path and [{"add" if b > a else "remove": min(a ^ b)} for a, b in pairwise(path)]
        return path and {"answer": "yes", "steps": steps, "shortest": claims}

    claims = False
    assert_solver("vertex-cover", wandering, cases=42, max_vertices=5)
    claims = True
    assert failure_of(wandering, cases=42, max_vertices=5).kind == "wrong length"


def test_an_exception_is_a_crash_and_is_shrunk():
    def fragile(case):
        if max(degree for _, degree in case.graph.degree) >= 3:
            raise KeyError("a claw")
        return right(case)

    failure = failure_of(fragile)
    assert (failure.kind, len(failure.case.graph), failure.case.graph.size()) == ("crash", 4, 3)
    assert "KeyError: 'a claw'" in str(failure) and "in fragile" in str(failure)


def test_a_solver_that_takes_its_process_down_has_crashed():
    def fatal(case):
        return os._exit(1) if case.graph.size() > 4 else right(case)

    failure = failure_of(fatal, jobs=1, cases=8)
    assert failure.kind == "crash" and failure.case.graph.size() > 4


def test_the_outcome_does_not_depend_on_the_spreading():
    def wrong_late(case):
        return right(case) if len(case.graph) < 7 else "maybe"

    alone = str(failure_of(wrong_late, max_vertices=7, max_steps=4))
    assert int(alone.split("ran ")[1].split()[0]) > 4
    assert str(failure_of(wrong_late, max_vertices=7, max_steps=4, jobs=3)) == alone


def test_a_hang_is_interrupted_from_any_thread():
    def hang():
        return failure_of(lambda case: time.sleep(100), timeout=0.05).kind

    handler = signal.getsignal(signal.SIGALRM)
    assert hang() == "hang"
    assert signal.getsignal(signal.SIGALRM) is handler
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(hang).result() == "hang"


def test_a_solver_is_not_blamed_for_the_oracles_own_fault(monkeypatch):
    monkeypatch.setattr(truth.SolutionSpace, "sequence", lambda self, question: None)
    with pytest.raises(msolreconf.Fault, match="brute"):
        assert_solver("vertex-cover", lambda case: bool(right(case)))


def test_the_seed_decides_the_cases():
    def asked(seed):
        seen = []
        assert_solver("vertex-cover", lambda case: seen.append(repr(case)) or right(case), cases=5, seed=seed)
        return seen

    assert asked(1) == asked(1) != asked(2)


@settings(QUICK, max_examples=20)
@given(cases("dominating-set", rule="ts", max_vertices=7))
def test_hypothesis_passes_a_right_solver(case):
    assert_answer(case, search("dominating-set", None, case))


def test_hypothesis_finds_and_shrinks_a_fault():
    @settings(QUICK, report_multiple_bugs=False, phases=[Phase.generate, Phase.shrink])
    @given(cases("vertex-cover", max_vertices=6, max_steps=6))
    def users_test(case):
        assert_answer(case, search("vertex-cover", "no vertex touched twice", case))

    with pytest.raises(SolverFailed) as caught:
        users_test()
    assert caught.value.kind == "wrong no" and len(caught.value.case.graph) <= 5


@pytest.mark.parametrize(
    "options", [{"rule": "slide"}, {"max_step": 3}, {"lengths": "short"}, {"cases": 1.5}, {"timeout": 0}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(msolreconf.InputError):
        assert_solver("vertex-cover", right, **options)
