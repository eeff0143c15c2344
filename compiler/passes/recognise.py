"""Find the subformulas that say an induced subgraph is connected, acyclic or bipartite, by their meaning.

Take a block of existential set quantifiers. A vertex's *type* is which free sets hold it, and its *colour*
which of the block's sets do; together they are its *kind*. A universal formula of w variables, a *rule*,
holds on a graph just if it holds on every w vertices of it, and an existential one, a *demand*, just if on
some w. So tables over graphs of up to three vertices settle what the block says about all graphs, however it
is spelled. What is not recognised stays as it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import permutations, product

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import FALSE, TRUE, Count, Derived, Exists, Forall, Formula, Induced, Near, Or, Shape
from ..walker import binds_set, children, conjuncts, quantifies_sets, subformulas
from .tiny import (
    MAX_EFFORT,
    VERTEX,
    Kind,
    all_hold,
    effort,
    forbids,
    graphs,
    holds,
    prefix_length,
    sees_only_neighbours,
    subsets,
)
from .unroll import unrolled

_MAX_SETS = 5
_MAX_CHOSEN = 8
_PATH, _TRIANGLE = [(0, 1), (0, 2)], [(0, 1), (0, 2), (1, 2)]


def recognise_shapes(formula: Formula, builder: Builder) -> Formula:
    @cache
    def visit(node: Formula) -> Formula:
        """From the top down, as a shape's set quantifiers may hold those of another."""
        if isinstance(node, Exists | Forall) and (shape := _shape(node, builder)):
            return shape
        new = builder.rebuilt(node, [visit(child) for child in children(node)])
        return _empty_or_shaped(new) or new

    return visit(formula)


def _shape(node: Exists | Forall, builder: Builder) -> Formula | None:
    if not all(map(is_set, node.free)) or not quantifies_sets(node):
        return None
    plain = unrolled(node, builder)
    if any(isinstance(one, Count | Near | Derived) for one in subformulas(plain)):
        return None
    if not isinstance(plain, Exists | Forall):
        return None
    return _induced(plain, builder) if is_set(plain.variable) else _rooted(plain, builder)


def _induced(node: Formula, builder: Builder) -> Formula | None:
    """`node` begins with a set quantifier."""
    if not all(map(is_set, node.free)) or effort(node) > MAX_EFFORT:
        return None
    bound, parts = _opened(node if isinstance(node, Exists) else builder.negate(node))
    if len(set(bound)) < len(bound) or len(bound) + len(node.free) > _MAX_SETS:
        return None
    block = _Block(node.free, bound, [part for part in parts if not binds_set(part)])
    inner = [_induced(part, builder) for part in parts if binds_set(part)]
    connected = [
        one.members for one in inner if isinstance(one, Induced) and one.shape == "connected" and one.positive
    ]
    if len(connected) < len(inner):
        return None
    tests: list[tuple[Shape, bool, set[Kind] | None]] = [("acyclic", False, block.cyclic(connected))]
    if not connected:
        tests += ("connected", False, block.disconnected()), ("bipartite", True, block.two_coloured())
    for shape, positive, types in tests:
        if types:
            members = _members(types, sorted(node.free), builder)
            return builder.induced(shape, VERTEX, members, positive == isinstance(node, Exists), node)
    return None


def _rooted(node: Exists | Forall, builder: Builder) -> Formula | None:
    """Some member reaches all members: `exists r in S. not exists Y. p(r) and ψ`, where ψ has no r.

    If `exists Y. (exists r in S. p(r)) and ψ` says that S is not connected, then p puts r on one side of a
    cut. Either side may be that one, so one root is as good as another.
    """
    root, body = node.variable, node.body if isinstance(node, Exists) else builder.negate(node.body)
    guard = builder.all_of(part for part in conjuncts(body) if not binds_set(part))
    claims = [part for part in conjuncts(body) if binds_set(part)]
    if len(claims) != 1 or not isinstance(claims[0], Forall):
        return None
    bound, parts = _opened(builder.negate(claims[0]))
    placed = builder.all_of([guard, *(part for part in parts if root in part.free)])
    if prefix_length(placed, Exists) or len(set(bound)) < len(bound):
        return None
    demand = builder.quantifier(Exists, root, placed)
    cut = builder.all_of([demand, *(part for part in parts if root not in part.free)])
    for name in reversed(bound):
        cut = builder.quantifier(Exists, name, cut)
    shape = _induced(builder.negate(cut), builder) if binds_set(cut) else None
    some = builder.quantifier(Exists, root, guard)
    if (
        not isinstance(shape, Induced)
        or shape.shape != "connected"
        or not _tells_members(some, Exists, shape)
    ):
        return None
    said = builder.all_of([some, shape])
    return said if isinstance(node, Exists) else builder.negate(said)


