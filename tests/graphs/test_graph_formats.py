"""Each dialect gives the right graph, and each mistake a message with its line and cause."""

import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import parse_graph
from support.graph_files import content, having, noted

PATH = having((1, 2), (2, 3))
LETTERS = having(("a", "b"), ("b", "c"))
PEOPLE = having(("Ann Lee", "Bob"), ("Bob", "Chloé"))


def graphml(body, default="undirected"):
    return f'<graphml>\n<graph edgedefault="{default}">\n{body}\n</graph></graphml>'


NODES = '<node id="1"/><node id="2"/><node id="3"/>'
EDGES = '<edge source="1" target="2"/><edge source="2" target="3"/>'

# The text, its graph, and a part of the warning that it earns, if any.
READ = [
    ("p edge 3 2\ne 1 2\ne 2 3", PATH, None),
    ("p col 3 2\ne 1 2\ne 2 3", PATH, None),
    ("p 3 2\ne 1 2\ne 2 3", PATH, None),
    ("p tw 3 2\n1 2\nc between\n2 3", PATH, None),
    ("p edge 3\ne 1 2 0.5\ne 02 3 # last", PATH, None),
    ("comment\np edge 3 2\ne 1 2\nce 1 3\ne 2 3", PATH, None),
    ("p edge 0 0", having(), None),
    ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2", PATH, "2 repeated edges"),
    ("p edge 3 3\ne 1 2\ne 2 2\ne 2 3", PATH, "1 loop"),
    ("p edge 3 9\ne 1 2\ne 2 3", PATH, "g:1: declares 9 edges"),
    ("p edge 3 2\nn 1 7\ne 1 2\ne 2 3", PATH, "g:2: vertex weights"),
    ("p sp 3 2\na 1 2 5\na 2 3 5", PATH, "arcs"),
    ("Title\np 3 2\n1 2\n2 3", PATH, "above the 'p' line"),
    ("# a comment\n1 2 # another\n2\t3 // a third", PATH, None),
    ("1 2 {}\n2 3 {'weight': 2, 'to': 'a, b'}", PATH, None),
    ("3 2 {}\n1 2 {}\n1 3 {}", having((3, 2), (1, 2), (1, 3)), None),
    ("Ann Bob {}\nCy Dan {}", having(("Ann", "Bob"), ("Cy", "Dan")), None),
    ("(0, 0) (0, 1) {}", having(("(0, 0)", "(0, 1)")), None),
    ("1.0,2.0\n2.000e+00,3E+00", PATH, None),
    ("1 -- 2\n2 -- 3", PATH, None),
    ("1-2\n2-3", PATH, None),
    ("(1, 2),\n(2, 3)", PATH, None),
    ("1-2 2-3", having(("1-2", "2-3")), "g:1: '1-2' is read as one vertex"),
    ("1: 2\n2: 1, 3\n3: 2\n4:", having((1, 2), (2, 3), isolated=[4]), "neighbours"),
    ("1 2 0.5\n2 3 4", PATH, "first two columns"),
    ("1;2;0,5\n2;3;1,5", PATH, "first two columns"),
    ("1 2 0,5\n2 3 1,5", PATH, "first two columns"),
    ("sep=;\nfrom;to\n1;2\n2;3", PATH, None),
    ("u v\n1 2\n2 3", PATH, None),
    ("A,B\n1,2\n2,3", PATH, "as a header"),
    ("My graph of today\n1 2\n2 3", PATH, "as a title"),
    ("My graph,,\n,,\nSource,Target,Weight\na,b,1\nb,c,2\n,,", LETTERS, None),
    ("weight,node1,node2\n7,a,b\n8,b,c", LETTERS, "the columns node1,node2"),
    ("from,to\na,b\nfrom,to\nb,c", LETTERS, None),
    ("a b\nb c", LETTERS, None),
    ("Exported,today\nfrom,to\na,b\nb,c", LETTERS, "g:1: skipped 'Exported today'"),
    (
        "node5,node7\nnode7,node2\nnode0,node1",
        having(("node5", "node7"), ("node7", "node2"), ("node0", "node1")),
        None,
    ),
    ("p q\nc e\ns t", having("pq", "ce", "st"), None),
    ("node1,node2\nnode3,node4", having(("node1", "node2"), ("node3", "node4")), None),
    ("Ann Lee, Bob\nBob, Chloé", PEOPLE, None),
    ("Ann Lee\tBob\nBob\tChloé", PEOPLE, None),
    ('"Ann Lee" Bob\nBob “Chloé”', PEOPLE, None),
    ('"Ann Lee";"Bob"\n"Bob";"Chloé"', PEOPLE, None),
    ("a,b\nb,c\n#tag,c", LETTERS, "g:3: skipped as a comment"),
    ("1 2\n2 4", having((1, 2), (2, 4)), "the first is 3"),
    ("# Nodes: 4 Edges: 2\n1 2\n2 3", PATH, "counts 4 vertices"),
    ("Ann Bob\nBob ann", having(("Ann", "Bob"), ("Bob", "ann")), "different vertices"),
    ("07 8\n7 8", having(("07", "8"), ("7", "8")), "different vertices"),
    ("1 2\n2 3\n3 t", having("12", "23", "3t"), "g:3: 't' is read as a vertex"),
    ("1 2, 2 3", having(("1 2", "2 3")), "a line of its own"),
    ("1 2\n2 3\n3 1.", having("12", "23", ("3", "1.")), "g:3: '1.' is read as a name"),
    ("# 4 vertices\n1 2\n2 3", PATH, "counts 4 vertices"),
    ("# p edge 4 2\n1 2\n2 3", PATH, "counts 4 vertices"),
    ("| source | target |\n|:--|---|\n| a | b |\n| b | c |", LETTERS, None),
    ("source target\n------ ------\na b\nb c", LETTERS, None),
    (" source | target\n--------+--------\n a | b\n b | c", LETTERS, None),
    ("```csv\n1,2\n2,3\n```", PATH, None),
    ("source,target", having(), "no edges below the header"),
    ("a --> b\nb --> c", LETTERS, None),
    ("1: [2]\n2: [1, 3]\n3: {2}\n4: []", having((1, 2), (2, 3), isolated=[4]), "neighbours"),
    ("from,to\n1,2,0.5\n2,3,4", PATH, None),
    ("1 2\n#\n2 3", PATH, None),
    ("0 1\n1 2\n0 0", having((0, 1), (1, 2)), "1 loop"),
    (">>graph6<<Bg", having((0, 1), (1, 2)), None),
    (graphml(EDGES + NODES), PATH, None),
    (graphml(NODES + EDGES, "directed"), PATH, "directed"),
    (graphml('<node id="1"><data><y:Node id="9"/></data></node>'), having(isolated=[1]), None),
]

