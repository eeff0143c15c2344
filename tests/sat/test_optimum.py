"""Best sets by SAT, against all subsets and against published optima."""

import csv
import random

import pytest

from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.formats import read_graph
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.engines.sat import best_set
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from support.data import DATA, needs_data
from support.questions import random_graph, random_problem


def assert_best(problem, graph, labels):
    feasible = [s for s in subsets(range(graph.n)) if holds(problem.syntax, graph, s, labels)]
    found = best_set(Instance(problem=problem, graph=graph, labels=labels), Progress())
    if feasible:
        assert found in feasible, problem.source
        assert len(found) == (max if problem.maximize else min)(map(len, feasible)), problem.source
    else:
        assert found is None, problem.source


def test_random_formulas():
    rng = random.Random(5)
    for _ in range(60):
        graph = random_graph(rng, rng.randrange(5))
        assert_best(
            random_problem(rng), graph, {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.4)}
        )


@pytest.mark.parametrize("name", ["independent-set", "dominating-set", "clique", "total-dominating-set"])
def test_overlapping_cores(name):
    rng = random.Random(name)
    for _ in range(4):
        assert_best(load(name), random_graph(rng, 8), {})


def test_no_feasible_set():
    instance = Instance(
        problem=parse("minimize X: independent(X) and X = V"), graph=Graph.from_edges(2, [(0, 1)])
    )
    assert best_set(instance, Progress()) is None


@needs_data
@pytest.mark.filterwarnings("ignore")
def test_published_optima():
    with open(DATA / "graphs" / "optima.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["graph"] == "transit-potniki.gr"]
    assert len(rows) == 5
    graph = read_graph(str(DATA / "graphs" / "transit-potniki.gr"))
    for row in rows:
        assert len(best_set(Instance(problem=load(row["problem"]), graph=graph), Progress())) == int(
            row["minimum"]
        )
