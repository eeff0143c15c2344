"""The lengths that counting rules out, and exact lengths as upper bounds."""

from __future__ import annotations

from collections.abc import Callable

from ...base.records import replace
from ..question import Answer, Question, too_long
from ..question.steps import padded


def refuted_by_counting(question: Question) -> Answer | None:
    """A no, if the sizes of the ends and of their difference are enough to prove it."""
    least, most = question.least_steps, question.max_steps
    if len(question.target) not in question.sizes_passed:
        reason = "the start and the target differ in size, and moving tokens keeps it"
    elif most is not None and most < least:
        reason = f"the difference between the sets alone takes {least} steps"
    elif most is not None and question.exactly and question.rounded_up(most) != most:
        reason = f"every sequence has an {'odd' if least % 2 else 'even'} number of steps"
    elif question.sigma is not None and not question.sigma_fits:
        reason = "these signs break the size bound, or miss the target's size"
    else:
        return None
    return Answer("no", reason=reason)


def decide_exactly(
    decide: Callable[[Question], Answer], question: Question, takes_parity: bool, memory: int | None
) -> Answer:
    """A shorter sequence of the same parity will do, if it has a step that can be undone and redone.

    Every sequence is of that kind if the rule fixes the parity and the ends differ. Otherwise an engine that
    does not take parity may find one that is not, and the answer is then unknown.
    """
    length = question.max_steps or 0
    plain_is_enough = not length or (
        question.sigma is None and question.rule.stride == 2 and question.difference
    )
    plain = plain_is_enough or (question.sigma is None and not takes_parity)
    answer = decide(replace(question, exactly=False, sigma=None, shortest=False) if plain else question)
    if answer.steps is None:
        return answer
    found = len(answer.steps)
    if found < length and question.admits(found):
        return too_long(length, memory) or Answer("yes", padded(answer.steps, length))
    if found < length and plain:
        return Answer(
            "unknown", reason=f"a sequence of {found} steps was found, but it cannot be padded to {length}"
        )
    return answer._replace(shortest=answer.shortest and bool(plain))
