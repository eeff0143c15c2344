"""Whether a formula holds for one set X after another: ground once, with X's members as assumptions.

What the solver learns serves all later tests, and a set that fails leaves an obstacle.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Set

from ...base.errors import Fault
from ...graphs.graph import Graph
from ..builder import Builder
from ..formula import HELPER, Forall, Formula, Values
from ..obstacles import Counterexample, Obstacle
from ..polarity import polarities
from ..walker import binds_set
from .cnf import FALSE, TRUE, Tick
from .feasibility import witnesses
from .grounding import verifier_for
from .minimal import shrunk_core

_MOST_TESTS, _MOST_CENTRES, _MOST_RADIUS = 100, 24, 32
"""Limits on the work of making an obstacle small enough to be shown."""


def decider(formula: Formula, graph: Graph, variable: str, values: Values, tick: Tick) -> Decider:
    """`values` fixes the free variables other than the set `variable`."""
    if isinstance(formula, Forall) and binds_set(formula):
        return _ByCounterexample(formula, graph, variable, values, tick)
    return _ByModel(formula, graph, variable, values, tick)


class Decider(ABC):
    def __init__(self, formula: Formula, graph: Graph, variable: str) -> None:
        self._graph = graph
        self._vertices = range(graph.n)
        self._signs = polarities(formula, variable)

    @abstractmethod
    def holds(self, members: Set[int]) -> bool: ...

    @abstractmethod
    def obstacle(self, members: Set[int], tests: int) -> Obstacle:
        """After False. About so many more tests may go into making it small."""

    def confirm(self, members: Set[int]) -> None:
        """After True: if that came from a model that is updated in place, ask a SAT solver too."""
        return

    def witness(self, members: Set[int]) -> Obstacle | Counterexample:
        """After False: why, in few vertices."""
        return self._small_obstacle(members)

    def _small_obstacle(self, members: Set[int]) -> Obstacle:
        """A monotone formula is also tried on balls around the first obstacle."""
        best = self.obstacle(members, _MOST_TESTS)
        found = sorted([*best.inside, *best.outside])
        centres = min(_MOST_CENTRES, _MOST_CENTRES * 1000 // (self._graph.n + 1)) * (len(self._signs) == 1)
        for centre in found[:: 1 + len(found) // centres] if centres else ():
            for radius in range(1, min(sum(map(len, best)), _MOST_RADIUS)):
                ball = self._graph.ball([centre], radius)
                if not self.holds(helped := self._helped(members, ball)):
                    best = min(best, self.obstacle(helped, _MOST_TESTS), key=lambda one: sum(map(len, one)))
                    break
        return best

    def _helped(self, members: Set[int], kept: Set[int]) -> Set[int]:
        """For a monotone formula: the set that suits it best of those that agree on the vertices `kept`."""
        return members & kept if False in self._signs else set(self._vertices) - (kept - members)


class _ByCounterexample(Decider):
    """For `forall Y`. A model refutes it, and the obstacle is what that model rests on."""

    def __init__(self, formula: Forall, graph: Graph, variable: str, values: Values, tick: Tick) -> None:
        super().__init__(formula, graph, variable)
        self._verifier = verifier_for(formula, graph, values, [variable], Builder(), tick)
        self._is_helper = formula.variable.startswith(HELPER)

    def holds(self, members: Set[int]) -> bool:
        if not self._verifier.monotone:
            return not self._verifier.refute(self._constants(members))
        return not self._verifier.refute_with(
            set(self._vertices) - members if False in self._signs else members
        )

    def obstacle(self, members: Set[int], tests: int) -> Obstacle:
        verifier, vertices = self._verifier, self._vertices
        return Obstacle.within(
            members, verifier.lacking(vertices, tests) if verifier.monotone else verifier.reason(vertices)
        )

    def witness(self, members: Set[int]) -> Obstacle | Counterexample:
        """A counterexample that has few vertices, or lacks few. It is sought at a small obstacle."""
        obstacle = self._small_obstacle(members)
        if self._is_helper:
            return obstacle
        if self._verifier.monotone:
            members = self._helped(members, {*obstacle.inside, *obstacle.outside})
        signs = self._constants(members)
        options = [Counterexample(self._verifier.extreme(signs, large), large) for large in (False, True)]
        return min(options, key=lambda option: len(option.vertices))

    def confirm(self, members: Set[int]) -> None:
        if self._verifier.is_horn and self._verifier.refute(self._constants(members)):
            raise Fault("the least model of a closure and the SAT solver differ about a set")

    def _constants(self, members: Set[int]) -> list[int]:
        return [TRUE if v in members else FALSE for v in self._vertices]


class _ByModel(Decider):
    """For any other formula. A model proves it, and the obstacle is a core of the assumptions."""

    def __init__(self, formula: Formula, graph: Graph, variable: str, values: Values, tick: Tick) -> None:
        super().__init__(formula, graph, variable)
        self._solver, columns = witnesses(formula, graph, values, [variable], tick)
        self._column = columns[variable]
        self._vertex = {x: v for v, x in enumerate(self._column)}

    def holds(self, members: Set[int]) -> bool:
        return bool(self._solver.solve([x if v in members else -x for v, x in enumerate(self._column)]))

    def obstacle(self, members: Set[int], tests: int) -> Obstacle:
        core = shrunk_core(self._solver) if tests else self._solver.core()
        return Obstacle.within(members, [self._vertex[abs(x)] for x in core])
