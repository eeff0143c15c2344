"""The facts of `explore`, and the sets of `list`, as text for people."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import compress

from msolreconf.base.errors import counted
from msolreconf.graphs.formats import quote_name
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.survey import COUNTS, Facts, Survey, Surveyed, numbers


def braced(names: Sequence[Hashable]) -> Callable[[int], str]:
    """A function that writes a set, given as a mask, in the form that `--start` reads: {1,4,7}."""
    return joined_names([quote_name(name) for name in names], "{", ",", "}")


def joined_names(words: Sequence[str], before: str, between: str, after: str) -> Callable[[int], str]:
    as_bytes = bytes.maketrans(b"01", b"\0\1")
    return lambda mask: (
        before + between.join(compress(words, f"{mask:b}"[::-1].encode().translate(as_bytes))) + after
    )


def figure(number: int | None) -> str:
    """With separators, or rounded if it has more digits than anyone reads."""
    if number is None:
        return "unknown"
    if number < 10**40:
        return f"{number:,}"
    from decimal import Decimal

    return f"about {Decimal(number):.4e}".replace("e+", "e")


def survey_rows(instance: Instance, survey: Survey, facts: Facts) -> list[tuple[str, str]]:
    """Each fact that was asked for: its name, and its value in words."""
    known, written = numbers(facts), braced(instance.graph.names)
    keys = [*COUNTS, *survey.extras]
    rows = {key: "none" if key in known and known[key] is None else figure(known.get(key)) for key in keys}
    if far := facts.get("diameter"):
        rows["diameter"] += f", from {written(far.one)} to {written(far.other)}"
    if far := facts.get("farthest"):
        rows["farthest"] = f"{written(far.other)}, after {counted(far.distance, 'step')}"
    return list(rows.items())


def survey_headline(survey: Survey, surveyed: Surveyed) -> str:
    """What follows the verdict."""
    if surveyed.reason:
        return surveyed.reason
    if survey.start is not None:
        return "the start is frozen" if surveyed.facts["frozen"] else "the component of the start"
    components = numbers(surveyed.facts)["components"]
    return {0: "no sets", 1: "connected"}.get(components or 0, "not connected")


def survey_lines(instance: Instance, survey: Survey, surveyed: Surveyed) -> Iterator[str]:
    """The headline has no 'yes', which would seem to say that the graph is connected."""
    yield "unknown: " * bool(surveyed.reason) + survey_headline(survey, surveyed)
    yield from (f"  {key:<10}  {value}" for key, value in survey_rows(instance, survey, surveyed.facts))
    yield f"engine: {surveyed.engine}"
