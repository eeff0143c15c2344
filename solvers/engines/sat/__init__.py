"""The SAT engine: any formula, on a graph of any width."""

from __future__ import annotations

from ....compiler.clauses import satisfy
from ...processes.progress import Progress
from ...question import Answer, Question
from .deepening import Deepening
from .enumeration import Enumeration as solutions
from .lengths import lengths_to_try
from .optimum import best_set

__all__ = ["best_set", "decide", "solutions"]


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
