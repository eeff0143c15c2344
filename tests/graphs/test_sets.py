"""Sets files, and vertex names as people type them."""

import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import format_sets, parse_vertices, quote_name
from msolreconf.graphs.formats.sets import parse_sets
from msolreconf.graphs.graph import Graph
from support.graph_files import noted

NUMBERED = Graph([()] * 7)
NAMED = Graph([()] * 7, ["New York", "Zürich", "O'Hare", "Paris, Texas", 'the "Loop"', "#1", (0, 1)])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("s 1 2\nt 3", ({0, 1}, {2}, {})),
        ("T 3\nS 1,2", ({0, 1}, {2}, {})),
        ("start: {1, 2}\ntarget = [3] # done", ({0, 1}, {2}, {})),
        ("s set()\nt (3,)\nl A' ∅", (set(), {2}, {"A'": set()})),
        ("s\nt 3", (set(), {2}, {})),
        ("l Red 1\nlabel Blue", (None, None, {"Red": {0}, "Blue": set()})),
    ],
)
def test_sets(text, expected):
    assert parse_sets(text, "f", NUMBERED) == expected
    assert parse_sets(format_sets(NUMBERED, *expected), "f", NUMBERED) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s 1\nt 8", "f:2: vertex 8 is out of range: .* 1 to 7"),
        ("s 0\nt 1", "f:1: vertex 0 is out of range"),
        ("s 1\nt x", "f:2: unknown vertex 'x'"),
        ("s 1\nt 2\ns 3", "f:3: the start set was already given on line 1"),
        ("s 1\nl 2 3", "f:2: the label's name is missing"),
        ("s 1\nx 2", "f:2: expected 's'"),
        ("c nothing", "there are no sets"),
        ("p edge 7 1\ne 1 2", "looks like a graph, where start and target sets"),
        ("1 2\n2 3", "looks like a graph"),
        ("s td 1 1 7\nb 1 1", "looks like a tree decomposition"),
        ("s 1\nt 1\na YES\na 1", "looks like an answer"),
    ],
)
def test_mistakes_in_sets(text, message):
    with pytest.raises(InputError, match=message):
        parse_sets(text, "f", NUMBERED)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", set()),
        ("{}", set()),
        ('"New York" Zürich', {0, 1}),
        ("New York,Zürich", {0, 1}),
        ("“New York”; O'Hare", {0, 2}),
        ("Paris, Texas", {3}),
        ("{(0, 1), Zürich}", {1, 6}),
        ("(0,1)", {6}),
        ("Zu\u0308rich", {1}),
        (" ".join(map(quote_name, NAMED.names)), set(range(7))),
    ],
)
def test_names(text, expected):
    assert parse_vertices(text, NAMED, "--start") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Zurich", "unknown vertex 'Zurich'; did you mean 'Zürich'"),
        ("York", 'did you mean "New York", in quotes'),
        ("New York,Zurich", "unknown vertex 'Zurich'"),
        ('"New York', "not closed"),
        ("xyz", 'the graph\'s vertices are "New York", Zürich'),
    ],
)
def test_unknown_names(text, message):
    with pytest.raises(InputError, match=f"--start: .*{message}"):
        parse_vertices(text, NAMED, "--start")


def test_a_list_with_two_readings_is_refused():
    with pytest.raises(InputError, match="in two ways"):
        parse_vertices("a b", Graph([()] * 3, ["a", "b", "a b"]), "--start")


def test_a_gap_in_the_numbers_names_the_nearest():
    with pytest.raises(InputError, match="no vertex 18; the nearest is 20"):
        parse_vertices("18", Graph([()] * 3, [10, 20, 30]), "--start")


def test_a_repeated_vertex_counts_once():
    with noted() as notes:
        assert parse_vertices("1 2 1", NUMBERED, "--start") == {0, 1}
    assert "more than once" in notes[0]
