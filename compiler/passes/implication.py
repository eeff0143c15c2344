"""A small prover: whether one formula plainly implies another. It is sound, and far from complete."""

from __future__ import annotations

from collections.abc import Iterator

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import FALSE, TRUE, And, Count, Edge, Equal, Exists, Forall, Formula, Member, Or
from ..walker import given
from .rename import Renamer

_MOST_STEPS = 400


def implies(premise: Formula, conclusion: Formula, builder: Builder) -> bool:
    """True only if the implication holds on all graphs, for all values of the free variables."""
    return _Prover(builder).implies(premise, conclusion)


class _Prover:
    def __init__(self, builder: Builder) -> None:
        self._build = builder
        self._rename = Renamer(builder).substitute
        self._steps = 0

    def implies(self, a: Formula, b: Formula) -> bool:
        if a is b or a is FALSE or b is TRUE:
            return True
        self._steps += 1
        if self._steps > _MOST_STEPS:
            return False
        build = self._build
        if (atom := next(_open_atoms(a, b), None)) is not None:
            cases = atom, build.negate(atom)
            return all(self.implies(given(a, case, build), given(b, case, build)) for case in cases)
        if isinstance(a, Or):
            return all(self.implies(part, b) for part in a.parts)
        if isinstance(b, And):
            return all(self.implies(a, part) for part in b.parts)
        if isinstance(a, And):
            return any(self.implies(part, b) for part in a.parts)
        if isinstance(b, Or):
            return any(self.implies(a, part) for part in b.parts)
        if isinstance(a, Count) and isinstance(b, Count):
            if not a.positive:
                a, b = b, a
            if a.positive != b.positive or (a.period, b.period) != (1, 1) or a.first < b.first:
                return False
        elif not isinstance(a, Exists | Forall) or not isinstance(b, type(a)):
            return False
        if is_set(a.variable) != is_set(b.variable):
            return False
        name = build.fresh_like(a.variable)
        return self.implies(self._rename(a.body, a.variable, name), self._rename(b.body, b.variable, name))


def _open_atoms(*formulas: Formula) -> Iterator[Formula]:
    """The atoms that stand under no quantifier."""
    stack, seen = list(formulas), set()
    while stack:
        node = stack.pop()
        if isinstance(node, Member | Edge | Equal):
            yield node
        elif isinstance(node, And | Or) and node not in seen:
            seen.add(node)
            stack += node.parts