REFUSED = [
    ("", "empty"),
    ("# nothing\n", "only comments"),
    ("p edge 3 1\ne 1", "g:2: half an edge"),
    ("p edge 3 2\ne 1 2\ne 2 4\n", "g:3: vertex 4 is out of range"),
    ("p edge 3 1\n\ne 0 1\n", "g:3: vertex 0 is out of range"),
    ("p edge 3 1\ne 1 x", "g:2: 'x' is not a vertex number"),
    ("p edge 3 1\ne 1 2 e 2 3", "g:2: an edge has two ends"),
    ("p tw 3 1\n1 2 3", "g:2: an edge has two ends"),
    ("p edge 2000 1\ne 1,200 7", "g:2: '1,200' is not a vertex number"),
    ("p edge 3 0\np edge 3 0", "g:2: a second 'p' line"),
    ("p edge three 0", "g:1: expected 'p edge N M'"),
    ("e 1 2\ne 2 3", "g:1: the line 'p edge N M'"),
    ("p edge 3 0\nq 1", "g:2: expected an edge"),
    ("p cnf 3 1\n1 2 0", "CNF"),
    ("1 2\n3", "g:2: half an edge"),
    ("1,2\n3,", "g:2: half an edge"),
    ("1,2\n2,3\nNaN,3", "g:3: half an edge"),
    ("a,b\nb,c\n#N/A,c", "g:3: half an edge"),
    ("from,to\n-,-\n1,2\n2,3", "g:2: half an edge"),
    ("from,to\na,b\nTotal,1", "g:3: .* a sum"),
    ('1,2\n2,"1,200"', "g:2: .* formatted number"),
    ("1,2\n2,1.23457E+11", "g:2: .* formatted number"),
    ("1,2\n2,１", "g:2: .* formatted number"),
    ("Person,Friend\nAnn,Bob\nBob,Cy", "g:1: .* a header or an edge"),
    ("u,v\na,b\nb,c", "g:1: .* a header or an edge"),
    ("source,target\ntarget,sink", "g:1: .* line 2 has one of its words"),
    ("a,b\nb,c\nsource,target\nc,d", "g:3: a header stands among the edges"),
    ("id,a,b\n1,5,6\n2,6,7", "g:2: which columns .* --columns a,b or"),
    ("3 2\n1 2\n2 3", "g:1: .* numbers of vertices and edges"),
    ("Boston Rome\nNew York Boston\nRome Oslo", "g:2: an edge has two ends"),
    ("1 2 3\n2 1\n3 1", "g:1: .* adjlist"),
    ('a,b\nb,"c\nc,d', "g:2: a quote is not closed"),
    ("a,#b\n#b,c", "g:2: this may be a comment"),
    ('"from" "to"\n"1" 5 6\n"2" 6 7', "g:2: each row has one more cell than the header"),
    ("   source  target\n0       5       6\n3       6       7", "g:2: .* the row's number"),
    ("0,1\nAnn,Bob\nBob,Cy", "g:1: .* a header or an edge"),
    ("0,1,2\n5,6,0.5\n6,7,1.5", "g:1: .* a header or an edge"),
    ("3 2\na b\nb c", "g:1: .* numbers of vertices and edges"),
    ("4 4 2\n1 2 1\n2 3 1", "g:1: .* --graph-format mtx"),
    ("5\n1 2\n2 3", "g:1: .* the number of vertices, write DIMACS"),
    ("1 2\n2 3\n0 0", "g:3: .* an end mark"),
    ("0 1\n1 2\n-1 -1", "g:3: .* an end mark"),
    ("1 Ann\n2 Bob\n3 Cy\n#\n1 2\n2 3", "g:4: .* Trivial Graph Format"),
    ("{1: [2], 2: [1]}", "JSON or Python"),
    ("{{1,2},{2,3}}", "JSON or Python"),
    ("EdgeView([(1, 2), (2, 3)])", "JSON or Python"),
    ("from,to\n{a,b}\n{b,c}", "g:2: .* a piece of a name"),
    ("p ocr 2 2 1\n1 3", "g:1: expected 'p edge N M'"),
    ("graph G {\n1 -- 2\n}", "DOT"),
    ("s 1 3\nt 2 4", r"looks like start and target sets .* PROBLEM GRAPH SETS"),
    ("s td 1 1 1\nb 1 1", "looks like a tree decomposition"),
    ("maximize X: independent(X)", "looks like a problem"),
    ("Bg\nBg", "g:2: a second graph"),
    (">>graph6<<Dh", "needs 2 characters"),
    (graphml('<node id="1"/>\n<edge source="1"/>'), "g:4: half an edge"),
    (graphml('<node id="1"/>\n<edge source="1" target="2"/>'), "g:4: .* no <node> declares"),
    (graphml('<node id="1"/>\n<node id="1"/>'), "g:4: .* already declared"),
    (graphml("<node id=1/>"), "g:3: not well-formed"),
    (graphml("<graph/>"), "g:3: a second or nested"),
    ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + graphml(""), "entity declarations"),
]


