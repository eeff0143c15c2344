"""The meta-theorem's own algorithm: evaluate ω_σ as built, for each σ in L."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count

from ...compiler.formula import Formula
from ...compiler.omega import Omega, language
from ...compiler.passes.inline import TooLarge
from ..processes.progress import Progress
from ..question import Answer, Question
from ..question.steps import steps_between

Sets = Mapping[str, frozenset[int]]
Satisfy = Callable[[Formula, Sets, Sequence[str]], Sets | None]
"""(formula, the values of some free sets, the names of the others) to values that make it true, if any do."""


def decide_literally(question: Question, progress: Progress, satisfy: Satisfy) -> Answer:
    omega = Omega(question.problem.syntax, question.rule)
    for length in _lengths(question):
        progress.report(bound=length)
        for sigma in sigmas(question, length):
            progress.report()
            try:
                names, formula = omega.matrix(sigma)
            except TooLarge:
                return Answer("unknown", reason=f"ω_σ for {length} steps is too large to build", bound=length)
            values = {**question.labels, names[0]: question.start, names[-1]: question.target}
            witnesses = satisfy(formula, values, names[1:-1])
            if witnesses is not None:
                values.update(witnesses)
                steps = steps_between(values[name] for name in names)
                return Answer("yes", steps, shortest=not question.exactly)
    return Answer("no", reason="ω_σ is false for every σ in L")


def sigmas(question: Question, length: int) -> Iterable[str]:
    """The σ in L of this length that end at the target's size, and that the question admits."""
    if question.rule.swaps:
        return ["-+" * length]
    size = len(question.start)
    if question.sigma is not None:
        return [question.sigma]
    return language(length, size, question.k, question.problem.maximize, len(question.target) - size)


def _lengths(question: Question) -> Iterable[int]:
    if question.exactly:
        return [question.max_steps or 0]
    # A shortest sequence repeats no set. Under tar every length has the parity of the difference.
    longest = question.max_steps
    if longest is None and question.graph.n < 64:
        longest = 2**question.graph.n - 1
    least, stride = question.least_steps, question.rule.stride
    return count(least, stride) if longest is None else range(least, longest + 1, stride)
