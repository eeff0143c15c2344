"""Questions past the size of exhaustive search."""

import copyreg
import json
import sys
from contextlib import closing
from functools import partial
from itertools import count

import networkx as nx
import pytest
from tblib.pickling_support import pickle_exception

import msolreconf
from msolreconf.compiler.problem import load
from msolreconf.graphs.decomposition import validate
from msolreconf.oracle import agreement
from msolreconf.oracle.agreement import Referee
from msolreconf.oracle.campaign import run_campaign
from msolreconf.oracle.function import Case, read_reply
from msolreconf.oracle.judge import Misbehaved
from msolreconf.oracle.large import case_for
from msolreconf.oracle.plan import make_plan
from msolreconf.oracle.truth import decomposition
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import read_rule
from msolreconf.solvers.replay import check_ends, first_fault
from msolreconf.testing import SolverFailed, assert_answer, assert_solver


def right(case, vertices=None):
    kept = frozenset(vertices or case.graph)
    ends = case.start & kept, case.target & kept
    return msolreconf.check(
        case.problem, case.graph.subgraph(kept), *ends, k=case.k, max_steps=case.max_steps
    )


def one_word(case):
    """Its sets are masks of 64 bits."""
    return bool(right(case, range(1, min(len(case.graph), 64) + 1)))


def recursive(case):
    """It takes twenty frames for each vertex of a depth-first search."""

    def visit(v, seen, frames=20):
        if frames > 1:
            visit(v, seen, frames - 1)
            return
        seen.add(v)
        for w in case.graph[v]:
            if w not in seen:
                visit(w, seen)

    visit(1, set())
    return "unknown"


def narrow(case):
    """Its tables lose all states of a bag of more than 16 vertices."""
    return max(map(len, case.td)) <= 16 and "unknown"


def failure_of(solver, **options):
    with pytest.raises(SolverFailed) as caught:
        assert_solver("vertex-cover", solver, **{"max_vertices": 300, "max_steps": 6, **options})
    return caught.value


def test_a_solver_that_is_wrong_only_past_64_vertices_is_caught_and_shrunk(tmp_path):
    failure = failure_of(one_word, out=tmp_path)
    assert (len(failure.case.graph), failure.recurs) == (65, "alone")
    assert failure.case.graph.size() < 10
    assert "by the search and sat engines" in str(failure)
    assert json.loads((tmp_path / "question.json").read_text())["vertices"] == 65
    assert_answer(failure.case, right(failure.case))
    with pytest.raises(SolverFailed):
        assert_answer(failure.case, one_word(failure.case))


def test_a_recursion_that_is_too_deep_is_caught_and_shrunk(request, monkeypatch):
    # As Dask does, once it has handled an error.
    monkeypatch.setitem(copyreg.dispatch_table, Misbehaved, pickle_exception)
    # A test with a deep formula may have raised the limit.
    request.addfinalizer(partial(sys.setrecursionlimit, sys.getrecursionlimit()))
    sys.setrecursionlimit(1000)
    failure = failure_of(recursive, allow_unknown=True, max_vertices=70)
    assert (failure.kind, failure.recurs) == ("crash", "alone") and 50 <= len(failure.case.graph) <= 53
    with pytest.raises(RecursionError):
        recursive(failure.case)


def test_a_fault_in_wide_bags_is_caught_and_shrunk():
    failure = failure_of(narrow, allow_unknown=True, max_vertices=30)
    assert (failure.kind, len(failure.case.graph)) == ("wrong no", 17)


def test_a_right_solver_passes_questions_of_every_large_kind():
    kinds = assert_solver("vertex-cover", right, max_vertices=140, cases=20)
    assert kinds["past 20 vertices"] == 10
    assert kinds["past 128 vertices"] and kinds["deep decomposition"] and kinds["wide bag"]


@pytest.mark.parametrize(
    ("name", "rule", "options"),
    [
        ("vertex-cover", ["tar"], {"lengths": "sigma", "planar": True}),
        ("independent-set", ["ts"], {"lengths": "exactly", "max_width": 1}),
        ("dominating-set", ["tj"], {"lengths": "unbounded", "with_k": False}),
        ("steiner-set", ["tar"], {"max_edges": 45}),
        ("spanning-tree", ["ts"], {"max_width": 3}),
        ("hamiltonian-cycle", ["tj", 2], {}),
    ],
)
def test_large_questions_keep_to_the_options(name, rule, options):
    plan = make_plan(load(name), max_vertices=40, rule=read_rule(*rule), **options)
    with closing(Referee()) as referee:
        cases = [case_for(plan, number, referee) for number in range(1, 10, 2)]
    assert sum(len(case.engines) == 2 for case in cases) >= 4
    for case in cases:
        q, td = case.question, decomposition(case.question)
        check_ends(q)
        validate(q.graph.plain, td)
        assert case.steps is None or first_fault(q, case.steps) is None
        assert q.graph.plain.n <= 40 and q.graph.plain.m <= options.get("max_edges", 780)
        assert td.width <= options.get("max_width", 40)
        assert not plan.planar or nx.is_planar(Case(q).graph)
        assert (q.k is not None, q.sigma is not None) == (plan.with_k, plan.lengths == "sigma")


def test_large_questions_have_detours_and_noes_on_high_vertices():
    plan = make_plan(load("independent-set"), max_vertices=70)
    with closing(Referee()) as referee:
        cases = [case_for(plan, number, referee) for number in range(1, 40, 2)]
    high = [case for case in cases if max(case.question.difference, default=0) >= 64]
    assert {"yes", "no", "forced detour"} <= {kind for case in high for kind in case.kinds}


@pytest.fixture
def campaign(monkeypatch):
    """Runs a right solver, with the `sat` engine's answers to the oracle changed, all in this process."""

    def run(change, cases):
        real = agreement.attempts.try_run

        def try_run(engine, question, *rest):
            answer = real(engine, question, *rest) if engine.name in ("search", "sat") else Answer("unknown")
            return change(answer) if engine.name == "sat" else answer

        def ask(self, question):
            with monkeypatch.context() as patch:
                patch.setattr(agreement.attempts, "try_run", try_run)
                return agreement._agreed(question)

        monkeypatch.setattr(Referee, "_ask", ask)
        plan = make_plan(load("vertex-cover"), max_vertices=40)
        return run_campaign(plan, lambda question: read_reply(right(Case(question)), question), cases)

    return run


def test_a_disagreement_of_our_engines_is_our_fault(campaign):
    with pytest.raises(msolreconf.Fault, match=r"engines disagree.*no solver is blamed"):
        campaign(lambda answer: Answer("no", engine="sat"), 10)


def test_a_question_that_only_one_engine_answers_is_not_asked(campaign):
    calls = count()
    outcome = campaign(lambda answer: answer if next(calls) == 0 else Answer("unknown"), 6)
    assert (outcome.kinds["past 20 vertices"], outcome.replaced, outcome.findings) == (1, 2, [])


def test_a_plan_without_any_settled_large_question_is_refused(campaign):
    with pytest.raises(msolreconf.InputError, match="2 tries gave no large question"):
        campaign(lambda answer: Answer("unknown"), 4)
