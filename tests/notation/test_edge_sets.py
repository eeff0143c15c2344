"""Problems about edges, as users meet them."""

import copy
import json
import pickle
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import msolreconf
from msolreconf import InputError, Step, load, parse
from msolreconf.graphs.convert import from_networkx, to_networkx
from msolreconf.graphs.formats import parse_members, read_graph
from msolreconf.graphs.incidence import IncidenceGraph
from support.data import DATA, needs_data

PAIRED = "minimize X: dominating(X) and exists M subset E. matching(M) and ends(M) = X"
BOARD = nx.grid_2d_graph(6, 6)


@pytest.fixture
def house(cli):
    """A square 1 2 3 4 with the roof 5 over 1 and 2."""
    Path("g.col").write_text("p edge 5 6\ne 1 2\ne 2 3\ne 3 4\ne 4 1\ne 1 5\ne 2 5\n")
    Path("s.dat").write_text("s 1-2 2-3 3-4 1-5\nt 5-2 1-4 4-3 5-1\n")
    return cli


def kirchhoff(g):
    """The determinant of the Laplacian without its first row and column."""
    _, *rest = g
    rows = [[Fraction(g.degree(u) if u == v else -g.has_edge(u, v)) for v in rest] for u in rest]
    determinant = 1
    while rows:
        (pivot, *top), *below = rows
        determinant *= pivot
        rows = [
            [a - b * first / pivot for a, b in zip(row, top, strict=True)] if first else row
            for first, *row in below
        ]
    return determinant


def test_the_counts_of_the_board():
    assert msolreconf.count("perfect-matching", BOARD) == 6728
    assert msolreconf.count("hamiltonian-cycle", BOARD) == 1072


@pytest.mark.parametrize("g", [BOARD, nx.petersen_graph(), nx.wheel_graph(30)])
def test_spanning_trees_are_as_many_as_kirchhoff_says(g):
    assert msolreconf.count("spanning-tree", g) == int(kirchhoff(g))


@needs_data
def test_the_spanning_trees_of_ieee_57():
    g = to_networkx(read_graph(str(DATA / "catalogue/graphs/ieee-57.gr")))
    assert msolreconf.count("spanning-tree", g) == int(kirchhoff(g)) == 61_946_380_490_028


def test_best_sets_equal_those_of_networkx():
    g = nx.connected_watts_strogatz_graph(41, 3, 0.5, seed=1)
    matching, cover = (msolreconf.solve(name, g) for name in ("matching", "edge-cover"))
    assert nx.is_matching(g, matching.set) and matching.size == len(nx.max_weight_matching(g))
    assert nx.is_edge_cover(g, cover.set) and cover.size == len(g) - matching.size


def test_a_vertex_problem_may_quantify_over_edges():
    best = msolreconf.solve(parse(PAIRED), nx.path_graph(13))
    assert best.size == 8 and best.set <= set(range(13))
    result = msolreconf.check(parse(PAIRED), nx.cycle_graph(4), {0, 1}, {2, 3}, rule="tj")
    assert result.length == 2 and all(isinstance(v, int) for step in result.steps for v in step)


def test_check_and_verify_speak_of_edges(house):
    run = house("check spanning-tree g.col s.dat --rule tj")
    assert run.out.startswith("yes: 2 steps") and "{1-4, 1-5, 2-5, 3-4}" in run.out
    answer = house("check spanning-tree g.col s.dat --rule tj --json").json
    assert sorted(step["remove"] for step in answer["steps"]) == [[1, 2], [2, 3]]
    for options in "--json", "--format core":
        Path("answer").write_text(house(f"check spanning-tree g.col s.dat --rule tj {options}").out)
        assert house("verify spanning-tree g.col s.dat answer --rule tj").out == "valid: 2 steps\n"


@pytest.mark.parametrize(
    ("step", "rule", "words"),
    [
        ({"remove": [4, 3], "add": "2-5"}, "tj", "(move 3-4 -> 2-5) the set is not feasible"),
        ({"remove": [1, 4], "add": [2, 5]}, "tj", "removes 1-4, which is not in the set"),
        ({"remove": [3, 2], "add": [1, 4]}, "ts", "from 2-3 to 1-4, but they share no end"),
        ({"add": [1, 4]}, "tj", "must remove one edge and add another"),
        ({"add": [1, 4]}, "tar", "edges 1-2, 2-3, 3-4 and 1-4 form a cycle, which breaks 'forest(F)'"),
        ({"add": [1, 3]}, "tar", "answer: step 1: the graph has no edge 1-3"),
        ({"add": 4}, "tar", "an edge is a list of two vertices"),
    ],
)
def test_a_bad_step_is_told_in_edges(house, step, rule, words):
    Path("answer").write_text(json.dumps([step]))
    run = house(f"verify spanning-tree g.col s.dat answer --rule {rule}")
    assert run.status in (1, 2) and words in run.out + run.err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("check matching g.col bad.dat", "bad.dat:2: the graph has no edge 3-1"),
        ("check matching g.col --start 1-9 --target {}", "--start: vertex 9 is out of range"),
        ("check matching g.col --start 1,2 --target {}", "'1' is no edge"),
        ("check clique g.col --start 1-2 --target {}", "it looks like an edge"),
        ("check matching g.col --start 1-2,2-3 --target {}", "not feasible: vertex 2 breaks 'matching(M)'"),
        (
            "check spanning-tree g.col --start 1-2 --target 1-2",
            "vertices 1 and 3 lie in different components",
        ),
        ("check matching g.col --start 1-2 --target 3-4 -k 2", "has 1 edge, but k = 2"),
    ],
)
def test_bad_input_has_its_place(house, command, words):
    Path("bad.dat").write_text("s 1-2\nt 3-1\n")
    run = house(command)
    assert run.status == 2 and words in run.err


