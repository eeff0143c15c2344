"""Edges as networkx and Sage give them, passed to the API or pasted into a command line."""

import networkx as nx
import pytest

import msolreconf
from msolreconf.base.errors import InputError
from msolreconf.graphs.convert import from_networkx
from msolreconf.graphs.formats import parse_graph, parse_members
from msolreconf.graphs.incidence import IncidenceGraph
from support.graph_files import noted

GRID = nx.grid_2d_graph(2, 2)
ACROSS = {("(0, 0)", "(0, 1)"), ("(1, 0)", "(1, 1)")}


def edges_in(text, plain):
    graph = IncidenceGraph(plain, of_edges=True, sliding=False)
    return {tuple(sorted(map(str, graph.names[e]))) for e in parse_members(text, graph, "--start")}


@pytest.mark.parametrize(
    "text",
    [
        "[((0, 0), (0, 1)), ((1, 1), (1, 0))]",
        "{((0,0),(0,1)),((1,0),(1,1))}",
        "(((0, 0), (0, 1)), ((1, 0), (1, 1)))",
        "((0, 0), (0, 1)) ((1, 0), (1, 1))",
        "[((0, 0), (0, 1), None), ((1, 0), (1, 1), {'weight': 2})]",
        "EdgeView([((0, 0), (0, 1)), ((1, 0), (1, 1))])",
        "(0, 0)-(0, 1), (1,0)-(1,1)",
        '"(0, 0)"-"(0, 1)" "(1, 0)"-"(1, 1)"',
    ],
)
def test_edges_of_a_grid(text):
    assert edges_in(text, parse_graph("\n".join(nx.generate_edgelist(GRID)), "g")) == ACROSS


def test_one_edge_of_a_grid_and_two_edges_of_numbers_look_alike():
    assert edges_in("((0, 0), (0, 1))", from_networkx(GRID)) == {("(0, 0)", "(0, 1)")}
    assert edges_in("((0, 1), (2, 3))", from_networkx(nx.path_graph(4))) == {("0", "1"), ("2", "3")}
    with pytest.raises(InputError, match=r'no edge "\(0, 0\)"-"\(1, 1\)"'):
        edges_in("[((0, 0), (1, 1))]", from_networkx(GRID))


@pytest.mark.parametrize("data", [(None,), (0,), (2.5,), ("red",), ({"weight": 3},), (0, {})])
def test_what_follows_the_ends_is_ignored(data):
    ring = nx.cycle_graph(4)
    start, target = [(0, 1, *data), (3, 2, *data)], [(1, 2, *data)]
    with noted() as notes:
        assert edges_in(str(start), from_networkx(ring)) == {("0", "1"), ("2", "3")}
        assert msolreconf.check("matching", ring, start, target).length == 3
        steps = [{"remove": start[0]}, {"remove": start[1]}, {"add": target[0]}]
        assert msolreconf.verify("matching", ring, start, target, steps)
    assert not notes


def test_a_triple_that_may_be_a_path_earns_a_warning():
    path = nx.path_graph(4)
    with noted() as notes:
        assert edges_in("(1, 2, 3)", from_networkx(path)) == {("1", "2")}
        assert msolreconf.check("matching", path, [(1, 2, 3)], []).length == 1
    assert ["is read as a label of the edge 1-2; write a path edge by edge" in x for x in notes] == [True] * 2
    for text in "[1, 2, 3]", "{1, 2, 3}":
        with pytest.raises(InputError, match="is no edge"):
            edges_in(text, from_networkx(path))