def _empty_or_shaped(node: Formula) -> Induced | None:
    """`S = empty or connected(S)`, with or without an `and S != empty`: the empty set has every shape."""
    if not isinstance(node, Or) or len(node.parts) != 2:
        return None
    for none, claim in permutations(node.parts):
        for shape in conjuncts(claim):
            if isinstance(shape, Induced) and shape.positive and _tells_members(none, Forall, shape):
                rest = [part for part in conjuncts(claim) if part is not shape]
                return shape if all(_tells_members(part, Exists, shape) for part in rest) else None
    return None


def _tells_members(formula: Formula, kind: type[Exists | Forall], shape: Induced) -> bool:
    """Whether the formula says that the shape's set has a member (Exists), or that it has none (Forall)."""
    if not formula.free <= shape.free or prefix_length(formula, kind) != 1:
        return False
    return all(
        (holds(formula, [one], (), {}) == holds(shape.members, [one], (), {VERTEX: 0})) == (kind is Exists)
        for one in subsets(sorted(shape.free))
    )


def _opened(formula: Formula) -> tuple[list[str], list[Formula]]:
    """The variables of the outer existential set quantifiers, and the conjuncts under them."""
    bound, parts, stack = [], [], [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, Exists) and is_set(part.variable):
            bound.append(part.variable)
            stack += conjuncts(part.body)
        else:
            parts.append(part)
    return bound, parts


