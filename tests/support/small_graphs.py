"""All connected graphs of small order as graph6 lines, without geng."""

from functools import cache

import networkx as nx
import numpy as np


def code(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


@cache
def connected_graphs(n):
    """Up to order 7, from networkx's atlas."""
    return [graph for graph in nx.graph_atlas_g() if len(graph) == n and nx.is_connected(graph)]


def lines(*orders):
    return "".join(f"{code(graph)}\n" for n in orders for graph in connected_graphs(n))


def connected_codes_of_order_8():
    """Each arises from one of order 7 by a new vertex. Their number shows that the invariant suffices."""
    smaller = np.array([nx.to_numpy_array(graph, dtype=np.uint64) for graph in connected_graphs(7)])
    neighbours = (np.arange(1, 128)[:, None] >> np.arange(7) & 1).astype(np.uint64)
    matrices = np.zeros((len(smaller), 127, 8, 8), np.uint64)
    matrices[:, :, :7, :7] = smaller[:, None]
    matrices[:, :, 7, :7] = matrices[:, :, :7, 7] = neighbours
    matrices = matrices.reshape(-1, 8, 8)

    def mixed(values):
        values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        return values ^ values >> np.uint64(29)

    # The two-dimensional Weisfeiler-Leman refinement, with colours that are hashes.
    colours = mixed(matrices + 2 * np.eye(8, dtype=np.uint64))
    for _ in range(3):
        colours = mixed(colours + colours @ mixed(colours))
    _, kept = np.unique(colours.sum(axis=(1, 2)), return_index=True)
    later, earlier = np.tril_indices(8, -1)
    bits = np.pad(matrices[kept][:, earlier, later], ((0, 0), (0, 2))).astype(int)
    characters = bits.reshape(-1, 5, 6) @ (32, 16, 8, 4, 2, 1) + 63
    return ["G" + bytes(row).decode() for row in characters.tolist()]
