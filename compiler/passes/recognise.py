"""Find the subformulas that say an induced subgraph is connected, acyclic or bipartite, by their meaning.

Take a block of existential set quantifiers. A vertex's *type* is which free sets hold it, and its *colour*
which of the block's sets do. A universal formula of w variables holds on a graph just if it holds on every
w vertices of it, and an existential one just if on some w. So tables over graphs of up to three vertices
settle what the block says about all graphs, however it is spelled. What is not recognised stays as it is.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, product
from math import inf
from typing import TypeVar

from msolreconf.compiler.formula import (
    FALSE,
    TRUE,
    And,
    Builder,
    Const,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Member,
    Or,
    Shape,
    conjuncts,
    is_set,
    subformulas,
)

_MAX_SETS = 5
_MAX_NODES = 150
_VERTEX = "x0"
_Item = TypeVar("_Item")

Kind = frozenset[str]
"""A type and a colour together: the sets that hold a vertex."""


def recognise_shapes(formula: Formula, builder: Builder) -> Formula:
    done: dict[Formula, Formula] = {}

    def visit(node: Formula) -> Formula:
        if node not in done:
            done[node] = rebuilt(node)
        return done[node]

    def rebuilt(node: Formula) -> Formula:
        if isinstance(node, And | Or):
            return builder.junction(type(node), [visit(part) for part in node.parts])
        if isinstance(node, Exists | Forall):
            return _induced(node, builder) or builder.quantifier(type(node), node.variable, visit(node.body))
        return node

    return visit(formula)


def _induced(node: Exists | Forall, builder: Builder) -> Formula | None:
    if not all(map(is_set, [node.variable, *node.free])) or sum(1 for _ in subformulas(node)) > _MAX_NODES:
        return None
    bound, parts = _opened(node if isinstance(node, Exists) else builder.negate(node))
    if len(set(bound)) < len(bound) or len(bound) + len(node.free) > _MAX_SETS:
        return None
    block = _Block(node.free, bound, parts)
    tests: list[tuple[Shape, bool, set[Kind] | None]] = [
        ("connected", False, block.disconnected()),
        ("acyclic", False, block.cyclic()),
        ("bipartite", True, block.two_coloured()),
    ]
    for shape, positive, types in tests:
        if types:
            members = _members(types, sorted(node.free), builder)
            return builder.induced(shape, _VERTEX, members, positive == isinstance(node, Exists), node)
    return None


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
        self.demands = [part for part in parts if _variables(part, Exists) == 1]
        self.rules = [part for part in parts if part not in self.demands]
        unary = [rule for rule in self.rules if _variables(rule, Forall) <= 2]
        self.pairwise = len(unary) == len(self.rules)
        self.types = list(_subsets(sorted(free)))
        self.kinds = [kind for kind in _subsets([*sorted(free), *bound]) if _all_hold(unary, [kind], ())]

    def disconnected(self) -> set[Kind] | None:
        """Two demands, each met by one side of a cut that no edge crosses."""
        if not self.pairwise or len(self.demands) != 2:
            return None
        meets = {kind: tuple(_all_hold([one], [kind], ()) for one in self.demands) for kind in self.kinds}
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

    def cyclic(self) -> set[Kind] | None:
        """One demand, and each vertex that meets it needs two neighbours that do."""
        if self.pairwise or len(self.demands) != 1 or len(self.kinds) > 8:
            return None
        rules = [rule for rule in self.rules if _variables(rule, Forall) != 1]
        rule = rules[0]
        if len(rules) != 1 or not isinstance(rule, Forall) or is_set(rule.variable):
            return None
        if _variables(rule.body, Exists) != 2:
            return None
        chosen = {kind for kind in self.kinds if _all_hold(self.demands, [kind], ())}
        if any(chosen.issuperset(self._colours(one)) for one in self.types):
            return None
        for size in 1, 2, 3:
            pairs = list(combinations(range(size), 2))
            for edges, kinds in product(_subsets(pairs), product(self.kinds, repeat=size)):
                degree = sum((0, v) in edges and kinds[v] in chosen for v in range(size))
                if _holds(rule.body, kinds, edges, {rule.variable: 0}) != (
                    kinds[0] not in chosen or degree == 2
                ):
                    return None
        return {kind & self.free for kind in chosen}

    def _colours(self, of_type: Kind) -> list[Kind]:
        return [kind for kind in self.kinds if kind & self.free == of_type]

    def _clashes(self) -> dict[Kind, frozenset[tuple[Kind, bool]]]:
        """For each kind, the (other kind, adjacent or not) that break a rule beside it."""
        return {
            a: frozenset(
                (b, edge)
                for b, edge in product(self.kinds, (False, True))
                if not _all_hold(self.rules, [a, b], [(0, 1)] * edge)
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


def _variables(formula: Formula, kind: type[Exists | Forall]) -> float:
    """The length of the formula's prefix in prenex form, if all its quantifiers are `kind` over vertices."""
    if isinstance(formula, Exists | Forall):
        plain = isinstance(formula, kind) and not is_set(formula.variable)
        return 1 + _variables(formula.body, kind) if plain else inf
    if isinstance(formula, And | Or):
        counts = [_variables(part, kind) for part in formula.parts]
        return max(counts) if isinstance(formula, And) == (kind is Forall) else sum(counts)
    return 0


def _all_hold(formulas: Sequence[Formula], kinds: Sequence[Kind], edges: Collection[tuple[int, int]]) -> bool:
    return all(_holds(formula, kinds, edges, {}) for formula in formulas)


def _holds(
    formula: Formula, kinds: Sequence[Kind], edges: Collection[tuple[int, int]], at: dict[str, int]
) -> bool:
    """Truth of a formula without set quantifiers on a tiny graph, whose vertex v is of `kinds[v]`."""
    match formula:
        case Member(_, vertex, of, positive):
            return (of in kinds[at[vertex]]) == positive
        case Edge(_, left, right, positive):
            return ((at[left], at[right]) in edges or (at[right], at[left]) in edges) == positive
        case Equal(_, left, right, positive):
            return (at[left] == at[right]) == positive
        case And(_, parts) | Or(_, parts):
            values = (_holds(part, kinds, edges, at) for part in parts)
        case Exists(_, variable, body) | Forall(_, variable, body):
            values = (_holds(body, kinds, edges, {**at, variable: v}) for v in range(len(kinds)))
        case _:
            return isinstance(formula, Const) and formula.value
    return all(values) if isinstance(formula, And | Forall) else any(values)


def _subsets(items: Sequence[_Item]) -> Iterator[frozenset[_Item]]:
    return (frozenset(some) for size in range(len(items) + 1) for some in combinations(items, size))


def _members(types: set[Kind], names: Sequence[str], builder: Builder) -> Formula:
    """The formula that says a vertex has one of the types."""
    if not types or not names:
        return TRUE if types else FALSE
    name, rest = names[0], names[1:]
    inside = _members({one - {name} for one in types if name in one}, rest, builder)
    outside = _members({one for one in types if name not in one}, rest, builder)
    if inside is outside:
        return inside
    here = builder.member(_VERTEX, name)
    return builder.any_of([builder.all_of([here, inside]), builder.all_of([builder.negate(here), outside])])
