"""The engines by name. A new engine is one module here and one line in ENGINES."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from ..processes.progress import Progress
    from ..question import Answer, Question

ENGINES = {
    "automaton": "msolreconf.solvers.engines.automaton",
    "sat": "msolreconf.solvers.engines.sat",
    "signature": "msolreconf.solvers.engines.signature",
    "planar": "msolreconf.solvers.engines.planar",
    "search": "msolreconf.solvers.engines.search",
    "symbolic": "msolreconf.solvers.engines.symbolic",
    "brute": "msolreconf.solvers.engines.brute",
}


class Engine(Protocol):
    """What an engine's module offers."""

    def decline(self, question: Question) -> str | None:
        """Why the engine cannot take the question, in a user's words; None if it can."""

    def decide(self, question: Question, progress: Progress) -> Answer:
        """The answer. The caller replays it and enforces the limits."""


def refusal(name: str, question: Question) -> str | None:
    """Why the engine cannot take the question, if it cannot."""
    if question.literal and name not in ("automaton", "sat"):
        return "only the automaton and sat engines evaluate ω_σ literally"
    return engine(name).decline(question)


def engine(name: str) -> Engine:
    """Load an engine. Nothing is imported before a question needs it."""
    return cast(Engine, import_module(ENGINES[name]))
