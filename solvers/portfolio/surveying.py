"""Who answers `explore`. A tiny instance takes no process, and others run under the limits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...base.bits import members_of
from ...base.errors import Error, Fault, InputError
from ...base.records import replace
from ..exploration import explore
from ..lowering import with_nodes
from ..processes.limits import Limits
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant, Part, Race, Watch
from ..question import GaveUp, Instance
from ..question.solutions import Listing
from ..question.survey import COUNTS, Facts, Survey, Surveyed, numbers
from ..replay import check_end
from ..replay.evaluation import evaluator
from ..replay.wording import explain
from .engine import Engine, Slot, entrants_for
from .findings import engine_of
from .registry import ENGINES, TINY, engine_names
from .static import why_unknown
from .tiny import confirm, is_tiny

_FIRST_TRY = 1.0
"""Seconds in the calling process. A small table can still have a million sets to list, for the diameter."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, surveyed: Surveyed) -> None:
        super().__init__()
        self.surveyed = surveyed


def survey_of(
    instance: Instance, survey: Survey, engine: str, limits: Limits, watch: Watch = None
) -> Surveyed:
    facts: Facts = {}
    if engine in ("auto", TINY.name) and is_tiny(instance, limits):
        progress, finished = Progress(min(_FIRST_TRY, limits.seconds or _FIRST_TRY)), False
        try:
            check_start(instance, survey)
            explore(instance, survey, TINY.load().solutions(instance, survey.rule, progress), facts, progress)
        except OutOfTime:
            limits = limits._replace(seconds=limits.seconds and limits.seconds - _FIRST_TRY)
        else:
            finished = True
        for members in _shown(facts):
            confirm(instance, members, TINY.name)
        if finished:
            return Surveyed(facts, TINY.name)
    slots = [(one, slot) for one in ENGINES.values() if one.explore for slot in one.explore(instance)]
    instance = replace(instance, deciders={})
    entrants = entrants_for(chosen(engine, slots), partial(_attempt, instance, survey))
    with Race(limits, watch) as race:
        try:
            return _gather(race, entrants, survey, facts, engine)
        except KeyboardInterrupt:
            raise Interrupted(Surveyed(facts, engine, "the run was interrupted")) from None


def chosen(engine: str, slots: list[tuple[Engine, Slot]]) -> list[tuple[Engine, Slot]]:
    """The slots for `auto`, or else the engine that the user named."""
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
    check_start(instance, survey)
    try:
        source = source_of(instance, survey, engine, slot, progress)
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


def check_start(instance: Instance, survey: Survey) -> None:
    if survey.start is not None:
        check_end(instance, evaluator(instance), survey.start, "start")


def source_of(instance: Instance, survey: Survey, engine: Engine, slot: Slot, progress: Progress) -> Listing:
    solutions = getattr(engine.load(), slot.function or "solutions")
    source: Listing = solutions(with_nodes(instance, engine.nodes), survey.rule, progress)
    return source


def _shown(facts: Facts) -> list[frozenset[int]]:
    """The sets that an answer names."""
    pairs = filter(None, [facts.get("diameter"), facts.get("farthest")])
    return [frozenset(members_of(mask)) for far in pairs for mask in (far.one, far.other)]
