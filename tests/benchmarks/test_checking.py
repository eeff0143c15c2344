"""The harness is the judge of the product, so its own predicates and known answers are tested here."""

from dataclasses import replace
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from benchmarks import generated, public
from benchmarks.cases import Case, Claim, objection
from benchmarks.predicates import FEASIBLE, MAXIMIZED, adjacency, edges_of, read_graph, read_sets
from support.data import DATA, needs_data


def is_forest(graph):
    return not nx.cycle_basis(graph)


BY_NETWORKX = {
    "independent-set": lambda g, s: not g.subgraph(s).edges,
    "vertex-cover": lambda g, s: not g.subgraph(g.nodes - s).edges,
    "induced-forest": lambda g, s: is_forest(g.subgraph(s)),
    "feedback-vertex-set": lambda g, s: is_forest(g.subgraph(g.nodes - s)),
    "induced-bipartite": lambda g, s: nx.is_bipartite(g.subgraph(s)),
    "odd-cycle-transversal": lambda g, s: nx.is_bipartite(g.subgraph(g.nodes - s)),
    "dominating-set": nx.is_dominating_set,
    "connected-dominating-set": lambda g, s: nx.is_dominating_set(g, s) and nx.is_connected(g.subgraph(s)),
}


@pytest.mark.parametrize("problem", FEASIBLE)
def test_predicates_agree_with_networkx(problem):
    rng, seen = Random(1), set()
    for _ in range(150):
        graph = nx.empty_graph(range(1, 9))
        graph.add_edges_from(pair for pair in combinations(graph, 2) if rng.random() < 0.35)
        members = set(rng.sample(range(1, 9), rng.randrange(9)))
        seen.add(expected := BY_NETWORKX[problem](graph, members))
        assert FEASIBLE[problem](adjacency(8, graph.edges), members) == expected
    assert seen == {True, False}


def distance(case):
    """By breadth-first search, over the sets from which the target is still near enough."""
    adj, (start, target) = read_graph(case.graph), map(frozenset, read_sets(case.sets))
    feasible, sign = FEASIBLE[case.problem], -1 if case.problem in MAXIMIZED else 1
    assert feasible(adj, start) and feasible(adj, target)
    layer = {start}
    for steps in range(case.ell + 1):
        if target in layer:
            return steps
        layer = {members ^ {v} for members in layer for v in range(1, len(adj))}
        layer = {s for s in layer if len(s ^ target) < case.ell - steps and sign * (len(s) - case.k) <= 0}
        layer = {s for s in layer if feasible(adj, s)}
    return None


@pytest.mark.parametrize("n", [30, 45])
def test_scaling_cases_have_the_lengths_that_they_claim(n, tmp_path):
    cases = list(generated.scaling(n, tmp_path))
    assert [distance(case) for case in cases] == [case.optimum for case in cases] == [8, 6, 8, 8]
    assert {len(set.symmetric_difference(*read_sets(case.sets))) for case in cases} == {6}
    graph = nx.Graph(edges_of(read_graph(cases[0].graph)))
    assert len(graph) == n
    assert nx.approximation.treewidth_min_fill_in(graph)[0] == 3


@pytest.mark.parametrize("side", [7, 10])
def test_grid_cases_have_the_answers_that_they_claim(side, tmp_path):
    cases = list(generated.planar(side, tmp_path))
    assert [distance(case) for case in cases] == [case.optimum for case in cases] == [4] * 4 + [None] * 4


RIGHT = [(5, None), (None, 6), (3, None), (None, 4), (1, None), (None, 2)]
LONGER = [(1, None), (None, 1), *RIGHT]


@pytest.mark.parametrize(
    ("changes", "claim", "expected"),
    [
        ({}, Claim("yes", RIGHT), None),
        ({}, Claim("yes", LONGER, optimal=False), None),
        ({"rule": "tj", "optimum": 3}, Claim("yes", [(5, 6), (3, 4), (1, 2)]), None),
        ({}, Claim("no"), "the answer is yes, not no"),
        ({"answer": "no"}, Claim("yes", RIGHT), "the answer is no, not yes"),
        ({}, Claim("yes", LONGER), "the optimum is 6, not 8"),
        ({"optimum": None, "best_known": 6}, Claim("yes", LONGER), "8 steps are not the fewest: 6 suffice"),
        ({"ell": 7}, Claim("yes", LONGER, optimal=False), "8 steps, where 7 are allowed"),
        ({}, Claim("yes", RIGHT[:-1]), "the last set is not the target"),
        ({}, Claim("yes", [(None, 6)]), "step 1 gives an infeasible set"),
        ({}, Claim("yes", [(5, None), (3, None)]), "step 2 breaks k"),
        ({}, Claim("yes", [(5, 6)]), "step 1 is no tar step"),
        ({"rule": "tj"}, Claim("yes", RIGHT), "step 1 is no tj step"),
        ({}, Claim("yes", [(2, None)]), "step 1 cannot remove 2"),
        ({}, Claim("yes", [(None, 1)]), "step 1 cannot add 1"),
        ({}, Claim("yes", [(None, 0)]), "step 1 cannot add 0"),
    ],
)
def test_each_kind_of_wrong_sequence_is_caught(changes, claim, expected, tmp_path):
    assert objection(replace(generated.seven_vertices(tmp_path), **changes), claim) == expected


def test_each_kind_of_wrong_set_is_caught(tmp_path):
    graph = generated.seven_vertices(tmp_path).graph
    case = Case(name="", group="", problem="vertex-cover", graph=graph, answer="yes", optimum=3)
    assert objection(case, Claim("yes", members=[2, 4, 6])) is None
    assert objection(case, Claim("yes", members=[1, 3, 5])) == "the set is infeasible"
    assert objection(case, Claim("yes", members=[1, 3, 5, 7])) == "the optimum is 3, not 4"
    assert "repeats" in objection(case, Claim("yes", members=[2, 4, 6, 6]))


def test_a_disguised_case_is_the_same_question_under_other_names(tmp_path):
    case = replace(generated.seven_vertices(tmp_path), ell=6)
    copy = public.disguised(case, tmp_path)
    assert read_graph(copy.graph) != read_graph(case.graph)
    assert distance(copy) == distance(case) == 6


@needs_data
def test_the_public_tables_are_read_whole():
    tables = [read(DATA) for read in (public.treewidth, public.core, public.optima)]
    assert [len({case.name for case in cases}) for cases in tables] == [135, 120, 50]
    assert all(case.graph.is_file() for cases in tables for case in cases)
