"""Making formulas in normal form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, assert_never

from ..msol.syntax import is_set
from .formula import (
    EDGES,
    FALSE,
    TRUE,
    And,
    Const,
    Count,
    Derived,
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
    Quantifier,
    Shape,
)

_Node = TypeVar("_Node", bound=Formula)


class Builder:
    """Interns nodes and folds constants. Nodes of another builder may be used as parts."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[Any, ...], Any] = {}
        self._negations: dict[Formula, Formula] = {TRUE: FALSE, FALSE: TRUE}
        self._names = 0

    def fresh_like(self, variable: str) -> str:
        """A new name with the same first letter, and so of the same sort. No user's name has its mark."""
        self._names += 1
        return f"{variable[0]}#new{self._names}"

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

    def near(self, left: str, right: str, radius: int, positive: bool = True) -> Formula:
        if left == right or radius < 0:
            return TRUE if positive == (radius >= 0) else FALSE
        if radius < 2:
            cases = [self.equal(left, right, positive), *[self.edge(left, right, positive)] * radius]
            return self.junction(Or if positive else And, cases)
        return self._node(Near, (left, right), *sorted((left, right)), radius, positive)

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
        if any(isinstance(part, Member | Equal | Edge | Near) and self.negate(part) in flat for part in flat):
            return absorbing
        return self._node(kind, (name for part in flat for name in part.free), tuple(flat))

    def quantifier(self, kind: type[Exists | Forall], variable: str, body: Formula) -> Formula:
        if variable not in body.free and is_set(variable):
            return body
        if isinstance(body, Const) and body.value == (kind is Forall):
            return body
        return self._node(kind, body.free - {variable}, variable, body)

    def count(
        self, variable: str, body: Formula, first: int, period: int = 1, positive: bool = True
    ) -> Formula:
        if body is FALSE or (period == 1 and first <= 0):
            return TRUE if positive == (first <= 0) else FALSE
        if period == first < 2:
            some = self.quantifier(Exists, variable, body)
            return some if positive == bool(first) else self.negate(some)
        return self._node(Count, body.free - {variable}, variable, body, first, period, positive)

    def rebound(self, node: Quantifier, variable: str, body: Formula) -> Formula:
        """The same quantifier with another variable and body."""
        if isinstance(node, Count):
            return self.count(variable, body, node.first, node.period, node.positive)
        return self.quantifier(type(node), variable, body)

    def induced(
        self,
        shape: Shape,
        variable: str,
        members: Formula,
        positive: bool,
        definition: Formula,
        subdivided: bool = False,
    ) -> Formula:
        free = (members.free - {variable}).union(definition.free, [EDGES] * subdivided)
        return self._node(Induced, free, shape, variable, members, positive, definition, subdivided)

    def joined(
        self, left: str, right: str, variable: str, members: Formula, positive: bool, definition: Formula
    ) -> Formula:
        free = members.free - {variable} | definition.free | {left, right}
        return self._node(Joined, free, left, right, variable, members, positive, definition)

    def derived(self, node: Derived, members: Formula, definition: Formula) -> Formula:
        """The same claim about other members."""
        if isinstance(node, Induced):
            return self.induced(
                node.shape, node.variable, members, node.positive, definition, node.subdivided
            )
        return self.joined(node.left, node.right, node.variable, members, node.positive, definition)

    def rebuilt(self, formula: Formula, children: Sequence[Formula]) -> Formula:
        """The same kind of node over other children."""
        match formula:
            case And() | Or():
                return self.junction(type(formula), children)
            case Exists() | Forall() | Count():
                return self.rebound(formula, formula.variable, *children)
            case Const() | Member() | Equal() | Edge() | Near() | Induced() | Joined():
                return formula
        assert_never(formula)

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
            case Near(_, left, right, radius, positive):
                return self.near(left, right, radius, not positive)
            case Count(_, variable, body, first, period, positive):
                return self.count(variable, body, first, period, not positive)
            case And(_, parts):
                return self.any_of([self.negate(part) for part in parts])
            case Or(_, parts):
                return self.all_of([self.negate(part) for part in parts])
            case Exists(_, variable, body):
                return self.quantifier(Forall, variable, self.negate(body))
            case Forall(_, variable, body):
                return self.quantifier(Exists, variable, self.negate(body))
            case Induced(_, shape, variable, members, positive, definition, subdivided):
                denial = self.negate(definition)
                return self.induced(shape, variable, members, not positive, denial, subdivided)
            case Joined(_, left, right, variable, members, positive, definition):
                return self.joined(left, right, variable, members, not positive, self.negate(definition))
        assert_never(formula)
