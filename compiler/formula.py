"""Formulas in normal form: what every engine but `brute` reads.

Negation stands on atoms alone, as their `positive` flag. Defs, guards and set terms are gone. Variables are
strings, and an upper-case first letter makes a set. No quantifier binds a name that is bound or free around
it. Nodes are interned by a `Builder`, so a formula is a DAG, nodes compare by identity, and passes memoise.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, TypeVar

from ..base.records import Record
from ..msol.syntax import is_set as is_set

Shape = Literal["connected", "acyclic", "bipartite"]
Values = Mapping[str, frozenset[int] | int]
"""What free variables stand for: a set of vertices, or one vertex."""


class Formula(Record):
    free: frozenset[str]

    def __repr__(self) -> str:
        from .show import show

        return show(self)


class Const(Formula):
    value: bool


class Member(Formula):
    vertex: str
    set: str
    positive: bool


class Equal(Formula):
    """Of two different vertex variables."""

    left: str
    right: str
    positive: bool


class Edge(Formula):
    """Of two different vertex variables, which may yet stand for one vertex."""

    left: str
    right: str
    positive: bool


class And(Formula):
    """Two or more parts, none of them an And or a Const."""

    parts: tuple[Formula, ...]


class Or(Formula):
    """Two or more parts, none of them an Or or a Const."""

    parts: tuple[Formula, ...]


class Exists(Formula):
    """Over vertices or sets. A graph may have no vertex, so a vertex's body need not mention it."""

    variable: str
    body: Formula


class Forall(Formula):
    """Over vertices or sets. A graph may have no vertex, so a vertex's body need not mention it."""

    variable: str
    body: Formula


class Induced(Formula):
    """The subgraph induced by {variable : members} has the shape (or, if not `positive`, has it not).

    `members` is a Const, or Member atoms about `variable` under And and Or. The empty set has every shape.
    `definition` says the same as this node, polarity included, in plain MSOL: any reader may use it instead.
    """

    shape: Shape
    variable: str
    members: Formula
    positive: bool
    definition: Formula


TRUE = Const(frozenset(), True)
FALSE = Const(frozenset(), False)

_Node = TypeVar("_Node", bound=Formula)


class Builder:
    """Interns nodes and folds constants. Nodes of another builder may be used as parts."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[Any, ...], Any] = {}
        self._negations: dict[Formula, Formula] = {TRUE: FALSE, FALSE: TRUE}

    def _node(self, kind: type[_Node], free: Iterable[str], *fields: Any) -> _Node:
        key = kind, *fields
        node: _Node | None = self._nodes.get(key)
        if node is None:
            node = self._nodes[key] = kind(frozenset(free), *fields)
        return node

    def member(self, vertex: str, of: str, positive: bool = True) -> Formula:
        return self._node(Member, (vertex, of), vertex, of, positive)

    def equal(self, left: str, right: str, positive: bool = True) -> Formula:
        if left == right:
            return TRUE if positive else FALSE
        return self._node(Equal, (left, right), *sorted((left, right)), positive)

    def edge(self, left: str, right: str, positive: bool = True) -> Formula:
        if left == right:
            return FALSE if positive else TRUE
        return self._node(Edge, (left, right), *sorted((left, right)), positive)

    def all_of(self, parts: Iterable[Formula]) -> Formula:
        return self.junction(And, parts)

    def any_of(self, parts: Iterable[Formula]) -> Formula:
        return self.junction(Or, parts)

    def junction(self, kind: type[And | Or], parts: Iterable[Formula]) -> Formula:
        neutral, absorbing = (TRUE, FALSE) if kind is And else (FALSE, TRUE)
        flat: dict[Formula, None] = {}
        for part in parts:
            if isinstance(part, kind):
                flat.update(dict.fromkeys(part.parts))
            elif isinstance(part, Const):
                if part.value != neutral.value:
                    return absorbing
            else:
                flat[part] = None
        if len(flat) < 2:
            return next(iter(flat), neutral)
        if any(isinstance(part, Member | Equal | Edge) and self.negate(part) in flat for part in flat):
            return absorbing
        return self._node(kind, (name for part in flat for name in part.free), tuple(flat))

    def quantifier(self, kind: type[Exists | Forall], variable: str, body: Formula) -> Formula:
        if variable not in body.free and is_set(variable):
            return body
        if isinstance(body, Const) and body.value == (kind is Forall):
            return body
        return self._node(kind, body.free - {variable}, variable, body)

    def induced(
        self, shape: Shape, variable: str, members: Formula, positive: bool, definition: Formula
    ) -> Formula:
        free = members.free - {variable} | definition.free
        return self._node(Induced, free, shape, variable, members, positive, definition)

    def negate(self, formula: Formula) -> Formula:
        known = self._negations.get(formula)
        if known is None:
            known = self._negations[formula] = self._negated(formula)
        return known

    def _negated(self, formula: Formula) -> Formula:
        match formula:
            case Const(_, value):
                return FALSE if value else TRUE
            case Member(_, vertex, of, positive):
                return self.member(vertex, of, not positive)
            case Equal(_, left, right, positive):
                return self.equal(left, right, not positive)
            case Edge(_, left, right, positive):
                return self.edge(left, right, not positive)
            case And(_, parts):
                return self.any_of([self.negate(part) for part in parts])
            case Or(_, parts):
                return self.all_of([self.negate(part) for part in parts])
            case Exists(_, variable, body):
                return self.quantifier(Forall, variable, self.negate(body))
            case Forall(_, variable, body):
                return self.quantifier(Exists, variable, self.negate(body))
            case Induced(_, shape, variable, members, positive, definition):
                return self.induced(shape, variable, members, not positive, self.negate(definition))
        raise TypeError(type(formula))


def binds_set(formula: Formula) -> bool:
    return isinstance(formula, Exists | Forall) and is_set(formula.variable)


def quantifies_sets(formula: Formula) -> bool:
    """Whether a set quantifier stands anywhere in it, outside the recognised shapes."""
    return any(map(binds_set, subformulas(formula)))


def children(formula: Formula) -> tuple[Formula, ...]:
    """The parts or the body. An Induced node counts as an atom."""
    if isinstance(formula, And | Or):
        return formula.parts
    return (formula.body,) if isinstance(formula, Exists | Forall) else ()


def subformulas(formula: Formula) -> Iterator[Formula]:
    """Each distinct node once, children before parents."""
    seen = {formula}
    stack = [(formula, iter(children(formula)))]
    while stack:
        child = next(stack[-1][1], None)
        if child is None:
            yield stack.pop()[0]
        elif child not in seen:
            seen.add(child)
            stack.append((child, iter(children(child))))


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)
