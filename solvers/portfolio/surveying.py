"""Who answers `explore` and `list`. A tiny instance takes no process, and others run under the limits."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from itertools import chain, islice

from ...base.errors import Error, Fault, InputError
from ...base.records import replace
from ..exploration import explore, sets
from ..lowering import with_nodes
from ..processes.limits import Limits
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant, Part, Race, Watch
from ..question import GaveUp, Instance
from ..question.solutions import Families, Listing
from ..question.survey import COUNTS, Facts, Survey, Surveyed, members_of, numbers
from ..replay import check_end
from ..replay.evaluation import evaluator
from ..replay.wording import explain
from .engine import TRY_AUTO, Engine, Slot
from .findings import engine_of
from .registry import ENGINES, TINY, engine_names
from .static import why_unknown
from .tiny import confirm, is_tiny

_FIRST_TRY = 1.0
"""Seconds in the calling process. A small table can still have a million sets to list, for the diameter."""
_BATCH = 2048
"""Sets in one message, from an engine that has them all at hand."""

_Lister = Callable[[Progress], Iterator[list[int]]]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, surveyed: Surveyed) -> None:
        super().__init__()
        self.surveyed = surveyed


class Stopped(Exception):
    """A limit has ended a list before its last set."""


def survey_of(
    instance: Instance, survey: Survey, engine: str, limits: Limits, watch: Watch = None
) -> Surveyed:
    facts: Facts = {}
    if engine in ("auto", TINY.name) and is_tiny(instance, limits):
        progress = Progress(min(_FIRST_TRY, limits.seconds or _FIRST_TRY))
        try:
            _check_start(instance, survey)
            explore(instance, survey, TINY.load().solutions(instance, survey.rule, progress), facts, progress)
        except OutOfTime:
            limits = limits._replace(seconds=limits.seconds and limits.seconds - _FIRST_TRY)
        else:
            for members in _shown(facts):
                confirm(instance, members, TINY.name)
            return Surveyed(facts, TINY.name)
    slots = [(one, slot) for one in ENGINES.values() if one.explore for slot in one.explore(instance)]
    instance = replace(instance, deciders={})
    entrants = [
        slot.entrant(
            one.name + ", again" * bool(slot.function), partial(_attempt, instance, survey, one, slot)
        )
        for one, slot in _chosen(engine, slots)
    ]
    with Race(limits, watch) as race:
        try:
            return _gather(race, entrants, survey, facts, engine)
        except KeyboardInterrupt:
            raise Interrupted(Surveyed(facts, engine, "the run was interrupted")) from None


def _chosen(engine: str, slots: list[tuple[Engine, Slot]]) -> list[tuple[Engine, Slot]]:
    if engine not in (names := engine_names("explore")):
        raise InputError(f"there is no engine {engine!r} for all sets; those are {', '.join(names)}")
    return slots if engine == "auto" else [(ENGINES[engine], Slot())]


def _gather(race: Race, entrants: Sequence[Entrant], survey: Survey, facts: Facts, engine: str) -> Surveyed:
    """Each engine's facts join the others', until none is missing. Two that differ are a fault."""
    for name, result in race.results(entrants):
        if isinstance(result, Error):
            raise result
        if isinstance(result, Part):
            known, new = numbers(facts), numbers(result.value)
            for key in known.keys() & new.keys():
                if known[key] != new[key]:
                    raise Fault(f"the engines disagree on {key}: {name} has {new[key]}, another {known[key]}")
            facts.update(result.value | facts)
            if (known | new).keys() >= {*COUNTS, *survey.extras}:
                return Surveyed(facts, engine_of(name))
        elif result:
            return Surveyed(facts, engine, result)
    return Surveyed(facts, engine, why_unknown(race, engine))


def _attempt(instance: Instance, survey: Survey, engine: Engine, slot: Slot, progress: Progress) -> str:
    """The facts are shared. The result says why no engine can find the rest, if that is so."""
    share, checked = progress.share, set[frozenset[int]]()

    def check_and_share(facts: object) -> None:
        for members in set(_shown(found)) - checked:
            phi = evaluator(instance)
            phi.confirming = True
            if (breach := phi.breach(members)) is not None:
                raise Fault(f"the {engine.name} engine's set is not feasible: {explain(breach, instance)}")
            checked.add(members)
        share(facts)

    found: Facts = {}
    progress.share = check_and_share
    _check_start(instance, survey)
    try:
        source = _source(instance, survey, engine, slot, progress)
    except GaveUp as why:
        progress.report(note=str(why))
        return ""
    progress.enter("deciding")
    try:
        explore(instance, survey, source, found, progress)
    except GaveUp as why:
        return str(why)
    progress.share(found)
    return ""


def _check_start(instance: Instance, survey: Survey) -> None:
    if survey.start is not None:
        check_end(instance, evaluator(instance), survey.start, "start")


def _source(instance: Instance, survey: Survey, engine: Engine, slot: Slot, progress: Progress) -> Listing:
    solutions = getattr(engine.load(), slot.function or "solutions")
    source: Listing = solutions(with_nodes(instance, engine.nodes), survey.rule, progress)
    return source


def _shown(facts: Facts) -> list[frozenset[int]]:
    """The sets that an answer names."""
    pairs = filter(None, [facts.get("diameter"), facts.get("farthest")])
    return [frozenset(members_of(mask)) for far in pairs for mask in (far.one, far.other)]


def batches_of(
    instance: Instance, survey: Survey, engine: str, limits: Limits, most: int | None = None
) -> Generator[list[int], None, None]:
    """The graph's sets, or the first so many, as they are found. A limit raises Stopped."""
    slots = [(one, slot) for one in ENGINES.values() if one.listing for slot in one.listing(instance, survey)]
    task = partial(
        _batches, instance, survey, _chosen(engine, sorted(slots, key=lambda pair: pair[1].delay)), most
    )
    return _received(task, limits, here=engine in ("auto", TINY.name) and is_tiny(instance, limits))


def _received(task: _Lister, limits: Limits, here: bool) -> Generator[list[int], None, None]:
    if here:
        try:
            yield from task(Progress(limits.seconds))
        except OutOfTime:
            raise Stopped("the time limit was reached") from None
        return
    with Race(limits) as race:
        for _, result in race.results([Entrant("listing", partial(_share_batches, task))]):
            if isinstance(result, Error | Stopped):
                raise result
            if result is None:
                return
            yield result.value
        raise Stopped(race.stopped_by)


def _share_batches(task: _Lister, progress: Progress) -> Stopped | None:
    try:
        for batch in task(progress):
            progress.share(batch)
    except GaveUp as why:
        return Stopped(f"{why}; {TRY_AUTO}")
    return None


def _batches(
    instance: Instance,
    survey: Survey,
    slots: Sequence[tuple[Engine, Slot]],
    most: int | None,
    progress: Progress,
) -> Iterator[list[int]]:
    """From the first engine that gets as far as a first set, so the order is the same on every run."""
    _check_start(instance, survey)
    for turn, (engine, slot) in enumerate(slots, 1):
        try:
            source = _source(instance, survey, engine, slot, progress)
            masks: Iterator[int] = islice(
                sets(instance, survey, source, progress), most and min(most, sys.maxsize)
            )
            masks = chain(list(islice(masks, 1)), masks)
        except (GaveUp, MemoryError):
            if turn == len(slots):
                raise
            continue
        while batch := list(islice(masks, _BATCH if isinstance(source, Families) else 1)):
            progress.report()
            yield batch
        return
