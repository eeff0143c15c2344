"""Feasible sets on a graph of any size, for a problem that is known by its formula alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from random import Random

from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.generators import greedy, greedy_edges
from msolreconf.graphs.graph import Graph, breadth_first
from msolreconf.oracle.hosts import Labels, Part, ends_of, instance_on, label_range, members_for, users_labels
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Instance

# Makes a set from the user's graph, its vertices in some order, and the labelled vertices.
Recipe = Callable[[Graph, Sequence[int], set[int]], Iterable[Part]]

_SAMPLE = 200
_MOST_FOR_SAT = 2000
# That a graph has no perfect matching, or no Hamiltonian cycle, can take a SAT solver for ever to prove.
_CONFLICTS_ON_EDGES = 100_000

_SPARSE: list[Recipe] = [
    lambda graph, order, _: greedy.independent_set(graph, order),
    lambda graph, order, _: greedy.induced_forest(graph, order),
    lambda graph, order, _: greedy.induced_bipartite(graph, order),
    lambda graph, order, _: set(),
]
_OF_LABELS: list[Recipe] = [
    lambda graph, order, labelled: labelled,
    lambda graph, order, labelled: greedy.joined(graph, labelled),
]
_OTHERS: list[Recipe] = [
    lambda graph, order, _: greedy.clique(graph, order[::-1]),
    lambda graph, order, _: greedy.dominating_set(graph, order),
    lambda graph, order, _: greedy.dominating_set(graph, order, total=True),
    lambda graph, order, labelled: greedy.joined(graph, greedy.dominating_set(graph, order) | labelled),
]
_OF_ENDS: list[Recipe] = [lambda graph, order, _: chain(*greedy_edges.dominating_matching(graph, order))]
_OF_EDGES: list[Recipe] = [
    lambda graph, order, _: greedy_edges.matching(graph, order),
    lambda graph, order, _: greedy_edges.matching(graph, range(graph.n)),
    lambda graph, order, _: greedy_edges.edge_cover(graph, order),
    lambda graph, order, _: greedy_edges.spanning_forest(graph, order, range(graph.n)),
    lambda graph, order, labelled: greedy_edges.spanning_forest(graph, order, greedy.joined(graph, labelled)),
    lambda graph, order, _: [],
]


def labelled_at_random(problem: Problem, graph: Graph, size: int, rng: Random) -> Labels:
    ranges = {name: label_range(problem, graph, name) for name in problem.labels}
    return {name: frozenset(rng.sample(among, min(size, len(among)))) for name, among in ranges.items()}


def evaluator_of(instance: Instance) -> Evaluator:
    return Evaluator(instance.formula, instance.graph, instance.problem.variable, instance.labels)


def starts(instance: Instance, evaluator: Evaluator, rng: Random) -> Iterator[frozenset[int]]:
    """Feasible sets, the better first. The formula alone tells which recipes suit the problem.

    Recipes are ranked on a small part of the graph, so that a large graph usually pays for just one.
    """
    problem, graph = instance.problem, instance.graph
    sample = _sample(instance, rng)
    on_sample = evaluator_of(sample)
    sample_order, order = _order(sample.graph.plain, rng), _order(graph.plain, rng)

    def rank(method: tuple[Recipe, bool]) -> tuple[bool, int]:
        members = _made(*method, sample, sample_order)
        return not on_sample.holds(members), -len(members) if problem.maximize else len(members)

    tried = set()
    for method in sorted(_methods(problem), key=rank):
        members = _made(*method, instance, order)
        if members not in tried and evaluator.holds(members):
            tried.add(members)
            yield members
    if graph.plain.n > _MOST_FOR_SAT:
        return
    if not tried:
        from msolreconf.compiler.clauses import Feasibility

        solver = Feasibility(problem.formula, graph, problem.variable, instance.labels)
        if not solver.solve(conflicts=_CONFLICTS_ON_EDGES if problem.syntax.uses_edges else None):
            return
        tried.add(found := solver.found())
        yield found
    # A set of nearly all vertices, or nearly none, leaves no room to move. Improved greedily, it may.
    improved = set(min(tried, key=sorted))
    for v in rng.sample(range(graph.universe), graph.universe) if problem.of_edges else order:
        if (v in improved) != problem.maximize and evaluator.holds_after(improved ^ {v}, [v]):
            improved ^= {v}
    if improved not in tried:
        yield frozenset(improved)


def _methods(problem: Problem) -> list[tuple[Recipe, bool]]:
    """Each recipe, and whether its complement is meant. Of two that are equally good, the earlier wins."""
    if problem.of_edges:
        groups = [(_OF_EDGES, False), (_OF_EDGES, True)]
    else:
        others = _OTHERS + _OF_ENDS * problem.syntax.uses_edges
        groups = [(_OF_LABELS + _SPARSE, False), (_SPARSE, True), (others, False)]
    return [(recipe, inverted) for recipes, inverted in groups for recipe in recipes]


def _made(recipe: Recipe, inverted: bool, instance: Instance, order: Sequence[int]) -> frozenset[int]:
    """The recipe's set, or all that it lacks. A labelled edge counts as its two ends."""
    graph = instance.graph
    labelled = {v for member in chain(*users_labels(instance).values()) for v in ends_of(graph, member)}
    members = members_for(graph, recipe(graph.plain, order, labelled))
    return frozenset(range(graph.universe)) - members if inverted else members


def _sample(instance: Instance, rng: Random) -> Instance:
    problem, plain = instance.problem, instance.graph.plain
    part = list(islice(breadth_first(plain.adj, range(plain.n)), _SAMPLE))
    number = {v: i for i, v in enumerate(part)}
    graph = graph_for(problem, Graph([[number[w] for w in plain.adj[v] if w in number] for v in part]))
    size = max(map(len, users_labels(instance).values()), default=0)
    return instance_on(problem, graph, labelled_at_random(problem, graph, size, rng))


def _order(graph: Graph, rng: Random) -> list[int]:
    """By rising degree, with noise: greedy sets are then good, but leave some room to move."""
    random = rng.random
    return sorted(range(graph.n), key=[len(around) * (1 + random()) for around in graph.adj].__getitem__)
