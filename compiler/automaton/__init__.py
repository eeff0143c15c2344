"""From a formula in normal form to a tree automaton that is never tabulated."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, assert_never

from ...msol.syntax import is_set
from ..formula import (
    EDGES,
    And,
    Const,
    Count,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
    in_set_term,
)
from ..walker import conjuncts, fold, subformulas
from .atoms import Adjacent, Constant, Junction, Together
from .base import Automaton
from .induced import Acyclic, Bipartite, Connected
from .quantifiers import SetQuantifier, VertexQuantifier

__all__ = ["Compiled"]

_SHAPES: dict[str, type[Connected | Acyclic | Bipartite]] = {
    "connected": Connected,
    "acyclic": Acyclic,
    "bipartite": Bipartite,
}


class Compiled:
    """The automata of a formula and its subformulas, for bags of up to `slots` vertices.

    `tick` is called every so often while states are made, and may raise.
    """

    def __init__(self, formula: Formula, slots: int, tick: Callable[[], None] = lambda: None) -> None:
        self._bits: dict[str, int] = {}
        self._formula = formula
        self._slots = slots
        self._tick = tick
        self._automata = fold(formula, self._automaton)
        self.root = self._automata[formula]

    def bits(self, variables: Iterable[str]) -> int:
        """How a letter says that these variables hold its vertex."""
        return sum({self._bits.setdefault(name, 1 << len(self._bits)) for name in variables})

    def letters(self, n: int, values: Mapping[str, Iterable[int]]) -> list[int]:
        """For each of n vertices, the `bits` of those of these sets that hold it."""
        held = [0] * n
        for name, members in values.items():
            bit = self.bits([name])
            for v in members:
                held[v] |= bit
        return held

    def states(self) -> int:
        """The most that the automaton of any subformula has so far."""
        return max(len(automaton.bodies) for automaton in self._automata.values())

    def costliest(self) -> Formula:
        """The conjunct of the formula in which states have multiplied most."""
        return max(
            conjuncts(self._formula),
            key=lambda conjunct: max(len(self._automata[part].bodies) for part in subformulas(conjunct)),
        )

    def _automaton(self, formula: Formula, below: list[Automaton[Any]]) -> Automaton[Any]:
        bits, tick = self.bits, self._tick
        match formula:
            case Const(_, value):
                return Constant(value, tick)
            case Member(free, vertex, _, positive):
                return Together(bits([vertex]), bits(sorted(free)), positive, tick)
            case Equal(_, left, right, positive):
                return Together(bits([left, right]), bits([left, right]), positive, tick)
            case Edge(_, left, right, positive):
                return Adjacent(bits([left, right]), positive, tick)
            case Near(_, left, right, radius, positive):
                from .distance import Within

                return Within(bits([left]), bits([right]), radius, positive, self._slots, tick)
            case Count(_, variable):
                from .counter import Counter

                return Counter(bits([variable]), below[0], formula, self._slots, tick)
            case And() | Or():
                return Junction(below, isinstance(formula, And), tick)
            case Exists(_, variable) | Forall(_, variable):
                inner, universal = below[0], isinstance(formula, Forall)
                if is_set(variable):
                    return SetQuantifier(bits([variable]), inner, universal, tick)
                return VertexQuantifier(bits([variable]), inner, universal, self._slots, tick)
            case Induced(_, shape, variable, members, positive, _, subdivided):
                reads = bits(sorted(members.free - {variable}))
                shaped = _SHAPES[shape](reads, partial(self._is_member, members), positive, tick)
                if not subdivided:
                    return shaped
                from .subdivided import Subdivided

                return Subdivided(bits([EDGES]), shaped, tick)
            case Joined():
                raise TypeError(f"{formula} has to be lowered to its definition")
        assert_never(formula)

    def _is_member(self, members: Formula, held: int) -> bool:
        return in_set_term(members, lambda name: bool(held & self._bits[name]))
