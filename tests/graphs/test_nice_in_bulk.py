from random import Random

from msolreconf.graphs import nice
from msolreconf.graphs.decomposition import decompose
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.nice_in_bulk import nice_in_bulk


def spelled_out(made):
    return [made.width, *map(list, made[1:])]


def test_it_makes_the_same_nodes_as_the_plain_way():
    rng = Random(1)
    cases = [(graph, decompose(graph)) for graph in (Graph([()]), Graph([()] * 5), grid(1, 9), grid(4, 6))]
    for _ in range(60):
        graph, td = partial_k_tree(rng.randrange(7, 200), rng.randrange(1, 6), rng, rng.choice([0.2, 0.6, 1]))
        cases += [(graph, td), (graph, decompose(graph))]
    for graph, td in cases:
        amid = frozenset(rng.sample(range(graph.n), min(graph.n, rng.randrange(5))))
        made = nice_in_bulk(graph, nice._forgetting_order(graph, td, amid), amid, td.width, deepest=1000)
        assert spelled_out(made) == spelled_out(nice.make_nice(graph, td, amid))


def test_a_deep_tree_is_left_to_the_plain_way(monkeypatch):
    graph = grid(2, 300)
    td = decompose(graph)
    plain = nice.make_nice(graph, td)
    assert (
        nice_in_bulk(graph, nice._forgetting_order(graph, td, frozenset()), (), td.width, deepest=50) is None
    )
    monkeypatch.setattr(nice, "BULK_VERTICES", 1)
    assert spelled_out(nice.make_nice(graph, td)) == spelled_out(plain)
