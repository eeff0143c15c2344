"""A Dask cluster whose workers die, whose versions differ, or whose scheduler is lost."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import msolreconf
from msolreconf.base.errors import InputError, InputWarning
from msolreconf.solvers.processes.pool import spread
from support.cluster import alive, cluster, misbehave, square, until
from support.commands import COMMAND

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are watched through /proc")

NO_MSOLRECONF = "import sys; sys.modules['msolreconf'] = None"
OLD_DASK = """
import distributed.versions
real = distributed.versions.get_package_info
distributed.versions.get_package_info = lambda names: real(names) | {'distributed': '2023.1.0'}
"""
DIES_OF_ITS_FIRST_TASK = "import os; distributed.Worker.handle_stimulus = lambda *_: os._exit(1)"


def test_a_task_takes_down_three_workers_and_no_more(tmp_path):
    def run():
        return list(spread(misbehave, [("kill the Dask worker", "")], scheduler=nodes.address, lost=len))

    with cluster(tmp_path, workers=6) as nodes:
        assert run() == [(0, 2)]
        assert sum(alive(worker.pid) for worker in nodes.workers) == 3
        # With the last three, no worker is left to report the third death.
        with pytest.warns(InputWarning, match="no workers left"):
            assert run() == [(0, 2)]


@pytest.mark.parametrize("node", ["scheduler", "worker"])
def test_another_version_of_dask_is_named_at_the_start(tmp_path, node):
    with cluster(tmp_path, workers=0, before=OLD_DASK * (node == "scheduler")) as nodes:
        address = nodes.address if node == "scheduler" else nodes.join(OLD_DASK)
        said = f"{node} at {address} has distributed 2023.1.0, and this machine has distributed 20"
        with pytest.raises(InputError, match=said):
            list(spread(square, [], scheduler=nodes.address))


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    """A folder with our version of msolreconf, in which one built-in problem differs."""
    copy = tmp_path_factory.mktemp("edited") / "msolreconf"
    shutil.copytree(Path(msolreconf.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "msol/problems/clique.msol").write_text("maximize X: true")
    return copy.parent


@pytest.mark.parametrize(
    ("before", "has"),
    [
        (OLD_DASK + DIES_OF_ITS_FIRST_TASK, "distributed 2023.1.0"),
        (NO_MSOLRECONF, "no msolreconf"),
        ("import sys; sys.path.insert(0, 'EDITED')", rf"msolreconf {msolreconf.__version__} \(source \w+\)"),
    ],
    ids=["dask", "missing", "edited"],
)
def test_a_worker_that_joins_with_another_version_is_named(tmp_path, edited, before, has):
    joined = []

    def tasks():
        joined.append(nodes.join(before.replace("EDITED", str(edited))))
        yield from range(100)

    with (
        cluster(tmp_path, workers=0) as nodes,
        pytest.warns(InputWarning, match="no workers yet"),
        pytest.raises(InputError) as caught,
    ):
        list(spread(square, tasks(), scheduler=nodes.address))
    assert re.match(f"the Dask worker at {joined[0]} has {has}, and this machine has", str(caught.value))


def test_a_lost_scheduler_is_one_line_and_costs_no_finished_row(cli, tmp_path):
    """The scheduler has no msolreconf, and needs none."""
    Path("wide.col").write_text("p edge 60 0\n")
    endless = f"wide.col,{{}},{' '.join(map(str, range(1, 61)))}"
    Path("cases.csv").write_text(f"graph,start,target\ng.col,3 6 7,4 5 7\n{endless}\n")
    results = Path("cases.jsonl")
    words = ["batch", "cases.csv", "--problem=independent-set", "--engine=brute", "--jobs=1", "--quiet"]
    with cluster(tmp_path, workers=1, before=NO_MSOLRECONF) as nodes:
        command = [*COMMAND, *words, "--scheduler", nodes.address]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as client:
            try:
                until(lambda: results.exists() and results.read_text())
            finally:
                nodes.scheduler.kill()
            assert client.stderr.read() == f"error: lost the Dask scheduler at {nodes.address}\n"
    assert client.returncode == 2 and json.loads(results.read_text())["answer"] == "yes"
