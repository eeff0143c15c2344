"""A best feasible set and the number of them, read off their diagram. A small graph need not be narrow.

Both raise MemoryError if the diagram is too large.
"""

from __future__ import annotations

from math import inf

from ...processes.progress import Progress
from ...question import Instance
from .feasible import conjoin, sized
from .ground import Grounder, tracks_needed
from .manager import Diagram, Manager
from .order import vertex_order
from .redundant_constraints import UNCONSTRAINED

_MOST_VARIABLES = 10_000
"""The library recurses once for each variable."""
_MOST_BYTES = 1 << 30


def count_sets(instance: Instance, progress: Progress) -> int:
    """The number of feasible sets; of those within k, if there is a k."""
    bdd, family = feasible_diagram(instance, progress, _share(progress))
    return bdd.count(family & sized(bdd, instance.sizes))


def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    """A best feasible set, whatever k is; None if no set is feasible."""
    return best_in(*feasible_diagram(instance, progress, _share(progress)), instance.problem.maximize)


def _share(progress: Progress) -> int:
    return _MOST_BYTES if progress.memory is None else min(progress.memory // 4, _MOST_BYTES)


def best_in(bdd: Manager, family: Diagram, maximize: bool) -> frozenset[int] | None:
    """A smallest or largest set of the family.

    Under maximize a vertex would rather be in the set, and otherwise out. It has its way unless the path
    through the diagram says otherwise, so the best path is the one that says so least often.
    """
    if family == bdd.false:
        return None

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
                bdd.progress.report()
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


def feasible_diagram(
    instance: Instance, progress: Progress, memory: int, ceiling: int | None = None, reverse: bool = False
) -> tuple[Manager, Diagram]:
    """All feasible sets, whatever k is. Building them may take at most `ceiling` nodes."""
    graph, tracks = instance.graph, tracks_needed(instance.formula)
    if graph.n * tracks > _MOST_VARIABLES:
        raise MemoryError
    order = vertex_order(graph, [instance.labels[name] for name in sorted(instance.labels)], progress)
    bdd = Manager(graph, order[::-1] if reverse else order, tracks, memory, progress)
    bdd.ceiling = min(bdd.capacity, ceiling or bdd.capacity)
    constraints = [constraint for _, constraint in Grounder(bdd, instance, UNCONSTRAINED).constraints()]
    family = conjoin(bdd, constraints)
    bdd.ceiling = bdd.capacity
    return bdd, family
