import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from benchmarks import generated, programs
from benchmarks.__main__ import main
from benchmarks.measure import measure, pinned
from benchmarks.report import sections, write_page
from benchmarks.results import Results, Run
from benchmarks.running import CAMPAIGNS, contradictions, run_case, run_suite
from benchmarks.suites import Setup, Solver, Suite, suites
from support.cluster import alive, until
from support.data import TOP

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")

BLANK = Run(
    suite="core",
    solver="auto",
    case="a",
    group="g",
    total=2,
    limit=10,
    cores=1,
    status="solved",
    seconds=1,
    megabytes=9,
)
# It starts a child in a session of its own, and notes both process ids.
FAMILY = 'setsid sleep 100 & echo $$ $! > "$0.draft"; mv "$0.draft" "$0"; '


def noted(path):
    until(path.exists)
    return list(map(int, path.read_text().split()))


@pytest.mark.parametrize(("ending", "limit", "code"), [("sleep 100", 1.5, None), ("exit 3", 60, 3)])
def test_no_process_outlives_a_run(ending, limit, code, tmp_path):
    assert measure(["sh", "-c", FAMILY + ending, str(tmp_path / "pids")], limit).code == code
    assert not any(map(alive, noted(tmp_path / "pids")))


def test_no_process_outlives_a_killed_harness(tmp_path):
    command = ["sh", "-c", FAMILY + "sleep 100", str(tmp_path / "pids")]
    script = f"from benchmarks.measure import measure; measure({command!r}, 100)"
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=TOP, env=os.environ | {"TMPDIR": str(tmp_path)}
    ) as harness:
        pids = noted(tmp_path / "pids")
        harness.kill()
    until(lambda: not any(map(alive, pids)))


def test_peak_memory_is_the_command_s_own():
    ballast = b"x" * 2**27
    assert measure(["true"], 60).megabytes < 50 < len(ballast) / 2**20
    assert measure([sys.executable, "-S", "-c", "b'x' * 2**27"], 60).megabytes > 128


def test_a_command_that_is_killed_has_a_peak_memory():
    assert measure(["sleep", "100"], 0.2).megabytes > 0


def test_a_command_runs_on_its_lane_alone():
    ours = os.sched_getaffinity(0)
    command = [sys.executable, "-S", "-c", "import os; print(*os.sched_getaffinity(0))"]
    [run] = pinned(lambda limit: measure(command, limit), [60], [[max(ours)]])
    assert run.stdout.split() == [str(max(ours))]
    assert os.sched_getaffinity(0) == ours


def saying(output, code):
    """A stand-in for the product that prints this."""

    def program(case, folder):
        command = ["sh", "-c", f'echo "$0"; exit {code}', json.dumps(output)]
        return programs.ours(None, case, folder)._replace(command=command)

    return program


STEPS = [{"remove": 5}, {"add": 6}, {"remove": 3}, {"add": 4}, {"remove": 1}, {"add": 2}]
YES = {"answer": "yes", "length": 6, "shortest": True, "steps": STEPS}


@pytest.mark.parametrize(
    ("output", "code", "status"),
    [
        (YES, 0, "solved"),
        (YES | {"shortest": False}, 0, "unproved"),
        (YES | {"steps": STEPS[::-1]}, 0, "wrong"),
        ({"answer": "no"}, 1, "wrong"),
        ({"answer": "unknown"}, 3, "unknown"),
        (YES | {"length": 4}, 0, "failed"),
        (YES, 4, "failed"),
        ("nonsense", 0, "failed"),
    ],
)
def test_only_a_right_and_shortest_answer_counts(output, code, status, tmp_path):
    run = run_case(Solver("stand-in", saying(output, code), 60), BLANK, generated.seven_vertices(tmp_path))
    assert run.status == status


def test_a_suite_resumes_after_a_torn_line(tmp_path):
    def cases(folder):
        return [replace(generated.seven_vertices(folder), name=name) for name in "abc"]

    suite, path = (
        Suite(cases, [Solver("stand-in", saying(YES, 0), 60), Solver("absent", None, 1)]),
        tmp_path / "r",
    )
    assert len(list(run_suite("core", suite, Results(path)))) == 3
    path.write_text(path.read_text()[:-20])
    assert len(list(run_suite("core", suite, Results(path)))) == 1
    assert not list(run_suite("core", suite, Results(path)))
    assert sorted(run.case for run in Results(path).runs) == ["a", "b", "c"]


def test_solvers_that_differ_on_an_open_case_are_reported():
    runs = [replace(BLANK, answer="no"), replace(BLANK, solver="sat", answer="yes", value=7)]
    assert contradictions(runs) == ["core, a: auto says no, sat says 7"]
    assert contradictions([runs[0], replace(runs[1], status="timeout")]) == []


