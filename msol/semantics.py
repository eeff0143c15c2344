"""The definition of truth, on the syntax tree as parsed. Slow, and meant to be plainly right."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from typing import Any, assert_never

from ..graphs.graph import Graph
from . import syntax
from .syntax import Specification, Statement, Term, is_set

Environment = Mapping[str, Any]
"""A vertex for each vertex variable, a frozenset for each set variable and label."""


def holds(
    problem: Specification, graph: Graph, members: Collection[int], labels: Mapping[str, frozenset[int]]
) -> bool:
    """Whether φ(members) is true."""
    return Structure(graph, labels).truth(problem.body, {**labels, problem.variable: frozenset(members)})


def subsets(vertices: Collection[int]) -> Iterator[frozenset[int]]:
    return (frozenset(some) for size in range(len(vertices) + 1) for some in combinations(vertices, size))


class Structure:
    def __init__(self, graph: Graph, labels: Mapping[str, frozenset[int]]) -> None:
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
                within = self.vertices if guard is None else self.value(guard, env)
                choices = subsets(within) if is_set(variable) else within
                values = (self.truth(body, {**env, variable: choice}) for choice in choices)
                return all(values) if universal else any(values)
            case syntax.SetRelation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                return s <= t if operator == "subset" else s == t
            case syntax.Call(definition, arguments):
                given = [env[one] if isinstance(one, str) else self.value(one, env) for one in arguments]
                inner = {**self.labels, **dict(zip(definition.parameters, given, strict=True))}
                return self.truth(definition.body, inner)
            case syntax.Truth(value):
                return value
        assert_never(formula)

    def value(self, term: Term, env: Environment) -> frozenset[int]:
        match term:
            case syntax.SetName(name):
                return frozenset(env[name])
            case syntax.SetConstant(full):
                return self.vertices if full else frozenset()
            case syntax.SetOperation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                return s | t if operator == "union" else s & t if operator == "inter" else s - t
        assert_never(term)
