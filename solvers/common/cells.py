"""Tokens that are confined: each stays for ever in a cell of its own, a set of vertices that all conflict."""

from __future__ import annotations

from collections.abc import Generator

from ...compiler.masks import bits
from .conflicts import ConflictSpace


def confine(space: ConflictSpace) -> Generator[tuple[int, int], None, list[int] | None]:
    """Disjoint cells, one around each token of the start, that no step under tj or ts leaves; or None.

    A token *guards* the vertices that conflict with, or are, every vertex of its cell: no other token can
    ever go there. Each cell takes in what its token can get at and no other guards. If its own token does not
    guard such a vertex either, the cell would hold two vertices that do not conflict, and the attempt fails.
    """
    conflicts, everything, jumping = space.conflicts, space.everything, space.rule.jumps
    tokens = bits(space.start)
    cells = [1 << u for u in tokens]
    guarded = [conflicts[u] | 1 << u for u in tokens]
    within_reach = [everything if jumping else space.adjacent[u] & everything for u in tokens]
    growing = True
    while growing:
        growing = False
        once = twice = 0
        for row in guarded:
            twice |= once & row
            once |= row
        for i, cell in enumerate(cells):
            for v in bits(within_reach[i] & ~(twice | once & ~guarded[i] | cell)):
                if not guarded[i] >> v & 1:
                    return None
                growing = True
                cells[i] |= 1 << v
                guarded[i] &= conflicts[v] | 1 << v
                within_reach[i] |= space.adjacent[v] & everything
            yield 1 + space.n // 2000, 0
    return cells
