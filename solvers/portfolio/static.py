"""Questions about one graph's feasible sets, with no sequence: a best one, and their number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...base.errors import Error, Fault, InputError
from ..lowering import with_decomposition, with_nodes
from ..processes.limits import Limits
from ..processes.progress import Progress
from ..processes.race import Race, Watch
from ..question import Instance
from ..replay.evaluation import evaluator
from ..replay.wording import explain
from .engine import Engine, Slot
from .registry import ENGINES, engine_names

_ROOMY = 200 << 20
"""With less memory, a reserve would crowd out the engine that is more likely to answer."""


class Finding(NamedTuple):
    known: bool
    value: Any = None
    """A best set, or None if no feasible set is within k; or the count."""
    engine: str = ""
    reason: str = ""
    """Why it is not known, or there is no set."""


_Task = Callable[[Engine, Instance, Progress], Finding]


def best_set(instance: Instance, engine: str, limits: Limits, watch: Watch = None) -> Finding:
    """A smallest feasible set, or under maximize a largest, if it is within k."""
    if engine not in (names := engine_names("solve")):
        raise InputError(f"solve has no engine {engine!r}; its engines are {', '.join(names)}")
    slots = [(one, slot) for one in ENGINES.values() if one.solve for slot in one.solve(instance)]
    chosen = slots if engine == "auto" else [(ENGINES[engine], Slot())]
    return _first(partial(_attempt, _best, instance), chosen, engine, limits, watch)


def count_sets(instance: Instance, limits: Limits, watch: Watch = None) -> Finding:
    slots = [(one, slot) for one in ENGINES.values() if one.count for slot in one.count(instance)]
    return _first(partial(_attempt, _count, instance), slots, slots[0][0].name, limits, watch)


def _first(
    attempt: Callable[..., Finding],
    slots: Sequence[tuple[Engine, Slot]],
    engine: str,
    limits: Limits,
    watch: Watch,
) -> Finding:
    entrants = [slot.entrant(one.name, partial(attempt, one, slot)) for one, slot in slots]
    with Race(limits, watch) as race:
        for _, result in race.results(entrants):
            if isinstance(result, Error):
                raise result
            if result.known:
                return Finding(*result)
        reasons = [race.stopped_by, *(progress.note for progress in race.progress.values())]
        return Finding(False, engine=engine, reason="; ".join(dict.fromkeys(filter(None, reasons))))


def _attempt(task: _Task, instance: Instance, engine: Engine, slot: Slot, progress: Progress) -> Finding:
    narrow = with_decomposition(instance, slot.max_width)
    if narrow is None or (slot.reserve and (progress.memory or _ROOMY) < _ROOMY):
        return Finding(False)
    try:
        return task(engine, narrow, progress)
    except MemoryError:
        if slot.reserve:  # It takes only part of the memory, so it has not reached the user's limit.
            return Finding(False)
        raise


def _count(engine: Engine, instance: Instance, progress: Progress) -> Finding:
    return Finding(True, engine.load().count_sets(with_nodes(instance, engine.nodes), progress), engine.name)


def _best(engine: Engine, instance: Instance, progress: Progress) -> Finding:
    members, name = engine.load().best_set(with_nodes(instance, engine.nodes), progress), engine.name
    if members is None:
        return Finding(True, None, name, "no set is feasible")
    breach = evaluator(instance).breach(members)
    if breach is not None:
        raise Fault(f"the {name} engine's set is not feasible: {explain(breach, instance)}")
    if len(members) not in instance.sizes:
        best = "largest" if instance.problem.maximize else "smallest"
        reason = f"the {best} feasible set has size {len(members)}, and k = {instance.k}"
        return Finding(True, None, name, reason)
    return Finding(True, members, name)
