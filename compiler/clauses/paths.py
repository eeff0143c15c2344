"""Whether two vertices are joined within a set: one lazy constraint for all such pairs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import compress

from ...graphs.graph import Graph
from .circuit import Circuit
from .cnf import FALSE, TRUE
from .cuts import Forest


class Paths:
    """The claims about one set, whose `members` are a literal for each vertex."""

    def __init__(self, circuit: Circuit, graph: Graph, members: Sequence[int]) -> None:
        self._circuit = circuit
        self._graph = graph
        self._members = members
        self._certain = Forest(graph, [literal == TRUE for literal in members]).tree_of
        self._claims: dict[tuple[int, int, bool], int] = {}
        self._inputs = list(members)
        """The members, and then the variable of each claim."""

    def literal(self, u: int, v: int, joined: bool) -> int:
        """It can be true just if a path of members joins the two, or else just if none does."""
        circuit, sign = self._circuit, 1 if joined else -1
        ends = circuit.all_of((self._members[u], self._members[v]))
        if ends == FALSE or u == v or self._graph.has_edge(u, v) or 0 <= self._certain[u] == self._certain[v]:
            return sign * ends
        key = min(u, v), max(u, v), joined
        if key not in self._claims:
            if not self._claims:
                circuit.watch("reachability", self._inputs, self._lemmas)
            self._claims[key] = circuit.watched_variable(self._members)
            self._inputs.append(self._claims[key])
        return circuit.all_of((ends, self._claims[key])) if joined else self._claims[key]

    def _lemmas(self, values: list[bool]) -> list[list[int]]:
        """A path crosses the rim of the component at either end, and a cut meets every path."""
        n, members = self._graph.n, self._members
        forest = Forest(self._graph, values[:n])
        tree_of, trees = forest.tree_of, forest.trees

        @cache
        def way_out(tree: int) -> int:
            return self._circuit.any_of(members[w] for w in forest.exits(trees[tree]))

        lemmas = []
        for (u, v, joined), claim in compress(self._claims.items(), values[n:]):
            one, other = tree_of[u], tree_of[v]
            if one < 0 or other < 0:
                continue
            if joined and one != other:
                lemmas.append([-claim, way_out(one if len(trees[one]) < len(trees[other]) else other)])
            elif not joined and one == other:
                lemmas.append([-claim, *(-members[w] for w in forest.path(u, v))])
        return lemmas
