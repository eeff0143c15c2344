"""`assert_solver` in a process that has threads, which a fork would lose."""

import sys
import threading
import time

import pytest

from msolreconf.oracle.timeout import Overdue, within
from support.cluster import until
from support.commands import spawn

SOLVER = """
import os, time, msolreconf
from concurrent.futures import ThreadPoolExecutor
from msolreconf.testing import SolverFailed, assert_solver

POOL = ThreadPoolExecutor(1)
POOL.submit(int).result()
READY = False

def right(case):
    options = dict(k=case.k, max_steps=case.max_steps, engine="auto")
    return msolreconf.check(case.problem, case.graph, case.start, case.target, **options)

def with_the_pool(case): return POOL.submit(right, case).result()
def with_its_own_pool(case): return ThreadPoolExecutor(1).submit(right, case).result()
def once_ready(case): return right(case) if READY else "not ready"
def hanging_with_the_pool(case): return POOL and time.sleep(100)
def fatal(case): os._exit(1)

def outcome(solver, **options):
    try:
        assert_solver("vertex-cover", solver, cases=4, max_vertices=5, **options)
    except SolverFailed as failure:
        return failure.kind
    return "passed"
"""
CALLS = {
    "one job": "own.outcome(own.{}, jobs=1, timeout={})",
    "a thread": "own.ThreadPoolExecutor(1).submit(own.outcome, own.{}, timeout={}).result()",
}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("solver", "seconds", "expected"),
    [
        ("with_the_pool", 20, "passed"),
        ("with_its_own_pool", 20, "passed"),
        ("once_ready", 20, "passed"),
        ("hanging_with_the_pool", 0.05, "hang"),
        ("fatal", 20, "crash"),
    ],
)
def test_a_solver_is_judged_as_it_runs_for_its_caller(tmp_path, call, solver, seconds, expected):
    (tmp_path / "own.py").write_text(SOLVER)
    script = f"import own; own.READY = True; print({CALLS[call].format(solver, seconds)})"
    assert spawn(command=[sys.executable, "-c", script], cwd=tmp_path) == (0, f"{expected}\n", "")


def test_a_solver_whose_helpers_cannot_be_imported_afresh_runs_here(tmp_path):
    (tmp_path / "own.py").write_text(SOLVER)
    script = (
        "import os, own; os.remove('own.py')\n"
        "print(own.outcome(lambda case: own.right(case), jobs=1, timeout=20))"
    )
    assert spawn(command=[sys.executable, "-c", script], cwd=tmp_path) == (0, "passed\n", "")


def test_an_overdue_function_stops_spinning():
    spinners, raised = [], []

    def spin():
        spinners.append(threading.current_thread())
        while True:
            time.sleep(0.001)

    def call():
        with pytest.raises(Overdue) as caught:
            within(0.05, spin)
        raised.append(caught.type)

    caller = threading.Thread(target=call)
    caller.start()
    caller.join()
    assert raised == [Overdue]
    until(lambda: not spinners[0].is_alive())
