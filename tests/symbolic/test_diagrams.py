"""The diagram of feasible sets, and the order of its variables."""

from itertools import combinations
from random import Random

import pytest

from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers.engines import symbolic
from msolreconf.solvers.engines.symbolic.order import rough_width, vertex_order
from msolreconf.solvers.engines.symbolic.schedule import compiled
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from support.questions import random_graph, random_problem
from support.tables import feasible_masks


def members(mask):
    return frozenset(v for v in range(mask.bit_length()) if mask >> v & 1)


def admitted(question, order):
    """The masks of the sets in the question's diagram."""
    space, feasible = compiled(question, order, 1 << 24, Progress())
    everything = range(1 << question.graph.n)
    return {mask for mask in everything if (space.only(members(mask)) & feasible).satisfiable()}


def test_the_diagram_of_a_random_formula_holds_its_models():
    rng, mixed = Random(1), 0
    for _ in range(60):
        problem, graph = random_problem(rng, rng.randrange(3)), random_graph(rng, rng.randrange(5))
        labels = {name: members(rng.getrandbits(graph.n)) for name in problem.labels}
        question = Question(problem=problem, graph=graph, labels=labels, start=members(0), target=members(0))
        models = {s for s in range(1 << graph.n) if holds(problem.syntax, graph, members(s), labels)}
        assert admitted(question, rng.sample(range(graph.n), graph.n)) == models, problem.source
        mixed += 0 < len(models) < 1 << graph.n
    assert mixed >= 15


@pytest.mark.parametrize("shape", ["connected", "acyclic", "bipartite"])
@pytest.mark.parametrize("use", ["{}(X)", "not {}(V \\ X)", "{}(X union L)"])
def test_shapes_everywhere_and_near_the_ends(shape, use):
    rng, problem = Random(shape + use), parse("label L\nminimize X: " + use.format(shape))
    for _ in range(4):
        graph, labels = random_graph(rng, 7), {"L": members(1 << rng.randrange(7))}
        models, order = set(feasible_masks(problem, graph, labels)), rng.sample(range(7), 7)
        start = rng.getrandbits(7)
        ends = {"start": members(start), "target": members(start ^ 3)}
        assert admitted(Question(problem=problem, graph=graph, labels=labels, **ends), order) == models
        for detours in range(3):
            question = Question(
                problem=problem, graph=graph, labels=labels, max_steps=2 + 2 * detours, **ends
            )
            near = {s for s in models if ((s ^ start) >> 2).bit_count() <= detours}
            assert admitted(question, order) == near


@pytest.mark.parametrize("name", ["independent-set", "vertex-cover", "dominating-set", "clique"])
def test_a_bound_near_the_optimum_loses_no_set(name):
    rng, problem = Random(name), load(name)
    for _ in range(12):
        graph = random_graph(rng, 8)
        models = sorted(feasible_masks(problem, graph, {}), key=int.bit_count, reverse=problem.maximize)
        start = members(rng.choice(models[:6]))
        k = max(0, len(start) + rng.randrange(2) * (-1 if problem.maximize else 1))
        question = Question(problem=problem, graph=graph, start=start, target=start, k=k)
        expected = {s for s in models if s.bit_count() in question.sizes}
        assert admitted(question, rng.sample(range(8), 8)) == expected


def test_shared_subformulas_are_grounded_once():
    """Each equivalence uses its inner one twice, so as a tree this formula has 2 ** 30 leaves."""
    atoms = ["x in X", "x in L", "(exists y in X. E(x, y))"] * 10
    problem = parse("label L\nminimize X: forall x. " + " <-> (".join([*atoms, "x in X"]) + ")" * 30)
    ends = {"start": members(15), "target": members(15)}
    question = Question(problem=problem, graph=grid(2, 2), labels={"L": members(5)}, **ends)
    assert admitted(question, range(4)) == {15}


def renumbered(graph, rng):
    new = rng.sample(range(graph.n), graph.n)
    return Graph.from_edges(graph.n, [(new[u], new[v]) for u, v in graph.edges()]), new


def edges_by_level(graph, marks):
    order = vertex_order(graph, marks, Progress())
    assert sorted(order) == list(range(graph.n))
    return sorted(sorted(map(order.index, edge)) for edge in graph.edges())


def test_the_order_ignores_the_numbering():
    rng = Random(2)
    sparse = Graph.from_edges(30, rng.sample(list(combinations(range(30), 2)), 28))
    for graph in (sparse, partial_k_tree(40, 3, rng)[0], grid(3, 12)):
        mark = rng.sample(range(graph.n), 9)
        other, new = renumbered(graph, rng)
        assert edges_by_level(graph, [mark]) == edges_by_level(other, [[new[v] for v in mark]])


def test_a_shuffled_strip_is_narrow_and_twins_do_not_widen_it():
    strip = grid(3, 30)
    doubled = [(2 * u + i, 2 * v + j) for u, v in strip.edges() for i in (0, 1) for j in (0, 1)]
    for graph in (strip, Graph.from_edges(2 * strip.n, doubled)):
        assert rough_width(renumbered(graph, Random(3))[0]) == 3


@pytest.mark.parametrize(("graph", "guess"), [(grid(4, 50), True), (grid(30, 30), False), (Graph([]), True)])
def test_narrow_graphs_are_promising(graph, guess):
    question = Question(problem=load("independent-set"), graph=graph, start=members(0), target=members(0))
    assert symbolic.promising(question) is guess
