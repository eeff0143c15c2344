"""A problem about edges as one about vertices, on a graph with a further vertex for each edge.

The compiler has already written φ for that graph. The way back is in its names: a new vertex is called by its
edge, and the problem's sets have the same numbers in both graphs.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar, cast

from ...base.errors import warn
from ...base.records import replace
from ...compiler.formula import EDGES
from ...compiler.problem import Problem
from ...graphs.building import parallel_edge
from ...graphs.formats.names import EdgeName
from ...graphs.graph import Graph
from ..question import Instance
from ..question.rules import TAR, Rule

if TYPE_CHECKING:
    from ...graphs.incidence import IncidenceGraph

_Asked = TypeVar("_Asked", bound=Instance)


def graph_for(problem: Problem, graph: Graph, rule: Rule = TAR) -> Graph:
    """The graph on which the problem's sets and labels are to be given."""
    if not problem.syntax.uses_edges:
        return graph
    from ...graphs.incidence import IncidenceGraph

    if (edge := parallel_edge(graph)) is not None:
        _warn_of_parallel_edges(graph, *edge)
    return IncidenceGraph(graph, problem.of_edges, problem.of_edges and rule.slides)


def _warn_of_parallel_edges(graph: Graph, u: int, v: int) -> None:
    warn(
        f"{graph.origin.place}: parallel edges, as at {EdgeName((graph.names[u], graph.names[v]))}, are read "
        "as one edge. So the edge sets that use the others are missing, and counts, sizes and sequences may "
        "differ from your network's. To keep a parallel edge, subdivide it with a new vertex; see 'Parallel "
        "edges' in docs/edge-sets.md"
    )


def with_edges(instance: _Asked) -> _Asked:
    """For an instance on `graph_for`, whose decomposition is still that of the user's graph."""
    if not instance.problem.syntax.uses_edges:
        return instance
    graph = cast("IncidenceGraph", instance.graph)
    td = instance.td and graph.lifted(instance.td)
    return replace(
        instance, labels={**instance.labels, EDGES: frozenset(graph.new)}, td=td, plain_td=instance.td
    )
