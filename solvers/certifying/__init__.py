"""Making certificates. Only `posed` is trusted: the checker reads what comes out as it would anyone's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ...base.records import Record
from ...checker import question as checked
from ...checker.certificate import Argument, Certificate, Hints
from ...checker.claims import of_argument, of_sequence
from ...checker.obligations import discharge
from ...msol.syntax import Quantified, Unique, is_set
from ..question import Question
from ..question.steps import AnyStep
from .hints import Refiner, Tracing


def posed(question: Question) -> checked.Question:
    """The question as the checker takes it: the syntax tree in place of the normal form."""
    return checked.Question(
        problem=question.problem.syntax,
        graph=question.graph,
        labels=question.labels,
        start=question.start,
        target=question.target,
        rule=str(question.rule),
        tokens=question.rule.tokens,
        k=question.k,
        max_steps=question.max_steps,
        exactly=question.exactly,
        sigma=question.sigma,
    )


def with_hints(question: Question, steps: Sequence[AnyStep], tick: Callable[[], None]) -> Certificate:
    """The certificate of a yes. It may raise Rejected if the sequence has a flaw."""
    asked, sequence, hints = posed(question), [(step.removed, step.added) for step in steps], Hints()
    if _quantifies_sets(asked.problem.body):
        discharge(of_sequence(asked, sequence, Tracing(asked, hints)), partial(Refiner, tick=tick))
    return Certificate(sequence, None, hints, {})


def argument_hints(question: checked.Question, argument: Argument, tick: Callable[[], None]) -> Hints:
    """It may raise Rejected if no hints can make the argument hold."""
    hints: Hints = {}
    if _quantifies_sets(question.problem.body):
        discharge(
            of_argument(question, argument, partial(Tracing, question, hints)), partial(Refiner, tick=tick)
        )
    return hints


def _quantifies_sets(part: object) -> bool:
    if isinstance(part, Quantified | Unique) and is_set(part.variable):
        return True
    below = vars(part).values() if isinstance(part, Record) else part if isinstance(part, tuple) else ()
    return any(map(_quantifies_sets, below))
