"""Finding and validating tree decompositions."""

import gc
import random
import sys
from itertools import combinations

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs import heuristics
from msolreconf.graphs.convert import from_networkx
from msolreconf.graphs.decomposition import TreeDecomposition, decompose, narrow, validate
from msolreconf.graphs.elimination import Elimination
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree
from msolreconf.graphs.graph import Graph
from support.decompositions import is_decomposition


@pytest.fixture(params=["goatd", "networkx"])
def _heuristic(request, monkeypatch):
    if request.param == "goatd":
        pytest.importorskip("goatd")
    else:
        monkeypatch.setitem(sys.modules, "goatd", None)


def random_graph(rng, n, p):
    return Graph.from_edges(n, [pair for pair in combinations(range(n), 2) if rng.random() < p])


@pytest.mark.usefixtures("_heuristic")
def test_any_graph_is_decomposed_the_same_way_each_time():
    rng = random.Random(1)
    widths = set()
    for _ in range(80):
        graph = random_graph(rng, rng.randint(0, 16), rng.random() ** 2)
        td = decompose(graph)
        assert is_decomposition(graph, td)
        assert narrow(graph, max(td.width, 0)) == td
        assert td.width < 1 or narrow(graph, td.width - 1) is None
        widths.add(td.width)
    assert widths >= set(range(-1, 8))


@pytest.mark.usefixtures("_heuristic")
@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.petersen_graph(), 4),
        (nx.grid_2d_graph(4, 30), 4),
        (nx.disjoint_union(nx.complete_graph(6), nx.complete_bipartite_graph(4, 9)), 5),
    ],
)
def test_known_widths(graph, width):
    graph = from_networkx(graph)
    td = decompose(graph)
    validate(graph, td)
    assert td.width == width


@pytest.mark.parametrize("k", [0, 1, 2, 3])
def test_the_safe_rules_alone_take_partial_k_trees_apart(k):
    rng = random.Random(k)
    graphs = [partial_k_tree(300, k, rng, rng.uniform(0.5, 1))[0] for _ in range(25)]
    if k == 3:
        graphs += map(from_networkx, [nx.cubical_graph(), nx.complete_bipartite_graph(3, 3)])
    for graph in graphs:
        elimination = Elimination(graph)
        elimination.reduce()
        assert not elimination.remaining() and max(map(len, elimination.bags)) <= k + 1


def test_narrow_gives_up_on_a_small_part_of_a_large_wide_graph(monkeypatch):
    sizes = []
    tries = heuristics._tries
    monkeypatch.setattr(heuristics, "_tries", lambda near, part: sizes.append(len(part)) or tries(near, part))
    graph = grid(150, 150)
    assert narrow(graph, 8) is None
    assert 0 < sum(sizes) < graph.n // 5


def test_a_heuristic_that_loses_a_vertex_is_our_fault(monkeypatch):
    monkeypatch.setattr(heuristics, "best_order", lambda _near, vertices, _limit: vertices[1:])
    with pytest.raises(RuntimeError, match="each remaining vertex"):
        decompose(from_networkx(nx.complete_graph(6)))
    assert gc.isenabled()


def test_validate_agrees_with_the_definition():
    rng = random.Random(2)
    verdicts = []
    for _ in range(400):
        graph = random_graph(rng, rng.randint(2, 7), 0.4)
        td = decompose(graph)
        bags, edges = list(map(set, td.bags)), list(td.edges)
        if rng.random() < 0.7:
            rng.choice(bags).symmetric_difference_update({rng.randrange(graph.n)})
        else:
            edges[rng.randrange(len(edges))] = rng.randrange(len(bags)), rng.randrange(len(bags))
        changed = TreeDecomposition(list(map(sorted, bags)), edges)
        verdicts.append(is_decomposition(graph, changed))
        if verdicts[-1]:
            validate(graph, changed)
        else:
            with pytest.raises(InputError):
                validate(graph, changed)
    assert 50 < sum(verdicts) < 350
