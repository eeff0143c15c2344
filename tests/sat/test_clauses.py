"""Formulas as clauses, against the definition of truth."""

import random
from itertools import combinations, product

import networkx as nx
import pytest

from msolreconf.compiler.clauses import Feasibility, cegar, satisfy
from msolreconf.compiler.clauses.circuit import Circuit
from msolreconf.compiler.clauses.cnf import idle
from msolreconf.compiler.clauses.cuts import Cycles, Forest, Separators
from msolreconf.compiler.clauses.grounding import Grounding
from msolreconf.compiler.passes import normal_form
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from support.questions import random_graph, random_problem

SHAPES = {
    "connected": lambda g: len(g) == 0 or nx.is_connected(g),
    "acyclic": lambda g: len(g) == 0 or nx.is_forest(g),
    "bipartite": nx.is_bipartite,
}


def induced(graph, members):
    result = nx.empty_graph(members)
    result.add_edges_from((u, v) for u, v in graph.edges() if u in members and v in members)
    return result


def all_models(feasible):
    found = set()
    while feasible.solve():
        members = feasible.found()
        assert members not in found
        found.add(members)
        feasible.add([-x if v in members else x for v, x in enumerate(feasible.members)])
    return found


def assert_same_sets(problem, formula, graph, labels, rng):
    everything = list(subsets(range(graph.n)))
    expected = {s for s in everything if holds(problem.syntax, graph, s, labels)}
    context = problem.source, graph.adj, labels
    assert all_models(Feasibility(formula, graph, "X", labels)) == expected, context
    members = rng.choice(everything)
    assert satisfy(formula, graph, {**labels, "X": members}) == ({} if members in expected else None), context
    return 0 < len(expected) < len(everything)


@pytest.fixture(params=[0, 1], ids=["instances", "reasons"])
def lemmas(request, monkeypatch):
    """On graphs this small, few reasons count as short."""
    monkeypatch.setattr(cegar, "_SHORT_SHARE", request.param)


@pytest.mark.usefixtures("lemmas")
@pytest.mark.parametrize("recognise", [True, False])
def test_models_are_the_feasible_sets(recognise):
    rng, telling = random.Random(recognise), 0
    for _ in range(70):
        problem = random_problem(rng, rng.choice([1, 2, 3]))
        graph = random_graph(rng, rng.choice([0, 1, 3, 3, 4, 4, 4]))
        labels = {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.4)}
        telling += assert_same_sets(
            problem, normal_form(problem.syntax, recognise=recognise), graph, labels, rng
        )
    assert telling >= 15


@pytest.mark.usefixtures("lemmas")
@pytest.mark.parametrize(
    "text",
    [
        "forall Y subset X. exists Z subset Y. independent(Z) and forall W subset Y. "
        "(Z subset W and independent(W) -> W = Z and (Z = Y or exists x in Z, y. E(x, y) and y notin X))",
        "forall Y. exists Z. forall W. (W subset Y inter X and connected(W))"
        " -> (W subset Z <-> independent(Z))",
        "forall v in X. forall Y. (forall u. u in Y <-> u in X and u != v) -> connected(Y)",
        "forall Y subset X. Y = empty or not acyclic(V \\ Y) or forall Z subset X. bipartite(Z)",
        "independent(X) and forall Y. X subset Y and independent(Y) -> Y = X",
        "dominating(X) and forall Y subset X. Y = X or not dominating(Y)",
        "exists v in X. forall u. u = v or E(u, v) or u notin X",
        "forall u, v. u = v or E(u, v) or exists w in X. w != u and w != v and not E(w, u)",
        "forall x. exists y in X. x = y or E(x, y) or exists z. E(x, z) and E(z, y)",
    ],
)
def test_alternation_and_ranges(text):
    problem, rng = parse("minimize X: " + text), random.Random(1)
    for n in 3, 4, 4, 4:
        assert_same_sets(problem, problem.formula, random_graph(rng, n), {}, rng)


