"""Truth tables of any formula, and the tiny questions that they answer with no process."""

import os
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf import Fault, InputError, parse
from msolreconf.compiler.tables import feasible_sets, truth_table
from msolreconf.compiler.tables.families import only
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import tables
from support.questions import random_graph
from support.reconfiguration import all_feasible

RING = nx.cycle_graph(6)
TERMS = "X", "Y", "T", "V \\ X", "V \\ Y", "X union Y", "Y inter T", "X \\ T", "empty", "V"
OWN = "independent(Y)", "dominating(Y)", "not connected(Y)", "exists u, v in Y. E(u, v) and u in T"


def test_a_set_that_is_tied_to_x_vertex_by_vertex():
    narrow = 0
    for seed in range(120):
        rng = Random(seed)
        ties = [
            f"{rng.choice(TERMS)} {rng.choice(['subset', 'subset', '='])} {rng.choice(TERMS)}"
            for _ in range(2)
        ]
        body = f"{' and '.join(ties[: rng.choice([1, 2])])} and ({rng.choice(OWN)})"
        problem = parse(f"label T minimize X: {rng.choice(['', 'not'])} exists Y. {body}")
        graph = random_graph(rng, rng.randrange(5))
        labels = {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.5)}
        feasible = all_feasible(problem, graph, labels)
        assert feasible_sets(problem.formula, "X", graph, labels) == sum(map(only, feasible)), body
        members = frozenset(v for v in range(graph.n) if rng.random() < 0.5)
        assert truth_table(problem.formula, None)(graph, labels | {"X": members}) == (members in feasible), (
            body
        )
        narrow += "related(" in truth_table(problem.formula, "X")._source.text
    assert narrow > 5


@pytest.mark.parametrize(
    "body",
    [
        " and ".join(f"(exists x in X. x in L{i})" for i in range(300)),
        "exists x0 in X. "
        + "".join(f"exists x{i + 1} in X. E(x{i}, x{i + 1}) and " for i in range(40))
        + "true",
    ],
    ids=["long", "deep"],
)
def test_large_formulas(body):
    problem = parse(f"label {', '.join(f'L{i}' for i in range(300))} minimize X: {body}")
    labels = {f"L{i}": frozenset([i % 2]) for i in range(300)}
    assert feasible_sets(problem.formula, "X", Graph.from_edges(3, [(0, 1)]), labels) == only([0, 1]) | only(
        [0, 1, 2]
    )


@pytest.mark.parametrize(("problem", "count", "length"), [("dominating-set", 39, 2), ("zero-forcing", 46, 2)])
def test_tiny_questions_start_no_process(problem, count, length, monkeypatch):
    for name in "fork", "posix_spawn":
        monkeypatch.setattr(os, name, lambda *_, **__: pytest.fail("a process was started"))
    ends = [0, 1, 3], [0, 3, 4]
    assert msolreconf.count(problem, RING) == msolreconf.explore(problem, RING).sets == count
    assert msolreconf.solve(problem, RING).size == 2 and msolreconf.solve(problem, RING, k=1).answer == "no"
    assert len(list(msolreconf.feasible_sets(problem, RING))) == count
    result = msolreconf.check(problem, RING, *ends)
    assert result.length == length and msolreconf.verify(problem, RING, *ends, result)


def test_a_bad_end_of_a_tiny_question_is_explained():
    with pytest.raises(InputError, match=r"the start set is not feasible: .* counterexample"):
        msolreconf.check("zero-forcing", RING, [0], [0, 1])


def test_what_a_table_gives_is_checked(monkeypatch):
    monkeypatch.setattr(tables.Tables, "feasible", lambda self, sizes: (1 << 64) - 1)
    with pytest.raises(Fault, match="not feasible"):
        msolreconf.solve("zero-forcing", RING)
    with pytest.raises(Fault, match="failed its replay"):
        msolreconf.check("zero-forcing", RING, [3, 4], [0, 1])
