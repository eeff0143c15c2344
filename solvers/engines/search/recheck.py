"""Whether the conjuncts that are not clauses still hold after a step, and if not, an obstacle."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ....compiler.builder import Builder
from ....compiler.formula import Formula, Induced
from ....compiler.masks import bits, mask_of
from ....compiler.obstacles import Obstacle
from ...question import Question
from .shape_tracker import ShapeTracker


class Rechecker:
    """Keeps one set, and moves it to each state that it is asked about."""

    def __init__(self, question: Question, parts: Sequence[Formula], tick: Callable[[], None]) -> None:
        variable, labels = question.problem.variable, question.labels
        self._state = mask_of(question.start)
        self._members = set(question.start)
        self._shapes = []
        others = []
        for part in parts:
            if isinstance(part, Induced) and part.positive and part.free <= {variable, *labels}:
                self._shapes.append(ShapeTracker(part, question, self._members))
            elif variable in part.free:
                others.append(part)
        # A cut names the few vertices that can mend it, so it is the most telling obstacle.
        self._shapes.sort(key=lambda tracker: tracker.shape != "connected")
        self._evaluator = None
        if others:
            from ....compiler.evaluate import Evaluator

            formula = Builder().all_of(others)
            self._evaluator = Evaluator(
                formula, question.graph, variable, labels, deciders=question.deciders, tick=tick
            )

    def obstacle(self, before: int, after: int) -> Obstacle | None:
        """None if `after` is feasible. `before` is, and lies one step from it."""
        self._members.symmetric_difference_update(changed := bits(self._state ^ after))
        for shape in self._shapes:
            shape.forget(changed)
        self._state = after
        flipped = bits(before ^ after)
        for shape in self._shapes:
            if (obstacle := shape.obstacle_after(flipped)) is not None:
                return obstacle
        return None if self._evaluator is None else self._evaluator.obstacle_after(self._members, flipped)
