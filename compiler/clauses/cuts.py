"""Clauses against a model whose induced subgraph has the wrong shape.

A solver that may change a few vertices tries them one after another, and would need a round for each. So
now and then the clauses also rule out the models that differ from this one in a single vertex.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator, Sequence
from functools import cached_property

from ...graphs.graph import Graph
from .circuit import Circuit
from .cnf import FALSE, TRUE
from .ranges import Spans

_FEW_PIECES = 5
"""Up to so many components, a lemma names a sample of its side. The whole side is stronger, but dearer."""


class Forest:
    """Breadth-first trees of an induced subgraph. Outside it, `tree_of` is -1; a root is its own parent."""

    def __init__(self, graph: Graph, inside: Sequence[bool]) -> None:
        self.trees: list[list[int]] = []
        self.tree_of = tree_of = [-1] * graph.n
        self.parent = parent = list(range(graph.n))
        self._adj = adj = graph.adj
        for root, member in enumerate(inside):
            if member and tree_of[root] < 0:
                tree_of[root] = number = len(self.trees)
                self.trees.append(tree := [root])
                for v in tree:
                    for u in adj[v]:
                        if tree_of[u] < 0 and inside[u]:
                            tree_of[u], parent[u] = number, v
                            tree.append(u)

    def exits(self, tree: list[int]) -> list[int]:
        """The vertices next to the tree through which a path can leave its neighbourhood."""
        adj = self._adj
        rim = {u for v in tree for u in adj[v]}.difference(tree)
        closed = rim.union(tree)
        return [u for u in rim if not closed.issuperset(adj[u])]

    def separated(self, tree: list[int], goals: Container[int]) -> tuple[set[int], set[int]]:
        """The tree's side of a minimal separator from the other trees in `goals`; and that separator."""
        adj, tree_of = self._adj, self.tree_of
        rim = {u for v in tree for u in adj[v]}.difference(tree)
        side, beyond = rim.union(tree), set[int]()
        for first in [w for u in rim for w in adj[u]]:
            if first in side or first in beyond:
                continue
            queue, seen = [first], {first}
            for v in queue:
                if v in beyond or tree_of[v] in goals:
                    beyond |= seen
                    break
                queue += (fresh := [w for w in adj[v] if w not in seen and w not in side])
                seen.update(fresh)
            else:
                side |= seen
        separator = {u for u in rim if not beyond.isdisjoint(adj[u])}
        return side - separator, separator

    def path(self, u: int, v: int) -> list[int]:
        """The vertices between two of one tree, ends included. Both climb in turn, until they meet."""
        ours, theirs = {u: 0}, {v: 0}
        while u not in theirs:
            u = self.parent[u]
            ours.setdefault(u, len(ours))
            if u not in theirs:
                u, v, ours, theirs = v, u, theirs, ours
        return [*ours, *list(theirs)[: theirs[u]]]


class Cuts(ABC):
    """Makes the lemmas for one lazy constraint: that the `members` induce a shape."""

    def __init__(self, circuit: Circuit, graph: Graph, members: Sequence[int]) -> None:
        self._circuit = circuit
        self._graph = graph
        self._members = members
        self._size = graph.n + graph.m
        self._rounds = 0
        self._next_look = 6

    def lemmas(self, inside: list[bool]) -> list[list[int]]:
        """Clauses that all subgraphs of the shape satisfy and this one does not; none if it has the shape."""
        forest = Forest(self._graph, inside)
        clauses = _within(self._against(forest), 4 * self._size)
        self._rounds += bool(clauses)
        if clauses and self._rounds == self._next_look:
            self._next_look *= 4
            clauses += _within(self._nearby(forest), 30 * self._size)
        return clauses

    @abstractmethod
    def _against(self, forest: Forest) -> Iterator[list[int]]:
        """Clauses that this subgraph breaks."""

    def _nearby(self, forest: Forest) -> Iterator[list[int]]:
        """Clauses that subgraphs much like this one break."""
        return iter(())


def _within(clauses: Iterator[list[int]], literals: int) -> list[list[int]]:
    """The first clauses, up to about that many literals."""
    taken = []
    for clause in clauses:
        taken.append(clause)
        literals -= len(clause)
        if literals < 0:
            break
    return taken


