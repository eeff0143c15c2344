"""The oracle passes right solvers, and catches and shrinks the faults that people make."""

from functools import partial

import pytest

from msolreconf.solvers.question.rules import TAR, TJ, TS
from msolreconf.testing import SolverFailed, assert_answer, assert_solver
from support.planted import search, signatures

# The fault, where it is planted, and how it shows.
SEARCH_FAULTS = [
    ("k one too loose", "vertex-cover", TAR, None),
    ("k one too tight", "independent-set", TAR, "wrong no"),
    ("l one too large", "dominating-set", TAR, "wrong yes"),
    ("l one too small", "vertex-cover", TS, "wrong no"),
    ("exactly l, not at most", "vertex-cover", TAR, "wrong no"),
    ("no vertex touched twice", "independent-set", TAR, "wrong no"),
    ("only near the difference", "vertex-cover", TAR, "wrong no"),
    ("depth first with a visited set", "dominating-set", TAR, "wrong no"),
    ("property checked per bag", "odd-cycle-transversal", TAR, None),
    ("property checked per bag", "feedback-vertex-set", TAR, None),
    ("witness sorted by vertex", "vertex-cover", TAR, "bad sequence"),
    ("labels ignored", "steiner-set", TAR, None),
    ("tokens jump", "independent-set", TS, None),
    ("halfway set must be feasible", "dominating-set", TJ, "wrong no"),
]
SIGNATURE_FAULTS = [
    ("join accepts used on both sides", "wrong yes"),
    ("join is not symmetric", "wrong no"),
    ("third child ignored", None),
]


def assert_caught(problem, solver, fault, kind, vertices=8, **options):
    with pytest.raises(SolverFailed) as caught:
        assert_solver(problem, partial(solver, fault), cases=200, timeout=None, **options)
    case = caught.value.case
    assert caught.value.kind in ([kind] if kind else ["wrong yes", "wrong no", "bad sequence"])
    assert len(case.graph) <= vertices
    assert "again by the brute engine" in str(caught.value)
    assert_answer(case, solver(None, case))
    with pytest.raises(SolverFailed):
        assert_answer(case, solver(fault, case))


@pytest.mark.parametrize(("fault", "problem", "rule", "kind"), SEARCH_FAULTS)
def test_a_fault_in_a_search_is_caught_and_shrunk(fault, problem, rule, kind):
    assert_caught(problem, partial(search, problem), fault, kind, rule=rule)


@pytest.mark.parametrize("fault", ["only vertices of the two sets", "the difference moves once"])
def test_a_fault_that_only_a_rare_detour_shows_is_caught(fault):
    assert_caught("dominating-set", partial(search, "dominating-set"), fault, "wrong no", vertices=10)


@pytest.mark.parametrize(("fault", "kind"), SIGNATURE_FAULTS)
def test_a_fault_in_a_dynamic_program_is_caught_and_shrunk(fault, kind):
    assert_caught("vertex-cover", signatures, fault, kind, max_steps=4, max_width=3)


@pytest.mark.parametrize(("problem", "rule"), sorted({row[1:3] for row in SEARCH_FAULTS}))
def test_the_search_without_a_fault_passes(problem, rule):
    counts = assert_solver(problem, partial(search, problem, None), rule=rule, cases=14, max_vertices=8)
    assert counts["yes"] + counts["no"] == 14


def test_the_dynamic_program_without_a_fault_passes():
    counts = assert_solver("vertex-cover", partial(signatures, None), cases=22, max_steps=4, max_width=3)
    assert counts["join-heavy decomposition"] > 0
