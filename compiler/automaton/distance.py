"""The automaton for `dist(x, y) <= r`. It keeps the short distances among x, y and the bag's vertices."""

from __future__ import annotations

from collections.abc import Callable
from operator import ge

from ...base.memo import Memo
from .base import ACCEPT, REJECT, Automaton, Letter

_Row = tuple[int, ...]
"""The distances from one vertex to the slots. `far` stands for all that are too long to matter."""
_Matrix = tuple[_Row, ...]
_Body = tuple[int, _Row | None, _Row | None]
"""The number of the matrix of distances within the bag, and the rows of x and of y, once they are placed."""


class Within(Automaton[_Body]):
    """Distances are those in the subgraph read so far. Many states share a matrix, so those are numbered."""

    def __init__(
        self, x: int, y: int, radius: int, positive: bool, slots: int, tick: Callable[[], None]
    ) -> None:
        super().__init__(x | y, True, tick)
        self._bits, self._radius, self._far, self._positive = (x, y), radius, radius + 1, positive
        self._yes, self._no = (ACCEPT, REJECT) if positive else (REJECT, ACCEPT)
        self._matrices: list[_Matrix] = []
        self._number: Memo[_Matrix, int] = Memo(self._new_matrix)
        self._with: Memo[tuple[int, int, int], int] = Memo(lambda key: self._with_vertex(*key))
        self._without: Memo[tuple[int, int], int] = Memo(lambda key: self._without_vertex(*key))
        self._union: Memo[tuple[int, int], int] = Memo(lambda key: self._glued(*key))
        self._continued: Memo[tuple[int, _Row], _Row] = Memo(lambda key: self._continue(*key))
        self.start = self.state((self._number[((self._far,) * slots,) * slots], None, None))

    def _new_matrix(self, matrix: _Matrix) -> int:
        self._matrices.append(matrix)
        return len(self._matrices) - 1

    def _closed(self, rows: list[list[int]], through: range) -> int:
        """Floyd and Warshall's algorithm, for paths through these slots."""
        for via in through:
            onward = rows[via]
            rows = [
                [min(known, row[via] + rest) for known, rest in zip(row, onward, strict=True)] for row in rows
            ]
        return self._number[tuple(map(tuple, rows))]

    def _with_vertex(self, number: int, slot: int, around: int) -> int:
        rows = list(map(list, self._matrices[number]))
        near = [row for other, row in enumerate(rows) if around >> other & 1]
        own = [min([self._far, *(row[other] + 1 for row in near)]) for other in range(len(rows))]
        own[slot] = 0
        for row, distance in zip(rows, own, strict=True):
            row[slot] = distance
        rows[slot] = own
        return self._closed(rows, range(slot, slot + 1))

    def _without_vertex(self, number: int, slot: int) -> int:
        rows = [self._dropped(row, slot) for row in self._matrices[number]]
        rows[slot] = (self._far,) * len(rows)
        return self._number[tuple(rows)]

    def _glued(self, left: int, right: int) -> int:
        pairs = zip(self._matrices[left], self._matrices[right], strict=True)
        rows = [list(map(min, one, other)) for one, other in pairs]
        return self._closed(rows, range(len(rows)))

    def _dropped(self, row: _Row, slot: int) -> _Row:
        return (*row[:slot], self._far, *row[slot + 1 :])

    def _continue(self, number: int, row: _Row) -> _Row:
        """The row, with the paths that go on through the bag. One as long as the radius is of no use."""
        return tuple(length if length < self._radius else self._far for length in self._reach(number, row))

    def _settled(self, number: int, ends: list[_Row | None]) -> int:
        x, y = (row and self._continued[number, row] for row in ends)
        if (
            x
            and y
            and ends[1]
            and min(map(sum, zip(self._reach(number, x), ends[1], strict=True))) <= self._radius
        ):
            return self._yes
        if sum(min(row) for row in (x, y) if row) >= self._radius:
            return self._no
        return self.state((number, x, y))

    def _reach(self, number: int, row: _Row) -> list[int]:
        return [min(map(sum, zip(row, onward, strict=True))) for onward in self._matrices[number]]

    def _introduce(self, body: _Body, letter: Letter) -> int:
        slot, around, held = letter
        number = self._with[body[0], slot, around]
        here = self._matrices[number][slot]
        return self._settled(
            number, [here if held & bit else row for bit, row in zip(self._bits, body[1:], strict=True)]
        )

    def _forget(self, body: _Body, slot: int) -> int:
        return self._settled(
            self._without[body[0], slot], [row and self._dropped(row, slot) for row in body[1:]]
        )

    def _join(self, left: _Body, right: _Body) -> int:
        ends = [
            tuple(map(min, one, other)) if one and other else one or other
            for one, other in zip(left[1:], right[1:], strict=True)
        ]
        return self._settled(self._union[left[0], right[0]], ends)

    def _implies(self, premise: _Body, conclusion: _Body) -> bool:
        long, short = (premise, conclusion) if self._positive else (conclusion, premise)
        if long[0] != short[0]:
            return False
        return all(
            all(map(ge, one, other)) if one and other else one == other
            for one, other in zip(long[1:], short[1:], strict=True)
        )

    def _accepts(self, body: _Body) -> bool:
        raise AssertionError("an atom has reached the root with a variable unplaced")
