"""A graph with many edges is built another way, with the same result."""

import random
import subprocess
import sys
from array import array

import pytest

from msolreconf.graphs import building
from support.graph_files import noted


def test_many_edges_give_the_same_graph_and_warnings(monkeypatch):
    rng = random.Random(1)
    for n in 1, 2, 9, 40, 70_000:
        ends = array("i", [rng.randrange(n) for _ in range(120)])
        results = []
        for many in 1000, 0:
            monkeypatch.setattr(building, "_MANY_EDGES", many)
            with noted() as notes:
                graph = building.simple_graph(range(n), ends, "g")
            results.append((graph.adj, notes))
        assert results[0] == results[1]


@pytest.mark.skipif(sys.platform != "linux", reason="threads are counted in /proc")
def test_building_leaves_no_thread_behind():
    script = (
        "import os; from msolreconf.graphs.building import _sorted_adjacency as build;"
        "print(build(2, [0], [1]), len(os.listdir('/proc/self/task')))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[(1,), (0,)] 1\n"
