"""Faults are planted in a process of their own, whose forked workers inherit them."""

import shlex
import sys

import pytest

from support.commands import GRAPH, SETS, spawn

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only")

PLANT = """
import sys, time
from msolreconf.cli import main
from msolreconf.solvers.engines import automaton, sat, search, symbolic
from msolreconf.solvers.portfolio import auto
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.steps import padded
honest = sat.decide
{}
sys.exit(main())
"""


@pytest.fixture
def check(tmp_path):
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)

    def run(fault, options):
        words = ["check", "independent-set", "g.col", "s.dat", *options.split()]
        return spawn(*words, cwd=tmp_path, command=[sys.executable, "-c", PLANT.format(fault)])

    return run


def test_two_engines_agree(check):
    assert check("", "-k 2 --cross-check").out.endswith("engine: automaton, cross-checked by sat\n")
    found = check("", "-k 2 -l 4 --cross-check --engine signature --json").json
    assert (found["answer"], found["engine"], found["confirmed_by"]) == ("no", "signature", "sat")


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        ("sat.decide = lambda *_: Answer('no')", "automaton says yes in 6 steps (shortest), but sat says no"),
        (
            "sat.decide = lambda *a: Answer('yes', padded(honest(*a).steps, 8), True)",
            "sat says yes in 8 steps",
        ),
        ("sat.decide = lambda *a: Answer('yes', honest(*a).steps[::-1], True)", "failed its replay"),
    ],
)
def test_a_planted_fault_exits_4_and_saves_the_instance(check, tmp_path, fault, complaint):
    run = check(fault, "-k 2 -l 8 --cross-check")
    assert (run.status, run.out) == (4, "") and complaint in run.err
    (folder,) = tmp_path.glob("disagreement-*")
    command = (folder / "command").read_text()
    assert command in run.err
    again = spawn(*shlex.split(command)[1:], cwd=tmp_path)
    assert again.status == 0 and "6 steps" in again.out and "cross-checked by" in again.out


def test_an_answer_that_one_engine_alone_gave_says_so(check):
    slow = "automaton.decide = search.decide = symbolic.decide = lambda *_: time.sleep(600)"
    run = check(slow, "-k 2 --cross-check --timeout 3")
    assert run.status == 0 and "engine: sat; not cross-checked" in run.out


def test_others_stand_in_for_an_engine_that_cannot_finish(check):
    run = check("automaton.decide = lambda *_: Answer('unknown')", "-k 2 --cross-check --json")
    assert run.json["cross_checked"] and run.json["length"] == 6


@pytest.mark.parametrize("fault", ["lambda *_: 1 / 0", "lambda *_: __import__('os').abort()"])
def test_a_crash_in_a_worker_exits_4(check, fault):
    run = check(f"sat.decide = {fault}", "--engine sat")
    assert (run.status, run.out) == (4, "") and "fault" in run.err


def test_auto_outlasts_one_engine_s_crash_and_says_so(check):
    run = check(
        "auto.at_once = lambda *_: Answer('unknown'); search.decide = lambda *_: 1 / 0", "-k 2 --jobs 1"
    )
    assert run.status == 0 and "6 steps" in run.out and "ZeroDivisionError" in run.err


def test_stand_ins_are_compared_while_the_named_engine_is_still_running(check):
    fault = "symbolic.decide = lambda *_: time.sleep(600); search.decide = lambda *_: Answer('no')"
    run = check(fault, "-k 2 --cross-check --engine symbolic --timeout 60")
    assert run.status == 4 and "search says no" in run.err


KILL = "lambda *_: __import__('os').kill(__import__('os').getpid(), 9)"


def test_a_kill_from_outside_is_not_called_the_memory_limit(check):
    run = check(f"sat.decide = {KILL}", "--engine sat --json")
    assert (run.status, run.json["answer"]) == (3, "unknown")
    assert "sat process was killed" in run.json["reason"] and "limit" not in run.json["reason"]


def test_auto_outlasts_one_engine_s_being_killed(check):
    run = check(f"auto.at_once = lambda *_: Answer('unknown'); search.decide = {KILL}", "-k 2 --jobs 1")
    assert run.status == 0 and "6 steps" in run.out
