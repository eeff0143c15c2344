"""Breadth-first search from both ends, a whole diagram of sets at a time."""

from __future__ import annotations

from ...question import Answer, Question
from ...question.steps import AnyStep, steps_between
from .manager import Diagram, Manager
from .relation import Steps


class BreadthFirst:
    """`layers[0][i]` holds the sets within i steps of the start, and `layers[1][i]` those of the target.

    Under `exactly` they hold the ends of walks of exactly i steps. Such a layer lies within the next but
    one, so in both cases an end is exhausted once a layer repeats.
    """

    def __init__(self, bdd: Manager, question: Question, feasible: Diagram) -> None:
        self._bdd = bdd
        self._question = question
        self._image = Steps(bdd, question.rule, feasible, staying=not question.exactly).image
        self._layers = [bdd.only(question.start)], [bdd.only(question.target)]
        self._effort = [0, 0]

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

    def _steps(self, middle: Diagram) -> list[AnyStep]:
        bdd = self._bdd
        halves = [bdd.pick(middle)], [bdd.pick(middle)]
        for side, sets in enumerate(halves):
            layers = self._layers[side]
            for index in reversed(range(len(layers) - 1)):
                bdd.tidy()
                near = self._image(bdd.only(sets[-1]), self._signs(side, index, outward=False))
                sets.append(bdd.pick(near & layers[index]))
        return steps_between([*reversed(halves[0]), *halves[1][1:]])
