"""The step relation: pairs of sets, one on the track BEFORE and one on AFTER."""

from __future__ import annotations

from oxidd.util import BooleanOperator

from ...question.rules import Rule
from .manager import AFTER, BEFORE, Diagram, Manager

_FUSE_BELOW = 200_000
"""Up to this many nodes, the feasible sets are made part of the step relation, which is faster but larger."""

_Pending = tuple[int, int]
"""A step read so far: the change of size, and a mask of the levels to come that may undo it."""
_IDLE, _DONE = (0, -1), (0, 0)


class Steps:
    """The steps of a rule into the `feasible` sets. If `staying`, a set also leads to itself."""

    def __init__(self, bdd: Manager, rule: Rule, feasible: Diagram, staying: bool) -> None:
        self._bdd, self._rule, self._feasible, self._staying = bdd, rule, feasible, staying
        self._fused = feasible.node_count() < _FUSE_BELOW
        self._relations: dict[str, Diagram] = {}
        self._before = bdd.whole(BEFORE)
        self._back = Diagram.make_substitution(
            (level * bdd.tracks + AFTER, variable) for level, variable in enumerate(bdd.variables[BEFORE])
        )

    def image(self, family: Diagram, signs: str = "+-") -> Diagram:
        """Where a step leads from the family. Under tar, `signs` lets it add, remove or both."""
        if signs not in self._relations:
            relation = step_relation(self._bdd, self._rule, signs, self._staying)
            self._relations[signs] = relation & after(self._bdd, self._feasible) if self._fused else relation
        image = family.apply_exists(BooleanOperator.AND, self._relations[signs], self._before)
        image = image.substitute(self._back)
        return image if self._fused else image & self._feasible


def step_relation(bdd: Manager, rule: Rule, signs: str, staying: bool) -> Diagram:
    """The pairs of sets one step apart and, if `staying`, the equal pairs."""
    partners = bdd.later_neighbours() if rule.slides else [-1] * bdd.graph.n

    def begin(level: int, sign: str) -> _Pending | None:
        if not rule.swaps:
            return _DONE if sign in signs else None
        return (1 if sign == "+" else -1, partners[level]) if partners[level] else None

    def step(level: int, state: _Pending) -> tuple[_Pending | None, ...]:
        change, mask = state
        if state == _IDLE:
            return state, begin(level, "-"), begin(level, "+"), state
        waiting = (change, mask >> 1) if mask >> 1 or not change else None
        undone = _DONE if mask & 1 else None
        return waiting, undone if change > 0 else None, undone if change < 0 else None, waiting

    letters = list(zip(bdd.variables[BEFORE], bdd.variables[AFTER], strict=True))
    return bdd.scan(letters, _IDLE, step, ([_DONE, _IDLE] if staying else [_DONE]).__contains__)


def after(bdd: Manager, family: Diagram) -> Diagram:
    """The same family on the track AFTER."""
    onward = Diagram.make_substitution(
        (level * bdd.tracks + BEFORE, variable) for level, variable in enumerate(bdd.variables[AFTER])
    )
    return family.substitute(onward)
