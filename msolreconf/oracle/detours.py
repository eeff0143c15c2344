"""Sequences that must take a detour, found on a graph of any size by searching small patches of it.

A sequence without a detour changes only the vertices in which its ends differ. If those lie in the patch, a
search of the patch meets every such sequence. So where the search needs just the next possible length, two
more steps under tar and one more move under tj and ts, that length is the distance in the whole graph too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import chain
from random import Random
from typing import NamedTuple

from msolreconf.compiler.evaluate import Evaluator
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import AnyStep, steps_between

MAX_DIFFERENCE = 10
_SPARE_VERTICES = 8
_SEARCHES_A_PATCH = 8
_MOST_PATCHES = 300
_MOST_SETS, _MOST_COSTLY_SETS = 30_000, 1000
Planted = tuple[frozenset[int], list[AnyStep]]


class Setting(NamedTuple):
    """The problem, graph and rule that a sequence is planted for."""

    evaluator: Evaluator
    graph: Graph
    """Its vertices are what the sets hold, so for sets of edges it is the line graph."""
    rule: Rule
    maximize: bool
    rng: Random


def find_detour(setting: Setting, feasible: frozenset[int], difference: int, costly: bool) -> Planted | None:
    """A start near the feasible set, and a shortest sequence within the tightest k that admits it.

    If φ is `costly` to test, the search gives up sooner.
    """
    members, tests_left = set(feasible), _MOST_COSTLY_SETS if costly else _MOST_SETS
    for vertices in patches(setting, members, difference):
        patch = _Patch(setting, members, vertices)
        for attempt in range(_SEARCHES_A_PATCH):
            start = patch.wander(attempt)
            if path := patch.detour(start, attempt % 2, difference):
                steps = steps_between(map(patch.named, path))
                return feasible.difference(vertices).union(patch.named(start)), steps
        tests_left -= len(patch.known)
        if tests_left < 0:
            break
    return None


def patches(setting: Setting, members: set[int], difference: int) -> Iterator[list[int]]:
    size = difference + _SPARE_VERTICES
    return (_grow(setting.graph, members, size, setting.rng) for _ in range(_MOST_PATCHES))


def _grow(graph: Graph, members: set[int], size: int, rng: Random) -> list[int]:
    """Vertices around a random one. Those of few neighbours move most easily, so often they come first."""
    adj, shyness = graph.adj, rng.choice([0, 0.2, 1])
    chosen: dict[int, None] = {}
    rim: list[tuple[float, int, int]] = []
    while len(chosen) < min(size, graph.n):
        if not rim:
            # A small set, such as a clique, moves only where it is.
            near_set = 0 < len(members) < 1000 and rng.random() < 0.5
            rim.append((0, 0, rng.choice(sorted(members)) if near_set else rng.randrange(graph.n)))
        _, depth, v = heappop(rim)
        if v not in chosen:
            chosen[v] = None
            for w in adj[v][:50]:
                heappush(rim, ((1 + depth + shyness * len(adj[w])) * (1 + rng.random()), depth + 1, w))
    return list(chosen)


class _Patch:
    """The sets that agree with `members` outside the patch. Bit i of a set stands for `vertices[i]`."""

    def __init__(self, setting: Setting, members: set[int], vertices: Sequence[int]) -> None:
        self._evaluator, graph, rule, maximize, self._rng = setting
        self._members, self._vertices = members, vertices
        self._rule, self._sign = rule, -1 if maximize else 1
        self._bits = [1 << i for i in range(len(vertices))]
        self._landings = [
            [1 << j for j, w in enumerate(vertices) if not rule.slides or graph.has_edge(v, w)]
            for v in vertices
        ]
        self._own = sum(1 << i for i, v in enumerate(vertices) if v in members)
        self.known = {self._own: True}
        """Whether φ holds, for each set that was tested."""

    def named(self, bits: int) -> list[int]:
        return [v for i, v in enumerate(self._vertices) if bits >> i & 1]

    def wander(self, flips: int) -> int:
        """A feasible set a few random flips away. A set that is too good has no room for a detour."""
        now = self._own
        for _ in range(flips):
            near = (now ^ bit for bit in self._rng.sample(self._bits, len(self._bits)))
            now = next((then for then in near if self._holds(now, then)), now)
        return now

    def detour(self, start: int, room: int, difference: int) -> list[int] | None:
        """The sets on a shortest way to a target that needs a detour, if k lets sets be `room` worse."""
        length = difference // 2 + 1 if self._rule.swaps else difference + 2
        worst = self._sign * start.bit_count() + room
        before, layer = {start: start}, [start]
        for _ in range(length):
            last, layer = layer, []
            for now in last:
                for then in self._moves(now):
                    fresh = then not in before and self._sign * then.bit_count() <= worst
                    if fresh and self._holds(now, then):
                        before[then] = now
                        layer.append(then)
        targets = [then for then in layer if (then ^ start).bit_count() == difference]
        if not targets:
            return None
        path = [self._rng.choice(targets)]
        while path[-1] != start:
            path.append(before[path[-1]])
        return path[::-1]

    def _moves(self, now: int) -> Iterator[int]:
        if not self._rule.swaps:
            return (now ^ bit for bit in self._bits)
        return chain.from_iterable(
            [now ^ bit ^ landing for landing in landings if not now & landing]
            for bit, landings in zip(self._bits, self._landings, strict=True)
            if now & bit
        )

    def _holds(self, feasible: int, then: int) -> bool:
        if then not in self.known:
            changed = self.named(then ^ self._own)
            self._members.symmetric_difference_update(changed)
            self.known[then] = self._evaluator.holds_after(self._members, self.named(then ^ feasible))
            self._members.symmetric_difference_update(changed)
        return self.known[then]
