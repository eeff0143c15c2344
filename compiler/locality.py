"""How far apart in the graph a formula's vertices can be, and so where it has to look."""

from __future__ import annotations

from itertools import permutations

from ..msol.syntax import is_set
from .formula import And, Count, Edge, Equal, Exists, Forall, Formula, Member, Near, Or, Quantifier

_Distances = dict[tuple[str, str], int]
"""Upper bounds on the distances between vertex variables, under both orders of each pair."""


def span(atom: Edge | Equal | Near) -> int:
    """The farthest that its two vertices are apart, if the positive atom holds."""
    return atom.radius if isinstance(atom, Near) else int(isinstance(atom, Edge))


def _has_witness(node: Quantifier, truth: bool) -> bool:
    """Whether, with this truth value, the body is not neutral for some value of the variable."""
    return node.admits(0) != truth if isinstance(node, Count) else isinstance(node, Exists) == truth


class Locality:
    def __init__(self) -> None:
        self._distances: dict[tuple[Formula, bool], _Distances] = {}
        self._bounds: dict[Formula, dict[str, int]] = {}
        self._reads: dict[tuple[Formula, str], dict[str, int] | None] = {}

    def guard(self, quantifier: Quantifier) -> tuple[str, int] | None:
        """(anchor, radius): for a vertex farther than that from the anchor, the body is neutral.

        Neutral is true under Forall, and else false. The anchor itself is within any radius.
        """
        near = [(radius, anchor) for anchor, radius in self.bounds(quantifier).items()]
        return min(near)[::-1] if near else None

    def lacks_guard(self, node: Formula) -> bool:
        """Whether it ranges over all vertices anew for each value of some other vertex variable."""
        if not isinstance(node, Quantifier) or is_set(node.variable):
            return False
        return not all(map(is_set, node.free)) and not self.bounds(node)

    def bounds(self, quantifier: Quantifier) -> dict[str, int]:
        """All guards: the radius for each vertex variable that can serve as an anchor."""
        if quantifier not in self._bounds:
            implied = self._implied(quantifier.body, not isinstance(quantifier, Forall))
            self._bounds[quantifier] = {
                b: radius for (a, b), radius in implied.items() if a == quantifier.variable
            }
        return self._bounds[quantifier]

    def reads(self, formula: Formula, name: str) -> dict[str, int] | None:
        """Radii around free vertex variables beyond which the set `name` does not matter, if any."""
        if name not in formula.free:
            return {}
        key = formula, name
        if key not in self._reads:
            self._reads[key] = self._radii(formula, name)
        return self._reads[key]

    def _radii(self, formula: Formula, name: str) -> dict[str, int] | None:
        if isinstance(formula, Member):
            return {formula.vertex: 0}
        radii: dict[str, int] = {}
        if isinstance(formula, And | Or):
            for part in formula.parts:
                inner = self.reads(part, name)
                if inner is None:
                    return None
                radii.update({vertex: max(radius, radii.get(vertex, 0)) for vertex, radius in inner.items()})
            return radii
        if not isinstance(formula, Quantifier) or (inner := self.reads(formula.body, name)) is None:
            return None
        radii.update(inner)
        if formula.variable in radii:
            guard = self.guard(formula)
            if guard is None:
                return None
            anchor, radius = guard
            radii[anchor] = max(radii.pop(formula.variable) + radius, radii.get(anchor, 0))
        return radii

    def _implied(self, formula: Formula, truth: bool) -> _Distances:
        """What follows when the formula has this truth value."""
        key = formula, truth
        if key not in self._distances:
            self._distances[key] = self._derived(formula, truth)
        return self._distances[key]

    def _derived(self, formula: Formula, truth: bool) -> _Distances:
        if isinstance(formula, Edge | Equal | Near) and formula.positive == truth:
            return dict.fromkeys(
                [(formula.left, formula.right), (formula.right, formula.left)], span(formula)
            )
        if isinstance(formula, Quantifier) and _has_witness(formula, truth):
            bounds = self._implied(formula.body, not isinstance(formula, Forall))
            return {pair: bound for pair, bound in bounds.items() if formula.variable not in pair}
        if not isinstance(formula, And | Or) or all(map(is_set, formula.free)):
            return {}
        each = [self._implied(part, truth) for part in formula.parts]
        if isinstance(formula, And) != truth:  # One part is enough, so only what they all imply follows.
            shared = set(each[0]).intersection(*each)
            return {pair: max(bounds[pair] for bounds in each) for pair in shared}
        merged: _Distances = {}
        for bounds in each:
            merged.update({pair: min(bound, merged.get(pair, bound)) for pair, bound in bounds.items()})
        for via, a, b in permutations(sorted({a for a, _ in merged}), 3):
            if (a, via) in merged and (via, b) in merged:
                through = merged[a, via] + merged[via, b]
                merged[a, b] = min(through, merged.get((a, b), through))
        return merged
