"""Counting the sets that satisfy a formula. The automaton is deterministic, so each set has one run."""

from __future__ import annotations

from collections.abc import Hashable
from math import comb

from ....compiler.automaton.base import REJECT
from ....graphs.decomposition import INTRODUCE, JOIN, LEAF
from .sweep import Sweep, Table

_Counts = dict[int, dict[int, int]]
"""By the set's members in the bag, as bits, and then by state: the ways to choose the forgotten members."""

_FEW_NODES = 32
"""Subtrees of up to this many nodes tend to recur, so their tables are kept."""
_WORDS_KEPT = 2_000_000


def count(sweep: Sweep, variable: str, sizes: range) -> int:
    """The number of values of `variable` with a size in `sizes` that satisfy the formula."""
    n = len(sweep.held)

    def up_to(size: int) -> int:
        if size < 0:
            return 0
        if size >= n:
            return _packed(sweep, variable, True, 0, -1)
        if 2 * size <= n:
            return _few(sweep, variable, True, size)
        return up_to(n) - _few(sweep, variable, False, n - size - 1)

    if not sizes:
        return 0
    if sizes[-1] >= n and 2 * sizes[0] >= n:
        return _few(sweep, variable, False, n - sizes[0])
    return up_to(sizes[-1]) - up_to(sizes[0] - 1)


def _few(sweep: Sweep, variable: str, members: bool, most: int) -> int:
    """The sets with at most `most` members (or non-members), which is at most half the vertices.

    The counts by size are the digits of one integer, so that Python's arithmetic multiplies polynomials.
    """
    digit = (comb(len(sweep.held), most) * (most + 1) + 1).bit_length()
    return _packed(sweep, variable, members, digit, (1 << digit * (most + 1)) - 1) % ((1 << digit) - 1)


def _packed(sweep: Sweep, variable: str, members: bool, digit: int, keep: int) -> int:
    """The sum over the sets of 2 ** (digit * size), cut to the bits in `keep`."""
    tables, nice = _Counting(sweep, variable, members, digit, keep), sweep.nice
    leaf: Table[_Counts] = Table({0: {sweep.automaton.start: 1}})
    stack: list[tuple[Table[_Counts], int]] = []
    room = _WORDS_KEPT
    for kind, v, detail in zip(nice.kind, nice.vertex, nice.detail, strict=True):
        if kind == LEAF:
            stack.append((leaf, 1))
            continue
        child, nodes = stack.pop()
        key: Hashable
        if kind == JOIN:
            left, more = stack.pop()
            key, nodes = left, nodes + more
        else:
            key = (nice.slot[v], detail, sweep.held[v]) if kind == INTRODUCE else nice.slot[v]
        table = child.after.get(key)
        if table is None:
            if kind == JOIN:
                rows = tables.join(left.rows, child.rows)
            elif kind == INTRODUCE:
                rows = tables.introduce(child.rows, nice.slot[v], detail, sweep.held[v])
            else:
                rows = tables.forget(child.rows, nice.slot[v])
            for counts in rows.values():
                counts.pop(REJECT, None)
            table = Table({chosen: counts for chosen, counts in rows.items() if counts})
            size = sum(map(len, rows.values()))
            sweep.tick(size)
            if nodes < _FEW_NODES and room > 0:
                room -= (size + 1) * (8 + nodes * digit // 128)
                child.after[key] = table
        stack.append((table, nodes + 1))
    accepts = sweep.automaton.accepts
    return sum(ways for counts in stack[0][0].rows.values() for s, ways in counts.items() if accepts[s])


class _Counting:
    def __init__(self, sweep: Sweep, variable: str, members: bool, digit: int, keep: int) -> None:
        self._automaton = sweep.automaton
        self._tick = sweep.tick
        self._bit = sweep.compiled.bits([variable])
        self._members = members
        self._digit = digit
        self._keep = keep

    def introduce(self, child: _Counts, slot: int, around: int, held: int) -> _Counts:
        rows: _Counts = {}
        for inside in 0, 1:
            step = self._automaton.introduce[slot, around, held | self._bit * inside]
            for chosen, counts in child.items():
                total = rows[chosen | inside << slot] = {}
                for state, ways in counts.items():
                    state = step[state]
                    total[state] = total[state] + ways if state in total else ways
        return rows

    def forget(self, child: _Counts, slot: int) -> _Counts:
        step = self._automaton.forget[slot]
        rows: _Counts = {}
        for chosen, counts in child.items():
            total = rows.setdefault(chosen & ~(1 << slot), {})
            weighs = self._digit and chosen >> slot & 1 == self._members
            for state, ways in counts.items():
                state = step[state]
                if weighs:
                    ways = ways << self._digit & self._keep
                total[state] = total[state] + ways if state in total else ways
        return rows

    def join(self, left: _Counts, right: _Counts) -> _Counts:
        digit, keep = self._digit, self._keep
        rows: _Counts = {}
        for chosen in left.keys() & right.keys():
            total = rows[chosen] = {}
            theirs = right[chosen]
            joins = self._automaton.joiner(theirs)
            for a, ours in left[chosen].items():
                if digit or len(theirs) > 15:
                    self._tick()
                for state, ways in zip(joins(a), theirs.values(), strict=True):
                    if state != REJECT:
                        ways = ours * ways & keep if digit else ours * ways
                        total[state] = total[state] + ways if state in total else ways
        return rows
