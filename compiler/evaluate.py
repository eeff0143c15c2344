"""Whether φ holds for one set after another, quickly. And if it does not, why."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Set
from functools import partial
from itertools import filterfalse
from typing import TYPE_CHECKING, NamedTuple

from ..graphs.graph import Graph
from ..msol.syntax import is_set
from .codegen import Program
from .formula import And, Forall, Formula, Induced, Joined, Or, Shape, Values
from .locality import Locality
from .obstacles import UNEXPLAINED, Counterexample, Obstacle, Recorder
from .polarity import polarities
from .shapes import component, violation
from .walker import binds_set, conjuncts, needs_solver, quantifies_sets, vertex_variables

if TYPE_CHECKING:
    from .clauses.deciders import Decider

Decide = Callable[[Formula, Values], bool]
"""The truth of a formula whose free variables all have values."""
Deciders = dict[tuple[Formula, tuple[int, ...]], "Decider"]
"""The solver for a subformula and the values of its vertex variables, on one graph with its labels."""
_Recheck = Callable[[Collection[int]], Obstacle | None]

_MOST_GROUND = 200_000
"""The solvers that are kept have at most about so many vertices and edges between them."""


class Breach(NamedTuple):
    """Why φ is false: the part that fails, and the vertices at which it does, if it has any."""

    part: Formula
    vertices: list[int]
    witness: Shape | Counterexample | Obstacle | None = None
    """What the vertices are: a `violation` of this shape, or those of this counterexample or obstacle."""


class Evaluator:
    """Set quantifiers that are no known shape go to SAT solvers, which evaluators may share as `deciders`.

    `delegate` may offer, for a conjunct of φ, a better way to decide it as a whole.
    """

    def __init__(
        self,
        formula: Formula,
        graph: Graph,
        variable: str,
        labels: Mapping[str, frozenset[int]],
        delegate: Callable[[Formula], Decide | None] = lambda _: None,
        deciders: Deciders | None = None,
        tick: Callable[[], object] = lambda: None,
    ) -> None:
        self._graph = graph
        self._variable = variable
        self._labels = labels
        self._members: Set[int] = frozenset()
        self._tick = tick
        self._deciders = {} if deciders is None else deciders
        self._components: dict[Formula, dict[int, set[int]]] = {}
        self._locality = Locality()
        self._program = Program(graph, self._locality, self._decide)
        for name, members in labels.items():
            self._program.bind(name, members)
        self._delegated = {part: decide for part in conjuncts(formula) if (decide := delegate(part))}
        self._whole = {part: self._test(part) for part in conjuncts(formula)}
        self.confirming = False
        """Whether a closure that holds is also put to a SAT solver."""
        self.shrinking = 0
        """The tests that a solver may spend on making an obstacle small."""
        self.horizon: int | None = 0
        """How far from the flipped vertices `obstacle_after` may look at the set; None if anywhere."""
        rechecked = sorted((part for part in self._whole if variable in part.free), key=needs_solver)
        self._near = [(polarities(part, variable), self._recheck(part)) for part in rechecked]

    def holds(self, members: Set[int]) -> bool:
        self._choose(members)
        return all(test() for test in self._whole.values())

    def holds_after(self, members: Set[int], flipped: Collection[int]) -> bool:
        """The same, given that φ held before the vertices `flipped` went in or out."""
        return self.obstacle_after(members, flipped) is None

    def obstacle_after(self, members: Set[int], flipped: Collection[int]) -> Obstacle | None:
        """None if `holds_after`. A flip in the direction that a conjunct never minds is not looked at."""
        self._choose(members)
        for signs, recheck in self._near:
            harmful = flipped if len(signs) == 2 else [v for v in flipped if (v not in members) in signs]
            if harmful and (obstacle := recheck(harmful)) is not None:
                return obstacle
        return None

    def breach(self, members: Set[int]) -> Breach | None:
        self._choose(members)
        for part, test in self._whole.items():
            if not test():
                return self._explain(part, {})
        return None

    def _choose(self, members: Set[int]) -> None:
        self._members = members
        self._components.clear()
        self._program.bind(self._variable, members)

    def _test(self, part: Formula) -> Callable[[], bool]:
        if part in self._delegated:
            return lambda: self._delegated[part](
                part, {**self._labels, self._variable: frozenset(self._members)}
            )
        return partial(self._solved, part) if _is_for_solver(part) else self._program.function(part)

    def _recheck(self, part: Formula) -> _Recheck:
        if isinstance(part, Forall) and part.variable in part.body.free and not is_set(part.variable):
            radii = self._locality.reads(part.body, self._variable)
            if radii is not None:
                radius = max(radii.values())
                if self.horizon is not None:
                    self.horizon = max(self.horizon, 2 * radius)
                return partial(self._recheck_near, self._program.function(part.body), radius)
        self.horizon = None
        if isinstance(part, Induced) and part.positive:
            return partial(self._recheck_shape, part)
        if part not in self._delegated and _is_for_solver(part):
            return lambda _: (
                None if self._solved(part) else self._decider(part).obstacle(self._members, self.shrinking)
            )
        return lambda _: None if self._whole[part]() else UNEXPLAINED

    def _recheck_near(
        self, body: Callable[[int], bool], radius: int, flipped: Collection[int]
    ) -> Obstacle | None:
        failing = next(filterfalse(body, self._graph.ball(flipped, radius)), None)
        if failing is None:
            return None
        members, recorder = self._members, Recorder(self._members)
        self._choose(recorder)
        body(failing)
        self._choose(members)
        return recorder.obstacle()

    def _recheck_shape(self, part: Induced, flipped: Collection[int]) -> Obstacle | None:
        found = self._violation(part, flipped)
        if found is not None and part.shape == "connected":
            graph = part.host(self._graph)
            piece = min((component(graph, self._inside(part.members), v) for v in found), key=len)
            found += graph.ball(piece, 1) - piece
        return None if found is None else Obstacle.within(self._members, found)

    def _decide(self, formula: Formula, *vertices: int) -> bool:
        if isinstance(formula, Induced):
            return (self._violation(formula) is None) == formula.positive
        if isinstance(formula, Joined):
            at = dict(zip(vertex_variables(formula), vertices, strict=True))
            return (
                at[formula.right] in self._component(formula.members, at[formula.left])
            ) == formula.positive
        return self._solved(formula, *vertices)

    def _solved(self, formula: Formula, *vertices: int) -> bool:
        # A recorder has to learn that the solver may read all of it.
        members = set(self._members) if isinstance(self._members, Recorder) else self._members
        decider = self._decider(formula, *vertices)
        holds = decider.holds(members)
        if holds and self.confirming:
            decider.confirm(members)
        return holds

    def _decider(self, formula: Formula, *vertices: int) -> Decider:
        deciders, graph = self._deciders, self._graph
        if (formula, vertices) not in deciders:
            from .clauses.deciders import decider

            if vertices and len(deciders) * (graph.n + graph.m + 100) > _MOST_GROUND:
                deciders.popitem()
            at = dict(zip(vertex_variables(formula), vertices, strict=True))
            values: Values = {**self._labels, **at}
            deciders[formula, vertices] = decider(formula, graph, self._variable, values, self._tick)
        return deciders[formula, vertices]

    def _inside(self, members: Formula) -> Callable[[int], bool]:
        test = self._program.function(members)
        return test if members.free else lambda _: test()

    def _violation(self, formula: Induced, near: Collection[int] | None = None) -> list[int] | None:
        return violation(formula.shape, formula.host(self._graph), self._inside(formula.members), near)

    def _component(self, members: Formula, vertex: int) -> set[int]:
        known = self._components.setdefault(members, {})
        if vertex not in known:
            found = component(self._graph, self._inside(members), vertex)
            known.update(dict.fromkeys([vertex, *found], found))
        return known[vertex]

    def _true(self, formula: Formula, at: Mapping[str, int]) -> bool:
        return self._program.function(formula)(*(at[name] for name in vertex_variables(formula)))

    def _explain(self, formula: Formula, at: Mapping[str, int]) -> Breach:
        """Follow a false formula down through its universal vertex quantifiers."""
        if isinstance(formula, Induced) and formula.positive:
            return Breach(formula, self._violation(formula) or [], formula.shape)
        if isinstance(formula, And):
            return self._explain(next(part for part in formula.parts if not self._true(part, at)), at)
        if isinstance(formula, Or) and at:
            inner = [self._explain(part, at) for part in formula.parts if isinstance(part, Forall)]
            return Breach(
                formula, list(dict.fromkeys(v for one in inner if not one.witness for v in one.vertices))
            )
        if isinstance(formula, Forall) and not is_set(formula.variable):
            body, name = formula.body, formula.variable
            v = next(filterfalse(lambda v: self._true(body, {**at, name: v}), range(self._graph.n)))
            below = self._explain(body, {**at, name: v})
            return Breach(formula, [v, *(w for w in below.vertices if w != v and not below.witness)])
        if binds_set(formula) and not at and formula not in self._delegated and not self._solved(formula):
            witness = self._decider(formula).witness(self._members)
            vertices = (
                [*witness.inside, *witness.outside] if isinstance(witness, Obstacle) else witness.vertices
            )
            return Breach(formula, sorted(vertices), witness)
        return Breach(formula, [])


def _is_for_solver(part: Formula) -> bool:
    """Whether a conjunct goes to a solver as a whole. Paths do, as a solver can tell why they are missing."""
    return binds_set(part) if quantifies_sets(part) else needs_solver(part)
