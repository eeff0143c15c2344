"""Shortest sequences of confined tokens, however long, by merging tokens into groups."""

from __future__ import annotations

from collections.abc import Generator
from heapq import heappop, heappush
from itertools import count

from ....compiler.masks import bits
from ...common.cells import confine
from ...common.conflicts import ConflictSpace
from ...common.routes import unfold
from .bounds import Bounds, Strategy
from .parts import Part, Product, single
from .star import Star

_STUCK = "each token is confined to a few vertices, and no way of moving within them leads to the target"
_LARGEST_TRIAL = 64
"""With `cautious`, groups with more pairs of positions than this are not even tried."""
_Merge = tuple[int, int, Part, Part, Product | None]
"""A score, a serial number that settles ties, two neighbours, and the work done on them so far."""


def compose(space: ConflictSpace, bounds: Bounds, longest: int, cautious: bool) -> Strategy:
    """For tj and ts; does nothing unless the tokens are confined. At most `longest` steps fit in memory.

    Merging all neighbours suits chains and trees of groups. For webs, `cautious` keeps only the merges that
    give no larger group, and leaves the rest to the decoupled search.
    """
    cells = yield from confine(space)
    if cells is None:
        return
    way = None
    if all(cell & space.target for cell in cells):
        parts = yield from _merged(space, cells, cautious)
        if parts is not None:
            way = yield from Star(parts).search()
    if way is None:
        bounds.close(_STUCK)
        return
    bounds.prove(way.length)
    if way.length <= min(bounds.limit, longest):
        bounds.record(unfold(way.route))
    elif way.length <= bounds.limit:
        bounds.abandon(way.length)


def _merged(
    space: ConflictSpace, cells: list[int], cautious: bool
) -> Generator[tuple[int, int], None, list[Part] | None]:
    """The groups, or None if one cannot reach its goal.

    The order decides whether groups stay small, and no estimate tells in advance. Pairs that are small and
    hide much go first, and a merge that passes a ceiling is put off. The ceiling rises only when all are put
    off.
    """
    inhabited = sum(cells)
    cell_of: dict[int, int] = {}
    owner: dict[int, Part] = {}
    parts: dict[Part, None] = {}
    for cell in cells:
        part = single(space, cell, inhabited)
        parts[part] = None
        cell_of.update(dict.fromkeys(bits(cell), cell))
        owner.update(dict.fromkeys(bits(cell), part))
        yield cell.bit_count() ** 2, 0
    heap: list[_Merge] = []
    later: list[_Merge] = []
    offered: set[Part] = set()
    serial = count()

    def offer(part: Part) -> tuple[int, int]:
        offered.add(part)
        for other in filter(offered.__contains__, dict.fromkeys(owner[v] for v in bits(part.border))):
            pairs = len(part.ways) * len(other.ways)
            border = (part.border | other.border) & ~(part.vertices | other.vertices)
            if not cautious or pairs <= _LARGEST_TRIAL:
                heappush(heap, (pairs << border.bit_count(), next(serial), part, other, None))
        return part.border.bit_count(), 0

    yield from map(offer, parts)
    ceiling, held = 4, 0
    while heap:
        score, number, one, other, begun = heappop(heap)
        if one in parts and other in parts:
            product = begun or Product(one, other, cell_of)
            most = max(len(one.ways), len(other.ways)) if cautious else ceiling
            held -= product.kept if product is begun else 0
            both = yield from product.reduce(most, held)
            # Later groups refer to this one's routes, so its memory still counts after it has been merged.
            held += product.kept if both or not cautious else 0
            if both is None:
                later.append((score, number, one, other, None if cautious else product))
            elif both.goal not in both.ways:
                return None
            else:
                offered -= {one, other}
                del parts[one], parts[other]
                parts[both] = None
                owner.update(dict.fromkeys(bits(both.vertices), both))
                yield offer(both)
        if not heap and not cautious:
            heap += sorted(later)
            later.clear()
            ceiling += ceiling // 3
            yield len(heap), 0
    return list(parts)
