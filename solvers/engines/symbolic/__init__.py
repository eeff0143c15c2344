"""The symbolic engine: search on a decision diagram of the feasible sets. See docs/symbolic.md."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...processes.progress import Progress
from ...question import Answer, GaveUp, Instance, Question
from ...question.rules import Rule
from .families import Diagrams
from .ground import tracks_needed
from .order import rough_width
from .schedule import take_turns
from .static import best_set, count_sets

if TYPE_CHECKING:
    from ....checker.certificate import Argument

__all__ = [
    "best_set",
    "certify",
    "count_sets",
    "decide",
    "decide_if_promising",
    "decline",
    "solutions",
    "solutions_if_promising",
    "solutions_reversed",
]

_MAX_VARIABLES = 20_000
"""The library recurses once for each variable, on the caller's stack."""
_PROMISING_VERTICES, _PROMISING_EDGES, _PROMISING_WIDTH = 2500, 10_000, 19


def decline(question: Instance) -> str | None:
    most = _MAX_VARIABLES // tracks_needed(question.formula)
    if question.graph.n > most:
        edges = " and edges" * question.problem.syntax.uses_edges
        return f"its diagrams take at most {most:,} vertices{edges} for this formula"
    return None


def promising(question: Instance) -> bool:
    """A quick guess, from the graph's structure, whether the diagrams will be of a manageable size."""
    graph = question.graph
    if graph.n > _PROMISING_VERTICES or graph.m > _PROMISING_EDGES or decline(question):
        return False
    return rough_width(graph) <= _PROMISING_WIDTH


def decide(question: Question, progress: Progress, patient: bool = True) -> Answer:
    """Unless `patient`, the answer is unknown as soon as the diagrams look too large to be of use."""
    try:
        return take_turns(question, progress, patient)
    except MemoryError:
        limit = "the memory allowed" if patient else "what is worth trying"
        return Answer("unknown", reason=f"the decision diagrams outgrew {limit}", bound=progress.bound)


def decide_if_promising(question: Question, progress: Progress) -> Answer:
    return decide(question, progress, patient=False) if promising(question) else Answer("unknown")


def certify(question: Question, progress: Progress) -> Argument | None:
    from .certificate import reached

    try:
        return reached(question, solutions_if_promising(question, question.rule, progress), progress)
    except MemoryError:
        return None


def solutions(instance: Instance, rule: Rule, progress: Progress) -> Diagrams:
    if (reason := decline(instance)) is not None:
        raise GaveUp(reason)
    return Diagrams(instance, rule, progress)


def solutions_if_promising(
    instance: Instance, rule: Rule, progress: Progress, reverse: bool = False
) -> Diagrams:
    if not promising(instance):
        raise GaveUp
    return Diagrams(instance, rule, progress, patient=False, reverse=reverse)


def solutions_reversed(instance: Instance, rule: Rule, progress: Progress) -> Diagrams:
    """Saturation can be exponentially faster on one order than on its reverse."""
    return solutions_if_promising(instance, rule, progress, reverse=True)
