"""A shortest sequence, read off the diagram of distances."""

from __future__ import annotations

from collections.abc import Sequence

from ...common.routes import Route, unfold
from ...processes.progress import Progress
from ...question.steps import Step
from .weighted import LEAF, Weighted


class Descent:
    """Any step that lowers the distance by one will do, so the lower levels always move first.

    What they do then depends on their node and their part of the set alone, and is worked out once. A set is
    a mask whose bit j stands for the j-th level from that of the node beside it.
    """

    def __init__(
        self, table: Weighted, order: Sequence[int], partners: Sequence[int] | None, progress: Progress
    ) -> None:
        self._nodes = table.nodes
        self._order = order
        self._partners = partners
        self._progress = progress
        self._runs: dict[tuple[int, int], tuple[int, int, list[Route]]] = {}
        self._values: dict[tuple[int, int], int | None] = {}

    def steps(self, node: int, members: int) -> list[Step]:
        """From the set down to the one at distance 0."""
        return unfold(self._descend(0, node, members)[2])

    def _descend(self, level: int, node: int, members: int) -> tuple[int, int, list[Route]]:
        """Step down within the levels from here on, as far as it goes: the last set, its value, the run."""
        if node == LEAF:
            return 0, 0, []
        key = node, members
        if key not in self._runs:
            self._progress.report()
            halves = self._nodes[node][:2], self._nodes[node][2:]
            run: list[Route] = []
            held, rest = members & 1, members >> 1
            while True:
                weight, child = halves[held]
                rest, value, below = self._descend(level + 1, child, rest)
                value += weight
                if below:
                    run.append(below)
                weight, child = halves[1 - held]
                move = self._move(level, held, child, rest, value - 1 - weight)
                if move is None:
                    break
                step, rest = move
                run.append(step)
                held = 1 - held
            self._runs[key] = rest << 1 | held, value, below if len(run) == 1 and below else run
        return self._runs[key]

    def _move(self, level: int, held: int, node: int, rest: int, wanted: int) -> tuple[Step, int] | None:
        """A step that flips this level and leaves the later ones with the wanted value under `node`."""
        vertex = self._order[level]
        if self._partners is None:
            step = Step(vertex, None) if held else Step(None, vertex)
            return (step, rest) if self._value(node, rest) == wanted else None
        mask, gap = self._partners[level], 0
        while node > LEAF and wanted >= 0 and mask >> gap:
            w0, c0, w1, c1 = self._nodes[node]
            there = rest >> gap & 1
            if there != held and mask >> gap & 1:
                weight, child = (w0, c0) if there else (w1, c1)
                if self._value(child, rest >> gap + 1) == wanted - weight:
                    other = self._order[level + 1 + gap]
                    return Step(vertex, other) if held else Step(other, vertex), rest ^ 1 << gap
            wanted, node = (wanted - w1, c1) if there else (wanted - w0, c0)
            gap += 1
        return None

    def _value(self, node: int, members: int) -> int | None:
        if node <= LEAF:
            return 0 if node else None
        key = node, members
        if key not in self._values:
            w0, c0, w1, c1 = self._nodes[node]
            weight, child = (w1, c1) if members & 1 else (w0, c0)
            below = self._value(child, members >> 1)
            self._values[key] = None if below is None else weight + below
        return self._values[key]