@pytest.mark.parametrize(("text", "expected", "warning"), READ, ids=[case[0][:40] for case in READ])
def test_read(text, expected, warning):
    with noted() as notes:
        assert content(parse_graph(text, "g")) == expected
    assert [warning in note for note in notes] == [True] if warning else not notes


@pytest.mark.filterwarnings("ignore::msolreconf.base.errors.InputWarning")
@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[case[0][:40] for case in REFUSED])
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_graph(text, "g")


@pytest.mark.parametrize(
    ("text", "format", "expected"),
    [
        ("Person,Friend\nAnn,Bob", "edgelist", having(("Person", "Friend"), ("Ann", "Bob"))),
        ("3 2\n1 2\n1 3", "EdgeList", having((3, 2), (1, 2), (1, 3))),
        ("from,to\n1,2,7\n2,3,8", "edgelist", PATH),
        ("3 1\n2\n1", "adjlist", having((1, 3), isolated=[2])),
        ("s a\nt a", "edgelist", having("sa", "ta")),
        ("1 2 3\n2 1\n3 1\n4", "adjlist", having((1, 2), (1, 3), isolated=[4])),
        ("Ann Lee: Bob\nBob: Ann Lee, Chloé", "adjlist", PEOPLE),
    ],
)
def test_a_named_format_settles_the_doubt(text, format, expected):
    with noted():
        assert content(parse_graph(text, "g", format)) == expected


def test_a_title_above_lists_of_neighbours_does_not_become_a_vertex_unnoticed():
    with noted() as notes:
        parse_graph("Path\n1 2\n2 3\n3", "g", "adjlist")
    assert notes == ["g:1: 'Path' is read as a vertex, though most vertices are numbers"]


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("c a path\np edge 3 1\ne 1 2", "edgelist", "g:2: .* --graph-format dimacs"),
        ("p tw 3 1\n1 2", "csv", "g:1: .* --graph-format dimacs"),
        ("p edge 3 1\ne 1 2", "adjlist", "g:1: .* --graph-format dimacs"),
        ("4 3\n2\n1 3\n2 4\n3", "adjlist", "METIS"),
    ],
)
def test_a_named_format_that_is_plainly_wrong_is_refused(text, format, message):
    with pytest.raises(InputError, match=message):
        parse_graph(text, "g", format)


def test_an_unknown_format_lists_the_known():
    with pytest.raises(InputError, match="dimacs, pace, edgelist"):
        parse_graph("1 2", "g", "dot")


@pytest.mark.parametrize("line", ["e {} {}\n", "{} {}\n", "{}\t{} \n"])
def test_a_long_file_keeps_its_edges_and_line_numbers(line):
    n = 20_000
    text = f"p edge {n} {n - 1}\n" + "".join(line.format(v, v + 1) for v in range(1, n))
    assert list(parse_graph(text, "g").edges()) == [(v, v + 1) for v in range(n - 1)]
    with pytest.raises(InputError, match=f"g:15001: vertex {n + 1} is out of range"):
        parse_graph(text.replace(line.format(15_000, 15_001), line.format(15_000, n + 1)), "g")
