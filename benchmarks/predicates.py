"""Graphs, sets and the problems' definitions, coded directly: nothing here comes from the product."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import partial
from pathlib import Path

Adjacency = Sequence[Sequence[int]]
"""The neighbours of the vertices 1..n. Place 0 is unused."""
Labels = Mapping[str, Set[int]]
Move = tuple[int | None, int | None]
"""The vertex removed and the vertex added."""


def adjacency(n: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    adj: list[list[int]] = [[] for _ in range(n + 1)]
    for u, v in edges:
        if u != v:
            adj[u].append(v)
            adj[v].append(u)
    return [sorted(set(around)) for around in adj]


def edges_of(adj: Adjacency) -> list[tuple[int, int]]:
    return [(u, v) for u, around in enumerate(adj) for v in around if u < v]


def read_graph(path: Path) -> list[list[int]]:
    """A DIMACS or PACE file."""
    with path.open(errors="replace") as file:
        rows = (words for words in map(str.split, file) if words and words[0] != "c")
        n = int(next(rows)[-2])
        return adjacency(n, ((int(words[-2]), int(words[-1])) for words in rows))


def write_graph(path: Path, n: int, edges: Sequence[tuple[int, int]]) -> None:
    path.write_text(f"p edge {n} {len(edges)}\n" + "".join(f"e {u} {v}\n" for u, v in edges))


def read_sets(path: Path) -> tuple[set[int], set[int]]:
    rows = {words[0]: words[1:] for words in map(str.split, path.read_text().splitlines()) if words}
    return set(map(int, rows["s"])), set(map(int, rows["t"]))


def read_labels(path: Path) -> dict[str, set[int]]:
    """The lines `l NAME 1 5` of a sets file."""
    rows = map(str.split, path.read_text().splitlines())
    return {words[1]: set(map(int, words[2:])) for words in rows if words[:1] == ["l"]}


def write_sets(path: Path, start: Iterable[int], target: Iterable[int]) -> None:
    rows = ("s", start), ("t", target)
    path.write_text("".join(f"{tag} {' '.join(map(str, sorted(members)))}\n" for tag, members in rows))


def complement(adj: Adjacency, members: Set[int]) -> set[int]:
    return {v for v in range(1, len(adj)) if v not in members}


def components(adj: Adjacency, members: Set[int]) -> Iterator[dict[int, int]]:
    """Each component of the induced subgraph, as the breadth-first depth of its vertices."""
    unseen = set(members)
    while unseen:
        queue = [unseen.pop()]
        depth = {queue[0]: 0}
        for u in queue:
            for v in adj[u]:
                if v in unseen:
                    unseen.remove(v)
                    depth[v] = depth[u] + 1
                    queue.append(v)
        yield depth


def independent(adj: Adjacency, members: Set[int]) -> bool:
    return all(members.isdisjoint(adj[v]) for v in members)


def dominating(adj: Adjacency, members: Set[int]) -> bool:
    return all(v in members or not members.isdisjoint(adj[v]) for v in range(1, len(adj)))


def connected(adj: Adjacency, members: Set[int]) -> bool:
    return len(next(components(adj, members), {})) == len(members)


def forest(adj: Adjacency, members: Set[int]) -> bool:
    edges = sum(u < v and v in members for u in members for v in adj[u])
    return edges == len(members) - sum(1 for _ in components(adj, members))


def bipartite(adj: Adjacency, members: Set[int]) -> bool:
    return all(depth[u] != depth.get(v) for depth in components(adj, members) for u in depth for v in adj[u])


def covers_hubs(c: int, adj: Adjacency, members: Set[int]) -> bool:
    """Each vertex of degree 3 or more has c neighbours in the set."""
    return all(len(around) < 3 or sum(v in members for v in around) >= c for around in adj)


def dominating_within(r: int, adj: Adjacency, members: Set[int]) -> bool:
    reached = set(members)
    for _ in range(r):
        reached |= {v for u in reached for v in adj[u]}
    return len(reached) == len(adj) - 1


FEASIBLE: dict[str, Callable[[Adjacency, Set[int]], bool]] = {
    "independent-set": independent,
    "induced-forest": forest,
    "induced-bipartite": bipartite,
    "vertex-cover": lambda adj, members: independent(adj, complement(adj, members)),
    "feedback-vertex-set": lambda adj, members: forest(adj, complement(adj, members)),
    "odd-cycle-transversal": lambda adj, members: bipartite(adj, complement(adj, members)),
    "dominating-set": dominating,
    "connected-dominating-set": lambda adj, members: dominating(adj, members) and connected(adj, members),
}
COUNTERS: dict[str, Callable[[Adjacency, Set[int]], bool]] = {
    **{f"hub-cover-{c}": partial(covers_hubs, c) for c in (2, 20)},
    **{f"distance-{r}-domination": partial(dominating_within, r) for r in (2, 10)},
}
MAXIMIZED = ("independent-set", "induced-forest", "induced-bipartite")
