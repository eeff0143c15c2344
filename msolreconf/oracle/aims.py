"""Choosing the two ends of a question so that a solver can go wrong on it.

Ends drawn uniformly nearly always make a plain yes. But from a random start, the search over all sets shows
which targets need a detour, or one more unit of k, and one of those is taken.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from random import Random
from typing import NamedTuple

from msolreconf.compiler.tables.families import only, pick
from msolreconf.oracle.hosts import ends_of
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.truth import SolutionSpace


class Ends(NamedTuple):
    start: frozenset[int]
    target: frozenset[int]
    k: int | None
    distance: int
    """The number of steps that ℓ is chosen around."""


class Site:
    """A random start and bound k in one space. Each method is an aim, and gives None where it misses."""

    def __init__(self, plan: Plan, space: SolutionSpace, rng: Random, *, cramped: bool = False) -> None:
        """A `cramped` start is optimal, has one unit of room under k, and is far from another optimum."""
        self.space, self.rng, self.reach = space, rng, plan.reach
        of_size = space.subsets.of_size
        sizes = sorted((i for i, sets in enumerate(of_size) if sets & space.feasible), reverse=space.maximize)
        # Sets get in each other's way when they are nearly optimal and k leaves little room.
        rank = 0 if cramped else rng.choice([0, 0, 0, 1, 1, 1, 2, rng.randrange(len(sizes))])
        room = 1 if cramped else rng.choice([0, 0, 1, 1, 1, 1, 2, 3])
        size = sizes[min(rank, len(sizes) - 1)]
        self.peers = of_size[size] & space.feasible
        self.start = pick(self.peers, rng)
        self.k = max(0, space.loosened(size, room)) if plan.with_k else None
        self.allowed = self.peers if plan.rule.swaps else space.allowed(self.k)
        if cramped:
            layers = [layer & self.peers for layer in space.layers(self.start, self.allowed)]
            self.start = pick(next(filter(None, reversed(layers))), rng)

    def tangle(self) -> tuple[int, int]:
        """How long the detours, and then the ways, from the start to sets of its size are."""
        excess = max((more for more in (2, 4, 6) if sum(self._detours(more)) & self.peers), default=0)
        return excess, max(d for d, layer in enumerate(self.layers) if layer & self.peers)

    @cached_property
    def layers(self) -> list[int]:
        return self.space.layers(self.start, self.allowed)

    def _far(self, layers: list[int], k: int | None) -> Ends | None:
        """A target from one of the layers, the later the likelier."""
        distances = [d for d, layer in enumerate(layers[: self.reach + 1]) if layer and d]
        if not distances:
            return None
        d = self.rng.choices(distances, distances)[0]
        return Ends(self.start, pick(layers[d], self.rng), k, d)

    def _beyond(self, start: frozenset[int], targets: int) -> Ends | None:
        """A target that no sequence reaches, with an ℓ long enough for the difference."""
        if not targets:
            return None
        target = min((pick(targets, self.rng) for _ in range(3)), key=lambda t: len(t ^ start) > self.reach)
        return Ends(start, target, self.k, len(start ^ target) + self.rng.choice([0, 2, 4]))

    def anywhere(self) -> Ends | None:
        return self._far(self.layers, self.k)

    def two_moves(self) -> Ends | None:
        """One token moves in each of two branches of the decomposition, so that the moves meet at a join."""
        graph, td, subsets = self.space.graph, self.space.td, self.space.subsets
        below = [{v for v in range(graph.universe) if bag[0] in ends_of(graph, v)} for bag in td.bags]
        for parent, child in reversed(td.edges):
            below[parent] |= below[child]

        def moved(family: int, branch: int) -> int:
            lifted = subsets.removed(family, below[branch] & self.start)
            return subsets.added(lifted, below[branch] - self.start)

        targets = 0
        for (parent, left), (other, right) in combinations(td.edges, 2):
            if parent == other:
                targets |= moved(moved(self.layers[0], left), right)
        return self._far([layer & targets for layer in self.layers[:5]], self.k)

    def _detours(self, least: int) -> list[int]:
        """The part of each layer whose distance exceeds what the difference takes by this many changes.

        A step of several tokens counts as one that moves them all.
        """
        flips, tokens = 2 if self.space.rule.swaps else 1, self.space.rule.tokens
        rings = self.space.subsets.around(self.start)
        return [
            layer & sum(rings[: max(0, (d * flips - least) * tokens + 1)])
            for d, layer in enumerate(self.layers)
        ]

    def detour(self) -> Ends | None:
        return self._far(self._detours(2), self.k)

    def double_detour(self) -> Ends | None:
        return self._far(self._detours(4), self.k)

    def long_detour(self) -> Ends | None:
        return self._far(self._detours(6), self.k) or self.double_detour()

    def uphill_detour(self) -> Ends | None:
        """Most detours make the set better, for room under k. This one makes it worse, to keep φ true."""
        vertices = (v for v in range(self.space.graph.universe) if (v in self.start) == self.space.maximize)
        return self._turning(vertices, in_difference=False)

    def back_and_forth(self) -> Ends | None:
        return self._turning(range(self.space.graph.universe), in_difference=True)

    def _turning(self, vertices: Iterable[int], in_difference: bool) -> Ends | None:
        """A target such that on every shortest way there, one of the vertices changes and changes back."""
        detours, subsets = self._detours(2)[: self.reach + 1], self.space.subsets
        found = [0] * len(detours)
        for v in vertices:
            changed = subsets.lacking[v] if v in self.start else subsets.holding[v]
            targets = [layer & (changed if in_difference else ~changed) for layer in detours]
            while targets and not targets[-1]:
                targets.pop()
            one_way = self.layers[0]
            for d in range(1, len(targets)):
                one_way = self.layers[d] & (
                    self.space.step(one_way) & changed | self.space.step(one_way & ~changed)
                )
                found[d] |= targets[d] & ~one_way
        return self._far(found, self.k)

    def k_short(self) -> Ends | None:
        """A target that one more unit of k brings nearer, or within reach."""
        if self.k is None or (looser := self.space.loosened(self.k, 1)) < 0:
            return None
        layers = self.space.layers(self.start, self.space.allowed(looser))
        gained = [layer & self.allowed & ~sum(self.layers[: d + 1]) for d, layer in enumerate(layers)]
        return self._far(gained, self.k)

    def k_enough(self) -> Ends | None:
        ends = self.k_short()
        return None if ends is None or ends.k is None else ends._replace(k=self.space.loosened(ends.k, 1))

    def frozen(self) -> Ends | None:
        stuck = self.allowed & ~self.space.step(self.allowed)
        if not stuck:
            return None
        start = pick(stuck, self.rng)
        return self._beyond(start, self.allowed & ~only(start))

    def unreachable(self) -> Ends | None:
        if len(self.layers) == 1:
            return None
        return self._beyond(self.start, self.allowed & self.space.step(self.allowed) & ~sum(self.layers))

    def round_trip(self) -> Ends | None:
        """From a set back to itself, where it can only gain, or only lose, or not move at all."""
        gains, loses = (self.space.step(self.allowed, sign) for sign in "-+")
        starts = self.allowed & self.rng.choice([gains & ~loses, loses & ~gains, ~gains & ~loses])
        if not starts:
            return None
        start = pick(starts, self.rng)
        return Ends(start, start, self.k, 2)

    def loose_k(self) -> Ends | None:
        """Both ends are well within k, so that φ alone is in the way."""
        if self.k is None:
            return None
        k = max(0, self.space.loosened(self.k, self.rng.randint(2, 4)))
        return self._far(self.space.layers(self.start, self.space.allowed(k))[: self.rng.randint(2, 9)], k)

    def near(self) -> Ends:
        """The start itself, or a set next to it. This aim never misses."""
        return self._far(self.layers[: self.rng.randint(1, 2)], self.k) or Ends(
            self.start, self.start, self.k, 0
        )
