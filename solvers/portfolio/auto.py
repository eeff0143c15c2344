"""The default engine: which engines to race on a question, and each one's share of the cores."""

from __future__ import annotations

import time
from math import inf

from ...compiler.formula import Derived, Formula, Joined, Near, Quantifier
from ...compiler.locality import Locality
from ...compiler.walker import fold
from ...msol.syntax import is_set
from ..lowering.lengths import refuted_by_counting
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant
from ..question import Answer, Instance, Question
from . import attempts
from .registry import AT_ONCE, ENGINES, TINY
from .tiny import tabled_evaluator

_FIRST_TRY = 0.05
_LIGHT = 200_000


def is_light(instance: Instance) -> bool:
    """Whether evaluating φ once takes so little time that no limit needs to watch it."""
    graph, locality = instance.graph, Locality()
    degree = max(map(len, graph.adj), default=0)

    def ball(radius: int) -> int:
        size: int = (degree + 1) ** min(radius, 30)
        return min(graph.n, size)

    def work(node: Formula, below: list[float]) -> float:
        if isinstance(node, Derived):
            return inf if isinstance(node, Joined) else graph.n + graph.m
        if isinstance(node, Near):
            return ball(node.radius)
        if not isinstance(node, Quantifier):
            return 1 + sum(below)
        guard = locality.guard(node)
        choices = graph.n if guard is None else ball(guard[1])
        return (1 + sum(below)) * (inf if is_set(node.variable) else max(choices, 1))

    return fold(instance.formula, work)[instance.formula] <= _LIGHT


def _by_counting(question: Question) -> Answer | None:
    refutation = refuted_by_counting(question)
    return refutation and refutation._replace(engine="proofs")


def at_once(question: Question, seconds: float, may_search: bool) -> Answer:
    """An easy question needs no other process. Unknown if it is not easy. Its ends have to be checked."""
    if (refutation := _by_counting(question)) is not None:
        return refutation
    if question.literal or not may_search:
        return attempts.UNSUITED
    AT_ONCE.load()  # Its time excludes this import, and is processor time, as the machine may be busy.
    progress = Progress(min(seconds, _FIRST_TRY), clock=time.thread_time)
    try:
        return attempts.try_run(AT_ONCE, question, progress)
    except OutOfTime:
        return Answer("unknown", bound=progress.bound)


def by_table(question: Question) -> Answer:
    """For a tiny question whose set quantifiers would otherwise take a solver, and so a worker.

    Unknown if an end is bad, so that the usual check says why.
    """
    phi = tabled_evaluator(question)
    if not all(len(end) in question.sizes and phi.holds(end) for end in (question.start, question.target)):
        return attempts.UNSUITED
    if (refutation := _by_counting(question)) is not None:
        return refutation
    if attempts.refusal(TINY, question) is not None:
        return attempts.UNSUITED
    progress = Progress(_FIRST_TRY, clock=time.thread_time)
    try:
        answer = attempts.decide(TINY, question, progress)
    except OutOfTime:
        return attempts.UNSUITED
    return attempts.replayed(TINY.name, question, answer, Progress(), phi)


def portfolio(question: Question) -> list[Entrant]:
    """Each engine looks at the question in its own process, and leaves at once if it does not suit."""
    if (refutation := _by_counting(question)) is not None:
        return [Entrant(refutation.engine, lambda _: refutation)]
    entrants, needed = [], {*["literal"] * question.literal, *["tokens"] * (question.rule.tokens > 1)}
    for engine in ENGINES.values():
        if engine.check is not None and needed.issubset(engine.options):
            for again, slot in enumerate(engine.check(question)):
                # The shares were tuned for the usual algorithms, and say nothing about the literal one.
                place = slot._replace(share=1.0, delay=0.0) if question.literal else slot
                entrants.append(attempts.entrant(engine, question, place, engine.name + ", again" * again))
    return entrants
