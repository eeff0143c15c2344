"""The truth table of φ on a small graph: its value for every set at once. No engine uses this code.

Under d set quantifiers a table is a family over (d + 1) * n elements: the first n say which vertices are in
the problem's variable, the next n which are in the outermost quantified set, and so on. The number -1, all of
whose bits are set, is the table that is true everywhere.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import assert_never

from msolreconf.compiler.formula import (
    And,
    Const,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Or,
)
from msolreconf.compiler.walker import binds_set, children
from msolreconf.graphs.graph import Graph
from msolreconf.msol.syntax import is_set
from msolreconf.oracle.families import holding

Scope = tuple[str, ...]


def feasible_sets(formula: Formula, variable: str, graph: Graph, labels: Mapping[str, frozenset[int]]) -> int:
    """The family of the values of `variable` for which the formula holds."""
    return _Tables(graph, labels).of(formula, (variable,), {}) & ((1 << (1 << graph.n)) - 1)


class Effort:
    """What `feasible_sets` costs for a formula, as counted from its shape."""

    def __init__(self, formula: Formula) -> None:
        self._nodes: list[tuple[int, int]] = []
        seen = {(formula, 1)}
        stack = [(formula, 1)]
        while stack:
            node, sets = stack.pop()
            vertices = sum(not is_set(name) for name in node.free)
            self._nodes.append((vertices + 3 * isinstance(node, Induced), sets))
            below = sets + binds_set(node)
            parts = [node.definition] if isinstance(node, Joined) else children(node)
            fresh = [(child, below) for child in parts if (child, below) not in seen]
            seen.update(fresh)
            stack += fresh

    def __call__(self, n: int) -> int:
        """On n vertices, in operations on tables of 2^14 bits. Most formulas take far fewer."""
        return sum(n**vertices << max(0, n * sets - 14) for vertices, sets in self._nodes)


class _Tables:
    def __init__(self, graph: Graph, labels: Mapping[str, frozenset[int]]) -> None:
        self._graph = graph
        self._labels = labels
        self._known: dict[tuple[object, ...], int] = {}
        self._holding = cache(holding)

    def of(self, formula: Formula, scope: Scope, at: Mapping[str, int]) -> int:
        """The table over the set variables in `scope`, with the vertex variables placed as in `at`."""
        match formula:
            case Edge(_, left, right, positive):
                return -(self._graph.has_edge(at[left], at[right]) == positive)
            case Equal(_, left, right, positive):
                return -((at[left] == at[right]) == positive)
            case Member(_, vertex, name, positive) if name in scope:
                n = self._graph.n
                block = len(scope) - 1 - scope[::-1].index(name)
                element = block * n + at[vertex]
                table = self._holding(element, len(scope) * n)
                return table if positive else table >> (1 << element)
            case Member(_, vertex, label, positive):
                return -((at[vertex] in self._labels[label]) == positive)
            case Const(_, value):
                return -value
        key = formula, scope, *map(at.get, formula.free)
        if key not in self._known:
            self._known[key] = self._compound(formula, scope, at)
        return self._known[key]

    def _compound(
        self, formula: And | Or | Exists | Forall | Induced | Joined, scope: Scope, at: Mapping[str, int]
    ) -> int:
        n = self._graph.n
        match formula:
            case And(_, parts) | Or(_, parts):
                tables = (self.of(part, scope, at) for part in parts)
                return _all(tables) if isinstance(formula, And) else _any(tables)
            case Exists(_, name, body) | Forall(_, name, body) if not is_set(name):
                tables = (self.of(body, scope, {**at, name: v}) for v in range(n))
                return _all(tables) if isinstance(formula, Forall) else _any(tables)
            case Exists(_, name, body) | Forall(_, name, body):
                table = self.of(body, (*scope, name), at)
                for element in reversed(range(len(scope) * n, (len(scope) + 1) * n)):
                    without, within = table & ((1 << (1 << element)) - 1), table >> (1 << element)
                    table = without & within if isinstance(formula, Forall) else without | within
                return table
            case Induced(_, shape, name, members, positive):
                inside = [self.of(members, scope, {**at, name: v}) for v in range(n)]
                broken = _BREAKS[shape](self._graph.adj, inside)
                return ~broken if positive else broken
            case Joined():
                return self.of(formula.definition, scope, at)
        assert_never(formula)


def _all(tables: Iterable[int]) -> int:
    result = -1
    for table in tables:
        if table != -1:
            result = table if result == -1 else result & table
            if not result:
                break
    return result


def _any(tables: Iterable[int]) -> int:
    result = 0
    for table in tables:
        if table:
            result = result | table if result else table
            if result == -1:
                break
    return result


# In what follows, `inside[v]` is the table of "v is in the induced subgraph".


def _walks(adj: Sequence[Sequence[int]], inside: list[int], even: list[int]) -> tuple[list[int], list[int]]:
    """Per vertex, the tables of "a walk of even (odd) length leads here from one of the sources `even`"."""
    ends = even, [0] * len(adj)
    stack = [(v, 0) for v, table in enumerate(even) if table]
    for v, parity in stack:
        there = ends[1 - parity]
        for w in adj[v]:
            grown = there[w] | ends[parity][v] & inside[w]
            if grown != there[w]:
                there[w] = grown
                stack.append((w, 1 - parity))
    return ends


def _disconnected(adj: Sequence[Sequence[int]], inside: list[int]) -> int:
    """Some member is not reached from the least one."""
    least = [table & ~_any(inside[:v]) for v, table in enumerate(inside)]
    even, odd = _walks(adj, inside, least)
    return _any(table & ~(even[v] | odd[v]) for v, table in enumerate(inside))


def _odd_cycle(adj: Sequence[Sequence[int]], inside: list[int]) -> int:
    """For some v, a walk of odd length returns to v without meeting a smaller vertex."""
    found = 0
    for v, table in enumerate(inside):
        sources = [table if w == v else 0 for w in range(len(adj))]
        found |= _walks(adj, [0] * v + inside[v:], sources)[1][v]
    return found


def _cycle(adj: Sequence[Sequence[int]], inside: list[int]) -> int:
    """Something is left when vertices with fewer than two neighbours are removed again and again."""
    left, before = list(inside), None
    while left != before:
        before = list(left)
        for v, around in enumerate(adj):
            one = two = 0
            for w in around:
                two |= one & left[w]
                one |= left[w]
            left[v] &= two
    return _any(left)


_BREAKS = {"connected": _disconnected, "bipartite": _odd_cycle, "acyclic": _cycle}
