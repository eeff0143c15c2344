"""The conjuncts under `exists Y` that only bound Y from below and above, and putting a set in Y's place.

A set is written as a formula that says the vertex HOLE is in it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..builder import Builder
from ..formula import FALSE, TRUE, Derived, Exists, Forall, Formula, Member, Or
from ..walker import binds_set, conjuncts, given, rewrite, subformulas
from .rename import Renamer, renamed_apart
from .set_terms import HOLE

MOST_MOVED = 3
"""Vertex quantifiers that may move out past one set quantifier. Each can cost a factor of n."""


class Bounds(NamedTuple):
    """Conjuncts that hold just if the set includes `lower` and lies within `upper`."""

    lower: Formula
    upper: Formula


def bounds_from(part: Formula, name: str, build: Builder) -> Bounds | None:
    """None if the conjunct says more of the set than that."""
    if isinstance(part, Member) and part.set == name:
        there = build.equal(HOLE, part.vertex)
        return Bounds(there, TRUE) if part.positive else Bounds(FALSE, build.negate(there))
    if isinstance(part, Forall) and not binds_set(part) and name in part.free:
        if cases := by_membership(part, name, build):
            return Bounds(build.negate(cases[1]), cases[0])
        if inner := bounds_from(part.body, name, build):
            x = part.variable
            return Bounds(build.quantifier(Exists, x, inner.lower), build.quantifier(Forall, x, inner.upper))
    if isinstance(part, Or):
        about = [option for option in part.parts if name in option.free]
        if len(about) == 1 and (inner := bounds_from(about[0], name, build)):
            excuse = build.any_of(option for option in part.parts if option is not about[0])
            lower = build.all_of([build.negate(excuse), inner.lower])
            return Bounds(lower, build.any_of([excuse, inner.upper]))
    return None


def by_membership(node: Exists | Forall, name: str, build: Builder) -> tuple[Formula, Formula] | None:
    """The body for a HOLE in the set, and for one outside it, if it asks the set about no other vertex."""
    atom = build.member(node.variable, name)
    inside, outside = (given(node.body, case, build) for case in (atom, build.negate(atom)))
    if name in inside.free or name in outside.free:
        return None
    rename = Renamer(build).substitute
    return rename(inside, node.variable, HOLE), rename(outside, node.variable, HOLE)


def opened(node: Exists, build: Builder) -> tuple[str, tuple[Formula, ...]]:
    """A new name for the variable, and the body's conjuncts, so that the quantifier can move outwards."""
    name = build.fresh_like(node.variable)
    return name, conjuncts(Renamer(build).substitute(node.body, node.variable, name))


def membership(members: Formula, build: Builder) -> Callable[[str], Formula]:
    """For a vertex variable, the formula that says it is in the set."""
    apart, rename = renamed_apart(members, build), Renamer(build).substitute
    return lambda vertex: rename(apart, HOLE, vertex)


def in_derived(formula: Formula, name: str) -> bool:
    return any(isinstance(node, Derived) and name in node.free for node in subformulas(formula))


def substituted(formula: Formula, name: str, holds: Callable[[str], Formula], build: Builder) -> Formula:
    """Each `x in name` becomes `holds(x)`. That has to be a set term if the name is `in_derived`."""

    def put(node: Formula) -> Formula:
        if isinstance(node, Member) and node.set == name:
            return holds(node.vertex) if node.positive else build.negate(holds(node.vertex))
        if isinstance(node, Derived) and name in node.free:
            return build.derived(
                node, rewrite(node.members, build, put), rewrite(node.definition, build, put)
            )
        return node

    return rewrite(formula, build, put)
