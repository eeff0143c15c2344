"""Counts, distances and edges in each reader of the normal form, against the definition of truth."""

from collections import Counter
from itertools import product
from random import Random

import networkx as nx
import pytest

from msolreconf import parse
from msolreconf.base.bits import mask_of
from msolreconf.compiler.builder import Builder
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.masks import compile_masks
from msolreconf.graphs.convert import from_networkx
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.lowering import with_nodes
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import RULES, TAR
from msolreconf.solvers.replay.evaluation import evaluator
from support.formulas import random_problem, tight_problem
from support.questions import random_graph, random_instance
from support.tables import work


def by_masks(instance, sets):
    graph, labels = instance.graph, instance.labels
    masks = compile_masks(instance.formula, graph, "X", labels, 1 << 28, lambda: None)
    rest = Evaluator(Builder().all_of(masks.rest), graph, "X", labels)
    for members in sets:
        mask = mask_of(members)
        broken = [mask & masks.forced_out, masks.forced_in & ~mask]
        broken += [row & mask for v, row in enumerate(masks.not_both) if v in members]
        broken += [row & ~mask for v, row in enumerate(masks.not_neither) if v not in members]
        broken += [mask & scope == pattern for scope, pattern in masks.patterns]
        if not any(broken) and rest.holds(members):
            yield mask


def assert_all_agree(instance, listers=("sat", "symbolic", "tables")):
    """Returns the number of feasible sets."""
    problem, sets = instance.problem, list(subsets(range(instance.graph.universe)))
    truth = {mask_of(s) for s in sets if holds(problem.syntax, instance.graph, s, instance.labels)}
    context = problem.source, list(instance.graph.plain.edges()), instance.labels
    assert set(map(mask_of, filter(evaluator(instance).holds, sets))) == truth, context
    assert set(by_masks(instance, sets)) == truth, context
    for engine in map(ENGINES.get, listers):
        listing = engine.load().solutions(with_nodes(instance, engine.nodes), TAR, Progress())
        assert set(listing.listed(instance.sizes)) == truth, (engine.name, *context)
    automaton, lowered = ENGINES["automaton"].load(), with_nodes(instance, ENGINES["automaton"].nodes)
    assert automaton.count_sets(lowered, Progress()) == len(truth), context
    best, sizes = automaton.best_set(lowered, Progress()), [mask.bit_count() for mask in truth]
    assert (best and len(best)) == ((max if problem.maximize else min)(sizes, default=None) or best), context
    assert best is None or mask_of(best) in truth, context
    return len(truth)


def test_random_formulas_about_edges():
    rng, seen = Random(3), Counter()
    while seen[True, True] < 10 or seen[False, True] < 5:
        problem = (
            tight_problem(rng, True) if rng.random() < 0.2 else random_problem(rng, rng.randrange(2), True)
        )
        graph = graph_for(problem, random_graph(rng, rng.choice([0, 2, 3, 4, 4, 4])), rng.choice(RULES))
        if graph.n < 9 and work(problem, graph.n) < 5000:
            sets = assert_all_agree(random_instance(rng, problem, graph))
            seen[problem.of_edges, 0 < sets < 1 << graph.universe] += 1


@pytest.mark.parametrize(
    "test", [">= 5", ">= 8", "< 4", "= 1", "= 6", "!= 1", "!= 5", "% 3 = 2", "% 20 != 4"]
)
def test_counts_too_large_for_plain_clauses(test):
    """The hub has ten neighbours. A few of them are fixed, so that the solver has few sets to list."""
    problem = parse(f"label T minimize X: forall v in T. |N(v) inter X| {test} and v in X")
    graph = from_networkx(nx.star_graph(10))
    listers = ["symbolic", "tables"] + ["sat"] * (test in (">= 8", "< 4", "= 1", "= 6", "% 3 = 2"))
    instance = Instance(problem=problem, graph=graph, labels={"T": frozenset([0])})
    assert 0 < assert_all_agree(instance, listers) < 1024


@pytest.mark.parametrize(("test", "shape"), list(product(["<= 3", "= 4", "> 2"], ["cycle", "branches"])))
def test_distances_longer_than_a_bag(test, shape):
    problem = parse(f"maximize X: |X| <= 3 and forall x in X. exists y in X \\ {{x}}. dist(x, y) {test}")
    g = (
        nx.cycle_graph(9)
        if shape == "cycle"
        else nx.Graph([*nx.cycle_graph(6).edges, (0, 6), (3, 7), (8, 8)])
    )
    g.remove_edges_from(list(nx.selfloop_edges(g)))
    assert assert_all_agree(random_instance(Random(test), problem, graph_for(problem, from_networkx(g)))) > 1
