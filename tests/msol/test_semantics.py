from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

from msolreconf import load, parse
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.graphs.graph import Graph
from msolreconf.msol.library import built_in_names
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.lowering.edges import graph_for
from support.questions import random_graph

PATH = Graph.from_edges(3, [(0, 1), (1, 2)])


def connected(g, s):
    return not s or nx.is_connected(g.subgraph(s))


def forest(g, s):
    return not s or nx.is_forest(g.subgraph(s))


def spanned(g, edges):
    return nx.compose(nx.empty_graph(g), nx.Graph(list(edges)))


def forces_all(g, s):
    blue = set(s)
    while forced := [white for v in blue if len(white := set(g[v]) - blue) == 1]:
        blue.update(*forced)
    return blue == set(g)


def separates(g, s, sources, sinks):
    sides = nx.connected_components(g.subgraph(set(g) - s))
    return not s & (sources | sinks) and not any(side & sources and side & sinks for side in sides)


def labels(n):
    return {
        "Terminals": frozenset(range(min(n, 2))),
        "S": frozenset(range(n // 3)),
        "T": frozenset(range(n)[-1:]),
    }


DIRECT = {
    "vertex-cover": lambda g, s: all(u in s or v in s for u, v in g.edges),
    "independent-set": lambda g, s: not g.subgraph(s).edges,
    "feedback-vertex-set": lambda g, s: forest(g, set(g) - s),
    "induced-forest": forest,
    "odd-cycle-transversal": lambda g, s: nx.is_bipartite(g.subgraph(set(g) - s)),
    "induced-bipartite": lambda g, s: nx.is_bipartite(g.subgraph(s)),
    "dominating-set": nx.is_dominating_set,
    "connected-dominating-set": lambda g, s: nx.is_dominating_set(g, s) and connected(g, s),
    "total-dominating-set": lambda g, s: all(s & set(g[v]) for v in g),
    "clique": lambda g, s: all(g.has_edge(*pair) for pair in combinations(s, 2)),
    "steiner-set": lambda g, s: s >= {0, 1} & set(g) and connected(g, s),
    "independent-dominating-set": lambda g, s: nx.is_dominating_set(g, s) and not g.subgraph(s).edges,
    "zero-forcing": forces_all,
    "power-domination": lambda g, s: forces_all(g, s | nx.node_boundary(g, s)),
    "separator": lambda g, s: separates(g, s, labels(len(g))["S"], labels(len(g))["T"]),
    "matching": nx.is_matching,
    "perfect-matching": nx.is_perfect_matching,
    "edge-cover": nx.is_edge_cover,
    "spanning-tree": lambda g, s: not g or nx.is_tree(spanned(g, s)),
    "hamiltonian-cycle": lambda g, s: (
        not g or (nx.is_connected(h := spanned(g, s)) and nx.is_k_regular(h, 2))
    ),
}


@pytest.mark.parametrize("name", built_in_names())
def test_built_in_problems_mean_what_they_say(name):
    rng, problem, seen = Random(name), load(name), set()
    for n in [0, 1, 3, 4, 4, 5, 5, 5, 5, 6]:
        graph = random_graph(rng, n)
        g = nx.empty_graph(n)
        g.add_edges_from(graph.edges())
        graph = graph_for(problem, graph)
        for members in subsets(range(graph.universe)) if graph.universe < 8 else ():
            truth = holds(problem.syntax, graph, members, labels(n))
            assert truth == DIRECT[name](g, set(map(graph.stands_for, members)))
            seen.add(truth)
    assert seen == {True, False}


def test_a_separator_for_labels_that_are_empty_adjacent_or_overlapping():
    problem, g = load("separator"), nx.path_graph(3)
    for members, sources, sinks in product(subsets(range(3)), repeat=3):
        truth = holds(problem.syntax, PATH, members, {"S": sources, "T": sinks})
        assert truth == separates(g, members, sources, sinks)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("minimize X: false -> false -> false", True),
        ("minimize X: (false -> false) -> false", False),
        ("minimize X: false <-> false <-> false", False),
        ("minimize X: exists X. X = empty", True),
        ("minimize X: forall X subset X. X subset T", True),
        ("minimize X: exists x in X. forall x. x in X", False),
        ("def f(x) := exists y. E(x, y) minimize X: forall y. f(y)", True),
        ("def f := T = empty minimize X: exists T. f", False),
        ("def f(T) := T = empty minimize X: f(empty)", True),
        ("def connected(S) := false minimize X: connected(X)", False),
        ("def independent(S) := false minimize X: bipartite(X)", True),
        ("minimize X: f() def f := true", True),
    ],
)
def test_scopes_and_grouping(text, truth):
    problem, labels = parse(f"label T {text}"), {"T": frozenset({0, 1})}
    assert holds(problem.syntax, PATH, {0}, labels) == truth
    assert Evaluator(problem.formula, PATH, "X", labels).holds({0}) == truth
