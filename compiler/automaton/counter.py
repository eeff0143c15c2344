"""The automaton for a count of vertices. Its states hold numbers, where nested quantifiers hold sets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from operator import and_
from typing import Any

from ...base.memo import Memo
from ..formula import Count
from .base import ACCEPT, REJECT, Automaton, Letter, by_columns

_Runs = tuple[tuple[int, int], ...]
"""Undecided runs, sorted, each with the number of forgotten vertices that have it."""
_Gone = tuple[int, _Runs]
"""The number of forgotten vertices that count for certain, and the runs of those that may."""
_Tally = tuple[int, tuple[int, ...], _Gone]


class Counter(Automaton[_Tally]):
    """As a VertexQuantifier: the run with the variable unplaced, the run for each slot, and the forgotten."""

    def __init__(
        self, bit: int, inner: Automaton[Any], node: Count, slots: int, tick: Callable[[], None]
    ) -> None:
        super().__init__(inner.reads & ~bit, inner.reads_edges, tick)
        self._bit, self._inner, self._node = bit, inner, node
        self._at_most: Memo[tuple[_Gone, _Gone], bool] = Memo(lambda pair: self._counts_no_more(*pair))
        self.start = self._settled(inner.start, [REJECT] * slots, 0, ())

    def _settled(
        self, unplaced: int, in_bag: list[int], certain: int, runs: Iterable[tuple[int, int]]
    ) -> int:
        node, numbers = self._node, dict[int, int]()
        for run, number in runs:
            numbers[run] = numbers.get(run, 0) + number
        certain += numbers.get(ACCEPT, 0)
        reduced = ((run, node.reduced(number)) for run, number in numbers.items() if run > ACCEPT)
        undecided = tuple(sorted(pair for pair in reduced if pair[1]))
        least = certain + in_bag.count(ACCEPT)
        most = least + sum(run > ACCEPT for run in in_bag) + sum(number for _, number in undecided)
        is_final = unplaced == REJECT and (most == least or (node.period < 2 and most < node.first))
        is_final |= node.period < 2 and least >= node.ceiling
        if is_final:
            return ACCEPT if node.admits(least) else REJECT
        return self.state((unplaced, tuple(in_bag), (node.reduced(certain), undecided)))

    def _introduce(self, body: _Tally, letter: Letter) -> int:
        unplaced, in_bag, (certain, runs) = body
        slot, around, held = letter
        step = self._inner.introduce[letter]
        placed = [step[run] for run in in_bag]
        placed[slot] = self._inner.introduce[slot, around, held | self._bit][unplaced]
        return self._settled(step[unplaced], placed, certain, [(step[run], number) for run, number in runs])

    def _forget(self, body: _Tally, slot: int) -> int:
        unplaced, in_bag, (certain, runs) = body
        step = self._inner.forget[slot]
        placed = [step[run] for run in in_bag]
        gone = [(placed[slot], 1), *((step[run], number) for run, number in runs)]
        placed[slot] = REJECT
        return self._settled(step[unplaced], placed, certain, gone)

    def _join(self, left: _Tally, right: _Tally) -> int:
        join = self._inner.join
        gone = [(join[run, right[0]], number) for run, number in left[2][1]]
        gone += [(join[left[0], run], number) for run, number in right[2][1]]
        placed = [join[pair] for pair in zip(left[1], right[1], strict=True)]
        return self._settled(join[left[0], right[0]], placed, left[2][0] + right[2][0], gone)

    def _accepts(self, body: _Tally) -> bool:
        certain, runs = body[2]
        return self._node.admits(certain + sum(number for run, number in runs if self._inner.accepts[run]))

    def _implies(self, premise: _Tally, conclusion: _Tally) -> bool:
        if self._node.period != 1:
            return False
        few, many = (premise, conclusion) if self._node.positive else (conclusion, premise)
        pairs = zip((few[0], *few[1]), (many[0], *many[1]), strict=True)
        return all(map(self._inner.implies.__getitem__, pairs)) and self._at_most[few[2], many[2]]

    def _counts_no_more(self, few: _Gone, many: _Gone) -> bool:
        """Whether each vertex of the first has one of the second that counts whenever it does."""
        left, spare = dict(many[1]), many[0] - few[0]
        for run, number in few[1]:
            for other in left:
                if self._inner.implies[run, other]:
                    matched = min(number, left[other])
                    number, left[other] = number - matched, left[other] - matched
            spare -= number
        return spare >= 0

    def _all_implied(self, bodies: Sequence[_Tally], rows: Sequence[int]) -> list[int]:
        if self._node.period != 1:
            return list(rows)
        unplaced, in_bag, gone = zip(*bodies, strict=True)
        runs = self._inner.implied if self._node.positive else self._comparison(self._inner.implies)
        placed = by_columns(repeat(runs), [unplaced, *zip(*in_bag, strict=True)], rows)
        return list(map(and_, placed, by_columns([self._comparison(self._at_most)], [gone], rows)))

    def _comparison(self, at_most: Memo[Any, bool]) -> Callable[[dict[Any, int]], dict[Any, int]]:
        """For each part of a state, the rows whose parts suit the node at least as well."""
        order = 1 if self._node.positive else -1
        return lambda holders: {
            a: sum([rows for b, rows in holders.items() if at_most[(a, b)[::order]]]) for a in holders
        }
