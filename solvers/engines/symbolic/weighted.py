"""Edge-valued decision diagrams: functions from sets to whole numbers of any size, defined on some sets."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

Node = tuple[int, int, int, int]
"""(weight, child) for the sets without the level's vertex, then for those with it. No level is skipped."""
Function = tuple[int, int]
"""(offset, node): a set's value is the offset plus the weights along its path. A node's least value is 0."""

NOWHERE, LEAF = 0, 1
"""The node that is defined on no set, and the one below the last level."""
UNDEFINED: Function = (0, NOWHERE)

_MINIMUM_WEIGHT = 4
"""Functions that cross each other often are the sign of an order that does not suit, so they count extra."""


class Weighted:
    """A table of nodes, in which equal functions are one node. `tick(weight)` is told of each new result."""

    def __init__(self, tick: Callable[[int], None]) -> None:
        self.nodes: list[Node] = [(0, NOWHERE, 0, NOWHERE)] * 2
        self._numbers: dict[Node, int] = {}
        self._minima: dict[tuple[int, int, int], int] = {}
        self._excesses: dict[int, float] = {}
        self._tick = tick

    def branch(self, w0: int, c0: int, w1: int, c1: int) -> Function:
        """The function that is (w0, c0) without the level's vertex and (w1, c1) with it. One is defined."""
        if not c1:
            offset, node = w0, (0, c0, 0, NOWHERE)
        elif not c0:
            offset, node = w1, (0, NOWHERE, 0, c1)
        elif w0 < w1:
            offset, node = w0, (0, c0, w1 - w0, c1)
        else:
            offset, node = w1, (w0 - w1, c0, 0, c1)
        number = self._numbers.get(node)
        if number is None:
            number = self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return offset, number

    def minimum(self, u: int, a: int, v: int, b: int) -> Function:
        """The lesser of (u, a) and (v, b) on each set where either is defined."""
        if not a:
            return v, b
        if not b:
            return u, a
        if u > v:
            u, a, v, b = v, b, u, a
        lead = v - u
        # One function mostly lies below the other. Asking that first needs no table entry for each lead.
        if a == b or self._excess(a, b) <= lead:
            return u, a
        key = a, b, lead
        node = self._minima.get(key)
        if node is None:
            self._tick(_MINIMUM_WEIGHT)
            u0, a0, u1, a1 = self.nodes[a]
            v0, b0, v1, b1 = self.nodes[b]
            w0, c0 = self.minimum(u0, a0, v0 + lead, b0)
            w1, c1 = self.minimum(u1, a1, v1 + lead, b1)
            node = self._minima[key] = self.branch(w0, c0, w1, c1)[1]
        return u, node

    def _excess(self, a: int, b: int) -> float:
        """The most by which a exceeds b on a set where b is defined; infinite if a is undefined on one."""
        if a == b:
            return 0
        if not a:
            return inf
        key = a << 32 | b
        most = self._excesses.get(key)
        if most is None:
            self._tick(1)
            u0, a0, u1, a1 = self.nodes[a]
            v0, b0, v1, b1 = self.nodes[b]
            most = -inf
            # Weights may be too large for a float, so none is ever added to infinity.
            if b0:
                most = self._excess(a0, b0)
                most = most if most == inf else most + u0 - v0
            if b1 and most != inf:
                other = self._excess(a1, b1)
                most = other if other == inf else max(most, other + u1 - v1)
            self._excesses[key] = most
        return most

    def from_the_bottom(self, root: int) -> list[tuple[int, int]]:
        """The inner nodes under a root on level 0, each with its level, and after its children."""
        rows = [{root}]
        while row := {child for node in rows[-1] for child in self.nodes[node][1::2] if child > LEAF}:
            rows.append(row)
        return [(level, node) for level in reversed(range(len(rows))) for node in rows[level] if node > LEAF]

    def value(self, node: int, members: int) -> int | None:
        """The node's value on the set whose bit j stands for the j-th level from the node's own."""
        total = 0
        while node > LEAF:
            w0, c0, w1, c1 = self.nodes[node]
            total, node = (total + w1, c1) if members & 1 else (total + w0, c0)
            members >>= 1
        return total if node else None
