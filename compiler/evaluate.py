"""Whether φ holds for a given set, quickly: what replays use. And if it does not, where it fails."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Set
from itertools import filterfalse
from typing import NamedTuple

from ..graphs.graph import Graph
from ..msol.syntax import is_set
from .codegen import Program, vertex_variables
from .formula import And, Forall, Formula, Induced, Or, Shape, Values
from .locality import Locality
from .obstacles import obstacle
from .walker import conjuncts

Decide = Callable[[Formula, Values], bool]
"""The truth of a formula whose free variables all have values."""


class Breach(NamedTuple):
    """Why φ is false: the part that fails, and the vertices at which it does, if it has any."""

    part: Formula
    vertices: list[int]
    shape: Shape | None = None
    """If set, the vertices are an `obstacle` to this shape."""


class Evaluator:
    """Set quantifiers that are no known shape go to the SAT solver.

    `delegate` may offer, for a conjunct of φ, a better way to decide it as a whole.
    """

    def __init__(
        self,
        formula: Formula,
        graph: Graph,
        variable: str,
        labels: Mapping[str, frozenset[int]],
        delegate: Callable[[Formula], Decide | None] = lambda _: None,
    ) -> None:
        self._graph = graph
        self._variable = variable
        self._sets: dict[str, Set[int]] = dict(labels)
        self._locality = Locality()
        self._program = Program(graph, self._locality, self._decide)
        for name, members in labels.items():
            self._program.bind(name, members)
        self._whole = {part: self._test(part, delegate(part)) for part in conjuncts(formula)}
        self.horizon: int | None = 0
        """How far from the flipped vertices `holds_after` may look at the set; None if anywhere."""
        self._near = [self._recheck(part) for part in self._whole if variable in part.free]

    def holds(self, members: Set[int]) -> bool:
        self._choose(members)
        return all(test() for test in self._whole.values())

    def holds_after(self, members: Set[int], flipped: Collection[int]) -> bool:
        """The same, given that φ held before the vertices `flipped` went in or out."""
        self._choose(members)
        return all(test(flipped) for test in self._near)

    def breach(self, members: Set[int]) -> Breach | None:
        self._choose(members)
        for part, test in self._whole.items():
            if not test():
                return self._explain(part, {})
        return None

    def _choose(self, members: Set[int]) -> None:
        self._sets[self._variable] = members
        self._program.bind(self._variable, members)

    def _test(self, part: Formula, decide: Decide | None) -> Callable[[], bool]:
        if decide is None:
            return self._program.function(part)
        return lambda: decide(part, self._values(part))

    def _recheck(self, part: Formula) -> Callable[[Collection[int]], bool]:
        if isinstance(part, Forall) and part.variable in part.body.free and not is_set(part.variable):
            radii = self._locality.reads(part.body, self._variable)
            if radii is not None:
                body, radius = self._program.function(part.body), max(radii.values())
                if self.horizon is not None:
                    self.horizon = max(self.horizon, 2 * radius)
                return lambda flipped: all(map(body, self._graph.ball(flipped, radius)))
        self.horizon = None
        if isinstance(part, Induced) and part.positive:
            return lambda flipped: self._obstacle(part, flipped) is None
        return lambda _: self._whole[part]()

    def _values(self, formula: Formula) -> dict[str, frozenset[int] | int]:
        return {name: frozenset(self._sets[name]) for name in formula.free if is_set(name)}

    def _decide(self, formula: Formula, *vertices: int) -> bool:
        if isinstance(formula, Induced):
            return (self._obstacle(formula) is None) == formula.positive
        from .clauses import satisfy

        values = self._values(formula)
        values.update(zip(vertex_variables(formula), vertices, strict=True))
        return satisfy(formula, self._graph, values) is not None

    def _obstacle(self, formula: Induced, near: Collection[int] | None = None) -> list[int] | None:
        test = self._program.function(formula.members)
        inside = test if formula.members.free else lambda _: test()
        return obstacle(formula.shape, self._graph, inside, near)

    def _true(self, formula: Formula, at: Mapping[str, int]) -> bool:
        return self._program.function(formula)(*(at[name] for name in vertex_variables(formula)))

    def _explain(self, formula: Formula, at: Mapping[str, int]) -> Breach:
        """Follow a false formula down through its universal vertex quantifiers."""
        if isinstance(formula, Induced) and formula.positive:
            return Breach(formula, self._obstacle(formula) or [], formula.shape)
        if isinstance(formula, And):
            return self._explain(next(part for part in formula.parts if not self._true(part, at)), at)
        if isinstance(formula, Or) and at:
            inner = [
                v
                for part in formula.parts
                if isinstance(part, Forall)
                for v in self._explain(part, at).vertices
            ]
            return Breach(formula, list(dict.fromkeys(inner)))
        if isinstance(formula, Forall) and not is_set(formula.variable):
            body, name = formula.body, formula.variable
            v = next(filterfalse(lambda v: self._true(body, {**at, name: v}), range(self._graph.n)))
            below = self._explain(body, {**at, name: v})
            return Breach(formula, [v, *(w for w in below.vertices if w != v and not below.shape)])
        return Breach(formula, [])
