"""Files that could pass for another graph: each gives the right one, or is refused."""

import random

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.decoding import decode
from support.graph_files import having, noted, read

PATH = having((1, 2), (2, 3))
PATH_AND_POINT = having((1, 2), (2, 3), isolated=[4])
MTX = "%%MatrixMarket matrix "
HCP = "NAME: path\nCOMMENT : one: two\nCOMMENT : 3\nTYPE : HCP\nDIMENSION : 4\n"


def random_graphs(count):
    rng = random.Random(6)
    for _ in range(count):
        n = rng.randint(5, 12)
        graph = rng.choice([nx.cycle_graph(n), nx.gnm_random_graph(n, n + 2, rng), nx.petersen_graph()])
        yield rng, nx.convert_node_labels_to_integers(graph, 1)


def spaced(rng, rows):
    """With any white space between the numbers of each row."""
    return "".join(rng.choice([" ", "\t", "  ", " \t"]).join(map(str, row)) + "\n" for row in rows)


def metis_rows(graph, edges):
    return [[len(graph), edges, 0], *(list(graph[v]) for v in graph)]


def test_any_white_space_parts_the_numbers_of_a_specified_format():
    for rng, graph in random_graphs(40):
        n, m = len(graph), graph.size()
        entries = [(v, u, 0.5) for u, v in graph.edges]
        files = [
            ("g.graph", spaced(rng, metis_rows(graph, m))),
            ("g", MTX + "coordinate real symmetric\n" + spaced(rng, [(n, n, m), *entries])),
            ("g.mtx", spaced(rng, [(n, n, m), *entries])),
            ("g", "% sym positive\n" + spaced(rng, [("%", m, n, n), *entries])),
            ("g", f"*Vertices {n}\n*Edges\n" + spaced(rng, entries)),
            ("g", f"DIMENSION: {n}\nEDGE_DATA_SECTION\n" + spaced(rng, graph.edges) + "-1\nEOF\n"),
        ]
        for name, text in files:
            assert read(text, name)[0] == having(*graph.edges, isolated=graph), text


def test_damaged_metis_is_never_an_edge_list():
    for rng, graph in random_graphs(40):
        graph.add_node(len(graph) + 1)
        rows = metis_rows(graph, graph.size())
        last = max(v for v in graph if graph[v])
        for end in range(1, last + 1):
            with pytest.raises(InputError, match=r"g\.graph:\d+: .*read as METIS"):
                read(spaced(rng, rows[:end]), "g.graph")
        for name in "g.graph", "g.graph.gz", "<stdin>":
            with pytest.raises(InputError, match="METIS"):
                read(spaced(rng, metis_rows(graph, 2 * graph.size())), name)


@pytest.mark.parametrize("ending", ["graph", "metis", "mtx", "gr", "col", "clq", "hcp", "graphml", "gexf"])
def test_an_ending_is_binding_and_the_refusal_has_the_way_round(ending):
    with pytest.raises(InputError, match="for an edge list, use --graph-format edgelist"):
        read("1 2\n2 3\n", f"g.{ending}")
    assert read("1 2\n2 3\n", f"g.{ending}", format="edgelist") == (PATH, "")
    assert read("1 2\n2 3\n", f"g.{ending}", columns="1,2") == (PATH, "")
    assert read("p edge 3 2\ne 1 2\ne 2 3\n", f"g.{ending}") == (PATH, "")


def test_options_say_how_much_doubt_is_left():
    assert read("4 2\n2\n1 3\n2\n\n", format="csv") == (PATH_AND_POINT, "")
    with pytest.raises(InputError, match="may be METIS"):
        read("3 3\n2 3\n1 3\n1 2", format="csv")
    for format in "edgelist", "adjlist":
        assert read("1-2 2-3", format=format) == (having(("1-2", "2-3")), "")
    with pytest.raises(InputError, match=r"g:2: half an edge.* the ends are in the columns 1,2"):
        read("1 2\n3", columns="1,2")


