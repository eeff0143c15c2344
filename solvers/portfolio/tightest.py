"""The tightest k at which the start reaches the target. A sequence within k is also within every looser k."""

from __future__ import annotations

from collections.abc import Callable

from ...base.errors import Fault
from ...base.records import replace
from ..question import Answer, Question
from ..question.steps import sizes_along
from .findings import cost
from .run import Interrupted


def tightest(question: Question, ask: Callable[[Question], Answer]) -> tuple[int | None, Answer]:
    """That k, or None unless the answer is yes; and the answer there. The question's own k is the loosest.

    Bounds are costs here, so that tighter is less. They go up from the ends' own in growing strides, as a
    tight question has few sets to search. After the first yes, bisection does the rest.
    """
    low = max(cost(question, len(end)) for end in (question.start, question.target))
    loosest = question.graph.n if question.k is None else min(cost(question, question.k), question.graph.n)
    if question.rule.swaps or low >= loosest:
        answer = ask(question)
        return cost(question, low) if answer.verdict == "yes" else None, answer
    ends, high, stride = low, loosest + 1, 0
    found = refuted = None

    def at(bound: int, shortest: bool) -> Answer:
        try:
            return ask(replace(question, k=cost(question, bound), shortest=shortest))
        except Interrupted as interruption:
            raise Interrupted(so_far(interruption.answer)) from None

    def so_far(unknown: Answer) -> Answer:
        known = [f"there is no sequence at k = {cost(question, low - 1)}"] * (low > ends)
        known += [f"there is one at k = {cost(question, high)}"] * (found is not None)
        # What was proved about lengths holds at one k only.
        return unknown._replace(reason="; ".join([unknown.reason, *known]), bound=question.least_steps)

    while low < high:
        bound = min(ends + stride, loosest) if found is None else (low + high - 1) // 2
        answer, stride = at(bound, shortest=False), 2 * stride + 1
        if answer.verdict == "unknown":
            return None, so_far(answer)
        if answer.steps is None:
            low, refuted = bound + 1, answer
        else:
            found = answer
            high = max(cost(question, size) for size in sizes_along(len(question.start), answer.steps))
            if high < low:
                raise Fault(f"{answer.engine} found a sequence at a k that was proved to have none")
    if found is None:
        return None, answer
    if question.shortest and not question.exactly and not found.shortest:
        found = at(high, shortest=True)
        if found.verdict == "unknown":
            return None, so_far(found)
        if found.verdict == "no":
            raise Fault(f"{found.engine} found no sequence at a k that has one")
    # A cross-check has to confirm both halves of the claim.
    confirmed = refuted is None or refuted.confirmed_by
    return cost(question, high), found if confirmed else found._replace(confirmed_by="")
