"""A smallest or largest feasible set, by core-guided search (the OLL algorithm).

A soft literal is one that should be true: at first, that a vertex is outside the set (or, to maximise,
inside). A core is a set of them that cannot all be true. It raises the lower bound by one, and is replaced by
the soft literal "at most one of these is false". A model of all current soft literals is optimal.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....compiler.clauses import Feasibility
from ....compiler.clauses.cnf import Counter
from ....compiler.clauses.minimal import shrunk_core
from ...processes.progress import Progress
from ...question import Instance

_Bound = tuple[Counter, int]
"""The soft constraint that at most so many of a core's literals are false."""


def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    """A best feasible set, whatever k is; None if no set is feasible."""
    return CoreSearch(instance, progress).best()


class CoreSearch:
    def __init__(self, instance: Instance, progress: Progress) -> None:
        problem = instance.problem
        self._progress = progress
        self.feasible = Feasibility(
            instance.formula, instance.graph, problem.variable, instance.labels, progress.report
        )
        self._solver = self.feasible.solver
        sign = 1 if problem.maximize else -1
        self._soft: dict[int, _Bound | None] = dict.fromkeys(sign * x for x in self.feasible.members)
        self._waiting: list[_Bound] = []
        """New soft literals wait until the old ones have no core left, so cores are disjoint and small."""
        self.bound = 0
        """The number of cores. Every feasible set has, or under maximize lacks, so many vertices."""

    def best(self) -> frozenset[int] | None:
        return self.feasible.found() if self.gather() else None

    def gather(self, conflicts: int | None = None) -> bool | None:
        """Find cores, up to a model of a best set. False if there is none; None if a core took too long."""
        solver, soft = self._solver, self._soft
        for clause in sorted(solver.clauses, key=len):  # Many clauses are cores as they stand.
            if all(-literal in soft for literal in clause):
                self._relax([-literal for literal in clause])
        while (verdict := solver.solve(list(soft), conflicts)) is not None:
            if not verdict:
                core = shrunk_core(solver)
                if not core:
                    return False
                solver.add([-literal for literal in core])
                self._relax(core)
            elif self._waiting:
                self._progress.found(self.feasible.found())
                soft.update({counter.at_most(count): (counter, count) for counter, count in self._waiting})
                self._waiting = []
            else:
                return True
        return None

    def cost_at_most(self, cost: int) -> int:
        """A literal that allows just the sets that have, or under maximize lack, at most so many vertices.

        That number is `bound`, plus the false soft literals, plus what each counter has beyond its own.
        """
        spare = cost - self.bound
        extras = [-literal for literal, bound in self._soft.items() if bound is None]
        for counter, count in [*filter(None, self._soft.values()), *self._waiting]:
            extras += [-counter.at_most(more) for more in range(count, min(count + spare + 1, len(counter)))]
        return self.feasible.at_most(extras, spare)

    def _relax(self, core: Sequence[int]) -> None:
        bounds = [bound for literal in core if (bound := self._soft.pop(literal))]
        bounds.append((Counter(self._solver, [-literal for literal in core]), 0))
        self._waiting += [(counter, count + 1) for counter, count in bounds if count + 1 < len(counter)]
        self.bound += 1
        self._progress.report(bound=self.bound)
