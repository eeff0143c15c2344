"""The bounds on the length that the strategies find together, and how the strategies share one core."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence

from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.steps import AnyStep

Strategy = Generator[tuple[int, int], None, None]
"""A search that tightens the Bounds. It pauses often, with the work since its last pause (roughly in
microseconds, but counted, so that runs repeat) and the number of sets that it holds."""


class Bounds:
    def __init__(self, question: Question, asked: Question | None = None) -> None:
        """`question` may be one region of what was `asked`, or its form under tj. Messages use `asked`."""
        self.lower = question.least_steps
        """Proved: no sequence has fewer steps."""
        self.limit: float = math.inf if question.max_steps is None else question.max_steps
        """Longer sequences are of no interest: they are not allowed, or no better than `steps`."""
        self.steps: Sequence[AnyStep] | None = None
        self.reason = "the sets differ by more than the steps allowed"
        """Why there is no sequence of up to `limit` steps, once `lower` has passed it."""
        self.abandoned = ""
        """If not empty, why no answer can be given."""
        self._question = question
        asked = asked or question
        self._whole = question.target == asked.target
        self._stride = asked.rule.stride // question.rule.stride

    @property
    def settled(self) -> bool:
        if self.steps is not None and not self._question.shortest:
            return True
        return self.lower > self.limit or self.abandoned != ""

    def record(self, steps: Sequence[AnyStep]) -> None:
        if len(steps) <= self.limit:
            self.steps, self.limit = steps, len(steps) - 1

    def prove(self, lower: int) -> None:
        """No sequence has fewer steps than this, unless it has been recorded."""
        lower = self._question.rounded_up(lower)
        if lower > self.lower:
            self.lower = lower
            self.reason = "the search ruled out every sequence that is short enough"

    def close(self, reason: str) -> None:
        """There is no sequence of up to `limit` steps."""
        self.limit, self.reason = -1, reason

    def abandon(self, length: int) -> None:
        """The shortest sequence has this many steps, too many to write out."""
        steps = f"{self._stride * length:,} steps"
        self.abandoned = (
            f"the target can be reached, but the {steps} do not fit in memory"
            if self._whole
            else f"one region of the graph alone takes {steps}, which do not fit in memory"
        )

    def answer(self) -> Answer:
        proved = self.lower > self.limit
        if self.steps is not None and self.settled:
            return Answer("yes", self.steps, shortest=proved)
        if proved:
            return Answer("no", reason=self.reason)
        reason = self.abandoned or "the search ran out of memory"
        if self.steps is not None and self._whole:
            length = self._stride * len(self.steps)
            reason += f"; --any would accept the sequence of {length:,} steps that it had found"
        return Answer("unknown", reason=reason, bound=self.lower)


def later(strategy: Strategy, work: int) -> Strategy:
    """It starts when each of the others has done so much work."""
    yield work, 0
    yield from strategy


class _Runner:
    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.work = self.held = 0


def interleave(
    strategies: Sequence[Strategy], bounds: Bounds, progress: Progress, room: int, effort: float = math.inf
) -> None:
    """Take turns until the bounds settle the question, the effort is spent or no strategy is left.

    Each gets the same work. When together they hold more than `room` sets, the largest is dropped.
    """
    runners = [_Runner(strategy) for strategy in strategies]
    while runners and effort > 0 and not bounds.settled:
        runner = min(runners, key=lambda runner: runner.work)
        turn = 0
        for work, runner.held in runner.strategy:  # noqa: B020
            turn += work
            if turn > 500 or bounds.settled:
                break
        else:
            runners.remove(runner)
        runner.work += turn
        effort -= turn
        held = sum(runner.held for runner in runners)
        if held > room:
            runner = max(runners, key=lambda runner: runner.held)
            runner.strategy.close()
            runners.remove(runner)
        if not bounds.settled:
            progress.report(bound=bounds.lower, states=held)
