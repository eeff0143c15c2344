"""What a graph's input had beyond a simple graph is told to the user, where it would change the answer."""

import os
import pty
import subprocess
from pathlib import Path

import networkx as nx
import pytest

import msolreconf
from support.commands import COMMAND
from support.graph_files import noted

WEIGHTED = {
    "list.txt": "a b {w}\nb c 1\n",
    "list.csv": "weight,from,to\n{w},a,b\n1,b,c\n",
    "dicts.txt": "1 2 {{'colour': 5, 'weight': np.float64({w})}}\n2 3 {{}}\n",
    "edges.col": "p edge 3 2\ne 1 2 {w}\ne 2 3 1\n",
    "vertices.col": "p edge 3 2\nn 1 {w}\ne 1 2\ne 2 3\n",
    "edges.graph": "3 2 1\n2 {w}\n1 {w} 3 1\n2 1\n",
    "vertices.graph": "3 2 10\n{w} 2\n1 1 3\n1 2\n",
    "g.mtx": "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 {w}\n3 2 1\n",
    "matrix.csv": ",a,b,c\na,0,{w},0\nb,{w},0,1\nc,0,1,0\n",
    "out.g": "% sym positive\n1 2 {w} 1999\n2 3 1 2000\n",
    "g.lgl": "# 2\n1 {w}\n3\n",
    "g.stp": "SECTION Graph\nNodes 3\nE 1 2 {w}\nE 2 3 1\nEND\n",
    "g.net": '*Vertices 3\n1 "a" 0.3 0.4\n2 "b"\n3 "c"\n*Edges\n1 2 {w}.0\n2 3\n',
    "g.gml": "graph [ node [ id 1 x 5 ] node [ id 2 ] edge [ source 1 target 2 value {w} ] ]",
    "g.graphml": (
        '<graphml><key id="w" attr.name="weight"/><key id="x" attr.name="x"/><graph><node id="a"/>'
        '<node id="b"><data key="x">5</data></node><edge source="a" target="b">'
        '<data key="w">{w}</data></edge></graph></graphml>'
    ),
    "g.gexf": (
        '<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b" weight="{w}"/></graph></gexf>'
    ),
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_solve_says_that_it_does_not_use_weights(cli, name):
    for weight, command, is_warned in (7, "solve", True), (1, "solve", False), (7, "count", False):
        Path(name).write_text(WEIGHTED[name].format(w=weight))
        run = cli(f"{command} spanning-tree {name}")
        assert run.status == 0 and (f"{name}: weights are not used" in run.err) == is_warned


def test_solve_says_so_for_a_networkx_graph():
    for data, is_warned in ({"weight": 2.5}, True), ({"weight": 1}, False), ({"year": 1999}, False):
        on_edge, on_vertex = nx.path_graph(3), nx.path_graph(3)
        on_edge.edges[0, 1].update(data)
        on_vertex.nodes[0].update(data)
        for graph in on_edge, on_vertex:
            with noted() as notes:
                assert msolreconf.solve("spanning-tree", graph).size == 2
            assert ["weights are not used" in note for note in notes] == ([True] if is_warned else [])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.csv", "from,to\n1,2\n2,3\n3,1\n2,1\n"),
        ("g.col", "p edge 3 4\ne 1 2\ne 1 2\ne 2 3\ne 3 1\ns 1-2\n"),
        ("g.adjlist", "1 2 2 3\n2 3\n3\n"),
        ("g.net", '*Vertices 3\n1 "1"\n2 "2"\n3 "3"\n*Edges\n1 2\n1 2\n2 3\n3 1\n'),
    ],
)
def test_parallel_edges_earn_a_warning_where_sets_hold_edges(cli, name, text):
    Path(name).write_text(text)
    run = cli(f"count spanning-tree {name}")
    assert run.out == "3\n" and f"{name}: parallel edges, as at 1-2," in run.err and "subdivide" in run.err
    Path(name).write_text(text.replace("s 1-2", ""))
    run = cli(f"count vertex-cover {name}")
    assert run.out == "4\n" and "parallel" not in run.err


def test_a_multigraph_earns_it_and_edges_listed_from_both_ends_do_not(cli):
    with noted() as notes:
        msolreconf.count("matching", nx.MultiGraph([(1, 2), (1, 2)]))
    assert "the graph: parallel edges, as at 1-2," in notes[-1]
    Path("both").write_text("1 2\n2 1\n2 3\n3 2\n")
    assert "parallel" not in cli("count matching both").err


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("p tw 3 1\n1 2\n", "PACE: 3 vertices, 1 edge"),
        ("a b\nb c\n", "an edge list: 3 vertices, 2 edges"),
        ("4 2\n2\n1 3\n2\n\n", "METIS: 4 vertices, 2 edges"),
        ("0 1 0\n1 0 1\n0 1 0\n", "an adjacency matrix: 3 vertices, 2 edges"),
        ('*Vertices 1\n1 "a"\n', "Pajek: 1 vertex, 0 edges"),
    ],
)
def test_a_terminal_is_told_what_was_read(cli, text, line):
    Path("g").write_text(text)
    assert cli("count matching g").err == ""
    ours, theirs = pty.openpty()
    done = subprocess.run([*COMMAND, "count", "matching", "g"], stdout=subprocess.PIPE, stderr=theirs)
    os.close(theirs)
    shown = os.read(ours, 10_000).decode()
    os.close(ours)
    assert shown.startswith(f"read g as {line}\r\n") and done.stdout.strip().isdigit()
