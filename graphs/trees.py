"""Rooting a tree that is given by its edges, in flat arrays."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from operator import itemgetter


def peel(size: int, edges: Sequence[tuple[int, int]]) -> tuple[Sequence[int], Sequence[int]]:
    """Remove leaves from a graph on 0..size-1 for as long as there are any.

    Returns the removed nodes in order, and for each of them the neighbour it hung from. What is left of a
    tree is its root, so the order has size - 1 nodes, each before its parent. Cycles are never removed.
    """
    if len(edges) == size - 1 and all(node == a < b for node, (a, b) in enumerate(edges)):
        return range(size - 1), array("i", map(itemgetter(1), edges))  # as eliminating vertices lists them
    degree = array("i", bytes(4 * size))
    # The exclusive or of a node's remaining neighbours: of a leaf, that is its one neighbour.
    parent = array("i", degree)
    for a, b in edges:
        degree[a] += 1
        degree[b] += 1
        parent[a] ^= b
        parent[b] ^= a
    order = array("i")
    for first in range(size):
        node = first
        while node <= first and degree[node] == 1:
            order.append(node)
            above = parent[node]
            degree[node] = 0
            degree[above] -= 1
            parent[above] ^= node
            node = above
    return order, parent


def top_down(size: int, edges: Sequence[tuple[int, int]], weights: dict[int, int]) -> Sequence[int]:
    """The nodes of a tree, each after its parent, from a root with at most half the weight in each branch."""
    order, parent = peel(size, edges)
    root = parent[order[-1]] if order else 0
    path = [root]
    if weights:
        below = dict(weights)
        total = sum(weights.values())
        for node in order:
            if node in below:
                if 2 * below[node] > total:
                    path = [node]
                    break
                below[parent[node]] = below.get(parent[node], 0) + below[node]
        while path[-1] != root:
            path.append(parent[path[-1]])
    # Only the nodes between the median and the old root change their parent.
    turned = set(path)
    result = array("i", path)
    result.extend(node for node in reversed(order) if node not in turned)
    return result


def root_of(leader: list[int], node: int) -> int:
    """The "find" of a union-find structure. It halves the path that it climbs."""
    while leader[node] != node:
        leader[node] = node = leader[leader[node]]
    return node


def components(size: int, edges: Iterable[tuple[int, int]]) -> tuple[list[int], tuple[int, int] | None]:
    """One node of each component, and the first edge that closes a cycle, if any does."""
    leader = array("i", range(size))
    closing = None
    for edge in edges:
        a, b = edge
        while leader[a] != a:
            leader[a] = a = leader[leader[a]]
        while leader[b] != b:
            leader[b] = b = leader[leader[b]]
        if a != b:
            leader[min(a, b)] = max(a, b)
        elif closing is None:
            closing = edge
    return [node for node, above in enumerate(leader) if node == above], closing
