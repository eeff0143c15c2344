"""Every feasible set's distance to the target at once, in time that need not grow with the distance.

A step *belongs* to the first level that it changes. A function on the levels from i on is *saturated* within
a family of sets if no step that belongs to one of those levels, and stays in the family, lowers a value.
Nodes are saturated from the bottom up, and each only once, however often a sequence passes through it.
"""

from __future__ import annotations

import sys
from collections.abc import Collection

from ....base.collector import collector_paused
from ...question.rules import Rule
from ...question.steps import Step
from .descent import Descent
from .manager import BEFORE, Diagram, Manager
from .weighted import LEAF, NOWHERE, UNDEFINED, Function, Weighted

MAX_LEVELS = 2500
"""The operations recurse, two Python frames for each level."""

_ENTRY_BYTES = 220
_TICKS = 2048


class _Paused(Exception):
    """The work allowed is done. All finished results stay in the tables, so a new attempt soon catches up."""


class Saturation:
    """Families of sets are numbered like nodes: NOWHERE is empty, and `_families[f]` are f's two halves.

    With a `step` of length 0, it only finds which sets reach the target, and is faster.
    """

    def __init__(
        self, bdd: Manager, rule: Rule, target: Collection[int], feasible: Diagram, memory: int, step: int = 1
    ) -> None:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 2 * len(bdd.order) + 2000))
        self._progress = bdd.progress
        self._order = bdd.order
        self._partners: list[int] | None = None
        """For each level, a mask of the later ones where a step may end that begins there. None under tar."""
        if rule.swaps:
            self._partners = bdd.later_neighbours() if rule.slides else [-1] * bdd.graph.n
        self._level, self._step = bdd.level, step
        self._room = memory // _ENTRY_BYTES
        self._results = self._work = self._allowed = 0
        self._table = Weighted(self._tick)
        self._families = [(NOWHERE, NOWHERE)] * 2
        self._levels = [bdd.graph.n] * 2
        self._feasible = self._copy(bdd, feasible)
        self._kept: dict[int, Function] = {}
        self._flipped: dict[tuple[int, int, int, int], Function] = {}
        self._distances = LEAF
        for v in reversed(bdd.order):
            halves = (NOWHERE, self._distances) if v in target else (self._distances, NOWHERE)
            self._distances = self._table.branch(0, halves[0], 0, halves[1])[1]

    @collector_paused()  # The tables hold no cycles, and looking for some would take a quarter of the time.
    def advance(self, work: int) -> bool:
        """Go on until the results computed weigh `work` in all. True once the distances are known."""
        self._allowed = work
        try:
            self._distances = self._keep(self._distances, self._feasible)[1]
        except _Paused:
            return False
        return True

    def distance(self, start: Collection[int]) -> int | None:
        """From the start to the target; None if there is no way."""
        return self._table.value(self._distances, sum(1 << self._level[v] for v in start))

    def steps(self, start: Collection[int]) -> list[Step]:
        """A shortest sequence, given that there is one."""
        descent = Descent(self._table, self._order, self._partners, self._progress)
        return descent.steps(self._distances, sum(1 << self._level[v] for v in start))

    def farthest(self) -> tuple[int, list[int]]:
        """The greatest distance to the target, and a set at that distance."""
        far: dict[int, tuple[int, int]] = {LEAF: (0, 0)}  # With the set, as a mask of the levels.
        for level, node in self._table.from_the_bottom(self._distances):
            w0, c0, w1, c1 = self._table.nodes[node]
            halves = (w0, c0, 0), (w1, c1, 1 << level)
            far[node] = max(
                (far[child][0] + weight, far[child][1] | bit) for weight, child, bit in halves if child
            )
        distance, levels = far[self._distances]
        return distance, [v for level, v in enumerate(self._order) if levels >> level & 1]

    def reached(self, bdd: Manager) -> Diagram:
        """The sets that have a way to the target."""
        families = {NOWHERE: bdd.false, LEAF: bdd.true}
        for level, node in self._table.from_the_bottom(self._distances):
            _, without, _, within = self._table.nodes[node]
            families[node] = bdd.variables[BEFORE][level].ite(families[within], families[without])
        return families[self._distances]

    def _tick(self, weight: int) -> None:
        self._results += 1
        self._work += weight
        if not self._results % _TICKS:
            self._progress.report()
            if self._results > self._room:
                raise MemoryError
            if self._work > self._allowed:
                raise _Paused

    def _copy(self, bdd: Manager, feasible: Diagram) -> int:
        """Number the diagram's nodes, with one on every level of every path."""
        first = len(self._families)
        row = {feasible: first}
        for level in range(bdd.graph.n):
            self._progress.report()
            first += len(row)
            below: dict[Diagram, int] = {}
            for node in row:
                halves = node.cofactors() if bdd.top(node) == level else None
                with_it, without = (
                    below.setdefault(half, first + len(below)) if half.satisfiable() else NOWHERE
                    for half in halves or (node, node)
                )
                self._families.append((without, with_it))
            self._levels += [level] * len(row)
            self._room -= len(row)
            if self._room < 0:
                raise MemoryError
            row = below
        return 2

    def _keep(self, node: int, family: int) -> Function:
        """The node's function on the sets of the family alone, saturated there."""
        if node == LEAF:
            return 0, LEAF
        key = node << 32 | family
        result = self._kept.get(key)
        if result is None:
            self._tick(1)
            u0, a0, u1, a1 = self._table.nodes[node]
            f0, f1 = self._families[family]
            w0, c0 = self._keep(a0, f0) if a0 and f0 else UNDEFINED
            w1, c1 = self._keep(a1, f1) if a1 and f1 else UNDEFINED
            result = self._kept[key] = self._saturate(w0 + u0, c0, w1 + u1, c1, family)
        return result

    def _flip(self, node: int, family: int, held: int, mask: int) -> Function:
        """As `_keep`, after one level of the mask has lost its vertex (if `held`) or gained it (if not)."""
        if node == LEAF or not mask:
            return UNDEFINED
        key = node, family, held, mask
        result = self._flipped.get(key)
        if result is None:
            self._tick(1)
            u0, a0, u1, a1 = self._table.nodes[node]
            f0, f1 = self._families[family]
            w0, c0 = self._flip(a0, f0, held, mask >> 1) if a0 and f0 else UNDEFINED
            w1, c1 = self._flip(a1, f1, held, mask >> 1) if a1 and f1 else UNDEFINED
            w0 += u0
            w1 += u1
            if mask & 1 and held and a1 and f0:
                w, c = self._keep(a1, f0)
                w0, c0 = self._table.minimum(w0, c0, w + u1, c)
            elif mask & 1 and not held and a0 and f1:
                w, c = self._keep(a0, f1)
                w1, c1 = self._table.minimum(w1, c1, w + u0, c)
            result = self._flipped[key] = self._saturate(w0, c0, w1, c1, family)
        return result

    def _saturate(self, w0: int, c0: int, w1: int, c1: int, family: int) -> Function:
        """Take the level's own steps between two saturated halves, to and fro, until neither improves."""
        if not c0 and not c1:
            return UNDEFINED
        f0, f1 = self._families[family]
        if f0 and f1:
            minimum = self._table.minimum
            mask = None if self._partners is None else self._partners[self._levels[family]]
            fresh0, fresh1 = c0 != NOWHERE, c1 != NOWHERE
            while fresh0 or fresh1:
                if fresh0:
                    w, c = self._keep(c0, f1) if mask is None else self._flip(c0, f1, 1, mask)
                    best = minimum(w1, c1, w0 + w + self._step, c)
                    if c and best != (w1, c1):
                        (w1, c1), fresh1 = best, True
                    fresh0 = False
                if fresh1:
                    w, c = self._keep(c1, f0) if mask is None else self._flip(c1, f0, 0, mask)
                    best = minimum(w0, c0, w1 + w + self._step, c)
                    if c and best != (w0, c0):
                        (w0, c0), fresh0 = best, True
                    fresh1 = False
        result = self._table.branch(w0, c0, w1, c1)
        self._kept[result[1] << 32 | family] = 0, result[1]
        return result
