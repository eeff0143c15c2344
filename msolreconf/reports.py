"""An answer as text for people, and in the CoRe Challenge's format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msolreconf.base.errors import counted
from msolreconf.graphs.formats import quote_name
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.steps import sets_along, sizes_along
from msolreconf.solvers.replay.wording import describe

_SMALL = 12
"""Sets up to this size are written out beside each step."""


class Certification(NamedTuple):
    """What came of asking for a certificate."""

    path: str
    why_not: str | None = None
    engine: str = ""
    """Whose argument the certificate has, if it needs one."""

    def json_keys(self) -> dict[str, object]:
        return {
            "certified": self.why_not is None,
            "certified_by": self.engine or None,
            "why_not_certified": self.why_not,
        }

    def __str__(self) -> str:
        return f"certified: {self.path}" if self.why_not is None else f"not certified: {self.why_not}"


def text_lines(
    question: Question,
    answer: Answer,
    cross_check: bool = False,
    tightest: bool = False,
    certification: Certification | None = None,
) -> Iterator[str]:
    """The answer, then each step with the set's size, then who answered."""
    yield _headline(question, answer) + _bound(question, answer) * tightest
    if answer.steps is not None:
        yield from _table(question, answer)
    elif answer.reason:
        yield f"{'proof' if answer.verdict == 'no' else 'cause'}: {answer.reason}"
    yield f"engine: {answer.engine}{cross_check_remark(answer) if cross_check else ''}"
    if certification is not None:
        yield str(certification)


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
    return f"no: {denial(question)}"


def denial(question: Question) -> str:
    """What a no says."""
    if question.sigma:
        return f"no sequence has the signs {question.sigma}"
    if question.max_steps is None:
        return "the target cannot be reached"
    how = "exactly" if question.exactly else "up to"
    return f"no sequence of {how} {counted(question.max_steps, 'step')}"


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
            for v in {*question.start, *(v for step in set(answer.steps) for v in step.added)}
        }
        for members in sets_along(question.start, answer.steps):
            yield " ".join(["a", *map(name.__getitem__, sorted(members))])


def _names(members: Iterable[int], graph: Graph) -> list[str]:
    return [quote_name(graph.names[v]) for v in sorted(members)]
