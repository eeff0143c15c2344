"""An automaton that is shown only the edges with just one end in a label."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from .base import ACCEPT, Automaton, Letter

_Body = tuple[int, int]
"""The slots of the bag's labelled vertices, as bits, and the inner automaton's state."""


class Subdivided(Automaton[_Body]):
    def __init__(self, label: int, inner: Automaton[Any], tick: Callable[[], None]) -> None:
        super().__init__(inner.reads | label, True, tick)
        self._label, self._inner = label, inner
        self.represents = inner.represents
        self.start = self._settled(0, inner.start)

    def _settled(self, labelled: int, state: int) -> int:
        return state if state <= ACCEPT else self.state((labelled, state))

    def representatives(self, states: list[int]) -> list[int]:
        outer = {self.bodies[state][1] if state > ACCEPT else state: state for state in states}
        return [outer[state] for state in self._inner.representatives(list(outer))]

    def _introduce(self, body: _Body, letter: Letter) -> int:
        (labelled, state), (slot, around, held) = body, letter
        if held & self._label:
            around, labelled = around & ~labelled, labelled | 1 << slot
        else:
            around &= labelled
        return self._settled(labelled, self._inner.introduce[slot, around, held][state])

    def _forget(self, body: _Body, slot: int) -> int:
        return self._settled(body[0] & ~(1 << slot), self._inner.forget[slot][body[1]])

    def _join(self, left: _Body, right: _Body) -> int:
        return self._settled(left[0], self._inner.join[left[1], right[1]])

    def _implies(self, premise: _Body, conclusion: _Body) -> bool:
        return self._inner.implies[premise[1], conclusion[1]]

    def _all_implied(self, bodies: Sequence[_Body], rows: Sequence[int]) -> list[int]:
        implied = self._inner.implied({state: bits for (_, state), bits in zip(bodies, rows, strict=True)})
        return [implied[state] for _, state in bodies]

    def _accepts(self, body: _Body) -> bool:
        return self._inner.accepts[body[1]]
