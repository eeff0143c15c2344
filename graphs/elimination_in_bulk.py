"""The safe rules of elimination.py with numpy: each round eliminates an independent set of vertices at once.

A bushy graph loses a good part of its vertices in every round. A deep one does not, and is left to the
plain rules.
"""

from __future__ import annotations

from itertools import chain, combinations, pairwise, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .elimination import Elimination

Ints = NDArray[Any]

_POOR_SHARE = 50
_POOR_ROUNDS = 6
"""How many rounds in a row may each eliminate less than one vertex in `_POOR_SHARE`."""


def reduce_in_bulk(elimination: Elimination) -> None:
    """Begin a fresh elimination. No bag is wider than the graph's treewidth."""
    n = len(elimination.near)
    degrees = np.fromiter(map(len, elimination.near), np.int64, n)
    heads = np.fromiter(chain.from_iterable(elimination.near), np.int64, degrees.sum())
    # The graph that is left: an arc is tail * 2³² + head, and `degrees` runs along `left`.
    left = np.arange(n)
    arcs = np.sort(np.repeat(left, degrees) << 32 | heads, kind="stable")
    width, poor = 1, 0
    while len(left) and poor < _POOR_ROUNDS:
        # What is left is a minor. One of width w has fewer than w edges a vertex, and a vertex of degree ≤ w.
        width = min(3, max(width, len(arcs) // (2 * len(left)) + 1, int(degrees.min())))
        bags = _safe_bags(n, left, degrees, arcs, width)
        gone = np.zeros(n, bool)
        for columns in bags:
            gone[columns[0]] = True
            elimination.bags += zip(*(column.tolist() for column in columns), strict=True)
        going = gone[left]
        poor = poor + 1 if going.sum() * _POOR_SHARE < len(left) else 0
        fill = [np.sort(a << 32 | b) for columns in bags for a, b in permutations(columns[1:], 2)]
        arcs = np.concatenate([arcs[~(np.repeat(going, degrees) | gone[_heads(arcs)])], *fill])
        arcs.sort(kind="stable")  # This kind merges sorted runs.
        arcs = arcs[np.diff(arcs, prepend=-1) != 0]
        left = left[~going]
        degrees = np.diff(np.searchsorted(arcs, left << 32), append=len(arcs))
    flat = tuple(_heads(arcs).tolist())
    elimination.near, elimination.present = [()] * n, bytearray(n)
    for v, (a, b) in zip(left.tolist(), pairwise([0, *np.cumsum(degrees).tolist()]), strict=True):
        elimination.near[v], elimination.present[v] = flat[a:b], 1


def _heads(arcs: Ints) -> Ints:
    return arcs & 0xFFFFFFFF


def _safe_bags(n: int, left: Ints, degrees: Ints, arcs: Ints, width: int) -> list[list[Ints]]:
    """For each degree up to `width`, columns: vertices to eliminate, their first neighbours, and so on."""
    begins = np.cumsum(degrees) - degrees
    rank = np.full(n, np.iinfo(np.int64).max)
    candidates = []
    for degree in range(width + 1):
        at = np.flatnonzero(degrees == degree)
        columns = [left[at], *(_heads(arcs[begins[at] + i]) for i in range(degree))]
        if degree == 3:
            triangle = np.zeros(len(at), bool)
            for a, b in combinations(columns[1:], 2):
                triangle[~triangle] = _holds(arcs, (a << 32 | b)[~triangle])
            columns = [column[triangle] for column in columns]
        # Of two neighbours the one of lower degree goes. Ties are scrambled, or a path loses one a round.
        rank[columns[0]] = degree << 32 | columns[0] * 0x9E3779B1 & 0xFFFFFFFF
        candidates.append(columns)
    bags = []
    for columns in candidates:
        first = np.argmin([rank[column] for column in columns], axis=0) == 0
        bags.append([column[first] for column in columns])
    return bags


def _holds(arcs: Ints, wanted: Ints) -> Ints:
    order = np.argsort(wanted)  # Searching in order spares most cache misses.
    found = np.empty(len(wanted), bool)
    found[order] = arcs.take(np.searchsorted(arcs, wanted[order]), mode="clip") == wanted[order]
    return found
