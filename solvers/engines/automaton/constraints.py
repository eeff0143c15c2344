"""What a question demands of a timeline beyond φ: the size bound, the signs σ, or that moves are whole."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from operator import add
from typing import NamedTuple

from ....base.memo import Memo
from ...question import Question
from .stretches import Stretches

NOBODY = -1
Labels = tuple[tuple[int, int], ...]
"""The steps of a bag's vertices, in order: the slot that leaves the set and the slot that enters it. NOBODY
stands for a vertex outside the bag, or under tar for none."""

Fits = Callable[[Labels, tuple[int, ...], int, int], bool]
"""Whether a timeline can be completed, if the rest of the graph adds and removes at most so many vertices."""


class Constraint(NamedTuple):
    weight: int
    """What an added vertex does to the level."""
    rigid: bool
    fits: Callable[[Stretches], Fits] | None


def sign(label: tuple[int, int]) -> int:
    return (label[0] == NOBODY) - (label[1] == NOBODY)


def constraint_for(question: Question, detours: int) -> Constraint:
    if question.rule.swaps:
        return Constraint(1, True, _whole_moves)
    if (sigma := question.sigma) is not None:
        return Constraint(1, True, lambda stretches: _signs(stretches, sigma))
    if question.k is None:
        return Constraint(0, False, None)
    start, target = question.start, question.target
    weight, straining = (-1, start - target) if question.problem.maximize else (1, target - start)
    room = weight * (question.k - len(start))
    if room >= len(straining) + detours:
        return Constraint(0, False, None)
    return Constraint(weight, False, lambda stretches: _size(stretches, weight, room))


def _size(stretches: Stretches, weight: int, room: int) -> Fits:
    peak: Memo[int, int] = Memo(lambda s: max(level for _, level in stretches.points[s]))
    in_bag: Memo[Labels, list[int]] = Memo(
        lambda labels: list(accumulate((weight * sign(label) for label in labels), initial=0))
    )

    def fits(labels: Labels, row: tuple[int, ...], adds: int, removes: int) -> bool:
        highest: int = max(map(add, map(peak.__getitem__, row), in_bag[labels]))
        return highest <= room + (removes if weight > 0 else adds)

    return fits


def _signs(stretches: Stretches, sigma: str) -> Fits:
    spelling = stretches.signs

    def fits(labels: Labels, row: tuple[int, ...], adds: int, removes: int) -> bool:
        signs = spelling[row[0]]
        for label, stretch in zip(labels, row[1:], strict=True):
            signs += ("+" if sign(label) > 0 else "-") + spelling[stretch]
        rest = iter(sigma)
        return all(one in rest for one in signs)

    return fits


def _whole_moves(stretches: Stretches) -> Fits:
    spelling, points = stretches.signs, stretches.points

    def fits(labels: Labels, row: tuple[int, ...], adds: int, removes: int) -> bool:
        halves = "".join(map(spelling.__getitem__, row))
        for label, before, after in zip(labels, row[:-1], row[1:], strict=True):
            if NOBODY in label and points[before][-1][1] == points[after][0][1]:
                halves += "+" if label[0] == NOBODY else "-"
        return halves.count("-") <= adds and halves.count("+") <= removes

    return fits
