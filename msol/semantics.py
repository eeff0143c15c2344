"""The definition of truth, on the syntax tree as parsed. Slow, and meant to be plainly right."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations
from math import inf
from typing import Any, TypeVar, assert_never

from ..graphs.graph import Graph, distances
from . import syntax
from .syntax import COMPARE, Specification, Statement, Term, is_set

Environment = Mapping[str, Any]
"""A vertex or an edge for each variable in lower case, and a frozenset of those for each set and label.

A vertex is its number, and an edge is the pair of its ends, the smaller first.
"""
_Item = TypeVar("_Item")


def holds(
    problem: Specification, graph: Graph, members: Collection[int], labels: Mapping[str, frozenset[int]]
) -> bool:
    """Whether φ(members) is true on the user's own graph."""
    given = {name: frozenset(map(graph.stands_for, labels[name])) for name in problem.labels}
    chosen = frozenset(map(graph.stands_for, members))
    return Structure(graph.plain, given).truth(problem.body, {**given, problem.variable: chosen})


def subsets(items: Collection[_Item]) -> Iterator[frozenset[_Item]]:
    return (frozenset(some) for size in range(len(items) + 1) for some in combinations(items, size))


class Structure:
    def __init__(self, graph: Graph, labels: Environment) -> None:
        self.graph = graph
        self.labels = labels
        self.vertices = frozenset(range(graph.n))

    def truth(self, formula: Statement, env: Environment) -> bool:
        match formula:
            case syntax.VertexRelation(operator, x, y):
                return bool(env[y] in self.graph.adj[env[x]] if operator == "E" else env[x] == env[y])
            case syntax.In(x, term):
                return env[x] in self.value(term, env)
            case syntax.Not(body):
                return not self.truth(body, env)
            case syntax.Chain(connective, parts):
                values = (self.truth(part, env) for part in parts)
                if connective == "and":
                    return all(values)
                if connective == "or":
                    return any(values)
                if connective == "<->":
                    return list(values).count(False) % 2 == 0
                return not all(self.truth(part, env) for part in parts[:-1]) or self.truth(parts[-1], env)
            case syntax.Quantified(universal, variable, guard, body):
                choices = self._choices(variable, guard, env)
                values = (self.truth(body, {**env, variable: choice}) for choice in choices)
                return all(values) if universal else any(values)
            case syntax.Unique(variable, guard, body):
                choices = self._choices(variable, guard, env)
                return sum(self.truth(body, {**env, variable: choice}) for choice in choices) == 1
            case syntax.Size(term, modulus, comparison, number):
                size = len(self.value(term, env))
                return COMPARE[comparison](size if modulus is None else size % modulus, number)
            case syntax.Distance(left, right, comparison, number):
                goals, reached = self.value(right, env), distances(self.graph.adj, self.value(left, env))
                return COMPARE[comparison](next((d for v, d in reached if v in goals), inf), number)
            case syntax.SetRelation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                return s <= t if operator == "subset" else s == t if operator == "=" else s < t
            case syntax.Call(definition, arguments):
                given = [env[one] if isinstance(one, str) else self.value(one, env) for one in arguments]
                inner = {**self.labels, **dict(zip(definition.parameters, given, strict=True))}
                return self.truth(definition.body, inner)
            case syntax.Truth(value):
                return value
        assert_never(formula)

    def value(self, term: Term, env: Environment) -> frozenset[Any]:
        match term:
            case syntax.SetName(name):
                return frozenset(env[name])
            case syntax.SetConstant(full):
                return self.vertices if full else frozenset()
            case syntax.SetOperation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                return s | t if operator == "union" else s & t if operator == "inter" else s - t
            case syntax.AllEdges():
                return frozenset(self.graph.edges())
            case syntax.Listed(members):
                return frozenset(env[name] for name in members)
            case syntax.SetBuilder(variable, guard, body):
                choices = self._choices(variable, guard, env)
                return frozenset(one for one in choices if self.truth(body, {**env, variable: one}))
            case syntax.Around(operator, of):
                s = self.value(of, env)
                if operator == "ends":
                    return frozenset(v for edge in s for v in edge)
                if operator == "edges":
                    return frozenset((min(v, w), max(v, w)) for v in s for w in self.graph.adj[v])
                neighbours = frozenset(w for v in s for w in self.graph.adj[v])
                return neighbours if operator == "N" else neighbours | s
        assert_never(term)

    def _choices(self, variable: str, guard: Term | None, env: Environment) -> Iterable[Any]:
        within = self.vertices if guard is None else self.value(guard, env)
        return subsets(within) if is_set(variable) else within
