"""Asking a SAT solver for sets that satisfy a formula."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.collector import collector_paused
from ...graphs.graph import Graph
from ..formula import Formula, Values
from .cnf import Counter, Tick, idle
from .grounding import Grounding
from .solver import Solver


@collector_paused()
def witnesses(
    formula: Formula, graph: Graph, values: Values, unknown: Sequence[str], tick: Tick
) -> tuple[Solver, dict[str, list[int]]]:
    """A solver whose models make the formula true, and its variables for each `unknown` set."""
    grounding = Grounding(formula, graph, values, unknown, tick)
    solver = Solver(grounding.circuit)
    columns = {name: solver.block(graph.n) for name in unknown}
    solver.copy({x: columns[name][v] for name in unknown for v, x in enumerate(grounding.columns[name])})
    return solver, columns


def satisfy(
    formula: Formula, graph: Graph, values: Values, unknown: Sequence[str] = (), tick: Tick = idle
) -> dict[str, frozenset[int]] | None:
    """Values for the `unknown` sets that make the formula true, or None if there are none.

    `values` fixes its other free variables. With nothing unknown, the result is {} just if the formula holds.
    """
    solver, columns = witnesses(formula, graph, values, unknown, tick)
    return {name: solver.chosen(columns[name]) for name in unknown} if solver.solve() else None


class Feasibility:
    """φ(X) on one graph, as an incremental solver. Literals are signed integers, as in DIMACS.

        feasible = Feasibility(formula, graph, "X", labels, progress.report)
        part = [feasible.members[v] for v in vertices]
        if feasible.solve([feasible.at_least(part, 3), -feasible.members[0]]):
            print(feasible.found())

    `tick` is called every few milliseconds, and may raise. The object is not to be used after that.
    """

    def __init__(
        self, formula: Formula, graph: Graph, variable: str, values: Values, tick: Tick = idle
    ) -> None:
        self.solver, columns = witnesses(formula, graph, values, [variable], tick)
        self.members = columns[variable]
        """For each vertex, the literal that says it is in X."""
        self._counters: dict[tuple[int, ...], Counter] = {}

    def fresh(self) -> int:
        """A new variable."""
        return self.solver.fresh()

    def add(self, clause: Sequence[int]) -> None:
        """Require one of these literals, from now on."""
        self.solver.add(clause)

    def at_most(self, literals: Sequence[int], count: int) -> int:
        """A literal that, assumed or in a clause, allows at most `count` of these. Its negation says nothing.

        Bounds on the same list share their clauses: O(len(literals) · min(count, len(literals) - count)).
        """
        key = tuple(literals)
        if key not in self._counters:
            self._counters[key] = Counter(self.solver, key)
        return self._counters[key].at_most(count)

    def at_least(self, literals: Sequence[int], count: int) -> int:
        """As `at_most`, from below."""
        return self.at_most([-literal for literal in literals], len(literals) - count)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether a feasible set meets the clauses and assumptions; None if the conflicts ran out first."""
        return self.solver.solve(assumptions, conflicts)

    def found(self) -> frozenset[int]:
        """After True: the set."""
        return self.solver.chosen(self.members)

    def core(self) -> list[int]:
        """After False: some of the assumptions, which no feasible set meets together."""
        return self.solver.core()
