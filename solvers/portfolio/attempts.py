"""One engine's attempt at a question, with its answer checked. These are the tasks that workers run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ...base.errors import Fault, InputError
from ...base.records import replace
from ..processes.progress import Progress
from ..question import Answer, Instance, Question
from ..replay import first_fault
from .registry import engine, refusal

_Asked = TypeVar("_Asked", bound=Instance)

UNEQUAL_SIZES = Answer("no", reason="the start and the target differ in size, and moving tokens keeps it")
UNSUITED = Answer("unknown")
"""From an engine that was only to be tried if it suits the question."""


def insist(name: str, question: Question, progress: Progress) -> Answer:
    """The user chose this engine, so it is an error if it cannot take the question."""
    why_not = refusal(name, question)
    if why_not is not None:
        raise InputError(f"the {name} engine cannot take this question: {why_not}")
    return _checked(name, engine(name).decide, question, progress)


def offer(name: str, question: Question, progress: Progress) -> Answer:
    if refusal(name, question) is not None:
        return UNSUITED
    return _checked(name, engine(name).decide, question, progress)


def automaton_if_narrow(width: int, question: Question, progress: Progress) -> Answer:
    decomposed = with_decomposition(question, width)
    return UNSUITED if decomposed is None else offer("automaton", decomposed, progress)


def symbolic_if_promising(question: Question, progress: Progress) -> Answer:
    from ..engines import symbolic

    if not symbolic.promising(question):
        return UNSUITED
    return _checked("symbolic", partial(symbolic.decide, patient=False), question, progress)


def quick_proofs(question: Question, progress: Progress) -> Answer:
    from ..engines.proofs import refute

    return _checked("proofs", lambda *both: refute(*both) or UNSUITED, question, progress)


def with_decomposition(instance: _Asked, width: int) -> _Asked | None:
    """With the user's decomposition, or one of at most this width; None if none is found."""
    from ...graphs.decomposition import narrow

    td = instance.td or narrow(instance.graph, width)
    return None if td is None else replace(instance, td=td)


def _checked(
    name: str, decide: Callable[[Question, Progress], Answer], question: Question, progress: Progress
) -> Answer:
    if question.rule != "tar" and len(question.start) != len(question.target):
        return UNEQUAL_SIZES._replace(engine=name)
    answer = decide(question, progress)
    if answer.verdict != "yes":
        return answer._replace(engine=name, steps=None, shortest=False)
    if answer.steps is None:
        raise Fault(f"the {name} engine answered yes without a sequence")
    progress.report(
        note=f"the {name} engine had found a sequence of {len(answer.steps)} steps, not yet replayed"
    )
    flaw = first_fault(question, answer.steps)
    if flaw is not None:
        raise Fault(f"the {name} engine's sequence failed its replay: {flaw.message}")
    shortest = answer.shortest or len(answer.steps) == question.least_steps
    if question.shortest and not question.exactly and not shortest:
        raise Fault(f"the {name} engine did not prove its sequence shortest")
    return answer._replace(engine=name, shortest=shortest)
