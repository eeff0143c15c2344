"""To and from networkx."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..base.collector import collector_paused
from ..base.errors import InputError
from .building import simple_graph
from .decomposition import TreeDecomposition, validate
from .graph import Graph
from .input_size import check_vertices
from .weights import any_weight, is_weight_name

if TYPE_CHECKING:
    import networkx as nx

# Whether vertices go by index or by name is for the caller to say, so these are not converted unasked.
_CONVERSIONS = {
    "igraph": "g.to_networkx(), or g.to_networkx(vertex_attr_hashable='name') to keep the names",
    "rustworkx": "networkx.Graph({v: list(g.neighbors(v)) for v in g.node_indices()})",
    "sage": "g.networkx_graph()",
    "pandas": "networkx.from_pandas_edgelist(frame, A, B) or networkx.from_pandas_adjacency(frame)",
    "numpy": "networkx.from_numpy_array(matrix), or networkx.Graph(edges.tolist()) for rows of two ends",
    "scipy": "networkx.from_scipy_sparse_array(matrix)",
}


@collector_paused()
def from_networkx(g: object) -> Graph:
    """The same graph, its vertices in networkx's order. Loops and parallel edges go, with a warning."""
    import networkx as nx

    if not isinstance(g, nx.Graph):
        libraries = (kind.__module__.partition(".")[0] for kind in type(g).__mro__)
        how = next(
            (f"; convert it with {_CONVERSIONS[name]}" for name in libraries if name in _CONVERSIONS), ""
        )
        raise InputError(f"the graph must be a networkx graph, not {type(g).__name__}{how}")
    if g.is_directed():
        raise InputError("the graph is directed; pass graph.to_undirected() to ignore the directions")
    check_vertices(len(g), "the graph")
    index = {name: v for v, name in enumerate(g)}
    ends = [index[end] for edge in g.edges() for end in edge]
    # Importing numpy here would change its thread settings for the caller's whole process.
    return simple_graph(list(index), ends, "the graph", with_numpy="numpy" in sys.modules)


def has_weights(g: nx.Graph[Any]) -> bool:
    attributes = chain(g.nodes.values(), (data for _, _, data in g.edges(data=True)))
    return any_weight(value for data in attributes for name, value in data.items() if is_weight_name(name))


def is_truth(value: object) -> bool:
    """Whether it is True or False. NumPy has its own."""
    return type(value).__name__ in ("bool", "bool_")


def to_networkx(graph: Graph) -> nx.Graph[Hashable]:
    import networkx as nx

    names = graph.names
    g: nx.Graph[Hashable] = nx.Graph()
    g.add_nodes_from((name, {}) for name in names)
    g.add_edges_from((names[u], names[v]) for u, v in graph.edges())
    return g


def td_from_networkx(tree: object, graph: Graph) -> TreeDecomposition:
    """Validate and convert a tree whose nodes are sets of vertex names, as networkx's heuristics give it."""
    import networkx as nx

    if isinstance(tree, tuple) and len(tree) == 2 and isinstance(tree[0], int):
        tree = tree[1]  # They return the width along with the tree.
    if not isinstance(tree, nx.Graph):
        raise InputError(f"the decomposition must be a networkx tree of bags, not {type(tree).__name__}")
    position = {bag: node for node, bag in enumerate(tree)}
    td = TreeDecomposition(
        [_bag(bag, graph) for bag in position], [(position[a], position[b]) for a, b in tree.edges()]
    )
    try:
        validate(graph, td)
    except InputError as error:
        raise InputError(f"not a tree decomposition of the graph: {error}") from None
    return td


def _bag(node: object, graph: Graph) -> list[int]:
    if not isinstance(node, frozenset | tuple):
        raise InputError(f"each node of the decomposition must be a frozenset of vertices, not {node!r}")
    bag = []
    for name in node:
        v = graph.find(name)
        if v is None:
            raise InputError(f"a bag of the decomposition holds {name!r}, which is no vertex of the graph")
        bag.append(v)
    return sorted(bag)