RUNS = [
    replace(BLANK, seconds=0.5),
    replace(BLANK, case="b", status="timeout", seconds=10),
    replace(BLANK, solver="recongo", seconds=2),
    replace(BLANK, solver="recongo", case="b"),
    replace(BLANK, suite="scaling", total=3, case="g, 10 #1", seconds=0.5),
    replace(BLANK, suite="scaling", total=3, case="g, 100 #1", seconds=4, megabytes=27),
]


def test_the_report_gives_ratios_losses_and_gaps():
    text = sections(RUNS)
    assert "| auto | 1 | 10 s | 1 of 2 | 0 | 0.50 s | 0.50 s |" in text["core"]
    assert "auto is 4.0 times as fast" in text["core"]
    assert "recongo answered 1 case that auto did not: `b`" in text["core"]
    assert "| 100 | 4.00 s | × 8.0 | 27 MB | × 3.0 |" in text["scaling"]
    assert "ran on 2 of the 3 cases of scaling" in text["summary"]
    assert text["planar"] == "Not measured."


@pytest.mark.parametrize(
    ("solvers", "note"),
    [
        ({"a": "xy", "b": "xy"}, "At least two runs answered each"),
        ({"a": "x", "b": "y"}, "Each rests on one run."),
        ({"a": "x", "b": "xy"}, "For 1 of them the answer rests on one run"),
    ],
)
def test_the_report_says_what_backs_an_answer_that_the_data_lacks(solvers, note):
    runs = [replace(BLANK, case=c, solver=s, confirmed=False) for c, own in solvers.items() for s in own]
    assert f"no proved answer for 2 of the answered cases. {note}" in sections(runs)["core"]


def test_only_a_section_from_another_commit_than_the_summary_s_has_a_date(tmp_path):
    def write(commits):
        runs = [
            replace(BLANK, suite=suite, total=1, case="g, 10", setting={"commit": commit, "date": "D"})
            for suite, commit in commits.items()
        ]
        write_page(page, runs)
        return dict(re.findall(r"<!-- begin (\S+) -->\nMeasured on D, at commit (\w+),", page.read_text()))

    page = tmp_path / "benchmarks.md"
    shutil.copy(TOP / "docs" / "benchmarks.md", page)
    every = dict.fromkeys([*suites(Setup(TOP)), *CAMPAIGNS], "one")
    assert write(every) == {"summary": "one"}
    assert page.read_text().count("Measured on") == page.read_text().count("none gave a wrong answer") == 1
    assert write(every | {"tiny": "two"}) == {"summary": "one", "tiny": "two"}
    later = {suite: "three" for suite in every if suite not in ("tiny", "planar")}
    assert write(later) == {"summary": "three", "tiny": "two", "planar": "one"}


def test_the_page_keeps_its_prose_and_gets_its_plots(tmp_path):
    page = tmp_path / "benchmarks.md"
    shutil.copy(TOP / "docs" / "benchmarks.md", page)
    others = "treewidth", "optima", "planar", "startup", "oracle"
    runs = RUNS + [replace(BLANK, suite=name) for name in others]
    write_page(page, runs)
    once = page.read_text()
    write_page(page, runs)
    assert page.read_text() == once
    assert "## Method" in once and sections(RUNS)["core"] in once
    assert sections(runs)["summary"] in once
    for name in "benchmarks-cactus.svg", "benchmarks-scaling.svg":
        assert f"({name})" in once
        assert ElementTree.parse(tmp_path / name).findall(".//{*}polyline")


@pytest.mark.parametrize("suite", sorted(suites(Setup(TOP)).keys() - {"scaling", "counters"}))
def test_one_suite_rewrites_only_its_own_section_and_dates_it(suite, tmp_path):
    page, old = tmp_path / "benchmarks.md", (TOP / "docs" / "benchmarks.md").read_text()
    page.write_text(old)
    write_page(page, [replace(BLANK, suite=suite, setting={"date": "D", "commit": "C", "machine": "M"})])
    markers = f"<!-- (?:begin|end) {suite} -->"
    before, section, after = re.split(markers, page.read_text())
    assert [before, after] == re.split(markers, old)[::2]
    assert section.startswith("\nMeasured on D, at commit C, on M.")
    assert list(tmp_path.iterdir()) == [page]


def test_the_command_measures_the_product_and_redoes_one_suite(tmp_path, capsys):
    results = Results(tmp_path / "results.jsonl")
    results.add(BLANK)
    results.add(replace(BLANK, suite="startup", status="wrong"))
    arguments = [str(tmp_path), "--results", str(tmp_path / "results.jsonl"), "--sample", "1"]
    assert main([*arguments, "--report"]) == 1
    assert main([*arguments, "--suite", "startup", "--redo"]) == 0
    runs = Results(tmp_path / "results.jsonl").runs
    assert [(run.suite, run.status, run.value) for run in runs] == [
        ("core", "solved", None),
        ("startup", "solved", 6),
    ]
    assert "| 1 of 1 |" in capsys.readouterr().out
