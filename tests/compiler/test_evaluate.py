from itertools import product
from random import Random

import networkx as nx
import pytest

from msolreconf import load, parse
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.formula import Exists, Forall
from msolreconf.compiler.locality import Locality
from msolreconf.compiler.shapes import violation
from msolreconf.compiler.walker import subformulas
from msolreconf.graphs.generators.random_graphs import grid
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers import replay
from msolreconf.solvers.question import Instance
from support.formulas import random_problem, tight_problem
from support.questions import random_graph
from support.seeds import seeded


@seeded(200)
def test_the_evaluator_agrees_with_the_definition_whole_and_after_a_change(seed):
    rng = Random(seed)
    if seed % 3:
        problem, graph = random_problem(rng, 1), random_graph(rng, rng.randrange(5))
    else:
        problem, graph = tight_problem(rng), Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4), (2, 4)])
    labels = {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.4)}
    phi = Evaluator(problem.formula, graph, "X", labels)
    truth = {members: holds(problem.syntax, graph, members, labels) for members in subsets(range(graph.n))}
    for members, expected in truth.items():
        assert phi.holds(members) == expected == (phi.breach(members) is None), problem.source
    for before in rng.sample(sorted(truth, key=sorted), min(4, len(truth))):
        for after in truth:
            if truth[before] and len(before ^ after) <= 2:
                assert phi.holds_after(after, before ^ after) == truth[after], problem.source


def test_obstacles_are_what_they_claim():
    rng, found = Random(3), set()
    for _ in range(300):
        graph = random_graph(rng, 9)
        members = {v for v in range(9) if rng.random() < 0.6} | {0}
        g = nx.Graph(edge for edge in graph.edges() if members >= set(edge))
        g.add_nodes_from(members)
        for shape, direct in (
            ("connected", nx.is_connected),
            ("acyclic", nx.is_forest),
            ("bipartite", nx.is_bipartite),
        ):
            vertices = violation(shape, graph, members.__contains__)
            assert (vertices is None) == direct(g)
            found.add((shape, vertices is None))
            if vertices and shape == "connected":
                assert not nx.has_path(g, *vertices)
            elif vertices:
                assert len(set(vertices)) == len(vertices) > 2 and (shape == "acyclic" or len(vertices) % 2)
                assert nx.is_path(g, [*vertices, vertices[0]])
    assert len(found) == 6


@pytest.mark.parametrize("shape", ["connected", "acyclic", "bipartite"])
def test_shapes_after_every_small_change(shape):
    rng = Random(shape)
    for _ in range(12):
        graph = random_graph(rng, 6)
        lacks = {s: violation(shape, graph, s.__contains__) is not None for s in subsets(range(6))}
        for before, after in product(lacks, repeat=2):
            if not lacks[before] and len(before ^ after) <= 2:
                assert (violation(shape, graph, after.__contains__, before ^ after) is not None) == lacks[
                    after
                ]


def test_a_breach_names_the_vertices():
    path = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])

    def blamed(name, members):
        return Evaluator(load(name).formula, path, "X", {}).breach(members).vertices

    assert blamed("independent-set", {0, 2, 3}) == [2, 3]
    assert blamed("dominating-set", {1}) == [3]
    assert blamed("connected-dominating-set", {1, 3}) == [1, 3]


@pytest.mark.parametrize(
    ("text", "radii"),
    [
        ("forall x. exists y in X. E(x, y)", [1, None]),
        ("forall x. exists y in X. x = y or exists z. E(x, z) and E(z, y)", [1, 2, None]),
        ("forall x. exists y in X. E(x, y) or y in T", [None, None]),
        ("forall x in X, y in X. E(x, y)", [None, None]),
    ],
)
def test_guards(text, radii):
    formula, locality = parse(f"label T minimize X: {text}").formula, Locality()
    guards = [locality.guard(node) for node in subformulas(formula) if isinstance(node, Exists | Forall)]
    assert [guard and guard[1] for guard in guards] == radii


def test_alternating_set_quantifiers_on_a_narrow_graph_go_to_the_automaton(monkeypatch):
    monkeypatch.setattr("msolreconf.compiler.clauses.satisfy", None)
    text = "forall Y subset X. exists Z. independent(Z) and forall y in Y. exists z in Z \\ X. E(y, z)"
    phi = replay.evaluator(Instance(problem=parse(f"maximize X: {text}"), graph=grid(1, 40)))
    assert phi.holds({0, 2, 20}) and phi.holds({0, 3}) and not phi.holds({0, 3, 4})


def test_a_chain_of_guards_does_not_try_every_walk():
    near = "".join(f"def d{i + 1}(x, S) := x in S or exists y. E(x, y) and d{i}(y, S)\n" for i in range(40))
    problem = parse(f"def d0(x, S) := x in S\n{near}minimize X: forall x. d40(x, X)")
    path = Graph.from_edges(81, [(v, v + 1) for v in range(80)])
    phi = Evaluator(problem.formula, path, "X", {})
    assert phi.holds({40})
    assert not phi.holds_after({41}, [40, 41])
    assert phi.breach({39}).vertices[0] == 80
