"""Who answers `list`. The sets come in batches, from a worker unless the instance is tiny."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from itertools import chain, islice

from ...base.errors import Error
from ..exploration import sets
from ..processes.limits import Limits
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant, Race
from ..question import GaveUp, Instance
from ..question.solutions import Families
from ..question.survey import Survey
from .engine import TRY_AUTO, Engine, Slot
from .registry import ENGINES, TINY
from .surveying import check_start, chosen, source_of
from .tiny import is_tiny

_BATCH = 2048
"""Sets in one message, from an engine that has them all at hand."""

_Lister = Callable[[Progress], Iterator[list[int]]]


class Stopped(Exception):
    """A limit has ended a list before its last set."""


def batches_of(
    instance: Instance, survey: Survey, engine: str, limits: Limits, most: int | None = None
) -> Generator[list[int], None, None]:
    """The graph's sets, or the first so many, as they are found. A limit raises Stopped."""
    slots = [(one, slot) for one in ENGINES.values() if one.listing for slot in one.listing(instance, survey)]
    task = partial(
        _batches, instance, survey, chosen(engine, sorted(slots, key=lambda pair: pair[1].delay)), most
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
    check_start(instance, survey)
    for turn, (engine, slot) in enumerate(slots, 1):
        try:
            source = source_of(instance, survey, engine, slot, progress)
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