class _Block:
    """Each test returns the types of the subgraph's vertices, if the block says just that of it."""

    def __init__(self, free: frozenset[str], bound: Sequence[str], parts: Sequence[Formula]) -> None:
        self.free = free
        self.demands = [part for part in parts if prefix_length(part, Exists) <= 3]
        self.rules = [part for part in parts if part not in self.demands]
        unary = [rule for rule in self.rules if prefix_length(rule, Forall) <= 2]
        self.pairwise = len(unary) == len(self.rules)
        self.types = list(subsets(sorted(free)))
        self.kinds = [
            kind
            for kind in subsets([*sorted(free), *bound])
            if all_hold(unary, [kind], ()) and not any(forbids(rule, kind) for rule in self.rules)
        ]

    def disconnected(self) -> set[Kind] | None:
        """The demands are met just by two vertices on different sides of a cut that no edge crosses."""
        if not self.pairwise or sum(prefix_length(demand, Exists) for demand in self.demands) != 2:
            return None
        pairs = list(product(self.kinds, repeat=2))
        met = {pair: None for pair in pairs if all_hold(self.demands, pair, ())}
        if not met:
            return None
        left, right = next(iter(met))
        meets = {kind: ((kind, right) in met, (left, kind) in met) for kind in self.kinds}
        for a, b in pairs:
            if {meets[a], meets[b]} != {(True, False), (False, True)}:
                if (a, b) in met or all_hold(self.demands, [a, b], [(0, 1)]):
                    return None
            elif (a, b) not in met:
                return None
        clashes = self._clashes()
        inside = {kind & self.free for kind in self.kinds if any(meets[kind])}
        for one in self.types:
            colours = self._colours(one)
            if one in inside:
                if {meets[kind] for kind in colours} != {(True, False), (False, True)}:
                    return None
            elif all(clashes[kind] for kind in colours):
                return None
        side = {kind: meets[kind][0] for kind in self.kinds if kind & self.free in inside}
        return inside if _clash_just(clashes, side, same_side=False) else None

    def two_coloured(self) -> set[Kind] | None:
        """No demand; a vertex has a colour that clashes with nothing, or two that no edge may repeat."""
        if not self.pairwise or self.demands:
            return None
        clashes = self._clashes()
        inside = {one for one in self.types if all(clashes[kind] for kind in self._colours(one))}
        useful: list[Kind] = []
        for one in inside:
            colours = self._colours(one)
            # A colour is of no use beside another of its type that clashes with less.
            best = {clashes[a]: a for a in colours if not any(clashes[b] < clashes[a] for b in colours)}
            if len(best) != 2:
                return None
            useful += best.values()
        side = {kind: (useful[0], True) in clashes[kind] for kind in useful}
        if any(side[a] == side[b] for a, b in zip(useful[::2], useful[1::2], strict=True)):
            return None
        return inside if _clash_just(clashes, side, same_side=True) else None

    def cyclic(self, connected: Sequence[Formula]) -> set[Kind] | None:
        """Some vertex is chosen, and each chosen one needs two chosen neighbours.

        A shortest cycle has no chord, so the block may also forbid a third neighbour, ask for three vertices,
        or want the chosen ones to be `connected`.
        """
        if self.pairwise:
            return None
        rules = [rule for rule in self.rules if prefix_length(rule, Forall) != 1]
        if any(map(quantifies_sets, rules)):
            return None
        chosen = {kind for kind in self.kinds if not all_hold(rules, [kind], ())}
        if len(chosen) > _MAX_CHOSEN or any(chosen.issuperset(self._colours(one)) for one in self.types):
            return None
        if not all(sees_only_neighbours(rule, self.kinds, chosen) for rule in rules):
            return None
        for members, kind in product(connected, self.kinds):
            if holds(members, [kind], (), {VERTEX: 0}) != (kind in chosen):
                return None
        bodies = [(rule.body, {rule.variable: 0}) for rule in rules if isinstance(rule, Forall)]
        for kinds in product(chosen, repeat=2):
            if all(holds(body, kinds, [(0, 1)], at) for body, at in bodies):
                return None
        # Every cycle without a chord is a triangle, or has an induced path of three vertices.
        for kinds, edges in product(product(chosen, repeat=3), (_PATH, _TRIANGLE)):
            if not all(holds(body, kinds, edges, at) for body, at in bodies):
                return None
            if not all_hold(self.demands, kinds, edges):
                return None
        others = [kind for kind in self.kinds if kind not in chosen]
        for demand in self.demands:
            if not any(holds(demand, *one, {}) for one in graphs(others, int(prefix_length(demand, Exists)))):
                return {kind & self.free for kind in chosen}
        return None

    def _colours(self, of_type: Kind) -> list[Kind]:
        return [kind for kind in self.kinds if kind & self.free == of_type]

    def _clashes(self) -> dict[Kind, frozenset[tuple[Kind, bool]]]:
        """For each kind, the (other kind, adjacent or not) that break a rule beside it."""
        return {
            a: frozenset(
                (b, edge)
                for b, edge in product(self.kinds, (False, True))
                if not all_hold(self.rules, [a, b], [(0, 1)] * edge)
            )
            for a in self.kinds
        }


def _clash_just(
    clashes: dict[Kind, frozenset[tuple[Kind, bool]]], side: dict[Kind, bool], same_side: bool
) -> bool:
    """Whether the kinds in `side` clash just across an edge, and then just if on the same side (or not)."""
    return all(
        ((b, edge) in clashes[a]) == (edge and (side[a] == side[b]) == same_side)
        for a, b, edge in product(side, side, (False, True))
    )


def _members(types: set[Kind], names: Sequence[str], builder: Builder) -> Formula:
    """The formula that says a vertex has one of the types."""
    if not types or not names:
        return TRUE if types else FALSE
    name, rest = names[0], names[1:]
    inside = _members({one - {name} for one in types if name in one}, rest, builder)
    outside = _members({one for one in types if name not in one}, rest, builder)
    if inside is outside:
        return inside
    here = builder.member(VERTEX, name)
    return builder.any_of([builder.all_of([here, inside]), builder.all_of([builder.negate(here), outside])])
