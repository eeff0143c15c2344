import sys
from pathlib import Path

import pytest

from msolreconf import __version__
from support.commands import GRAPH, spawn

ASK = "check independent-set g.col s.dat"


def test_text_gives_the_answer_then_each_step_and_size(cli):
    run = cli("check vertex-cover g.col --start 1,2,3,6 --target 2,3,6 -k 4")
    assert run.status == 0
    assert run.out.splitlines()[:3] == [
        "yes: 1 step, shortest",
        "     start     size 4  {1, 2, 3, 6}",
        "  1  remove 1  size 3  {2, 3, 6}",
    ]


def test_json_has_the_promised_keys(cli):
    found = cli("check vertex-cover g.col --start 2,3,6 --target 2,3,4,6 --json --engine automaton").json
    promised = {"answer": "yes", "length": 1, "shortest": True, "steps": [{"add": 4}], "engine": "automaton"}
    assert found.items() >= promised.items()
    run = cli(f"{ASK} -k 3 --format json")
    assert (run.status, run.json["answer"], run.json["length"], run.json["steps"]) == (1, "no", None, None)


@pytest.mark.parametrize(
    ("options", "length"),
    [
        ("", 4),
        ("-k 2", 6),
        ("-k 2 -l 5", None),
        ("-k 2 --max-steps 7", 6),
        ("-k 2 -l 7 --exactly", None),
        ("-k 2 -l 8 --exactly", 8),
        ("--sigma=--++", 4),
        ("--sigma=-+-+", None),
        ("--sigma=--", None),
        ("--sigma --++", 4),
        ("--sigma --", None),
        ("--sigma=", None),
        ("--rule TJ --engine SAT", 3),
        ("-l 4 --literal", 4),
        ("--rule tj", 3),
        ("--rule tj -l 2", None),
        ("--rule tj --sigma=-+-+-+-+", 4),
        ("--rule ts", None),
        ("--rule ts --target 1,4,7", 2),
        ("--rule tj --target 4,5", None),
        ("--start=", 3),
        ("--target 3,6,7", 0),
    ],
)
def test_options(cli, options, length):
    run = cli(f"{ASK} --json {options}")
    assert (run.status, run.json["length"]) == (int(length is None), length)


def test_a_start_set_given_twice_earns_a_warning(cli):
    run = cli(f"{ASK} --json --start 3 --start 4,5")
    assert run.json["steps"] == [{"add": 7}]
    assert run.err.startswith("warning: --start is given twice")
    assert not cli(f"{ASK} --start 3").err


def test_options_may_stand_between_the_files(cli):
    assert cli("check independent-set --rule tj g.col -l 3 s.dat").status == 0


def test_names_and_labels(cli):
    Path("e.csv").write_text("from,to\nAnn Lee,Bob\nBob,Cy\nAnn Lee,Zoë\nZoë,Cy\n")
    sets = ["--label", "Terminals=Ann Lee,Cy", "--start", "Ann Lee,Bob,Cy", "--target", "Ann Lee,Zoë,Cy"]
    assert cli("check steiner-set e.csv --json", *sets).json["steps"] == [{"add": "Zoë"}, {"remove": "Bob"}]
    assert cli("check steiner-set e.csv -k 3", *sets).status == 1


def test_a_decomposition_is_used_or_refused(cli):
    Path("good.td").write_text("s td 2 4 7\nb 1 1 2 3 7\nb 2 3 4 5 6\n1 2\n")
    Path("bad.td").write_text("s td 2 4 7\nb 1 1 2 7\nb 2 3 4 5 6\n1 2\n")
    assert cli(f"{ASK} -k 2 --engine automaton --td good.td --json").json["length"] == 6
    run = cli(f"{ASK} --td bad.td")
    assert run.status == 2 and "bad.td" in run.err and "1 and 3" in run.err


