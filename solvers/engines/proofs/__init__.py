"""Quick proofs of `no` that need no exhaustion. See docs/search.md."""

from __future__ import annotations

from ...processes.progress import Progress
from ...question import Answer, Question
from .frozen_sets import frozen

__all__ = ["decide", "frozen", "refute"]


def decide(question: Question, progress: Progress) -> Answer:
    return refute(question, progress) or Answer("unknown")


def refute(question: Question, progress: Progress, seconds: float = 0.5) -> Answer | None:
    """`frozen`, and then the proofs that need a SAT solver, for about so many seconds of processor time.

    Confined tokens get several times as long. None means that no proof applies.
    """
    answer = frozen(question, progress)
    if answer is not None or question.start == question.target:
        return answer
    from .abstraction import refute_by_sat

    return refute_by_sat(question, progress, seconds)
