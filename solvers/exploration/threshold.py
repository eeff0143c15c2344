"""The tightest k from which on the graph of all feasible sets within k is connected, under tar.

Call a set *minimal* if no step leads from it to a better size. Each minimal set is frozen when k is its own
size, so the threshold is not tighter than the worst of them. And past that size each new set has a step to an
old one, so a graph that is once connected stays connected.
"""

from __future__ import annotations

from ..processes.progress import Progress
from ..question import Instance
from ..question.rules import TAR
from ..question.solutions import Families, Listing
from .listed import Listed


def threshold(instance: Instance, source: Listing, progress: Progress) -> int | None:
    n, maximize = instance.graph.n, instance.problem.maximize

    def within(k: int) -> range:
        return range(k, n + 1) if maximize else range(k + 1)

    if isinstance(source, Families):
        feasible = source.feasible(range(n + 1))
        worst = source.extreme(
            feasible ^ feasible & source.neighbours(feasible, "-" if maximize else "+"), not maximize
        )

        def is_connected(k: int) -> bool:
            family = source.feasible(within(k))
            return bool(source.component(source.pick(family), family) == family)

    else:
        listed = Listed(source.listed(range(n + 1)), instance.graph, TAR, progress)
        size, better = [mask.bit_count() for mask in listed.masks], 1 if maximize else -1
        minimal = [
            size[i] for i, near in enumerate(listed.adj) if all(size[j] != size[i] + better for j in near)
        ]
        worst = (min if maximize else max)(minimal, default=None)

        def is_connected(k: int) -> bool:
            kept = (mask for mask in listed.masks if mask.bit_count() in within(k))
            return len(list(Listed(kept, instance.graph, TAR, progress).parts())) == 1

    if worst is None:
        return None
    return next(filter(is_connected, range(worst, -1, -1) if maximize else range(worst, n + 1)), None)
