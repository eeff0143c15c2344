"""`msolreconf oracle`, on solvers that are programs."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from msolreconf.cli import main
from support.cluster import alive, cluster, until
from support.commands import COMMAND
from support.data import TOP

PYTHON = f"{shlex.quote(sys.executable)} -S"
EXAMPLE = f"{PYTHON} {shlex.quote(str(TOP / 'examples' / 'own-solver' / 'solver.py'))} {{graph}} {{sets}}"
WRONG = f"{EXAMPLE} {{k}} {{l}}"
RIGHT = f"{WRONG} --all-vertices"


@pytest.fixture
def oracle(tmp_path, monkeypatch, capfd):
    """Runs the command in an empty folder, and gives its exit status and its JSON or error message."""
    monkeypatch.chdir(tmp_path)

    def run(solver, *options, problem="vertex-cover"):
        capfd.readouterr()
        status = main(["oracle", problem, "--solver", solver, "--json", *map(str, options)])
        output, errors = capfd.readouterr()
        return status, json.loads(output) if output else errors

    return run


def script(text):
    """A shell script that gets the whole question as $1 to $4."""
    return f"sh -c {shlex.quote(text)} sh {{graph}} {{sets}} {{k}} {{l}}"


def test_the_example_goes_from_a_wrong_solver_to_a_saved_counterexample(oracle, capfd):
    status, report = oracle(WRONG, "--out", "a folder/-case")
    failure = report["failure"]
    assert (status, failure["kind"], failure["vertices"], failure["answer"]) == (1, "wrong no", 3, "yes")
    assert Path("a folder/-case/graph.col").read_text().startswith("p edge 3 1\n")
    assert json.loads(Path("a folder/-case/question.json").read_text()) == failure
    assert "a NO" in subprocess.run(shlex.split(failure["repeat"]), capture_output=True, text=True).stdout
    assert main([*shlex.split(failure["check"])[1:], "--json"]) == 0
    assert json.loads(capfd.readouterr().out)["length"] == failure["distance"] == 4


def test_the_mended_example_passes_and_nothing_is_written(oracle, tmp_path):
    status, report = oracle(RIGHT, "--cases", 22)
    assert (status, report["ok"], report["cases"]) == (0, True, 22)
    assert report["kinds"]["forced detour"] and report["kinds"]["no"]
    assert not list(tmp_path.iterdir())


def test_our_own_check_passes_though_it_exits_1_on_a_no(oracle):
    check = f"{shlex.quote(sys.executable)} -m msolreconf check steiner-set {{graph}} {{sets}} --json"
    options = "--td {td} -k {k} --sigma={sigma} --rule {rule} --engine brute"
    status, report = oracle(f"{check} {options}", "--cases", 3, problem="steiner-set")
    assert (status, report["failure"]) == (0, None)
    assert report["kinds"]["no"] and report["kinds"]["yes"]


def test_a_bound_that_the_command_lacks_is_not_asked(oracle):
    assert oracle(f"{EXAMPLE} {{k}} 1000 --all-vertices", "--cases", 11)[0] == 0
    assert oracle(f"{EXAMPLE} 1000 {{l}} --all-vertices", "--cases", 11)[0] == 0


def test_a_cluster_finds_the_same_counterexample(oracle, tmp_path):
    asked = script("echo yes"), "--cases", 25, "--max-vertices", 4
    alone = oracle(*asked)
    with cluster(tmp_path, workers=1) as nodes:
        assert oracle(*asked, "--scheduler", nodes.address) == alone
    assert alone[1]["failure"]["kind"] == "wrong yes"


@pytest.mark.parametrize(
    ("text", "kind", "detail"),
    [
        ("echo YES", "wrong yes", "said yes"),
        ("echo No; exit 1", "wrong no", "said no"),
        ("echo 'it broke' >&2; exit 1", "crash", "exit code 1; its error output ends:\n    it broke"),
        ("echo yes; exit 9", "crash", "exit code 9"),
        ("echo yes; kill -KILL $$", "crash", "Killed"),
        ("true", "nonsense", "printed nothing"),
        ("printf 'perhaps \\377\\033[2J'", "nonsense", "perhaps"),
        ("exec yes", "nonsense", "megabytes"),
        ("echo unknown; exit 3", "unknown", "no answer"),
        ("""echo '{"answer": "yes", "steps": [{"add": 99}]}'""", "nonsense", "99"),
        ("""echo '{"answer": "yes", "steps": [{"add": 1}, {"add": 1}]}'""", "bad sequence", "step 1"),
        ("""echo '{"answer": "yes", "length": 99}'""", "wrong length", "99 steps"),
        ("echo 'a YES'; echo a; echo a", "bad sequence", "sequence fails"),
    ],
)
def test_misbehaviour_is_reported_as_what_it_is(oracle, text, kind, detail):
    status, report = oracle(script(text))
    assert (status, report["failure"]["kind"]) == (1, kind)
    assert detail in report["failure"]["detail"] and "\x1b" not in report["failure"]["detail"]


def test_a_solver_that_hangs_is_ended_with_its_children(oracle):
    status, report = oracle(script("sleep 100 & echo $! > child; wait"), "--timeout", 1)
    assert (status, report["failure"]["kind"]) == (1, "hang")
    until(lambda: not alive(int(Path("child").read_text())))


def test_unknown_may_be_allowed(oracle):
    status, report = oracle(script("echo unknown"), "--allow-unknown", "--cases", 5)
    assert (status, report["unknown"]) == (0, 5)


def test_no_shell_reads_the_command(oracle):
    status, report = oracle("echo {graph} {sets} ; touch made $(touch made)")
    assert (status, report["failure"]["kind"]) == (1, "nonsense")
    assert not Path("made").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([""], "the command is empty"),
        (["solver 'open"], "no closing quotation"),
        (["./absent {graph} {sets}"], "cannot run ./absent: no such file"),
        ([RIGHT, "--cases", 0], "number of cases"),
        ([RIGHT, "--timeout", "nan"], "time-out"),
        ([RIGHT, "--jobs", 0], "jobs"),
        ([RIGHT, "--max-vertices", 2001], "from 1 to 2000"),
        ([RIGHT, "--max-vertices", 99, "--max-edges", 50], "edges, for 99 vertices, must be"),
        ([RIGHT, "--out", f"{__file__}/below"], "not a directory"),
        ([f"{RIGHT} {{sigma}}", "--rule", "tj"], "needs rule tar"),
        ([EXAMPLE, "--exactly"], "needs {l}"),
    ],
)
def test_bad_input_is_refused(oracle, tmp_path, arguments, message):
    status, errors = oracle(*arguments)
    assert status == 2 and message in errors
    assert not list(tmp_path.iterdir())


def test_a_reader_that_stops_early_changes_neither_the_status_nor_what_is_saved(tmp_path):
    words = [
        *COMMAND,
        "oracle",
        "clique",
        "--solver",
        script("echo no"),
        "--rule",
        "TJ",
        "-l",
        "3",
        "-o",
        "bad",
    ]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert process.returncode == 1
    assert json.loads((tmp_path / "bad" / "question.json").read_text())["kind"] == "wrong no"


def test_keeping_going_saves_each_distinct_failure_in_its_own_folder(oracle):
    faulty = script(
        'case $4 in 1|2) echo "dp.cpp:10: bad bag $3" >&2; exit 5;; '
        '3|4) echo "dp.cpp:20: $4" >&2; exit 5;; esac; '
        "echo no"
    )
    asked = faulty, "--keep-going", "--cases", 20, "--max-vertices", 5
    status, report = oracle(*asked)
    assert (status, report["cases"], report["failure"]) == (1, 20, report["failures"][0])
    assert sorted(failure["kind"] for failure in report["failures"]) == ["crash", "crash", "wrong no"]
    for number, failure in enumerate(report["failures"], 1):
        assert json.loads(Path(f"oracle-failure/{number}/question.json").read_text()) == failure
        assert failure["recurs"] == "alone" and failure["vertices"] <= 2
        again = subprocess.run(shlex.split(failure["repeat"]), capture_output=True, text=True)
        assert again.stderr.strip() in failure["detail"] and bool(again.stderr) == (
            failure["kind"] == "crash"
        )
    assert oracle(*asked, "--jobs", 3) == (status, report)


def test_a_command_that_keeps_state_in_a_file_is_pointed_out(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    assert main(["oracle", "clique", "--solver", script("touch cache.db; echo no")]) == 1
    assert "cache.db changed during the run" in capfd.readouterr().err


def test_a_command_that_fails_only_past_64_vertices_is_caught_and_shrunk(oracle):
    overflowing = script("read p e n m < $1; [ $n -le 64 ] || exit 7; echo unknown")
    status, report = oracle(overflowing, "--max-vertices", 300, "--allow-unknown", problem="matching")
    assert (status, report["failure"]["kind"], report["failure"]["vertices"]) == (1, "crash", 65)
