"""The facts of a reconfiguration graph, from the sets that an engine offers. See docs/exploring.md.

Many sets are treated a family at a time, where the engine can do that. Few are listed and joined.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...base.bits import mask_of
from ...base.errors import InputError
from ..processes.progress import Progress
from ..question import GaveUp, Instance
from ..question.solutions import Families, Listing
from ..question.survey import Components, Facts, Far, Survey
from .listed import Listed, tally
from .threshold import threshold

_SET_BYTES, _MOVE_BYTES = 400, 20


def explore(instance: Instance, survey: Survey, source: Listing, facts: Facts, progress: Progress) -> None:
    """Fill in the facts, the cheapest first, and share each as it is found. The start is feasible."""
    if survey.slack is not None or isinstance(source, Families):
        facts["best"] = source.best()
        progress.share(facts)
    sizes = _sizes(instance, survey, facts.get("best"))
    start = None if survey.start is None else mask_of(survey.start)
    listed = None
    if isinstance(source, Families) and survey.rule.tokens == 1:
        family = source.feasible(sizes)
        few = source.few(family)
        if start is not None and source.count(family) > few:
            family, distance, far = source.farthest(start, family)
            facts["farthest"] = Far(distance, start, far)
        if start is None or "farthest" in facts:
            facts["sets"] = source.count(family)
            progress.share(facts)
        if facts.get("sets", 0) > few:
            _by_families(instance, survey, source, family, facts, progress)
        else:
            listed = Listed(source.masks(family), instance.graph, survey.rule, progress)
    else:
        listed = Listed(sets(instance, survey, source, progress), instance.graph, survey.rule, progress)
    if listed is not None:
        listed = _by_list(instance, survey, listed, facts, progress)
    if "best" not in facts:
        facts["best"] = source.best()
        progress.share(facts)
    if survey.threshold:
        facts["threshold"] = threshold(instance, source, progress)
        progress.share(facts)
    if survey.diameter:
        if listed is None:
            assert isinstance(source, Families)
            needed = facts["sets"] * _SET_BYTES + facts["moves"] * _MOVE_BYTES
            if progress.memory is not None and needed > progress.memory:
                raise GaveUp("the diameter needs every set and step in memory, and they do not fit")
            listed = Listed(source.masks(family), instance.graph, survey.rule, progress)
        facts["diameter"] = listed.diameter()


def sets(instance: Instance, survey: Survey, source: Listing, progress: Progress) -> Iterator[int]:
    """The vertices of the reconfiguration graph."""
    sizes = _sizes(instance, survey, None if survey.slack is None else source.best())
    if survey.start is None:
        return source.listed(sizes)
    start = mask_of(survey.start)
    if isinstance(source, Families) and survey.rule.tokens == 1:
        return source.masks(source.component(start, source.feasible(sizes)))
    from .flood import flood

    return flood(instance, survey.rule, start, sizes, progress)


def _sizes(instance: Instance, survey: Survey, best: int | None) -> range:
    """The sizes that the graph's sets can have. It is an error if the start has none of them."""
    sizes = survey.sizes(instance, best)
    if survey.start is None:
        return sizes
    size = len(survey.start)
    if size not in sizes:
        bounds = {
            f"k is {instance.k}": instance.k,
            f"the size asked for is {survey.size}": survey.size,
            f"the best size is {best}, with a slack of {survey.slack}": survey.slack,
        }
        given = " and ".join(words for words, bound in bounds.items() if bound is not None)
        raise InputError(f"the start set has {instance.graph.count_of(size)}, but {given}")
    return range(size, size + 1) if survey.rule.swaps else sizes


def _by_list(instance: Instance, survey: Survey, listed: Listed, facts: Facts, progress: Progress) -> Listed:
    """Returns the graph that the facts are about."""
    if survey.start is not None:
        start = mask_of(survey.start)
        part = listed.component(start)
        if len(part) < len(listed.masks):
            listed = Listed(part, instance.graph, survey.rule, progress)
        facts["farthest"] = listed.farthest(start)
    facts["sets"], facts["moves"], facts["frozen"] = len(listed.masks), listed.moves, listed.frozen
    progress.share(facts)
    facts["components"] = listed.components()
    progress.share(facts)
    return listed


def _by_families(
    instance: Instance, survey: Survey, source: Families[Any], family: Any, facts: Facts, progress: Progress
) -> None:
    """Frozen sets are counted in bulk. Other components go one by one, until few sets are left to list."""
    facts["moves"], rest = source.moves(family)
    left = source.count(rest)
    facts["frozen"] = facts["sets"] - left
    progress.share(facts)
    components: Components = {}
    if facts["frozen"]:
        tally(components, 1, source.pick(family ^ rest), facts["frozen"])
    elif "farthest" in facts:
        tally(components, left, facts["farthest"].one)
        left = 0
    searched, few = 0, source.few(rest)
    while left > searched * few:
        example = source.pick(rest)
        part = source.component(example, rest)
        size = source.count(part)
        tally(components, size, example)
        rest, left, searched = rest ^ part, left - size, searched + 1
    if left:
        listed = Listed(source.masks(rest), instance.graph, survey.rule, progress)
        for size, alike in listed.components().items():
            tally(components, size, alike.example, alike.number)
    facts["components"] = components
    progress.share(facts)
