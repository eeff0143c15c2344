"""Making a tree decomposition nice."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Collection, Sequence

from ..base.collector import collector_paused
from ..base.numpy_import import importing_numpy
from .decomposition import BULK_VERTICES, FORGET, INTRODUCE, JOIN, LEAF, NiceDecomposition, TreeDecomposition
from .graph import Graph
from .trees import top_down

_BULK_WIDTH = 10


@collector_paused()
def make_nice(graph: Graph, td: TreeDecomposition, amid: Collection[int] = ()) -> NiceDecomposition:
    """Make the valid decomposition `td` nice, with its root in the middle of the vertices `amid`.

    `td` only settles the order in which vertices are forgotten. A vertex enters a bag no sooner than a
    neighbour's leaving or a join demands, so each bag is a subset of one of `td`'s.
    """
    if not graph.n:
        return NiceDecomposition(-1, bytes([LEAF]), [-1], [0], [])
    order = _forgetting_order(graph, td, frozenset(amid))
    if graph.n >= BULK_VERTICES and (width := td.width) <= _BULK_WIDTH:
        with importing_numpy():
            from .nice_in_bulk import nice_in_bulk
        nice = nice_in_bulk(graph, order, amid, width, deepest=graph.n // 100)
        if nice is not None:
            return nice
    return _program(_EliminationTree(graph, order, amid), order)


def _forgetting_order(graph: Graph, td: TreeDecomposition, amid: frozenset[int]) -> Sequence[int]:
    """The vertices from the last forgotten to the first: as a walk down from the root meets them."""
    bags = td.bags
    home: dict[int, int] = {}
    if amid:
        for node, bag in enumerate(bags):
            if not amid.isdisjoint(bag):
                home.update(dict.fromkeys(amid.intersection(bag), node))
    seen = bytearray(graph.n)
    order = array("i")
    for node in top_down(len(bags), td.edges, Counter(home.values())):
        for v in bags[node]:
            if not seen[v]:
                seen[v] = 1
                order.append(v)
    return order


class _Shape:
    """A bag without the names of its vertices: the slot of the one about to be forgotten, the slots that
    are `held` after that, and each slot's neighbours. Few shapes occur, so work on them is remembered."""

    __slots__ = ("around", "full", "growth", "held", "slot")

    def __init__(self, slot: int, held: int, around: tuple[int, ...]) -> None:
        self.slot = slot
        self.held = held
        self.full = held | 1 << slot
        self.around = around
        self.growth: dict[tuple[int, int], tuple[bytes, list[int], list[int]]] = {}

    def grow(self, have: int, want: int) -> tuple[bytes, list[int], list[int]]:
        """The kinds, slots and details of the nodes that lead from the slots `have` to the slots `want`."""
        key = have, want
        slots = [s for s in range(want.bit_length()) if (want & ~have) >> s & 1]
        details = []
        for s in slots:
            details.append(self.around[s] & have)
            have |= 1 << s
        result = self.growth[key] = bytes([INTRODUCE]) * len(slots), slots, details
        return result


