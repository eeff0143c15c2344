"""Which two engines check each other, and what it means for them to agree."""

from __future__ import annotations

from functools import partial

from ...base.errors import Fault
from ..processes.race import Entrant
from ..question import Answer, Question
from . import attempts
from .auto import NARROW

_STAND_IN_AFTER = 2.0


def pairing(question: Question, chosen: str) -> list[Entrant]:
    """The automaton and SAT, or the chosen engine and one of them. The first two answers are compared.

    Neither is good at a no of any length, and the automaton takes no wide graph, so others stand by.
    """
    tasks = {
        "automaton": partial(attempts.automaton_if_narrow, NARROW, question),
        **{name: partial(attempts.offer, name, question) for name in ("sat", "search", "symbolic")},
    }
    entrants = [Entrant("automaton", tasks["automaton"]), Entrant("sat", tasks["sat"])]
    if chosen != "auto":
        partner = entrants[chosen != "sat"]
        entrants = [Entrant(chosen, partial(attempts.insist, chosen, question)), partner]
    first = {entrant.name for entrant in entrants}
    others = [name for name in tasks if name not in first]
    return entrants + [Entrant(name, tasks[name], delay=_STAND_IN_AFTER, reserve=True) for name in others]


def compared(first: Answer, second: Answer) -> Answer:
    """The first answer, confirmed by the second. Raises Fault if they cannot both be right."""
    for one, other in (first, second), (second, first):
        beaten = one.shortest and len(other.steps or ()) < len(one.steps or ())
        if one.verdict != other.verdict or beaten:
            raise Fault(f"the engines disagree: {_said(first)}, but {_said(second)}")
    return first._replace(confirmed_by=second.engine)


def _said(answer: Answer) -> str:
    if answer.steps is None:
        return f"{answer.engine} says {answer.verdict}"
    return f"{answer.engine} says yes in {len(answer.steps)} steps" + " (shortest)" * answer.shortest
