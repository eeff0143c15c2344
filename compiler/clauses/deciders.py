"""Whether a formula holds for one set X after another: ground once, with X's members as assumptions.

A closure grounds to Horn clauses, so a test is one propagation, and what the solver learns serves all later
tests. A set that fails leaves an obstacle.
"""

from __future__ import annotations

from collections.abc import Set

from ...graphs.graph import Graph
from ..builder import Builder
from ..formula import Forall, Formula, Values
from ..obstacles import Counterexample, Obstacle
from ..polarity import polarities
from ..walker import binds_set
from .cnf import FALSE, TRUE, Tick
from .feasibility import witnesses
from .grounding import verifier_for
from .minimal import shrunk_core


def decider(formula: Formula, graph: Graph, variable: str, values: Values, tick: Tick) -> Decider:
    """`values` fixes the free variables other than the set `variable`."""
    if isinstance(formula, Forall) and binds_set(formula):
        return ByCounterexample(formula, graph, variable, values, tick)
    return ByWitness(formula, graph, variable, values, tick)


class ByCounterexample:
    """For `forall Y`. A model refutes it, and the obstacle is what that model rests on."""

    def __init__(self, formula: Forall, graph: Graph, variable: str, values: Values, tick: Tick) -> None:
        self._verifier = verifier_for(formula, graph, values, [variable], Builder(), tick)
        self._vertices = range(graph.n)
        self._grows = False not in polarities(formula, variable)

    def holds(self, members: Set[int]) -> bool:
        verifier = self._verifier
        if not verifier.monotone:
            return not verifier.refute([TRUE if v in members else FALSE for v in self._vertices])
        return not verifier.refute_with(members if self._grows else set(self._vertices).difference(members))

    def obstacle(self, members: Set[int], tests: int) -> Obstacle:
        """After False. So many more tests may go into making it small."""
        verifier = self._verifier
        found = (
            verifier.lacking(self._vertices, tests) if verifier.monotone else verifier.reason(self._vertices)
        )
        return Obstacle.within(members, found)

    def witness(self, members: Set[int]) -> Counterexample:
        """After False: one that has few vertices, or lacks few."""
        signs = [TRUE if v in members else FALSE for v in self._vertices]
        options = [Counterexample(self._verifier.extreme(signs, large), large) for large in (False, True)]
        return min(options, key=lambda option: len(option.vertices))


class ByWitness:
    """For any other formula. A model proves it, and the obstacle is a core of the assumptions."""

    def __init__(self, formula: Formula, graph: Graph, variable: str, values: Values, tick: Tick) -> None:
        self._solver, columns = witnesses(formula, graph, values, [variable], tick)
        self._column = columns[variable]
        self._vertex = {x: v for v, x in enumerate(self._column)}
        self._signs = polarities(formula, variable)

    def holds(self, members: Set[int]) -> bool:
        """Only the values that can hurt are assumed."""
        assumptions = [self._column[v] for v in members] if False in self._signs else []
        if True in self._signs:
            assumptions += [-x for v, x in enumerate(self._column) if v not in members]
        return bool(self._solver.solve(assumptions))

    def obstacle(self, members: Set[int], tests: int) -> Obstacle:
        """After False. So many more tests may go into making it small."""
        return self.witness(members) if tests else self._as_obstacle(self._solver.core())

    def witness(self, members: Set[int]) -> Obstacle:
        """After False: a small obstacle."""
        return self._as_obstacle(shrunk_core(self._solver))

    def _as_obstacle(self, core: list[int]) -> Obstacle:
        return Obstacle([self._vertex[x] for x in core if x > 0], [self._vertex[-x] for x in core if x < 0])


Decider = ByCounterexample | ByWitness