def test_with_no_graph_the_problem_is_validated(cli):
    assert cli("check steiner-set") == (0, "steiner-set is valid: minimize X, with the label Terminals\n", "")
    Path("p.msol").write_text("minimize X: conected(X)")
    run = cli("check p.msol")
    assert run.status == 2 and "p.msol:1:13" in run.err and "did you mean connected?" in run.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check vertex-cover g.col s.dat", "start set is not feasible: vertices 1 and 2 break"),
        (f"{ASK} --target 4,6", "target set is not feasible: vertices 4 and 6 break"),
        ("check induced-forest g.col --start 3,4,5,6 --target=", "form a cycle"),
        (f"{ASK} -k 4", "bounds this problem from below"),
        ("check vertex-cover g.col --start 2,3,6 --target 2,3,6 -k 2", "bounds this problem from above"),
        (f"{ASK} -l -1", "cannot be negative"),
        (f"{ASK} -k 2.5", "whole number"),
        (f"{ASK} --exactly", "needs a number of steps"),
        (f"{ASK} --sigma=+x", "string of '+'"),
        (f"{ASK} --sigma --json", "expected one argument"),
        (f"{ASK} --start=--", "--start: "),
        (f"{ASK} --label=--", "NAME=VERTICES"),
        (f"{ASK} -k=--", "expected a whole number, not '--'"),
        (f"{ASK} --timout 3", "did you mean --timeout?"),
        (f"{ASK} --html -", "give a file's name"),
        ("check clique --rule jump", "the rules are"),
        ("compile clique --sigma=+- -l 5", "σ has 2 steps"),
        (f"{ASK} --sigma=+- -l 4", "σ has 2 steps"),
        (f"{ASK} --sigma=++ --rule tj", "each step removes and adds"),
        (f"{ASK} --rule jump", "the rules are tar, tj, ts"),
        (f"{ASK} --engine fast", "invalid choice"),
        (f"{ASK} --engine signature --rule tj", "signature engine cannot take"),
        (f"{ASK} --engine search --literal", "search engine cannot take"),
        (f"{ASK} --timeout 0", "positive number"),
        (f"{ASK} --timeout nan", "positive number"),
        (f"{ASK} --jobs 0", "at least 1"),
        (f"{ASK} --start 9", "vertex 9 is out of range"),
        (f"{ASK} --label T", "NAME=VERTICES"),
        (f"{ASK} --html nowhere/p.html", "directory does not exist"),
        (f"{ASK} --html g.col", "one of the inputs"),
        (f"{ASK} --html a --tikz ./a", "name the same file"),
        ("check independent-set g.col --start 3 6 --target 2", "6: no such file; if it is a vertex"),
        ("check steiner-set g.col s.dat", "needs the label Terminals"),
        ("check independent-set g.col", "there is no start set"),
        ("check independent-set --start 1", "need a graph"),
        ("check independent-set s.dat g.col", "looks like start and target sets"),
        ("check g.col independent-set s.dat", "looks like a graph"),
        ("check independent-set missing.col s.dat", "missing.col: no such file"),
        ("check independent-set - -", "one file only"),
        ("check independant-set g.col s.dat", "did you mean independent-set?"),
        ("chek", "did you mean check?"),
        ("--json check", "the command comes first"),
    ],
)
def test_mistakes_exit_2_with_the_cause(cli, line, cause):
    run = cli(line)
    assert (run.status, run.out) == (2, "") and run.err.startswith("error: ") and cause in run.err


def test_pictures_are_written(cli):
    assert cli(f"{ASK} --html p.html --tikz p.tex").status == 0
    assert "<svg" in Path("p.html").read_text() or "createElementNS" in Path("p.html").read_text()
    assert "\\begin{tikzpicture}" in Path("p.tex").read_text()


def test_a_crash_never_looks_like_a_no(cli, monkeypatch):
    monkeypatch.setattr("msolreconf.solvers.engines.search.decide", lambda *_: 1 / 0)
    run = cli(ASK)
    assert (run.status, run.out) == (4, "") and "ZeroDivisionError" in run.err


def test_help_and_version(cli):
    assert cli("--version") == (0, f"msolreconf {__version__}\n", "")
    for command in "", "check", "verify", "solve", "count", "compile", "oracle", "generate", "batch":
        run = cli(f"{command} --help")
        assert run.status == 0 and "examples:\n  msolreconf" in run.out


def test_the_graph_may_come_from_standard_input():
    run = spawn(
        "check", "independent-set", "-", "--start=3,6,7", "--target=4,5,7", "--json", stdin=GRAPH + "e 2 2\n"
    )
    assert run.json["length"] == 4 and run.err.startswith("warning: ") and "loop" in run.err


def test_an_easy_question_loads_no_heavy_library(cli):
    cli(ASK)
    run = spawn(*ASK.split(), command=[sys.executable, "-X", "importtime", "-m", "msolreconf"])
    loaded = {line.split("|")[-1].strip() for line in run.err.splitlines()}
    assert "argparse" in loaded and not loaded & {
        "lark",
        "networkx",
        "numpy",
        "oxidd",
        "pysat",
        "goatd",
        "multiprocessing",
    }


@pytest.mark.parametrize(
    ("text", "start", "why"),
    [
        ("minimize X: dominating(X)", "1", "vertex 4 breaks 'dominating(X)'"),
        ("minimize X: X != empty and independent(X)", "", "it breaks 'X != empty'"),
        (
            "minimize X: X != empty and forall u in X, v in X. not E(u, v)",
            "1,2",
            "vertices 1 and 2 break 'forall u in X, v in X. not E(u, v)'",
        ),
        (
            "def good(X) := X != V and connected(X)  minimize X: good(X)",
            "1,6",
            "vertices 1 and 6 lie in different components, which breaks 'connected(X)'",
        ),
        (
            "def good(X) := X != V and independent(X)  minimize X: good(V \\ X)",
            "7",
            "vertices 1 and 2 break 'good(V \\ X)'",
        ),
    ],
)
def test_an_infeasible_set_is_explained_in_the_user_s_own_words(cli, text, start, why):
    Path("p.msol").write_text(text)
    run = cli("check p.msol g.col --target 1 --start", start)
    assert (run.status, run.err) == (2, f"error: the start set is not feasible: {why}\n")
