"""Sets of edges: their files, predicates, replay and counts. Nothing here comes from the product."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from fractions import Fraction
from pathlib import Path

from benchmarks.predicates import Adjacency, adjacency, connected, edges_of

Edge = tuple[int, int]
"""The smaller end comes first."""
Swap = tuple[Sequence[Edge], Sequence[Edge]]
"""The edges removed and the edges added in one step."""


def edge(u: int, v: int) -> Edge:
    return min(u, v), max(u, v)


def spelled(edges: Iterable[Edge]) -> Iterator[str]:
    return (f"{u}-{v}" for u, v in sorted(edges))


def write_edge_sets(path: Path, start: Iterable[Edge], target: Iterable[Edge]) -> None:
    path.write_text(f"s {' '.join(spelled(start))}\nt {' '.join(spelled(target))}\n")


def read_edge_sets(path: Path) -> tuple[set[Edge], set[Edge]]:
    rows = {
        tag: {edge(*map(int, word.split("-"))) for word in words}
        for tag, *words in map(str.split, path.read_text().splitlines())
    }
    return rows["s"], rows["t"]


def spanning_tree(n: int, members: Set[Edge]) -> bool:
    return len(members) == n - 1 and connected(adjacency(n, members), set(range(1, n + 1)))


def perfect_matching(n: int, members: Set[Edge]) -> bool:
    return sorted(v for ends in members for v in ends) == list(range(1, n + 1))


FEASIBLE: dict[str, Callable[[int, Set[Edge]], bool]] = {
    "spanning-tree": spanning_tree,
    "perfect-matching": perfect_matching,
}


def replay(
    problem: str, adj: Adjacency, ends: tuple[Set[Edge], Set[Edge]], swaps: Iterable[Swap], tokens: int
) -> str | None:
    """What is wrong with a sequence under `tj`, where a step moves up to so many tokens, if anything."""
    edges, members = set(edges_of(adj)), set(ends[0])
    if not FEASIBLE[problem](len(adj) - 1, members):
        return "the start is infeasible"
    for number, (removed, added) in enumerate(swaps, 1):
        if not 1 <= len(removed) == len(added) <= tokens:
            return f"step {number} is no tj step"
        if len(members.intersection(removed)) < len(removed):
            return f"step {number} cannot remove {' '.join(spelled(removed))}"
        if len(edges.intersection(added) - members) < len(added):
            return f"step {number} cannot add {' '.join(spelled(added))}"
        members ^= {*removed, *added}
        if not FEASIBLE[problem](len(adj) - 1, members):
            return f"step {number} gives an infeasible set"
    return None if members == ends[1] else "the last set is not the target"


def kirchhoff(adj: Adjacency) -> int:
    """The number of spanning trees: the determinant of the Laplacian less one row and its column.

    It is the product of the pivots of an exact Gaussian elimination. Eliminating a vertex leaves the
    Laplacian of a weighted graph, which stays sparse if a vertex of least degree goes first.
    """
    weights = {v: dict.fromkeys(adj[v], Fraction(1)) for v in range(1, len(adj))}
    determinant = Fraction(1)
    while len(weights) > 1:
        row = weights.pop(v := min(weights, key=lambda v: len(weights[v])))
        determinant *= (pivot := sum(row.values()))
        for a in row:
            del weights[a][v]
            for b in row.keys() - {a}:
                weights[a][b] = weights[a].get(b, 0) + row[a] * row[b] / pivot
    return int(determinant)
