"""The SAT engine: any formula, on a graph of any width."""

from __future__ import annotations

from ....compiler.clauses import satisfy
from ...processes.progress import Progress
from ...question import Answer, Question, padded
from .deepening import Deepening
from .lengths import lengths_to_try
from .optimum import best_set

__all__ = ["best_set", "decide", "decline"]


def decline(question: Question) -> str | None:
    return None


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
    answer = Deepening(question, lengths, progress).answer()
    if answer.steps is None or not question.exactly:
        return answer
    assert question.max_steps is not None
    steps = padded(answer.steps, question.max_steps)
    return Answer("yes", steps, shortest=len(steps) == question.least_steps)
