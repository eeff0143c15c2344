"""The default engine: which engines to race on a question, and each one's share of the cores."""

from __future__ import annotations

import time
from functools import partial
from math import inf

from ...compiler.formula import Derived, Exists, Forall, Formula, is_set
from ...compiler.locality import Locality
from ...compiler.walk import fold, quantifies_sets
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant
from ..question import Answer, Instance, Question
from . import attempts
from .registry import engine

NARROW = 10
"""The largest width at which the automaton is tried."""
_SMALL_SLACK = 6
_FIRST_TRY = 0.05
_LIGHT = 200_000


def is_light(instance: Instance) -> bool:
    """Whether evaluating φ once takes so little time that no limit needs to watch it."""
    graph, locality = instance.graph, Locality()
    degree = max(map(len, graph.adj), default=0)

    def work(node: Formula, below: list[float]) -> float:
        if isinstance(node, Derived):
            return graph.n + graph.m
        if not isinstance(node, Exists | Forall):
            return 1 + sum(below)
        guard = locality.guard(node)
        choices = graph.n if guard is None else min(graph.n, (degree + 1) ** guard[1])
        return (1 + sum(below)) * (inf if is_set(node.variable) else max(choices, 1))

    return fold(instance.formula, work)[instance.formula] <= _LIGHT


def at_once(question: Question, seconds: float, light: bool) -> Answer:
    """An easy question needs no other process. Unknown if it is not easy. `light` is its `is_light`."""
    if question.rule != "tar" and len(question.start) != len(question.target):
        return attempts.UNEQUAL_SIZES._replace(engine="proofs")
    if question.max_steps is not None and question.least_steps > question.max_steps:
        reason = f"the difference between the sets alone takes {question.least_steps} steps"
        return Answer("no", reason=reason, engine="proofs")
    if question.literal or not light:
        return attempts.UNSUITED
    engine("search")  # Loading is no part of its time, nor is waiting for a busy machine.
    progress = Progress(min(seconds, _FIRST_TRY), clock=time.thread_time)
    try:
        return attempts.offer("search", question, progress)
    except OutOfTime:
        return Answer("unknown", bound=progress.bound)


def portfolio(question: Question) -> list[Entrant]:
    """Each engine looks at the graph's width in its own process, and leaves at once if it does not suit."""
    automaton = partial(attempts.automaton_if_narrow, NARROW, question)
    sat, search = partial(attempts.offer, "sat", question), partial(attempts.offer, "search", question)
    if question.literal:
        return [Entrant("sat", sat), Entrant("automaton", automaton)]
    symbolic = partial(attempts.symbolic_if_promising, question)
    proofs = partial(attempts.quick_proofs, question)
    # Search evaluates φ at every state, which set quantifiers make slow. SAT and the automaton do not mind.
    searching = 0.2 if quantifies_sets(question.formula) else 1.0
    if question.max_steps is not None and question.max_steps - question.least_steps <= _SMALL_SLACK:
        entrants = [
            Entrant("search", search, searching),
            Entrant("automaton", automaton),
            Entrant("sat", sat, delay=0.2),
            Entrant("symbolic", symbolic, 0.3, delay=1.0),
            Entrant("proofs", proofs, 0.3, delay=1.0),
        ]
    else:
        entrants = [
            Entrant("search", search, searching),
            Entrant("proofs", proofs),
            Entrant("symbolic", symbolic),
            Entrant("sat", sat, 0.3, delay=0.2),
            Entrant("automaton", automaton, 0.1, delay=0.2),
        ]
    # When all of those have left, diagrams that did not look promising are still worth the rest of the time.
    last = Entrant(
        "symbolic, patiently", partial(attempts.offer, "symbolic", question), delay=inf, reserve=True
    )
    return [*entrants, last]
