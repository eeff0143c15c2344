"""What is left of a quantifier's body for a vertex far from the others.

Far from u, no vertex near x is, or is adjacent to, a vertex near u. With those atoms false, the body often
falls apart into a claim about x and a claim about u. Then only the near pairs need to be tried one by one.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cache
from typing import NamedTuple

from .builder import Builder
from .formula import FALSE, TRUE, And, Edge, Equal, Exists, Forall, Formula, Near, Or, Quantifier
from .locality import Locality, span
from .walker import children, vertex_variables

RADII = range(7)
"""The distances that are tried as the meaning of far."""

_Radii = frozenset[tuple[str, int]]
"""Vertex variables, each with a bound on its distance from some place."""


class Split(NamedTuple):
    """Beyond `radius` from all anchors, the body is `fixed or varying` under Forall, and else their and."""

    anchors: list[str]
    radius: int
    fixed: Formula
    """It does not mention the bound variable."""
    varying: Formula
    """It mentions no anchor."""


def split_by_distance(node: Exists | Forall, builder: Builder, locality: Locality) -> Split | None:
    """The split with the least radius, if there is one."""
    anchors = vertex_variables(node)
    kind: type[And | Or] = Or if isinstance(node, Forall) else And
    for radius in RADII if anchors else ():
        far = far_body(node, anchors, radius, builder, locality)
        parts = far.parts if isinstance(far, kind) else (far,)
        varying = builder.junction(kind, (part for part in parts if node.variable in part.free))
        if varying.free.isdisjoint(anchors):
            fixed = builder.junction(kind, (part for part in parts if node.variable not in part.free))
            return Split(anchors, radius, fixed, varying)
    return None


def far_body(
    node: Exists | Forall, anchors: Collection[str], radius: int, builder: Builder, locality: Locality
) -> Formula:
    """The body, simplified for a vertex that is farther than `radius` from each of the anchors."""

    @cache
    def simplified(part: Formula, here: _Radii, there: _Radii) -> Formula:
        """`here` bounds distances from the bound vertex, and `there` from the anchors."""
        if isinstance(part, Edge | Equal | Near):
            ends = {part.left, part.right}
            if any(i + span(part) + j <= radius for a, i in here for b, j in there if {a, b} == ends):
                return FALSE if part.positive else TRUE
        here, there = (frozenset(one for one in side if one[0] in part.free) for side in (here, there))
        if not here or not there:
            return part
        if isinstance(part, Quantifier) and (bounds := locality.bounds(part)):
            inner = (_with_variable(side, part.variable, bounds) for side in (here, there))
            new = builder.rebuilt(part, [simplified(part.body, *inner)])
            # The two bodies agree only within the guard, so the new one has to be neutral outside it too.
            if not isinstance(new, Quantifier) or _keeps(locality.bounds(new), bounds):
                return new
        return builder.rebuilt(part, [simplified(child, here, there) for child in children(part)])

    return simplified(node.body, frozenset([(node.variable, 0)]), frozenset((one, 0) for one in anchors))


def _with_variable(side: _Radii, variable: str, bounds: Mapping[str, int]) -> _Radii:
    distances = [distance + bounds[name] for name, distance in side if name in bounds]
    return side | {(variable, min(distances))} if distances else side


def _keeps(new: Mapping[str, int], old: Mapping[str, int]) -> bool:
    return all(name in new and new[name] <= radius for name, radius in old.items())
