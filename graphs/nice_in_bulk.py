"""What nice.py makes of a forgetting order, node for node, but with numpy, a level of the tree at a time.

That is several times faster on a large bushy tree, and no use on a deep one. Nodes are numbered as in
nice.py's `_EliminationTree`: node i forgets order[i - 1], and node 0 is the root.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .decomposition import FORGET, INTRODUCE, JOIN, LEAF, NiceDecomposition
from .graph import Graph

Ints = NDArray[Any]


def nice_in_bulk(
    graph: Graph, order: Sequence[int], amid: Collection[int], width: int, deepest: int
) -> NiceDecomposition | None:
    """`width` bounds that of the order. None if the tree has more than `deepest` levels."""
    size = graph.n + 1
    vertex_of = np.concatenate([[-1], np.asarray(order, np.int64)])
    node_of = np.empty(graph.n, np.int64)
    node_of[vertex_of[1:]] = np.arange(1, size)
    tails = np.repeat(node_of, np.fromiter(map(len, graph.adj), np.int64, graph.n))
    heads = node_of[np.fromiter(chain.from_iterable(graph.adj), np.int64, len(tails))]
    tails, heads = tails[heads < tails], heads[heads < tails]
    found = _held_nodes(size, max(width, 1), tails, heads, deepest)
    if found is None:
        return None
    holds, near = found
    parent = holds.max(axis=1)
    levels = _levels(parent, deepest)
    if levels is None:
        return None
    bags = _Bags(holds, near, parent, levels, vertex_of, width + 1)
    busy = np.zeros(size, np.int64)
    busy[node_of[list(amid)]] = 1
    for level in reversed(levels):
        busy[parent[level[busy[level] > 0]]] = 1
    kind, vertex, detail = _program(bags, parent, levels, busy, vertex_of)
    plain = [array("i", one.astype(np.intc).tobytes()) for one in (vertex, detail, bags.slot[node_of])]
    return NiceDecomposition(int(bags.slot.max()), kind.tobytes(), *plain)


def _held_nodes(size: int, width: int, tails: Ints, heads: Ints, rounds: int) -> tuple[Ints, Ints] | None:
    """A row of the nodes that each node holds, padded with 0; and how many of those, first, are neighbours.

    Whatever a node holds, the latest of those holds the others. That is passed up until nothing is new.
    """
    holds = np.zeros((size, width), np.int64)
    count = np.zeros(size, np.int64)
    near = np.bincount(tails, minlength=size)
    for _ in range(rounds):
        new = (holds[tails] != heads[:, None]).all(axis=1)
        pairs = np.sort(tails[new] * size + heads[new])
        if not len(pairs):
            return holds, near
        tails, heads = np.divmod(pairs[np.diff(pairs, prepend=-1) != 0], size)
        firsts = np.flatnonzero(np.diff(tails, prepend=-1))
        changed, gained = tails[firsts], np.diff(firsts, append=len(tails))
        holds[tails, count[tails] + np.arange(len(tails)) - np.repeat(firsts, gained)] = heads
        count[changed] += gained
        rows = holds[changed]
        latest = np.broadcast_to(rows.max(axis=1)[:, None], rows.shape)
        others = (rows > 0) & (rows < latest)
        tails, heads = latest[others], rows[others]
    return None


def _levels(parent: Ints, deepest: int) -> list[Ints] | None:
    """The nodes at depth 1, 2 and so on."""
    depth, above = np.minimum(np.arange(len(parent)), 1), parent
    while above.any():
        depth, above = depth + depth[above], above[above]
    if depth.max() > deepest:
        return None
    return np.split(np.argsort(depth, kind="stable"), np.cumsum(np.bincount(depth))[:-1])[1:]


class _Bags:
    """Per node: its slot, the slots that it holds and that are its neighbours, and for each slot of its bag
    the vertex there and that vertex's neighbours. Sets of slots are bits."""

    def __init__(
        self, holds: Ints, near: Ints, parent: Ints, levels: list[Ints], vertex_of: Ints, slots: int
    ) -> None:
        size, every = len(parent), np.arange(slots)
        self.slot, self.held, self.neighbours, bit = np.zeros((4, size), np.int64)
        self.occupant, self.around = np.zeros((2, size, slots), np.int32)
        for level in levels:
            bits = bit[holds[level]]
            held = self.held[level] = bits.sum(axis=1)
            neighbours = (bits * (np.arange(holds.shape[1]) < near[level, None])).sum(axis=1)
            self.neighbours[level] = neighbours
            bit[level] = ~held & held + 1
            slot = self.slot[level] = _bit_counts(bit[level] - 1, slots)
            self.occupant[level] = self.occupant[parent[level]]
            self.occupant[level, slot] = vertex_of[level]
            inherited = self.around[parent[level]] & held[:, None]
            self.around[level] = inherited | (neighbours[:, None] >> every & 1) << slot[:, None]
            self.around[level, slot] = neighbours
        self.full = self.held | bit


