"""A large question from a small one: a large graph is attached to it, with the same members in both sets.

The small question, the core, was aimed at a detour or a narrow no. The rest of the sets is as good as greedy
choice makes it, so it seldom gives the core room, and the aim usually still holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, combinations, islice, pairwise
from math import isqrt
from random import Random

from msolreconf.base.records import replace
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.generators.random_graphs import grid
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.hosts import Part, carried, ends_of, instance_on, users_labels
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.small_graphs import eliminate
from msolreconf.oracle.starts import evaluator_of, starts
from msolreconf.oracle.truth import decomposition
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Question

Edges = list[tuple[int, int]]
Shape = Callable[[int, Random], Edges]
"""Edges on the vertices 0..n-1. Where they are planar, the first vertex and the last share a face."""

_STARTS = 3


def path(n: int, _: Random) -> Edges:
    return list(pairwise(range(n)))


def caterpillar(n: int, rng: Random) -> Edges:
    period = rng.choice([2, 3, 3])
    return [((v - 1) // period * period, v) for v in range(1, n)]


def triangles(n: int, _: Random) -> Edges:
    """In a chain, each sharing a vertex with the next."""
    return [*pairwise(range(n)), *pairwise(range(0, n, 2))]


def bushy_tree(n: int, rng: Random) -> Edges:
    children = rng.choice([2, 3, 40, n])
    return [((v - 1) // children, v) for v in range(1, n)]


def isolated(n: int, _: Random) -> Edges:
    return []


def square_grid(n: int, _: Random) -> Edges:
    return [(u, v) for u, v in grid(n, isqrt(n)).edges() if v < n]


def graft(plan: Plan, core: Question, shape: Shape, n: int, clique: int, rng: Random) -> Question | None:
    """A question on n vertices within the plan's limits, or None if this try gives none.

    The added vertices have the shape, and the first `clique` of them are all adjacent besides.
    """
    problem, small = plan.problem, core.graph.plain
    added = range(small.n, n)
    edges = [(added[u], added[v]) for u, v in shape(len(added), rng)]
    edges += combinations(added[:clique], 2)
    edges += _attached(core, added, clique, rng) if plan.max_width != 0 else []
    # Mostly the core has the highest numbers, which a word that is too short loses first.
    number = [*rng.sample(range(len(added), n), small.n), *range(len(added))]
    if rng.random() < 0.2:
        rng.shuffle(number)
    plain = Graph.from_edges(n, ((number[u], number[v]) for u, v in edges))
    inner = [number[bag[0]] for bag in reversed(decomposition(core).bags)]
    td = _decomposed(plain, inner, number[small.n :], plan.max_width, rng)
    if td is None or plain.m > (plan.large_edges or plain.m):
        return None
    graph = graph_for(problem, plain, plan.rule)

    def image(part: Part) -> Part:
        return number[part] if isinstance(part, int) else (number[part[0]], number[part[1]])

    def moved(members: Iterable[int]) -> frozenset[int]:
        return carried(members, core.graph, graph, image)

    instance = instance_on(problem, graph, {name: moved(one) for name, one in users_labels(core).items()}, td)
    phi, start, target = evaluator_of(instance), moved(core.start), moved(core.target)
    outside = frozenset(range(graph.universe)) - moved(range(core.graph.universe))
    found = (members & outside for members in islice(starts(instance, phi, rng), _STARTS))
    for rest in chain(found, [frozenset(), outside]):
        if phi.holds(start | rest) and phi.holds(target | rest):
            question = replace(core, **vars(instance), start=start | rest, target=target | rest)
            question = improved(question, phi, sorted(outside))
            grown = len(question.start) - len(core.start)
            return replace(question, k=None if core.k is None else max(0, core.k + grown))
    return None


def improved(question: Question, phi: Evaluator, among: Iterable[int]) -> Question:
    """With each of these members changed in both sets, where that makes them better and keeps φ true."""
    start, target = question.start, question.target
    for v in among:
        worse = (v in start) == (v in target) != question.problem.maximize
        if worse and phi.holds_after(start ^ {v}, [v]) and phi.holds_after(target ^ {v}, [v]):
            start, target = start ^ {v}, target ^ {v}
    return replace(question, start=start, target=target)


def _attached(core: Question, added: range, clique: int, rng: Random) -> Edges:
    """The core's edges, and those that attach the added vertices. Which way suits φ is left to trial."""
    small = core.graph.plain
    edges = list(small.edges())

    def ends(members: Iterable[int]) -> Iterator[tuple[int, ...]]:
        return (ends_of(core.graph, member) for member in sorted(members))

    kept = list(ends(core.start & core.target))
    way = rng.random()
    if clique and way < 0.7:  # Vertices that have to change then lie in the wide bag.
        moving = [*chain(*ends(core.difference))] or [0]
        return edges + [(u, v) for u in rng.choices(moving, k=2) for v in added[:clique]]
    if core.graph.of_edges and kept and way > 0.5:  # In place of an edge, as a Hamiltonian cycle needs.
        u, v = rng.choice(kept)
        return [*(edge for edge in edges if edge != (u, v)), (u, added[0]), (v, added[-1])]
    if way < 0.1:
        return edges
    return [*edges, (rng.choice([*chain(*kept * 3), *range(small.n)]), added[0])]


def _decomposed(
    graph: Graph, core: list[int], added: list[int], width: int | None, rng: Random
) -> TreeDecomposition | None:
    """A deep decomposition with the core at its root or its far end, unless a greedy one is much narrower."""
    order = rng.choice([core + added, added[::-1] + core])
    greedy = eliminate(graph, order, greedy=True)
    most = greedy.width + 2 if width is None else min(width, greedy.width + 2)
    return next((td for td in (eliminate(graph, order), greedy) if td.width <= most), None)