KEYS_AND_VALUES = [
    "1-2 0.25\n2-3 4\n3-1 0.75",
    "1-2,3\n2-3,4\n1-2,5",
    "a-b red\nb-c blue\nc-d red",
    "1--2\t2026-01-03\n2--3\t2026-01-04",
    "(1,2) 0.5\n(2,3) 0.7",
    "1-2,7\n2-3,8\n3-1,8",
    "Ch 2\nC~ 4\nCr 2",
    "Ch,True\nCl,True\nCr,False",
    "FQzTo False\nFQzUW False",
    ":Cdv 2\n:Cda 3",
    "5 bcde,aedc,abd,acbe,adb",
    "6 bcde,aefc,abfd,acfe,adfb,bedc\n6 bcde,afc,abfed,ace,adcf,aecb",
    "1 0.5\n2 0.25\n3 0.125",
    "Ann 31\nBob 45\nEve 31",
]


@pytest.mark.parametrize("text", KEYS_AND_VALUES)
def test_a_key_and_its_value_are_no_edge(text):
    with pytest.raises(InputError, match=r"g:\d: .* a key and its value"):
        read(text)
    assert read(text, columns="1,2")[0][1]


@pytest.mark.parametrize("text", ["1-2: 0.5\n2-3: 4", "(1,2): 7\n(2,3): 8", "DQc : 3\nDUW : 2"])
def test_a_key_and_its_value_are_no_adjacency_list(text):
    with pytest.raises(InputError, match=r"g:1: .* a key and its value.* --graph-format adjlist"):
        read(text)
    assert len(read(text, format="adjlist")[0][1]) == 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 1\n0 2\n0 3", having((0, 1), (0, 2), (0, 3))),
        ("1 3\n1 4\n2 3\n2 4", having((1, 3), (1, 4), (2, 3), (2, 4))),
        ("1 2\n3 4", having((1, 2), (3, 4))),
        ("1: 2\n3: 4", having((1, 2), (3, 4))),
        ("a: [b]\nb: [a]", having("ab")),
        ("1: 2,3\n4: 2,3", having((1, 2), (1, 3), (4, 2), (4, 3))),
        ("hub,north\nhub,south", having(("hub", "north"), ("hub", "south"))),
        (
            "ann@a.org bob@b.org\nann@a.org eve@c.org",
            having(*[("ann@a.org", x) for x in ("bob@b.org", "eve@c.org")]),
        ),
        ("u1 m1\nu2 m1\nu2 m2", having(("u1", "m1"), ("u2", "m1"), ("u2", "m2"))),
        ("Ann 1 {}\nBob 1 {}", having(("Ann", "1"), ("Bob", "1"))),
        ("source,target\nAnn,1\nBob,1", having(("Ann", "1"), ("Bob", "1"))),
    ],
)
def test_stars_matchings_and_bipartite_graphs_are_edges(text, expected):
    assert read(text)[0] == expected


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ('*Edges :1 "bus"\n1 2\n*Edges :2 "tram"\n2 3', 4),
        ('*Arcs :1 "likes"\n1 2\n*Edgeslist :2\n2 3 1', 4),
        ('*Edges :1 "bus"\n*Edges :2 "tram"\n*Edges\n1: 1 2\n2: 2 3', 6),
        ('*Edges\n1 2\n*Edges :2 "tram"\n2 3', 4),
        ("*Matrix\n0 1 0\n1 0 0\n0 0 0\n*Matrix\n0 0 0\n0 0 1\n0 1 0", 6),
    ],
)
def test_several_relations_are_refused(body, line):
    with pytest.raises(InputError, match=f"g:{line}: a second relation"):
        read("*Vertices 3\n" + body)


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ('*Vertices 3\n*Edges :2 "bus"\n1 2\n*Edgeslist :2 "bus"\n2 3\n*Edges :3 "none"', PATH, ""),
        ("*Vertices 3\n*Edges\n1: 1 2\n1: 2 3", PATH, ""),
        ("*Vertices 3\n*Edges\n1 2 1 [1-2]\n2 3 1 [3-*]", PATH, "g:3: times are ignored"),
        (
            '*Vertices 3\n1 "5\\" nail" 0 0\n2 "C:\\"\n3 a"b 0 0',
            having(isolated=['5" nail', "C:\\", 'a"b']),
            "",
        ),
        ('*Vertices 1\n1 "say "hi"!"', having(isolated=[1]), "g:2: this label is not read"),
        (MTX + "coordinate real general\n4 4 3\n1 2 -Infinity\n2 3 nan\n3 4 -0.0e5", PATH_AND_POINT, "zero"),
        (MTX + "array real symmetric\n3 3\n0\ninf\n0\n0\n1\n0", PATH, "g:4: 'inf' is not zero"),
        (MTX + "coordinate real symmetric;;\n3;3;2\n2;1;0,5\n3;2;1", PATH, ""),
        ("3,2,,\n2,,,\n1,3,,\n2,,,", PATH, ""),
        (HCP + "EDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n 1 2\n 3 2\n-1\nEOF", PATH_AND_POINT, ""),
        (HCP + "EDGE_DATA_SECTION\n1 2\n3 2\nEOF", PATH_AND_POINT, ""),
        (HCP + "EDGE_DATA_FORMAT:ADJ_LIST\nEDGE_DATA_SECTION\n2 1\n3 -1\n4 -1\n-1", PATH_AND_POINT, ""),
        (
            HCP + "EDGE_DATA_SECTION\n1 2\n3 2\n-1\nFIXED_EDGES :\n1 2\n-1",
            PATH_AND_POINT,
            "g:10: fixed edges",
        ),
        (">A geng -d0D2 n=3\n>C 1 graphs with 2 edges\nBg\n>Z 1 graphs", having((0, 1), (1, 2)), ""),
    ],
)
def test_read(text, expected, warning):
    graph, notes = read(text)
    assert graph == expected
    assert warning in notes if warning else not notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HCP + "EDGE_DATA_SECTION\n1 2\n2 3", "is the file complete"),
        (HCP + "EDGE_DATA_SECTION\n1 2\n2 5\n-1", "g:8: vertex 5 is out of range"),
        (HCP + "EDGE_DATA_SECTION\n1 2\n-1\n2 3\n-1", "g:8: expected an edge's two ends"),
        (HCP + "EDGE_DATA_SECTION\n1 2\nx 3\n2 3\nEOF", "g:8: expected an edge"),
        ((HCP + "EDGE_DATA_SECTION\n1 2\n-1\nEOF\n") * 2, "g:10: a second NAME"),
        ("EDGE_DATA_SECTION\n1 2\n-1", "DIMENSION"),
        ("TYPE : TSP\nDIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF", "distances or coordinates"),
        ("% sym unweighted\n", "only comments"),
        ("% sym unweighted\n0 1\n1 2", "g:2: vertex 0 .*read as KONECT"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_graph6_of_every_order_is_recognised():
    rng = random.Random(7)
    for n in range(2, 70):
        for density in 0.1, 0.5, 0.9:
            graph = nx.gnp_random_graph(n, density, rng)
            code = nx.to_graph6_bytes(graph, header=False).decode()
            assert read(code)[0] == having(*graph.edges, isolated=graph)
    for start in "[]", "[[", "[{", "{{":
        n = ord(start[0]) - 63
        assert len(read(start + "?" * (n * (n - 1) // 12 - 1))[0][0]) == n
        with pytest.raises(InputError, match="graph6 needs"):
            read(start + "??", "g.g6")


@pytest.mark.parametrize("header", [b">>planar_code<<", b">>planar_code le<<", b">>edge_code<<"])
def test_plantri_s_binary_output_is_named_with_the_remedy(header):
    with pytest.raises(InputError, match="run plantri with -g"):
        decode(header + bytes([3, 2, 3, 0, 3, 1, 0, 1, 2, 0]), "g")


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("Shift_JIS", "shift_jis", "東京"),
        ("Shift_JIS", "cp932", "①駅"),
        ("Shift_JIS", "utf-8", "東京"),
        ("EUC-JP", "euc_jp", "東京"),
        ("GB2312", "gb2312", "北京"),
        ("Big5", "big5", "台北"),
        ("KOI8-R", "koi8_r", "Киев"),
        ("ISO-8859-2", "iso8859_2", "Łódź"),
        ("UTF-16", "cp1252", "Zürich"),
        ("rot13", "cp1252", "Zürich"),
    ],
)
def test_xml_is_read_in_the_encoding_that_it_declares_unless_it_was_saved_again(declared, codec, name):
    xml = f'<?xml version="1.0" encoding="{declared}"?><graphml><graph><node id="{name}"/></graph></graphml>'
    with noted():
        assert read(decode(xml.encode(codec), "g"))[0] == having(isolated=[name])
