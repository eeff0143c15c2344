"""Binary decision diagrams whose variables are a graph's vertices, in a given order."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import TypeVar

from oxidd.bdd import BDDFunction as Diagram
from oxidd.bdd import BDDManager

from ....graphs.graph import Graph
from ...processes.limits import address_cap
from ...processes.progress import Progress

__all__ = ["AFTER", "BEFORE", "DEFAULT_MEMORY", "IMPATIENT_NODES", "Diagram", "Manager"]

BEFORE, AFTER = 0, 1
"""The tracks of the set before a step and after it. Quantified sets take the tracks from 2 on."""

DEFAULT_MEMORY = 4 << 30
IMPATIENT_NODES = 1_000_000
"""Past so many, a diagram does not look promising."""

_NODE_BYTES = 40
_NODES_PER_STATE = 8
"""A state of `Manager.scan` is Python objects, which take about this many nodes' room."""

_State = TypeVar("_State", bound=Hashable)


def _reservable(memory: int) -> int:
    """How much of that memory a manager may count on under `ulimit -v` or `-d`, which clusters often set.

    The library reserves its whole node table and a gigabyte of stack at once, and aborts if it is refused.
    """
    cap = address_cap()
    if cap is None:
        return memory
    os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))
    return min(memory, cap // 4)


class Manager:
    """One diagram manager. A vertex's *level* is its place in the order, and level 0 is at the root.

    Each level has one variable on each of the `tracks`, side by side. Whatever would take more than
    `memory` bytes raises MemoryError.
    """

    def __init__(self, graph: Graph, order: Sequence[int], tracks: int, memory: int, progress: Progress):
        self.graph = graph
        self.order = order
        self.level = {v: i for i, v in enumerate(order)}
        self.tracks = tracks
        self.progress = progress
        self.capacity = max(1, min(_reservable(memory) // _NODE_BYTES, 1 << 30))
        # The cache is written in full at once, so a small graph gets a small one. But an operation that
        # overflows it repeats its work, and takes minutes instead of a second.
        cache = min(1 << 22, self.capacity // 4 + 1, 8 * graph.n**3 + 1)
        self.library = BDDManager(self.capacity, cache, 1)
        variables = [self.library.var(i) for i in self.library.add_vars(graph.n * tracks)]
        self.variables = [variables[track::tracks] for track in range(tracks)]
        """By track, then by level."""
        self.true = self.library.true()
        self.false = self.library.false()
        self.ceiling = self.capacity
        """Lower it to give up sooner: past this many nodes, dead ones included, `tidy` raises MemoryError."""
        self._collect_at = self.capacity // 2

    def tidy(self) -> None:
        """Call between operations: lets a time limit act, and frees dead nodes before the table is full."""
        self.progress.report()
        nodes = self.library.approx_num_inner_nodes()
        if nodes > self.ceiling:
            raise MemoryError
        if nodes > self._collect_at:
            self.library.gc()
            self._collect_at = (self.capacity + self.library.num_inner_nodes()) // 2

    def member(self, vertex: int, track: int = BEFORE) -> Diagram:
        return self.variables[track][self.level[vertex]]

    def top(self, diagram: Diagram) -> int:
        """The first level that the diagram reads; n for a constant."""
        variable = diagram.node_var()
        return self.graph.n if variable is None else variable // self.tracks

    def only(self, members: Collection[int], track: int = BEFORE) -> Diagram:
        """The family of this one set."""
        cube = self.true
        for vertex, variable in zip(reversed(self.order), reversed(self.variables[track]), strict=True):
            cube = (variable if vertex in members else ~variable) & cube
        return cube

    def whole(self, track: int) -> Diagram:
        """A track's variables, in the form that quantifiers take."""
        return self.only(range(self.graph.n), track)

    def pick(self, family: Diagram) -> frozenset[int]:
        """One set of a family that is not empty."""
        cube = family.pick_cube()
        assert cube is not None
        return frozenset(v for v, held in zip(self.order, cube[BEFORE :: self.tracks], strict=True) if held)

    def count(self, diagram: Diagram, tracks: int = 1) -> int:
        """The sets of a family, or with two `tracks` the pairs of a relation."""
        # Each variable of the other tracks is free, and doubles the count.
        return diagram.sat_count(self.graph.n * self.tracks) >> self.graph.n * (self.tracks - tracks)

    def later_neighbours(self, graph: Graph | None = None) -> list[int]:
        """For each level, a mask whose bit j says that the vertex j + 1 levels on is a neighbour."""
        return [
            sum(1 << gap for w in (graph or self.graph).adj[v] if (gap := self.level[w] - i - 1) >= 0)
            for i, v in enumerate(self.order)
        ]

    def scan(
        self,
        letters: Sequence[Sequence[Diagram]],
        start: _State,
        step: Callable[[int, _State], Sequence[_State | None]],
        accepts: Callable[[_State], bool],
    ) -> Diagram:
        """The diagram of an automaton that reads one level after another.

        At level i it reads the truth of the conditions `letters[i]` as a binary number, the first one lowest.
        `step(i, state)` lists the next state for each such number, or None to reject.
        """
        states: dict[_State, int] = {start: 1}
        tables = []
        room = self.ceiling // _NODES_PER_STATE
        for i in range(self.graph.n):
            following: dict[_State, int] = {}
            table = []
            for state, number in states.items():
                row = step(i, state)
                table.append([0 if s is None else following.setdefault(s, len(following) + 1) for s in row])
                if not number % 1024:
                    self.progress.report()
                if len(following) > room:
                    raise MemoryError
            room -= len(following)
            tables.append(table)
            states = following
        below = [self.false, *(self.true if accepts(state) else self.false for state in states)]
        for conditions in reversed(letters):
            self.tidy()
            nodes = [below[number] for numbers in tables.pop() for number in numbers]
            for condition in conditions:
                nodes = list(map(condition.ite, nodes[1::2], nodes[::2]))
            below = [self.false, *nodes]
        return below[1]
