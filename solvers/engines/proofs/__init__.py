"""Quick proofs of `no` that need no exhaustion. See docs/search.md."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ...processes.progress import Progress
from ...question import Answer, Question
from .frozen_sets import frozen
from .proof import Proof

if TYPE_CHECKING:
    from ....checker.certificate import Argument

__all__ = ["certify", "decide", "frozen", "refute"]

_CERTIFYING = 3.0
"""Seconds. The answer is known to be no, so a proof is worth more time."""


def decide(question: Question, progress: Progress) -> Answer:
    return refute(question, progress) or Answer("unknown")


def refute(question: Question, progress: Progress, seconds: float = 0.5) -> Answer | None:
    """None means that no proof applies."""
    proof = next(_proofs(question, progress, seconds), None)
    return proof and Answer("no", reason=proof.reason)


def certify(question: Question, progress: Progress) -> Argument | None:
    """What a proof looks at is the layout of the states."""
    from ....checker.certificate import Layout
    from ...certifying.closure import by_solver, from_both_ends

    universe = frozenset(range(question.graph.universe))
    for proof in _proofs(question, progress, _CERTIFYING):
        rest = universe.difference(proof.vertices)
        parts = tuple(filter(None, map(rest.intersection, proof.parts)))
        layout = Layout(parts, rest.difference(*parts))
        argument = from_both_ends(partial(by_solver, question, layout, progress.report), progress.report)
        if argument is not None:
            return argument
    return None


def _proofs(question: Question, progress: Progress, seconds: float) -> Iterator[Proof]:
    """`frozen`, and then the proofs that need a SAT solver, for about so many seconds of processor time.

    Confined tokens get several times as long.
    """
    if question.start == question.target:
        return
    yield from filter(None, [frozen(question, progress)])
    from .abstraction import proofs_by_sat

    yield from proofs_by_sat(question, progress, seconds)
