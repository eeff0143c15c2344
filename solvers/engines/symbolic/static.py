"""A best feasible set and the number of them, read off their diagram. A small graph need not be narrow.

Both raise MemoryError if the diagram is too large.
"""

from __future__ import annotations

from math import inf

from ...processes.progress import Progress
from ...question import Instance
from .feasible import conjoin
from .ground import Grounder, tracks_needed
from .manager import BEFORE, Diagram, Manager
from .order import vertex_order
from .redundant_constraints import UNCONSTRAINED

_MOST_VARIABLES = 10_000
"""The library recurses once for each variable."""
_MOST_BYTES = 1 << 30


def count_sets(instance: Instance, progress: Progress) -> int:
    """The number of feasible sets; of those within k, if there is a k."""
    bdd, family = _feasible(instance, progress)
    n, sizes = instance.graph.n, instance.sizes
    if len(sizes) <= n:
        letters = [(variable,) for variable in bdd.variables[BEFORE]]
        family &= bdd.scan(
            letters,
            0,
            lambda _, size: (size, size + 1 if size + 1 < sizes.stop else None),
            sizes.__contains__,
        )
    # Each variable of the other tracks is free, and doubles the count.
    return family.sat_count(n * bdd.tracks) >> n * (bdd.tracks - 1)


def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    """A best feasible set, whatever k is; None if no set is feasible.

    Under maximize a vertex would rather be in the set, and otherwise out. It has its way unless the path
    through the diagram says otherwise, so the best path is the one that says so least often.
    """
    bdd, family = _feasible(instance, progress)
    if family == bdd.false:
        return None
    maximize = instance.problem.maximize

    def branches(node: Diagram) -> tuple[Diagram, Diagram]:
        """Where the vertex has its way, and where it has not."""
        cofactors = node.cofactors()
        assert cofactors is not None
        return cofactors if maximize else (cofactors[1], cofactors[0])

    cost: dict[Diagram, float] = {bdd.true: 0, bdd.false: inf}
    stack = [family]
    while family not in cost:
        willing, unwilling = branches(stack[-1])
        if willing in cost and unwilling in cost:
            cost[stack.pop()] = min(cost[willing], cost[unwilling] + 1)
            if not len(cost) % 1024:
                progress.report()
        else:
            stack.append(unwilling if willing in cost else willing)
    denied = set()
    while family != bdd.true:
        willing, unwilling = branches(family)
        if cost[willing] == cost[family]:
            family = willing
        else:
            denied.add(bdd.order[bdd.top(family)])
            family = unwilling
    return frozenset(bdd.order) - denied if maximize else frozenset(denied)


def _feasible(instance: Instance, progress: Progress) -> tuple[Manager, Diagram]:
    graph, tracks = instance.graph, tracks_needed(instance.formula)
    if graph.n * tracks > _MOST_VARIABLES:
        raise MemoryError
    order = vertex_order(graph, [instance.labels[name] for name in sorted(instance.labels)], progress)
    memory = _MOST_BYTES if progress.memory is None else min(progress.memory // 4, _MOST_BYTES)
    bdd = Manager(graph, order, tracks, memory, progress)
    constraints = [constraint for _, constraint in Grounder(bdd, instance, UNCONSTRAINED).constraints()]
    return bdd, conjoin(bdd, constraints)
