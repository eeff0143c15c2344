"""Planted sequences whose steps move several tokens at once, so that no token need be able to move alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from msolreconf.base.bits import bits, mask_of
from msolreconf.compiler.obstacles import UNEXPLAINED
from msolreconf.compiler.tables.families import first, only, pick, subsets
from msolreconf.graphs.graph import breadth_first
from msolreconf.oracle.detours import Planted, Setting, patches
from msolreconf.solvers.question.jumps import joint_jumps
from msolreconf.solvers.question.steps import steps_between

_PLACES = 3
_STARTS_A_PATCH = 4
# Tests of φ: at one place, and in all the patches of a search for a detour.
_TESTS_A_PLACE, _TESTS, _COSTLY_TESTS = 4000, 60_000, 4000


def find_jumps(setting: Setting, feasible: frozenset[int], difference: int) -> Planted | None:
    """A sequence of no more steps than the difference takes. Each gains on it as much as it can."""
    graph, tokens = setting.graph, setting.rule.tokens
    for _ in range(_PLACES):
        centre = setting.rng.choice(sorted(feasible) or range(graph.n))
        near = islice(breadth_first(graph.adj, chain([centre], range(graph.n))), 60 + 15 * difference)
        place = _Place(setting, feasible, list(near)[::-1], _TESTS_A_PLACE + 20 * difference)
        path, left = [place.own], difference // 2
        while left:
            gains = range(min(left, tokens), (left - 1) % tokens, -1)
            found = next(((gain, then) for gain in gains for then in place.away(path[-1], gain)), None)
            if found is None:
                break
            left -= found[0]
            path.append(found[1])
        if not left:
            return feasible, steps_between(map(place.named, path))
    return None


def find_jumping_detour(
    setting: Setting, feasible: frozenset[int], difference: int, costly: bool
) -> Planted | None:
    """A sequence of one more step than the difference takes, which is a multiple of a full step's changes.

    A shorter one would have no move to spare, so it would stay within the patch.
    """
    tokens, tests_left = setting.rule.tokens, _COSTLY_TESTS if costly else _TESTS
    for vertices in patches(setting, set(feasible), difference):
        place, space = _Place(setting, feasible, vertices, _TESTS_A_PLACE), subsets(len(vertices))
        family = sum(1 << mask for mask in [place.own, *place.jumps(place.own, len(vertices))])
        for _ in range(_STARTS_A_PATCH if place.tests_left > 0 and family.bit_count() > 3 else 0):
            start = pick(family, setting.rng)
            layers = [only(start)]
            for _ in range(difference // (2 * tokens) + 1):
                layers.append(space.swapped(layers[-1], None, tokens) & family & ~sum(layers))
            if targets := layers.pop() & space.around(start)[difference]:
                path = [pick(targets, setting.rng)]
                for layer in reversed(layers):
                    path.append(first(space.swapped(only(path[-1]), None, tokens) & layer))
                sets = [place.named(mask_of(members)) for members in reversed(path)]
                return feasible.difference(vertices).union(sets[0]), steps_between(sets)
        tests_left -= _TESTS_A_PLACE - place.tests_left
        if tests_left < 0:
            break
    return None


class _Place:
    """The sets that agree with `feasible` but for these vertices. Bit i of a set stands for `vertices[i]`."""

    def __init__(
        self, setting: Setting, feasible: frozenset[int], vertices: Sequence[int], tests: int
    ) -> None:
        self._evaluator, self._tokens = setting.evaluator, setting.rule.tokens
        self._members, self._vertices = set(feasible), vertices
        self._bit = {v: 1 << i for i, v in enumerate(vertices)}
        self._all = (1 << len(vertices)) - 1
        self.own = self._held = sum(bit for v, bit in self._bit.items() if v in feasible)
        self.tests_left = tests
        """Once none is left, `jumps` misses some."""

    def named(self, mask: int) -> list[int]:
        return [self._vertices[i] for i in bits(mask)]

    def jumps(self, now: int, tokens: int) -> Iterator[int]:
        """The feasible sets that moving up to so many tokens leads to, from a feasible one."""
        return joint_jumps(now, tokens, self._all, self._menders)

    def away(self, now: int, gain: int) -> Iterator[int]:
        """Those one step on that have `gain` more tokens where `own` has none."""
        goal = self._all ^ self.own
        missing = (goal & ~now).bit_count() - gain
        for tokens in dict.fromkeys([gain, self._tokens]) if missing >= 0 else ():
            jumps = joint_jumps(now, tokens, self._all, self._menders, goal, missing)
            yield from (then for then in jumps if (goal & ~then).bit_count() == missing)

    def _menders(self, then: int, flipped: list[int], free: int) -> int | None:
        if self.tests_left <= 0:
            return 0
        self.tests_left -= 1
        self._members.symmetric_difference_update(self.named(then ^ self._held))
        self._held = then
        obstacle = self._evaluator.obstacle_after(self._members, [self._vertices[i] for i in flipped])
        if obstacle is None:
            return None
        if obstacle is UNEXPLAINED:
            return free
        return free & sum(self._bit.get(v, 0) for v in {*obstacle.inside, *obstacle.outside})
