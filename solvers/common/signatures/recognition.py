"""Which of the paper's six problems a formula states, if any: decided by meaning, never by name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple, assert_never

from ....compiler.formula import (
    And,
    Const,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Member,
    Or,
    in_set_term,
    is_set,
)
from ....compiler.walk import conjuncts, fold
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
        meanings += _universal(rest)
    known = [meaning for meaning in meanings if meaning is not None]
    if len(known) < len(meanings) or len({meaning.dual for meaning in known}) != 1:
        return None
    return min(known, key=lambda meaning: _STRONGEST_FIRST.index(meaning.pi))


def _induced(node: Induced) -> Hereditary | None:
    if not node.positive or node.shape == "connected":
        return None
    inside, outside = in_set_term(node.members, lambda _: True), in_set_term(node.members, lambda _: False)
    return None if inside == outside else Hereditary(Forest if node.shape == "acyclic" else Bipartite, inside)


def _universal(parts: Sequence[Formula]) -> list[Hereditary | None]:
    """The meaning of a conjunction: none if it always holds, and [None] if it is not one of ours.

    A universal formula fails just when it fails on the subgraph that its few witnesses induce. So two such
    formulas are equivalent if they agree on all graphs of that many vertices or fewer.
    """
    size = max(2, *(fold(part, _witnesses)[part] for part in parts))
    if size > MOST_WITNESSES:
        return [None]
    always, cover, independent = True, True, True
    for model in _models(size):
        value = all(model.holds(part, {}) for part in parts)
        ends = [model.members[u] + model.members[v] for u, v in model.edges]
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


def _models(size: int) -> Iterator[_Model]:
    """Every graph of at most `size` vertices, with every set X."""
    for n in range(size + 1):
        pairs = list(combinations(range(n), 2))
        for chosen, inside in product(range(1 << len(pairs)), range(n + 1)):
            edges = frozenset(pair for i, pair in enumerate(pairs) if chosen >> i & 1)
            yield _Model([v < inside for v in range(n)], edges)


class _Model:
    """A tiny graph with one set, in which to evaluate universal formulas."""

    def __init__(self, members: Sequence[bool], edges: frozenset[tuple[int, int]]) -> None:
        self.members = members
        self.edges = edges
        self._known: dict[tuple[Formula, tuple[int | None, ...]], bool] = {}

    def holds(self, formula: Formula, at: Mapping[str, int]) -> bool:
        key = formula, tuple(map(at.get, formula.free))
        if key not in self._known:
            self._known[key] = self._value(formula, at)
        return self._known[key]

    def _value(self, formula: Formula, at: Mapping[str, int]) -> bool:
        match formula:
            case Const(_, value):
                return value
            case Member(_, vertex, _, positive):
                return self.members[at[vertex]] == positive
            case Equal(_, left, right, positive):
                return (at[left] == at[right]) == positive
            case Edge(_, left, right, positive):
                return (tuple(sorted((at[left], at[right]))) in self.edges) == positive
            case And(_, parts):
                return all(self.holds(part, at) for part in parts)
            case Or(_, parts):
                return any(self.holds(part, at) for part in parts)
            case Forall(_, variable, body):
                return all(self.holds(body, {**at, variable: v}) for v in range(len(self.members)))
            case Exists() | Induced():
                raise TypeError(f"{formula} is not universal")
        assert_never(formula)
