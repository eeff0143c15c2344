"""Which of the paper's six problems a formula states, if any: decided by meaning, never by name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ....compiler.formula import And, Const, Edge, Equal, Forall, Formula, Induced, Member, Or, in_set_term
from ....compiler.passes import tiny
from ....compiler.walker import conjuncts, fold
from ....msol.syntax import is_set
from .properties import Bipartite, Edgeless, Forest, Property

MOST_WITNESSES = 4
"""A universal formula is compared with ours on every graph this small."""

_STRONGEST_FIRST = (Edgeless, Forest, Bipartite)


class Hereditary(NamedTuple):
    """φ(X) says that G[V ∖ X] has the property Π or, if `dual`, that G[X] has it."""

    pi: type[Property[Any]]
    dual: bool


def recognise(formula: Formula, variable: str) -> Hereditary | None:
    """What the formula says of the set `variable`. None if that is something else, or cannot be told."""
    if formula.free != {variable}:
        return None
    parts = conjuncts(formula)
    meanings = [_induced(part) for part in parts if isinstance(part, Induced)]
    rest = [part for part in parts if not isinstance(part, Induced)]
    if rest:
        meanings += _universal(rest, variable)
    known = [meaning for meaning in meanings if meaning is not None]
    if len(known) < len(meanings) or len({meaning.dual for meaning in known}) != 1:
        return None
    return min(known, key=lambda meaning: _STRONGEST_FIRST.index(meaning.pi))


def _induced(node: Induced) -> Hereditary | None:
    if not node.positive or node.shape == "connected":
        return None
    inside, outside = in_set_term(node.members, lambda _: True), in_set_term(node.members, lambda _: False)
    return None if inside == outside else Hereditary(Forest if node.shape == "acyclic" else Bipartite, inside)


def _universal(parts: Sequence[Formula], variable: str) -> list[Hereditary | None]:
    """The meaning of a conjunction: none if it always holds, and [None] if it is not one of ours.

    A universal formula fails just when it fails on the subgraph that its few witnesses induce. So two such
    formulas are equivalent if they agree on all graphs of that many vertices or fewer.
    """
    size = max(2, *(fold(part, _witnesses)[part] for part in parts))
    if size > MOST_WITNESSES:
        return [None]
    always, cover, independent = True, True, True
    either = list(tiny.subsets([variable]))
    for kinds, edges in (graph for n in range(size + 1) for graph in tiny.graphs(either, n)):
        value = all(tiny.holds(part, kinds, edges, {}, {}) for part in parts)
        ends = [len(kinds[u]) + len(kinds[v]) for u, v in edges]
        always &= value
        cover &= value == (0 not in ends)
        independent &= value == (2 not in ends)
        if not (always or cover or independent):
            return [None]
    return [] if always else [Hereditary(Edgeless, dual=independent)]


def _witnesses(formula: Formula, below: list[int]) -> int:
    """How many vertices suffice to show the formula false. Too many, unless it is universal."""
    if isinstance(formula, Or | Const | Member | Equal | Edge):
        return sum(below)
    if isinstance(formula, Forall) and not is_set(formula.variable):
        return 1 + below[0]
    return max(below) if isinstance(formula, And) else MOST_WITNESSES + 1
