"""Files as other tools write them: the right graph, or a refusal whose advice leads to it."""

import random
import re

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import parse_graph, parse_vertices
from support.graph_files import having, noted, read

PATH = having((1, 2), (2, 3))
PATH_AND_POINT = having((1, 2), (2, 3), isolated=[4])
RING = having((1, 2), (2, 3), (3, 4), (4, 1))
TRIANGLE = having((1, 2), (2, 3), (3, 1))
LETTERS = having("ab", "bc")
MTX = "%%MatrixMarket matrix "


def stp(graph, terminals=""):
    return f"33D32945 STP File\nSECTION Comment\nName x\nEND\nSECTION Graph\n{graph}\nEND\n{terminals}\nEOF"


# The file's name and text, its graph, and a part of the warnings that it earns, if any.
READ = [
    ("g", "name,bus0,bus1,x\nL1,1,2,0.1\nL2,2,3,0.1", PATH, "the columns bus0,bus1"),
    ("g", "t,i,j\n1,1,2\n1,2,3", PATH, "the columns i,j"),
    ("g", "# t i j\n1 1 2\n1 2 3\n2 3 4\n2 4 1", RING, "the columns i,j"),
    ("g", "line,from_bus,to_bus\n1,1,2\n2,2,3", PATH, "the columns from_bus,to_bus"),
    ("g", "i,j,start,end\n1,2,20,40\n2,3,40,60", PATH, ""),
    ("g", ",0,1\n0,a,b\n1,b,c", LETTERS, "the columns 2,3"),
    ("g", "u,v,weight\na,b,1\nb,c,2", LETTERS, "as a header"),
    ("g", "1 2 3\n2 3 1\n3 4 4\n4 1 2", RING, "first two columns"),
    ("g", "(0, 0),(0, 1),{}\n(0, 1),(1, 1),{}", having(("(0, 0)", "(0, 1)"), ("(0, 1)", "(1, 1)")), ""),
    ("g.net", "1 2\n2 3", PATH, ""),
    ("g", "% sym unweighted\n% 2 4 4\n1 2\n2 3", PATH_AND_POINT, ""),
    ("g", "% sym positive\n1 2 5 1999\n2 3 7 2000", PATH, ""),
    ("g", "% asym unweighted\n% 3 3 3\n1 2\n2 3", PATH, "declares 3 edges"),
    ("g", "% bip unweighted\n% 2 1 3\n1 1\n1 2", having(("L1", "R1"), ("L1", "R2"), isolated=["R3"]), "R3"),
    ("g", "% bip unweighted\n1 1\n2 1", having(("L1", "R1"), ("L2", "R1")), "L1 to L2 and R1 to R1"),
    ("g", "4 2\n2\n1 3\n2\n\n", PATH_AND_POINT, ""),
    ("g", "4 2\n2\n1 4\n% the next has no edge\n\n2", having((1, 2), (2, 4), isolated=[3]), ""),
    ("g", "3 2 001\n2 9\n1 9 3 1\n2 1", PATH, ""),
    ("g", "3 2 110 2\n1 5 6 2\n1 5 6 1 3\n1 5 6 2", PATH, ""),
    ("g.graph", "3 3\n2 3\n1 3\n1 2", TRIANGLE, ""),
    ("g.metis", "2 0\n\n\n", having(isolated=[1, 2]), ""),
    ("g", MTX + "coordinate pattern symmetric\n% note\n4 4 2\n2 1\n2 3", PATH_AND_POINT, ""),
    ("g", MTX + "coordinate integer general\n3 3 4\n1 2 5\n2 1 5\n2 3 1\n3 2 1", PATH, ""),
    ("g", MTX + "coordinate real general\n3 3 2\n1 2 5\n3 2 1", PATH, "not symmetric"),
    ("g", MTX + "coordinate real symmetric\n3 3 3\n2 1 5\n3 2 1\n3 1 0.0", PATH, "g:5: a stored zero"),
    ("g", MTX + "coordinate complex hermitian\n3 3 2\n2 1 0 1\n3 2 1 0", PATH, ""),
    ("g", MTX + "coordinate pattern symmetric\n%4 4 2\n2 1\n3 2", PATH_AND_POINT, ""),
    ("g", MTX + "array real general\n3 3\n0\n1\n0\n1\n0\n1\n0\n1\n0", PATH, ""),
    ("g", MTX + "array real symmetric\n3 3\n7\n1\n0\n0\n1\n0", PATH, "1 loop"),
    ("g", MTX + "array real skew-symmetric\n3 3\n1\n0\n1", PATH, ""),
    ("g", "0,1,0\n1,0,1\n0,1,0", PATH, ""),
    ("g", "4\n0100\n1010\n0100\n0000", PATH_AND_POINT, ""),
    ("g", "0 1 0\n0 0 1\n0 0 0", PATH, ""),
    ("g", "0.0 2.5 0.0 0.0\n2.5 0.0 7.0 0.0\n0.0 7.0 0.0 0.0\n0.0 0.0 0.0 0.0", PATH_AND_POINT, ""),
    ("g", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", LETTERS, ""),
    ("g", ",a,b,c\na,,1,\nb,1,,1\nc,,1,", LETTERS, ""),
    ("g", '"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 3\n"c" 0 2 0', LETTERS, "not symmetric"),
    ("g", "a,b,c\nFalse,True,False\nTrue,False,True\nFalse,True,False", LETTERS, ""),
    ("g", "0,1,2\n0,1,0\n1,0,1\n0,1,0", having((0, 1), (1, 2)), ""),
    ("g", ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0", PATH, ""),
    ("g", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", having((0, 1), (1, 2)), ""),
    ("g", "0;1;2;3\n1;0;1;0\n2;1;0;1\n3;0;1;0", PATH, ""),
    ("g", "0 0 1\n0 0 1\n1 1 0", having((1, 3), (2, 3)), ""),
    ("g", ",a,b\n0,0,1\n1,0,2\n2,1,2\n3,2,3", having((0, 1), (0, 2), (1, 2), (2, 3)), "the columns a,b"),
    ("g", "0 1 3\n0 2 1\n0 3 2\n0 4 1", having((0, 1), (0, 2), (0, 3), (0, 4)), "first two columns"),
    ("g", 'Creator "x" graph [ node [ id 1 a Inf\nb NaN ] ]', having(isolated=[1]), ""),
    ("g", "1 2\n1 3\n2 3", TRIANGLE, ""),
    ("g", stp("Nodes 4\nEdges 2\nE 1 2 7\nE 2 3 1"), PATH_AND_POINT, ""),
    ("g", stp("Nodes 3\nArcs 3\nA 1 2 7\nA 2 3 1"), PATH, "declares 3 arcs"),
    ("g.gr", "SECTION Graph\nNodes 3\nE 1 2 1\nE 2 3 1\nEND\nSECTION Tree Decomposition\n1 2\nEND", PATH, ""),
    ("g", "*Vertices 4\n*Edges\n1 2\n2 3", PATH_AND_POINT, ""),
    ("g", "*Vertices 3\n*Arcs\n1 2 1\n*Edges\n2 3 1", PATH, "arcs"),
    ("g", "*vertices 3\n1 a\n2 b\n3 c\n*Arcs\n*Edgeslist\n2 1 3", LETTERS, ""),
    ("g", '*Vertices 3\n1 "a"\n2 "a"\n3 "b"\n*Matrix\n0 1 0\n1 0 1\n0 1 0', PATH, ""),
    ("g", "*Vertices 3 1\n*Matrix\n1 1", having((1, 2), (1, 3)), ""),
    ("g", "*Network n\n*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2", PATH, ""),
    ("g", 'Creator "x"\ngraph\n[ node [ id 1 _x -Inf note "a\nb" ] ]', having(isolated=[1]), ""),
    (
        "g",
        "graph [ node [ id 1 ] node [ id 2 ]" + " edge [ source 1 target 2 ]" * 2 + " ]",
        having((1, 2)),
        "rep",
    ),
    ("g.lgl", "# a\nb 1\n# b\nc", LETTERS, ""),
    ("g", "1: 2\n1: 4\n3: 2\n3: 4", RING, "neighbours"),
]

# The name and text, and a pattern for the refusal.
REFUSED = [
    ("g", "1: 2\n2: 1 3\n3: 2\n\n1: 3\n2: 3\n3: 1 2", "g:5: '1' already has its list on line 1"),
    ("g", "1: 2 0.5\n2: 1 0.5", "g:1: '0.5' is no vertex's number"),
    ("g", "3 2\n1 2\n2 3\n3 1\n1 3", "g:1: .* numbers of vertices and edges"),
    ("g", "0 1 0\n1 0 1\n0 1 0\n\n0 1 1\n1 0 1\n1 1 0", "several matrices"),
    ("g", "0 5 0 0\n5 0 7 0\n0 7 0 2\n0 0 2 0\n" * 2, "several matrices"),
    ("g", "1 0 0\n1 1 0\n0 1 1\n0 0 1", "not a square"),
    ("g", ",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0", "not a square"),
    ("g", "0 1.5 0 0\n1.5 0 x 0\n0 2 0 7\n0 0 7 0", "not a square of numbers"),
    ("g", "name,bus0,bus1\nL1,1,2\nL2,2,3\nTotal,3,5", "g:4: .* a sum"),
    ("g", "0 1\n1 0\n\n0 1 0\n1 0 1\n0 1 0", "several matrices"),
    ("g", "1: 2\n2: 1\n3: 4\n4: 3\n\n1: 3\n2: 4\n3: 1\n4: 2", "g:6: '1' already has its list"),
    ("g", "0,1,2,3\n0,1,2,3\n1,2,3,0", "more columns than rows"),
    ("g", "0 5 99 99\n5 0 2 99\n99 2 0 1\n99 99 1 0", "may be an adjacency matrix"),
    ("g", "v 0 1\nv 1 1\nv 2 1\ne 0 1\ne 1 2", "a key and its value"),
    ("g", "from,to\n1,2\n2,3\n\nfrom,to\n1,3", "g:5: a second graph"),
    ("g", "# Graph 1\n1 2\n2 3\n# Graph 2\n1 3", "g:4: a second graph"),
    ("g", "graph_id,from,to\n0,1,2\n0,2,3\n1,1,3", "g:4: a second graph"),
    ("g", "1: 2\n2: 1\nGirth: 0\nDiameter: 1", "g:3: 'Girth' looks like a note"),
    ("g", "(1, 2)\t1\n(2, 3)\t1", "a key and its value"),
    ("g", "from,to,value\na,a,0\na,b,1\nb,a,1\nb,b,0", "every pair is listed"),
    ("g", "5 4\n1 2\n2 3\n3 4\n4 1\n1 3", "numbers of vertices and edges"),
    ("g", "edge(1,2) edge(2,3)", "ASP"),
    ("g", "0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0", "may be an adjacency matrix"),
    ("g", "1 1 4\n1 1 5\n1 2 4\n1 2 5", "which columns"),
    ("g", "1 2 2 3 3 4", "more columns than rows"),
    ("g", "1 2 3\n0 2 3\n0 1 3\n0 1 2", "without their vertices"),
    ("g", "edge(1,2). edge(2,3).", "ASP"),
    ("g", "% a path\nedge(1,2).\nedge(2,3).", "ASP"),
    ("g", "Graph 1, order 2.\n  0 : 1;\n  1 : 0;", "showg"),
    ("g", "function mpc = x\nmpc.branch = [\n1 2 0.1;\n];", "MATPOWER"),
    ("g.adjlist", "1 2\n2 {}\n3 {}\n2 0\n3 0", "multiline"),
    ("g.sif", "a pp b c", "SIF"),
    ("g", "% sym dynamic\n1 2 +1\n1 2 -1", "adds and removes"),
    ("g", "% bip unweighted\n% 1 2 2\n1 3", "g:3: vertex 3 is out of range"),
    ("g.graph", "3 2\n2\n1 3\n1", "g.graph:3: vertex 2 lists 3, which does not list it"),
    ("g.graph", "3 3\n2\n1 3\n2", "g.graph:1: declares 3 edges"),
    ("g.graph", "3 2 1\n2 9\n1 9 3\n2 1", "g.graph:3: .* lacks a weight"),
    ("g.metis", "2 1\n2\n1\n2", "g.metis:4: .* more lines"),
    ("g", MTX + "coordinate pattern general\n2 3 1\n1 3", "g:2: the matrix is 2 × 3"),
    ("g", MTX + "coordinate pattern general\n3 3 2\n1 3", "g:2: declares 2 entries.* complete"),
    ("g", MTX + "coordinate real general\n3 3 1\n1 3 x", "g:3: 'x' is not the value"),
    ("g", MTX + "coordinate pattern general\n3 3 1\n0 2", "g:3: vertex 0 is out of range"),
    ("g", stp("Nodes 2\nE 1 3 1"), "g:7: vertex 3 is out of range"),
    ("g", stp("Nodes 2", "SECTION Terminals\nT 3\nEND"), "g:9: vertex 3 is out of range"),
    ("g", stp("Nodes 2") + stp("Nodes 2")[8:], "a second 'section graph'"),
    ("g", "SECTION Graph\nNodes 2\nE 1 2 1", "is the file complete"),
    ("g", "*Vertices 2\n*Edges\n1 3", "g:3: vertex 3 is out of range"),
    ("g", "*Vertices 2\n*Edges\n1 2\n*Vertices 2", "g:4: a second network"),
    ("g", "*Vertices 2\n*Matrix\n0 1\n1", "g:2: the matrix must be 2 rows of 2"),
    ("g", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "undefined target 2"),
    ("g", "graph [\nnode [ id 1 ] ] ]", "g:2: not valid GML"),
    ("g", "graph [ ] graph [ ]", "more than one graph"),
    (
        "g",
        '<gexf><graph><node id="a">\n<nodes><node id="b"/></nodes></node></graph></gexf>',
        "g:2: .* within",
    ),
]

# A text that reads two ways, the option that its refusal must name, and the graph that this gives.
SETTLED = [
    ("20 1 2\n40 2 3\n60 3 4\n60 4 1", "--columns 2,3", RING),
    ("1 1 2\n2 2 3\n3 3 4\n4 4 1", "--columns 2,3", RING),
    ("L1,1,2\nL2,2,3\nL3,3,1", "--columns 2,3", TRIANGLE),
    ("a pp b\nb pp c\nc pp a", "--columns 1,3", having("ab", "bc", "ca")),
    ("900 1 2 3B 3B\n920 2 3 3B 5A\n940 3 1 5A 3B", "--columns 2,3", TRIANGLE),
    ("when,who,whom\n5,1,2\n5,2,3\n6,3,1", "--columns who,whom", TRIANGLE),
    ("a,b,from,to\n2,3,10,20\n1,2,20,30", "--columns a,b", PATH),
    ('"from" "to"\n"1" 1 2\n"2" 2 3', "--columns 2,3", PATH),
    ("1 2 3 4\n2 3 4 1", "--graph-format edgeindex", RING),
    ("source,1,2\ntarget,2,3", "--graph-format edgeindex", PATH),
    ("3 3\n2 3\n1 3\n1 2", "--graph-format metis", TRIANGLE),
    ("4 4 10\n3 2 4\n1 1 3\n2 2 4\n5 1 3", "--graph-format metis", RING),
    ("4 4 2\n1 2 1\n2 3 1", "--graph-format mtx", PATH_AND_POINT),
    ("0 1 0\n0 0 1\n1 0 0", "--graph-format matrix", TRIANGLE),
    ("1 -1 0\n-1 2 -1\n0 -1 1", "--graph-format matrix", PATH),
    ("0 5 inf\n5 0 2\ninf 2 0", "--graph-format matrix", PATH),
    ("step,agent1,agent2\n3,1,2\n1,2,3\n2,3,4\n2,4,1", "--columns agent1,agent2", RING),
    ("# 1\n2 5\n# 3\n2 7", "--graph-format lgl", PATH),
    ("20 1157 1232\n20 1158 1191\n40 1157 1232", "--columns 2,3", having((1157, 1232), (1158, 1191))),
    ("1 2 3\n2 4 1\n3 1 2\n4 2 4", "--columns 2,3", having((1, 2), (2, 3), (2, 4), (4, 1))),
    ("1 9 2 9\n2 9 3 9\n3 9 4 9\n1 9 4 9", "--columns 1,3", RING),
    (",0,1,2\nsource,a,b,a\ntarget,b,c,b", "--graph-format edgeindex", LETTERS),
    ("a b a\nb c b", "--graph-format edgeindex", LETTERS),
    ("1\t2,3\n2\t1,3\n3\t1,2", "--graph-format adjlist", TRIANGLE),
    ("# a\nb 1\n# b\nc 2", "--graph-format lgl", LETTERS),
    ("1 2 3\n2 1 3\n3 1 2", "--graph-format adjlist", TRIANGLE),
]


@pytest.mark.parametrize(("name", "text", "expected", "warning"), READ, ids=[case[1][-30:] for case in READ])
def test_read(name, text, expected, warning):
    graph, notes = read(text, name)
    assert graph == expected
    assert warning in notes if warning else not notes


@pytest.mark.parametrize(("name", "text", "message"), REFUSED, ids=[case[1][-30:] for case in REFUSED])
def test_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


@pytest.mark.parametrize(("text", "option", "expected"), SETTLED, ids=[case[0][:30] for case in SETTLED])
def test_a_refusal_names_the_option_that_gives_the_right_graph(text, option, expected):
    with pytest.raises(InputError, match=re.escape(option)):
        read(text)
    flag, value = option.split()
    assert read(text, **{flag.rpartition("-")[2]: value})[0] == expected


def test_columns_go_by_name_or_number():
    table = "Our staff list\nWho,Since,Knows Of\na,1999,b\nb,2001,c"
    assert read(table, columns="who, knows of")[0] == read(table, columns="1,3")[0] == LETTERS
    assert read("# at u v\n5 a b\n6 b c", columns="u,v") == (LETTERS, "")
    for text, columns, message in [
        (table, "who,whom", "g:2: --columns names 'who' and 'whom', but .* 'Who,Since,Knows Of'"),
        (table, "who", "--columns takes two columns"),
        ("1 2\n2 3", "1,3", "g:1: half an edge.* columns 1,3"),
        ("a,a,b\n1,2,3", "a,b", "g:1: two columns have the same name"),
        ("p edge 1 0", "1,2", "--columns is for a table"),
    ]:
        with pytest.raises(InputError, match=message):
            read(text, columns=columns)


def test_weighted_metis_is_no_adjacency_list():
    with pytest.raises(InputError, match="use --graph-format metis"):
        read("4 4 10\n3 2 4\n1 1 3\n2 2 4\n5 1 3", format="adjlist")


def metis(graph, flags):
    rows = (
        [*[7] * (flags >= 10), *(x for w in graph[v] for x in [w, *[v + w] * (flags % 10)])] for v in graph
    )
    return "\n".join(" ".join(map(str, row)) for row in [[len(graph), graph.size(), flags], *rows]) + "\n"


def test_random_graphs_read_back_from_each_format():
    rng = random.Random(4)
    for _ in range(40):
        n = rng.randint(4, 12)
        graph = nx.convert_node_labels_to_integers(nx.gnm_random_graph(n, rng.randint(0, 2 * n), rng), 1)
        matrix = [[int(graph.has_edge(u, v)) for v in graph] for u in graph]
        texts = [
            *(("g", "\n".join(write(graph))) for write in (nx.generate_gml, nx.generate_gexf)),
            ("g", "\n".join(nx.generate_pajek(graph))),
            ("g", "\n".join(" ".join(map(str, row)) for row in matrix)),
            ("g.metis", metis(graph, rng.choice([0, 1, 10, 11]))),
        ]
        for name, text in texts:
            assert read(text, name)[0] == having(*graph.edges, isolated=graph), text


@pytest.mark.parametrize(
    "first", [lambda at: at + 1, lambda at: 20 * at, lambda at: f"L{at}", lambda at: at / 8]
)
def test_a_column_before_the_ends_is_never_taken_for_one(first):
    rng = random.Random(5)
    for _ in range(50):
        edges = list(nx.gnm_random_graph(12, 20, rng).edges)
        with pytest.raises(InputError, match="--columns 2,3"):
            read("\n".join(f"{first(at)} {u + 1} {v + 1}" for at, (u, v) in enumerate(edges)))
        weighted = "\n".join(f"{u} {v} {rng.randint(1, 50)}" for u, v in edges)
        assert read(weighted)[0] == having(*edges)


def nodes(*pairs):
    data = "".join(f'<node id="{id}"><data key="k">{name}</data></node>' for id, name in pairs)
    return f'<graphml><key id="k" for="node" attr.name="name"/><graph>{data}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "names", "spelled"),
    [
        (nodes(("n0", "Ann Lee"), ("n1", "Bob"), ("n2", "Bob")), ["n0", "n1", "n2"], "Ann Lee,n1"),
        (nodes((0, "Ann Lee"), (1, "Bob")), [0, 1], "Ann Lee,Bob"),
        ('<gexf><graph><node id="7" label="Ann"/><node id="8" label="Bo"/></graph></gexf>', [7, 8], "Ann 8"),
        ('graph [ node [ id 5 label "Ann" ] node [ id 6 label "Bob" ] ]', ["Ann", "Bob"], "Ann 6"),
        ('*Vertices 2\n1 "Ann"\n2 "Bob"', ["Ann", "Bob"], "1 Bob"),
    ],
)
def test_a_set_may_use_ids_and_names(text, names, spelled):
    graph = parse_graph(text, "g")
    assert list(graph.names) == names and parse_vertices(spelled, graph, "s") == {0, 1}


def test_a_name_that_could_mean_two_nodes_is_not_taken():
    with pytest.raises(InputError, match="unknown vertex 'Bob'"):
        parse_vertices("Bob", parse_graph(nodes(("n0", "Bob"), ("n1", "Bob")), "g"), "s")
    with noted() as notes:
        graph = parse_graph(nodes((0, 1), (1, 2)), "g")
    assert "must use the ids" in notes[0] and parse_vertices("1", graph, "s") == {1}
    with pytest.raises(InputError, match="out of range"):
        parse_vertices("2", graph, "s")
