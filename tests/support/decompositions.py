"""A check of tree decompositions that shares nothing with the product's `validate`."""

import networkx as nx


def is_decomposition(graph, td):
    """The definition, word for word."""
    tree = nx.empty_graph(len(td.bags), nx.MultiGraph)
    tree.add_edges_from(td.edges)
    holders = [{node for node, bag in enumerate(td.bags) if v in bag} for v in range(graph.n)]
    return (
        nx.is_tree(tree)
        and all(nodes and nx.is_connected(tree.subgraph(nodes)) for nodes in holders)
        and all(holders[u] & holders[v] for u, v in graph.edges())
    )
