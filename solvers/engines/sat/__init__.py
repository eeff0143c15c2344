"""The SAT engine: any formula, on a graph of any width."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ....compiler.clauses import satisfy
from ...processes.progress import Progress
from ...question import Answer, Question
from .deepening import Deepening
from .enumeration import Enumeration as solutions
from .lengths import lengths_to_try
from .optimum import best_set

if TYPE_CHECKING:
    from ....checker.certificate import Argument

__all__ = ["best_set", "certify", "decide", "solutions"]

_MOST_UNROLLED = 40


def certify(question: Question, progress: Progress) -> Argument | None:
    """A short length is unrolled. Otherwise a solver for one step lists what an end leads to."""
    from ....checker.certificate import Layout
    from ...certifying.closure import by_solver, from_both_ends

    if question.max_steps is not None and question.max_steps <= _MOST_UNROLLED:
        return "unrolling"
    return from_both_ends(partial(by_solver, question, Layout(), progress.report), progress.report)


def decide(question: Question, progress: Progress) -> Answer:
    if question.literal:
        from ...common.literal import decide_literally

        return decide_literally(
            question,
            progress,
            lambda matrix, values, unknown: satisfy(matrix, question.graph, values, unknown, progress.report),
        )
    lengths = lengths_to_try(question)
    if isinstance(lengths, str):
        return Answer("no", reason=lengths)
    if lengths[0] == 0:
        return Answer("yes", [], shortest=True)
    return Deepening(question, lengths, progress).answer()
