"""Automata for atoms, and for `and` and `or`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from operator import getitem
from typing import Any

from ...base.memo import Memo
from .base import ACCEPT, REJECT, Automaton, Letter, by_columns

_UNPLACED = -1


class _Atom(Automaton[int]):
    """Undecided while a vertex variable is unplaced. The body is the slot of a placed one, if any."""

    def __init__(self, reads: int, reads_edges: bool, positive: bool, tick: Callable[[], None]) -> None:
        super().__init__(reads, reads_edges, tick)
        self._yes, self._no = (ACCEPT, REJECT) if positive else (REJECT, ACCEPT)
        self.start = self.state(_UNPLACED)

    def _forget(self, body: int, slot: int) -> int:
        return self._no if body == slot else self.state(body)

    def _join(self, left: int, right: int) -> int:
        return self.state(left)

    def _implies(self, premise: int, conclusion: int) -> bool:
        return False

    def _accepts(self, body: int) -> bool:
        raise AssertionError("an atom has reached the root with a variable unplaced")


class Constant(_Atom):
    def __init__(self, value: bool, tick: Callable[[], None]) -> None:
        super().__init__(0, False, value, tick)
        self.start = self._yes

    def _introduce(self, body: int, letter: Letter) -> int:
        return self._yes


class Together(_Atom):
    """`x in X` and `x = y`: the letter that places one of the `vertices` holds both variables."""

    def __init__(self, vertices: int, both: int, positive: bool, tick: Callable[[], None]) -> None:
        super().__init__(both, False, positive, tick)
        self._vertices = vertices

    def _introduce(self, body: int, letter: Letter) -> int:
        held = letter[2]
        if not held & self._vertices:
            return self.start
        return self._yes if held == self.reads else self._no


class Adjacent(_Atom):
    """`E(x, y)`. Once the only placed end is forgotten, no later vertex is its neighbour."""

    def __init__(self, ends: int, positive: bool, tick: Callable[[], None]) -> None:
        super().__init__(ends, True, positive, tick)

    def _introduce(self, body: int, letter: Letter) -> int:
        slot, around, held = letter
        if not held:
            return self.state(body)
        if body != _UNPLACED:
            return self._yes if around >> body & 1 else self._no
        return self._no if held == self.reads else self.state(slot)


class Junction(Automaton[tuple[int, ...]]):
    """`and` or `or`. The body has a state for each part."""

    def __init__(self, parts: Sequence[Automaton[Any]], conjunction: bool, tick: Callable[[], None]) -> None:
        reads = 0
        for part in parts:
            reads |= part.reads
        super().__init__(reads, any(part.reads_edges for part in parts), tick)
        self._parts = parts
        self._joins = [part.join for part in parts]
        self._implications = [part.implies for part in parts]
        self._neutral, self._absorbing = (ACCEPT, REJECT) if conjunction else (REJECT, ACCEPT)
        self._by_parts: Memo[tuple[int, ...], int] = Memo(self._settled)
        self.start = self._settled([part.start for part in parts])
        self.represents = conjunction and any(part.represents for part in parts)

    def representatives(self, states: list[int]) -> list[int]:
        """Those of each part, among the states that agree in all other parts."""
        for i, part in enumerate(self._parts):
            if part.represents:
                groups: dict[tuple[int, ...], dict[int, int]] = {}
                for state in states:
                    if body := self.bodies.get(state):
                        groups.setdefault(body[:i] + body[i + 1 :], {})[body[i]] = state
                kept = {group[one] for group in groups.values() for one in part.representatives([*group])}
                states = [state for state in states if state in kept or state <= ACCEPT]
        return states

    def joiner(self, rights: Collection[int]) -> Callable[[int], Iterable[int]]:
        # Many states are made of few parts' states, so a large table is best joined part by part.
        plain = super().joiner(rights)
        if len(rights) < 8 or min(rights) <= ACCEPT:
            return plain
        columns = [
            Memo(partial(_listed, part.joiner(column)))
            for part, column in zip(
                self._parts, zip(*map(self.bodies.__getitem__, rights), strict=True), strict=True
            )
        ]
        return lambda left: (
            plain(left)
            if left <= ACCEPT
            else map(self._by_parts.__getitem__, zip(*map(getitem, columns, self.bodies[left]), strict=True))
        )

    def _settled(self, states: Sequence[int]) -> int:
        if self._absorbing in states:
            return self._absorbing
        return self._neutral if max(states) <= ACCEPT else self.state(tuple(states))

    def _introduce(self, body: tuple[int, ...], letter: Letter) -> int:
        return self._settled([part.introduce[letter][s] for part, s in zip(self._parts, body, strict=True)])

    def _forget(self, body: tuple[int, ...], slot: int) -> int:
        return self._settled([part.forget[slot][s] for part, s in zip(self._parts, body, strict=True)])

    def _join(self, left: tuple[int, ...], right: tuple[int, ...]) -> int:
        return self._settled(list(map(getitem, self._joins, zip(left, right, strict=True))))

    def _implies(self, premise: tuple[int, ...], conclusion: tuple[int, ...]) -> bool:
        return all(map(getitem, self._implications, zip(premise, conclusion, strict=True)))

    def _all_implied(self, bodies: Sequence[tuple[int, ...]], rows: Sequence[int]) -> list[int]:
        return by_columns([part.implied for part in self._parts], zip(*bodies, strict=True), rows)

    def _accepts(self, body: tuple[int, ...]) -> bool:
        verdicts = (part.accepts[s] for part, s in zip(self._parts, body, strict=True))
        return all(verdicts) if self._neutral == ACCEPT else any(verdicts)


def _listed(joins: Callable[[int], Iterable[int]], state: int) -> list[int]:
    return list(joins(state))
