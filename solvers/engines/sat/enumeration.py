"""Listing feasible sets with a SAT solver, which suits few sets on a large graph."""

from __future__ import annotations

from collections.abc import Iterator

from ....base.bits import mask_of
from ...processes.progress import Progress
from ...question import Instance
from ...question.rules import Rule
from ...question.solutions import Listing
from .optimum import CoreSearch

_PATIENCE = 2000
"""Conflicts for each core, where the best size is not needed."""


class Enumeration(Listing):
    """Each set that is found gets a clause against it.

    A set's *cost* is the number of vertices that it has, or under maximize lacks. Near the optimum, a plain
    bound on the cost is hard for a solver. So it is stated through the cores that the search for a best set
    has found, and then counts only the cost above theirs.
    """

    def __init__(self, instance: Instance, _: Rule, progress: Progress) -> None:
        self._instance, self._progress = instance, progress
        self._unused: CoreSearch | None = None
        self._best: list[int | None] = []

    def best(self) -> int | None:
        if not self._best:
            self._unused = CoreSearch(self._instance, self._progress)
            members = self._unused.best()
            self._best.append(None if members is None else len(members))
        return self._best[0]

    def listed(self, sizes: range) -> Iterator[int]:
        if not sizes:
            return
        n, maximize = self._instance.graph.n, self._instance.problem.maximize
        least, most = (n - sizes[-1], n - sizes[0]) if maximize else (sizes[0], sizes[-1])
        search, self._unused = self._unused, None
        if search is None:
            search = CoreSearch(self._instance, self._progress)
            if most < n and not least:
                search.gather(_PATIENCE)
        feasible = search.feasible
        costly = [-x if maximize else x for x in feasible.members]
        if most < n:
            feasible.add([search.cost_at_most(most)])
        if least > search.bound:
            feasible.add([feasible.at_least(costly, least)])
        while feasible.solve():
            members = feasible.found()
            yield mask_of(members)
            # Any other set lacks a member, or has a further vertex. At the ends of the sizes, one is certain.
            lacks = [-feasible.members[v] for v in members]
            has = [x for v, x in enumerate(feasible.members) if v not in members]
            certain = [lacks] * (len(members) == sizes[-1]) + [has] * (len(members) == sizes[0])
            feasible.add(min(certain, key=len, default=lacks + has))
