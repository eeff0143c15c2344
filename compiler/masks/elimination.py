"""Removing set quantifiers whose best witness is plain: `exists Y subset X`, if a larger Y never hurts."""

from __future__ import annotations

from ..formula import (
    And,
    Builder,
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


class Eliminator:
    """Ackermann's lemma, for bounds that are set terms. Other set quantifiers stay."""

    def __init__(self) -> None:
        self._build = Builder()
        self._done: dict[Formula, Formula] = {}

    def simplify(self, formula: Formula) -> Formula:
        build, done = self._build, self._done
        for part in subformulas(formula):
            result = part
            if isinstance(part, And | Or):
                result = build.junction(type(part), [done[child] for child in part.parts])
            elif isinstance(part, Exists | Forall):
                name, body = part.variable, done[part.body]
                result = build.quantifier(type(part), name, body)
                if is_set(name) and isinstance(part, Exists):
                    result = self._without(name, body) or result
                elif is_set(name) and (refuted := self._without(name, build.negate(body))):
                    result = build.negate(refuted)
            done[part] = result
        return done[formula]

    def _without(self, name: str, body: Formula) -> Formula | None:
        """`exists name. body`, with the largest or the least set allowed put in, if that one is best."""
        if any(isinstance(part, Induced) for part in subformulas(body)):
            return None
        for largest in True, False:
            bounds, rest = [], []
            for part in conjuncts(body):
                bound = self._bound(part, name, largest)
                if bound is None:
                    rest.append(part)
                else:
                    bounds.append(bound)
            atoms = (atom for part in rest for atom in subformulas(part) if isinstance(atom, Member))
            if all(atom.positive == largest for atom in atoms if atom.set == name):
                return self._substitute(self._build.all_of(rest), name, bounds)
        return None

    def _bound(self, part: Formula, name: str, upper: bool) -> list[Member] | None:
        """If `part` says that each vertex in the set (or outside it) meets one of some atoms: those atoms."""
        if not isinstance(part, Forall):
            return None
        options = part.body.parts if isinstance(part.body, Or) else [part.body]
        atoms = [atom for atom in options if isinstance(atom, Member) and atom.vertex == part.variable]
        if len(atoms) < len(options) or [atom.positive for atom in atoms if atom.set == name] != [not upper]:
            return None
        return [atom for atom in atoms if atom.set != name]

    def _substitute(self, formula: Formula, name: str, bounds: list[list[Member]]) -> Formula:
        """Each atom about the set becomes what the bounds allow. They all have one sign."""
        build = self._build
        done: dict[Formula, Formula] = {}
        for part in subformulas(formula):
            if isinstance(part, Member) and part.set == name:
                allowed = (
                    [build.member(part.vertex, atom.set, atom.positive) for atom in bound] for bound in bounds
                )
                done[part] = build.all_of([build.any_of(options) for options in allowed])
            elif isinstance(part, And | Or):
                done[part] = build.junction(type(part), [done[child] for child in part.parts])
            elif isinstance(part, Exists | Forall):
                done[part] = build.quantifier(type(part), part.variable, done[part.body])
            else:
                done[part] = part
        return done[formula]
