"""Write out defs, guards and set terms, and push negation down to the atoms."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, assert_never

from ...msol import syntax
from ...msol.formula_size import MAX_EXPANSION
from ..builder import Builder
from ..formula import FALSE, TRUE, Exists, Forall, Formula
from ..walker import fold
from .rename import Renamer

# While this pass runs, a bound variable is named for its depth, with a mark that no user's name has. So
# nothing is captured. A set's value is the formula that says the vertex HOLE is in it.
HOLE = "h#"
_Environment = Mapping[str, Any]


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

    def formula(self, statement: syntax.Statement, env: _Environment, depth: int) -> Formula:
        build = self._build
        match statement:
            case syntax.Truth(value):
                return TRUE if value else FALSE
            case syntax.VertexRelation(operator, x, y):
                return (build.edge if operator == "E" else build.equal)(env[x], env[y])
            case syntax.In(x, term):
                return self._holds(self._set(term, env), env[x])
            case syntax.SetRelation(operator, left, right):
                s, t = self._set(left, env), self._set(right, env)
                within = self._subset(s, t, depth)
                return within if operator == "subset" else build.all_of([within, self._subset(t, s, depth)])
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
            case syntax.Call(definition, arguments):
                values = [env[one] if isinstance(one, str) else self._set(one, env) for one in arguments]
                key = definition, depth, *values
                if key not in self._calls:
                    inner = {**self._labels, **dict(zip(definition.parameters, values, strict=True))}
                    self._calls[key] = self.formula(definition.body, inner, depth)
                return self._calls[key]
        assert_never(statement)

    def _quantified(self, statement: syntax.Quantified, env: _Environment, depth: int) -> Formula:
        build = self._build
        within = TRUE if statement.guard is None else self._set(statement.guard, env)
        value: Formula | str
        if syntax.is_set(statement.variable):
            name = f"S#{depth}"
            value = members = build.member(HOLE, name)
            guard = self._subset(members, within, depth + 1)
        else:
            value = name = f"v#{depth}"
            guard = self._holds(within, name)
        body = self.formula(statement.body, {**env, statement.variable: value}, depth + 1)
        if statement.universal:
            return build.quantifier(Forall, name, build.any_of([build.negate(guard), body]))
        return build.quantifier(Exists, name, build.all_of([guard, body]))

    def _equivalence(self, parts: Sequence[Formula]) -> Formula:
        """<-> is associative, so a long chain may be halved, which keeps it shallow."""
        if len(parts) == 1:
            return parts[0]
        build, half = self._build, len(parts) // 2
        a, b = self._equivalence(parts[:half]), self._equivalence(parts[half:])
        return build.all_of([build.any_of([build.negate(a), b]), build.any_of([a, build.negate(b)])])

    def _set(self, term: syntax.Term, env: _Environment) -> Formula:
        match term:
            case syntax.SetName(name):
                members: Formula = env[name]
                return members
            case syntax.SetConstant(full):
                return TRUE if full else FALSE
            case syntax.SetOperation(operator, left, right):
                s, t = self._set(left, env), self._set(right, env)
                if operator == "union":
                    return self._build.any_of([s, t])
                return self._build.all_of([s, t if operator == "inter" else self._build.negate(t)])
        assert_never(term)

    def _holds(self, members: Formula, vertex: str) -> Formula:
        return self._rename(members, HOLE, vertex)

    def _subset(self, s: Formula, t: Formula, depth: int) -> Formula:
        build, vertex = self._build, f"v#{depth}"
        return build.quantifier(Forall, vertex, self._holds(build.any_of([build.negate(s), t]), vertex))
