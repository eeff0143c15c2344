"""Truth tables, enumeration and decision diagrams each give what a plain networkx construction gives."""

import re
from collections import Counter
from random import Random

import networkx as nx
import pytest

from msolreconf import load
from msolreconf.base.bits import members_of
from msolreconf.solvers.engines.symbolic import families
from msolreconf.solvers.exploration import diameter, explore, sets
from msolreconf.solvers.lowering import with_nodes
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import RULES, TAR
from msolreconf.solvers.question.survey import Survey, numbers
from support.formulas import random_problem, tight_problem
from support.questions import random_graph
from support.reconfiguration import all_feasible, joined, threshold
from support.tables import work
from support.textbook import TEXTBOOK, stated

METHODS = "tables", "sat", "symbolic"
BUILT_IN = [
    "dominating-set",
    "independent-set",
    "zero-forcing",
    "connected-dominating-set",
    "induced-bipartite",
]


def drawn(rng, rule):
    """An instance, a survey, all feasible sets, and the graph that the survey is about."""
    kind = rng.random()
    if kind < 0.7:
        problem = random_problem(rng, rng.choice([0, 1, 2])) if kind < 0.4 else tight_problem(rng)
    else:
        problem = load(rng.choice(BUILT_IN)) if kind < 0.85 else stated(rng.choice(sorted(TEXTBOOK)))
    n = rng.choice([0, 1, 2, 3, 4, 5, 5, 6, 6, 6, 7, 7])
    while n > 3 and work(problem, n) * 2**n > 60_000:
        n -= 1
    if re.search("exists! [A-Z]", problem.source):  # The definition of truth cannot stop early at that one.
        n = min(n, 4)
    graph = random_graph(rng, n)
    labels = {name: frozenset(v for v in range(n) if rng.random() < 0.35) for name in problem.labels}
    feasible = kept = all_feasible(problem, graph, labels)
    k, size, slack = (rng.randrange(most) if rng.random() < 0.3 else None for most in (n + 2, n + 2, 3))
    sign = -1 if problem.maximize else 1
    if k is not None:
        kept = [one for one in kept if sign * len(one) <= sign * k]
    if size is not None:
        kept = [one for one in kept if len(one) == size]
    if slack is not None:
        kept = [one for one in kept if sign * len(one) <= min(sign * len(any) for any in feasible) + slack]
    start, whole = rng.choice(kept) if kept and rng.random() < 0.35 else None, joined(kept, graph, rule)
    if start is not None:
        whole = whole.subgraph(nx.node_connected_component(whole, start))
    survey = Survey(rule, size, slack, start, diameter=True, threshold=rule == TAR)
    return Instance(problem=problem, graph=graph, labels=labels, k=k), survey, feasible, whole


def as_set(mask):
    return frozenset(members_of(mask))


def assert_describes(facts, instance, survey, feasible, whole):
    maximize, parts = instance.problem.maximize, list(nx.connected_components(whole))
    expected = {
        "best": (max if maximize else min)(map(len, feasible), default=None),
        "sets": len(whole),
        "moves": whole.number_of_edges(),
        "components": len(parts),
        "largest": max(map(len, parts), default=0),
        "frozen": nx.number_of_isolates(whole),
        "diameter": max((nx.diameter(whole.subgraph(part).copy()) for part in parts), default=None),
    }
    if survey.threshold:
        expected["threshold"] = threshold(feasible, instance.graph, maximize)
    if survey.start is not None:
        expected["farthest"] = nx.eccentricity(whole, survey.start)
        assert as_set(facts["farthest"].one) == survey.start
    assert numbers(facts) == expected
    assert {size: alike.number for size, alike in facts["components"].items()} == Counter(map(len, parts))
    for size, alike in facts["components"].items():
        assert len(nx.node_connected_component(whole, as_set(alike.example))) == size
    for far in filter(None, [facts["diameter"], facts.get("farthest")]):
        assert nx.shortest_path_length(whole, as_set(far.one), as_set(far.other)) == far.distance


@pytest.mark.parametrize("rule", RULES)
def test_the_three_methods_equal_networkx(rule, monkeypatch):
    seen = Counter()
    for seed in range(110):
        rng = Random(f"{rule} {seed}")
        instance, survey, feasible, whole = drawn(rng, rule)
        # With 0 no set is listed for the counts, and with 2 the last components are.
        few = rng.choice([0, 0, 2, 2, 1000])
        monkeypatch.setattr(families, "_BREADTH_PACE", dict.fromkeys([True, False], rng.choice([0, 10])))
        monkeypatch.setattr(diameter, "_FIRST_BATCH", rng.choice([1, 256]))
        for name in METHODS:
            engine, facts = ENGINES[name], {}
            function = "solutions_reversed" if name == "symbolic" and seed % 3 == 0 else "solutions"
            source = getattr(engine.load(), function)(with_nodes(instance, engine.nodes), rule, Progress())
            source.few = lambda _, few=few: few
            explore(instance, survey, source, facts, Progress())
            assert_describes(facts, instance, survey, feasible, whole)
            assert Counter(map(as_set, sets(instance, survey, source, Progress()))) == Counter(list(whole))
        known = numbers(facts)
        seen.update(empty=not known["sets"], split=known["components"] > 1, frozen=known["frozen"] > 0)
        seen.update(start=survey.start is not None, far=(known["diameter"] or 0) > 2)
    assert min(seen.values()) >= 3, seen


def test_the_diameter_of_any_graph(monkeypatch):
    monkeypatch.setattr(diameter, "_FIRST_BATCH", 2)
    for seed in range(150):
        rng = Random(seed)
        n = rng.randrange(1, 40)
        graph = nx.empty_graph(n)
        graph.add_edges_from((v, rng.randrange(max(0, v - rng.choice([2, n])), v)) for v in range(1, n))
        graph.add_edges_from(rng.sample(range(n), 2) for _ in range(rng.randrange(n)))
        adj = [list(graph[v]) for v in range(n)]
        distance, one, other = diameter.diameter(adj, rng.randrange(n), Progress())
        assert distance == nx.diameter(graph) == nx.shortest_path_length(graph, one, other)
