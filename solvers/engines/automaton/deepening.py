"""Deciding a question by timelines with no detour, then one, then two, while quotient tables try beside."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Generator
from sys import maxsize

from ....base.memo import Memo
from ....base.records import replace
from ....graphs.decomposition import NiceDecomposition
from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.steps import Step
from .constraints import constraint_for
from .stretches import Stretches
from .sweep import Sweep
from .timelines import TARGET, TimelineTables
from .walks import REFUSAL, decide_by_quotients
from .witness import steps_of

_MOST_DETOURS = 32
"""Timelines are hopeless long before this, and cutting a stretch recurses once for each flip."""
_TOO_LONG = Answer("unknown", reason="the automaton's tables are too large for so many detours")

_HEAD_START = 30
"""The ticks, for each vertex, that timelines have to themselves."""
_WORK_PER_TICK = 16
"""The work on quotient tables that takes about as long as a tick of timelines."""
_SMALL = 24
"""Up to this many vertices, quotient tables are so likely to win that they get ten times their share."""


def deepen(question: Question, nice: NiceDecomposition, progress: Progress) -> Answer:
    quotients = _QuotientRun(question, nice, progress)
    try:
        answer = decide_by_timelines(question, nice, progress, quotients.take_turn)
        if answer.verdict == "unknown":
            quotients.finish()
        return answer
    except _QuotientsAnswered as answered:
        return answered.answer


def decide_by_timelines(
    question: Question,
    nice: NiceDecomposition,
    progress: Progress,
    meanwhile: Callable[[], None] | None = None,
) -> Answer:
    passes = _Passes(question, nice, progress, meanwhile)
    if question.sigma is not None:
        detours = question.detours(len(question.sigma))
        if detours > _MOST_DETOURS:
            return _TOO_LONG
        steps = passes.walk(detours, exact=True)
        return REFUSAL if steps is None else Answer("yes", steps)
    ends_move = False
    for detours in itertools.count():
        length = question.length_with(detours)
        if question.max_steps is not None and length > question.max_steps:
            break
        if not question.admits(length):
            continue
        progress.report(bound=length)
        if detours > _MOST_DETOURS:
            return _TOO_LONG._replace(bound=length)
        if detours > 2 and not ends_move:
            for name, end in ("start", question.start), ("target", question.target):
                there_and_back = _Passes(replace(question, start=end, target=end), nice, progress, meanwhile)
                if there_and_back.walk(2 // question.rule.stride, exact=True) is None:
                    return Answer("no", reason=f"the {name} set admits no step")
            ends_move = True
        steps = passes.walk(detours, question.exactly)
        if steps is not None:
            return Answer("yes", steps, shortest=not question.exactly)
    return REFUSAL


class _Passes:
    """Passes over one decomposition, which share the automaton and the stretches."""

    def __init__(
        self,
        question: Question,
        nice: NiceDecomposition,
        progress: Progress,
        meanwhile: Callable[[], None] | None,
    ) -> None:
        self._question = question
        values = {**question.labels, question.problem.variable: question.start, TARGET: question.target}
        self._sweep = sweep = Sweep(question.formula, nice, values, progress, "", question.problem.syntax)
        self._meanwhile = meanwhile
        self._stretches: Memo[bool, Stretches] = Memo(
            lambda rigid: Stretches(sweep.automaton, rigid, question.rule.jumps, sweep.tick)
        )

    def walk(self, detours: int, exact: bool) -> list[Step] | None:
        """A sequence with at most, or exactly, so many detours."""
        constraint = constraint_for(self._question, detours)
        tables = TimelineTables(
            self._sweep, self._stretches[constraint.rigid], self._question, constraint, detours, exact
        )
        self._sweep.meanwhile = self._meanwhile
        trail = self._sweep.run(tables)
        self._sweep.meanwhile = None
        root = trail and tables.accepted(trail[-1])
        return steps_of(self._sweep, tables, trail, root) if trail and root else None


class _QuotientsAnswered(Exception):
    def __init__(self, answer: Answer) -> None:
        self.answer = answer


class _QuotientRun:
    """Quotient tables, run in turns. Turns are counted in work, so a question always gets the same answer."""

    def __init__(self, question: Question, nice: NiceDecomposition, progress: Progress) -> None:
        n = question.graph.n
        self._share = _WORK_PER_TICK * (10 if n <= _SMALL else 1)
        self._credit = -_HEAD_START * n * self._share
        self._run: Generator[int, None, Answer | None] | None = decide_by_quotients(question, nice, progress)

    def finish(self) -> None:
        self._credit = maxsize
        self.take_turn()

    def take_turn(self) -> None:
        self._credit += self._share
        try:
            while self._credit > 0 and self._run is not None:
                self._credit -= next(self._run)
        except StopIteration as stop:
            self._run = None
            if stop.value is not None:
                raise _QuotientsAnswered(stop.value) from None
