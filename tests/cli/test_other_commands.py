from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

FILES = "independent-set g.col s.dat"


@pytest.mark.parametrize("options", ["-k 2", "--rule tj", "--rule ts --target 1,4,7", "--target 3,6,7"])
@pytest.mark.parametrize("form", ["json", "core"])
def test_verify_accepts_what_check_prints(cli, options, form):
    Path("a").write_text(cli(f"check {FILES} {options} --format {form}").out)
    run = cli(f"verify {FILES} a {options}")
    assert run.status == 0 and run.out.startswith("valid: ")


def test_the_core_format(cli):
    lines = cli(f"check {FILES} --rule tj --format core").out.splitlines()
    assert lines[:5] == ["s 3 6 7", "t 4 5 7", "a YES", "a 3 6 7", "a 1 6 7"] and lines[6:] == ["a 4 5 7"]
    assert cli(f"check {FILES} -k 3 --format core") == (1, "s 3 6 7\nt 4 5 7\na NO\n", "")


def test_a_saved_answer_of_format_version_1_still_opens(cli):
    steps = '[{"remove": 3}, {"remove": 6}, {"add": 4}, {"add": 5}]'
    Path("a").write_text(f'{{"answer": "yes", "length": 4, "steps": {steps}, "engine": "sat", "version": 1}}')
    assert cli(f"verify {FILES} a").status == 0


@pytest.mark.parametrize(
    ("answer", "options", "step", "cause"),
    [
        (
            '[{"remove": 3}, {"add": 4}]',
            "",
            2,
            "after step 2 (add 4) the set is not feasible: vertices 4 and 6 break",
        ),
        ('[{"remove": 4}]', "", 1, "removes 4, which is not in the set"),
        ('[{"add": 3}]', "", 1, "in the set already"),
        ('[{"remove": 3}, {"remove": 6}]', "-k 2", 2, "from below"),
        ('[{"remove": 3}, {"remove": 6}]', "-l 1", 2, "past the limit of 1"),
        (
            '[{"remove": 3}]',
            "",
            1,
            "does not end at the target: it lacks vertices 4 and 5; it also has vertex 6",
        ),
        ('[{"remove": 3, "add": 1}]', "", 1, "the rule is tar"),
        ('[{"remove": 3}]', "--rule tj", 1, "the rule is tj"),
        ('[{"remove": 3, "add": 3}]', "--rule tj", 1, "in the set already"),
        ('{"answer": "yes", "length": 1, "steps": []}', "--target 3,6,7", 0, "gives its length as 1"),
        ("a YES\na 3 6 7\na 1 6 7\na 1 4 7\na 4 5 7", "--rule ts", 3, "from 1 to 5, but no edge"),
        ("a YES\na 3 6 7\na 4 5 7", "--rule tj", 1, "changes vertices 3, 4, 5 and 6 at once"),
        ("a YES\na 3 6 7\na 3 6 7", "--rule tj", 1, "changes nothing"),
        ("a YES\na 1 6 7\na 1 4 7\na 4 5 7", "--rule tj", 0, "does not begin with the start set"),
    ],
)
def test_verify_names_the_first_bad_step(cli, answer, options, step, cause):
    Path("a").write_text(answer)
    run = cli(f"verify {FILES} a {options} --json")
    assert (run.status, run.json["valid"], run.json["step"]) == (1, False, step) and cause in run.json[
        "reason"
    ]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("", "empty"),
        ("a NO", "nothing to replay"),
        ("yes", "nothing to replay"),
        ('{"answer": "yes", "steps": [', "a:1:29"),
        ('{"answer": true}', '"answer" must be'),
        ('{"answer": "yes", "steps": [4]}', "step 1"),
        ('[{"add": true}]', "a number or a string"),
        ('[{"add": 12}]', "out of range"),
        ('{"answer": "yes", "engine": "sat", "version": 2}', "newer"),
        ("[" * 100_000, "nested too deep"),
        ("a 3 6 7", "'a YES' must come before"),
        ("yes: 4 steps, shortest", "--json or --format core"),
    ],
    ids=lambda value: value[:20],
)
def test_verify_refuses_what_is_no_sequence(cli, answer, cause):
    Path("a").write_text(answer)
    run = cli(f"verify {FILES} a")
    assert run.status == 2 and cause in run.err


@pytest.mark.parametrize("engine", ["auto", "automaton", "sat"])
def test_solve(cli, engine):
    found = cli(f"solve vertex-cover g.col --json --engine {engine}").json
    assert (found["answer"], found["size"], found["set"]) == ("yes", 3, [2, 3, 6])
    run = cli(f"solve independent-set g.col -k 5 --engine {engine}")
    assert run.status == 1 and "the largest feasible set has size 4" in run.out
    Path("p.msol").write_text("minimize X: false")
    assert cli(f"solve p.msol g.col --json --engine {engine}").json["answer"] == "no"


def test_count(cli):
    assert cli("count clique g.col") == (0, "15\n", "")
    assert cli("count clique g.col -k 2 --json").json["count"] == 7
    assert cli("count clique g.col -k 3") == (0, "0\n", "")
    Path("lonely.col").write_text("p edge 20000 0\n")
    assert int(cli("count independent-set lonely.col").out) == 2**20000


@pytest.mark.parametrize(
    ("options", "target", "status"),
    [("--sigma=--++", "4,5,7", 0), ("--sigma=-+-+", "4,5,7", 2), ("-l 1 --rule ts", "1,6,7", 0)],
)
def test_compile_prints_a_problem_whose_feasible_sets_are_the_reachable_ones(cli, options, target, status):
    assert cli(f"compile independent-set {options} -o omega.msol").status == 0
    assert (
        cli(f"check omega.msol g.col --label Start=3,6,7 --start {target} --target {target}").status == status
    )


def test_compile_keeps_to_the_language(cli):
    assert cli(f"compile {FILES} -k 3 -l 3 --exactly").out.startswith("# omega, for sigma among +++ ++- +-+,")
    assert "L has more than" in cli("compile clique -l 30").err
    assert "needs the steps" in cli("compile clique").err
    assert "need a graph" in cli("compile clique -l 2 --start 1").err


@pytest.mark.parametrize("length", [5, 6])
def test_an_outside_solver_can_check_us(cli, length):
    with Solver(
        "minisat22", CNF(from_string=cli(f"compile {FILES} -k 2 -l {length} --to cnf").out)
    ) as solver:
        assert solver.solve() == (length == 6)


def test_a_length_may_be_written_with_a_point(cli):
    Path("a.json").write_text('{"answer": "yes", "length": 1.0, "steps": [{"remove": 3}]}')
    assert cli("verify independent-set g.col a.json --start 3,6 --target 6").out == "valid: 1 step\n"


def test_a_step_that_names_two_vertices_under_one_key_does_not_pass_for_one(cli, tmp_path):
    (tmp_path / "a.json").write_text('[{"remove": 7, "remove": 6}, {"remove": 3}, {"add": 4}, {"add": 5}]')
    run = cli("verify independent-set g.col s.dat a.json")
    assert run.status == 2 and '"remove" more than once' in run.err


@pytest.mark.parametrize("form", ["msol", "cnf"])
@pytest.mark.parametrize(("options", "cause"), [("-k 4", "from below"), ("--start 1,2", "not feasible")])
def test_compile_refuses_the_ends_that_check_refuses(cli, form, options, cause):
    run = cli(f"compile independent-set g.col s.dat -l 2 --to {form} {options}")
    assert run.status == 2 and cause in run.err
