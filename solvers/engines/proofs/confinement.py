"""What confined tokens add to φ: every set of a sequence has a token in each cell."""

from __future__ import annotations

from collections.abc import Callable

from ....compiler.clauses import Feasibility
from ....compiler.masks import bits, compile_masks
from ...common.cells import confine
from ...common.conflicts import ConflictSpace, only_conflicts
from ...question import Question

_MOST_VERTICES = 3000
_MEMORY = 1 << 26


def restrict_to_cells(question: Question, feasible: Feasibility, tick: Callable[[], None]) -> list[list[int]]:
    """If the start's tokens are confined, rule out the sets that leave a cell empty, and give the cells."""
    if not question.rule.swaps or question.graph.n > _MOST_VERTICES:
        return []
    variable = question.problem.variable
    masks = compile_masks(question.formula, question.graph, variable, question.labels, _MEMORY, tick)
    if not only_conflicts(masks):
        return []
    space = ConflictSpace(question, masks)
    growth, sign = confine(space), -1 if space.inverted else 1
    try:
        while next(growth):
            tick()
    except StopIteration as end:
        cells = [bits(cell) for cell in end.value or ()]
    for cell in cells:
        feasible.add([sign * feasible.members[v] for v in cell])
    return cells
