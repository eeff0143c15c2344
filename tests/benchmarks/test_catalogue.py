"""The catalogue's suites, on a catalogue of three questions and with a stand-in for the script."""

import json
import sys
from dataclasses import replace
from functools import partial

import pytest

from benchmarks import programs, public
from benchmarks.__main__ import main
from benchmarks.cases import Claim, objection
from benchmarks.report import sections
from benchmarks.results import Results, Run
from benchmarks.running import run_case
from benchmarks.suites import Solver

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")

FILES = {
    "cases.csv": (
        "problem,graph,sets,question,k,answer,best\n"
        "separator,path.gr,slide.dat,ts,,yes,2\n"
        "distance-3-independence,path.gr,far.dat,tar,1,open,\n"
        "separator,path.gr,cut.dat,solve,,yes,1\n"
    ),
    "graphs/path.gr": "p tw 5 4\n1 2\n2 3\n3 4\n4 5\n",
    "problems/separator.msol": (
        "label S, T minimize X: X inter T = empty and "
        "exists A subset V \\ (X union T). S subset A and forall x in A, y. E(x, y) -> y in A union X"
    ),
    "problems/distance-3-independence.msol": (
        "maximize X: independent(X) and forall v, x in X, y in X. E(v, x) and E(v, y) -> x = y"
    ),
    "slide.dat": "s 2\nt 4\nl S 1\nl T 5\n",
    "far.dat": "s 1\nt 5\n",
    "cut.dat": "l S 1 2\nl T 4\n",
}
BLANK = Run(
    suite="catalogue-check",
    solver="auto",
    case="",
    group="g",
    total=7,
    limit=10,
    cores=1,
    status="solved",
    seconds=1,
    megabytes=9,
)


@pytest.fixture
def data(tmp_path):
    for name, text in FILES.items():
        path = tmp_path / "catalogue" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path


@pytest.fixture
def cases(data):
    return {case.name: case for solve in (False, True) for case in public.catalogue(data, solve=solve)}


@pytest.mark.parametrize(
    ("name", "claim", "expected"),
    [
        ("slide", Claim("yes", [(2, 3), (3, 4)]), None),
        ("slide", Claim("yes", [(2, 4)]), "step 1 follows no edge"),
        ("slide", Claim("yes", [(2, 1)]), "step 1 gives an infeasible set"),
        ("far", Claim("yes", [(None, 5), (1, None)]), None),
        ("far", Claim("yes", [(1, None), (None, 5)]), "step 1 breaks k"),
        ("cut", Claim("yes", members=[3]), None),
        ("cut", Claim("yes", members=[2]), "the set is infeasible"),
        ("cut", Claim("yes", members=[3, 5]), "the optimum is 1, not 2"),
    ],
)
def test_labels_slides_and_lower_bounds_are_checked(name, claim, expected, cases):
    assert objection(cases[name], claim) == expected


SLIDES = {"answer": "yes", "length": 2, "steps": [{"remove": 2, "add": 3}, {"remove": 3, "add": 4}]}


@pytest.mark.parametrize(
    ("name", "output", "code", "status"),
    [
        ("slide", SLIDES, 0, "solved"),
        ("slide", {"answer": "no"}, 0, "wrong"),
        ("slide", "", 2, "failed"),
        ("cut", {"answer": "yes", "size": 1, "set": [3]}, 0, "solved"),
        ("cut", "", 2, "unknown"),
        ("cut", "", 1, "failed"),
    ],
)
def test_the_script_may_decline_only_a_best_set(name, output, code, status, cases, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"print({json.dumps(output)!r}); raise SystemExit({code})")
    solver = Solver("by-hand", partial(programs.by_hand, script), 60)
    assert run_case(solver, BLANK, cases[name]).status == status


def test_the_script_gets_the_question_and_k(cases, tmp_path):
    far, cut = (programs.by_hand("script.py", cases[name], tmp_path).command for name in ("far", "cut"))
    assert far[2:] == ["distance-3-independence", str(cases["far"].graph), str(cases["far"].sets), "tar", "1"]
    assert cut[4:] == [str(cases["cut"].labels), "solve"]


def test_the_command_runs_the_product_on_the_catalogue_without_the_script(data):
    suites = ["--suite", "catalogue-check", "catalogue-solve", "forcing-grid"]
    assert main([str(data), *suites, "--results", str(data / "r"), "--sample", "3"]) == 0
    runs = Results(data / "r").runs
    assert {(run.solver, run.status) for run in runs} == {("auto", "solved")}
    assert [run.value for run in runs] == [2, 2, 1, 4]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "there is no catalogue/cases.csv here, which the suite catalogue-solve needs"),
        (["--by-hand", "absent.py"], "absent.py: there is no such script"),
    ],
)
def test_what_is_missing_is_named(options, message, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path), "--suite", "catalogue-solve", "--results", str(tmp_path / "r"), *options])
    assert message in capsys.readouterr().err


def test_a_problem_without_a_predicate_is_refused(data):
    (data / "catalogue" / "cases.csv").write_text(FILES["cases.csv"].replace("separator", "novel"))
    with pytest.raises(ValueError, match="no predicate for novel"):
        public.catalogue(data, solve=True)


def test_the_report_compares_slow_and_quick_questions_apart():
    def run(solver, case, cost):
        outcome = {"status": cost, "seconds": 0.1} if isinstance(cost, str) else {"seconds": cost}
        return replace(BLANK, solver=solver, case=case, **outcome)

    costs = {
        "a": (0.5, 1),
        "b": (1, 8),
        "c": ("unknown", 5),
        "d": (0.2, 0.3),
        "e": (2, 0.1),
        "f": ("timeout", 0.1),
        "g": (3, "unknown"),
    }
    runs = [run(*one) for case, (a, b) in costs.items() for one in [("auto", case, a), ("by-hand", case, b)]]
    runs[2] = replace(runs[2], megabytes=1234)
    text = sections(runs)["catalogue-check"]
    assert "| g | 5 of 7 | 6 of 7 |" in text
    assert "On the 2 of those that both answered, auto is 4.0 times as fast." in text
    assert "With the 1 that auto did not answer, counted at the limit, it is 2.0 times as fast." in text
    assert "by-hand gives 3 of its answers within 0.3 s." in text
    assert "Among those, auto needs over 1.5 s on `f` (over 10 s), `e` (2.00 s)." in text
    assert "auto answered 1 case that by-hand did not." in text
    assert "by-hand answered 2 cases that auto did not: `c`, `f`." in text
    level = sections([run for run in runs if run.case in "abd"])["catalogue-check"]
    assert "auto is slowest on `d` (0.20 s)." in level
    assert "did not" not in level and "1.5 s" not in level
    assert "1,234 MB, on `b`" in text


def test_the_report_names_a_wrong_answer():
    text = sections([replace(BLANK, case="a", status="wrong", note="step 1 breaks k")])["summary"]
    assert "- catalogue-check, a: auto: step 1 breaks k" in text
