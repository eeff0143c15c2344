"""Comparing a solver's reply with the right answer."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from msolreconf.answers import Claim
from msolreconf.base.errors import Fault, counted
from msolreconf.base.records import replace
from msolreconf.oracle.truth import Solved
from msolreconf.solvers.portfolio.run import decide_here
from msolreconf.solvers.question import Question

Kind = Literal[
    "wrong yes", "wrong no", "bad sequence", "wrong length", "unknown", "crash", "hang", "nonsense"
]
_CONFIRM_SECONDS = 3


class Misbehaved(Exception):
    """Raised in place of a reply."""

    def __init__(self, kind: Kind, detail: str, place: str = "") -> None:
        super().__init__(kind, detail, place)
        self.kind, self.detail, self.place = kind, detail, place


def hung(seconds: float | None) -> Misbehaved:
    return Misbehaved("hang", f"the solver hung: timed out after {seconds:g} s")


Solver = Callable[[Question], Claim]


class Failure(NamedTuple):
    case: Solved
    kind: Kind
    detail: str
    place: str = ""
    """What tells faults of one kind apart, with nothing in it that is particular to the case."""

    @property
    def symptom(self) -> tuple[str, str]:
        return self.kind, self.place

    def is_like(self, other: Failure | None) -> bool:
        return other is not None and other.symptom == self.symptom


def gist(message: str) -> str:
    """The words of a message up to its first colon, less numbers and what stands in brackets or quotes."""
    bare = re.sub(r"\(.*\)|\[.*\]|\{.*\}|(?<!\w)'.*'|0x\w+", "", message).partition(": ")[0]
    return " ".join(re.findall(r"[^\W\d]+", re.sub(r"\b(vert(ex|ices)|edges?|steps?)\b", "", bare)))


def raised_at(error: str, function: str, line: object) -> str:
    """The place of an exception, less the file, which pickling can lose.

    Which line of a recursion meets the limit is chance.
    """
    return error if error == "RecursionError" else f"{error} in {function}, line {line}"


def could_fail(case: Solved, kind: Kind) -> bool:
    if kind in ("wrong no", "wrong length"):
        return case.steps is not None
    return kind != "wrong yes" or case.steps is None


def judge(solver: Solver, case: Solved) -> Failure | None:
    """Ask the solver, and say what is wrong with its reply."""
    try:
        reply = solver(case.question)
    except Misbehaved as error:
        return Failure(case, error.kind, error.detail, error.place)
    if reply.answer == "unknown":
        return Failure(case, "unknown", "the solver gave no answer")
    if reply.answer == "no":
        return None if case.steps is None else Failure(case, "wrong no", "the solver said no, but it is yes")
    flaw = None if reply.steps is None else reply.flaw(case.question)
    if case.steps is None:
        if reply.steps is not None and flaw is None:
            raise Fault("the oracle found no sequence, yet the solver's passed its replay")
        replayed = "" if flaw is None else f"; its sequence fails: {flaw.message}"
        return Failure(case, "wrong yes", f"the solver said yes, but it is no{replayed}")
    if flaw is not None:
        return Failure(
            case, "bad sequence", f"yes is right, but the sequence fails: {flaw.message}", gist(flaw.message)
        )
    cause = _wrong_length(reply, case.question, len(case.steps))
    return None if cause is None else Failure(case, "wrong length", f"yes is right, but {cause}", gist(cause))


def _wrong_length(reply: Claim, question: Question, least: int) -> str | None:
    length = reply.length if reply.steps is None else len(reply.steps)
    if length is None:
        return None
    steps = counted(length, "step")
    if reply.length not in (None, length):
        return f"the solver gave the length {reply.length} to a sequence of {steps}"
    if reply.shortest and length > least:
        return f"the solver called {steps} shortest, and {least} will do"
    if length < least or (length - least) % question.rule.stride:
        return f"no sequence has the solver's {steps}; the shortest has {least}"
    if question.max_steps is not None and length > question.max_steps:
        return f"the solver's {steps} exceed the {question.max_steps} allowed"
    return None


def confirm(case: Solved) -> str | None:
    """Have an engine answer too, before a solver is blamed. Returns its name, or None if none was quick."""
    if case.engines:
        return case.engines[1]
    for engine in "brute", "sat":
        answer = decide_here(replace(case.question, td=None, plain_td=None), engine, _CONFIRM_SECONDS)
        if answer.verdict != "unknown":
            ours, theirs = (None if steps is None else len(steps) for steps in (case.steps, answer.steps))
            if ours != theirs:
                raise Fault(f"the oracle's shortest length is {ours}, but the {engine} engine's is {theirs}")
            return engine
    return None
