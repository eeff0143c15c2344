from random import Random

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree, planar_graph
from support.decompositions import is_decomposition


def as_networkx(n, edges):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return graph


@pytest.mark.parametrize("k", range(5))
@pytest.mark.parametrize("n", [1, 2, 4, 5, 40])
def test_a_partial_k_tree_comes_with_a_decomposition_of_width_k(n, k):
    graph, td = partial_k_tree(n, k, Random(n + k))
    assert graph.n == n
    assert is_decomposition(graph, td) and td.width == min(n - 1, k)
    for v in range(n):
        assert list(graph.adj[v]) == sorted(u for u in range(n) if v in graph.adj[u])


def test_keeping_every_edge_gives_a_k_tree_and_a_triangulation():
    assert partial_k_tree(50, 3, Random(0), 1)[0].m == 3 * 50 - 6
    assert planar_graph(50, Random(0), 1).m == 3 * 50 - 6


@pytest.mark.parametrize("seed", range(20))
def test_connected_graphs_stay_connected_however_few_edges_are_kept(seed):
    rng = Random(seed)
    for graph in partial_k_tree(30, 3, rng, 0, connected=True)[0], planar_graph(30, rng, 0, connected=True):
        assert nx.is_tree(as_networkx(30, graph.edges()))


@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 5, 9, 200])
def test_planar_graphs_are_planar(n):
    graph = planar_graph(n, Random(n), 1)
    assert graph.n == n
    assert nx.is_planar(as_networkx(n, graph.edges()))


def test_triangulations_are_not_just_stacked():
    assert not nx.is_chordal(as_networkx(60, planar_graph(60, Random(0), 1).edges()))


@pytest.mark.parametrize(("rows", "cols"), [(0, 3), (3, 0), (1, 1), (1, 4), (4, 1), (3, 5)])
def test_grid(rows, cols):
    expected = {(a * cols + b, c * cols + d) for (a, b), (c, d) in nx.grid_2d_graph(rows, cols).edges}
    assert set(grid(rows, cols).edges()) == expected


def test_the_seed_decides_the_graph():
    assert (
        planar_graph(30, Random(1)).adj == planar_graph(30, Random(1)).adj != planar_graph(30, Random(2)).adj
    )


@pytest.mark.parametrize(
    "build",
    [
        lambda: partial_k_tree(-1, 2, Random()),
        lambda: partial_k_tree(5, -1, Random()),
        lambda: partial_k_tree(5, 0, Random(), connected=True),
        lambda: planar_graph(5, Random(), 1.5),
        lambda: grid(-1, 2),
    ],
)
def test_impossible_sizes_are_refused(build):
    with pytest.raises(InputError):
        build()
