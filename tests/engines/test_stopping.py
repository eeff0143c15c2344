"""Limits and Ctrl-C, on a question that no engine can finish. How soon they bite is for the benchmarks."""

import contextlib
import json
import os
import pty
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf.solvers.portfolio.registry import engine_names
from msolreconf.solvers.processes.race import Entrant, _in_turn
from support.commands import COMMAND, spawn

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are found through /proc")


def hard():
    """Two far-apart independent sets of a wide graph, each token of one blocked by several of the other."""
    rng, n = Random(1), 120
    graph = nx.empty_graph(range(1, 5 * n + 1))
    for v in graph:
        graph.add_edges_from(
            (v, w) for w in rng.sample(range(1, 5 * n + 1), 20) if (v - 1) // n != (w - 1) // n
        )
    return graph, range(1, n + 1), range(n + 1, 2 * n + 1)


@pytest.fixture
def question(tmp_path):
    graph, start, target = hard()
    (tmp_path / "g.txt").write_text("".join(f"{u} {v}\n" for u, v in graph.edges))
    (tmp_path / "s.dat").write_text(f"s {' '.join(map(str, start))}\nt {' '.join(map(str, target))}\n")
    return ["check", "independent-set", str(tmp_path / "g.txt"), str(tmp_path / "s.dat"), "-k", "100"]


def processes(word):
    """The live processes whose command line holds the word."""
    found = []
    for entry in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if word.encode() in (entry / "cmdline").read_bytes():
                found.append(int(entry.name))
    return found


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("it never happened")


@pytest.mark.parametrize(
    "engine", [name for name in engine_names("check") if name not in ("planar", "tables")]
)
def test_a_time_limit_gives_unknown_and_what_is_known(question, engine):
    run = spawn(*question, "--engine", engine, "--timeout", "1.5", "--json")
    assert (run.status, run.json["answer"], run.json["steps"]) == (3, "unknown", None), run
    assert run.json["lower_bound"] >= 240 or "being read" in run.json["reason"]
    assert not processes(question[2])


def test_a_memory_limit_gives_unknown(question):
    run = spawn(*question, "--engine", "sat", "--memory", "80")
    assert run.status == 3 and "unknown: no sequence of up to 239 steps\ncause: the memory limit" in run.out


def test_the_time_limit_covers_a_long_padded_sequence():
    result = msolreconf.check(
        "induced-forest", nx.cycle_graph(4), {0}, {1}, max_steps=10_000_000, exactly=True, timeout=0.2
    )
    assert result.answer == "unknown" and "time limit" in result.reason


def test_limits_cover_the_reading_of_files(tmp_path):
    os.mkfifo(tmp_path / "never.col")
    for command in "check", "solve", "count":
        run = spawn(command, "clique", tmp_path / "never.col", "--timeout", "0.3", "--json")
        assert (run.status, run.json["answer"]) == (3, "unknown")


@pytest.mark.parametrize("engine", ["sat", "auto"])
def test_ctrl_c_says_what_is_known_and_leaves_nothing(question, engine):
    command = [*COMMAND, *question, "--engine", engine, "--json"]
    with subprocess.Popen(
        command, stdout=-1, stderr=-1, text=True, start_new_session=True, preexec_fn=heed
    ) as run:
        wait_until(lambda: len(processes(question[2])) > 1)
        os.killpg(run.pid, signal.SIGINT)
        out, err = run.communicate(timeout=60)
    assert (run.returncode, err, json.loads(out)["answer"]) == (130, "", "unknown")
    assert json.loads(out)["lower_bound"] >= 240 and not processes(question[2])


def heed():
    """A shell's background job ignores Ctrl-C, and hands that down."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_workers_die_with_a_killed_parent(question):
    with subprocess.Popen([*COMMAND, *question, "--jobs", "1"]) as run:
        wait_until(lambda: len(processes(question[2])) > 2)
        run.kill()
    wait_until(lambda: not processes(question[2]))


def test_sigterm_ends_the_workers_first(question):
    with subprocess.Popen([*COMMAND, *question, "--jobs", "1"]) as run:
        wait_until(lambda: len(processes(question[2])) > 2)
        family = processes(question[2])
        run.terminate()
    assert run.returncode == -signal.SIGTERM and not [pid for pid in family if os.path.exists(f"/proc/{pid}")]


def test_pages_that_a_worker_copies_from_its_parent_count():
    script = (
        "import time\n"
        "from msolreconf.solvers.processes.race import Entrant, Limits, Race\n"
        "shared = bytearray(b'x') * 2**26\n"
        "def touch(_): shared[::4096] = bytes(2**14); time.sleep(600)\n"
        "with Race(Limits(20, 40)) as race: print(*race.results([Entrant('a', touch)]), race.stopped_by)\n"
    )
    assert spawn(command=[sys.executable, "-c", script]).out == "the memory limit was reached\n"


def test_a_terminal_shows_progress(question):
    ours, theirs = pty.openpty()
    with subprocess.Popen([*COMMAND, *question], stdout=subprocess.DEVNULL, stderr=theirs) as run:
        os.close(theirs)
        shown = b""
        while b"steps" not in shown:
            shown += os.read(ours, 1000)
        run.kill()
    os.close(ours)
    assert b" s, at least 2" in shown


def test_the_api_has_the_same_limits_in_a_thread():
    results = []
    thread = threading.Thread(
        target=lambda: results.extend(
            msolreconf.check("independent-set", *hard(), k=100, engine="sat", **limit)
            for limit in ({"timeout": 1}, {"memory": 60})
        )
    )
    thread.start()
    thread.join()
    assert [result.reason.split()[1] for result in results] == ["time", "memory"]
    mine = Path(f"/proc/self/task/{threading.get_native_id()}/children").read_text().split()
    assert not set(map(int, mine)) & set(processes("serve_fresh"))


@pytest.mark.parametrize("threads", [0, 1])
def test_a_script_needs_no_main_guard(tmp_path, threads):
    (tmp_path / "solvers.py").write_text("raise SystemExit('the wrong module')")
    (tmp_path / "script.py").write_text(
        "import threading, time, networkx, msolreconf\n"
        f"for _ in range({threads}): threading.Thread(target=time.sleep, args=[600], daemon=True).start()\n"
        "print('once')\n"
        "print(msolreconf.check('clique', networkx.path_graph(3), [0], [2], engine='sat').length)\n"
    )
    assert spawn(command=[sys.executable, "script.py"], cwd=tmp_path) == (0, "once\n2\n", "")


def test_cores_go_to_those_furthest_behind_their_share():
    entrants = [Entrant("a", print), Entrant("b", print, 0.5), Entrant("c", print, delay=3, reserve=True)]
    assert _in_turn(entrants, {"a": 1.5, "b": 1, "c": 0}) == ["a", "b"]
    assert _in_turn(entrants, {"a": 2.5, "b": 1, "c": 0}) == ["b", "a"]
    assert _in_turn(entrants, {"a": 4, "b": 3, "c": 0}) == ["c", "a", "b"]
