"""Graphs and decompositions from networkx."""

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.convert import from_networkx, td_from_networkx, to_networkx
from support.graph_files import content, having, noted


def test_any_hashable_is_a_vertex():
    theirs = nx.Graph([((0, 1), "a"), ("a", frozenset([2]))])
    theirs.add_node(1.5)
    assert nx.utils.graphs_equal(to_networkx(from_networkx(theirs)), theirs)


def test_loops_and_parallel_edges_go_with_a_warning():
    with noted() as notes:
        assert content(from_networkx(nx.MultiGraph(["ab", "ba", "bb"]))) == having("ab")
    assert len(notes) == 2


@pytest.mark.parametrize(("value", "message"), [(nx.DiGraph(), "to_undirected"), ([(1, 2)], "not list")])
def test_what_is_no_undirected_graph_is_refused(value, message):
    with pytest.raises(InputError, match=message):
        from_networkx(value)


@pytest.mark.parametrize(
    ("module", "advice"),
    [("igraph", "to_networkx"), ("rustworkx.x", "node_indices"), ("sage.graphs.graph", "networkx_graph")],
)
def test_another_librarys_graph_gets_its_conversion(module, advice):
    with pytest.raises(InputError, match=f"not Graph; convert it with .*{advice}"):
        from_networkx(type("Graph", (), {"__module__": module})())


def test_decompositions_are_validated():
    theirs = nx.cycle_graph("abcde")
    found = nx.approximation.treewidth_min_degree(theirs)
    assert td_from_networkx(found, from_networkx(theirs)).width == 2
    with pytest.raises(InputError, match="no bag holds both ends"):
        td_from_networkx(found, from_networkx(nx.complete_graph("abcde")))
    with pytest.raises(InputError, match="no vertex of the graph"):
        td_from_networkx(found, from_networkx(nx.cycle_graph(5)))
