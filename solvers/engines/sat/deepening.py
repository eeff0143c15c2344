"""One length after another, with a search beside it once the sequences get long."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.steps import AnyStep
from .encoding import MOST_COUNTED, Encoding
from .unrolling import Unrolling
from .walk import Walk

_SLICE = 500
"""The conflicts between two pauses."""
_PATIENCE = 10
"""Where any sequence will do: the slices after which a length is left undecided for a longer one."""


class Deepening:
    """Every sequence has at least `_bound` steps, or else `_best` is a shortest one.

    The two methods take turns by the work done, not by the clock, so the answer is always the same.
    """

    def __init__(self, question: Question, lengths: range, progress: Progress) -> None:
        self._question = question
        self._lengths = lengths
        self._progress = progress
        self._bound = lengths[0]
        self._best: list[AnyStep] | None = None
        self._spare = 0
        """The detours that the length being unrolled allows."""
        self._effort = 0
        """Spent on unrolling."""

    @cached_property
    def _everywhere(self) -> Encoding:
        return Encoding(self._question, range(self._question.graph.n), self._progress.report)

    def answer(self) -> Answer:
        """The answer. With `exactly`, the sequence may be shorter by an even number of steps."""
        question, last = self._question, self._lengths[-1]
        unrolling, walk = self._unroll(), None
        while True:
            if self._best is not None and (len(self._best) <= self._bound or not question.shortest):
                return Answer("yes", self._best, shortest=len(self._best) <= self._bound)
            if self._bound > last:
                how = "exactly" if question.exactly else "up to"
                return Answer("no", reason=f"no sequence of {how} {question.max_steps} steps")
            self._progress.report(bound=self._bound, states=walk.states if walk else 0)
            if walk is None and self._needs_walk():
                walk = Walk(self._everywhere)
            if walk is None or walk.solver.effort * self._weight(walk) > self._effort:
                next(unrolling)
                continue
            walk.advance()
            self._note(walk.best, walk.bound)
            if walk.closed and walk.best is None:
                missing = "the other end in such a number of steps" if question.exactly else "the other end"
                return Answer("no", reason=f"{walk.closed}, but not {missing}")
            if walk.closed:
                self._note(None, last + 1)

    def _note(self, steps: list[AnyStep] | None, bound: int) -> None:
        first, last, stride = self._lengths[0], self._lengths[-1], self._lengths.step
        if steps is not None and len(steps) <= last and (self._best is None or len(steps) < len(self._best)):
            self._best = steps
        self._bound = max(self._bound, bound + (first - bound) % stride)
        if self._best is not None:
            self._bound = min(self._bound, len(self._best))

    def _needs_walk(self) -> bool:
        question = self._question
        if question.sigma is not None or (question.start == question.target and self._lengths[0] == 2):
            return False
        if self._spare > 2 or self._bound > 16:
            return True
        return self._effort > self._head_start

    @cached_property
    def _head_start(self) -> int:
        """The effort that unrolling a few short lengths takes on a sparse graph of this order."""
        return 10_000 * self._question.graph.n

    def _weight(self, walk: Walk) -> float:
        """Unrolling's effort for each unit of the walk's. It grows while the walk's bound does not rise."""
        if self._spare > MOST_COUNTED:
            return 0.1
        return min(0.3 + walk.width / (10 * self._bound), 4)

    def _unroll(self) -> Iterator[None]:
        """Decide the lengths in turn, with a pause every few milliseconds."""
        question, lengths = self._question, self._lengths
        unrolling, spent, refuted = None, 0, False
        for length in lengths:
            if length < self._bound:
                continue
            spare = question.detours(length)
            if unrolling is None or self._spare == 0:
                # Without a spare detour only the difference moves, and the rest of φ folds away.
                encoding = (
                    self._everywhere
                    if spare
                    else Encoding(question, sorted(question.difference), self._progress.report)
                )
                unrolling, spent = Unrolling(encoding), self._effort
            self._spare = spare
            # A sequence can be padded by two steps, so the last two lengths decide the question.
            may_skip = not question.shortest and length + 2 in lengths
            slices, after_refuted, refuted = 0, refuted or lengths.step == 2, False
            while length >= self._bound and not refuted and not (may_skip and slices == _PATIENCE):
                if unrolling.length < length:
                    unrolling.grow()
                elif (found := unrolling.solve(_SLICE)) is None:
                    slices += 1
                elif found:
                    self._note(unrolling.steps(), 0)
                else:
                    refuted = True
                    # This refutes the shorter lengths of its parity too, as they could be padded to it.
                    self._note(None, length + 1 if self._bound == length or after_refuted else 0)
                self._effort = spent + unrolling.solver.effort
                yield
