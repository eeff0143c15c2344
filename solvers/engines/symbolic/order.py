"""An order of the vertices that few edges cross at any point, whatever numbers the input gave them."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from heapq import heappop, heappush
from itertools import accumulate

from ....graphs.graph import Graph
from ...processes.progress import Progress

_Adjacency = Sequence[Sequence[int]]

_EFFORT = 60_000
"""About how many edges each stage may visit, over all its rounds."""


def vertex_order(graph: Graph, marks: Sequence[Collection[int]], progress: Progress) -> list[int]:
    """The best of several greedy sweeps, with twins side by side.

    Ties go by the graph's structure and by the `marks`, which are sets that the question singles out. The
    input's numbers only decide between vertices that colour refinement does not tell apart.
    """
    colours = _refined(graph.adj, [tuple(v in mark for mark in marks) for v in range(graph.n)])
    classes, adj = _twins(graph.adj, sorted(range(graph.n), key=colours.__getitem__))
    best = _sweep(adj, 0)
    cost = _cost(adj, best)
    # The cost stands for the diagram's size, and so says how much a better order can be worth.
    tries = max(2, min(len(adj), min(_EFFORT, 8 * cost) // _size(adj)))
    order = best
    for attempt in range(tries if adj else 0):
        progress.report()
        # Where a sweep ends is a far corner of the graph, and so a good place to begin.
        order = _sweep(adj, order[-1] if attempt % 2 == 0 else attempt * len(adj) // tries)
        if (other := _cost(adj, order)) < cost:
            best, cost = order, other
    return [v for twins in best for v in classes[twins]]


def rough_width(graph: Graph) -> int:
    """The widest cut of the better of two sweeps. Twins count once."""
    _, adj = _twins(graph.adj, sorted(range(graph.n), key=lambda v: len(graph.adj[v])))
    first = _sweep(adj, 0)
    return min(max(_cuts(adj, order), default=0) for order in (first, _sweep(adj, first[-1] if adj else 0)))


def _size(adj: _Adjacency) -> int:
    return 1 + len(adj) + sum(map(len, adj))


def _ranks(keys: Sequence[tuple[int, ...]]) -> list[int]:
    rank = {key: i for i, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]


def _refined(adj: _Adjacency, keys: Sequence[tuple[int, ...]]) -> list[int]:
    """Colour refinement: a vertex's next colour is its own with those of its neighbours."""
    colours = _ranks([(len(around), *key) for around, key in zip(adj, keys, strict=True)])
    for _ in range(2 + 4 * _EFFORT // _size(adj)):
        finer = _ranks([(colours[v], *sorted([colours[w] for w in around])) for v, around in enumerate(adj)])
        if finer == colours:
            break
        colours = finer
    return colours


def _twins(adj: _Adjacency, ranked: Sequence[int]) -> tuple[list[list[int]], _Adjacency]:
    """The classes of vertices with the same neighbours, in the order of `ranked`, and the graph on them."""
    classes: list[list[int]] = []
    known: dict[Hashable, int] = {}
    class_of = [0] * len(adj)
    for v in ranked:
        apart, together = frozenset(adj[v]), frozenset((v, *adj[v]))
        number = known.get(apart, known.get(together, len(classes)))
        if number == len(classes):
            classes.append([])
        class_of[v] = known[apart] = known[together] = number
        classes[number].append(v)
    return classes, [sorted({class_of[w] for w in adj[c[0]]} - {i}) for i, c in enumerate(classes)]


def _cuts(adj: _Adjacency, order: Sequence[int]) -> list[int]:
    """After each vertex, how many vertices have an edge across, on the side where they are fewer."""
    place = [0] * len(adj)
    for i, v in enumerate(order):
        place[v] = i
    behind, ahead = [0] * len(adj), [0] * len(adj)
    for v, i in enumerate(place):
        around = [i, *[place[w] for w in adj[v]]]
        behind[i] += 1
        behind[max(around)] -= 1
        ahead[min(around)] += 1
        ahead[i] -= 1
    return list(map(min, accumulate(behind), accumulate(ahead)))


def _cost(adj: _Adjacency, order: Sequence[int]) -> int:
    return sum(1 << cut for cut in _cuts(adj, order))


def _sweep(adj: _Adjacency, first: int) -> list[int]:
    """Grow the order along edges, each time by the vertex that leaves the fewest behind with open edges.

    Ties go to the one that brings the fewest new vertices in sight, then to a neighbour of the latest.
    """
    n = len(adj)
    unplaced = [len(around) for around in adj]
    unseen = unplaced.copy()
    closes, latest = [0] * n, [0] * n
    seen, placed = [False] * n, [False] * n
    heap: list[tuple[int, int, int, int]] = []
    order: list[int] = []

    def offer(v: int) -> None:
        # A key only ever falls, so a vertex's newest entry leaves the heap first.
        if seen[v] and not placed[v]:
            heappush(heap, ((unplaced[v] > 0) - closes[v], unseen[v], -latest[v], v))

    def see(v: int) -> None:
        seen[v] = True
        for w in adj[v]:
            unseen[w] -= 1
            offer(w)

    def close(v: int) -> None:
        last = next(w for w in adj[v] if not placed[w])
        closes[last] += 1
        offer(last)

    for root in (first, *range(n)) if n else ():
        if not seen[root]:
            see(root)
            offer(root)
        while heap:
            v = heappop(heap)[-1]
            if placed[v]:
                continue
            placed[v] = True
            order.append(v)
            for w in adj[v]:
                unplaced[w] -= 1
                latest[w] = len(order)
                if not seen[w]:
                    see(w)
                offer(w)
                if placed[w] and unplaced[w] == 1:
                    close(w)
            if unplaced[v] == 1:
                close(v)
    return order
