"""explore and list on one graph, from the command line and from Python."""

import csv
import json
import pickle
import sys
import threading
from itertools import islice
from pathlib import Path

import networkx as nx
import pytest

from msolreconf import Fault, InputError, UnknownAnswer, exploration, explore, feasible_sets, parse
from msolreconf.graphs.formats import parse_graph, read_graph
from msolreconf.graphs.formats.graph6 import format_graph6
from msolreconf.solvers.engines import tables
from msolreconf.solvers.portfolio import surveying
from msolreconf.solvers.processes.race import Part
from msolreconf.solvers.question.survey import Survey
from support.commands import COMMAND, spawn
from support.graph_files import content, having

ENGINES = ["auto", "tables", "sat", "symbolic"]
RING = nx.cycle_graph("abcdef")


def saved(graph):
    nx.write_edgelist(graph, "g.txt", data=False)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_json_of_a_ring(cli, engine):
    """Three opposite pairs dominate it, each with four supersets, and so do two alternating triples."""
    saved(RING)
    run = cli(f"explore dominating-set g.txt -k 3 --diameter --threshold --json --engine {engine}")
    ends = run.json["diameter_sets"]
    counts = {"best": 2, "sets": 17, "moves": 12, "components": 5, "largest": 5, "frozen": 2}
    assert (
        run.json.items() >= {"answer": "yes", "n": 6, "m": 6, **counts, "diameter": 2, "threshold": 4}.items()
    )
    assert run.status == 0 and len(set(ends[0]) ^ set(ends[1])) == 2 and "farthest" not in run.json


def test_the_text_and_the_start_of_a_sets_file(cli):
    assert (
        cli("explore independent-set g.col s.dat --rule tj").out.splitlines()[0]
        == "the component of the start"
    )
    far = cli("explore independent-set g.col s.dat --rule tj --json").json["farthest"]
    target = ",".join(map(str, far["set"]))
    assert (
        cli(f"check independent-set g.col s.dat --target {target} --rule tj --json").json["length"]
        == far["distance"]
        > 2
    )


def test_no_sets_are_a_yes(cli):
    Path("p.msol").write_text("minimize X: |X| > 99")
    run = cli("explore p.msol g.col --slack 1 --diameter --threshold --json")
    assert run.status == 0 and [run.json[key] for key in ("best", "diameter", "threshold")] == [None] * 3
    assert [run.json[key] for key in ("sets", "moves", "components", "largest", "frozen")] == [0] * 5
    assert cli("list p.msol g.col") == (0, "", "") and cli("explore p.msol g.col").out.startswith("no sets\n")


@pytest.mark.parametrize("command", ["explore", "list"])
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--start 1,2", "the start set is not feasible: vertices 1 and 2 break"),
        ("--start 1,2 --engine sat", "the start set is not feasible"),
        ("--start 1 -k 2", "the start set has 1 vertex, but k is 2"),
        ("--start 1 --slack 0 --engine symbolic", "the best size is 4, with a slack of 0"),
        ("--size -1", "the size cannot be negative"),
        ("--rule hop", "there is no rule 'hop'"),
    ],
)
def test_bad_input(cli, command, options, words):
    run = cli(f"{command} independent-set g.col {options}")
    assert (run.status, run.out) == (2, "") and words in run.err


def test_a_limit_keeps_what_is_known(cli):
    """The sets of the ring are counted at once. They are too many to list for the diameter."""
    saved(nx.cycle_graph(80))
    run = cli("explore independent-set g.txt --diameter --json --export r.gml --html r.html --timeout 60")
    assert run.status == 2 and "limit for handing it over whole" in run.err and not Path("r.gml").exists()
    run = cli("explore independent-set g.txt --diameter --json --timeout 60")
    assert (run.status, run.json["answer"], run.json["diameter"]) == (3, "unknown", None)
    assert (run.json["best"], run.json["components"], run.json["sets"]) == (40, 1, 52361396397820127)
    run = cli("explore independent-set g.txt --engine sat --timeout 0.3 --export r.gml --html r.html")
    assert (
        run.status == 3 and run.out.startswith("unknown: the time limit") and "sets        unknown" in run.out
    )
    assert "r.gml is not written" in run.err and not Path("r.gml").exists() and Path("r.html").exists()
    assert "would be too large" in cli("explore independent-set g.txt --engine tables").out


def test_the_limits_cover_the_export(tmp_path):
    nx.write_edgelist(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5)), tmp_path / "g", data=False)
    run = spawn(
        *["explore", "dominating-set", "g", "-k", "10", "--memory", "150", "--export", "r.gml", "--json"],
        cwd=tmp_path,
    )
    assert (run.status, run.json["answer"]) == (3, "yes") and not (tmp_path / "r.gml").exists()
    assert "the memory limit was reached while the graph was being exported" in run.err


