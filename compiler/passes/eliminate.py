"""Removing the set quantifiers whose witness is plain to see.

Under `exists Y`, some conjuncts bound Y from below and from above. If the bounds meet, they only name a set.
If a larger Y never hurts the other conjuncts, the upper bound is as good a witness as any, and likewise the
lower (Ackermann's lemma). More bounds show once `exists x` has moved out, and an `or` is split into cases:
so "no proper subset of X dominates" becomes "X less any one vertex does not dominate".
"""

from __future__ import annotations

from collections.abc import Sequence

from ..builder import Builder
from ..formula import TRUE, Exists, Forall, Formula, Or
from ..polarity import polarities
from ..walker import binds_set, conjuncts, fold, rewrite
from .components import without_connected_set
from .context import settle_atoms
from .implication import implies
from .narrow import narrow_scopes
from .rename import renamed_apart
from .set_bounds import MOST_MOVED, bounds_from, in_derived, membership, opened, substituted
from .set_terms import HOLE, is_set_term
from .unroll import unrolled

_MOST_TRIES = 40
_MOST_SYMBOLS, _MOST_LEVELS = 1000, 40


def eliminate_sets(formula: Formula, builder: Builder, paths: bool) -> Formula:
    def eliminated(node: Formula) -> Formula:
        if not isinstance(node, Exists | Forall) or not binds_set(node):
            return node
        body, new = node.body if isinstance(node, Exists) else builder.negate(node.body), None
        for parts in map(conjuncts, dict.fromkeys([body, unrolled(body, builder)])):
            new = new or _Eliminator(node.variable, builder).without(parts, MOST_MOVED)
            new = new or without_connected_set(node.variable, parts, builder, paths)
        if new is None or _is_large(new):
            return node
        new = renamed_apart(narrow_scopes(settle_atoms(new, builder), builder), builder)
        return new if isinstance(node, Exists) else builder.negate(new)

    return rewrite(formula, builder, eliminated)


def _is_large(formula: Formula) -> bool:
    symbols: dict[Formula, int] = fold(formula, lambda _, below: 1 + sum(below))
    levels: dict[Formula, int] = fold(formula, lambda _, below: 1 + max(below, default=0))
    return symbols[formula] > _MOST_SYMBOLS or levels[formula] > _MOST_LEVELS


class _Eliminator:
    def __init__(self, name: str, builder: Builder) -> None:
        self._name = name
        self._build = builder
        self._tries = 0

    def without(self, parts: Sequence[Formula], moves: int) -> Formula | None:
        """`exists name` over these conjuncts, without that quantifier; None if no way is found."""
        build, name = self._build, self._name
        self._tries += 1
        if self._tries > _MOST_TRIES:
            return None
        each = {part: bounds_from(part, name, build) for part in parts}
        bounds, rest = list(filter(None, each.values())), [part for part in each if not each[part]]
        lower, upper = build.any_of(one.lower for one in bounds), build.all_of(one.upper for one in bounds)
        claim = build.all_of(rest)
        signs = polarities(claim, name)
        witness = upper if False not in signs else lower if True not in signs else None
        if witness is None and implies(upper, lower, build):
            witness = upper
        if witness is not None and (is_set_term(witness) or not in_derived(claim, name)):
            fits = [self._within(one.lower, upper) for one in bounds]
            return build.all_of([*fits, substituted(claim, name, membership(witness, build), build)])
        for part in rest:
            others = [other for other in parts if other is not part]
            if name in part.free and (found := self._opening(part, others, moves)):
                return found
        return None

    def _opening(self, part: Formula, others: list[Formula], moves: int) -> Formula | None:
        build = self._build
        if isinstance(part, Exists) and not binds_set(part) and moves:
            vertex, inner = opened(part, build)
            found = self.without([*others, *inner], moves - 1)
            return found and build.quantifier(Exists, vertex, found)
        if not isinstance(part, Or):
            return None
        cases = []
        for option in part.parts:
            if (found := self.without([*others, *conjuncts(option)], moves)) is None:
                return None
            cases.append(found)
        return build.any_of(cases)

    def _within(self, lower: Formula, upper: Formula) -> Formula:
        """The formula for: the one set lies within the other."""
        build = self._build
        if implies(lower, upper, build):
            return TRUE
        x = build.fresh_like(HOLE)
        return build.quantifier(Forall, x, membership(build.any_of([build.negate(lower), upper]), build)(x))
