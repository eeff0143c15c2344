"""Clauses on masks say what the formula says."""

import random
from itertools import combinations

import pytest

from msolreconf.base.bits import symmetric
from msolreconf.compiler.builder import Builder
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.masks import bits, compile_masks, mask_of
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from support.questions import random_graph, random_problem


def compiled(problem, graph, labels=None, memory=1 << 28):
    return compile_masks(problem.formula, graph, problem.variable, labels or {}, memory, lambda: None)


def meets(masks, members, n):
    mask = mask_of(members)
    return not (
        mask & masks.forced_out
        or masks.forced_in & ~mask
        or (masks.not_both and any(masks.not_both[v] & mask for v in members))
        or (masks.not_neither and any(masks.not_neither[v] & ~mask for v in range(n) if v not in members))
        or any(mask & scope == pattern for scope, pattern in masks.patterns)
    )


def test_random_formulas_keep_their_meaning():
    rng = random.Random(1)
    telling = 0
    for i in range(200):
        problem, graph = random_problem(rng, set_quantifiers=i % 2), random_graph(rng, rng.randint(1, 4))
        labels = {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.4)}
        masks = compiled(problem, graph, labels)
        rest = Evaluator(Builder().all_of(masks.rest), graph, "X", labels)
        verdicts = set()
        for members in subsets(range(graph.n)):
            verdicts.add(met := meets(masks, members, graph.n))
            assert (met and rest.holds(members)) == holds(problem.syntax, graph, members, labels), (
                problem.source
            )
        telling += len(verdicts) == 2
    assert telling > 50


@pytest.mark.parametrize(
    "spelling",
    [
        "forall x, y. E(x, y) -> not (x in X and y in X)",
        "not exists u, v. u in X and v in X and adj(v, u)",
        "forall x in X. forall y. E(y, x) -> y in V \\ X",
        "forall x, y. x != y and E(x, y) -> (x in X <-> y notin X) or (x notin X and y notin X)",
        "forall x. (exists y in X. E(x, y)) -> x notin X",
        "forall x, y, z. E(x, y) and y = z and z in X -> x notin X",
        "independent(X) and forall x in X, y in X, z in X. not (E(x, y) and E(y, z))",
        "not exists Y subset X. exists x in Y, y in Y. E(x, y)",
        "forall Y subset X. independent(Y)",
        "exists C. C = V \\ X and forall x, y. E(x, y) -> x in C or y in C",
    ],
)
def test_independence_gives_the_same_table_however_it_is_spelled(spelling):
    graph = random_graph(random.Random(2), 30)
    ours, built_in = (
        compiled(parse(f"maximize X: {spelling}"), graph),
        compiled(load("independent-set"), graph),
    )
    assert vars(ours) == vars(built_in)
    assert built_in.not_both == [mask_of(around) for around in graph.adj]


def test_what_does_not_fit_is_left_to_evaluation():
    graph = Graph.from_edges(300, [(v, v + 1) for v in range(299)])
    dominating = load("dominating-set")
    assert compiled(dominating, graph).rest == []
    assert compiled(dominating, graph, memory=10_000).rest == [dominating.formula]
    triples = parse("maximize X: forall x in X, y in X, z in X. x = y or y = z or x = z or E(x, y)")
    assert compiled(triples, graph).rest == [triples.formula]


@pytest.mark.parametrize(("n", "density"), [(1, 1), (5, 0.3), (64, 0.5), (77, 0.02), (130, 0.6), (3000, 0)])
def test_bit_tricks(n, density):
    rng = random.Random(n)
    some = sorted(rng.sample(range(n), n // 3), reverse=True)
    assert mask_of(some) == sum(1 << v for v in some)
    assert bits(mask_of(some)) == some
    if density:
        arcs = {pair[:: rng.choice([1, -1])] for pair in combinations(range(n), 2) if rng.random() < density}
        rows = [mask_of([v for v in range(n) if (u, v) in arcs]) for u in range(n)]
        assert symmetric(rows) == [mask_of(around) for around in Graph.from_edges(n, arcs).adj]
