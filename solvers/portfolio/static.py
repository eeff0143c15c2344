"""Questions about one graph's feasible sets, with no sequence: a best one, and their number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial

from ...base.errors import Error, Fault, InputError
from ...base.records import replace
from ..lowering import with_decomposition, with_nodes
from ..processes.limits import Limits
from ..processes.progress import Progress
from ..processes.race import Race, Status, Watch
from ..question import GaveUp, Instance
from ..replay.evaluation import evaluator
from ..replay.wording import explain
from .engine import TRY_AUTO, Engine, Slot, entrants_for
from .findings import Finding, cost, so_far
from .registry import ENGINES, TINY, engine_names
from .tiny import confirm, is_tiny

_ROOMY = 200 << 20
"""With less memory, a reserve would crowd out the engine that is more likely to answer."""
_GRACE = 0.25
"""For so many seconds a set within k does not end the race, so that an easy question gets a best set."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, finding: Finding) -> None:
        super().__init__()
        self.finding = finding


_Task = Callable[[Engine, Slot, Instance, Progress], Finding]


def best_set(instance: Instance, engine: str, limits: Limits, watch: Watch = None) -> Finding:
    """A smallest feasible set, or under maximize a largest. With k, any that is within k."""
    if engine not in (names := engine_names("solve")):
        raise InputError(f"solve has no engine {engine!r}; its engines are {', '.join(names)}")
    if engine in ("auto", TINY.name) and is_tiny(instance, limits):
        return so_far(instance, {}, _best_at_once(instance))
    slots = [(one, slot) for one in ENGINES.values() if one.solve for slot in one.solve(instance)]
    chosen = slots if engine == "auto" else [(ENGINES[engine], Slot())]
    instance = replace(instance, deciders={})

    def show(status: Status) -> None:
        if watch is not None:
            known = so_far(instance, race.progress)
            size = None if known.best is None else len(known.best)
            watch(status._replace(bound=known.bound or 0, best_size=size))

    def is_settled() -> bool:
        return race.seconds > _GRACE and so_far(instance, race.progress).known

    with Race(limits, show) as race:
        try:
            found = _first(race, partial(_attempt, _best, instance), chosen, is_settled)
        except KeyboardInterrupt:
            stopped = so_far(instance, race.progress)._replace(
                known=False, value=None, reason="the run was interrupted"
            )
            raise Interrupted(stopped._replace(engine=engine)) from None
        known = so_far(instance, race.progress, found)
        return known if known.known else known._replace(engine=engine, reason=why_unknown(race, engine))


def count_sets(instance: Instance, limits: Limits, watch: Watch = None) -> Finding:
    if is_tiny(instance, limits):
        return Finding(True, TINY.load().count_sets(instance, Progress()), TINY.name)
    slots = [(one, slot) for one in ENGINES.values() if one.count for slot in one.count(instance)]
    with Race(limits, watch) as race:
        found = _first(race, partial(_attempt, _count, instance), slots, lambda: False)
        return found or Finding(False, engine=slots[0][0].name, reason=why_unknown(race, "auto"))


def _first(
    race: Race,
    attempt: Callable[..., Finding],
    slots: Sequence[tuple[Engine, Slot]],
    until: Callable[[], bool],
) -> Finding | None:
    for _, result in race.results(entrants_for(slots, attempt), until=until):
        if isinstance(result, Error):
            raise result
        if result.known:
            return Finding(*result)
    return None


def why_unknown(race: Race, engine: str) -> str:
    reasons = [race.stopped_by, *(progress.note for progress in race.progress.values())]
    advice = "" if engine == "auto" else TRY_AUTO
    return "; ".join(dict.fromkeys(filter(None, [*reasons, advice]))) or "every engine gave up"


def _attempt(task: _Task, instance: Instance, engine: Engine, slot: Slot, progress: Progress) -> Finding:
    narrow = with_decomposition(instance, slot.max_width)
    if narrow is None or (slot.reserve and (progress.memory or _ROOMY) < _ROOMY):
        return Finding(False)
    try:
        return task(engine, slot, narrow, progress)
    except GaveUp as why:
        progress.report(note="" if slot.reserve else str(why))
        return Finding(False)
    except MemoryError:
        if slot.reserve:  # It takes only part of the memory, so it has not reached the user's limit.
            return Finding(False)
        raise


def _count(engine: Engine, _: Slot, instance: Instance, progress: Progress) -> Finding:
    return Finding(True, engine.load().count_sets(with_nodes(instance, engine.nodes), progress), engine.name)


def _best_at_once(instance: Instance) -> Finding:
    members = TINY.load().best_set(instance, Progress())
    if members is None:
        return Finding(True, None, TINY.name, "no set is feasible")
    confirm(instance, members, TINY.name)
    return Finding(True, engine=TINY.name, best=members)


def _best(engine: Engine, slot: Slot, instance: Instance, progress: Progress) -> Finding:
    """The engine's optimum, whatever k is. Each set that it hands over is checked before anyone sees it."""
    phi = cache(partial(evaluator, instance))

    def checked(members: frozenset[int]) -> frozenset[int]:
        phi().confirming = True
        breach = phi().breach(members)
        if breach is not None:
            raise Fault(f"the {engine.name} engine's set is not feasible: {explain(breach, instance)}")
        return members

    def found(members: frozenset[int]) -> None:
        if progress.best is None or cost(instance, len(members)) < cost(instance, len(progress.best)):
            progress.improve(checked(members))

    progress.found = found
    members = getattr(engine.load(), slot.function or "best_set")(
        with_nodes(instance, engine.nodes), progress
    )
    if members is None:
        return Finding(True, None, engine.name, "no set is feasible")
    progress.enter("replaying")
    return Finding(True, engine=engine.name, best=checked(members))
