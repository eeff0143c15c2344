"""Removing set quantifiers whose best witness is plain: `exists Y subset X`, if a larger Y never hurts."""

from __future__ import annotations

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import Exists, Forall, Formula, Member, Or
from ..walker import children, conjuncts, rewrite, subformulas


def eliminate_sets(formula: Formula) -> Formula:
    """Ackermann's lemma, for bounds that are set terms. Other set quantifiers stay."""
    build = Builder()

    def eliminated(node: Formula) -> Formula:
        if isinstance(node, Exists) and is_set(node.variable):
            return _without(node.variable, node.body, build) or node
        if isinstance(node, Forall) and is_set(node.variable):
            refuted = _without(node.variable, build.negate(node.body), build)
            return node if refuted is None else build.negate(refuted)
        return node

    return rewrite(formula, build, eliminated)


def _without(name: str, body: Formula, build: Builder) -> Formula | None:
    """`exists name. body`, with the largest or the least set allowed put in, if that one is best."""
    for largest in True, False:
        bounds = {part: _bound(part, name, largest) for part in conjuncts(body)}
        rest = [part for part, bound in bounds.items() if bound is None]
        atoms = (
            atom for part in rest for atom in subformulas(part) if name in atom.free and not children(atom)
        )
        if all(isinstance(atom, Member) and atom.positive == largest for atom in atoms):
            return _substitute(build.all_of(rest), name, [b for b in bounds.values() if b is not None], build)
    return None


def _bound(part: Formula, name: str, upper: bool) -> list[Member] | None:
    """If `part` says that each vertex in the set (or outside it) meets one of some atoms: those atoms."""
    if not isinstance(part, Forall):
        return None
    options = part.body.parts if isinstance(part.body, Or) else [part.body]
    atoms = [atom for atom in options if isinstance(atom, Member) and atom.vertex == part.variable]
    if len(atoms) < len(options) or [atom.positive for atom in atoms if atom.set == name] != [not upper]:
        return None
    return [atom for atom in atoms if atom.set != name]


def _substitute(formula: Formula, name: str, bounds: list[list[Member]], build: Builder) -> Formula:
    """Each atom about the set becomes what the bounds allow. They all have one sign."""

    def allowed(node: Formula) -> Formula:
        if not isinstance(node, Member) or node.set != name:
            return node
        each = ([build.member(node.vertex, atom.set, atom.positive) for atom in bound] for bound in bounds)
        return build.all_of(map(build.any_of, each))

    return rewrite(formula, build, allowed)
