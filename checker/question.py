"""The question that a certificate is checked against."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from math import inf

from ..base.records import KeywordRecord
from ..graphs.graph import Graph
from ..msol.syntax import Specification

_RULES = {"tar": (False, False), "tj": (True, False), "ts": (True, True)}
"""Whether a step removes and adds at once, and whether it does so between neighbours."""


class Rejected(Exception):
    """The certificate does not prove its claim. `step` is the bad step of its sequence, if one is."""

    def __init__(self, reason: str, step: int | None = None) -> None:
        super().__init__(reason)
        self.step = step


class Question(KeywordRecord):
    """An *element* is a vertex or an edge of the user's graph, by the number that the readers gave it."""

    problem: Specification
    graph: Graph
    labels: Mapping[str, frozenset[int]]
    start: frozenset[int]
    target: frozenset[int]
    rule: str
    tokens: int
    k: int | None
    max_steps: int | None
    exactly: bool
    sigma: str | None

    @property
    def swaps(self) -> bool:
        return _RULES[self.rule][0]

    @property
    def slides(self) -> bool:
        return _RULES[self.rule][1]

    @property
    def limit(self) -> float:
        return inf if self.max_steps is None else self.max_steps

    @cached_property
    def ends(self) -> dict[int, frozenset[int]]:
        """For each edge, its two vertices. There are none unless the problem speaks of edges."""
        meanings = {e: self.graph.stands_for(e) for e in range(self.graph.n)}
        vertex = {v: e for e, v in meanings.items() if isinstance(v, int)}
        pairs = {e: pair for e, pair in meanings.items() if isinstance(pair, tuple)}
        return {e: frozenset([vertex[u], vertex[v]]) for e, (u, v) in pairs.items()}

    @cached_property
    def neighbours(self) -> dict[int, frozenset[int]]:
        """For each vertex."""
        vertices = [v for v in range(self.graph.n) if v not in self.ends]
        rows = zip(vertices, self.graph.plain.adj, strict=True)
        return {v: frozenset([vertices[w] for w in row]) for v, row in rows}

    @cached_property
    def edges_at(self) -> dict[int, frozenset[int]]:
        found: dict[int, list[int]] = {v: [] for v in self.neighbours}
        for e, pair in self.ends.items():
            for v in pair:
                found[v].append(e)
        return {v: frozenset(edges) for v, edges in found.items()}

    @cached_property
    def universe(self) -> frozenset[int]:
        """What a set of the sequence may hold: the elements from 0 up to some number."""
        return frozenset(self.ends if self.problem.variable in self.problem.edge_sets else self.neighbours)

    @property
    def sizes(self) -> range:
        """Those that k allows."""
        most = len(self.universe)
        if self.k is None:
            return range(most + 1)
        return range(self.k, most + 1) if self.problem.maximize else range(min(self.k, most) + 1)

    def slides_from(self, e: int) -> frozenset[int]:
        if e not in self.ends:
            return self.neighbours[e]
        return frozenset(f for v in self.ends[e] for f in self.edges_at[v] if f != e)
