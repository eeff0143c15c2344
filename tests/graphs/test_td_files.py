"""PACE .td files, also the public samples of that format's validator."""

import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.decomposition import decompose
from msolreconf.graphs.formats import format_td, read_graph, read_td
from msolreconf.graphs.formats.td import parse_td
from msolreconf.graphs.graph import Graph
from support.data import DATA, needs_data
from support.graph_files import noted

EDGES = [(0, 1), (1, 2), (2, 3)]
PATH = Graph.from_edges(4, EDGES)
GOOD = "s td 3 2 4\nb 1 1 2\nb 2 2 3\nb 3 3 4\n1 2\n2 3\n"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("b 3 3 4", "b 3 3", "vertex 4 is in no bag"),
        ("b 2 2 3", "b 2 2", "no bag holds both ends of the edge between 2 and 3"),
        ("b 3 3 4", "b 3 3 4 1", "bags that hold vertex 1 are not connected"),
        ("\n2 3\n", "\n2 3\n3 1\n", "closes a cycle"),
        ("\n2 3\n", "\n", "no path joins bags [12] and 3"),
        ("b 3 3 4", "b 3 3 5", "f:4: vertex 5 is out of range"),
        ("b 3 3 4", "b 2 3 4", "f:4: bag 2 was already given on line 3"),
        ("b 3 3 4\n", "", "f:1: declares 3 bags, but bag 3 is missing"),
        ("\n2 3\n", "\n2 4\n", "f:6: there is no bag '4'"),
        ("\n2 3\n", "\n2\n", "f:6: half an edge"),
        ("\n2 3\n", "\ns td 3 2 4\n", "f:6: a second 's' line"),
        ("3 2 4", "3 2 5", "f:1: this decomposes a graph of 5 vertices"),
        ("s td 3 2 4\n", "", "f:1: the first line must be"),
        (GOOD, "p tw 4 0", "looks like a graph"),
    ],
)
def test_a_wrong_decomposition_is_refused_with_the_reason(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_td(GOOD.replace(old, new), "f", PATH)


def test_bags_of_a_named_graph_hold_names_or_positions():
    graph = Graph.from_edges(4, EDGES, ["a", "b", "c", "New York"])
    named = 's td 3 2 4\nb 1 a b\nb 2 b c\nb 3 c "New York"\n1 2\n2 3\n'
    assert parse_td(named, "f", graph) == parse_td(GOOD, "f", graph) == parse_td(GOOD, "f", PATH)


def test_written_decompositions_read_back():
    td = decompose(PATH)
    assert parse_td(format_td(td, PATH), "f", PATH) == (list(map(list, td.bags)), td.edges)


def load(path):
    with noted():
        graph = read_graph(str(path))
        return graph, read_td(str(td), graph) if (td := path.with_suffix(".td")).exists() else None


@needs_data
def test_valid_pace_samples_load():
    paths = list((DATA / "pace" / "valid").glob("*.gr"))
    assert len(paths) >= 13
    for path in paths:
        graph, td = load(path)
        assert f"p tw {graph.n} {graph.m}" in path.read_text()
        if td:
            assert f"s td {len(td.bags)} {td.width + 1} {graph.n}" in path.with_suffix(".td").read_text()


@needs_data
def test_invalid_pace_samples_load_only_if_just_their_form_is_wrong():
    loaded, reasons = set(), {}
    for path in (DATA / "pace" / "invalid").glob("*.gr"):
        try:
            load(path)
            loaded.add(path.stem)
        except InputError as error:
            reasons[path.stem] = str(error)
    assert loaded == {
        *("empty-line-in-gr", "empty-line-in-td", "p-num-edges-too-large", "p-num-edges-too-small"),
        *("s-width-bigger-than-n_graph", "s-width-too-large", "s-width-too-small", "td-bag-edges-mixed"),
    }
    assert all("do not form a tree" in reasons[name] for name in reasons if "not-a-tree" in name)
    assert "no bag holds both ends" in reasons["td-not-all-edges-covered"]
    assert "is in no bag" in reasons["td-not-all-vertices-covered"]
    assert "not connected" in reasons["td-not-connected"]


@pytest.mark.parametrize("declared", [2, 3])
def test_a_vertex_that_a_bag_repeats_counts_once(declared):
    with noted() as notes:
        td = parse_td(GOOD.replace("b 3 3 4", "b 3 3 4 4").replace("3 2 4", f"3 {declared} 4"), "t", PATH)
    assert td == parse_td(GOOD, "t", PATH)
    assert notes == ["t:4: a bag lists a vertex more than once, and it counts once"]
