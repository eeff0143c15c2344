"""The cases of the suites on the graph of all feasible sets."""

from __future__ import annotations

import subprocess
from pathlib import Path
from random import Random

from benchmarks.cases import Case
from benchmarks.generated import greedy_independent
from benchmarks.predicates import MAXIMIZED, complement, read_graph, write_graph
from msolreconf.graphs.generators.random_graphs import grid


def sweeps(geng: Path | None, order: int, data: Path, folder: Path) -> list[Case]:
    """Questions to ask of each connected graph of this order."""
    assert geng is not None
    listing = subprocess.run([geng, "-c", str(order)], capture_output=True, text=True)
    if listing.returncode or not listing.stdout:
        raise ValueError(f"{geng} lists no graphs: {listing.stderr.strip()}")
    (graphs := folder / "graphs.g6").write_text(listing.stdout)
    return [
        Case(
            name=f"{problem} {rule} {slack} on {len(listing.stdout.split()):,} graphs",
            group=problem,
            problem=problem,
            spelling=None if built_in else data / "catalogue" / "problems" / f"{problem}.msol",
            graph=graphs,
            rule=rule,
            slack=slack,
        )
        for problem, rule, slack, built_in in (
            ("dominating-set", "tar", 2, True),
            ("zero-forcing", "tj", 0, True),
            ("independent-set", "ts", 1, True),
            ("locating-domination", "tj", 0, False),
            ("power-domination", "tar", 1, False),
        )
    ]


def grid_file(rows: int, columns: int, folder: Path) -> Path:
    graph = folder / f"grid-{rows}x{columns}.col"
    write_graph(graph, rows * columns, [(u + 1, v + 1) for u, v in grid(rows, columns).edges()])
    return graph


def _sparse(n: int, folder: Path) -> Path:
    """A random tree, and further random edges up to an average degree of 3."""
    rng, graph = Random(n), folder / f"random-{n}.col"
    edges = {(rng.randrange(1, v), v) for v in range(2, n + 1)}
    while len(edges) < n * 3 // 2:
        u, v = sorted(rng.sample(range(1, n + 1), 2))
        edges.add((u, v))
    write_graph(graph, n, sorted(edges))
    return graph


def dominated_grid(side: int, folder: Path) -> Case:
    """The counts come from a test of every subset. There is one component, as any set can grow to V."""
    sets, moves = {3: (291, 1_058), 5: (10_982_565, 116_192_068)}[side]
    return Case(
        name=f"dominating-set on the {side} × {side} grid",
        group="dominating-set",
        problem="dominating-set",
        graph=grid_file(side, side, folder),
        answer=f"sets {sets:,}, moves {moves:,}, components 1",
    )


def farthest(data: Path, folder: Path) -> list[Case]:
    """Cases that take reconfillion some seconds each, with the distances that it finds."""
    power, core = data / "catalogue" / "graphs", data / "core"
    return [
        farthest_case("independent-set", "ts", grid_file(6, 6, folder), 30, dropped=4),
        farthest_case("dominating-set", "tar", grid_file(5, 6, folder), 30),
        farthest_case("dominating-set", "tj", grid_file(4, 8, folder), 16),
        farthest_case("dominating-set", "ts", _sparse(30, folder), 16),
        farthest_case("independent-set", "tar", _sparse(52, folder), 42),
        farthest_case("vertex-cover", "tj", _sparse(50, folder), 21),
        farthest_case("vertex-cover", "ts", power / "feeder-33.gr", 29, dropped=2),
        farthest_case("vertex-cover", "tar", power / "ieee-57.gr", 51),
        farthest_case("vertex-cover", "tj", power / "ieee-57.gr", 25),
        farthest_case("independent-set", "tj", core / "queen" / "queen008x008.col", 8),
        farthest_case("dominating-set", "tar", core / "color04" / "1-FullIns_3.col", 19),
        farthest_case("independent-set", "tar", core / "color04" / "myciel5.col", 28, dropped=4),
    ]


def farthest_case(problem: str, rule: str, graph: Path, distance: int, dropped: int = 0) -> Case:
    """The start is the greedy independent set less its first few vertices, or the cover that this leaves.

    With none dropped, it is also dominating. Under tar, k is one off its size.
    """
    adj = read_graph(graph)
    start = sorted(greedy_independent(adj, range(1, len(adj))))[dropped:]
    if problem == "vertex-cover":
        start = sorted(complement(adj, set(start)))
    return Case(
        name=f"{problem} {rule} on {graph.stem}",
        group=problem,
        problem=problem,
        graph=graph,
        start=tuple(start),
        rule=rule,
        k=len(start) + (-1 if problem in MAXIMIZED else 1) if rule == "tar" else None,
        answer=f"distance {distance}",
    )


def tiny(folder: Path) -> list[Case]:
    """A case's group is the function to call. `tiny_questions.py` builds the 6-cycle, so there is no file.

    Of its 64 sets, 39 dominate, and the 46 that are not independent force.
    """
    return [
        Case(name=f"{problem}: {function}", group=function, problem=problem, graph=folder, answer=str(answer))
        for problem, sets in (("dominating-set", 39), ("zero-forcing", 46))
        for function, answer in (("check", 4), ("solve", 2), ("count", sets), ("explore", sets))
    ]