def test_an_unfinished_iterator_ends_quietly():
    script = (
        "import msolreconf, networkx\ndef keeps_the_globals(): pass\n"
        "sets = msolreconf.feasible_sets('dominating-set', networkx.path_graph(40))\n"
        "print(len(next(sets)) > 13)"
    )
    assert spawn("-c", script, command=[sys.executable]) == (0, "True\n", "")


def test_engines_that_differ_are_a_fault():
    class Race:
        def results(self, _):
            yield from [("sat", Part({"best": 2})), ("symbolic", Part({"best": 3}))]

    with pytest.raises(Fault, match="disagree on best"):
        surveying._gather(Race(), [], Survey(), {}, "auto")


def test_a_set_that_is_named_is_checked(monkeypatch):
    monkeypatch.setattr(tables.Tables, "pick", lambda *_: 0)
    with pytest.raises(Fault, match="not feasible"):
        explore("dominating-set", RING, start=["a", "d"])


@pytest.mark.parametrize("engine", ENGINES)
def test_list(cli, engine):
    saved(RING)
    ask = f"list dominating-set g.txt --engine {engine}"
    assert sorted(cli(f"{ask} --slack 0").out.split()) == ["{a,d}", "{b,e}", "{f,c}"]
    listed = [json.loads(line) for line in cli(f"{ask} -k 3 --start a,d --json").out.splitlines()]
    assert sorted(map(sorted, listed)) == sorted(sorted({"a", "d", v}) for v in "abcef")
    assert [len(cli(f"{ask} --limit {most}").out.split()) for most in (0, 5, 10**30)] == [0, 5, 39]
    assert cli(f"list independent-set g.txt --size 0 --engine {engine}").out == "{}\n"


@pytest.mark.parametrize(
    "graph", [nx.path_graph(200), nx.gnp_random_graph(90, 0.2, 1)], ids=["narrow", "wide"]
)
def test_list_streams_and_stops(tmp_path, graph):
    nx.write_edgelist(graph, tmp_path / "g.txt", data=False)
    script = f"set -o pipefail; {' '.join(COMMAND)} list vertex-cover g.txt | head -3"
    run = spawn("-c", script, command=["bash"], cwd=tmp_path)
    assert (run.status, run.err, len(set(run.out.split()))) == (0, "", 3)


def test_a_list_that_a_limit_ends_says_so(cli):
    saved(nx.path_graph(200))
    run = cli("list vertex-cover g.txt --timeout 0.3")
    assert run.status == 3 and "the list is not complete: the time limit" in run.err
    with pytest.raises(UnknownAnswer, match="not complete"):
        sum(1 for _ in feasible_sets("vertex-cover", nx.path_graph(200), timeout=0.2))


def test_feasible_sets_is_lazy_but_checks_its_arguments_at_once():
    path = nx.path_graph(200)
    first = list(islice(feasible_sets("independent-set", path, k=5), 3))
    assert len(set(first)) == 3 and all(len(one) >= 5 and not path.subgraph(one).size() for one in first)
    with pytest.raises(InputError, match="no engine 'brute'"):
        feasible_sets("independent-set", path, engine="brute")


def test_the_result_in_python():
    problem = parse("label Home  minimize X: Home subset X and dominating(X)")
    result = explore(problem, RING, labels={"Home": ["a"]}, k=4, start=["a", "d"], diameter=True)
    graph = pickle.loads(pickle.dumps(result)).to_networkx()
    assert set(graph) == set(feasible_sets(problem, RING, labels={"Home": ["a"]}, k=4))
    assert result and (len(graph), graph.size()) == (result.sets, result.moves)
    assert result.component_sizes == {len(graph): 1} and result.diameter == nx.diameter(graph)
    assert dict(graph.nodes(data="distance")) == dict(nx.shortest_path_length(graph, frozenset("ad")))
    assert graph.nodes[result.farthest.set] == {
        "size": 4,
        "component": 0,
        "distance": result.farthest.distance,
    }
    assert f"sets {len(graph)}," in repr(result) and "farthest" in str(result)


def test_an_unknown_result_and_one_too_large(monkeypatch):
    result = explore("dominating-set", RING, timeout=1e-9)
    assert (result.answer, result.sets, result.component_sizes) == ("unknown", None, None)
    for use in bool, type(result).to_networkx:
        with pytest.raises(UnknownAnswer):
            use(result)
    monkeypatch.setattr(exploration, "MAX_LISTED", 50)
    with pytest.raises(InputError, match="more than 50 sets and moves"):
        explore("dominating-set", RING).to_networkx()


