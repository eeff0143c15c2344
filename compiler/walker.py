"""Walking and rewriting formulas. Each walk visits a shared node once, and none recurses."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar, assert_never, cast

from ..msol.syntax import is_set
from .builder import Builder
from .formula import (
    FALSE,
    TRUE,
    And,
    Const,
    Count,
    Derived,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
)

_Value = TypeVar("_Value")


def children(formula: Formula) -> tuple[Formula, ...]:
    """The parts or the body. A derived node counts as an atom."""
    match formula:
        case Member() | Edge() | Equal() | Near() | Const() | Induced() | Joined():
            return ()
        case And() | Or():
            return formula.parts
        case Exists() | Forall() | Count():
            return (formula.body,)
    assert_never(formula)


def subformulas(formula: Formula) -> Iterator[Formula]:
    """Each distinct node once, children before parents."""
    seen = {formula}
    stack = [(formula, iter(children(formula)))]
    while stack:
        child = next(stack[-1][1], None)
        if child is None:
            yield stack.pop()[0]
        elif child not in seen:
            seen.add(child)
            stack.append((child, iter(children(child))))


def fold(formula: Formula, combine: Callable[[Formula, list[_Value]], _Value]) -> dict[Formula, _Value]:
    """Each node's value, which `combine` makes of the node and its children's values."""
    values: dict[Formula, _Value] = {}
    for node in subformulas(formula):
        values[node] = combine(node, [values[child] for child in children(node)])
    return values


def rewrite(formula: Formula, builder: Builder, change: Callable[[Formula], Formula]) -> Formula:
    """Apply `change` to each node, after its children have been rewritten."""
    done: dict[Formula, Formula] = fold(formula, lambda node, new: change(builder.rebuilt(node, new)))
    return done[formula]


def given(formula: Formula, atom: Formula, builder: Builder) -> Formula:
    """The formula where the atom is true. Derived nodes stay as they are."""
    assert isinstance(atom, Member | Edge | Equal)

    def settled(node: Formula) -> Formula:
        if isinstance(node, Member | Edge | Equal) and type(node) is type(atom) and node.free == atom.free:
            return TRUE if node.positive == atom.positive else FALSE
        return node

    return rewrite(formula, builder, settled)


def expanded(formula: Formula, kept: Collection[type[Derived]]) -> Formula:
    """Each derived node of another kind than these becomes its definition."""

    def expansion(node: Formula) -> Formula:
        unread = isinstance(node, Derived) and type(node) not in kept
        return expanded(cast(Derived, node).definition, kept) if unread else node

    if all(type(node) in kept for node in subformulas(formula) if isinstance(node, Derived)):
        return formula
    return rewrite(formula, Builder(), expansion)


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def vertex_variables(formula: Formula) -> list[str]:
    """The free ones, in order."""
    return sorted(name for name in formula.free if not is_set(name))


def binds_set(formula: Formula) -> bool:
    return isinstance(formula, Exists | Forall) and is_set(formula.variable)


def quantifies_sets(formula: Formula) -> bool:
    """Whether a set quantifier stands anywhere in it, outside the recognised shapes."""
    return any(map(binds_set, subformulas(formula)))


def quantifier_rank(formula: Formula) -> int:
    """How deeply its quantifiers nest. A count or a distance is taken for the least that it abbreviates."""
    own: dict[type, int] = {Exists: 1, Forall: 1, Near: 1, Count: 2}
    ranks: dict[Formula, int] = fold(
        formula, lambda node, below: max(below, default=0) + own.get(type(node), 0)
    )
    return ranks[formula]


def needs_solver(formula: Formula) -> bool:
    """Whether testing a set against it takes a SAT solver: for a set quantifier, or for paths."""
    return any(binds_set(node) or isinstance(node, Joined) for node in subformulas(formula))


def is_first_order(formula: Formula) -> bool:
    """Whether it has no set quantifier, not even within a derived node."""
    return not any(binds_set(node) or isinstance(node, Derived) for node in subformulas(formula))
