"""An answer as text for people, and in the CoRe Challenge's format."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import compress

from msolreconf.base.errors import counted
from msolreconf.graphs.formats import quote_name
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.question import Answer, Instance, Question
from msolreconf.solvers.question.steps import sets_along, sizes_along
from msolreconf.solvers.question.survey import COUNTS, Facts, Survey, Surveyed, numbers
from msolreconf.solvers.replay.wording import describe

_SMALL = 12
"""Sets up to this size are written out beside each step."""


def text_lines(
    question: Question, answer: Answer, cross_check: bool = False, tightest: bool = False
) -> Iterator[str]:
    """The answer, then each step with the set's size, then who answered."""
    yield _headline(question, answer) + _bound(question, answer) * tightest
    if answer.steps is not None:
        yield from _table(question, answer)
    elif answer.reason:
        yield f"{'proof' if answer.verdict == 'no' else 'cause'}: {answer.reason}"
    yield f"engine: {answer.engine}{cross_check_remark(answer) if cross_check else ''}"


def cross_check_remark(answer: Answer) -> str:
    if answer.confirmed_by:
        return f", cross-checked by {answer.confirmed_by}"
    return "; not cross-checked, as no independent engine finished"


def _headline(question: Question, answer: Answer) -> str:
    if answer.steps is not None:
        return f"yes: {counted(len(answer.steps), 'step')}" + ", shortest" * answer.shortest
    if answer.verdict == "unknown":
        known = answer.bound > 1 and not question.exactly
        return "unknown" + f": no sequence of up to {counted(answer.bound - 1, 'step')}" * known
    if question.sigma:
        return f"no: no sequence has the signs {question.sigma}"
    if question.max_steps is None:
        return "no: the target cannot be reached"
    how = "exactly" if question.exactly else "up to"
    return f"no: no sequence of {how} {counted(question.max_steps, 'step')}"


def _bound(question: Question, answer: Answer) -> str:
    if answer.verdict == "yes":
        return f", at the tightest bound k = {question.k}"
    return (
        ""
        if answer.verdict == "unknown"
        else ", at any k"
        if question.k is None
        else f", even at k = {question.k}"
    )


def _table(question: Question, answer: Answer) -> Iterator[str]:
    steps, graph = answer.steps or (), question.graph
    described = {step: describe(step, graph) for step in set(steps)}
    actions = ["start", *map(described.__getitem__, steps)]
    sizes = sizes_along(len(question.start), steps)
    sets = sets_along(question.start, steps) if max(sizes) <= _SMALL else None
    digits, width, places = len(str(len(steps))), max(map(len, actions)), len(str(max(sizes)))
    for number, (action, size) in enumerate(zip(actions, sizes, strict=True)):
        members = "" if sets is None else f"  {{{', '.join(_names(next(sets), graph))}}}"
        yield f"  {number or '':>{digits}}  {action:<{width}}  size {size:>{places}}{members}"


def core_lines(question: Question, answer: Answer, tightest: bool = False) -> Iterator[str]:
    """The format has no word for unknown, so that is a comment, with no `a` line."""
    graph = question.graph
    yield " ".join(["s", *_names(question.start, graph)])
    yield " ".join(["t", *_names(question.target, graph)])
    if answer.verdict == "unknown":
        yield f"c {_headline(question, answer)}; {answer.reason}"
        return
    if tightest and answer.verdict == "yes":
        yield f"c the tightest bound is k = {question.k}"
    yield f"a {answer.verdict.upper()}"
    if answer.steps is not None:
        name = {
            v: quote_name(graph.names[v])
            for v in {*question.start, *(step.add or 0 for step in answer.steps)}
        }
        for members in sets_along(question.start, answer.steps):
            yield " ".join(["a", *map(name.__getitem__, sorted(members))])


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


def _names(members: Iterable[int], graph: Graph) -> list[str]:
    return [quote_name(graph.names[v]) for v in sorted(members)]
