"""Figures that others have published or computed."""

import networkx as nx
import pytest

from msolreconf import explore, parse
from support.commands import spawn
from support.small_graphs import connected_codes_of_order_8, connected_graphs

LOCATING = """
def apart(u, v, S) := exists w in S. E(u, w) and not E(v, w) or E(v, w) and not E(u, w)
minimize X: dominating(X) and forall u in V \\ X, v in V \\ X. u = v or apart(u, v, X)
"""


def test_the_dominating_sets_of_the_heawood_graph():
    counts = [explore("dominating-set", nx.heawood_graph(), k=k).sets for k in range(4, 9)]
    assert counts == [21, 245, 1176, 3138, 5532]


@pytest.mark.parametrize("engine", ["auto", "sat", "symbolic"])
def test_its_smallest_locating_dominating_sets(engine):
    result = explore(parse(LOCATING), nx.heawood_graph(), rule="tj", slack=0, diameter=True, engine=engine)
    assert (result.sets, result.moves, result.diameter) == (448, 3192, 6)
    assert nx.shortest_path_length(result.to_networkx(), *result.diameter_sets) == 6


def test_planar_token_sliding_graphs():
    """Avis and Hoang."""
    planar = [graph for graph in connected_graphs(7) if nx.is_planar(graph)]
    sliding = (explore("independent-set", graph, rule="ts").to_networkx() for graph in planar)
    assert (len(planar), sum(map(nx.is_planar, sliding))) == (646, 584)


def test_disconnected_zero_forcing_graphs():
    codes = connected_codes_of_order_8()
    options = ["explore", "zero-forcing", "-", "--rule", "tj", "--slack", "0"]
    run = spawn(*options, "--where", "components > 1", stdin="\n".join(codes))
    found = [line.split()[0] for line in run.out.splitlines()]
    assert (len(codes), run.status, len(found)) == (11_117, 0, 1387)
    assert found == list(filter(set(found).__contains__, codes))


def test_the_dominating_sets_of_the_five_by_five_grid():
    result = explore("dominating-set", nx.grid_2d_graph(5, 5))
    assert (result.best, result.sets, result.components, result.frozen) == (7, 10_982_565, 1, 0)
