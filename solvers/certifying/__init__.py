"""Making certificates. Only `posed` is trusted: the checker reads what comes out as it would anyone's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from ...base.records import Record
from ...checker import question as checked
from ...checker.certificate import Argument, Certificate, Hints
from ...checker.claims import of_argument, of_sequence
from ...checker.obligations import Obligation
from ...msol.syntax import Quantified, Unique, is_set
from ..question import Question
from ..question.steps import AnyStep
from .hints import Refiner, Tracing

MOST_STATES = 100_000
"""The checker would take minutes over more."""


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
        _refute(of_sequence(asked, sequence, Tracing(asked, hints)), tick)
    return Certificate(sequence, None, hints, {})


def argument_hints(question: checked.Question, argument: Argument, tick: Callable[[], None]) -> Hints:
    """It may raise Rejected if no hints can make the argument hold."""
    hints: Hints = {}
    if _quantifies_sets(question.problem.body):
        _refute(of_argument(question, argument, lambda: Tracing(question, hints)), tick)
    return hints


def _quantifies_sets(part: object) -> bool:
    if isinstance(part, Quantified | Unique) and is_set(part.variable):
        return True
    below = vars(part).values() if isinstance(part, Record) else part if isinstance(part, tuple) else ()
    return any(map(_quantifies_sets, below))


def _refute(obligations: Iterable[Obligation], tick: Callable[[], None]) -> None:
    for grounder, batch in groupby(obligations, lambda one: one.grounder):
        assert isinstance(grounder, Tracing)
        refiner = Refiner(grounder, tick)
        for obligation in batch:
            if not refiner.meets(obligation):
                raise obligation.failure
