"""Which two engines check each other, and what it means for them to agree."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from ...base.errors import Fault
from ...compiler.walker import needs_solver
from ..lowering import with_nodes
from ..processes.race import Entrant
from ..question import Answer, Question
from ..replay import evaluation
from . import attempts
from .engine import Engine
from .registry import ENGINES, STAND_IN


def back_ends(engine: Engine, question: Question) -> set[str]:
    sets = needs_solver(with_nodes(question, engine.nodes).formula)
    return {engine.name, *engine.uses, *(engine.uses_for_sets if sets else ())}


def independent(one: Engine, other: Engine, question: Question) -> bool:
    """Whether no fault in a back end can mislead both on this question."""
    return back_ends(one, question).isdisjoint(back_ends(other, question))


def pairing(question: Question, chosen: Engine | None) -> list[Entrant]:
    """The engines that check others. Beside a chosen one, those that are independent of it.

    Its first partner starts at once. The rest stand by, in case that one is slow or does not suit.
    """
    slots = [(engine, engine.cross_check) for engine in ENGINES.values() if engine.cross_check is not None]
    if chosen is None:
        return [attempts.entrant(engine, question, slot) for engine, slot in slots]
    entrants = [Entrant(chosen.name, partial(attempts.run, chosen, question))]
    for engine, slot in sorted(slots, key=lambda pair: pair[1].delay):
        if independent(chosen, engine, question):
            delay = STAND_IN.delay if entrants[1:] else 0.0
            entrants.append(attempts.entrant(engine, question, slot._replace(delay=delay, reserve=delay > 0)))
    return entrants


def independent_pair(question: Question, answers: Sequence[Answer]) -> tuple[Answer, Answer] | None:
    for first, second in combinations(answers, 2):
        if independent(ENGINES[first.engine], ENGINES[second.engine], question):
            return first, second
    return None


def confirmed(question: Question, first: Answer, second: Answer) -> Answer:
    """The first answer. If its replay relied on the engine's own back end, it takes the second's sequence."""
    if first.steps is not None:
        replayed_by = evaluation.back_ends(question)
        own, other = (replayed_by & back_ends(ENGINES[one.engine], question) for one in (first, second))
        if own and not other:
            first = first._replace(steps=second.steps, shortest=second.shortest)
    return first._replace(confirmed_by=second.engine)


def compare(first: Answer, second: Answer) -> None:
    """Raise Fault if they cannot both be right."""
    for one, other in (first, second), (second, first):
        beaten = one.shortest and len(other.steps or ()) < len(one.steps or ())
        if one.verdict != other.verdict or beaten:
            raise Fault(f"the engines disagree: {_said(first)}, but {_said(second)}")


def _said(answer: Answer) -> str:
    if answer.steps is None:
        return f"{answer.engine} says {answer.verdict}"
    return f"{answer.engine} says yes in {len(answer.steps)} steps" + " (shortest)" * answer.shortest
