"""`solve` and `count` by decision diagrams, which take over where a graph is too wide for the automaton."""

from random import Random

import networkx as nx

import msolreconf
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import automaton
from msolreconf.solvers.engines.symbolic.static import best_set, count_sets
from msolreconf.solvers.portfolio import static
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from support.formulas import random_problem, tight_problem
from support.questions import random_graph
from support.seeds import seeded
from support.tables import feasible_masks, work


@seeded(150)
def test_diagrams_agree_with_enumeration(seed):
    rng = Random(seed)
    problem, n = rng.choice([random_problem, tight_problem])(rng), rng.randrange(8)
    while n > 3 and work(problem, n) > 2000:
        n -= 1
    graph, labels = random_graph(rng, n), {"T": frozenset(v for v in range(n) if rng.random() < 0.3)}
    instance = Instance(
        problem=problem, graph=graph, labels=labels, k=rng.choice([None, rng.randrange(n + 2)])
    )
    masks = feasible_masks(problem, graph, labels)
    sizes = [mask.bit_count() for mask in masks]
    assert count_sets(instance, Progress()) == sum(size in instance.sizes for size in sizes)
    best = best_set(instance, Progress())
    if best is None:
        assert not masks
    else:
        assert sum(1 << v for v in best) in masks and len(best) == (max if problem.maximize else min)(sizes)


def test_a_count_of_many_digits_is_exact():
    graph = Graph.from_edges(300, [(v, v + 1) for v in range(299)])
    for k in None, 140:
        instance = Instance(problem=msolreconf.load("dominating-set"), graph=graph, k=k)
        assert count_sets(instance, Progress()) == automaton.count_sets(instance, Progress()) > 1 << 64


def test_counting_on_a_wide_graph():
    # A dominating set of K(30, 30) meets both sides, or is one of them.
    found = msolreconf.count("dominating-set", nx.complete_bipartite_graph(30, 30))
    assert (found.count, found.engine) == ((2**30 - 1) ** 2 + 2, "symbolic")


def test_a_diagram_that_lacks_room_leaves_the_race_quietly(monkeypatch):
    def finishes(n, memory):
        instance = Instance(problem=msolreconf.load("dominating-set"), graph=random_graph(Random(1), n))
        engine = ENGINES["symbolic"]
        return static._attempt(
            static._count, instance, engine, *engine.count(instance), Progress(memory=memory)
        ).known

    assert finishes(5, 1 << 30) and not finishes(5, 50 << 20)
    monkeypatch.setattr(static, "_ROOMY", 0)
    assert not finishes(40, 1 << 16)
