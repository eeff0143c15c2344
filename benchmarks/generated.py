"""Cases of any size whose answers follow from how they are built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import count, islice, pairwise, product
from pathlib import Path
from random import Random

from benchmarks.cases import Case
from benchmarks.predicates import Adjacency, adjacency, complement, edges_of, write_graph, write_sets
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree

_PLANTED = 11
_LINKS = 25
_HUB_COVER = "minimize X: forall v. |N(v)| >= 3 -> |X inter N(v)| >= {}\n"
_DOMINATION = "minimize X: forall v. exists x in X. dist(v, x) <= {}\n"


def scaling(n: int, folder: Path) -> Iterator[Case]:
    """A random connected partial 3-tree on n vertices, where the sets differ in 6 and ℓ is 8.

    Eleven of the vertices are planted. The start holds a, b and e; the target holds c, d and g instead.
    Each of the edges ac, ad, bc, bd and eg has a private common neighbour. So an independent set must drop
    both a and b before it takes c or d, and a dominating set must take both before it drops either.
    With k one off the sets' size that leaves no room, and a spare vertex elsewhere must make way: 8 steps.
    With k two off, 6 steps do.
    """
    rng, base = Random(n), n - _PLANTED
    graph, _ = partial_k_tree(base, 3, rng, connected=True)
    hubs = rng.sample(range(1, base + 1), 2)
    a, b, c, d, e, g, *private = range(base + 1, n + 1)
    pairs = [(a, c), (a, d), (b, c), (b, d), (e, g)]
    edges = [(u + 1, v + 1) for u, v in graph.edges()] + pairs
    edges += [(end, own) for pair, own in zip(pairs, private, strict=True) for end in pair]
    edges += [(hubs[0], v) for v in (a, b, c, d)] + [(hubs[1], e), (hubs[1], g)]
    adj = adjacency(n, edges)
    graph_file = folder / f"tree-{n}.col"
    write_graph(graph_file, n, edges)

    order = rng.sample(range(1, base + 1), base)
    independent = greedy_independent(adj, (v for v in order if v not in hubs))
    independent.remove(rng.choice(sorted(independent)))
    dominating = greedy_independent(adj, range(1, base + 1)) | set(hubs)
    # Every vertex but the first has an earlier neighbour, so these are the inner vertices of a spanning tree.
    backbone = {adj[v][0] for v in range(2, base + 1)} | set(hubs)
    for members in dominating, backbone:
        members.add(next(v for v in order if v not in members))
    for group, problem, members, room, steps in (
        ("independent set", "independent-set", independent, -1, 8),
        ("independent set, no detour", "independent-set", independent, -2, 6),
        ("dominating set", "dominating-set", dominating, 1, 8),
        ("connected dominating set", "connected-dominating-set", backbone, 1, 8),
    ):
        sets = folder / f"tree-{n}-{problem}.dat"
        write_sets(sets, members | {a, b, e}, members | {c, d, g})
        yield Case(
            name=f"{group}, {n}",
            group=group,
            problem=problem,
            graph=graph_file,
            sets=sets,
            k=len(members) + 3 + room,
            ell=8,
            answer="yes",
            optimum=steps,
        )


def planar(side: int, folder: Path) -> Iterator[Case]:
    """Questions with ℓ = 4 in the middle of a square grid, for independent sets and their complements.

    Two tokens change over to the other diagonal of a cell only if k lets both be lifted at once. With k the
    sets' size, one token moves to a neighbour only if a vertex elsewhere is free to take a token meanwhile.
    """
    n = side * side
    adj = adjacency(n, ((u + 1, v + 1) for u, v in grid(side, side).edges()))
    graph = folder / f"grid-{side}.col"
    write_graph(graph, n, edges_of(adj))
    v = side // 2 * side + side // 2
    diagonals, neighbours = ({v, v + side + 1}, {v + 1, v + side}), ({v}, {v + 1})
    for number, (group, (before, after), spare, room, answer) in enumerate([
        ("yes, no detour", diagonals, False, 2, "yes"),
        ("yes, by a detour", neighbours, True, 0, "yes"),
        ("no, k is one short", diagonals, False, 1, "no"),
        ("no, there is no detour", neighbours, False, 0, "no"),
    ]):  # fmt: skip
        near = {w for u in before | after for w in (u, *adj[u])}
        rest = greedy_independent(adj, (u for u in Random(n).sample(range(1, n + 1), n) if u not in near))
        if spare:
            rest.remove(min(rest))
        start, target = rest | before, rest | after
        for problem, ends, k in (
            ("independent-set", (start, target), len(start) - room),
            ("vertex-cover", (complement(adj, start), complement(adj, target)), n - len(start) + room),
        ):
            sets = folder / f"grid-{side}-{number}-{problem}.dat"
            write_sets(sets, *ends)
            yield Case(
                name=f"{problem}: {group}",
                group=group,
                problem=problem,
                graph=graph,
                sets=sets,
                k=k,
                ell=4,
                answer=answer,
                optimum=4 if answer == "yes" else None,
            )


def counters(hubs: int, folder: Path) -> Iterator[Case]:
    """A row of an even number of hubs, 40 or more, each joined to the next by 25 links of degree 2.

    A layer is a hub, or the links between two hubs. A link serves two hubs, so c links in every other layer
    of links are a smallest hub cover. Within a distance r ≥ 2, a vertex dominates 2r + 1 whole layers and no
    more. The links of a layer are twins, so two tokens can each jump to a twin: 2 steps.
    """
    numbers = count(1)
    layers = [list(islice(numbers, _LINKS if place % 2 else 1)) for place in range(2 * hubs - 1)]
    n = layers[-1][-1]
    graph = folder / f"hubs-{hubs}.col"
    write_graph(graph, n, [pair for near, far in pairwise(layers) for pair in product(near, far)])
    problems = [
        (f"hub-cover-{c}", _HUB_COVER.format(c), {v for layer in layers[1::4] for v in layer[:c]})
        for c in (2, 20)
    ]
    for r in 2, 10:
        centres = (min(first + r, len(layers) - 1) for first in range(0, len(layers), 2 * r + 1))
        problems.append((f"distance-{r}-domination", _DOMINATION.format(r), {layers[i][0] for i in centres}))
    for problem, formula, best in problems:
        (spelling := folder / f"{problem}.msol").write_text(formula)
        left, *_, right = (layer for layer in layers[1::2] if layer[0] in best)
        moved = {v for layer in (left, right) for v in (layer[0], layer[-1])}
        write_sets(sets := folder / f"hubs-{hubs}-{problem}.dat", best, best ^ moved)
        case = partial(Case, problem=problem, spelling=spelling, graph=graph, answer="yes")
        solve, check = f"solve {problem}", f"check {problem}"
        yield case(name=f"{solve}, {n}", group=solve, optimum=len(best))
        yield case(name=f"{check}, {n}", group=check, sets=sets, rule="tj", ell=3, optimum=2)


def forcing_grid(side: int, folder: Path) -> Case:
    """A smallest zero forcing set of a square grid. One side of the grid is such a set."""
    graph = folder / f"grid-{side}.col"
    write_graph(graph, side * side, [(u + 1, v + 1) for u, v in grid(side, side).edges()])
    return Case(
        name=f"zero-forcing on the {side} × {side} grid",
        group="zero-forcing",
        problem="zero-forcing",
        graph=graph,
        answer="yes",
        optimum=side,
    )


def seven_vertices(folder: Path) -> Case:
    """Three tokens on a path each move one place along."""
    graph, sets = folder / "path.col", folder / "path.dat"
    write_graph(graph, 7, [(v, v + 1) for v in range(1, 7)])
    write_sets(sets, {1, 3, 5}, {2, 4, 6})
    return Case(
        name="path",
        group="path",
        problem="independent-set",
        graph=graph,
        sets=sets,
        k=2,
        answer="yes",
        optimum=6,
    )


def greedy_independent(adj: Adjacency, candidates: Iterable[int]) -> set[int]:
    """Not the product's own, as the known answers rest on this set being maximal."""
    members: set[int] = set()
    for v in candidates:
        if members.isdisjoint(adj[v]):
            members.add(v)
    return members
