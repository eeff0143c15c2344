"""Write out defs, guards and set terms, and push negation down to the atoms.

With the label EDGES, the result is about an IncidenceGraph. Each variable is held to its sort by its guard,
and then adjacency and incidence are the same relation.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, assert_never

from ...msol import syntax
from ...msol.formula_size import MAX_EXPANSION
from ..builder import Builder
from ..formula import EDGES, FALSE, TRUE, Equal, Exists, Forall, Formula, Shape
from ..walker import fold
from .rename import Renamer, renamed_apart
from .set_terms import HOLE, is_set_term
from .tiny import VERTEX

# While this pass runs, a bound variable is named for its depth, with a mark that no user's name has. So
# nothing is captured. A set's value is the formula that says the vertex HOLE is in it.
_Environment = Mapping[str, Any]


_EDGE_SHAPES: dict[str, Shape] = {"forest": "acyclic", "spanning": "connected"}
"""The prelude's defs that say a shape of the subdivided graph, on all old vertices and the set's edges."""


class TooLarge(Exception):
    """The formula passes MAX_EXPANSION in a way that the syntax tree alone does not show."""


def inline(statement: syntax.Statement, free: Collection[str], builder: Builder) -> Formula:
    sets = {name: builder.member(HOLE, name) for name in free}
    formula = _Inliner(sets, builder).formula(statement, sets, 0)
    # Each side of a <->, and a def's set argument, is written once but may stand in the result many times.
    sizes: dict[Formula, int] = fold(formula, lambda _, below: 1 + sum(below))
    if sizes[formula] > MAX_EXPANSION:
        raise TooLarge
    return formula


class _Inliner:
    def __init__(self, labels: _Environment, builder: Builder) -> None:
        self._labels = labels
        self._build = builder
        self._rename = Renamer(builder).substitute
        self._calls: dict[tuple[Any, ...], Formula] = {}
        self._edges: Formula = labels.get(EDGES, FALSE)
        self._vertices = builder.negate(self._edges)

    def formula(self, statement: syntax.Statement, env: _Environment, depth: int) -> Formula:
        build = self._build
        match statement:
            case syntax.Truth(value):
                return TRUE if value else FALSE
            case syntax.VertexRelation(operator, x, y):
                return (build.edge if operator == "E" else build.equal)(env[x], env[y])
            case syntax.In(x, term):
                return self._holds(self._set(term, env, depth), env[x])
            case syntax.SetRelation(operator, left, right):
                s, t = self._set(left, env, depth), self._set(right, env, depth)
                within = self._subset(s, t, depth)
                if operator == "subset":
                    return within
                back = self._subset(t, s, depth)
                return build.all_of([within, back if operator == "=" else build.negate(back)])
            case syntax.Size():
                return self._size(statement, env, depth)
            case syntax.Distance():
                return self._distance(statement, env, depth)
            case syntax.Not(body):
                return build.negate(self.formula(body, env, depth))
            case syntax.Chain(connective, statements):
                parts = [self.formula(part, env, depth) for part in statements]
                if connective == "<->":
                    return self._equivalence(parts)
                if connective == "->":
                    return build.any_of([*map(build.negate, parts[:-1]), parts[-1]])
                return build.all_of(parts) if connective == "and" else build.any_of(parts)
            case syntax.Quantified():
                return self._quantified(statement, env, depth)
            case syntax.Unique():
                return self._unique(statement, env, depth)
            case syntax.Call(definition, arguments):
                values = [
                    env[one] if isinstance(one, str) else self._set(one, env, depth) for one in arguments
                ]
                key = definition, depth, *values
                if key not in self._calls:
                    inner = {**self._labels, **dict(zip(definition.parameters, values, strict=True))}
                    plain = self.formula(definition.body, inner, depth)
                    self._calls[key] = self._edge_shape(definition, values, plain) or plain
                return self._calls[key]
        assert_never(statement)

    def _edge_shape(self, definition: syntax.Definition, values: list[Any], body: Formula) -> Formula | None:
        shape = _EDGE_SHAPES.get(definition.name)
        if shape is None or not isinstance(definition, syntax.PreludeDefinition):
            return None
        members = self._build.any_of([self._vertices, *values])
        if not is_set_term(members):
            return None
        return self._build.induced(shape, VERTEX, self._holds(members, VERTEX), True, body, subdivided=True)

    def _opened(
        self, binder: syntax.Quantified | syntax.Unique | syntax.SetBuilder, env: _Environment, depth: int
    ) -> tuple[str, Formula, Formula]:
        """The variable's new name, its guard, and the body."""
        within = self._vertices if binder.guard is None else self._set(binder.guard, env, depth)
        value: Formula | str
        if syntax.is_set(binder.variable):
            name = f"S#{depth}"
            value = members = self._build.member(HOLE, name)
            guard = self._subset(members, within, depth + 1)
        else:
            value = name = f"v#{depth}"
            guard = self._holds(within, name)
        return name, guard, self.formula(binder.body, {**env, binder.variable: value}, depth + 1)

    def _quantified(self, statement: syntax.Quantified, env: _Environment, depth: int) -> Formula:
        build = self._build
        name, guard, body = self._opened(statement, env, depth)
        if statement.universal:
            return build.quantifier(Forall, name, build.any_of([build.negate(guard), body]))
        return build.quantifier(Exists, name, build.all_of([guard, body]))

    def _unique(self, statement: syntax.Unique, env: _Environment, depth: int) -> Formula:
        build = self._build
        name, *conditions = self._opened(statement, env, depth)
        body = build.all_of(conditions)
        if not syntax.is_set(name):
            return build.count(name, body, 1, 0)
        other = build.fresh_like(name)
        ours, theirs = build.member(HOLE, name), build.member(HOLE, other)
        same = build.all_of([self._subset(ours, theirs, depth + 1), self._subset(theirs, ours, depth + 1)])
        only = build.any_of([build.negate(self._rename(body, name, other)), same])
        return build.quantifier(Exists, name, build.all_of([body, build.quantifier(Forall, other, only)]))

    def _size(self, size: syntax.Size, env: _Environment, depth: int) -> Formula:
        build, name = self._build, f"v#{depth}"
        count = partial(build.count, name, self._holds(self._set(size.set, env, depth), name))
        if size.comparison not in ("=", "!="):
            return self._compared(size.comparison, size.number, count)
        possible = size.modulus is None or size.number < size.modulus
        equal = count(size.number, size.modulus or 0) if possible else FALSE
        return equal if size.comparison == "=" else build.negate(equal)

    def _distance(self, distance: syntax.Distance, env: _Environment, depth: int) -> Formula:
        build, (s, t) = self._build, (self._set(one, env, depth) for one in (distance.left, distance.right))

        def at_least(number: int) -> Formula:
            def reaches(x: str) -> Formula:
                return self._some(t, depth + 1, lambda y: build.near(x, y, number - 1))

            return build.negate(self._some(s, depth, reaches))

        return self._compared(distance.comparison, distance.number, at_least)

    def _compared(
        self, comparison: syntax.Comparison, number: int, at_least: Callable[[int], Formula]
    ) -> Formula:
        build = self._build
        if comparison in ("=", "!="):
            equal = build.all_of([at_least(number), build.negate(at_least(number + 1))])
            return equal if comparison == "=" else build.negate(equal)
        reached = at_least(number + (comparison in (">", "<=")))
        return reached if comparison in (">", ">=") else build.negate(reached)

    def _equivalence(self, parts: Sequence[Formula]) -> Formula:
        """<-> is associative, so a long chain may be halved, which keeps it shallow."""
        if len(parts) == 1:
            return parts[0]
        build, half = self._build, len(parts) // 2
        a, b = self._equivalence(parts[:half]), self._equivalence(parts[half:])
        return build.all_of([build.any_of([build.negate(a), b]), build.any_of([a, build.negate(b)])])

    def _set(self, term: syntax.Term, env: _Environment, depth: int) -> Formula:
        """Its bound variables have names of their own, since the set may be used at any depth."""
        build = self._build
        match term:
            case syntax.SetName(name):
                members: Formula = env[name]
                return members
            case syntax.SetConstant(full):
                return self._vertices if full else FALSE
            case syntax.AllEdges():
                return self._edges
            case syntax.SetOperation(operator, left, right):
                s, t = self._set(left, env, depth), self._set(right, env, depth)
                if operator == "union":
                    return build.any_of([s, t])
                return build.all_of([s, t if operator == "inter" else build.negate(t)])
            case syntax.Listed(names):
                return build.any_of(build.equal(HOLE, env[name]) for name in names)
            case syntax.SetBuilder():
                name, *conditions = self._opened(term, env, depth)
                return renamed_apart(self._rename(build.all_of(conditions), name, HOLE), build)
            case syntax.Around(kind, of):
                s = self._set(of, env, depth)
                adjacent = renamed_apart(self._some(s, depth, partial(build.edge, HOLE)), build)
                around = build.all_of([adjacent, self._edges if kind == "edges" else self._vertices])
                return build.any_of([s, around]) if kind == "N[]" else around
        assert_never(term)

    def _some(self, members: Formula, depth: int, claim: Callable[[str], Formula]) -> Formula:
        """The formula for: the claim holds of some member. A singleton needs no quantifier."""
        build, name = self._build, f"v#{depth}"
        if isinstance(members, Equal) and members.positive and HOLE in members.free:
            return claim(min(members.free - {HOLE}))
        return build.quantifier(Exists, name, build.all_of([self._holds(members, name), claim(name)]))

    def _holds(self, members: Formula, vertex: str) -> Formula:
        return self._rename(members, HOLE, vertex)

    def _subset(self, s: Formula, t: Formula, depth: int) -> Formula:
        build, vertex = self._build, f"v#{depth}"
        return build.quantifier(Forall, vertex, self._holds(build.any_of([build.negate(s), t]), vertex))
