"""Eliminating vertices: one leaves the graph, its neighbours become a clique, and they all make a bag."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable, Sequence
from itertools import compress

from .graph import Graph


class Elimination:
    """A graph from which some vertices have gone. Whatever the order, the bags make a decomposition.

    `bags` holds each vertex that has gone, followed by the neighbours that it had then. For one that is
    still `present`, `near` holds its neighbours now: the graph's own tuple until they first change.
    """

    def __init__(self, graph: Graph) -> None:
        self.near: list[Collection[int]] = list(graph.adj)
        self.present = bytearray(b"\1") * graph.n
        self.bags: list[tuple[int, ...]] = []

    def remaining(self) -> list[int]:
        return list(compress(range(len(self.near)), self.present))

    def reduce(self) -> None:
        """Eliminate vertices of degree up to 3 by Arnborg and Proskurowski's rules, which cost no width.

        Each degree waits until the lower ones have run out, which proves that the width is at least that.
        """
        for degree in 1, 2, 3:
            stuck = self._sweep([v for v in self.remaining() if len(self.near[v]) <= degree], degree)
        # Later edges may free a stuck vertex. All further sweeps together look at a few times the graph.
        allowance = 4 * len(self.near) + 1000
        while stuck and allowance > 0:
            allowance -= len(stuck)
            gone = len(self.bags)
            stuck = self._sweep(stuck, 3)
            if len(self.bags) == gone:
                break

    def _sweep(self, candidates: Iterable[int], degree: int) -> list[int]:
        """Eliminate the safe candidates and any that become safe. Returns those to try again."""
        near, present, bags = self.near, self.present, self.bags
        stuck: dict[frozenset[int], int] = {}
        for first in candidates:
            stack = [first]
            while stack:
                v = stack.pop()
                around = near[v]
                if len(around) > degree or not present[v]:
                    continue
                if len(around) == 3:
                    a, b, c = around
                    # Only short tuples are searched: a long one becomes a set here, once.
                    if type(near[a]) is not set:
                        near[a] = set(near[a])
                    if type(near[b]) is not set:
                        near[b] = set(near[b])
                    triangle = b in near[a] or c in near[a] or c in near[b]
                    # A buddy is another stuck vertex with the same neighbours.
                    if not triangle and stuck.setdefault(frozenset(around), v) == v and not self._in_cube(v):
                        continue
                present[v] = 0
                near[v] = ()
                bags.append((v, *around))
                for u in around:
                    theirs = near[u]
                    if type(theirs) is not set:
                        theirs = near[u] = set(theirs)
                    theirs.remove(v)
                    for w in around:
                        if w != u:
                            theirs.add(w)
                    if len(theirs) <= degree:
                        stack.append(u)
        return [v for v in stuck.values() if present[v]]

    def _in_cube(self, v: int) -> bool:
        """Whether a neighbour of v is a cube's corner: three neighbours of degree 3, and three beyond."""
        near = self.near
        return any(
            len(near[corner]) == 3
            and all(len(near[u]) == 3 for u in near[corner])
            and len(beyond := {w for u in near[corner] for w in near[u]}) == 4
            and beyond.isdisjoint(near[corner])
            for corner in near[v]
        )

    def finish(self, order: Sequence[int]) -> None:
        """Eliminate all that remains. Only the first neighbour to follow needs to learn of the others."""
        near, present = self.near, self.present
        if sorted(order) != self.remaining():
            raise RuntimeError("an elimination order does not list each remaining vertex once")
        position = {v: at for at, v in enumerate(order)}
        inherited: dict[int, set[int]] = {}
        for v in order:
            present[v] = 0
            around = inherited.pop(v, set())
            around.update(filter(present.__getitem__, near[v]))
            around.discard(v)
            self.bags.append((v, *around))
            if around:
                inherited.setdefault(min(around, key=position.__getitem__), set()).update(around)

    def tree_edges(self) -> list[tuple[int, int]]:
        """Each bag hangs from that of its first neighbour to go; a component's last from the last of all."""
        last = len(self.bags) - 1
        position = array("i", bytes(4 * len(self.near)))
        parents = []
        for node in range(last, -1, -1):
            bag = self.bags[node]
            position[bag[0]] = parent = last
            for u in bag:
                if position[u] < parent:
                    parent = position[u]
            position[bag[0]] = node
            parents.append(parent)
        return list(enumerate(parents[:0:-1]))
