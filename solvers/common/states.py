"""The graph that is searched: feasible sets as integers, joined by single steps."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...base.bits import bits
from ..question.rules import Rule
from ..question.steps import AnyStep, Step, steps_between

SALT_BITS = 60
"""A state's low n bits are its set. A space may use this many above them, and `Parity` the next one."""


class StateSpace(ABC):
    """Steps are reversible, so the graph is undirected."""

    rule: Rule
    n: int
    start: int
    target: int
    everything: int
    """The vertices that a step may touch."""
    inverted = False
    """Whether a state holds the vertices outside X."""
    rings: Sequence[int] = (-1,)
    """A partition of the vertices, those first where a detour is most likely to help."""
    price = 0
    """The effort of one call of `admits`."""
    work = 0
    """The effort since the last call of `spent`."""

    @abstractmethod
    def moves(self, state: int, leaving: int, entering: int) -> Iterable[int]:
        """The neighbours that drop only vertices of `leaving` and gain only vertices of `entering`.

        Some may be infeasible. `admits` decides that, and is called only for those that a search wants.
        """

    def moves_towards(self, state: int, goal: int, missing: range) -> Iterable[int]:
        """The neighbours that lack so many vertices of the goal."""
        return (after for after in self.moves(state, -1, -1) if (goal & ~after).bit_count() in missing)

    def admits(self, state: int, after: int) -> bool:
        return True

    def step(self, before: int, after: int) -> Step:
        changed = (before ^ after) & self.everything
        lost, gained = (changed & before).bit_length() - 1, (changed & after).bit_length() - 1
        if self.inverted:
            lost, gained = gained, lost
        return Step(None if lost < 0 else lost, None if gained < 0 else gained)

    def steps(self, states: Iterable[int]) -> Sequence[AnyStep]:
        if self.rule.tokens > 1:
            return steps_between(bits(state & self.everything) for state in states)
        return [self.step(before, after) for before, after in pairwise(states)]

    def spent(self) -> int:
        work, self.work = self.work, 0
        return work


class Parity(StateSpace):
    """Pairs of a set and the parity of the steps so far. A path here is a walk there, of a given parity."""

    def __init__(self, inner: StateSpace, odd: bool) -> None:
        self._inner = inner
        self._toggle = 1 << inner.n + SALT_BITS
        self.rule, self.n, self.everything = inner.rule, inner.n, inner.everything
        self.inverted, self.rings = inner.inverted, inner.rings
        self.start, self.target = inner.start, inner.target | odd * self._toggle

    def moves(self, state: int, leaving: int, entering: int) -> Iterable[int]:
        return (after ^ self._toggle for after in self._inner.moves(state, leaving, entering))

    def moves_towards(self, state: int, goal: int, missing: range) -> Iterable[int]:
        return (after ^ self._toggle for after in self._inner.moves_towards(state, goal, missing))

    def admits(self, state: int, after: int) -> bool:
        return self._inner.admits(state & ~self._toggle, after & ~self._toggle)

    def spent(self) -> int:
        return super().spent() + self._inner.spent()