@pytest.mark.parametrize(
    "text",
    [
        '"New York"-"Aix-en-Provence" Nice-"New York"',
        '{Aix-en-Provence-"New York", "New York" - Nice}',
        "“New York”–Aix-en-Provence;Nice--“New York”",
        '[("New York", "Aix-en-Provence"), (Nice, "New York")]',
    ],
)
def test_edges_as_people_type_them(text):
    g = nx.Graph([("New York", "Aix-en-Provence"), ("New York", "Nice"), ("Nice", "Aix-en-Provence")])
    graph = IncidenceGraph(from_networkx(g), True, False)
    edges = parse_members(text, graph, "here")
    assert sorted(str(graph.names[e]) for e in edges) == ['"New York"-"Aix-en-Provence"', '"New York"-Nice']


def test_every_name_of_an_edge_reads_back_and_none_is_guessed():
    g = nx.complete_graph(["a", "a-b", "b-c", "c", -1, (0, 1), 'say "hi"', "{x", "[", "O'Hare"])
    graph = IncidenceGraph(from_networkx(g), True, False)
    for e in graph.new:
        assert parse_members(str(graph.names[e]), graph, "here") == {e}
    with pytest.raises(InputError, match="in two ways"):
        parse_members("a-b-c", graph, "here")


def test_labels_of_both_sorts_and_the_user_s_decomposition(house):
    Path("p.msol").write_text(
        "label Fixed subset E, Leaves\n"
        "minimize F subset E: spanning(F) and forest(F) and Fixed subset F "
        "and forall v in Leaves. |edges(v) inter F| = 1"
    )
    Path("l.dat").write_text("l Fixed 2-1\nl Leaves 5 3\n")
    Path("g.td").write_text("s td 3 3 5\nb 1 1 2 5\nb 2 1 2 3\nb 3 1 3 4\n1 2\n2 3\n")
    assert house("count p.msol g.col l.dat --td g.td").out == "4\n"
    listed = house("list p.msol g.col l.dat --label Leaves=5,3,4").out.split()
    assert sorted(listed) == ["{1-2,1-4,1-5,2-3}", "{1-2,1-4,2-3,2-5}"]
    assert house("check spanning-tree g.col s.dat --rule ts --td g.td --engine automaton").status == 0
    Path("g.td").write_text("s td 1 4 5\nb 1 1 2 3 4\n")
    assert "vertex 5 is in no bag" in house("count p.msol g.col l.dat --td g.td").err


def test_explore_solve_and_streams_count_the_user_s_graph(house):
    facts = house("explore spanning-tree g.col --rule tj --json").json
    assert [facts[key] for key in ("n", "m", "best", "sets", "components")] == [5, 6, 4, 11, 1]
    assert len(house("solve matching g.col --json").json["set"][0]) == 2
    Path("many.g6").write_text("Bw\nC~\nBO\n")
    assert house("solve matching many.g6").out.startswith("Bw n=3 m=3 size=1 set={0-1}\nC~ n=4 m=6 size=2")
    run = house("explore matching many.g6 --rule ts --start 1-0 -j 1 --json")
    assert [json.loads(line)["sets"] for line in run.out.splitlines()] == [3, 6]
    assert run.status == 2 and "many.g6:3: the graph has no edge 0-1" in run.err


@pytest.mark.parametrize("options", ["--rule ts -l 1", "--rule tj --tokens 2 -l 1", "-l 2"])
def test_omega_parses_back_and_holds_for_the_sets_so_near(house, options):
    Path("omega.msol").write_text(house(f"compile matching {options}").out)
    reached = house("list omega.msol g.col --label Start=1-2,3-4").out.split()
    sets = house("list matching g.col").out.split()
    near = [
        one
        for one in sets
        if not house(f"check matching g.col --start 1-2,3-4 --target {one} {options}").status
    ]
    assert sorted(reached) == sorted(near) and 1 < len(near) < len(sets)


def test_python_takes_and_gives_pairs():
    g = nx.grid_2d_graph(2, 2)
    start, target = [((0, 1), (0, 0))], [{(1, 0), (1, 1)}]
    result = msolreconf.check("matching", g, start, target, rule="tj")
    assert result.steps == [Step(((0, 0), (0, 1)), ((1, 0), (1, 1)))]
    for sequence in result, result.to_json(), list(result.sets()), [{"remove": start[0], "add": target[0]}]:
        assert msolreconf.verify("matching", g, start, target, sequence, rule="tj")
    assert pickle.loads(pickle.dumps(result)).steps == copy.deepcopy(result).steps == result.steps
    assert len(msolreconf.explore(load("matching"), g).to_networkx()) == 7
    for bad, cause in ([((0, 0), (1, 1))], "no edge of the graph"), ([7], "pairs of vertices"):
        with pytest.raises(InputError, match=cause):
            msolreconf.check("matching", g, bad, target)


def test_a_vertex_may_be_named_like_an_edge():
    g = nx.cycle_graph([(0, 1), 0, 1, (1, 0)])
    ends, options = ([((0, 1), 0), (1, (1, 0))], [(0, 1), ((1, 0), (0, 1))]), {"rule": "tj", "tokens": 2}
    result = msolreconf.check("perfect-matching", g, *ends, **options)
    assert msolreconf.verify("perfect-matching", g, *ends, result, **options).length == 1


def test_omega_needs_no_word_that_a_def_may_hide(cli):
    Path("p.msol").write_text("def ends := true minimize X subset E: forall e in X. exists v in e. ends")
    assert "exists v in e." in cli("compile p.msol --rule ts -l 1").out
