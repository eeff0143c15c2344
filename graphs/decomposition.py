"""Tree decompositions: the type, its validation, and finding one."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from ..base.collector import collector_paused
from ..base.errors import InputError
from ..base.numpy_import import importing_numpy
from .graph import Graph
from .trees import components, peel

if TYPE_CHECKING:
    from .elimination import Elimination

BULK_VERTICES = 30_000
"""From here on, numpy saves more time on a decomposition than its import takes."""


class TreeDecomposition(NamedTuple):
    """Bags of vertices, and the edges of a tree on the bags' positions."""

    bags: Sequence[Sequence[int]]
    edges: Sequence[tuple[int, int]]

    @property
    def width(self) -> int:
        return max(map(len, self.bags), default=0) - 1


LEAF, INTRODUCE, FORGET, JOIN = range(4)


class NiceDecomposition(NamedTuple):
    """A nice tree decomposition, as a flat program for a table algorithm to run.

    Nodes are in post-order: the right or only child of node i is i - 1, and the last node is the root.
    Leaves and the root have empty bags, and both children of a join have the join's bag. Each vertex is
    forgotten once. An edge between two vertices of a join's bag has been seen on both sides.
    """

    width: int
    """The size of the largest bag, less one: at most the width of the decomposition this was made from."""
    kind: Sequence[int]
    """Per node: LEAF, INTRODUCE, FORGET or JOIN."""
    vertex: Sequence[int]
    """Per node: the vertex introduced or forgotten, else -1."""
    detail: Sequence[int]
    """Per node: the slots of an introduced vertex's neighbours in the bag, as bits; a join's left child."""
    slot: Sequence[int]
    """Per vertex: its place in 0..width in every bag that holds it."""


@collector_paused()
def validate(graph: Graph, td: TreeDecomposition) -> None:
    """Raise InputError, with the reason, unless `td` decomposes `graph`. Messages count bags from 1."""
    bags, adj, names = td.bags, graph.adj, graph.names
    order, parent = _rooted(td)
    # A vertex's bags are connected when just one of them, its top, has no parent that holds it too. An
    # edge is in some bag when it is in the lower of its ends' tops, and is counted there, once.
    topped = bytearray(graph.n)
    covered = 0
    root = [parent[order[-1]] if order else 0] if bags else []
    for node in chain(order, root):
        bag = set(bags[node])
        if len(bag) != len(bags[node]):
            raise InputError(f"bag {node + 1} lists a vertex twice")
        for v in bag.difference(bags[parent[node]] if node != root[0] else ()):
            if not 0 <= v < graph.n:
                raise InputError(f"bag {node + 1} holds a vertex that the graph does not have")
            if topped[v]:
                raise InputError(
                    f"the bags that hold vertex {names[v]} are not connected in the tree: "
                    f"bag {node + 1} is cut off from another of them"
                )
            topped[v] = 1
            covered += len(bag.intersection(adj[v]))
            bag.remove(v)
    if 0 in topped:
        raise InputError(f"vertex {names[topped.index(0)]} is in no bag")
    if covered != graph.m:
        u, v = _uncovered_edge(graph, td)
        raise InputError(f"no bag holds both ends of the edge between {names[u]} and {names[v]}")


def _rooted(td: TreeDecomposition) -> tuple[Sequence[int], Sequence[int]]:
    """`peel` of the decomposition's edges, which must form a tree."""
    size = len(td.bags)
    ends = chain.from_iterable
    if td.edges and not 0 <= min(ends(td.edges)) <= max(ends(td.edges)) < size:
        stray = next(end for end in ends(td.edges) if not 0 <= end < size)
        raise InputError(f"a tree edge ends at bag {stray + 1}, but there are {size} bags")
    order, parent = peel(size, td.edges)
    if len(order) == len(td.edges) == max(size - 1, 0):
        return order, parent
    parts, closing = components(size, td.edges)
    if closing is not None:
        a, b = closing
        raise InputError(f"the bags do not form a tree: the edge from bag {a + 1} to {b + 1} closes a cycle")
    raise InputError(f"the bags do not form a tree: no path joins bags {parts[0] + 1} and {parts[1] + 1}")


def _uncovered_edge(graph: Graph, td: TreeDecomposition) -> tuple[int, int]:
    holders: list[set[int]] = [set() for _ in range(graph.n)]
    for node, bag in enumerate(td.bags):
        for v in bag:
            holders[v].add(node)
    return next((u, v) for u, v in graph.edges() if holders[u].isdisjoint(holders[v]))


def decompose(graph: Graph) -> TreeDecomposition:
    """A decomposition of small width, the same one on every run."""
    td = _search(graph, None)
    assert td is not None
    return td


def from_order(graph: Graph, order: Sequence[int]) -> TreeDecomposition:
    """The decomposition that eliminates the vertices in this order."""
    from .elimination import Elimination

    return _finished(Elimination(graph), order)


def narrow(graph: Graph, limit: int) -> TreeDecomposition | None:
    """What `decompose` gives if its width is at most `limit`; otherwise None, and soon.

    None proves nothing: it is also the result when a part of the graph looks far too wide.
    """
    if graph.m > limit * graph.n:
        return None
    td = _search(graph, limit)
    return td if td is not None and td.width <= limit else None


@collector_paused()
def _search(graph: Graph, limit: int | None) -> TreeDecomposition | None:
    """Safe rules first, then heuristics on what they leave. Those give only an order, and any is valid."""
    from .elimination import Elimination
    from .heuristics import best_order, has_wide_part

    # The rules take seconds on a huge graph, so a small sample is tested first.
    if limit is not None and has_wide_part(graph.adj, range(graph.n), limit, min(graph.n // 50, 10_000)):
        return None
    elimination = Elimination(graph)
    if graph.n >= BULK_VERTICES:
        with importing_numpy():
            from .elimination_in_bulk import reduce_in_bulk
        reduce_in_bulk(elimination)
    elimination.reduce()
    kernel = elimination.remaining()
    if limit is not None and has_wide_part(elimination.near, kernel, limit, len(kernel)):
        return None
    order = best_order(elimination.near, kernel, limit)
    return None if order is None else _finished(elimination, order)


def _finished(elimination: Elimination, order: Sequence[int]) -> TreeDecomposition:
    elimination.finish(order)
    return TreeDecomposition(elimination.bags or [()], elimination.tree_edges())
