"""Decoupled search over groups of confined tokens, for when they are too interwoven to merge.

Some groups, no two of them neighbours, are *leaves*; the others are the *centre*. Only the centre's moves are
searched. Given those, the leaves are independent, so each just carries the least cost of each of its
positions.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from heapq import heappop, heappush
from math import inf
from typing import TypeAlias

from ...common.routes import Route
from .parts import Part, Way

_Trail: TypeAlias = "tuple[_Trail, int, Route] | None"
"""A leaf's ways, last first, each with the number of the centre's moves before it."""
_Runs = dict[int, tuple[int, _Trail]]
"""For each position that a leaf can be in, the cheapest run to it."""
_History: TypeAlias = "tuple[_History, Way, int] | None"
"""The centre's ways, last first, each with the centre's position after it."""


def _continued(part: Part, runs: _Runs, needs: int, centre: int, time: int = 0) -> _Runs:
    """Stand clear of a move that `needs` some vertices, then go wherever the centre's new position allows."""
    runs = {position: run for position, run in runs.items() if not position & needs}
    changed = list(runs)
    for position in changed:
        cost, trail = runs[position]
        for way in part.ways[position]:
            if not way.needs & centre and (way.end not in runs or cost + way.length < runs[way.end][0]):
                runs[way.end] = cost + way.length, (trail, time, way.route)
                changed.append(way.end)
    return runs


class _Leaf:
    """Numbers the price lists of a leaf: the costs of its positions, less that of the cheapest."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.prices: list[dict[int, int]] = []
        self._numbers: dict[tuple[tuple[int, int], ...], int] = {}
        self._after: dict[tuple[int, int, int], tuple[int, int] | None] = {}
        self._gaps: dict[tuple[int, int], float] = {}

    def number(self, runs: _Runs) -> tuple[int, int]:
        """The price list's number, and the cost that was taken off."""
        least = min(cost for cost, _ in runs.values())
        prices = tuple(sorted((position, cost - least) for position, (cost, _) in runs.items()))
        if prices not in self._numbers:
            self._numbers[prices] = len(self.prices)
            self.prices.append(dict(prices))
        return self._numbers[prices], least

    def after(self, number: int, needs: int, centre: int) -> tuple[int, int] | None:
        """None if the leaf cannot get out of the way."""
        key = number, needs & self.part.vertices, centre & self.part.border
        if key not in self._after:
            before: _Runs = {position: (cost, None) for position, cost in self.prices[number].items()}
            runs = _continued(self.part, before, needs, centre)
            self._after[key] = self.number(runs) if runs else None
        return self._after[key]

    def gap(self, old: int, new: int) -> float:
        """The most by which a position is dearer in the old list than in the new."""
        if (old, new) not in self._gaps:
            dearer = self.prices[old]
            self._gaps[old, new] = max(dearer.get(at, inf) - cost for at, cost in self.prices[new].items())
        return self._gaps[old, new]


class Star:
    def __init__(self, parts: Sequence[Part]) -> None:
        self._leaves: list[_Leaf] = []
        self._centre: list[Part] = []
        beside_leaves = 0
        for part in sorted(parts, key=lambda part: part.border.bit_count() / len(part.ways)):
            if part.vertices & beside_leaves:
                self._centre.append(part)
            else:
                self._leaves.append(_Leaf(part))
                beside_leaves |= part.border
        self._start = sum(part.start for part in self._centre)

    def search(self) -> Generator[tuple[int, int], None, Way | None]:
        """Dijkstra's algorithm. A state is dropped if an earlier one with its centre is nowhere dearer."""
        leaves, goal = self._leaves, sum(part.goal for part in self._centre)
        near = []
        for part in self._centre:
            near.append([(i, leaf) for i, leaf in enumerate(leaves) if leaf.part.border & part.vertices])
            yield len(leaves) // 4, 0
        first = [leaf.number(self._first_runs(leaf.part))[0] for leaf in leaves]
        heap: list[tuple[int, int, int, list[int], _History]] = [(0, 0, self._start, first, None)]
        settled: dict[int, list[tuple[int, list[int]]]] = {}
        best: tuple[float, _History] = inf, None
        pushed = 0
        while heap and heap[0][0] < best[0]:
            cost, _, centre, lists, history = heappop(heap)
            rivals = settled.setdefault(centre, [])
            yield 3 + len(rivals) * len(leaves) // 12, pushed * (2 + len(leaves) // 30)
            if any(self._beats(old, lists, cost - paid) for paid, old in rivals):
                continue
            rivals.append((cost, lists))
            if centre == goal:
                home = (
                    leaf.prices[n].get(leaf.part.goal, inf) for leaf, n in zip(leaves, lists, strict=True)
                )
                best = min(best, (cost + sum(home), history), key=lambda run: run[0])
            for part, affected in zip(self._centre, near, strict=True):
                for way, after, extra, changed in self._moves(part, affected, centre, lists):
                    pushed += 1
                    heappush(heap, (cost + extra, pushed, after, changed, (history, way, after)))
                yield 1 + len(affected) // 2, pushed * (2 + len(leaves) // 30)
        return None if best[0] == inf else Way(goal, int(best[0]), 0, self._route(best[1]))

    def _moves(
        self, part: Part, affected: list[tuple[int, _Leaf]], centre: int, lists: list[int]
    ) -> Iterator[tuple[Way, int, int, list[int]]]:
        position = centre & part.vertices
        for way in part.ways[position]:
            if way.needs & centre:
                continue
            after, cost, changed = centre ^ position | way.end, way.length, lists[:]
            for i, leaf in affected:
                outcome = leaf.after(lists[i], way.needs, after)
                if outcome is None:
                    break
                changed[i] = outcome[0]
                cost += outcome[1]
            else:
                yield way, after, cost, changed

    def _beats(self, old: list[int], new: list[int], lead: float) -> bool:
        # No gap is negative, since each list has a position that is free of charge.
        for leaf, a, b in zip(self._leaves, old, new, strict=True):
            if a != b:
                lead -= leaf.gap(a, b)
                if lead < 0:
                    return False
        return True

    def _first_runs(self, part: Part) -> _Runs:
        return _continued(part, {part.start: (0, None)}, 0, self._start)

    def _route(self, history: _History) -> Route:
        moves = []
        while history is not None:
            history, way, centre = history
            moves.append((way, centre))
        moves.reverse()
        stages: list[list[Route]] = [[], *([way.route] for way, _ in moves)]
        for part in (leaf.part for leaf in self._leaves):
            runs, before = self._first_runs(part), self._start
            for time, (way, centre) in enumerate(moves, 1):
                if way.needs & part.vertices or (centre ^ before) & part.border:
                    runs = _continued(part, runs, way.needs, centre, time)
                before = centre
            trail, pieces = runs[part.goal][1], []
            while trail is not None:
                trail, time, route = trail
                pieces.append((time, route))
            for time, route in reversed(pieces):
                stages[time].append(route)
        return list(stages)
