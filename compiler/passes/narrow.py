"""Scope narrowing: each quantifier covers as little as it can.

An automaton's states multiply under a quantifier and add up beside it, and a narrow scope shows a
quantifier's guard. Every rule here also holds on the graph with no vertices.
"""

from __future__ import annotations

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import FALSE, TRUE, And, Edge, Equal, Exists, Forall, Formula, Or
from ..walker import fold
from .rename import Renamer


def narrow_scopes(formula: Formula, builder: Builder) -> Formula:
    return fold(formula, _Narrower(builder).narrowed)[formula]


class _Narrower:
    def __init__(self, builder: Builder) -> None:
        self._build = builder
        self._substitute = Renamer(builder).substitute
        self._done: dict[tuple[type, str, Formula], Formula] = {}

    def narrowed(self, node: Formula, children: list[Formula]) -> Formula:
        if isinstance(node, Exists | Forall):
            return self.push(type(node), node.variable, *children)
        if isinstance(node, And | Or):
            return self.junction(type(node), children)
        return self._build.rebuilt(node, children)

    def junction(self, kind: type[And | Or], parts: list[Formula]) -> Formula:
        """Graphs have no loops, so beside `E(x, y)` an `and x != y` says nothing; likewise negated."""
        joined = self._build.junction(kind, parts)
        if not isinstance(joined, kind):
            return joined
        sign = kind is And
        edges = {part.free for part in joined.parts if isinstance(part, Edge) and part.positive == sign}
        return self._build.junction(
            kind,
            [
                p
                for p in joined.parts
                if not (isinstance(p, Equal) and p.positive != sign and p.free in edges)
            ],
        )

    def push(self, kind: type[Exists | Forall], variable: str, body: Formula) -> Formula:
        """The quantifier over `body`, which is narrow already."""
        key = kind, variable, body
        if key not in self._done:
            self._done[key] = self._pushed(kind, variable, body)
        return self._done[key]

    def _pushed(self, kind: type[Exists | Forall], variable: str, body: Formula) -> Formula:
        build = self._build
        spreads: type[And | Or] = And if kind is Forall else Or
        other: type[And | Or] = Or if kind is Forall else And
        if variable not in body.free:
            if is_set(variable) or not all(map(is_set, body.free)):
                return body  # There is always a set, and a vertex in scope shows that there is a vertex.
            emptiness = build.quantifier(kind, variable, FALSE if kind is Forall else TRUE)
            return build.junction(other, [body, emptiness])
        if isinstance(body, spreads):
            return self.junction(spreads, [self.push(kind, variable, part) for part in body.parts])
        parts = body.parts if isinstance(body, other) else (body,)
        inside = [part for part in parts if variable in part.free]
        if len(inside) < len(parts):
            outside = [part for part in parts if variable not in part.free]
            return self.junction(other, [*outside, self.push(kind, variable, build.junction(other, inside))])
        if is_set(variable):
            return build.quantifier(kind, variable, body)
        for part in parts:
            if isinstance(part, Equal) and part.positive == (kind is Exists):
                return self._substitute(body, variable, part.left if part.right == variable else part.right)
        # Like quantifiers commute. With the set outside there is one search for a set, not one per vertex.
        sets = [part for part in parts if isinstance(part, kind) and is_set(part.variable)]
        if len(sets) == 1 and sets[0].variable not in body.free:
            opened = build.junction(other, [sets[0].body if part is sets[0] else part for part in parts])
            return self.push(kind, sets[0].variable, self.push(kind, variable, opened))
        return build.quantifier(kind, variable, body)
