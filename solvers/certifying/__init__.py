"""Making certificates. Nothing here is trusted: the checker reads what comes out as it would anyone's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from ...checker import question as checked
from ...checker.certificate import Argument, Certificate, Hints
from ...checker.claims import of_argument, of_sequence
from ...checker.obligations import Obligation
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
    _refute(of_sequence(asked, sequence, Tracing(asked, hints)), tick)
    return Certificate(sequence, None, hints, {})


def argument_hints(question: checked.Question, argument: Argument, tick: Callable[[], None]) -> Hints:
    """It may raise Rejected if no hints can make the argument hold."""
    hints: Hints = {}
    _refute(of_argument(question, argument, lambda: Tracing(question, hints)), tick)
    return hints


def _refute(obligations: Iterable[Obligation], tick: Callable[[], None]) -> None:
    for grounder, batch in groupby(obligations, lambda one: one.grounder):
        assert isinstance(grounder, Tracing)
        if not grounder.quantifiers:
            return  # No hint would be used, so the checker has the only go at them.
        refiner = Refiner(grounder, tick)
        for obligation in batch:
            if not refiner.meets(obligation):
                raise obligation.failure