class _EliminationTree:
    """Node i forgets the vertex order[i - 1], and node 0 joins the graph's components.

    What a node holds is the vertices outside its subtree that have a neighbour inside. Its parent is the
    first of those to be forgotten.
    """

    def __init__(self, graph: Graph, order: Sequence[int], amid: Collection[int]) -> None:
        n, adj = graph.n, graph.adj
        node_of = array("i", bytes(4 * n))
        for node, v in enumerate(order, 1):
            node_of[v] = node
        parent = array("i", bytes(4 * n + 4))
        near: list[Sequence[int]] = [()] * (n + 1)
        far: list[set[int] | None] = [None] * (n + 1)
        for node in range(n, 0, -1):
            near[node] = [other for v in adj[order[node - 1]] if (other := node_of[v]) < node]
            above: Collection[int] = near[node]
            inherited = far[node]
            if inherited is not None:
                inherited.discard(node)
                inherited.update(above)
                above = inherited
            if above:
                up = parent[node] = max(above)
                theirs = far[up]
                if theirs is None:
                    far[up] = set(above)
                else:
                    theirs.update(above)

        shapes: dict[tuple[int, tuple[int, ...]], _Shape] = {}
        known: dict[tuple[_Shape, int, int], _Shape] = {}
        shape = [_Shape(0, 0, (0,))] * (n + 1)
        bit = [0] * (n + 1)
        get = bit.__getitem__
        for node in range(1, n + 1):
            neighbours = sum(map(get, near[node]))
            inherited = far[node]
            held = neighbours if inherited is None else sum(map(get, inherited))
            key = shape[parent[node]], held, neighbours
            mine = known.get(key)
            if mine is None:
                slot = (~held & held + 1).bit_length() - 1
                around = [0] * (held | 1 << slot).bit_length()
                for s in range(held.bit_length()):
                    if held >> s & 1:
                        around[s] = key[0].around[s] & held | (neighbours >> s & 1) << slot
                around[slot] = neighbours
                frozen = tuple(around)
                mine = known[key] = shapes.setdefault((held, frozen), _Shape(slot, held, frozen))
            shape[node] = mine
            bit[node] = 1 << mine.slot
        del near, far

        busy = bytearray(n + 1)
        for v in amid:
            node = node_of[v]
            while not busy[node]:
                busy[node] = 1
                node = parent[node]
        self.width = max(one.slot for one in shapes.values())
        # Children come in this order: those that hold few vertices first, like ones together, busy ones last.
        ranked = sorted(shapes.values(), key=lambda s: (s.held.bit_count(), s.held, s.around[s.slot]))
        rank = {one: i for i, one in enumerate(ranked)}
        self.first = first = array("i", bytes(4 * n + 4))
        self.following = following = array("i", first)
        keys = [rank[one] + len(rank) * flag for one, flag in zip(shape[1:], busy[1:], strict=True)]
        for i in sorted(range(n), key=keys.__getitem__, reverse=True):
            up = parent[i + 1]
            following[i + 1] = first[up]
            first[up] = i + 1
        self.shape = shape


def _program(tree: _EliminationTree, order: Sequence[int]) -> NiceDecomposition:
    first, following, shape = tree.first, tree.following, tree.shape
    kind = bytearray()
    vertex = array("i")
    detail: list[int] = []
    slot = array("i", bytes(4 * len(order)))
    occupant = [-1] * (tree.width + 1)
    who = occupant.__getitem__

    def grow(bag: _Shape, have: int, want: int) -> None:
        kinds, slots, details = bag.growth.get((have, want)) or bag.grow(have, want)
        kind.extend(kinds)
        vertex.extend(map(who, slots))
        detail.extend(details)

    stack: list[tuple[int, _Shape, int, int, int]] = []
    bag, child, have, left = shape[0], first[0], 0, -1
    while True:
        while child:
            mine = shape[child]
            stack.append((following[child], bag, have | mine.held, left, occupant[mine.slot]))
            v = occupant[mine.slot] = order[child - 1]
            slot[v] = mine.slot
            bag, child, have, left = mine, first[child], 0, -1
        kind.append(LEAF)
        vertex.append(-1)
        detail.append(0)
        while not child:
            if not stack:
                return NiceDecomposition(tree.width, kind, vertex, detail, slot)
            if have != bag.full:
                grow(bag, have, bag.full)
            kind.append(FORGET)
            vertex.append(occupant[bag.slot])
            detail.append(0)
            done = bag
            child, bag, have, left, occupant[done.slot] = stack.pop()
            if left >= 0:
                if have != done.held:
                    grow(bag, done.held, have)
                kind.append(JOIN)
                vertex.append(-1)
                detail.append(left)
        if shape[child].held & ~have:
            grow(bag, have, have | shape[child].held)
        left = len(kind) - 1
