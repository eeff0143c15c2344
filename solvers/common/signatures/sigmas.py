"""From a question to the σ that settle it. The programs answer Π-Min-R for one σ, and the rest is here."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.rules import sigma_fits
from ...question.steps import Step

Program = Callable[[frozenset[int], frozenset[int], str], list[int] | None]
"""Given S_s, S_t and σ: the vertex that each step adds or removes, if ω_σ(S_s, S_t) holds."""


class MinInstance(NamedTuple):
    """A question whose feasible sets are the S with G[V ∖ S] in Π. Their supersets are feasible too."""

    start: frozenset[int]
    target: frozenset[int]
    sizes: range
    sigma: str | None

    def allows(self, sigma: str) -> bool:
        """Whether σ is in the paper's set L, and ends at the target's size."""
        return sigma_fits(sigma, len(self.start), len(self.target), self.sizes)

    def eager_sigma(self, length: int) -> str:
        """The σ that adds whenever k allows. If `length` is the distance, some sequence has these signs.

        In a shortest sequence, 'remove u, add v' has u ≠ v. If k leaves room, the two steps can swap, since
        the set between them only grows. Swapping for as long as possible ends at this σ.
        """
        additions = (length + len(self.target) - len(self.start)) // 2
        first = min(additions, self.sizes[-1] - len(self.start))
        return ("+" * first + "-+" * (additions - first)).ljust(length, "-")


def min_instance(question: Question, dual: bool) -> MinInstance:
    """The question itself or, by the duality proposition, the one about the complements of its sets."""
    start, target, sizes, sigma = question.start, question.target, question.sizes, question.sigma
    n = question.graph.n
    if dual:
        everything = frozenset(range(n))
        start, target, sizes = everything - start, everything - target, range(n - sizes[-1], n - sizes[0] + 1)
        sigma = sigma and sigma.translate(str.maketrans("+-", "-+"))
    return MinInstance(start, target, sizes, sigma)


def settle(question: Question, dual: bool, program: Program, progress: Progress) -> Answer:
    """At most ℓ steps, any number, or one σ. Of other exact lengths, lowering leaves only round trips."""
    instance, length = min_instance(question, dual), question.max_steps
    if instance.sigma is not None:
        flipped = program(instance.start, instance.target, instance.sigma)
    elif question.exactly:
        flipped = _there_and_back(instance, instance.start, program)
    else:
        flipped = _shortest(instance, length, program, progress)
    if flipped is None and length is None:
        return Answer("no", reason="no step is possible from the start, or none from the target")
    if flipped is None:
        return Answer("no", reason="no signature at the root has every step used")
    return Answer("yes", _steps(question.start, flipped), shortest=not question.exactly)


def _shortest(
    instance: MinInstance, most: int | None, program: Program, progress: Progress
) -> list[int] | None:
    """Try each length in turn. Without `most`, this ends only at a sequence or at an end that cannot move."""
    start, target = instance.start, instance.target
    if len(start | target) in instance.sizes:
        return [*sorted(target - start), *sorted(start - target)]
    least = len(start ^ target)
    for length in count(least, 2) if most is None else range(least, most + 1, 2):
        progress.report(bound=length)
        # From here on the tables cost far more than a look at whether both ends can move at all.
        if length == least + 4 and not all(
            _there_and_back(instance, end, program) for end in (start, target)
        ):
            return None
        flipped = program(start, target, instance.eager_sigma(length))
        if flipped is not None:
            return flipped
    return None


def _there_and_back(instance: MinInstance, end: frozenset[int], program: Program) -> list[int] | None:
    """A step from `end` and its reversal, unless no step is possible."""
    loop = instance._replace(start=end, target=end)
    return next(
        filter(None, (program(end, end, sigma) for sigma in ("+-", "-+") if loop.allows(sigma))), None
    )


def _steps(start: frozenset[int], flipped: list[int]) -> list[Step]:
    members = set(start)
    steps = []
    for v in flipped:
        steps.append(Step(v, None) if v in members else Step(None, v))
        members ^= {v}
    return steps
