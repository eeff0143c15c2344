"""The settings that decide which questions a solver is asked."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Literal

from msolreconf.base.errors import InputError
from msolreconf.base.records import KeywordRecord
from msolreconf.compiler.problem import Problem
from msolreconf.oracle.effort import Effort
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import TAR, Rule

Lengths = Literal["at-most", "exactly", "sigma", "unbounded"]

MAX_VERTICES = 20
"""Also the most edges, where the sets hold edges."""
MAX_PLANTED = 2000
MAX_STEPS = 1000
_USUAL_VERTICES, _USUAL_EDGES = 12, 16
# For one graph, in the unit of `Effort`: by default, and at most.
_USUAL_EFFORT, _MAX_EFFORT = 100_000, 1_000_000


class Plan(KeywordRecord):
    """A case depends on the plan and its own number alone."""

    problem: Problem
    rule: Rule = TAR
    seed: int = 0
    lengths: Lengths = "at-most"
    with_k: bool = True
    max_steps: int = 12
    max_vertices: int | None = None
    max_edges: int | None = None
    max_width: int | None = None
    planar: bool = False
    large_vertices: int | None = None
    large_edges: int | None = None
    """The limits on large questions, if those are asked too. The other two are then for the small ones."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(**fields)
        if self.lengths not in ("at-most", "exactly", "sigma", "unbounded"):
            raise InputError(f"lengths must be at-most, exactly, sigma or unbounded, not {self.lengths!r}")
        if self.lengths == "sigma" and self.rule.swaps:
            raise InputError(
                f"σ says which steps add and which remove, so it needs rule tar, not {self.rule}"
            )
        for what, value, least, most in (
            ("steps", self.max_steps, 1, MAX_STEPS),
            ("vertices", self.max_vertices, 1, MAX_VERTICES),
            ("edges", self.max_edges, 1, MAX_VERTICES if self.problem.of_edges else None),
            ("the width", self.max_width, 0, None),
        ):
            _check_limit(what, value, least, most)
        if self.members(self.vertices) > (most := self._affordable(MAX_VERTICES, _MAX_EFFORT)):
            raise InputError(
                f"this formula can be searched exhaustively on at most {most} "
                f"{'edges' if self.problem.of_edges else 'vertices'}, not {self.members(self.vertices)}"
            )

    @cached_property
    def effort(self) -> Effort:
        return Effort(self.problem.formula, self.problem.syntax.uses_edges)

    @cached_property
    def vertices(self) -> int:
        """The size of the largest graphs."""
        if self.problem.of_edges:
            return self.max_vertices or min(_USUAL_VERTICES, 2 + self.members(MAX_VERTICES) * 2 // 3)
        return self.max_vertices or self._affordable(_USUAL_VERTICES, _USUAL_EFFORT)

    @cached_property
    def edges(self) -> int | None:
        """The most edges of a graph, if there is a limit."""
        if self.max_edges is None and self.problem.of_edges:
            return self._affordable(_USUAL_EDGES, _USUAL_EFFORT)
        return self.max_edges or (2 * self.vertices if self.problem.syntax.uses_edges else None)

    def members(self, n: int) -> int:
        """The most that a set can hold, on n vertices."""
        return min(self.edges or 0, n * (n - 1) // 2) if self.problem.of_edges else n

    @property
    def reach(self) -> int:
        """The largest distance worth aiming at."""
        return 1 << self.members(self.vertices) if self.lengths == "unbounded" else self.max_steps

    def _affordable(self, most: int, effort: int) -> int:
        return next((n for n in range(most, 1, -1) if self.effort(n) <= effort), 1)


def make_plan(
    problem: Problem, *, max_vertices: int | None = None, max_edges: int | None = None, **fields: Any
) -> Plan:
    """A plan from a user's limits. Past MAX_VERTICES, it has large questions beside the usual small ones."""
    _check_limit("vertices", max_vertices, 1, MAX_PLANTED)
    if max_vertices is None or max_vertices <= MAX_VERTICES:
        return Plan(problem=problem, max_vertices=max_vertices, max_edges=max_edges, **fields)
    _check_limit(f"edges, for {max_vertices} vertices,", max_edges, max_vertices, None)
    usual = Plan(problem=problem, **fields).edges
    return Plan(
        problem=problem,
        max_edges=min(filter(None, [usual, max_edges]), default=None),
        large_vertices=max_vertices,
        large_edges=max_edges or (2 * max_vertices if problem.syntax.uses_edges else None),
        **fields,
    )


def is_small(instance: Instance) -> bool:
    """Whether it can be searched exhaustively."""
    problem, graph = instance.problem, instance.graph
    if max(graph.universe, graph.plain.n) > MAX_VERTICES:
        return False
    return (
        graph.universe < 2
        or Effort(problem.formula, problem.syntax.uses_edges)(graph.universe) <= _MAX_EFFORT
    )


def _check_limit(what: str, value: int | None, least: int, most: int | None) -> None:
    if value is not None and (type(value) is not int or not least <= value <= (most or value)):
        allowed = f"from {least} to {most}" if most else f"of {least} or more"
        raise InputError(f"the limit on {what} must be a whole number {allowed}, not {value!r}")
