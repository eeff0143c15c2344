"""What a graph's file gives besides the graph, and the option that picks a table's columns."""

import csv
import json
from pathlib import Path

from support.data import DATA, needs_data

PATH = "p edge 3 2\ne 2 3\ne 1 2\n"
STEINER = "SECTION Graph\nNodes 4\nE 1 2 1\nE 2 3 1\nE 3 4 1\nEND\nSECTION Terminals\nT 1\nT 3\nEND\nEOF\n"


def test_sets_in_a_dimacs_file_give_way_to_a_sets_file_and_to_options(cli):
    Path("in.col").write_text(PATH + "s 1\nt 3\n")
    Path("t.dat").write_text("t 2\n")
    ask = "check independent-set in.col {} --rule tj --json"
    for more, (remove, add) in {"": (1, 3), "t.dat": (1, 2), "t.dat --start 3": (3, 2)}.items():
        assert cli(ask.format(more)).json["steps"] == [{"remove": remove, "add": add}]
    Path("answer.json").write_text(cli(ask.format("")).out)
    assert cli("verify independent-set in.col answer.json --rule tj").status == 0


def test_such_sets_may_give_edges_by_their_position(cli):
    Path("in.col").write_text(PATH + "s 1\nt 1-2\n")
    assert cli("check matching in.col --rule tj --json").json["steps"] == [{"remove": [2, 3], "add": [1, 2]}]
    Path("in.col").write_text(PATH + "s 1\nt 3\n")
    assert "in.col:5: there is no edge number '3'" in cli("check matching in.col").err


def test_terminals_are_a_label_for_the_problems_that_have_it(cli):
    Path("s.stp").write_text(STEINER)
    assert cli("solve steiner-set s.stp --json").json["set"] == [1, 2, 3]
    assert cli("solve steiner-set s.stp --label Terminals=3,4 --json").json["set"] == [3, 4]
    run = cli("count independent-set s.stp")
    assert (run.out, run.err) == ("8\n", "")


def test_columns_reach_commands_and_batch_rows(cli):
    Path("e.csv").write_text("7,1,2\n8,2,3\n9,3,4\n")
    assert cli("count independent-set e.csv").status == 2
    assert cli("count independent-set e.csv --columns 2,3").out == "8\n"
    Path("in.col").write_text(PATH + "s 1\nt 3\n")
    # A table's own column called 'columns' stays a note.
    Path("t.csv").write_text('graph,graph_columns,columns,start,target\ne.csv,"2,3",5,1,4\n')
    Path("u.csv").write_text("graph\nin.col\n")
    for table in "tu":
        assert cli(f"batch {table}.csv --problem independent-set --rule tj -j 1").status == 0
        assert json.loads(Path(f"{table}.jsonl").read_text())["length"] == 1


@needs_data
def test_the_public_samples(cli):
    folder = DATA / "files"
    with (folder / "cases.csv").open() as table:
        for row in csv.DictReader(table):
            run = cli(f"count independent-set {folder / row['file']}")
            assert (run.status == 2 and "refuse" in row["must"]) or run.out == row["independent_sets"] + "\n"
    repeated = folder / "td-repeated-vertex"
    run = cli(f"count independent-set {repeated}/g.gr --td {repeated}/g.td")
    assert run.out == "5\n" and "more than once" in run.err
    for files in "sets-in-graph-file/g.col", "graphml-names/ig.graphml --start Ann --target Di":
        assert cli(f"check independent-set {folder}/{files} --rule tj --json").json["length"] == 1
    run = cli(f"count independent-set {folder}/geng-verbose/geng-v.txt")
    assert run.status == 0 and [line.split("=")[-1] for line in run.out.splitlines()] == ["8", "6", "5", "4"]
    assert "parallel edges" in cli(f"count spanning-tree {folder}/parallel-lines/parallel.csv").err
    false = folder / "false-certificates"
    for file in false.glob("*.json"):
        assert cli(f"verify independent-set {false}/p4.txt {file} --start a --target d").status == 2
