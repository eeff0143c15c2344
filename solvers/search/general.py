"""The space of any formula: clauses on masks where φ has them, re-evaluation for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from msolreconf.compiler.masks import Masks, bits, mask_of
from msolreconf.solvers.question import Question
from msolreconf.solvers.search.recheck import Rechecker
from msolreconf.solvers.search.space import SALT_BITS, Space

_REMEMBERED = 1 << 24
"""Bytes for the verdicts of the rechecker, which several paths and searches ask for again."""


class GeneralSpace(Space):
    """Python hashes an integer modulo 2^61 - 1, under which sets that differ in a few vertices collide in
    droves. So the bits above the set hold the XOR of a salt for each vertex changed since the start."""

    def __init__(self, question: Question, masks: Masks, tick: Callable[[], None], region: int = -1) -> None:
        graph = self._graph = question.graph
        self.rule, self.n = question.rule, graph.n
        self._sizes, self._masks, self._tick = question.sizes, masks, tick
        self._all = (1 << graph.n) - 1
        self.everything = self._all & region & ~(masks.forced_in | masks.forced_out)
        self.start = mask_of(question.start)
        salt = 0
        for v in question.difference:
            salt ^= _salt(v)
        self.target = mask_of(question.target) | salt << graph.n
        near = mask_of(graph.ball(question.difference, 2))
        self.rings = near, ~near
        self._rechecker = Rechecker(question, masks.rest, tick) if masks.rest else None
        self._verdicts: dict[int, bool] = {}
        self._on_removal: dict[int, list[tuple[int, int]]] = {}
        self._on_addition: dict[int, list[tuple[int, int]]] = {}
        """The clauses that removing, or adding, a vertex can break."""
        for clause in masks.patterns:
            tick()
            scope, pattern = clause
            for v in bits(scope & region):
                (self._on_addition if pattern >> v & 1 else self._on_removal).setdefault(v, []).append(clause)

    def moves(self, state: int, leaving: int, entering: int) -> Iterable[int]:
        leaving &= state & self.everything
        entering &= ~state & self.everything
        self.work += 4
        if self.rule != "tar":
            return self._swaps(state, leaving, entering)
        size = (state & self._all).bit_count()
        return self._flips(state, leaving * (size - 1 in self._sizes), entering * (size + 1 in self._sizes))

    def admits(self, state: int, after: int) -> bool:
        if self._rechecker is None:
            return True
        verdict = self._verdicts.get(after)
        if verdict is None:
            self.work += 25
            self._tick()
            if len(self._verdicts) * (self.n // 7 + 150) > _REMEMBERED:
                self._verdicts.clear()
            verdict = self._verdicts[after] = self._rechecker.holds(state & self._all, after & self._all)
        return verdict

    def _flips(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        for u in bits(leaving):
            after = state ^ self._flip(u)
            if self._repairs(after, u) < 0:
                yield after
        for v in bits(entering):
            after = state ^ self._flip(v)
            if self._fits(after, v):
                yield after

    def _swaps(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        for u in bits(leaving) if entering else ():
            options = entering
            if self.rule == "ts":
                options &= self._masks.adjacent[u] if self._masks.adjacent else mask_of(self._graph.adj[u])
            halfway = state ^ self._flip(u)
            for v in bits(options and options & self._repairs(halfway, u)):
                after = halfway ^ self._flip(v)
                if self._fits(after, v):
                    yield after

    def _flip(self, v: int) -> int:
        self.work += 2
        if not self.work & 510:
            self._tick()
        return 1 << v | _salt(v) << self.n

    def _repairs(self, state: int, removed: int) -> int:
        """The vertices that each mend all the clauses that the removal broke; -1 if it broke none."""
        options = -1
        if self._masks.not_neither and (missing := self._masks.not_neither[removed] & ~state):
            if missing & missing - 1:
                return 0
            options = missing
        for scope, pattern in self._on_removal.get(removed, ()):
            if state & scope == pattern:
                options &= scope ^ pattern
        return options

    def _fits(self, state: int, added: int) -> bool:
        if self._masks.not_both and self._masks.not_both[added] & state:
            return False
        return all(state & scope != pattern for scope, pattern in self._on_addition.get(added, ()))


def _salt(v: int) -> int:
    return pow(v + 0x9E3779B97F4A7C15, 3) >> 40 & (1 << SALT_BITS) - 1
