"""Formulas without set quantifiers on graphs of a few vertices, and when those speak for all graphs.

A tiny graph is the kinds of its vertices 0, 1, ... and its edges.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, product
from math import inf
from typing import TypeVar, assert_never

from ...msol.syntax import is_set
from ..formula import (
    And,
    Const,
    Count,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
)
from ..walker import fold, quantifies_sets, subformulas

VERTEX = "x0"
"""The variable of a derived node's `members`."""
MAX_EFFORT = 10_000
"""The `effort` up to which a formula is tried on tiny graphs."""

_Item = TypeVar("_Item")
Kind = frozenset[str]
"""The sets that hold a vertex."""
Edges = Collection[tuple[int, int]]
_Known = dict[tuple[object, ...], bool]


def prefix_length(formula: Formula, kind: type[Exists | Forall]) -> float:
    """The length of the formula's prefix in prenex form, if all its quantifiers are `kind` over vertices."""
    match formula:
        case Exists(_, variable, body) | Forall(_, variable, body):
            return (
                1 + prefix_length(body, kind) if isinstance(formula, kind) and not is_set(variable) else inf
            )
        case And(_, parts) | Or(_, parts):
            counts = [prefix_length(part, kind) for part in parts]
            return max(counts) if isinstance(formula, And) == (kind is Forall) else sum(counts)
        case Const() | Member() | Equal() | Edge():
            return 0
        case Near() | Count() | Induced() | Joined():
            return inf
    assert_never(formula)


def effort(formula: Formula) -> int:
    """The most steps that `holds` takes on three vertices. It visits a shared node once for each use."""

    def steps(node: Formula, below: list[int]) -> int:
        return 1 + (3 if isinstance(node, Exists | Forall) and not is_set(node.variable) else 1) * sum(below)

    return fold(formula, steps)[formula]


def all_hold(formulas: Sequence[Formula], kinds: Sequence[Kind], edges: Edges) -> bool:
    return all(holds(formula, kinds, edges, {}) for formula in formulas)


def holds(
    formula: Formula, kinds: Sequence[Kind], edges: Edges, at: dict[str, int], known: _Known | None = None
) -> bool:
    """Truth of a first-order formula on a tiny graph. `known` remembers results on this same graph."""
    match formula:
        case Member(_, vertex, of, positive):
            return (of in kinds[at[vertex]]) == positive
        case Edge(_, left, right, positive):
            return ((at[left], at[right]) in edges or (at[right], at[left]) in edges) == positive
        case Equal(_, left, right, positive):
            return (at[left] == at[right]) == positive
        case And(_, parts) | Or(_, parts):
            values = (holds(part, kinds, edges, at, known) for part in parts)
        case Exists(_, variable, body) | Forall(_, variable, body) if not is_set(variable):
            values = (holds(body, kinds, edges, {**at, variable: v}, known) for v in range(len(kinds)))
        case Const(_, value):
            return value
        case Exists() | Forall() | Near() | Count() | Induced() | Joined():
            raise TypeError(f"{formula} is not plain first-order")
        case _:
            assert_never(formula)
    combine = all if isinstance(formula, And | Forall) else any
    if known is None:
        return combine(values)
    key = formula, *map(at.get, formula.free)
    return known[key] if key in known else known.setdefault(key, combine(values))


def subsets(items: Sequence[_Item]) -> Iterator[frozenset[_Item]]:
    return (frozenset(some) for size in range(len(items) + 1) for some in combinations(items, size))


def sees_only_neighbours(rule: Formula, kinds: Collection[Kind], chosen: Collection[Kind]) -> bool:
    """Whether the rule is `forall x. ψ`, where ψ is true of an x that is not of a chosen kind, and otherwise
    depends only on the subgraph that x and its chosen neighbours induce."""
    if not isinstance(rule, Forall) or quantifies_sets(rule):
        return False
    x = rule.variable
    if not all(_settled(rule.body, {x: kind}, False) for kind in kinds if kind not in chosen):
        return False
    # A variable may range over other vertices if, as its value, each is as good as x itself.
    nodes, loose = list(subformulas(rule.body)), set()
    for node in nodes:
        if isinstance(node, Exists | Forall):
            y, neutral = node.variable, isinstance(node, Forall)
            tested = {one.set for one in nodes if isinstance(one, Member) and one.vertex == y}
            for centre, kind, edge in product(chosen, kinds, (False, True)):
                if (edge and kind in chosen) or _settled(node.body, {x: centre, y: kind}, edge) is neutral:
                    continue
                if kind & tested != centre & tested:
                    return False
                loose.add(y)
    return not any(
        isinstance(node, Edge) or (isinstance(node, Equal) and node.free <= loose | {x})
        for node in nodes
        if node.free & loose
    )


def forbids(rule: Formula, kind: Kind) -> bool:
    """Whether the rule is plainly false of every graph that has a vertex of this kind."""
    if not isinstance(rule, Forall) or is_set(rule.variable):
        return False
    return _settled(rule.body, {rule.variable: kind}, False) is False


def _settled(formula: Formula, kinds: Mapping[str, Kind], edge: bool) -> bool | None:
    """The truth, if it follows from the kinds of one or two variables and from whether they are adjacent."""
    match formula:
        case Member(_, vertex, of, positive) if vertex in kinds:
            return (of in kinds[vertex]) == positive
        case Edge(_, left, right, positive) if left in kinds and right in kinds:
            return edge == positive
        case Exists(_, _, body) | Forall(_, _, body):
            return _settled(body, kinds, edge)
        case And(_, parts) | Or(_, parts):
            values, absorbing = {_settled(part, kinds, edge) for part in parts}, isinstance(formula, Or)
            return absorbing if absorbing in values else None if None in values else not absorbing
        case Const() | Member() | Edge() | Equal() | Near() | Count() | Induced() | Joined():
            return None
    assert_never(formula)


def graphs(kinds: Collection[Kind], size: int) -> Iterator[tuple[Sequence[Kind], Edges]]:
    return product(combinations_with_replacement(kinds, size), subsets(list(combinations(range(size), 2))))