class Separators(Cuts):
    """If there are members on both sides of a separator, it holds a member."""

    def __init__(self, circuit: Circuit, graph: Graph, members: Sequence[int]) -> None:
        super().__init__(circuit, graph, members)
        self._absences = [0] * graph.n

    def _against(self, forest: Forest) -> Iterator[list[int]]:
        if len(forest.trees) < 2:
            return
        self._absences = [
            count + (tree < 0) for count, tree in zip(self._absences, forest.tree_of, strict=True)
        ]
        *others, largest = sorted(forest.trees, key=len)
        # A solver that needs few members can move them all elsewhere, and then a sample tells nothing.
        scattered = 8 * len(largest) < self._graph.n and TRUE not in self._members
        goals = range(len(forest.trees)) if scattered else [forest.tree_of[largest[0]]]
        sample = FALSE if scattered else self._some(largest)
        whole = scattered or len(forest.trees) > _FEW_PIECES
        for tree in forest.trees if scattered else others:
            side, separator = forest.separated(tree, goals)
            inside = self._circuit.any_of(self._members[v] for v in side) if whole else self._some(tree)
            outside = -self._circuit.all_of(self._absent.excluding(side | separator)) if scattered else sample
            yield [-inside, -outside, *(self._members[u] for u in separator)]

    @cached_property
    def _absent(self) -> Spans:
        return Spans(self._circuit, [-literal for literal in self._members])

    def _some(self, tree: list[int]) -> int:
        """A literal for "this side has a member", over a few vertices that the solver can hardly all drop."""
        if TRUE in map(self._members.__getitem__, tree):
            return TRUE
        steady = min(tree, key=self._absences.__getitem__)
        sample = [steady, *self._graph.adj[steady], *tree[:: 1 + len(tree) // 4]]
        return self._circuit.any_of(self._members[v] for v in sample)

    def _nearby(self, forest: Forest) -> Iterator[list[int]]:
        """For each cut vertex, the separators that it forms with non-members.

        A depth-first search finds them. `rims[v]` counts, for each non-member, its edges into v's subtree,
        and drops it when these are all its edges. The smaller of two rims is merged into the larger.
        """
        # A separator is of no use if it holds a vertex that this model is almost alone in lacking.
        usual = [
            tree >= 0 or 3 * count < self._rounds
            for tree, count in zip(forest.tree_of, self._absences, strict=True)
        ]
        forest = Forest(self._graph, usual)
        adj, members, tree_of = self._graph.adj, self._members, forest.tree_of
        number: dict[int, int] = {}
        low: dict[int, int] = {}
        rims: dict[int, dict[int, int]] = {}
        for root, *_ in forest.trees:
            number[root] = low[root] = len(number)
            rims[root] = {}
            stack = [(root, iter(adj[root]))]
            while stack:
                v, around = stack[-1]
                u = next(around, None)
                if u is None:
                    stack.pop()
                    if not stack:
                        break
                    cut, rim = stack[-1][0], rims.pop(v)
                    low[cut] = min(low[cut], low[v])
                    if low[v] >= number[cut] and len(stack) > 1 and members[cut] != TRUE:
                        yield [-members[v], -members[stack[-2][0]], members[cut], *[members[w] for w in rim]]
                    if len(rim) > len(rims[cut]):
                        rim, rims[cut] = rims[cut], rim
                    self._merge(rim, rims[cut])
                elif tree_of[u] < 0:
                    self._merge({u: 1}, rims[v])
                elif u in number:
                    low[v] = min(low[v], number[u])
                else:
                    number[u] = low[u] = len(number)
                    rims[u] = {}
                    stack.append((u, iter(adj[u])))

    def _merge(self, rim: dict[int, int], into: dict[int, int]) -> None:
        for u, edges in rim.items():
            into[u] = into.get(u, 0) + edges
            if into[u] == len(self._graph.adj[u]) or self._members[u] == FALSE:
                del into[u]


class Cycles(Cuts):
    """Every cycle has a vertex that is no member."""

    def _against(self, forest: Forest) -> Iterator[list[int]]:
        tree_of, parent, adj = forest.tree_of, forest.parent, self._graph.adj
        searched = 0
        for tree in forest.trees:
            for u in tree:
                for v in adj[u]:
                    if u < v and tree_of[v] >= 0 and parent[u] != v and parent[v] != u:
                        cycle, seen = self._shortest_cycle(u, v, tree_of)
                        yield [-self._members[w] for w in cycle]
                        searched += seen
                        if searched > 8 * self._size:
                            return

    def _shortest_cycle(self, u: int, v: int, tree_of: list[int]) -> tuple[list[int], int]:
        """The shortest cycle of members through the edge uv, and how many edges the search saw."""
        adj = self._graph.adj
        queue = [w for w in adj[u] if w != v and tree_of[w] >= 0]
        before = dict.fromkeys([u, *queue], u)
        seen = len(adj[u])
        for w in queue:
            if v in before:
                break
            seen += len(adj[w])
            for x in adj[w]:
                if x not in before and tree_of[x] >= 0:
                    before[x] = w
                    queue.append(x)
        cycle = [v]
        while cycle[-1] != u:
            cycle.append(before[cycle[-1]])
        return cycle, seen

    def _nearby(self, forest: Forest) -> Iterator[list[int]]:
        """For each non-member, cycles that it would close."""
        members, tree_of = self._members, forest.tree_of
        for v, around in enumerate(self._graph.adj):
            if tree_of[v] < 0 and members[v] != FALSE:
                last: dict[int, int] = {}
                for u in around:
                    if tree_of[u] in last:
                        yield [-members[w] for w in (v, *forest.path(u, last[tree_of[u]]))]
                    if tree_of[u] >= 0:
                        last[tree_of[u]] = u


class Colourings(Cuts):
    """In every 2-colouring of the graph, an edge between two members has one colour."""

    def _against(self, forest: Forest) -> Iterator[list[int]]:
        adj, members, tree_of = self._graph.adj, self._members, forest.tree_of
        colour = [1] * self._graph.n
        for tree in forest.trees:
            for v in tree[1:]:
                colour[v] = -colour[forest.parent[v]]
        edges = list(self._graph.edges())
        if any(colour[u] == colour[v] and tree_of[u] >= 0 and tree_of[v] >= 0 for u, v in edges):
            return
        # The clause is the stronger the fewer edges have one colour, so colour the whole graph greedily,
        # one tree or one non-member at a time, in breadth-first order.
        settled = [False] * self._graph.n
        for component in Forest(self._graph, [literal != FALSE for literal in members]).trees:
            for first in component:
                if not settled[first]:
                    piece = forest.trees[tree_of[first]] if tree_of[first] >= 0 else [first]
                    clash = sum(colour[v] * colour[u] for v in piece for u in adj[v] if settled[u])
                    for v in piece:
                        settled[v] = True
                        colour[v] *= -1 if clash > 0 else 1
        yield [self._circuit.all_of((members[u], members[v])) for u, v in edges if colour[u] == colour[v]]
