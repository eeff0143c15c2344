"""Edges in cells, the columns that only some rows can take, and the warnings of a problem."""

import json
from pathlib import Path

import pytest

from msolreconf.cli import main

FLIP = "--problem perfect-matching --graph square.txt --engine brute"
SMALL = "--graph square.txt --engine brute"
ENDS = "1-2 3-4,{3-2 1-4}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("square.txt").write_text("1 2\n2 3\n3 4\n4 1\n")
    Path("some.msol").write_text("param c = 0\nminimize X: |X| >= c")


def batch(options, *lines):
    """The exit status, and the results in the table's order."""
    Path("t.csv").write_text("\n".join(lines))
    status = main(["batch", "t.csv", "-j", "1", *options.split()])
    saved = Path("t.jsonl").read_text().splitlines() if Path("t.jsonl").exists() else []
    return status, sorted(map(json.loads, saved), key=lambda record: record["line"])


def test_cells_hold_edges():
    Path("avoid.msol").write_text(
        "label Shut subset E\nmaximize M subset E: matching(M) and M inter Shut = {}"
    )
    rows = "start,target,label Shut", "1-2,4-3,2-3", "1-2,3-4,{3-4}", "1-3,3-4,{}"
    _, (good, shut, absent) = batch(f"--problem avoid.msol --rule tj {SMALL}", *rows)
    assert good["steps"] == [{"remove": [1, 2], "add": [3, 4]}]
    assert "target" in shut["error"] and absent["error"].startswith("t.csv:4: start")


def test_tokens_hold_where_a_row_can_take_them(capsys):
    cells = "tj,", "tj,1", "tj,3.0", "ts,", "ts,2", "tar,2", "tj,many"
    status, records = batch(f"{FLIP} --tokens 4", "start,target,rule,tokens", *(f"{ENDS},{c}" for c in cells))
    assert status == 0 and [record.get("tokens") for record in records] == [4, None, 3, None, None, None, 4]
    assert [record["length"] for record in records] == [1, None, 1, None, None, None, 1]
    assert [len(record["warnings"]) for record in records] == [0, 0, 0, 0, 1, 1, 1]
    said = capsys.readouterr().err
    assert said.count("where the rule is not tj") == said.count("not a whole number") == 1


@pytest.mark.parametrize(("rule", "cell"), [("tj", "2"), ("tj", "red"), ("ts", "2")])
def test_results_made_with_the_column_carried_along_still_hold(rule, cell, capsys):
    options, row = f"{FLIP} --rule {rule}", f"{ENDS},{cell}"
    batch(options, "start,target,carried", row)
    saved = Path("t.jsonl").read_text().replace('"carried"', '"tokens"')
    Path("t.jsonl").write_text(saved)
    _, (_, new) = batch(options, "start,target,tokens", row, f"2-3 1-4,1-2 3-4,{cell}")
    assert Path("t.jsonl").read_text().startswith(saved) and new["answer"] == "no"
    assert capsys.readouterr().err.count("'tokens' is only carried along") == 1


def test_new_tokens_ask_a_new_question():
    assert batch(f"{FLIP} --rule tj", "start,target,tokens", f"{ENDS},1")[1][0]["answer"] == "no"
    _, (record,) = batch(f"{FLIP} --rule tj", "start,target,tokens", f"{ENDS},2")
    assert record["answer"] == "yes" and "the size of the start set" in record["warnings"][0]
    assert batch(f"{FLIP} --rule tj", "start,target,tokens", f"{ENDS},2")[1] == [record]


def test_parameters_come_from_cells_and_options():
    rows = [f"1,2,{cells}" for cells in ("some.msol,,", "some.msol,0,", "some.msol,x,", "some.msol,,1")]
    rows = ["start,target,problem,param c,Param d", *rows, "1,2,clique,a note,"]
    _, (option, cell, bad, unknown, carried) = batch(f"{SMALL} --param c=1 -k 1", *rows)
    assert (option["answer"], cell["answer"]) == ("no", "yes") and option["key"] != cell["key"]
    assert "param c must be a whole number" in bad["error"] and "has no parameter d" in unknown["error"]
    assert carried["answer"] == "yes" and "has no parameters" in carried["warnings"][0]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--tokens 2", "needs rule tj"),
        ("--tokens 0 --rule tj", "--tokens must be a whole number"),
        ("--param d=1", "no row's problem has this parameter"),
        ("--param c", "as in --param c=3"),
    ],
)
def test_an_option_that_no_row_can_take_is_refused(option, message, capsys):
    assert batch(f"--problem some.msol {SMALL} {option}", "start,target", "1,2") == (2, [])
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(("option", "cell"), [("--problem idle.msol", ""), ("", "idle.msol")])
def test_a_problem_s_warning_is_in_each_row_and_printed_once(option, cell, capsys):
    Path("idle.msol").write_text("param c = 1\nminimize X: independent(X)")
    _, records = batch(f"{SMALL} {option}", "start,target,problem", f"1,2,{cell}", f"1,3,{cell}")
    assert [["c is not used" in said for said in record["warnings"]] for record in records] == [[True]] * 2
    assert capsys.readouterr().err.count("c is not used") == 1
