"""The graph type."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..base.errors import counted

_MOST_IN_BALLS = 200_000


class Origin(NamedTuple):
    """What a graph's input was, and what it had that the graph lacks. It serves messages to the user."""

    place: str = ""
    format: str = ""
    has_weights: bool = False
    listed_ends: Sequence[int] = ()
    """If the input repeats an edge, the two ends of each edge that it lists."""


_NO_ORIGIN = Origin()


class Graph:
    """A simple undirected graph on the vertices 0..n-1, never changed once built.

    `adj[v]` lists the neighbours of v, each once. `names[v]` is what the user calls v; only input and
    output look at it. A graph that its file numbers from 1 has `range(1, n + 1)` for names.
    """

    __slots__ = (
        "_balls",
        "_in_balls",
        "_index",
        "_neighbour_sets",
        "_spellings",
        "adj",
        "n",
        "names",
        "origin",
    )

    of_edges = False
    """Whether the problem's sets hold edges. Only an `IncidenceGraph` has those."""

    def __init__(
        self,
        adj: Sequence[Sequence[int]],
        names: Sequence[Hashable] | None = None,
        origin: Origin = _NO_ORIGIN,
    ) -> None:
        self.origin = origin
        self.n = len(adj)
        self.adj = adj
        self.names: Sequence[Hashable] = range(1, self.n + 1) if names is None else names
        self._index: dict[Hashable, int] | None = None
        self._spellings: dict[str, int] | None = None
        self._neighbour_sets: dict[int, frozenset[int]] = {}
        self._balls: dict[tuple[int, int], frozenset[int]] = {}
        self._in_balls = 0

    @classmethod
    def from_edges(
        cls, n: int, edges: Iterable[tuple[int, int]], names: Sequence[Hashable] | None = None
    ) -> Graph:
        """Build a graph, dropping loops and repeated edges."""
        adj: list[list[int]] = [[] for _ in range(n)]
        for u, v in edges:
            if u != v:
                adj[u].append(v)
                adj[v].append(u)
        return cls([tuple(sorted(set(around))) for around in adj], names)

    @property
    def m(self) -> int:
        return sum(map(len, self.adj)) // 2

    @property
    def plain(self) -> Graph:
        """The user's own graph."""
        return self

    @property
    def universe(self) -> int:
        """The problem's sets lie within range(universe)."""
        return self.n

    @property
    def slides(self) -> Sequence[Sequence[int]]:
        """`adj` within the universe."""
        return self.adj

    @property
    def subdivision(self) -> Graph:
        """Without the edges that do not join a vertex of the user's to one that stands for an edge."""
        return Graph([()] * self.n)

    def stands_for(self, v: int) -> int | tuple[int, int]:
        """The vertex of the user's graph, or the ends of its edge."""
        return v

    def element(self, part: int | tuple[int, int]) -> int | None:
        """The inverse of `stands_for`. None if there is no such edge."""
        return part if isinstance(part, int) else None

    def count_of(self, number: int) -> str:
        """So many members of a set, in words."""
        return counted(number, "edge") if self.of_edges else counted(number, "vertex", "vertices")

    def edges(self) -> Iterator[tuple[int, int]]:
        """Each edge once, as (u, v) with u < v."""
        return ((u, v) for u, around in enumerate(self.adj) for v in around if u < v)

    def has_edge(self, u: int, v: int) -> bool:
        around = self.adj[u]
        if len(around) <= 12:
            return v in around
        members = self._neighbour_sets.get(u)
        if members is None:
            members = self._neighbour_sets[u] = frozenset(around)
        return v in members

    def ball(self, centres: Iterable[int], radius: int) -> set[int]:
        """The vertices at distance at most `radius` from one of `centres`."""
        seen = set(centres)
        rim = seen
        for _ in range(radius):
            rim = {w for v in rim for w in self.adj[v]} - seen
            if not rim:
                break
            seen |= rim
        return seen

    def around(self, centre: int, radius: int) -> frozenset[int]:
        """The ball of one vertex. The latest balls are remembered."""
        known = self._balls.get((centre, radius))
        if known is None:
            if self._in_balls > _MOST_IN_BALLS:
                self._balls, self._in_balls = {}, 0
            known = self._balls[centre, radius] = frozenset(self.ball([centre], radius))
            self._in_balls += len(known) + 4
        return known

    def find(self, name: Hashable) -> int | None:
        """The vertex with this name, if there is one."""
        if isinstance(self.names, range) and type(name) is int:
            return self.names.index(name) if name in self.names else None
        if self._index is None:
            self._index = {known: v for v, known in enumerate(self.names)}
        return self._index.get(name)

    def find_spelled(self, text: str) -> int | None:
        """The vertex whose name prints as `text`. Of the names '1' and 1, that is the string."""
        if self._spellings is None:
            self._spellings = {str(name): v for v, name in enumerate(self.names)}
            self._spellings.update((name, v) for v, name in enumerate(self.names) if isinstance(name, str))
        return self._spellings.get(text)

    def __reduce__(self) -> tuple[type[Graph], tuple[object, ...]]:
        """Other processes get the names as numbers or text: a name may be any hashable, picklable or not."""
        names = self.names
        plain = names if isinstance(names, range) else [x if type(x) is int else str(x) for x in names]
        return Graph, (self.adj, plain)


class FileGraph(Graph):
    """A graph whose file says more. Only the reading of sets looks at that.

    `aliases` are second names for vertices. `set_lines` are numbered lines as a sets file has them, and
    `ends` has the edges in the file's order, since such lines may give an edge by its number.
    """

    def __init__(
        self,
        graph: Graph,
        *,
        aliases: Mapping[str, int] | None = None,
        set_lines: Sequence[tuple[int, str]] = (),
        ends: Sequence[int] = (),
    ) -> None:
        super().__init__(graph.adj, graph.names, graph.origin)
        self.aliases, self.set_lines, self.ends = aliases or {}, set_lines, ends


def breadth_first(near: Sequence[Iterable[int]], roots: Iterable[int]) -> Iterator[int]:
    """The component of each root in turn, breadth-first, and no vertex twice."""
    seen = set()
    for root in roots:
        if root not in seen:
            seen.add(root)
            queue = [root]
            for v in queue:
                yield v
                fresh = [u for u in near[v] if u not in seen]
                seen.update(fresh)
                queue += fresh


def distances(near: Sequence[Iterable[int]], sources: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each vertex that the sources reach, with its distance from them, the nearest first."""
    distance = dict.fromkeys(sources, 0)
    queue = list(distance)
    yield from distance.items()
    for v in queue:
        for u in near[v]:
            if u not in distance:
                distance[u] = distance[v] + 1
                queue.append(u)
                yield u, distance[u]
