"""Seeded random files: what other programs write reads back, and damage never crashes a reader."""

import csv
import io
import random
from collections import Counter

import networkx as nx
import pytest

from msolreconf.answers import parse_answer
from msolreconf.base.errors import InputError
from msolreconf.graphs.decoding import decode
from msolreconf.graphs.decomposition import validate
from msolreconf.graphs.formats import GRAPH_FORMATS, format_dimacs, parse_graph
from msolreconf.graphs.formats.sets import parse_sets
from msolreconf.graphs.formats.td import parse_td
from msolreconf.graphs.graph import Graph
from support.graph_files import SAMPLES, content, having, noted

FAMILIES = [
    list(range(1, 13)),
    list(range(0, 1200, 100)),
    list("abcepstlnuvx"),
    [f"node{i}" for i in range(12)],
    ["Ann", "Bob", "Chloé", "Dan", "Eve", "Fay", "Gus", "Hal", "Ida", "Jo", "Kim", "Léa"],
    [
        *("New York", "São Paulo", "Paris, Texas", "O'Hare", 'the "Loop"', "St. Louis (MO)"),
        *("東京", "A;B", "Route 66", "x|y", "Zürich", "Rio de Janeiro"),
    ],
]
HEADERS = [None, ("source", "target"), ("From", "To"), ("Node 1", "Node 2"), ("Left end", "Other")]


def random_table(rng):
    names = rng.choice(FAMILIES)
    edges = list(
        {frozenset(pair): pair for pair in (rng.sample(names, 2) for _ in range(rng.randint(2, 12)))}.values()
    )
    header, weighted = rng.choice(HEADERS), rng.random() < 0.4
    rows = [[*edge, *[rng.choice([1, 2.5, 30])] * weighted] for edge in edges]
    if header:
        rows.insert(0, [*header, *["weight"] * weighted])
        if rng.random() < 0.3:
            rows.insert(0, ["Links as of last year", *[""] * rng.choice([0, 1 + weighted])])
    out = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    csv.writer(out, delimiter=rng.choice(",;\t "), quoting=quoting, lineterminator="\n").writerows(rows)
    return out.getvalue(), having(*edges), header


def test_a_table_is_read_rightly_or_refused_as_ambiguous():
    rng = random.Random(1)
    outcomes = Counter()
    for _ in range(1500):
        text, expected, header = random_table(rng)
        try:
            with noted():
                assert content(parse_graph(text, "g")) == expected, text
            outcomes["read"] += 1
        except InputError as error:
            assert header in (None, HEADERS[-1]) and " --" in str(error), (text, error)
            outcomes["refused"] += 1
    assert outcomes["read"] > 5 * outcomes["refused"]


def test_what_networkx_and_we_write_reads_back():
    rng = random.Random(2)
    for _ in range(30):
        theirs = nx.gnp_random_graph(rng.choice([2, 3, 4, 5, 8, 16, 17, 64]), rng.random() ** 3, seed=rng)
        expected = having(*theirs.edges, isolated=theirs)
        texts = [
            (nx.to_graph6_bytes(theirs, header=rng.random() < 0.5).decode(), "g"),
            (nx.to_sparse6_bytes(theirs, header=rng.random() < 0.5).decode(), "g"),
            ("\n".join(nx.generate_graphml(theirs)), "g"),
            ("\n".join(nx.generate_adjlist(theirs)), "g.adjlist"),
        ]
        for text, place in texts:
            graph = parse_graph(text, place)
            assert content(graph) == expected, text
        assert parse_graph(format_dimacs(graph), "g").adj == graph.adj
        if theirs.edges:
            with noted():
                assert content(parse_graph("\n".join(nx.generate_edgelist(theirs)), "g")) == having(
                    *theirs.edges
                )


PIECES = [*"\"',;\t\n #{}()[]<>:-.~?“²١\xa0", "e ", "p ", "b ", "s ", "0", "99", "sep=", "source", "&#0;"]


def damaged(rng, data):
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(data))
        piece = rng.choice(
            [b"", rng.randbytes(1), data[rng.randint(0, at) : at], *[rng.choice(PIECES).encode()] * 4]
        )
        data = data[:at] + piece + data[at + rng.choice([0, 0, 1, 5]) :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_something_valid_or_a_message(name):
    rng = random.Random(name)
    path = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3)])
    for _ in range(300):
        data = damaged(rng, SAMPLES[name].encode())
        try:
            with noted():
                text = decode(data, name)
                if name.endswith(".td"):
                    validate(path, parse_td(text, name, path))
                elif name.endswith(".dat"):
                    start, target, _ = parse_sets(text, name, path)
                    assert {*(start or ()), *(target or ())} <= set(range(5))
                elif "~" not in text:  # which may declare millions of vertices
                    graph = parse_graph(text, name, rng.choice([None, rng.choice(GRAPH_FORMATS)]))
                    assert len(set(graph.names)) == graph.n
                    assert graph.adj == Graph.from_edges(graph.n, graph.edges()).adj
        except InputError as error:
            assert str(error).startswith(name) and "\n" not in str(error), data


@pytest.mark.parametrize(
    "answer",
    [b'{"answer": "yes", "length": 1, "steps": [{"add": 4, "remove": "3"}]}', b"s 1\nt 2\na YES\na 1\na 2\n"],
)
def test_a_damaged_answer_gives_vertices_of_the_graph_or_a_message(answer):
    rng = random.Random(3)
    read = 0
    for _ in range(500):
        try:
            with noted():
                claim = parse_answer(decode(damaged(rng, answer), "f"), "f", Graph([()] * 5))
        except InputError as error:
            assert str(error).startswith("f:")
        else:
            read += 1
            assert {v for step in claim.steps or () for v in step} <= {None, *range(5)}
    assert 10 < read < 490
