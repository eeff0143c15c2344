"""Removing the quantifier of a connected set that stands for a path or for a component.

`exists P subset U. connected(P) and ψ` has one set quantifier within another, and many witnesses. If P has
only to meet two sets, it says that one reaches the other within U, which is a closure. If a larger P never
hurts ψ, or no edge may leave P within U, then P may as well be the component of U around one of its vertices.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

from ..builder import Builder
from ..formula import FALSE, HELPER, TRUE, Exists, Forall, Formula, Induced, Member
from ..locality import Locality
from ..polarity import polarities
from ..walker import binds_set, vertex_variables
from . import tiny
from .set_bounds import MOST_MOVED, bounds_from, by_membership, in_derived, membership, opened, substituted
from .set_terms import HOLE, is_set_term

_MOST_SETS = 4
_Holds = Callable[[str], Formula]
"""A set: for a vertex variable, the formula that says it is a member."""


def without_connected_set(name: str, parts: Sequence[Formula], build: Builder, paths: bool) -> Formula | None:
    """`exists name` over these conjuncts, without that quantifier, or None. `paths` allows Joined nodes."""
    others = [part for part in parts if not _says_connected(part, name)]
    if len(others) == len(parts) or in_derived(build.all_of(others), name):
        return None
    uppers, rest = [], []
    for part in others:
        bounds = bounds_from(part, name, build)
        if bounds and bounds.lower is FALSE:
            uppers.append(bounds.upper)
        else:
            rest.append(part)
    within = build.all_of(uppers)
    met = {part: _set_met(part, name, build) for part in rest if name in part.free}
    ends = [one for one in met.values() if one is not TRUE]
    if len(ends) == 2 and ends[0] and ends[1]:
        inside, sources, sinks = (membership(one, build) for one in (within, ends[0], ends[1]))
        return build.all_of(
            [*(part for part in rest if part not in met), _reach(sources, sinks, inside, build)]
        )
    # A component holds a given vertex, so "P is not empty" can go.
    rest = [part for part in rest if met.get(part) is not TRUE]
    return _as_component(name, within, rest, build) if paths and is_set_term(within) else None


def _says_connected(part: Formula, name: str) -> bool:
    if not isinstance(part, Induced) or part.shape != "connected" or not part.positive or part.subdivided:
        return False
    return isinstance(part.members, Member) and part.members.set == name and part.members.positive


def _set_met(part: Formula, name: str, build: Builder) -> Formula | None:
    """If the part says just that the set meets another: that other."""
    if isinstance(part, Member) and part.positive:
        return build.equal(HOLE, part.vertex)
    if isinstance(part, Exists) and not binds_set(part) and (cases := by_membership(part, name, build)):
        return cases[0] if cases[1] is FALSE else None
    return None


def _reach(sources: _Holds, sinks: _Holds, inside: _Holds, build: Builder) -> Formula:
    """The formula for: each set that has the sources `inside`, and is closed there, has a sink there."""
    closed, x, y = build.fresh_like(HELPER), build.fresh_like("x"), build.fresh_like("x")

    def some(vertex: str, *conditions: Formula) -> Formula:
        return build.quantifier(Exists, vertex, build.all_of(conditions))

    leaves = some(y, build.edge(x, y), inside(y), build.member(y, closed, False))
    options = [
        some(x, sources(x), inside(x), build.member(x, closed, False)),
        some(x, build.member(x, closed), leaves),
        some(x, sinks(x), inside(x), build.member(x, closed)),
    ]
    return build.quantifier(Forall, closed, build.any_of(options))


def _as_component(name: str, within: Formula, parts: list[Formula], build: Builder) -> Formula | None:
    """Each `x in name` becomes "x is joined to the root", if the set is asked about few vertices."""
    rest = [part for part in parts if not _says_closed(part, name, within)]
    if len(rest) == len(parts) and False in polarities(build.all_of(rest), name):
        return None
    locality, moved = Locality(), list[str]()
    while True:
        roots = [part for part in rest if isinstance(part, Member) and part.set == name and part.positive]
        roaming = [part for part in rest if locality.reads(part, name) is None]
        if roots and not roaming:
            break
        part = next(
            iter(roaming or (one for one in rest if isinstance(one, Exists) and name in one.free)), None
        )
        if not isinstance(part, Exists) or binds_set(part) or len(moved) == MOST_MOVED:
            return None
        vertex, inner = opened(part, build)
        moved.append(vertex)
        rest = [*(other for other in rest if other is not part), *inner]
    root, inside = roots[0].vertex, membership(within, build)

    def joined(vertex: str) -> Formula:
        if vertex == root:
            return inside(root)
        definition = _reach(lambda x: build.equal(x, root), lambda x: build.equal(x, vertex), inside, build)
        return build.joined(root, vertex, tiny.VERTEX, inside(tiny.VERTEX), True, definition)

    formula = substituted(build.all_of(rest), name, joined, build)
    for vertex in reversed(moved):
        formula = build.quantifier(Exists, vertex, formula)
    return formula


def _says_closed(part: Formula, name: str, within: Formula) -> bool:
    """Whether the part says just that no edge joins the set to the rest of `within`, which includes it.

    Both are universal claims about two vertices, so it is enough that they agree on the graphs of order two.
    """
    names = sorted(part.free | within.free - {HOLE})
    if name not in part.free or len(names) > _MOST_SETS or vertex_variables(part):
        return False
    if tiny.effort(part) > tiny.MAX_EFFORT or tiny.prefix_length(part, Forall) != 2:
        return False
    allowed = {kind: tiny.holds(within, [kind], (), {HOLE: 0}) for kind in tiny.subsets(names)}
    kinds = [kind for kind in allowed if allowed[kind] or name not in kind]
    for a, b, edge in product(kinds, kinds, (False, True)):
        crosses = edge and allowed[a] and allowed[b] and (name in a) != (name in b)
        if tiny.holds(part, [a, b], [(0, 1)] * edge, {}) == crosses:
            return False
    return tiny.holds(part, [], (), {})
