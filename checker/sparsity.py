"""Where a formula can differ from its usual truth, so `exists y. E(x, y) and …` tries only neighbours."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf
from typing import Any

from ..msol import syntax
from ..msol.syntax import COMPARE, Statement, Term, is_set
from .question import Question

Usual = tuple[bool, frozenset[int]]
"""A truth value, and exceptions. The formula has that value for every element that is no exception."""
_Environment = dict[str, Any]


def without(env: _Environment, variable: str) -> _Environment:
    return {name: value for name, value in env.items() if name != variable}


class Sparsity:
    """`value` is the grounder's. It raises KeyError if a term's span rests on a variable without a value."""

    def __init__(self, question: Question, labels: _Environment, value: Callable[[Term, Any], Any]) -> None:
        self._question, self._labels, self._value = question, labels, value

    def usual(self, formula: Statement, names: set[str], env: _Environment, depth: int = 4) -> Usual | None:
        """`names` all stand for the element that varies, and are not in `env`. None if nothing is known.

        The result holds whatever the values of the other variables that `env` lacks. Each quantifier on the
        way down doubles the work, so it looks through only `depth` of them.
        """
        match formula:
            case syntax.VertexRelation(operator, x, y):
                x, y = (y, x) if y in names else (x, y)
                if x in names and y in env:
                    return False, self._question.neighbours[env[y]] if operator == "E" else frozenset(
                        [env[y]]
                    )
            case syntax.In(x, term) if x in names:
                with suppress(KeyError):
                    span = self._value(term, env).span
                    return (False, span) if 2 * len(span) <= len(self._question.neighbours) else None
            case syntax.Not(body):
                return _negated(self.usual(body, names, env, depth))
            case syntax.Chain(connective, parts):
                found = [self.usual(part, names, env, depth) for part in parts]
                if connective == "->":
                    found[:-1] = map(_negated, found[:-1])
                known = [one for one in found if one]
                if connective == "<->":
                    even = sum(not value for value, _ in known) % 2 == 0
                    return (even, _exceptions(known)) if known == found else None
                decisive = connective != "and"
                if deciding := [exceptions for value, exceptions in known if value == decisive]:
                    return decisive, min(deciding, key=len)
                return (not decisive, _exceptions(known)) if known == found else None
            case syntax.Quantified(universal, variable, _, body) if depth:
                inner = without(env, variable)
                return self._quantified(universal, variable, body, names - {variable}, inner, depth - 1)
            case syntax.Distance(left, right, comparison, number):
                for here, there in (left, right), (right, left):
                    if isinstance(here, syntax.Listed) and names.issuperset(here.members):
                        with suppress(KeyError):
                            return COMPARE[comparison](inf, number), self._ball(there, env, number)
            case syntax.Call(definition, arguments):
                given = dict(zip(definition.parameters, arguments, strict=True))
                inner = {name: value for name, value in self._labels.items() if name not in given}
                for name, one in given.items():
                    with suppress(KeyError):
                        inner[name] = env[one] if isinstance(one, str) else self._value(one, env)
                return self.usual(
                    definition.body, {name for name in given if given[name] in names}, inner, depth
                )
        return None

    def _quantified(
        self, universal: bool, variable: str, body: Statement, names: set[str], env: _Environment, depth: int
    ) -> Usual | None:
        """A body that is always true makes `forall` true, and one that is always false `exists` false."""
        whatever = self.usual(body, names, env, depth)
        if whatever and whatever[0] == universal:
            return whatever
        matter = None if is_set(variable) else self.usual(body, {variable}, env, depth)
        if not matter or matter[0] != universal:
            return None
        found = [self.usual(body, names, {**env, variable: e}, depth) for e in matter[1]]
        known = [one for one in found if one and one[0] == universal]
        return (universal, _exceptions(known)) if known == found else None

    def _ball(self, centres: Term, env: _Environment, radius: int) -> frozenset[int]:
        ball: frozenset[int] = self._value(centres, env).span
        for _ in range(min(radius, len(self._question.neighbours))):
            ball = ball.union(*[self._question.neighbours[v] for v in ball])
        return ball


def _negated(usual: Usual | None) -> Usual | None:
    return usual and (not usual[0], usual[1])


def _exceptions(found: Iterable[Usual]) -> frozenset[int]:
    return frozenset().union(*[exceptions for _, exceptions in found])
