"""How far apart in the graph a formula's vertices can be, and so where it has to look."""

from __future__ import annotations

from itertools import permutations

from ..msol.syntax import is_set
from .formula import And, Edge, Equal, Exists, Forall, Formula, Member, Or

_Distances = dict[tuple[str, str], int]
"""Upper bounds on the distances between vertex variables, under both orders of each pair."""


class Locality:
    def __init__(self) -> None:
        self._distances: dict[tuple[Formula, bool], _Distances] = {}
        self._bounds: dict[Formula, dict[str, int]] = {}
        self._reads: dict[tuple[Formula, str], dict[str, int] | None] = {}

    def guard(self, quantifier: Exists | Forall) -> tuple[str, int] | None:
        """(anchor, radius): for a vertex farther than that from the anchor, the body is neutral.

        Neutral is false under Exists and true under Forall. The anchor itself is within any radius.
        """
        near = [(radius, anchor) for anchor, radius in self.bounds(quantifier).items()]
        return min(near)[::-1] if near else None

    def lacks_guard(self, node: Formula) -> bool:
        """Whether it ranges over all vertices anew for each value of some other vertex variable."""
        if not isinstance(node, Exists | Forall) or is_set(node.variable):
            return False
        return not all(map(is_set, node.free)) and not self.bounds(node)

    def bounds(self, quantifier: Exists | Forall) -> dict[str, int]:
        """All guards: the radius for each vertex variable that can serve as an anchor."""
        if quantifier not in self._bounds:
            implied = self._implied(quantifier.body, isinstance(quantifier, Exists))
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
        if not isinstance(formula, Exists | Forall) or (inner := self.reads(formula.body, name)) is None:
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
        if isinstance(formula, Edge | Equal) and formula.positive == truth:
            return dict.fromkeys(
                [(formula.left, formula.right), (formula.right, formula.left)], int(isinstance(formula, Edge))
            )
        if isinstance(formula, Exists if truth else Forall):
            bounds = self._implied(formula.body, truth)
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
