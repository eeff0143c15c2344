"""Rewrites of a question into one that an engine takes, each with its way back for the answer."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Literal, TypeVar

from ...base.records import replace
from ...compiler.formula import Derived, Joined
from ...compiler.walker import expanded, subformulas
from ..processes.progress import Progress
from ..question import Answer, Instance, Question
from .lengths import decide_exactly, refuted_by_counting

Decide = Callable[[Question, Progress], Answer]
Option = Literal["exactly", "parity", "sigma", "literal", "tokens"]
"""What an engine may take beyond the plain question, which is for at most `max_steps` steps.

exactly   It gets every exact length as it was asked.
parity    It gets the exact lengths that no plain question settles, and may answer with any sequence whose
          length the question `admits`.
sigma, literal, tokens   These cannot be rewritten, so an engine without them declines.
"""

_Asked = TypeVar("_Asked", bound=Instance)


def decide_lowered(
    decide: Decide, options: Collection[Option], question: Question, progress: Progress
) -> Answer:
    """The answer to the question as it was asked, from an engine that takes only these options."""
    refutation = refuted_by_counting(question)
    if refutation is not None:
        return refutation
    if question.exactly and not question.literal and "exactly" not in options:
        return decide_exactly(
            lambda lowered: decide(lowered, progress), question, "parity" in options, progress.memory
        )
    return decide(question, progress)


def with_nodes(instance: _Asked, nodes: Collection[type[Derived]]) -> _Asked:
    """Each derived node of another kind than these becomes its definition, or is not made at all."""
    formula = instance.formula
    if Joined not in nodes and any(isinstance(node, Joined) for node in subformulas(formula)):
        formula = instance.problem.formula_without_paths
    formula = expanded(formula, nodes)
    return instance if formula is instance.formula else replace(instance, rewritten=formula)


def with_decomposition(instance: _Asked, width: int | None) -> _Asked | None:
    """With the user's decomposition, or one of at most this width, if any is given; None if none is found."""
    if width is None or instance.td is not None:
        return instance
    from ...graphs.decomposition import narrow

    td = narrow(instance.graph, width)
    return None if td is None else replace(instance, td=td)
