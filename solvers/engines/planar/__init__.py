"""Baker's shifting, for vertex cover and independent set on planar graphs of any treewidth.

A sequence of ℓ steps touches at most ℓ vertices. So for some j in 0..ℓ it touches no layer whose number is
j modulo ℓ + 1. Without those layers the width is below 3ℓ, and the signature program does the rest.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ....graphs.decomposition import NiceDecomposition, TreeDecomposition, from_order
from ....graphs.graph import Graph
from ....graphs.nice import make_nice
from ...common.signatures.operations import Operations
from ...common.signatures.properties import Edgeless
from ...common.signatures.recognition import recognise
from ...common.signatures.sigmas import settle
from ...common.signatures.tables import Tables
from ...processes.progress import Progress
from ...question import Answer, Question
from .layers import Layers, embed

_NOT_PLANAR = "the graph is not planar"


def decline(question: Question) -> str | None:
    problem = recognise(question.formula, question.problem.variable)
    if problem is None or problem.pi is not Edgeless:
        return (
            "it solves only vertex cover and independent set, and does not recognise this formula as either"
        )
    return _NOT_PLANAR if embed(question.graph) is None else None


def decide(question: Question, progress: Progress) -> Answer:
    problem = recognise(question.formula, question.problem.variable)
    if problem is None or problem.pi is not Edgeless:
        raise ValueError(decline(question))
    return settle(question, problem.dual, Shifting(question.graph, question.td, progress).sequence, progress)


class Shift(NamedTuple):
    """The instance on G*_j, whose vertex i is `vertices[i]` in G."""

    vertices: list[int]
    nice: NiceDecomposition
    start: frozenset[int]
    target: frozenset[int]


class Shifting:
    """Vertex cover reconfiguration on one planar graph. A user's `td` is used where it is no wider."""

    def __init__(self, graph: Graph, td: TreeDecomposition | None, progress: Progress) -> None:
        self._graph = graph
        self._td = td
        self._progress = progress

    @cached_property
    def layers(self) -> Layers:
        rotation = embed(self._graph)
        if rotation is None:
            raise ValueError(_NOT_PLANAR)
        return Layers(self._graph, rotation)

    def sequence(self, start: frozenset[int], target: frozenset[int], sigma: str) -> list[int] | None:
        """The vertex that each step adds or removes, if ω_σ(start, target) holds."""
        tables = Tables(Operations(Edgeless(), sigma, self._progress), self._progress)
        for shift in self.shifts(start, target, len(sigma)):
            note = f"filling tables of signatures of {len(sigma)} steps at width {shift.nice.width}"
            self._progress.report(note=note)
            flipped = tables.sequence(shift.nice, shift.start, shift.target)
            if flipped is not None:
                return [shift.vertices[v] for v in flipped]
        return None

    def shifts(self, start: frozenset[int], target: frozenset[int], length: int) -> Iterator[Shift]:
        """Instances of which one has a sequence with given signs just if G has."""
        depth = self.layers.depth
        if length > max(depth, default=0):  # Some j deletes nothing, and no other can do better.
            yield self._without(set(), start, target)
            return
        for j in range(length + 1):
            deleted = {v for v, layer in enumerate(depth) if layer % (length + 1) == j}
            if deleted.isdisjoint(start ^ target):
                yield self._without(deleted | self.pinned(deleted - start), start, target)

    def pinned(self, uncovered: set[int]) -> set[int]:
        """The neighbours of deleted vertices outside the cover (the paper's B), which must stay in it.

        The paper holds them there with ℓ + 1 leaves each. A vertex that stays in the cover constrains no
        other, so it is deleted instead. Nor are the paper's stars needed, which keep the cover's size:
        σ was chosen with the sizes in G.
        """
        return {w for v in uncovered for w in self._graph.adj[v]}

    def _without(self, deleted: set[int], start: frozenset[int], target: frozenset[int]) -> Shift:
        vertices = [v for v in self.layers.order if v not in deleted]
        number = {v: i for i, v in enumerate(vertices)}
        graph = Graph([[number[w] for w in self._graph.adj[v] if w in number] for v in vertices])
        td = from_order(graph, range(graph.n))
        if self._td is not None:
            bags = [[number[v] for v in bag if v in number] for bag in self._td.bags]
            td = min(TreeDecomposition(bags, self._td.edges), td, key=lambda one: one.width)
        start, target = (frozenset(number[v] for v in end if v in number) for end in (start, target))
        return Shift(vertices, make_nice(graph, td, start ^ target), start, target)
