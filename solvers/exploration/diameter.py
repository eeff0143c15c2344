"""The diameter of a component, by the iFUB method with many breadth-first searches at once.

Two vertices within d steps of a centre are at most 2d apart. So searches from the vertices farthest from the
centre are enough, once they have found a distance of twice that of the next.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..processes.progress import Progress

Adjacency = Sequence[Sequence[int]]
_Pair = tuple[int, int, int]
"""A distance, and two vertices that far apart."""

_FIRST_BATCH, _BATCH_BITS = 256, 1 << 29
"""The searches that run together: at first, and at most, times the number of vertices."""


def layers(adj: Adjacency, root: int) -> list[list[int]]:
    """The vertices at distance 0, 1, ... from the root."""
    seen, found = {root}, [[root]]
    while fresh := {u for v in found[-1] for u in adj[v]} - seen:
        seen |= fresh
        found.append(sorted(fresh))
    return found


def diameter(adj: Adjacency, root: int, progress: Progress) -> _Pair:
    """Of the root's component."""
    rings = layers(adj, root)
    widest = len(rings) - 1, root, rings[-1][0]
    if sum(map(len, rings)) > _FIRST_BATCH:
        rings = layers(adj, widest[2])
        centre = rings[-1][0]
        widest = len(rings) - 1, widest[2], centre
        for ring in reversed(rings[len(rings) // 2 : -1]):
            centre = min(set(adj[centre]).intersection(ring))
        rings = layers(adj, centre)
    waiting = [(depth, v) for depth, ring in enumerate(rings) for v in ring]
    batch, most = _FIRST_BATCH, max(_FIRST_BATCH, _BATCH_BITS // len(waiting))
    while waiting and 2 * waiting[-1][0] > widest[0]:
        sources = [v for depth, v in waiting[-batch:] if 2 * depth > widest[0]]
        del waiting[-batch:]
        widest, batch = max(widest, _farthest_from_any(adj, sources, progress)), min(8 * batch, most)
    return widest


def _farthest_from_any(adj: Adjacency, sources: Sequence[int], progress: Progress) -> _Pair:
    """Bit i of `seen[v]` says that the search from source i has reached v. `fresh` has the newest bits."""
    fresh = {v: 1 << i for i, v in enumerate(sources)}
    seen, distance = dict(fresh), 0
    while True:
        arriving: dict[int, int] = {}
        for number, (v, bits) in enumerate(fresh.items()):
            if not number % 1024:
                progress.report()
            for u in adj[v]:
                arriving[u] = arriving[u] | bits if u in arriving else bits
        following = {}
        for u, bits in arriving.items():
            before = seen.get(u, 0)
            if (after := before | bits) != before:
                seen[u], following[u] = after, after ^ before
        if not following:
            v, bits = next(iter(fresh.items()))
            return distance, sources[bits.bit_length() - 1], v
        fresh, distance = following, distance + 1
