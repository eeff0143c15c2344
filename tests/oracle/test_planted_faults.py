"""The oracle passes right solvers, and catches and shrinks the faults that people make."""

from functools import partial
from hashlib import sha256

import pytest

from msolreconf.compiler.problem import load
from msolreconf.compiler.tables.families import only
from msolreconf.oracle.cases import FULL_SIZE_FROM, make_case
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.truth import SolutionSpace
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


@pytest.mark.parametrize("problem", ["vertex-cover", "independent-set"])
@pytest.mark.parametrize("first_step", ["adds", "removes"])
def test_a_round_trip_that_can_begin_only_one_way_is_asked(problem, first_step):
    def only_way(case):
        q = case.question
        space, other = SolutionSpace(q, TAR), "-" if first_step == "adds" else "+"
        return (
            case.steps and q.start == q.target and not space.step(only(q.start), other) & space.allowed(q.k)
        )

    plan = Plan(problem=load(problem), lengths="exactly", max_vertices=7)
    assert any(only_way(make_case(plan, number)) for number in range(FULL_SIZE_FROM))


def test_two_detours_are_asked_even_of_a_solver_that_takes_few_steps():
    plan = Plan(problem=load("vertex-cover"), max_steps=8, max_width=3)
    cases = (make_case(plan, number) for number in range(30))
    assert any(case.steps and len(case.steps) >= case.question.least_steps + 4 for case in cases)


@pytest.mark.parametrize(
    ("problem", "rule", "digest"),
    [("vertex-cover", TAR, "0e23b4100d1a"), ("dominating-set", TJ, "94c73825fdaa")],
)
def test_the_cases_that_generate_draws_on_stay_as_released(problem, rule, digest):
    plan = Plan(problem=load(problem), rule=rule, max_vertices=8)
    questions = (make_case(plan, FULL_SIZE_FROM + number).question for number in range(14))
    facts = [(list(q.graph.edges()), sorted(q.start), sorted(q.target), q.k, q.max_steps) for q in questions]
    assert sha256(repr(facts).encode()).hexdigest().startswith(digest)
