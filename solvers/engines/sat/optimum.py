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
    return _Search(instance, progress).best()


class _Search:
    def __init__(self, instance: Instance, progress: Progress) -> None:
        problem = instance.problem
        self._progress = progress
        self._feasible = Feasibility(
            instance.formula, instance.graph, problem.variable, instance.labels, progress.report
        )
        self._solver = self._feasible.solver
        sign = 1 if problem.maximize else -1
        self._soft: dict[int, _Bound | None] = dict.fromkeys(sign * x for x in self._feasible.members)
        self._waiting: list[_Bound] = []
        """New soft literals wait until the old ones have no core left, so cores are disjoint and small."""
        self._failures = 0

    def best(self) -> frozenset[int] | None:
        solver, soft = self._solver, self._soft
        for clause in sorted(solver.clauses, key=len):  # Many clauses are cores as they stand.
            if all(-literal in soft for literal in clause):
                self._relax([-literal for literal in clause])
        while True:
            if not solver.solve(list(soft)):
                core = shrunk_core(solver)
                if not core:
                    return None
                solver.add([-literal for literal in core])
                self._relax(core)
            elif self._waiting:
                self._progress.found(self._feasible.found())
                soft.update({counter.at_most(count): (counter, count) for counter, count in self._waiting})
                self._waiting = []
            else:
                return self._feasible.found()

    def _relax(self, core: Sequence[int]) -> None:
        bounds = [bound for literal in core if (bound := self._soft.pop(literal))]
        bounds.append((Counter(self._solver, [-literal for literal in core]), 0))
        self._waiting += [(counter, count + 1) for counter, count in bounds if count + 1 < len(counter)]
        self._failures += 1
        self._progress.report(bound=self._failures)
