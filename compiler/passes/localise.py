"""Guards for the vertex quantifiers that lack one, so that they range over a ball and not over the graph."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..builder import Builder
from ..far import RADII, far_body
from ..formula import And, Count, Exists, Forall, Formula, Or
from ..locality import Locality
from ..walker import binds_set, conjuncts, rewrite, subformulas, vertex_variables
from .implication import implies
from .rename import Renamer, renamed_apart

_MOST_FACTS = 12
_MOST_SHARED = 8


def localise(formula: Formula, builder: Builder, facts: Sequence[Formula] = ()) -> Formula:
    """The same formula wherever the `facts` hold. Each conjunct may also rely on the others."""
    locality, parts = Locality(), list(conjuncts(formula))
    localiser = _Localiser(builder, locality)
    before = set(parts)
    for i, part in enumerate(parts):
        if any(map(locality.lacks_guard, subformulas(part))):
            others = [*facts, *parts[:i], *parts[i + 1 :]][:_MOST_FACTS]
            apart = (renamed_apart(one, builder) for one in others if not binds_set(one))
            rules = [one for one in apart if isinstance(one, Forall)]
            parts[i] = rewrite(part, builder, partial(localiser.guarded, rules))
    # A failure is blamed on the first conjunct that fails, so those that others rely on come first.
    return builder.all_of(sorted(parts, key=lambda part: part not in before))


class _Localiser:
    def __init__(self, builder: Builder, locality: Locality) -> None:
        self._build = builder
        self._rename = Renamer(builder).substitute
        self._locality = locality

    def guarded(self, rules: list[Forall], node: Formula) -> Formula:
        if isinstance(node, Count) and self._locality.lacks_guard(node):
            return self._by_shares(node) or node
        if not isinstance(node, Exists | Forall) or not self._locality.lacks_guard(node):
            return node
        if isinstance(node, Forall):
            denial = self._build.negate(node)
            new = self.guarded(rules, denial)
            return node if new is denial else self._build.negate(new)
        return self._by_cases(node) or self._by_rules(node, rules) or node

    def _by_cases(self, node: Exists) -> Formula | None:
        """`exists x. a and (b or c)` as two quantifiers, if b ties x to one vertex and c to another."""
        build, parts = self._build, conjuncts(node.body)
        for choice in parts:
            if isinstance(choice, Or):
                rest = [part for part in parts if part is not choice]
                bodies = (build.junction(And, [*rest, option]) for option in choice.parts)
                cases = [build.quantifier(Exists, node.variable, body) for body in bodies]
                if all(not isinstance(case, Exists) or self._locality.guard(case) for case in cases):
                    return build.any_of(cases)
        return None

    def _by_shares(self, node: Count) -> Formula | None:
        """The same for a count: b has some share of the vertices, and c without b has the rest."""
        build, parts, x = self._build, conjuncts(node.body), node.variable
        for choice in parts if node.period == 1 and node.first <= _MOST_SHARED else ():
            if isinstance(choice, Or) and len(choice.parts) == 2:
                rest, (b, c) = [part for part in parts if part is not choice], choice.parts
                one, other = build.all_of([*rest, b]), build.all_of([*rest, c, build.negate(b)])
                cases = [build.quantifier(Exists, x, body) for body in (one, other)]
                if all(not isinstance(case, Exists) or self._locality.guard(case) for case in cases):
                    enough = build.any_of(
                        build.all_of([build.count(x, one, share), build.count(x, other, node.first - share)])
                        for share in range(node.first + 1)
                    )
                    return enough if node.positive else build.negate(enough)
        return None

    def _by_rules(self, node: Exists, rules: list[Forall]) -> Formula | None:
        """A guard, if a rule about all vertices excludes a far witness.

        If X dominates the graph, a vertex that X less v does not dominate is next to v.
        """
        build, x, anchors = self._build, node.variable, vertex_variables(node)
        known = [self._rename(rule.body, rule.variable, x) for rule in rules]
        for near in [[one] for one in anchors] + [anchors] * (len(anchors) > 1) if known else ():
            last = None
            for radius in RADII:
                far = build.negate(far_body(node, near, radius, build, self._locality))
                if far is not last and any(implies(fact, far, build) for fact in known):
                    bodies = (build.all_of([build.near(x, one, radius), node.body]) for one in near)
                    return build.any_of([build.quantifier(Exists, x, body) for body in bodies])
                last = far
        return None
