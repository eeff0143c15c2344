"""One engine's attempt at a question: lowered, decided and replayed. These are the tasks that workers run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...base.errors import Fault, InputError
from ...compiler.evaluate import Evaluator
from ..lowering import decide_lowered, with_decomposition, with_nodes
from ..processes.progress import Progress
from ..processes.race import Entrant
from ..question import Answer, Question
from ..replay import check_ends, first_fault
from .engine import Engine, Slot
from .registry import ENGINES

UNSUITED = Answer("unknown")
"""From an engine that was only to be tried if it suits the question."""
_ALONE = Slot()


def refusal(engine: Engine, question: Question) -> str | None:
    """Why the engine cannot take the question, if it cannot."""
    if question.literal and "literal" not in engine.options:
        able = sorted(name for name, other in ENGINES.items() if "literal" in other.options)
        return f"only the {' and '.join(able)} engines evaluate ω_σ literally"
    if question.rule not in engine.rules:
        return f"it follows only rule {' and '.join(engine.rules)}, so it cannot follow rule {question.rule}"
    if question.rule.tokens > 1 and "tokens" not in engine.options:
        return "it moves one token at a time"
    if question.sigma is not None and "sigma" not in engine.options:
        return "it cannot follow prescribed signs"
    decline = getattr(engine.load(), "decline", None)
    return None if decline is None else decline(with_nodes(question, engine.nodes))


def entrant(engine: Engine, question: Question, slot: Slot, name: str = "") -> Entrant:
    return slot.entrant(name or engine.name, partial(try_run, engine, question, slot=slot))


def after_ends(question: Question, task: Callable[[Progress], object], progress: Progress) -> object:
    """The task, once the ends are checked. What that grounds serves the task and its replay too."""
    check_ends(question)
    progress.enter("deciding")
    return task(progress)


def run(engine: Engine, question: Question, progress: Progress) -> Answer:
    """The user chose this engine, so it is an error if it cannot take the question."""
    why_not = refusal(engine, question)
    if why_not is not None:
        raise InputError(f"the {engine.name} engine cannot take this question: {why_not}")
    return replayed(engine.name, question, decide(engine, question, progress), progress)


def try_run(engine: Engine, question: Question, progress: Progress, slot: Slot = _ALONE) -> Answer:
    narrow = with_decomposition(question, slot.max_width)
    if narrow is None or refusal(engine, narrow) is not None:
        return UNSUITED
    return replayed(engine.name, narrow, decide(engine, narrow, progress, slot.function), progress)


def decide(engine: Engine, question: Question, progress: Progress, function: str = "") -> Answer:
    """The answer to a question that the engine does not refuse, not yet replayed."""
    lowered = with_nodes(question, engine.nodes)
    return decide_lowered(getattr(engine.load(), function or "decide"), engine.options, lowered, progress)


def replayed(
    name: str, question: Question, answer: Answer, progress: Progress, phi: Evaluator | None = None
) -> Answer:
    if answer.verdict != "yes":
        return answer._replace(engine=name, steps=None, shortest=False)
    if answer.steps is None:
        raise Fault(f"the {name} engine answered yes without a sequence")
    progress.report(
        note=f"the {name} engine had found a sequence of {len(answer.steps)} steps, not yet replayed"
    )
    progress.enter("replaying")
    flaw = first_fault(question, answer.steps, phi=phi)
    if flaw is not None:
        raise Fault(f"the {name} engine's sequence failed its replay: {flaw.message}")
    shortest = answer.shortest or len(answer.steps) == question.least_steps
    if question.shortest and not question.exactly and not shortest:
        raise Fault(f"the {name} engine did not prove its sequence shortest")
    return answer._replace(engine=name, shortest=shortest)
