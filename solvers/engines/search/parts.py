"""A group of confined tokens as the others see it: the few positions worth waiting in, and the ways between.

The others see only which of their vertices the group *blocks*. So a run of the group's steps can be put off
until it is needed if it never blocks more than its last position does. Put off every such run, and a shortest
sequence is still a shortest sequence, in which the group waits only at its start, at its goal, or just after
unblocking something. A Part keeps those positions alone. It is often tiny where the group has billions of
positions.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from ....base.records import Record
from ....compiler.masks import bits
from ...common.conflicts import ConflictSpace
from ...common.routes import Route

_Trail: TypeAlias = "tuple[_Trail, Route] | None"


class Way(NamedTuple):
    """Steps of the group alone, possible while no other token stands on a vertex of `needs`."""

    end: int
    length: int
    needs: int
    route: Route


class Part(Record):
    """A position is the mask of the group's tokens. If `goal` is not in `ways`, it cannot be reached."""

    vertices: int
    border: int
    """The vertices of other cells that the group may block."""
    start: int
    goal: int
    blocks: dict[int, int]
    ways: dict[int, list[Way]]


def single(space: ConflictSpace, cell: int, inhabited: int) -> Part:
    """One token. `inhabited` is the union of all cells."""
    blocks = {1 << v: space.conflicts[v] & inhabited & ~cell for v in bits(cell)}
    ways = {}
    border = 0
    for here, blocked in blocks.items():
        border |= blocked
        reach = cell ^ here if space.rule.jumps else cell & space.adjacent[here.bit_length() - 1]
        ends = [1 << v for v in bits(reach)]
        ways[here] = [Way(end, 1, blocked | blocks[end], space.step(here, end)) for end in ends]
    return Part(cell, border, space.start & cell, space.target & cell, blocks, ways)


# How a run ends. Of equally good runs the least kind is taken, which is what keeps parts small.
_COVERED = 0  # It passes a position that is kept, so kept ways already make it up.
_IDLE = 1  # Its last way could be put off.
_UNBLOCKING = 2


class Product:
    """Two groups as one."""

    def __init__(self, one: Part, other: Part, cell_of: Mapping[int, int]) -> None:
        self._one, self._other = one, other
        vertices = one.vertices | other.vertices
        border = (one.border | other.border) & ~vertices
        self._part = Part(vertices, border, one.start | other.start, one.goal | other.goal, {}, {})
        self._part.ways[self._part.start] = []
        self._waiting = deque([self._part.start])
        self._cells = [cell for cell in {cell_of[v] for v in bits(border)} if not cell & ~border]
        self.kept = 4
        """The memory that the result takes so far, as a number of sets."""
        self._cached = 0
        self._possible: dict[int, bool] = {}
        self._moves: dict[int, list[tuple[int, int, int, int, Route]]] = {}

    def reduce(self, most: int, held: int) -> Generator[tuple[int, int], None, Part | None]:
        """None as soon as it has more than `most` positions. A later call goes on from there.

        `held` is the memory in use elsewhere, counted in sets as `kept` is.
        """
        part, waiting = self._part, self._waiting
        while len(part.ways) <= most:
            if not waiting:
                return part
            position = waiting.popleft()
            part.blocks[position] = self._blocked(position)
            for work, exploring in self._explore(position):
                yield work, held + self.kept + exploring + self._cached + len(self._possible)
            for way in part.ways[position]:
                self.kept += 2
                if way.end not in part.ways:
                    part.ways[way.end] = []
                    waiting.append(way.end)
        self._moves, self._possible, self._cached = {}, {}, 0
        return None

    def _explore(self, origin: int) -> Iterator[tuple[int, int]]:
        """Dijkstra's algorithm, keeping each run that no other beats in both length and needs."""
        goal, ways, possible = self._part.goal, self._part.ways[origin], self._is_possible
        heap: list[tuple[int, int, int, int, int, int, _Trail]]
        heap = [(0, 0, _IDLE, 0, self._part.blocks[origin], origin, None)]
        settled: dict[int, list[int]] = {}
        uncovered, pushed, reported = 1, 0, -4
        while uncovered:
            length, _, kind, _, needs, position, trail = heappop(heap)
            uncovered -= kind != _COVERED
            rivals = settled.setdefault(position, [])
            if any(rival | needs == needs for rival in rivals):
                continue
            rivals.append(needs)
            if kind == _UNBLOCKING or (kind == _IDLE and position == goal != origin):
                ways.append(Way(position, length, needs, _route(trail)))
                kind = _COVERED
            for end, steps, more, ending, route in self._moves_from(position):
                more |= needs
                if more == needs or possible(more):
                    pushed += 1
                    uncovered += kind != _COVERED
                    run = length + steps, more.bit_count(), kind and ending, pushed, more, end, (trail, route)
                    heappush(heap, run)
            if pushed - reported > 100:
                yield pushed - reported, 2 * pushed
                reported = pushed
        yield pushed - reported, 0

    def _blocked(self, position: int) -> int:
        one, other = self._one, self._other
        return (
            one.blocks[position & one.vertices] | other.blocks[position & other.vertices]
        ) & self._part.border

    def _is_possible(self, needs: int) -> bool:
        """Whether every other token has somewhere to stand meanwhile."""
        known = self._possible.get(needs)
        if known is None:
            known = self._possible[needs] = all(cell & ~needs for cell in self._cells)
        return known

    def _moves_from(self, position: int) -> list[tuple[int, int, int, int, Route]]:
        moves = self._moves.get(position)
        if moves is None:
            moves = self._moves[position] = []
            border = self._part.border
            for mover, bystander in (self._one, self._other), (self._other, self._one):
                standing = position & bystander.vertices
                blocked = bystander.blocks[standing]
                for end, length, needs, route in mover.ways[position ^ standing]:
                    if not needs & standing and self._is_possible(needs := (needs | blocked) & border):
                        idle = needs == (mover.blocks[end] | blocked) & border
                        moves.append((end | standing, length, needs, _IDLE if idle else _UNBLOCKING, route))
            self._cached += 1 + 2 * len(moves)
        return moves


def _route(trail: _Trail) -> Route:
    pieces = []
    while trail is not None:
        trail, piece = trail
        pieces.append(piece)
    return pieces[0] if len(pieces) == 1 else pieces[::-1]
