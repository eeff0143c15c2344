"""The suites on the graph of all feasible sets, with stand-ins for geng and the peers."""

import json
import sys
from dataclasses import replace
from functools import partial

import pytest

from benchmarks import explore_cases, exploring
from benchmarks.__main__ import main
from benchmarks.cases import Claim
from benchmarks.predicates import write_graph
from benchmarks.report import sections
from benchmarks.results import Results, Run
from benchmarks.running import run_case
from benchmarks.suites import Solver

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")

BLANK = Run(
    suite="farthest",
    solver="auto",
    case="a",
    group="g",
    total=1,
    limit=60,
    cores=1,
    status="solved",
    seconds=1,
    megabytes=9,
)
# The dominating sets of the path and of the cycle on three vertices, under tar.
PATH = {"graph": "BW", "best": 1, "sets": 5, "moves": 5, "components": 1}
CYCLE = {"graph": "Bw", "best": 1, "sets": 7, "moves": 9, "components": 1}


def printing(path, text):
    """An executable that prints this, whatever its arguments."""
    path.write_text(f"#!/bin/sh\ncat <<'END'\n{text}\nEND\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def geng(tmp_path):
    return printing(tmp_path / "geng", "BW\nBw")


@pytest.mark.parametrize("script_ran", [True, False])
@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([PATH, CYCLE], ""),
        ([PATH | {"moves": 6}, CYCLE | {"moves": 8}], "line 1: moves is 6, not 5"),
        ([PATH, CYCLE | {"best": 2}], "line 2: best is 2, not 1"),
        ([PATH, CYCLE, CYCLE], "line 3 is missing"),
        ([PATH], "line 2 has none to compare with"),
    ],
)
def test_a_line_that_differs_from_the_script_s_is_wrong(lines, note, script_ran, geng, tmp_path):
    case, script = explore_cases.sweeps(geng, 3, tmp_path, tmp_path)[0], tmp_path / "script.py"
    script.write_text("".join(f"print({json.dumps(line)!r})\n" for line in lines))
    if script_ran:
        assert run_case(Solver("by-hand", partial(exploring.sweep_by_hand, script), 60), BLANK, case).solved
        script.unlink()
    run = run_case(Solver("auto", partial(exploring.sweep, script), 60), BLANK, case)
    assert (run.status, run.note) == ("wrong" if note else "solved", note)


def test_without_the_script_a_sweep_must_keep_the_order(geng, tmp_path):
    def backwards(case, folder):
        output = printing(folder / "ours", f"{json.dumps(CYCLE)}\n{json.dumps(PATH)}")
        return exploring.sweep(None, case, folder)._replace(command=[str(output)])

    case = explore_cases.sweeps(geng, 3, tmp_path, tmp_path)[0]
    assert run_case(Solver("auto", backwards, 60), BLANK, case).note == "line 1: graph is BW, not Bw"


@pytest.fixture
def slides(tmp_path):
    """Two tokens on a path of five vertices. The set farthest from {1, 3} is {3, 5}."""
    write_graph(graph := tmp_path / "path.col", 5, [(v, v + 1) for v in range(1, 5)])
    return replace(explore_cases.farthest_case("independent-set", "ts", graph, 4), start=(1, 3))


@pytest.mark.parametrize(
    ("distance", "members", "changes", "flaw"),
    [
        (4, [3, 5], {}, None),
        (3, [2, 5], {}, "the answer is distance 4, not distance 3"),
        (4, [4, 5], {}, "the set is infeasible"),
        (4, [3, 6], {}, "the set is infeasible"),
        (4, [1, 3, 5], {}, "the set cannot have 3 vertices"),
        (4, [5], {"rule": "tar", "k": 2}, "the set cannot have 1 vertices"),
    ],
)
def test_a_farthest_set_is_checked(distance, members, changes, flaw, slides, tmp_path):
    call = exploring.farthest(None, replace(slides, **changes), tmp_path)
    assert call.judge(call.case, Claim(f"distance {distance}", members=members)) == flaw


@pytest.mark.parametrize(
    ("found", "note"),
    [
        ({"distance": 4, "set": [3, 5]}, ""),
        ({"distance": 2, "set": [3, 5]}, "the set is at distance 2, not at distance 4"),
        (None, "reconfillion finds no way to the set"),
    ],
)
def test_the_peer_measures_the_way_to_our_set(found, note, slides, tmp_path):
    python = printing(tmp_path / "python", json.dumps({"farthest": found}))
    run = run_case(Solver("auto", partial(exploring.farthest, python), 60), BLANK, slides)
    assert (run.status, run.note) == ("wrong" if note else "solved", note)


def test_a_tiny_question_is_timed_by_the_call(tmp_path):
    run = run_case(Solver("auto", exploring.tiny, 60), BLANK, explore_cases.tiny(tmp_path)[-1])
    assert (run.status, run.answer) == ("solved", "46")
    assert (
        f"| zero-forcing: explore | {run.seconds * 1000:.2f} ms |"
        in (sections([replace(run, suite="tiny")])["tiny"])
    )


def test_the_command_runs_sweeps_only_with_geng(geng, tmp_path):
    arguments = [str(tmp_path), "--results", str(tmp_path / "r"), "--sample", "1"]
    assert main([*arguments, "--suite", "sweeps", "large-sweep", "components"]) == 0
    assert main([*arguments, "--suite", "large-sweep", "--geng", str(geng)]) == 0
    assert [(run.suite, run.status, run.answer) for run in Results(tmp_path / "r").runs] == [
        *[("components", "solved", "sets 291, moves 1,058, components 1")] * 3,
        *[("large-sweep", "solved", "sets 12, moves 14, components 2")] * 2,
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--geng", "absent"], "absent: there is no such executable"),
        (["--sweep-by-hand", "absent.py"], "absent.py: there is no such script"),
        (["--geng", "/bin/false"], "lists no graphs"),
        (["--reconfillion", "/bin/false"], "this Python cannot import reconfillion"),
    ],
)
def test_what_is_missing_is_named(options, message, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path), "--suite", "large-sweep", "--results", str(tmp_path / "r"), *options])
    assert message in capsys.readouterr().err


def test_the_report_gives_each_ratio_and_their_mean():
    ours = replace(BLANK, answer="distance 4")
    runs = [ours, replace(ours, case="b"), replace(ours, case="c", status="timeout")]
    assert "| case | answer | auto |\n" in sections(runs)["farthest"]
    runs += [
        replace(ours, solver="reconfillion", case=c, seconds=s) for c, s in [("a", 2), ("b", 8), ("c", 3)]
    ]
    text = sections(runs)["farthest"]
    assert "| b | distance 4 | 1.00 s | 8.00 s | 8.0 |\n| c | distance 4 | over 60 s | 3.00 s |  |" in text
    assert "On the 2 cases that both answered, auto is 4.0 times as fast." in text
