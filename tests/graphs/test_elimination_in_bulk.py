from itertools import combinations
from random import Random

import pytest

from msolreconf.graphs import decomposition
from msolreconf.graphs.decomposition import decompose, validate
from msolreconf.graphs.elimination import Elimination
from msolreconf.graphs.elimination_in_bulk import reduce_in_bulk
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree
from msolreconf.graphs.graph import Graph


def test_bulk_rounds_give_a_valid_decomposition_and_cost_no_width(monkeypatch):
    rng = Random(1)
    graphs = [Graph([()]), Graph([()] * 5), grid(1, 900), grid(2, 400), grid(3, 300), grid(4, 6)]
    for _ in range(100):
        n = rng.randrange(2, 13)
        graphs.append(Graph.from_edges(n, [pair for pair in combinations(range(n), 2) if rng.random() < 0.4]))
        graphs.append(partial_k_tree(rng.randrange(7, 300), rng.randrange(4), rng, rng.uniform(0.3, 1))[0])
    plain = [decompose(graph).width for graph in graphs]
    monkeypatch.setattr(decomposition, "BULK_VERTICES", 1)
    for graph, width in zip(graphs, plain, strict=True):
        td = decompose(graph)
        validate(graph, td)
        assert td.width == width
    assert set(plain) >= {0, 1, 2, 3, 4}


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_bushy_graph_goes_almost_wholly_in_bulk(k):
    elimination = Elimination(partial_k_tree(3000, k, Random(k), 0.7)[0])
    reduce_in_bulk(elimination)
    assert len(elimination.remaining()) < 100


def test_a_deep_graph_is_left_to_the_plain_rules():
    elimination = Elimination(grid(1, 3000))
    reduce_in_bulk(elimination)
    assert len(elimination.remaining()) > 2900
