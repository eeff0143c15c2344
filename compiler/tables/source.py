"""A formula as the text of a Python function that computes its truth table on any graph.

The text holds no name that a user chose. A *scope* lists the set variables that a table ranges over. A part
that mentions none of them is computed in the empty scope, where a table is 0 or 1, and so is a condition.

A quantified set has n elements. The problem's own set has only `universe` many, so the constant tables of a
scope that begins with it have names of their own.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, assert_never

from ...msol.syntax import is_set
from ..formula import (
    EDGES,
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
    Quantifier,
)
from ..walker import subformulas, vertex_variables
from .sets import BOTH, INNER, OUTER

Scope = tuple[str, ...]
_INLINE = 4
"""So many atoms are not worth a function."""
_LONGEST = 30
"""Operands in one chain of operators. Python's compiler recurses on each."""


class Work(NamedTuple):
    """`times` * n^`power` operations on tables over `depth` sets, of which `own` is the problem's set."""

    times: int
    power: int
    depth: int
    own: bool = False


class Source:
    """`text` defines `table(adj, around, labels)`. `TruthTable` gives the names that it leaves open."""

    def __init__(self, formula: Formula, scope: Scope) -> None:
        self.work: list[Work] = []
        self.kept: list[Work] = []
        """The tables that are remembered, counted like operations."""
        self.scopes = {(len(scope), bool(scope))}
        """The `depth` and `own` of each."""
        self.counts: list[Count] = []
        self._own = scope
        self._names: dict[str, str] = {}
        self._functions: dict[tuple[object, Scope], str] = {}
        self._bodies: dict[str, list[str]] = {}
        self._remembered: set[str] = set()
        labels = [
            f"{self._name(name)} = labels[{i}]" for i, name in enumerate(sorted(formula.free - {*scope}))
        ]
        result = self._table(formula, scope, frozenset())
        lines = ["def table(adj, around, labels):", *labels]
        for name, body in self._bodies.items():
            lines += ["@remembered"] * (name in self._remembered) + [
                body[0],
                *(f"  {line}" for line in body[1:]),
            ]
        self.text = "\n  ".join([*lines, f"return {result}"])

    def _name(self, variable: str) -> str:
        return self._names.setdefault(variable, f"v{len(self._names)}")

    def _tag(self, scope: Scope) -> str:
        self.scopes.add(kind := (len(scope), self._is_own(scope)))
        return tag(*kind)

    def _is_own(self, scope: Scope) -> bool:
        return bool(scope) and scope[:1] == self._own

    def _elements(self, scope: Scope) -> str:
        return f"({len(scope) - 1} * n + universe)" if self._is_own(scope) else f"{len(scope)} * n"

    def _work(self, times: int, power: int, scope: Scope) -> Work:
        return Work(times, power, len(scope), self._is_own(scope))

    def _table(self, node: Formula, scope: Scope, bound: frozenset[str]) -> str:
        """An expression for the table. It is evaluated for each value of the vertex variables `bound`."""
        name, depth = self._name, self._tag(scope)
        if scope and node.free.isdisjoint(scope):
            return f"(all{depth} if {self._table(node, (), bound)} else 0)"
        self.work.append(self._work(1, len(bound), scope))
        match node:
            case Const(_, value):
                return str(int(value))
            case Member(_, vertex, of, positive) if of in scope:
                block = len(scope) - 1 - scope[::-1].index(of)
                return f"{'in' if positive else 'out'}{depth}_{block}[{name(vertex)}]"
            case Member(_, vertex, of, positive):
                return f"({name(vertex)} {'in' if positive else 'not in'} {name(of)})"
            case Edge(_, left, right, positive):
                return f"({name(left)} {'in' if positive else 'not in'} adj[{name(right)}])"
            case Equal(_, left, right, positive):
                return f"({name(left)} {'==' if positive else '!='} {name(right)})"
            case Near(_, left, right, radius, positive):
                return f"({name(left)} {'in' if positive else 'not in'} around({name(right)}, {radius}))"
            case Joined(_, left, right, _, _, positive):
                table = f"{self._call(node, [left], scope, bound)}[{name(right)}]"
                return table if positive else f"(all{depth} ^ {table})"
            case And(_, parts) | Or(_, parts) if len(parts) <= _INLINE and all(
                isinstance(p, Member | Edge | Equal) for p in parts
            ):
                return self._junction(parts, isinstance(node, And), scope, bound)
            case And() | Or() | Exists() | Forall() | Count() | Induced():
                return self._call(node, vertex_variables(node), scope, bound)
        assert_never(node)

    def _call(
        self,
        node: And | Or | Quantifier | Induced | Joined,
        variables: Sequence[str],
        scope: Scope,
        bound: frozenset[str],
    ) -> str:
        """Each compound node is a function. It remembers its tables if it may be asked the same twice."""
        arguments, known = ", ".join(map(self._name, variables)), (node, scope) in self._functions
        function = self._functions.setdefault((node, scope), f"f{len(self._functions)}")
        if (known or len(variables) < len(bound)) and function not in self._remembered:
            self._remembered.add(function)
            self.kept.append(self._work(1, len(variables) + isinstance(node, Joined), scope))
        if not known:
            self._bodies[function] = [
                f"def {function}({arguments}):",
                *self._body(node, scope, frozenset(variables)),
            ]
        return f"{function}({arguments})"

    def _body(
        self, node: And | Or | Quantifier | Induced | Joined, scope: Scope, bound: frozenset[str]
    ) -> list[str]:
        if isinstance(node, And | Or):
            return [f"return {self._junction(node.parts, isinstance(node, And), scope, bound)}"]
        if isinstance(node, Exists | Forall):
            return (self._over_sets if is_set(node.variable) else self._over_vertices)(node, scope, bound)
        if isinstance(node, Count):
            return self._counted(node, scope, bound)
        members = self._table(node.members, scope, frozenset([node.variable]))
        inside = f"[{members} for {self._name(node.variable)} in V]"
        self.work.append(self._work(8, len(bound) + 2, scope))
        self.kept.append(self._work(4, 1, scope))
        if isinstance(node, Joined):
            return [f"return joined(adj, {inside}, {self._name(node.left)})"]
        graph = f"across(adj, {self._name(EDGES)})" if node.subdivided else "adj"
        return [
            f"return {f'all{self._tag(scope)} ^ ' * node.positive}BROKEN['{node.shape}']({graph}, {inside})"
        ]

    def _counted(self, node: Count, scope: Scope, bound: frozenset[str]) -> list[str]:
        domain, body = self._loop(node, scope, bound)
        self.work.append(self._work(3 * min(node.first + node.period, 10), len(bound) + 1, scope))
        self.kept.append(self._work(3, 1, scope))
        loop, true = f"for {self._name(node.variable)} in {domain}", f"all{self._tag(scope)}"
        most = node.ceiling
        if node.period > 1 or most > _INLINE:
            self.counts.append(node)
            return [f"return counted(COUNTS[{len(self.counts) - 1}], [{body} {loop}], {true})"]
        # The usual case is several times faster when written out. c2 is the table of "at least two".
        return [
            " = ".join([*(f"c{j + 1}" for j in range(most)), "0"]),
            f"{loop}:",
            f"  t = {body}",
            *(f"  c{j + 1} |= c{j} & t" for j in range(most - 1, 0, -1)),
            "  c1 |= t",
            f"return c{node.first}" + f" ^ c{most}" * (not node.period) + f" ^ {true}" * (not node.positive),
        ]

    def _junction(self, parts: Sequence[Formula], every: bool, scope: Scope, bound: frozenset[str]) -> str:
        """The conjunction if `every`, else the disjunction."""
        true = f"all{self._tag(scope)}"
        tests = [self._table(part, (), bound) for part in parts if part.free.isdisjoint(scope)]
        tables = [self._table(part, scope, bound) for part in parts if not part.free.isdisjoint(scope)]
        table = (" & " if every else " | ").join(tables) or (true if every else "0")
        if len(tables) > _LONGEST:
            table = f"reduce({'and_' if every else 'or_'}, [{', '.join(tables)}])"
            self.kept.append(self._work(len(tables), 0, scope))
        if not tests:
            return f"({table})"
        return (
            f"({table} if {' and '.join(tests)} else 0)"
            if every
            else f"({true} if {' or '.join(tests)} else {table})"
        )

    def _loop(self, node: Quantifier, scope: Scope, bound: frozenset[str]) -> tuple[str, str]:
        """The neighbours of another vertex, if an edge to it is required, or else all; and the body there."""
        some, parts, domain = not isinstance(node, Forall), _parts(node), "V"
        for part in parts:
            if isinstance(part, Edge) and part.positive == some and node.variable in part.free:
                (anchor,) = part.free - {node.variable}
                domain, parts = f"adj[{self._name(anchor)}]", [other for other in parts if other is not part]
                break
        return domain, self._junction(parts, some, scope, bound | {node.variable})

    def _over_vertices(self, node: Exists | Forall, scope: Scope, bound: frozenset[str]) -> list[str]:
        some, true = isinstance(node, Exists), f"all{self._tag(scope)}"
        domain, body = self._loop(node, scope, bound)
        loop = f"for {self._name(node.variable)} in {domain}:"
        if not scope:
            return [loop, f"  if {'not ' * (not some)}{body}: return {int(some)}", f"return {int(not some)}"]
        return [f"t = {'0' if some else true}", loop, f"  t {'|' if some else '&'}= {body}", "return t"]

    def _over_sets(self, node: Exists | Forall, scope: Scope, bound: frozenset[str]) -> list[str]:
        """A universal quantifier is "there is no counterexample". Parts about its set alone stay narrow."""
        some, inner, depth = isinstance(node, Exists), node.variable, self._tag(scope)
        own = [part for part in _parts(node) if part.free.isdisjoint(scope)]
        rest = [part for part in _parts(node) if not part.free.isdisjoint(scope)]

        def wanted(table: str, true: object) -> str:
            return table if some else f"({true} ^ {table})"

        table = wanted(self._junction(own, some, (inner,), bound), f"all{self._tag((inner,))}")
        if not rest:
            table = f"(all{depth} if {table} else 0)"
        elif len(scope) == 1 and len(terms := _vertexwise_terms(rest, some)) == len(rest) <= _LONGEST:
            relation = " & ".join(wanted(self._vertexwise(term, inner, scope), BOTH) for term in terms)
            table = f"related({table}, [{relation} for v in V], subsets) & all{depth}"
            self.work.append(Work(8, len(bound) + 1, 1))
        else:
            both = (*scope, inner)
            wide = wanted(self._junction(rest, some, both, bound), f"all{self._tag(both)}")
            wide += f" & lifted({table}, {self._elements(scope)})" * bool(own)
            table = f"projected({wide}, {self._elements(scope)}, {self._elements(both)})"
            self.work.append(self._work(20, len(bound), both))
        return [f"return {wanted(table, f'all{depth}')}"]

    def _vertexwise(self, node: Formula, inner: str, scope: Scope) -> str:
        """The table of a set term about the vertex v, over OUTER and INNER."""
        if isinstance(node, And | Or):
            parts = (self._vertexwise(part, inner, scope) for part in node.parts)
            return f"({(' & ' if isinstance(node, And) else ' | ').join(parts)})"
        assert isinstance(node, Member)
        table = {scope[0]: OUTER, inner: INNER}.get(node.set) or f"{BOTH} * (v in {self._name(node.set)})"
        return f"({table})" if node.positive else f"({BOTH} ^ {table})"


def tag(depth: int, own: bool) -> str:
    """What the names of a scope's constant tables end in."""
    return f"{depth}{'x' * own}"


def _parts(node: Quantifier) -> Sequence[Formula]:
    """The conjuncts under an existential quantifier or a count, or the disjuncts under a universal one."""
    body = node.body
    return (
        body.parts
        if isinstance(body, And | Or) and isinstance(body, Or) == isinstance(node, Forall)
        else [body]
    )


def _vertexwise_terms(parts: Sequence[Formula], some: bool) -> list[Formula]:
    """Of those parts that ask each vertex on its own for a small combination of memberships, the bodies."""
    terms = []
    for part in parts:
        if (
            isinstance(part, Exists | Forall)
            and isinstance(part, Forall) == some
            and not is_set(part.variable)
        ):
            nodes = list(subformulas(part.body))
            atoms = [node for node in nodes if not isinstance(node, And | Or)]
            if len(nodes) <= 12 and all(isinstance(a, Member) and a.vertex == part.variable for a in atoms):
                terms.append(part.body)
    return terms
