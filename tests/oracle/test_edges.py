"""The oracle on sets of edges, on steps of several tokens, and with parameters."""

import json
import shlex
from functools import partial
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings

import msolreconf
from msolreconf import running
from msolreconf.base.errors import Fault, InputError
from msolreconf.cli import main
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.function import Case
from msolreconf.oracle.plan import Plan
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question.rules import read_rule
from msolreconf.testing import SolverFailed, assert_answer, assert_solver, cases
from support.planted import edge_search

TEXTS = {
    "open-subgraph": "param c = 1 label Closed subset E maximize M subset E: "
    "(forall v. |edges(v) inter M| <= c) and M inter Closed = empty",
    "paired-domination": "minimize X: dominating(X) and exists M subset E. matching(M) and ends(M) = X",
}
SMALL = {"max_vertices": 7, "max_edges": 10, "timeout": None}
FLIPS = {"rule": "tj", "tokens": 2}
FAULTS = [
    ("k one too loose", "matching", {}),
    ("only the difference moves", "edge-cover", {}),
    ("tokens jump", "spanning-tree", {"rule": "ts"}),
    ("one token too few", "perfect-matching", FLIPS),
    ("one token too many", "perfect-matching", FLIPS),
    ("only the difference moves", "hamiltonian-cycle", FLIPS),
    ("labels ignored", "open-subgraph", {"rule": "ts"}),
    ("parameter ignored", "open-subgraph", {"params": {"c": 2}}),
    ("any even set pairs up", "paired-domination", {"rule": "tj"}),
]


def problem_of(name):
    return msolreconf.parse(TEXTS[name]) if name in TEXTS else msolreconf.load(name)


@pytest.mark.parametrize(("fault", "name", "options"), FAULTS)
def test_a_fault_is_caught_and_shrunk_and_the_right_solver_passes(fault, name, options):
    problem, solver = problem_of(name), partial(edge_search, name)
    counts = assert_solver(problem, partial(solver, None), cases=8, **SMALL, **options)
    assert counts["yes"] and counts["no"] and counts["degenerate"] < 8
    with pytest.raises(SolverFailed, match="again by the brute engine") as caught:
        assert_solver(problem, partial(solver, fault), **SMALL, **options)
    case = caught.value.case
    assert caught.value.kind in ("wrong yes", "wrong no", "bad sequence") and len(case.graph) <= 6
    assert set().union(*case.td) == set(case.graph) and list(case.labels) == list(problem.labels)
    assert_answer(case, solver(None, case))


def flip_case():
    plan = Plan(problem=problem_of("perfect-matching"), rule=read_rule("tj", 2), max_vertices=6)
    solved = (make_case(plan, number) for number in range(20))
    return Case(next(case.question for case in solved if len(case.steps or ()) > 1))


def test_a_reply_may_spell_edges_in_any_way():
    case = flip_case()
    sets = edge_search("perfect-matching", None, case)
    turned = [[(v, u) for u, v in members] for members in sets]
    steps = [{"remove": a - b, "add": [{*edge} for edge in b - a]} for a, b in pairwise(sets)]
    core = "a YES\n" + "".join("a " + " ".join(f"{u}-{v}" for u, v in s) + "\n" for s in turned)
    result = msolreconf.check(case.problem, case.graph, case.start, case.target, **FLIPS)
    for reply in turned, steps, core, result, result.steps:
        assert_answer(case, reply)
    for reply, kind in (
        ([sets[0], sets[-1]], "bad sequence"),
        ([[1, 2]], "nonsense"),
        ([[(1, 1)]], "nonsense"),
    ):
        with pytest.raises(SolverFailed) as caught:
            assert_answer(case, reply)
        assert caught.value.kind == kind


def test_an_edge_is_no_member_of_a_vertex_problem_s_set():
    case = Case(make_case(Plan(problem=problem_of("paired-domination"), max_vertices=4), 1).question)
    for member in next(iter(case.graph.edges)), len(case.graph) + 1:
        with pytest.raises(SolverFailed, match="is no vertex"):
            assert_answer(case, [[member]])


@settings(deadline=None, max_examples=5, derandomize=True, database=None)
@given(cases(problem_of("open-subgraph"), params={"c": 2}, max_edges=6, **FLIPS))
def test_the_strategy_takes_the_same_options(case):
    assert (case.tokens, case.params, case.problem.params) == (2, {"c": 2}, {"c": 2})
    assert case.start | case.labels["Closed"] <= set(case.graph.edges) and case.graph.size() <= 6
    assert_answer(case, edge_search("open-subgraph", None, case))


def test_a_failure_is_reported_and_saved_in_the_user_s_terms(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("open.msol").write_text(TEXTS["open-subgraph"])
    # It says no just when it is told of two tokens, and the start holds an edge that the target lacks.
    script = 'test $3 = 2 && test $(grep ^[st] "$2" | cut -c2- | uniq | wc -l) = 2 && echo no || echo unknown'
    solver = f"sh -c {shlex.quote(script)} sh {{graph}} {{sets}} {{tokens}}"
    options = "--rule tj --tokens 2 --param c=2 --max-edges 6 --allow-unknown"
    assert main(["oracle", "open.msol", "--solver", solver, *options.split()]) == 1
    report = capfd.readouterr().out
    assert report.startswith("open.msol, c = 2, rule tj with up to 2 tokens, seed 0")
    facts = json.loads(Path("oracle-failure/question.json").read_text())
    expected = {"version": 1, "vertices": 3, "edges": 2, "tokens": 2, "params": {"c": 2}, "distance": 1}
    assert expected.items() <= facts.items() and facts["repeat"].endswith("sets.dat 2")
    (_, start), (_, target), label = map(str.split, Path("oracle-failure/sets.dat").read_text().splitlines())
    assert f"yes, in 1 step: {{{start}}}->{{{target}}}" in report and label == ["l", "Closed"]
    assert "--param c=2 --td oracle-failure/graph.td --rule tj --tokens 2" in facts["check"]
    assert main(shlex.split(facts["check"])[1:]) == 0


def test_a_saved_disagreement_asks_the_same_question(tmp_path, monkeypatch, capfd):
    problem = problem_of("open-subgraph").with_params({"c": 2})
    solved = (make_case(Plan(problem=problem, rule=read_rule("tj", 2), max_edges=9), i) for i in range(30))
    case = next(case for case in solved if len(case.steps or ()) > 1 and case.question.labels["Closed"])

    def disagree(*_, **__):
        raise Fault("two engines disagree")

    monkeypatch.chdir(tmp_path)
    with monkeypatch.context() as patch, pytest.raises(Fault, match="is saved in"):
        patch.setattr(running, "run", disagree)
        running.answer(case.question, "brute", Limits(), cross_check=True)
    (command,) = tmp_path.glob("disagreement-*/command")
    words = shlex.split(command.read_text().replace("--cross-check", "--json"))
    assert main(words[1:]) == 0 and json.loads(capfd.readouterr().out)["length"] == len(case.steps)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("matching", {"max_edges": 21}, "edges must be a whole number from 1 to 20"),
        ("paired-domination", {"max_vertices": 14}, "at most 13 vertices, not 14"),
        ("matching", {"tokens": 2}, "only under rule tj"),
        ("matching", {"params": {"c": 1}}, "parameter"),
    ],
)
def test_bad_options_are_refused(name, options, message):
    with pytest.raises(InputError, match=message):
        assert_solver(problem_of(name), print, **options)
