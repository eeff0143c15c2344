"""Failures in fresh processes: leftover state, chance, and going on after the first."""

import os
import pickle
import shutil
import signal
import sys

import pytest

from msolreconf.testing import SolverFailed, assert_answer, assert_solver
from support import planted
from support.commands import spawn
from support.planted import search


def right(case):
    return search("vertex-cover", None, case)


def failure_of(solver, **options):
    with pytest.raises(SolverFailed) as caught:
        assert_solver("vertex-cover", solver, **{"max_vertices": 6, "max_steps": 6, **options})
    return caught.value


def poisoned():
    """A solver that says no for ever, once it has seen a vertex of degree 3."""
    degrees = [0]

    def solver(case):
        answer = max(degrees) < 3 and right(case)
        degrees.extend(degree for _, degree in case.graph.degree)
        return answer

    return solver


@pytest.mark.parametrize("jobs", [None, 2])
def test_a_failure_from_leftover_state_comes_with_the_case_that_leaves_it(jobs, tmp_path):
    failure = pickle.loads(pickle.dumps(failure_of(poisoned(), jobs=jobs, out=tmp_path)))
    assert failure.recurs == "after earlier cases" and "only from leftover state" in str(failure)
    [claw] = failure.earlier
    assert (len(claw.graph), claw.graph.size(), len(failure.case.graph)) == (4, 3, 1)
    assert (tmp_path / "earlier-1" / "graph.col").read_text().startswith("p edge 4 3")
    assert_answer(failure.case, poisoned()(failure.case))
    solver = poisoned()
    solver(claw)
    with pytest.raises(SolverFailed):
        assert_answer(failure.case, solver(failure.case))


def test_shrinking_is_not_fooled_by_what_a_crash_leaves_behind():
    broken = []

    def solver(case):
        if broken or case.graph.size() >= 3:
            broken.append(True)
            raise ValueError
        return right(case)

    failure = failure_of(solver)
    assert (failure.recurs, failure.case.graph.size(), failure.earlier) == ("alone", 3, [])


def test_a_failure_that_does_not_come_back_is_not_put_down_to_state(tmp_path):
    mark = tmp_path / "failed"

    def once(case):
        if len(case.graph) > 3 and not mark.exists():
            mark.touch()
            raise TimeoutError
        return right(case)

    failure = failure_of(once)
    assert (failure.recurs, failure.earlier) == ("sometimes", []) and "0 of 10 runs" in str(failure)


def test_a_failure_that_comes_back_now_and_then_is_called_random(tmp_path):
    tally = tmp_path / "tally"

    def erratic(case):
        with open(tally, "a") as file:
            file.write(".")
            return "maybe" if file.tell() % 3 == 0 else right(case)

    failure = failure_of(erratic)
    assert failure.recurs == "sometimes" and "the solver is random" in str(failure)


SCRIPT = """
import threading, library
from msolreconf.testing import SolverFailed, assert_solver

def recurs(solver):
    try:
        assert_solver("vertex-cover", solver, max_vertices=3)
    except SolverFailed as failure:
        print(failure.recurs, "new interpreter" in str(failure), sep=", ")

library.ANSWER = "as another test left it"
recurs(library.solve)
lock = threading.Lock()
recurs(lambda case: lock and "maybe")
threading.Thread(target=threading.Event().wait, daemon=True).start()
recurs(lambda case: lock and "maybe")
"""
LIBRARY = """
from planted import search

ANSWER = None

def solve(case):
    return ANSWER or search("vertex-cover", None, case)
"""


def test_the_report_says_which_process_could_be_used(tmp_path):
    (tmp_path / "library.py").write_text(LIBRARY)
    shutil.copy(planted.__file__, tmp_path)
    status, output, errors = spawn(command=[sys.executable, "-c", SCRIPT], cwd=tmp_path)
    assert (status, errors) == (0, "")
    assert output.splitlines() == [
        "in this process, True",
        "alone, True",
        "not checked, False",
    ]


def several_faults(case):
    if case.graph.size() == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    if case.max_steps == 0:
        raise ValueError(f"no steps for {sorted(case.start)}")
    raise ValueError(f"some steps for {sorted(case.start)}")


def test_keeping_going_reports_each_fault_once_with_any_number_of_jobs():
    options = {"keep_going": True, "cases": 30, "max_vertices": 3, "max_steps": 2}
    one, two = (failure_of(several_faults, jobs=jobs, **options) for jobs in (1, 2))
    assert str(one) == str(two) and "30 cases failed, in 3 distinct ways" in str(one)
    for words, vertices in ("it was killed", 3), ("no steps for", 1), ("some steps for", 1):
        [failure] = (failure for failure in one.failures if words in str(failure))
        assert (len(failure.case.graph), failure.recurs) == (vertices, "alone")


def test_a_module_that_runs_the_oracle_as_it_is_imported_does_not_start_one_after_another(tmp_path):
    (tmp_path / "eager.py").write_text(
        "from msolreconf.testing import assert_solver\n"
        "def solve(case): return 'maybe'\n"
        "try: assert_solver('clique', solve)\n"
        "except AssertionError as failure: print(failure)\n"
    )
    status, output, _ = spawn(command=[sys.executable, "-c", "import eager"], cwd=tmp_path)
    assert status == 0 and output.count("could not be sent to a new interpreter") == 1
