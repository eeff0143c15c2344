"""The catalogue's predicates are written for speed, so here they are held to the plain definitions."""

from itertools import combinations, permutations
from random import Random

import networkx as nx
import pytest

from benchmarks import generated, public
from benchmarks.catalogue_predicates import LABELLED, MAXIMIZED, UNLABELLED, zero_forcing
from benchmarks.predicates import adjacency, read_graph, read_labels, read_sets
from benchmarks.replay import is_feasible
from msolreconf import load
from support.data import DATA, needs_data

LABELS = {"S": {1, 2}, "T": {7}}
dominates = nx.is_dominating_set


def without(g, s):
    return g.subgraph(g.nodes - s)


def spreads(g, s, gains):
    while new := set(gains(g, s)) - s:
        s = s | new
    return s == set(g)


def forced(g, s, parts=None):
    sights = (set(g[u]) & part for u in s for part in parts or [g.nodes - s])
    return [min(sight) for sight in sights if len(sight) == 1]


def observes(g, s):
    return spreads(g, s | nx.node_boundary(g, s), forced)


PLAINLY = {
    "chordal-deletion": lambda g, s: all(len(cycle) == 3 for cycle in nx.chordless_cycles(without(g, s))),
    "cluster-deletion": lambda g, s: all(
        c in g[a] for a, b, c in permutations(g.nodes - s, 3) if a in g[b] and c in g[b]
    ),
    "connected-power-domination": lambda g, s: observes(g, s) and nx.is_connected(g.subgraph(s)),
    "distance-3-independence": lambda g, s: all(s & set(nx.ego_graph(g, v, 2)) == {v} for v in s),
    "locating-domination": lambda g, s: (
        dominates(g, s) and all(s & set(g[u]) != s & set(g[v]) for u, v in combinations(g.nodes - s, 2))
    ),
    "minimal-domination": lambda g, s: dominates(g, s) and not any(dominates(g, s - {v}) for v in s),
    "power-domination": observes,
    "psd-forcing": lambda g, s: spreads(
        g, s, lambda g, s: forced(g, s, list(nx.connected_components(without(g, s))))
    ),
    "secure-domination": lambda g, s: (
        dominates(g, s) and all(any(dominates(g, s ^ {u, v}) for v in s & set(g[u])) for u in g.nodes - s)
    ),
    "separator": lambda g, s: not s & {1, 2, 7} and not any(nx.has_path(without(g, s), v, 7) for v in (1, 2)),
    "target-set": lambda g, s: spreads(g, s, lambda g, s: [v for v in g if len(s & set(g[v])) > 1]),
    "two-domination": lambda g, s: all(len(s & set(g[v])) > 1 for v in g.nodes - s),
    "zero-forcing": lambda g, s: spreads(g, s, forced),
}


@pytest.mark.parametrize("problem", [*UNLABELLED, *LABELLED])
def test_predicates_agree_with_the_definitions(problem):
    rng, seen = Random(problem), set()
    for _ in range(400):
        graph, density = nx.empty_graph(range(1, 8)), rng.choice([0.2, 0.4, 0.6])
        graph.add_edges_from(pair for pair in combinations(graph, 2) if rng.random() < density)
        members = set(rng.sample(range(1, 8), rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 7])))
        seen.add(expected := PLAINLY[problem](graph, members))
        assert is_feasible(problem, adjacency(7, graph.edges), LABELS, members) == expected
    assert seen == {True, False}


def test_the_forcing_grid_has_the_optimum_that_it_claims(tmp_path):
    case = generated.forcing_grid(4, tmp_path)
    adj = read_graph(case.graph)
    assert zero_forcing(adj, set(range(1, case.optimum + 1)))
    assert not any(zero_forcing(adj, set(few)) for few in combinations(range(1, 17), case.optimum - 1))


@needs_data
def test_the_catalogue_is_read_whole_and_its_ends_are_feasible():
    checks, solves = (public.catalogue(DATA, solve=solve) for solve in (False, True))
    assert [len({case.name for case in cases}) for cases in (checks, solves)] == [171, 39]
    assert {case.problem for case in solves if load(case.spelling).maximize} == set(MAXIMIZED)
    for case in checks:
        adj, labels = read_graph(case.graph), read_labels(case.sets)
        assert all(is_feasible(case.problem, adj, labels, end) for end in read_sets(case.sets)), case.name
