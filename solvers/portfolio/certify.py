"""Certifying an answer: engines race for an argument, which gets its hints and then goes to the checker."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from ...base.errors import Crash, Error, Fault, InputError
from ...base.records import replace
from ...checker import reading
from ...checker.certificate import Certificate
from ...checker.circuit import TooLarge
from ...checker.claims import counting_refutes, obligations
from ...checker.obligations import discharge
from ...checker.question import Rejected
from ..certifying import argument_hints, posed, with_hints
from ..certifying.writing import text_of
from ..lowering import with_nodes
from ..processes.limits import Limits
from ..processes.progress import Progress
from ..processes.race import Entrant, Race, Watch
from ..question import Answer, GaveUp, Question
from .attempts import refusal
from .engine import Engine, Slot
from .registry import ENGINES

_HEAD_START = 2.0
"""Seconds, for the engine that the user named."""


class Attempt(NamedTuple):
    text: str | None
    """A certificate that the checker has accepted."""
    why_not: str = ""
    engine: str = ""
    """Whose argument it has, if it needs one."""


def certify(question: Question, answer: Answer, engine: str, limits: Limits, watch: Watch = None) -> Attempt:
    """For a yes or a no. It is a Fault if the checker rejects a certificate."""
    reasons: list[str] = []
    with Race(limits, watch) as race:
        outcome = _first(race, [Entrant("replay", partial(draft, question, answer))], reasons)
        if isinstance(outcome, Certificate):
            outcome = _first(race, _entrants(question, outcome, engine), reasons)
    if isinstance(outcome, Attempt):
        return outcome
    why_not = race.stopped_by or "; ".join(dict.fromkeys(reasons))
    return Attempt(None, why_not or "no engine found an argument")


def _first(race: Race, entrants: list[Entrant], reasons: list[str]) -> Certificate | Attempt | None:
    crashes: list[Crash] = []
    for _, result in race.results(entrants):
        if isinstance(result, Crash):
            crashes.append(result)
        elif isinstance(result, Error):
            raise result
        elif isinstance(result, Certificate) or result.text is not None:
            found: Certificate | Attempt = result
            return found
        elif result.why_not:
            reasons.append(result.why_not)
    if crashes:
        raise crashes[0]
    return None


def _entrants(question: Question, begun: Certificate, named: str) -> list[Entrant]:
    entrants, favoured = [], named in ENGINES and ENGINES[named].certify
    for engine in ENGINES.values():
        for slot in engine.certify:
            waits = favoured and engine.name != named
            place = slot._replace(delay=_HEAD_START, reserve=True) if waits else slot
            task = partial(argued, question, begun, engine, slot)
            entrants.append(place.entrant(f"{engine.name} ({slot.function})", task))
    return entrants


def draft(question: Question, answer: Answer, progress: Progress) -> Certificate | Attempt:
    """The certificate, if it needs no engine's argument; otherwise all of it but that."""
    begun = Certificate(None, None, {}, {})
    try:
        if answer.steps is not None:
            with _fault_if_rejected("the sequence"):
                begun = with_hints(question, answer.steps, progress.report)
            if not answer.shortest:
                return _checked(question, begun, "")
        if counting_refutes(posed(_to_refute(question, begun))):
            return _checked(question, begun._replace(argument="counting"), "")
    except TooLarge as limit:
        return Attempt(None, str(limit))
    return begun


def argued(question: Question, begun: Certificate, engine: Engine, slot: Slot, progress: Progress) -> Attempt:
    claim = _to_refute(question, begun)
    if refusal(engine, claim) is not None:
        return Attempt(None)
    try:
        argument = getattr(engine.load(), slot.function)(with_nodes(claim, engine.nodes), progress)
        if argument is None:
            return Attempt(None)
        progress.enter("deciding")
        with _fault_if_rejected(f"the {engine.name} engine's argument"):
            hints = argument_hints(posed(claim), argument, progress.report)
        return _checked(question, begun._replace(argument=argument, argument_hints=hints), engine.name)
    except (GaveUp, TooLarge) as reason:
        return Attempt(None, str(reason))


def _to_refute(question: Question, begun: Certificate) -> Question:
    question = replace(question, literal=False)
    if begun.sequence is None:
        return question
    return replace(question, max_steps=len(begun.sequence) - 1, exactly=False, sigma=None)


def _checked(question: Question, certificate: Certificate, engine: str) -> Attempt:
    """The checker gets the very text that the user will."""
    text, asked = text_of(certificate, question.graph), posed(question)
    if len(text) > reading.MOST_CHARACTERS:
        return Attempt(None, f"the certificate would pass the limit of {reading.MOST_CHARACTERS >> 20} MiB")
    with _fault_if_rejected(f"the {engine} engine's certificate" if engine else "the certificate"):
        discharge(obligations(asked, reading.read(text, "the certificate", asked)))
    return Attempt(text, engine=engine)


@contextmanager
def _fault_if_rejected(what: str) -> Iterator[None]:
    try:
        yield
    except (Rejected, InputError) as rejection:
        raise Fault(f"the checker rejects {what}: {rejection}") from None