def _bit_counts(masks: Ints, slots: int) -> Ints:
    return np.array([mask.bit_count() for mask in range(1 << slots)])[masks]


def _program(
    bags: _Bags, parent: Ints, levels: list[Ints], busy: Ints, vertex_of: Ints
) -> tuple[Ints, Ints, Ints]:
    """A node's stretch is a leaf or its children's turns, then introductions up to its full bag, then FORGET.

    A turn is the child's own stretch. For a later child, introductions before it widen the left side to what
    either side has, introductions after it do so for the right side, and a JOIN follows.
    """
    size, slots = bags.around.shape
    nodes = np.arange(size)
    keys = -nodes, bags.neighbours, bags.held, _bit_counts(bags.held, slots), busy, parent
    children = np.lexsort([key[1:] for key in keys]) + 1
    opens = np.diff(parent[children], prepend=-1) != 0
    eldest = np.maximum.accumulate(np.where(opens, nodes[:-1], 0))

    def among_elder_siblings(values: Ints) -> Ints:
        sums = np.cumsum(values[children]) - values[children]
        result = np.zeros(size, np.int64)
        result[children] = sums - sums[eldest]
        return result

    before, gathered, later = np.zeros((3, size), np.int64)
    for s in range(slots):
        before |= np.minimum(among_elder_siblings(bags.held >> s & 1), 1) << s
    both = before | bags.held
    np.maximum.at(gathered, parent[1:], both[1:])
    later[children[~opens]] = 1
    lead = later * _bit_counts(both & ~before, slots)
    trail = later * (_bit_counts(both & ~bags.held, slots) + 1)
    closing = _bit_counts(bags.full & ~gathered, slots) + np.minimum(nodes, 1)
    is_leaf = np.bincount(parent[1:], minlength=size) == 0

    length = closing + is_leaf
    for level in reversed(levels):
        np.add.at(length, parent[level], lead[level] + length[level] + trail[level])
    begin = among_elder_siblings(lead + length + trail) + lead
    for level in levels:
        begin[level] += begin[parent[level]]
    end = begin + length

    kind = np.full(end[0], INTRODUCE, np.uint8)
    vertex, detail = np.full(end[0], -1, np.int32), np.zeros(end[0], np.int32)

    def grow(bag: Ints, have: Ints, want: Ints, at: Ints) -> None:
        for s in range(slots):
            some = np.flatnonzero((want & ~have) >> s & 1)
            vertex[at[some]] = bags.occupant[bag[some], s]
            detail[at[some]] = bags.around[bag[some], s] & (have[some] | want[some] & (1 << s) - 1)
            at[some] += 1

    joined = np.flatnonzero(later)
    grow(nodes, gathered, bags.full, end - closing)
    grow(parent[joined], before[joined], both[joined], (begin - lead)[joined])
    grow(parent[joined], bags.held[joined], both[joined], end[joined])
    kind[begin[is_leaf]] = LEAF
    kind[end[1:] - 1], vertex[end[1:] - 1] = FORGET, vertex_of[1:]
    joins = (end + trail - 1)[joined]
    kind[joins], detail[joins] = JOIN, begin[joined] - 1
    return kind, vertex, detail
