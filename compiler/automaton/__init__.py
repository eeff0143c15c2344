"""From a formula in normal form to a tree automaton that is never tabulated."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..formula import (
    And,
    Const,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Member,
    Or,
    conjuncts,
    is_set,
    subformulas,
)
from .atoms import Adjacent, Constant, Junction, Together
from .base import Automaton
from .quantifiers import SetQuantifier, VertexQuantifier
from .shapes import Acyclic, Bipartite, Connected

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
        self._automata: dict[Formula, Automaton[Any]] = {}
        for part in subformulas(formula):
            self._automata[part] = self._automaton(part)
        self.root = self._automata[formula]

    def bits(self, variables: Iterable[str]) -> int:
        """How a letter says that these variables hold its vertex."""
        return sum({self._bits.setdefault(name, 1 << len(self._bits)) for name in variables})

    def states(self) -> int:
        """The most that the automaton of any subformula has so far."""
        return max(len(automaton.bodies) for automaton in self._automata.values())

    def costliest(self) -> Formula:
        """The conjunct of the formula in which states have multiplied most."""
        return max(
            conjuncts(self._formula),
            key=lambda conjunct: max(len(self._automata[part].bodies) for part in subformulas(conjunct)),
        )

    def _automaton(self, formula: Formula) -> Automaton[Any]:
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
            case And(_, parts) | Or(_, parts):
                return Junction([self._automata[part] for part in parts], isinstance(formula, And), tick)
            case Exists(_, variable, body) | Forall(_, variable, body):
                inner, universal = self._automata[body], isinstance(formula, Forall)
                if is_set(variable):
                    return SetQuantifier(bits([variable]), inner, universal, tick)
                return VertexQuantifier(bits([variable]), inner, universal, self._slots, tick)
            case Induced(_, shape, variable, members, positive):
                reads = bits(sorted(members.free - {variable}))
                return _SHAPES[shape](reads, partial(self._is_member, members), positive, tick)
        raise TypeError(type(formula))

    def _is_member(self, members: Formula, held: int) -> bool:
        match members:
            case Const(_, value):
                return value
            case Member(_, _, of, positive):
                return bool(held & self._bits[of]) == positive
            case And(_, parts):
                return all(self._is_member(part, held) for part in parts)
            case Or(_, parts):
                return any(self._is_member(part, held) for part in parts)
        raise TypeError(type(members))
