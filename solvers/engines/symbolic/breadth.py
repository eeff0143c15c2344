"""Breadth-first search from both ends, a whole diagram of sets at a time."""

from __future__ import annotations

from oxidd.util import BooleanOperator

from ...question import Answer, Question
from ...question.steps import Step, steps_between
from .manager import AFTER, BEFORE, Diagram, Manager

_FUSE_BELOW = 200_000
"""Up to this many nodes, the feasible sets are made part of the step relation, which is faster but larger."""

_Pending = tuple[int, int]
"""A step read so far: the change of size, and a mask of the levels to come that may undo it."""
_IDLE, _DONE = (0, -1), (0, 0)


class BreadthFirst:
    """`layers[0][i]` holds the sets within i steps of the start, and `layers[1][i]` those of the target.

    Under `exactly` they hold the ends of walks of exactly i steps. Such a layer lies within the next but
    one, so in both cases an end is exhausted once a layer repeats.
    """

    def __init__(self, bdd: Manager, question: Question, feasible: Diagram) -> None:
        self._bdd = bdd
        self._question = question
        self._feasible = feasible
        self._fused = feasible.node_count() < _FUSE_BELOW
        self._layers = [bdd.only(question.start)], [bdd.only(question.target)]
        self._effort = [0, 0]
        self._relations: dict[str, Diagram] = {}
        self._before = bdd.whole(BEFORE)
        self._back = Diagram.make_substitution(
            (level * bdd.tracks + AFTER, variable) for level, variable in enumerate(bdd.variables[BEFORE])
        )

    def advance(self, work: int) -> Answer | None:
        """Go on until about `work` nodes were made in all. None if that settles nothing."""
        question, (forward, backward) = self._question, self._layers
        limit, library = question.max_steps, self._bdd.library
        while sum(self._effort) < work:
            length = len(forward) + len(backward) - 2
            if question.admits(length) and (middle := forward[-1] & backward[-1]).satisfiable():
                return Answer("yes", self._steps(middle), shortest=not question.exactly)
            if length == limit or any(map(self._exhausted, self._layers)):
                within = "" if limit is None else " within the steps allowed"
                return Answer("no", reason=f"the sets that the two ends reach{within} do not meet")
            self._bdd.progress.report(bound=length + 1)
            self._bdd.tidy()
            side = int(self._effort[1] < self._effort[0])
            layers, nodes = self._layers[side], library.approx_num_inner_nodes()
            layers.append(self._image(layers[-1], self._signs(side, len(layers) - 1, outward=True)))
            self._effort[side] += max(0, library.approx_num_inner_nodes() - nodes) + 4 * self._bdd.graph.n + 1
        return None

    @property
    def effort_per_layer(self) -> int:
        return sum(self._effort) // sum(map(len, self._layers))

    def _exhausted(self, layers: list[Diagram]) -> bool:
        period = 2 if self._question.exactly else 1
        repeats = not self._question.sigma and len(layers) > period and layers[-1] == layers[-1 - period]
        return repeats or not layers[-1].satisfiable()

    def _signs(self, side: int, index: int, outward: bool) -> str:
        """How a step between the layers `index` and `index + 1` may begin: by adding, removing or either."""
        sigma = self._question.sigma
        if not sigma:
            return "+-"
        adds = sigma[-1 - index if side else index] == "+"
        return "+" if adds == (outward != bool(side)) else "-"

    def _steps(self, middle: Diagram) -> list[Step]:
        bdd = self._bdd
        halves = [bdd.pick(middle)], [bdd.pick(middle)]
        for side, sets in enumerate(halves):
            layers = self._layers[side]
            for index in reversed(range(len(layers) - 1)):
                bdd.tidy()
                near = self._image(bdd.only(sets[-1]), self._signs(side, index, outward=False))
                sets.append(bdd.pick(near & layers[index]))
        return steps_between([*reversed(halves[0]), *halves[1][1:]])

    def _image(self, family: Diagram, signs: str) -> Diagram:
        if signs not in self._relations:
            self._relations[signs] = self._relation(signs)
        image = family.apply_exists(BooleanOperator.AND, self._relations[signs], self._before)
        image = image.substitute(self._back)
        return image if self._fused else image & self._feasible

    def _relation(self, signs: str) -> Diagram:
        """The pairs of sets one step apart and, unless `exactly`, the equal pairs."""
        bdd, question = self._bdd, self._question
        partners = bdd.later_neighbours() if question.rule.slides else [-1] * bdd.graph.n

        def begin(level: int, sign: str) -> _Pending | None:
            if not question.rule.swaps:
                return _DONE if sign in signs else None
            return (1 if sign == "+" else -1, partners[level]) if partners[level] else None

        def step(level: int, state: _Pending) -> tuple[_Pending | None, ...]:
            change, mask = state
            if state == _IDLE:
                return state, begin(level, "-"), begin(level, "+"), state
            waiting = (change, mask >> 1) if mask >> 1 or not change else None
            undone = _DONE if mask & 1 else None
            return waiting, undone if change > 0 else None, undone if change < 0 else None, waiting

        ends = [_DONE] if question.exactly else [_DONE, _IDLE]
        letters = list(zip(bdd.variables[BEFORE], bdd.variables[AFTER], strict=True))
        relation = bdd.scan(letters, _IDLE, step, ends.__contains__)
        if not self._fused:
            return relation
        onward = Diagram.make_substitution(
            (level * bdd.tracks + BEFORE, variable) for level, variable in enumerate(bdd.variables[AFTER])
        )
        return relation & self._feasible.substitute(onward)
