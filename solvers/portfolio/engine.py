"""What an engine declares about itself, so that it is loaded only when it runs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from ...base.records import KeywordRecord
from ...compiler.formula import Derived
from ..lowering import Option
from ..processes.progress import Progress
from ..processes.race import Entrant
from ..question import Instance, Question
from ..question.rules import Rule

if TYPE_CHECKING:
    from ..question.survey import Survey

TRY_AUTO = "without --engine, other engines would take part too"
"""The advice when a chosen engine has no answer. No other single engine is known to do better."""


class Slot(NamedTuple):
    """An engine's place in a race. `share`, `delay`, `reserve` and `boost` are those of an `Entrant`."""

    share: float = 1.0
    delay: float = 0.0
    reserve: bool = False
    max_width: int | None = None
    """If given, the engine leaves unless a decomposition this narrow is found, or the user gave one."""
    function: str = ""
    """The module's function to call, if it is not the command's usual one."""
    boost: float = 1.0

    def entrant(self, name: str, task: Callable[[Progress], object]) -> Entrant:
        return Entrant(name, task, self.share, self.delay, self.reserve, self.boost)


class Engine(KeywordRecord):
    """The module has `decide(question, progress)`. The caller replays its answer and keeps the limits.

    It may have `decline(question)`, which says in a user's words why it cannot take a question, or is None.
    With `solve` it has `best_set(instance, progress)`, which may hand good sets to `progress.found`, and may
    raise GaveUp. With `count` it has `count_sets`. With `explore` it has
    `solutions(instance, rule, progress)`, which gives a Listing.
    """

    name: str
    module: str = ""
    """Its full name, unless it is the folder `name` in `solvers/engines/`."""
    rules: Collection[Rule]
    nodes: Collection[type[Derived]] = ()
    """The derived nodes that it reads. Others are lowered to their definitions."""
    options: Collection[Option] = ()
    check: Callable[[Question], Sequence[Slot]] | None = None
    """Its places in the race of `auto`."""
    solve: Callable[[Instance], Sequence[Slot]] | None = None
    count: Callable[[Instance], Sequence[Slot]] | None = None
    explore: Callable[[Instance], Sequence[Slot]] | None = None
    listing: Callable[[Instance, Survey], Sequence[Slot]] | None = None
    """For `list`, where engines do not race, but are tried in the order of their delays."""
    certify: Sequence[Slot] = ()
    """Its places in the race for a certificate. Each names a function that gives an Argument, or None."""
    cross_check: Slot | None = None
    """Its place when it checks another engine."""
    uses: Collection[str] = ()
    """The back ends, or the other engines, whose code it runs. Two that share one are never paired."""
    uses_for_sets: Collection[str] = ()
    """Those that it relies on besides, if φ has a set quantifier."""
    named_in: Collection[str] = ("check", "solve", "explore")
    """The commands whose `--engine` may name it."""

    def load(self) -> ModuleType:
        return _imported(self.module or f"..engines.{self.name}", __package__)


_imported = cache(import_module)


def entrants_for(slots: Sequence[tuple[Engine, Slot]], attempt: Callable[..., object]) -> list[Entrant]:
    """Each runs `attempt(engine, slot, progress)`. A slot that names a function gets another name."""
    return [
        slot.entrant(one.name + ", again" * bool(slot.function), partial(attempt, one, slot))
        for one, slot in slots
    ]