@pytest.mark.parametrize(("shape", "negation"), list(product(SHAPES, ["", "not"])))
def test_shapes_with_some_members_fixed(shape, negation):
    rng = random.Random(shape)
    formula = parse(f"label A label B minimize X: {negation} {shape}((X union A) \\ B)").formula
    for _ in range(6):
        graph = random_graph(rng, 7)
        a, b = (frozenset(rng.sample(range(7), rng.randrange(most))) for most in (4, 2))
        expected = {
            s for s in subsets(range(7)) if SHAPES[shape](induced(graph, (s | a) - b)) != bool(negation)
        }
        assert all_models(Feasibility(formula, graph, "X", {"A": a, "B": b})) == expected


@pytest.mark.parametrize(("shape", "kind"), [("connected", Separators), ("acyclic", Cycles)])
def test_cuts_for_nearby_models_keep_every_set_of_the_shape(shape, kind):
    rng, checked = random.Random(2), 0
    for _ in range(15):
        graph = Graph.from_edges(8, rng.sample(list(combinations(range(8), 2)), 10))
        circuit = Circuit(idle)
        members = circuit.block(8)
        good = [s for s in subsets(range(8)) if SHAPES[shape](induced(graph, s))]
        for _ in range(10):
            forest = Forest(graph, [rng.random() < 0.75 for _ in range(8)])
            for clause in kind(circuit, graph, members)._nearby(forest):
                checked += 1
                assert all(any((members.index(abs(x)) in s) == (x > 0) for x in clause) for s in good)
    assert checked > 50


def test_a_closure_is_refined_without_grounding_it_again():
    formula = parse(
        "minimize X: forall Y. X subset Y and (forall x in Y, y. E(x, y) -> y in Y) -> Y = V"
    ).formula
    feasible = Feasibility(formula, Graph.from_edges(60, [(v, v + 30) for v in range(30)]), "X", {})
    first = feasible.fresh()
    assert feasible.solve() and {v % 30 for v in feasible.found()} == set(range(30))
    assert feasible.fresh() == first + 1


def clause_count(problem, n):
    graph = Graph.from_edges(n, [(v, (v + step) % n) for v in range(n) for step in (1, 2)])
    return len(Grounding(problem.formula, graph, {}, ["X"], idle).circuit.clauses) - 1


def test_local_formulas_are_their_plain_clauses():
    assert clause_count(load("independent-set"), 100) == 200
    assert clause_count(load("vertex-cover"), 100) == 200
    assert clause_count(load("dominating-set"), 100) == 100


@pytest.mark.parametrize(
    "text",
    [
        "forall x. exists y in X. x = y or E(x, y) or exists z. E(x, z) and E(z, y)",
        "forall x in X, y in X, z. E(x, z) and E(y, z) -> x = y",
        "not connected(X) and not acyclic(X) and bipartite(X)",
        "clique(X)",
        "exists v. forall u. u in X <-> u = v",
    ],
)
def test_clauses_grow_about_linearly(text):
    problem = parse("minimize X: " + text)
    assert clause_count(problem, 400) < 5.5 * clause_count(problem, 100)


def test_free_vertices_and_unknown_sets():
    quantifier = parse("minimize X: exists v. forall u. u in X <-> E(u, v)").formula
    path = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3)])
    assert satisfy(quantifier.body, path, {quantifier.variable: 2}, ["X"]) == {"X": {1, 3}}


def test_counting_and_cores():
    feasible = Feasibility(load("independent-set").formula, Graph.from_edges(7, [(0, 1)]), "X", {})
    part = feasible.members[:6]
    for count in range(-1, 8):
        possible = feasible.solve([feasible.at_least(part, count), feasible.at_most(part, count)])
        assert possible == (0 <= count <= 5)
        assert not possible or len(feasible.found() - {6}) == count
    assert feasible.solve(feasible.members[::-1]) is False
    assert sorted(feasible.core()) == feasible.members[:2]


def test_a_conflict_budget_gives_none():
    feasible = Feasibility(parse("minimize X: true").formula, Graph.from_edges(200, []), "X", {})
    shuffled = random.Random(3).sample(feasible.members, 200)
    assert (
        feasible.solve([feasible.at_most(feasible.members, 99), feasible.at_least(shuffled, 100)], 50) is None
    )
