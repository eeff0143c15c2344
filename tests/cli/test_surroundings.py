"""The command in the conditions that scripts and clusters run it in."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support.commands import COMMAND, GRAPH, spawn

LOOPED = ["check", "clique", "loop.col", "--start", "1", "--target", "2", "--json"]


@pytest.fixture
def shell(tmp_path):
    """Runs the command with the shell's redirections, and more of an environment."""
    (tmp_path / "loop.col").write_text("p edge 2 2\ne 1 2\ne 1 1\n")

    def run(words, redirect="", **more):
        command = ["sh", "-c", f'exec "$@" {redirect}', "sh", *COMMAND, *words]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | more, capture_output=True, timeout=300)

    return run


@pytest.mark.parametrize("redirect", ["2>&-", "<&- 2>&-", "2>/dev/full"])
def test_a_broken_standard_error_changes_neither_output_nor_status(shell, redirect):
    if "full" in redirect and not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    run = shell([*LOOPED, "--cross-check"], redirect)
    assert (run.returncode, json.loads(run.stdout)["length"]) == (0, 2)
    run = shell(["check", "missing.msol"], redirect)
    assert (run.returncode, run.stdout) == (2, b"")


@pytest.mark.parametrize("setting", ["error", "ignore"])
def test_warnings_about_input_do_not_depend_on_python_s_filter(shell, setting):
    run = shell(LOOPED, PYTHONWARNINGS=setting)
    assert run.returncode == 0 and b"warning: loop.col: dropped 1 loop" in run.stderr


def test_names_make_the_round_trip_in_the_c_locale(shell, tmp_path):
    (tmp_path / "g.csv").write_text('source,target\n"Ann Lee",Zoë\nZoë,"x,y"\n', encoding="utf-8")
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    question = ["clique", "g.csv", "--start", "Zoë", "--target", '"x,y"']
    assert shell(["check", *question, "--format", "core"], "> answer", **plain).returncode == 0
    assert "a Zoë\n" in (tmp_path / "answer").read_text(encoding="utf-8")
    assert shell(["verify", *question, "answer"], **plain).stdout == b"valid: 2 steps\n"


def test_names_may_be_negative_numbers(cli):
    Path("signed.txt").write_text("-1 -2\n-2 3\n")
    run = cli("check independent-set signed.txt --start -1,3 --target -1 --json")
    assert run.json["steps"] == [{"remove": 3}]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
def test_tables_are_sized_to_fit_a_cap_on_address_space():
    words = ["check", "independent-set", "-", "--start", "3,6,7", "--target", "4,5,7", "--engine", "symbolic"]
    assert spawn(*words, "--json", stdin=GRAPH, megabytes=1000).json["length"] == 4


@pytest.mark.parametrize("command", ["check", "solve", "count"])
@pytest.mark.parametrize(("stop", "status"), [(KeyboardInterrupt, 130), (MemoryError, 3)])
def test_a_stop_while_reading_still_prints_one_object(cli, monkeypatch, command, stop, status):
    def read(*_):
        raise stop

    monkeypatch.setattr("msolreconf.cli.inputs.parse_graph", read)
    run = cli(f"{command} clique g.col s.dat --format json")
    assert (run.status, run.json["answer"]) == (status, "unknown")


def test_the_time_limit_covers_checking_a_problem_alone(cli, monkeypatch):
    monkeypatch.setattr("msolreconf.cli.inputs.read_problem_file", lambda *_, **__: time.sleep(30))
    run = cli("check clique --timeout 0.01 --json")
    assert (run.status, run.json["answer"]) == (3, "unknown")


def test_no_kind_of_exception_looks_like_a_no(cli, monkeypatch):
    class Panic(BaseException):
        pass

    def read(*_):
        raise Panic

    monkeypatch.setattr("msolreconf.cli.inputs.parse_graph", read)
    assert cli("check clique g.col s.dat").status == 4


def test_next_to_nothing_is_imported_before_ctrl_c_is_handled():
    script = (
        "import sys; old = set(sys.modules); import msolreconf.cli; print(*sorted(set(sys.modules) - old))"
    )
    assert spawn(command=[sys.executable, "-c", script]).out.split() == ["msolreconf", "msolreconf.cli"]


def test_a_small_question_loads_nothing_slow():
    script = "import sys; from msolreconf.cli import main; main(); print(*sys.modules, file=sys.stderr)"
    words = ["check", "independent-set", "-", "--start", "3,6,7", "--target", "4,5,7", "--json"]
    for _ in "the first run fills the parser's cache", "and the second uses it":
        run = spawn(*words, stdin=GRAPH, command=[sys.executable, "-c", script])
    assert run.json["length"] == 4 and "msolreconf.solvers.engines.search" in run.err.split()
    assert {"dataclasses", "lark", "networkx", "numpy", "pysat"}.isdisjoint(run.err.split())
