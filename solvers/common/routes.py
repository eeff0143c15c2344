"""Long sequences, kept as nested runs of steps. Runs are shared, so few make a long sequence."""

from __future__ import annotations

from typing import TypeAlias

from ..question.steps import Step

Route: TypeAlias = "Step | list[Route]"


def unfold(route: Route) -> list[Step]:
    """The steps in order. A run is walked once, and copied wherever it comes again."""
    steps: list[Step] = []
    spans: dict[int, slice] = {}
    whole = [route]
    stack = [(whole, iter(whole), 0)]
    while stack:
        run, parts, begin = stack[-1]
        part = next(parts, None)
        if part is None:
            spans[id(run)] = slice(begin, len(steps))
            stack.pop()
        elif isinstance(part, Step):
            steps.append(part)
        elif id(part) in spans:
            steps += steps[spans[id(part)]]
        else:
            stack.append((part, iter(part), len(steps)))
    return steps