def test_from_a_thread():
    found = []

    def ask():
        ring = nx.cycle_graph(30)
        found.extend(
            [explore("dominating-set", ring, slack=0).sets, len(list(feasible_sets("clique", ring)))]
        )

    thread = threading.Thread(target=ask)
    thread.start()
    thread.join()
    assert found == [3, 61]


def _read_table(path):
    graph = nx.Graph()
    for row in csv.DictReader(Path(path).read_text().splitlines()):
        graph.add_edges_from([row.values()]) if row["target"] else graph.add_node(row["source"])
    return graph


def _read_ours(path):
    read = read_graph(path)
    return nx.Graph(dict(enumerate(read.adj)))


def _read_json(path):
    data = json.loads(Path(path).read_text())
    graph = nx.empty_graph([node["id"] for node in data["nodes"]])
    graph.add_edges_from((edge["source"], edge["target"]) for edge in data["edges"])
    return graph


READERS = {
    "graphml": nx.read_graphml,
    "gexf": nx.read_gexf,
    "gml": nx.read_gml,
    "g6": nx.read_graph6,
    "s6": nx.read_sparse6,
    "json": _read_json,
    "csv": _read_table,
    "col": _read_ours,
    "gr": _read_ours,
}


@pytest.mark.parametrize("ending", READERS)
def test_exported_files_read_back(cli, ending):
    ring = nx.cycle_graph(["<a>", "b&c", 'd"e', "f, g", "Zoë", "h\\"])
    nx.write_graphml(ring, "g.graphml")
    assert cli(f"explore dominating-set g.graphml -k 3 --export r.{ending}").status == 0
    graph = READERS[ending](f"r.{ending}")
    assert nx.is_isomorphic(graph, explore("dominating-set", ring, k=3).to_networkx())
    if ending in ("graphml", "gexf", "gml", "json", "csv"):
        assert set(graph) == set(cli("list dominating-set g.graphml -k 3").out.splitlines())


@pytest.mark.parametrize("problem", ["independent-set", "matching"])
@pytest.mark.parametrize("ending", ["graphml", "gexf"])
def test_names_that_xml_cannot_hold_are_escaped(cli, ending, problem):
    labels = "&#55357;", "&#65535;", "&#55357;&#56832;"
    nodes = "".join(f'node [ id {v} label "{label}" ] ' for v, label in enumerate(labels))
    Path("g.gml").write_text(f"graph [ {nodes} edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]")
    assert cli(f"explore {problem} g.gml --export r.{ending}").status == 0
    names = " ".join(READERS[ending](f"r.{ending}"))
    assert all(name in names for name in ("\\ud83d", "\\uffff", "😀"))


@pytest.mark.parametrize("options", ["--rule ts", "--rule tj -k 3", "-k 3", "-k 0"])
def test_we_read_our_own_csv_with_its_frozen_sets(cli, options):
    nx.write_graphml(nx.cycle_graph(["a", "b c", 'd"e', "f,g", "h", "i"]), "g.graphml")
    for ending in "csv", "graphml":
        assert cli(f"explore independent-set g.graphml {options} --export r.{ending}").status == 0
    theirs = nx.read_graphml("r.graphml")
    assert content(read_graph("r.csv")) == having(*theirs.edges, isolated=theirs)


@pytest.mark.parametrize("separator", [",", ", ", ";", "\t"])
def test_the_empty_set_in_a_csv_that_was_saved_again_is_no_dict_of_attributes(separator):
    text = 'source|target\n{1}|{}\n"{1,2}"|{}\n{3}|\n'.replace("|", separator)
    assert content(parse_graph(text, "r.csv")) == having(("{1}", "{}"), ("{1,2}", "{}"), isolated=["{3}"])


def test_json_has_the_edges_where_old_and_new_networkx_look(cli):
    cli("explore independent-set g.col --export r.json")
    data = json.loads(Path("r.json").read_text())
    assert data["links"] == data["edges"] != []


@pytest.mark.parametrize("n", [0, 1, 2, 5, 62, 63, 64, 200])
def test_graph6_is_written_as_networkx_writes_it(n):
    graph = nx.gnp_random_graph(n, 0.3, seed=n)
    code = format_graph6(n, [(v, u) for u, v in graph.edges])
    assert code == nx.to_graph6_bytes(graph, header=False).decode().strip()


def test_a_dot_file_and_files_that_are_refused(cli):
    assert cli("explore independent-set g.col -k 3 --rule tj --export r.dot").status == 0
    known, text = cli("explore independent-set g.col -k 3 --rule tj --json").json, Path("r.dot").read_text()
    assert (text.count("[label="), text.count(" -- ")) == (known["sets"], known["moves"])
    for options, words in (
        ("r.png", "no format has the ending"),
        ("g.col", "one of the inputs"),
        ("r --html r", "same file"),
    ):
        assert words in cli(f"explore independent-set g.col --export {options}").err
