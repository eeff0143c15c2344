"""The state space of any formula: clauses on masks where φ has them, and learned ones for the rest."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sized
from functools import lru_cache

from ....compiler.masks import Masks, bits, mask_of
from ....compiler.obstacles import UNEXPLAINED, Obstacle
from ....compiler.walker import needs_solver
from ...common.states import SALT_BITS, StateSpace
from ...question import Question
from .recheck import Rechecker

_REMEMBERED = 1 << 24
"""Bytes for the verdicts of the rechecker, which several searches ask for again; as many for obstacles."""
_SMALL_OBSTACLE = 64
"""A larger one is filed only under the vertices of the step that ran into it."""
_Clause = tuple[int, int]
"""A scope, and the pattern that no feasible set has there."""


class GeneralSpace(StateSpace):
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
            salt ^= salt_of(v)
        self.target = mask_of(question.target) | salt << graph.n
        near = mask_of(graph.ball(question.difference, 2))
        self.rings = near, ~near
        self._rechecker = Rechecker(question, masks.rest, tick) if masks.rest else None
        self.price = 25 + (graph.n + graph.m) // 10 * any(map(needs_solver, masks.rest)) if masks.rest else 0
        self._verdicts: dict[int, bool] = {}
        self._checks = 0
        self._on_removal: dict[int, list[_Clause]] = {}
        self._on_addition: dict[int, list[_Clause]] = {}
        """The clauses that removing, or adding, a vertex can break."""
        self._learned: deque[tuple[_Clause, list[list[_Clause]]]] = deque()
        """The obstacles, oldest first, each with the lists that it is filed in."""
        for clause in masks.patterns:
            tick()
            self._file(clause, bits(clause[0] & region))

    def moves(self, state: int, leaving: int, entering: int) -> Iterable[int]:
        leaving &= state & self.everything
        entering &= ~state & self.everything
        self.work += 4
        if self.rule.swaps:
            return self._swaps(state, leaving, entering)
        size = (state & self._all).bit_count()
        return self._flips(state, leaving * (size - 1 in self._sizes), entering * (size + 1 in self._sizes))

    def admits(self, state: int, after: int) -> bool:
        if self._rechecker is None:
            return True
        verdict = self._verdicts.get(after)
        if verdict is None:
            self.work += self.price
            self._tick()
            if len(self._verdicts) * (self.n // 7 + 150) > _REMEMBERED:
                self._verdicts.clear()
            obstacle = self._rechecker.obstacle(state & self._all, after & self._all)
            verdict = self._verdicts[after] = obstacle is None
            if obstacle is not None and obstacle is not UNEXPLAINED:
                self._learn(obstacle, bits((state ^ after) & self._all))
        return verdict

    def _learn(self, obstacle: Obstacle, flipped: list[int]) -> None:
        """From now on `moves` leaves out the steps that run into it."""
        vertices, pattern = [*obstacle.inside, *obstacle.outside], mask_of(obstacle.inside)
        clause = mask_of(vertices), pattern
        if len(vertices) > _SMALL_OBSTACLE:
            vertices = [v for v in flipped if clause[0] >> v & 1]
        self._learned.append((clause, self._file(clause, vertices)))
        if len(self._learned) * (self.n // 4 + 1000) > _REMEMBERED:
            oldest, lists = self._learned.popleft()
            for clauses in lists:
                clauses.remove(oldest)

    def _file(self, clause: _Clause, vertices: list[int]) -> list[list[_Clause]]:
        lists = [
            (self._on_addition if clause[1] >> v & 1 else self._on_removal).setdefault(v, [])
            for v in vertices
        ]
        for clauses in lists:
            clauses.append(clause)
        return lists

    def _flips(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        for u in bits(leaving):
            if self._repairs(state ^ 1 << u, u) < 0:
                yield state ^ 1 << u ^ salt_of(u) << self.n
        for v in bits(entering):
            if self._broken(state | 1 << v, v) is None:
                yield state ^ 1 << v ^ salt_of(v) << self.n

    def _swaps(self, state: int, leaving: int, entering: int) -> Iterator[int]:
        """If a clause keeps a vertex out, it is tried again only with members whose removal mends that."""
        unhindered = entering
        waiting: dict[int, int] = {}
        for u in bits(leaving) if entering else ():
            options = unhindered | waiting.pop(u, 0)
            if self.rule.slides:
                options &= self._masks.adjacent[u] if self._masks.adjacent else mask_of(self._graph.adj[u])
            halfway = state ^ 1 << u
            options = options and options & self._repairs(halfway, u)
            while options:
                v = options.bit_length() - 1
                options ^= 1 << v
                scope = self._broken(halfway | 1 << v, v)
                if scope is None:
                    newest = self._learned and self._learned[-1]
                    yield halfway ^ 1 << v ^ (salt_of(u) ^ salt_of(v)) << self.n
                    if options and self._learned and self._learned[-1] is not newest:
                        options &= self._repairs(halfway, u)
                elif unhindered >> v & 1 and not scope >> u & 1:
                    unhindered ^= 1 << v
                    for w in bits(scope & leaving):
                        waiting[w] = waiting.get(w, 0) | 1 << v

    def _charge(self, clauses: Sized) -> None:
        self.work += 1 + len(clauses) // 16
        self._checks += 1
        if not self._checks & 255:
            self._tick()

    def _repairs(self, state: int, removed: int) -> int:
        """The vertices that each mend all the clauses that the removal broke; -1 if it broke none."""
        options, clauses = -1, self._on_removal.get(removed, ())
        self._charge(clauses)
        if self._masks.not_neither and (missing := self._masks.not_neither[removed] & ~state):
            if missing & missing - 1:
                return 0
            options = missing
        for scope, pattern in clauses:
            if state & scope == pattern:
                options &= scope ^ pattern
        return options

    def _broken(self, state: int, added: int) -> int | None:
        """The other vertices of a clause that the addition broke; None if it broke none."""
        clauses = self._on_addition.get(added, ())
        self._charge(clauses)
        if self._masks.not_both and (rivals := self._masks.not_both[added] & state):
            return rivals & -rivals
        for scope, pattern in clauses:
            if state & scope == pattern:
                return scope ^ 1 << added
        return None


@lru_cache(maxsize=4096)
def salt_of(v: int) -> int:
    return pow(v + 0x9E3779B97F4A7C15, 3) >> 40 & (1 << SALT_BITS) - 1
