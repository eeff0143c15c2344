"""The cases of the suite on sets of edges."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from random import Random

from benchmarks.cases import Case
from benchmarks.edge_predicates import Edge, edge, kirchhoff, write_edge_sets
from benchmarks.explore_cases import grid_file
from benchmarks.predicates import Adjacency, edges_of, read_graph

_SIDE = 6


def edge_sets(data: Path, folder: Path) -> list[Case]:
    graphs, board = sorted((data / "catalogue" / "graphs").glob("*.gr")), grid_file(_SIDE, _SIDE, folder)
    return [
        *(tree_pair(graph, number, folder) for graph in graphs for number in (1, 2, 3)),
        *dominoes(board, folder),
        *(_count("spanning-tree", graph, kirchhoff(read_graph(graph))) for graph in graphs),
        _count("perfect-matching", board, 6_728),
        _count("hamiltonian-cycle", board, 1_072),
    ]


def is_first_pair(case: Case) -> bool:
    return case.name.endswith(" #1")


def _count(problem: str, graph: Path, sets: int) -> Case:
    return Case(
        name=f"count {problem} on {graph.stem}",
        group="count",
        problem=problem,
        graph=graph,
        counting=True,
        answer=f"{sets:,} sets",
    )


def _random_tree(adj: Adjacency, rng: Random) -> set[Edge]:
    """Kruskal's algorithm on the edges in a random order."""
    edges, part, tree = edges_of(adj), list(range(len(adj))), set()
    for u, v in rng.sample(edges, len(edges)):
        if part[u] != part[v]:
            tree.add((u, v))
            part = [part[u] if own == part[v] else own for own in part]
    return tree


def tree_pair(graph: Path, number: int, folder: Path) -> Case:
    """Spanning trees are the bases of a matroid, so each step can put one edge of the target in place."""
    name = f"check spanning-tree on {graph.stem} #{number}"
    adj, rng = read_graph(graph), Random(name)
    start, target = _random_tree(adj, rng), _random_tree(adj, rng)
    write_edge_sets(sets := folder / f"{graph.stem}-{number}.dat", start, target)
    return Case(
        name=name,
        group="spanning-tree",
        problem="spanning-tree",
        graph=graph,
        sets=sets,
        rule="tj",
        answer="yes",
        optimum=len(start - target),
    )


def _rings(offset: int) -> Iterator[Edge]:
    """Every other edge of each concentric ring, clockwise from its top left corner or from the next cell."""
    for depth in range(_SIDE // 2):
        strides = [stride for stride in (1, _SIDE, -1, -_SIDE) for _ in range(_SIDE - 1 - 2 * depth)]
        ring = list(accumulate(strides, initial=1 + depth * (_SIDE + 1)))
        yield from (edge(ring[place], ring[place + 1]) for place in range(offset, len(strides), 2))


def dominoes(board: Path, folder: Path) -> Iterator[Case]:
    """Flips on the 6 × 6 grid. The lengths come from a breadth-first search of all its tilings."""
    across = [(v, v + 1) for v in range(1, _SIDE**2, 2)]
    down = [(v, v + _SIDE) for v in range(1, _SIDE**2) if (v - 1) // _SIDE % 2 == 0]
    for name, start, target, flips in (
        ("across to down", across, down, 9),
        ("farthest apart", _rings(0), _rings(1), 35),
    ):
        write_edge_sets(sets := folder / f"dominoes-{flips}.dat", start, target)
        yield Case(
            name=f"check perfect-matching on {board.stem}, {name}",
            group="perfect-matching",
            problem="perfect-matching",
            graph=board,
            sets=sets,
            rule="tj",
            tokens=2,
            answer="yes",
            optimum=flips,
        )
