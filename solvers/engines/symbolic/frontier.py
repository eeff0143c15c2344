"""Connected, acyclic and bipartite induced subgraphs, by the frontier method."""

from __future__ import annotations

from collections.abc import Sequence

from ....compiler.formula import Shape
from ....graphs.graph import Graph
from .manager import Diagram, Manager
from .redundant_constraints import RedundantConstraint

_Component = tuple[int, int]
"""A component of the chosen vertices read so far, as two masks of the unread levels next to it.

For `bipartite` they are the neighbours of its two colour classes. For `acyclic` they are the levels with at
least one edge into it, and those with at least two. `connected` uses the first mask alone.
"""
_Frontier = tuple[_Component, ...] | str
"""The components that still have an unread neighbour, sorted; or _COMPLETE."""
_State = tuple[_Frontier, int]
"""With the number of exceptions left."""

_COMPLETE = "a component is complete, so a connected set has no further vertex"


def shaped(
    bdd: Manager, graph: Graph, shape: Shape, chosen: Sequence[Diagram], care: RedundantConstraint
) -> Diagram:
    """The subgraph has the shape, where `chosen[i]` says that it holds the vertex at level i.

    The diagram may be false where `care` is broken, which spares most states of a wide frontier.
    """
    later = bdd.later_neighbours(graph)
    merge = {"connected": _merge_connected, "acyclic": _merge_acyclic, "bipartite": _merge_bipartite}[shape]
    usual = set(care.conditions)
    # The exceptions that leaving out and taking each level's vertex use up. What cannot be costs too many.
    prices = [
        [care.exceptions + 1 if other == bdd.true else int(other in usual) for other in (taken, ~taken)]
        for taken in chosen
    ]

    def settle(components: list[_Component]) -> _Frontier | None:
        """The frontier one level on."""
        alive = [(first >> 1, second >> 1) for first, second in components if first | second > 1]
        if shape == "connected" and len(alive) < len(components):
            return _COMPLETE if len(components) == 1 else None
        if shape == "bipartite":
            alive = [(max(component), min(component)) for component in alive]
        return tuple(sorted(alive))

    def follow(level: int, frontier: _Frontier, take: int) -> _Frontier | None:
        if isinstance(frontier, str):
            return None if take else frontier
        if not take:
            return settle(list(frontier))
        merged = merge(later[level] << 1, [c for c in frontier if (c[0] | c[1]) & 1])
        return merged and settle([merged, *(c for c in frontier if not (c[0] | c[1]) & 1)])

    def step(level: int, state: _State) -> list[_State | None]:
        frontier, left = state
        row: list[_State | None] = []
        for take, price in enumerate(prices[level]):
            after = follow(level, frontier, take) if price <= left else None
            row.append(None if after is None else (after, left - price))
        return row

    start: _State = (), care.exceptions
    return bdd.scan([(condition,) for condition in chosen], start, step, lambda _: True)


def _merge_connected(around: int, touching: list[_Component]) -> _Component | None:
    for near, _ in touching:
        around |= near
    return around, 0


def _merge_acyclic(once: int, touching: list[_Component]) -> _Component | None:
    twice = 0
    for near, doubly in touching:
        if doubly & 1:
            return None
        twice |= doubly | once & near
        once |= near
    return once, twice


def _merge_bipartite(own: int, touching: list[_Component]) -> _Component | None:
    other = 0
    for first, second in touching:
        if first & second & 1:
            return None
        own |= second if first & 1 else first
        other |= first if first & 1 else second
    return own, other
