"""Whether the conjuncts that are not clauses still hold after a step, looking only near the step."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ....compiler.builder import Builder
from ....compiler.formula import Formula, Induced
from ....compiler.masks import bits, mask_of
from ...question import Question
from .shape_tracker import ShapeTracker


class Rechecker:
    """Keeps one set, and moves it to each state that it is asked about."""

    def __init__(self, question: Question, parts: Sequence[Formula], tick: Callable[[], None]) -> None:
        variable = question.problem.variable
        self._state = mask_of(question.start)
        self._members = set(question.start)
        self._shapes = []
        others = []
        for part in parts:
            if isinstance(part, Induced) and part.positive and part.free <= {variable, *question.labels}:
                self._shapes.append(ShapeTracker(part, question, self._members))
            elif variable in part.free:
                others.append(part)
        self._evaluator = None
        if others:
            from ....compiler.evaluate import Evaluator

            self._evaluator = Evaluator(Builder().all_of(others), question.graph, variable, question.labels)

    def holds(self, before: int, after: int) -> bool:
        """For a feasible `before`, one step from `after`."""
        self._members.symmetric_difference_update(bits(self._state ^ after))
        self._state = after
        flipped = bits(before ^ after)
        if self._evaluator is not None and not self._evaluator.holds_after(self._members, flipped):
            return False
        return all(shape.holds_after(before, flipped) for shape in self._shapes)
