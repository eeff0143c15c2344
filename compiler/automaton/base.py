"""What all tree automata share: states interned as integers, and transitions computed when first needed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import repeat
from operator import and_
from typing import Generic, TypeVar

from ...base.memo import Memo

REJECT, ACCEPT = 0, 1
"""The decided states of every automaton: no further vertex can change the verdict."""

Letter = tuple[int, int, int]
"""An introduced vertex: its slot, its neighbours' slots as bits, and the variables that hold it as bits."""

Holders = Mapping[int, int]
"""For some states, the rows of a table that have them, as bits. A row has one state."""

_FEW = 6
"""So many states are best compared pair by pair, where earlier answers are remembered."""

_Key = TypeVar("_Key")
_Body = TypeVar("_Body", bound=Hashable)


class Automaton(ABC, Generic[_Body]):
    """A deterministic automaton that reads a nice tree decomposition bottom-up and decides one formula.

    A state stands for all that the rest of the graph needs to know of a subtree. It speaks of the bag's
    vertices by their slots, so states repeat across the graph. A free vertex variable is *placed* once a
    letter has held it.

    Two states are joined or compared only if they agree on the bag: on its edges, and on which variables
    hold which of its vertices.
    """

    start: int
    """The state of a leaf."""
    represents = False
    """Whether `representatives` may drop a state."""

    def __init__(self, reads: int, reads_edges: bool, tick: Callable[[], None]) -> None:
        self.reads = reads
        """The variables that matter, as bits. Letters that differ in others share their transitions."""
        self.reads_edges = reads_edges
        self.bodies: dict[int, _Body] = {}
        """What each undecided state stands for."""
        self._states: dict[_Body, int] = {}
        self._tick = tick
        self.introduce: Memo[Letter, Memo[int, int]] = Memo(self._introducer)
        self.forget: Memo[int, Memo[int, int]] = Memo(lambda slot: Memo(partial(self._forgotten, slot)))
        self.join: Memo[tuple[int, int], int] = Memo(self._joined)
        self.implies: Memo[tuple[int, int], bool] = Memo(self._implied)
        """True only if whatever completes the first state to a model also completes the second."""
        self.accepts: Memo[int, bool] = Memo(self._accepted)
        """The verdict at the root, where the bag is empty and every free variable is placed."""

    def state(self, body: _Body) -> int:
        state = self._states.get(body)
        if state is None:
            state = self._states[body] = len(self._states) + 2
            self.bodies[state] = body
            if not state & 63:
                self._tick()
        return state

    def joiner(self, rights: Collection[int]) -> Callable[[int], Iterable[int]]:
        """A function from a state to its joins with each of `rights`."""
        return lambda left: map(self.join.__getitem__, zip(repeat(left), rights))

    def implied(self, holders: Holders) -> dict[int, int]:
        """For each state, the rows whose states it `implies`."""
        if len(holders) <= _FEW:
            implies = self.implies
            return {a: sum([rows for b, rows in holders.items() if implies[a, b]]) for a in holders}
        self._tick()
        undecided = {state: rows for state, rows in holders.items() if state > ACCEPT}
        found = self._all_implied([self.bodies[state] for state in undecided], list(undecided.values()))
        accepting = holders.get(ACCEPT, 0)
        implied = {state: rows | accepting for state, rows in zip(undecided, found, strict=True)}
        return implied | {ACCEPT: accepting, REJECT: sum(holders.values())}

    def weakest(self, states: Iterable[int]) -> list[int]:
        """Enough of `states` that each of the others implies one of them."""
        implies = self.implies
        return maximal(sorted(states), lambda a, b: implies[b, a])

    def strongest(self, states: Iterable[int]) -> list[int]:
        """Enough of `states` that each of the others follows from one of them."""
        implies = self.implies
        return maximal(sorted(states), lambda a, b: implies[a, b])

    def representatives(self, states: list[int]) -> list[int]:
        """Some of `states`, in their order: whatever completes another completes an earlier one of these."""
        return states

    def _introducer(self, letter: Letter) -> Memo[int, int]:
        slot, around, held = letter
        own = slot, around if self.reads_edges else 0, held & self.reads
        return Memo(partial(self._introduced, letter)) if own == letter else self.introduce[own]

    def _introduced(self, letter: Letter, state: int) -> int:
        return state if state <= ACCEPT else self._introduce(self.bodies[state], letter)

    def _forgotten(self, slot: int, state: int) -> int:
        return state if state <= ACCEPT else self._forget(self.bodies[state], slot)

    def _joined(self, pair: tuple[int, int]) -> int:
        a, b = pair
        if a <= ACCEPT or b <= ACCEPT:
            return min(pair)
        return self._join(self.bodies[a], self.bodies[b])

    def _implied(self, pair: tuple[int, int]) -> bool:
        a, b = pair
        if a in (b, REJECT) or b == ACCEPT:
            return True
        return a > ACCEPT and b > ACCEPT and self._implies(self.bodies[a], self.bodies[b])

    def _all_implied(self, bodies: Sequence[_Body], rows: Sequence[int]) -> list[int]:
        """`implied`, for undecided states. Large tables have few distinct parts, which subclasses exploit."""
        return [
            sum([bits for b, bits in zip(bodies, rows, strict=True) if self._implies(a, b)]) for a in bodies
        ]

    def _accepted(self, state: int) -> bool:
        return state == ACCEPT if state <= ACCEPT else self._accepts(self.bodies[state])

    @abstractmethod
    def _introduce(self, body: _Body, letter: Letter) -> int: ...

    @abstractmethod
    def _forget(self, body: _Body, slot: int) -> int: ...

    @abstractmethod
    def _join(self, left: _Body, right: _Body) -> int: ...

    @abstractmethod
    def _implies(self, premise: _Body, conclusion: _Body) -> bool: ...

    @abstractmethod
    def _accepts(self, body: _Body) -> bool: ...


def by_columns(
    comparisons: Iterable[Callable[[dict[_Key, int]], Mapping[_Key, int]]],
    columns: Iterable[Sequence[_Key]],
    rows: Sequence[int],
) -> list[int]:
    """What each state implies, if that takes an implication in every column of the states' parts."""
    implied = [sum(rows)] * len(rows)
    for compare, column in zip(comparisons, columns, strict=False):
        holders = dict.fromkeys(column, 0)
        if len(holders) > 1:
            for part, bits in zip(column, rows, strict=True):
                holders[part] |= bits
            implied = list(map(and_, implied, map(compare(holders).__getitem__, column)))
    return implied


def maximal(items: Iterable[_Key], covers: Callable[[_Key, _Key], bool]) -> list[_Key]:
    """The items that no other covers. Of two that cover each other, the first stays."""
    kept: list[_Key] = []
    for item in items:
        for other in kept:
            if covers(other, item):
                break
        else:
            kept = [other for other in kept if not covers(item, other)]
            kept.append(item)
    return kept
