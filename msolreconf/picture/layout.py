"""Placing vertices so that distances on the page follow distances in the graph.

This is stress minimisation by stochastic gradient descent. A point is a complex number, and an edge is
about 1 long. The seed is fixed, so a graph always looks the same.
"""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Sequence
from itertools import islice, product
from math import floor, sqrt, tau
from random import Random

from msolreconf.graphs.graph import distances

Adjacency = Sequence[Sequence[int]]
# Two vertices, their distance in the graph, and how much that matters.
_Pair = tuple[int, int, int, float]

GAP = 0.62
"""The distance that is kept between any two vertices."""
ASPECT = 1.8
"""The width of the usual frame, over its height."""
_ROUNDS = 24
_PAIRS = 9000
_NEAREST = 16


def layout(adj: Adjacency, aspect: float = ASPECT, apart: float = 1) -> list[complex]:
    """A point for each vertex, with coordinates from 0 up. Components stand in rows, the largest first.

    Each has a box `apart` times its own size, and an edge longer.
    """
    rng = Random(0)
    parts: list[tuple[list[int], list[complex]]] = []
    seen: set[int] = set()
    for root in range(len(adj)):
        if root not in seen:
            local = {v: at for at, (v, _) in enumerate(distances(adj, [root]))}
            seen.update(local)
            parts.append((list(local), _connected([[local[u] for u in adj[v]] for v in local], rng)))
    parts.sort(key=lambda part: -len(part[0]))
    sizes = [apart * extent(points) + complex(1, 1) for _, points in parts]
    widest = max((size.real for size in sizes), default=1)
    area = sum(size.real * size.imag for size in sizes)
    widths = (widest + sqrt(area) * i / 4 for i in range(10))
    width = min(widths, key=lambda width: _bulk(sizes, width, aspect))
    placed = [0j] * len(adj)
    for (vertices, points), corner in zip(parts, _rows(sizes, width), strict=True):
        for v, point in zip(vertices, points, strict=True):
            placed[v] = corner + point
    return placed


def extent(points: Sequence[complex]) -> complex:
    return complex(max((p.real for p in points), default=0), max((p.imag for p in points), default=0))


def _rows(sizes: Sequence[complex], width: float) -> list[complex]:
    """The corners of boxes in rows of this width. Low boxes stack up beside a tall one."""
    corners = []
    x = y = top = bottom = column = 0.0
    for size in sizes:
        if y + size.imag > bottom or x + size.real > width:
            x, y, column = x + column, top, 0
            if x + size.real > width + 1e-9:
                x, y, top = 0, bottom, bottom
        corners.append(complex(x, y))
        y, column = y + size.imag, max(column, size.real)
        bottom = max(bottom, y)
    return corners


def _bulk(sizes: Sequence[complex], width: float, aspect: float) -> float:
    """How wide a frame of this shape must be to hold the rows."""
    size = extent([corner + size for corner, size in zip(_rows(sizes, width), sizes, strict=True)])
    return max(size.real, aspect * size.imag)


def _connected(adj: Adjacency, rng: Random) -> list[complex]:
    if len(adj) < 3:
        return [complex(v) for v in range(len(adj))]
    pairs = _pairs(adj)
    tries = [_descend(len(adj), pairs, rng) for _ in range(max(1, min(4, 2000 // len(pairs))))]
    points = min(tries, key=lambda p: sum(w * (abs(p[u] - p[v]) - d) ** 2 for u, v, d, w in pairs))
    points = _levelled(adj, _spread(points, rng))
    corner = -extent([-p for p in points])
    return [p - corner for p in points]


def _pairs(adj: Adjacency) -> list[_Pair]:
    """All pairs of a small graph. In a large one, each vertex with its nearest and with far-flung pivots."""
    n = len(adj)
    pivots = min(n, max(12, 2 * _PAIRS // n))
    found: dict[tuple[int, int], tuple[int, float]] = {}
    nearest_pivot = [n] * n
    for _ in range(pivots):
        pivot = nearest_pivot.index(max(nearest_pivot))
        for v, d in distances(adj, [pivot]):
            nearest_pivot[v] = min(nearest_pivot[v], d)
            if d:
                found[min(v, pivot), max(v, pivot)] = d, min(n / pivots, d) / d**2
    if pivots < n:
        for u in range(n):
            for v, d in islice(distances(adj, [u]), 1, _NEAREST):
                found[min(u, v), max(u, v)] = d, 1 / d**2
    return [(u, v, d, weight) for (u, v), (d, weight) in found.items()]


def _descend(n: int, pairs: list[_Pair], rng: Random) -> list[complex]:
    """Move each pair towards its distance: at first all the way, and then less in each round."""
    points = [complex(rng.random(), rng.random()) for _ in range(n)]
    first = 1 / min(pair[3] for pair in pairs)
    for done in range(_ROUNDS):
        rate = first * (0.02 / first) ** (done / (_ROUNDS - 1))
        rng.shuffle(pairs)
        for u, v, d, weight in pairs:
            apart = points[u] - points[v] or 1e-6
            share = rate * weight
            move = apart * (1 - d / abs(apart)) * (share if share < 1 else 1) / 2
            points[u] -= move
            points[v] += move
    return points


def _spread(points: list[complex], rng: Random) -> list[complex]:
    """Push apart vertices that overlap, as in a dense graph or round a hub. A grid finds close pairs."""
    crowded = {(floor(p.real / GAP), floor(p.imag / GAP)) for p in points}
    points = [p * sqrt(len(points) / len(crowded)) for p in points]
    for _ in range(60):
        cells: dict[tuple[int, int], list[int]] = {}
        worst = 0.0
        for u, p in enumerate(points):
            x, y = floor(p.real / GAP), floor(p.imag / GAP)
            for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)):
                for v in cells.get(cell, ()):
                    apart = points[u] - points[v] or rect(1e-6, tau * rng.random())
                    if abs(apart) < GAP:
                        worst = max(worst, GAP - abs(apart))
                        move = apart * (1.04 * GAP / abs(apart) - 1) / 2
                        points[u] += move
                        points[v] -= move
            cells.setdefault((x, y), []).append(u)
        if worst < GAP / 50:
            break
        points = [p * (1 + worst / 12) for p in points]
    return points


def _levelled(adj: Adjacency, points: list[complex]) -> list[complex]:
    """Turn the long axis level; or, where most edges meet at right angles, the edges."""
    centre = sum(points) / len(points)
    axis = phase(sum((p - centre) ** 2 for p in points)) / 2
    turned = [(p - centre) * rect(1, -axis) for p in points]
    square = [rect(1, 4 * phase(turned[u] - turned[v])) for u, around in enumerate(adj) for v in around]
    if abs(sum(square)) > 0.6 * len(square):
        return [p * rect(1, -phase(sum(square)) / 4) for p in turned]
    return turned
