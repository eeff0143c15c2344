"""Between the graph that a user sees and the one that a question is on. They differ if φ speaks of edges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, cast

from msolreconf.compiler.problem import Problem
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.lowering.edges import with_edges
from msolreconf.solvers.question import Instance

if TYPE_CHECKING:
    from msolreconf.graphs.incidence import IncidenceGraph

Labels = Mapping[str, frozenset[int]]
Part = int | tuple[int, int]
"""A vertex of the user's graph, or an edge."""


def instance_on(
    problem: Problem, graph: Graph, labels: Labels, td: TreeDecomposition | None = None
) -> Instance:
    """`graph` is `graph_for` the problem, and the labels and the decomposition are the user's."""
    return with_edges(Instance(problem=problem, graph=graph, labels=labels, td=td))


def users_labels(instance: Instance) -> Labels:
    return {name: instance.labels[name] for name in instance.problem.labels}


def users_td(instance: Instance) -> TreeDecomposition | None:
    return instance.td if instance.graph.plain is instance.graph else instance.plain_td


def label_range(problem: Problem, graph: Graph, name: str) -> range:
    """All that the label may hold."""
    if graph.plain is graph:
        return range(graph.n)
    host = cast("IncidenceGraph", graph)
    return host.new if name in problem.syntax.edge_sets else host.old


def ends_of(graph: Graph, member: int) -> tuple[int, ...]:
    """The vertex of the user's graph that a member of a set is, or the two that it joins."""
    part = graph.stands_for(member)
    return (part,) if isinstance(part, int) else part


def members_for(graph: Graph, parts: Iterable[Part | None]) -> frozenset[int]:
    """The set of those parts that the graph has."""
    members = (graph.element(part) for part in parts if part is not None)
    return frozenset(member for member in members if member is not None)


def carried(
    members: Iterable[int], old: Graph, new: Graph, image: Callable[[Part], Part | None] = lambda part: part
) -> frozenset[int]:
    """What is left of a set when the graph changes."""
    return members_for(new, (image(old.stands_for(member)) for member in members))


def numbered(graph: Graph, member: int) -> Part:
    """A member as a solver knows it, with vertices counted from 1."""
    part = graph.stands_for(member)
    return part + 1 if isinstance(part, int) else (part[0] + 1, part[1] + 1)
