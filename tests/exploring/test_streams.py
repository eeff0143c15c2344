"""Many graphs through explore, solve and count."""

import bz2
import gzip
import json
import lzma
import os
import pty
import select
import signal
import subprocess
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf import sweeping
from msolreconf.graphs.formats.graph6 import parse_code
from msolreconf.solvers.processes.failures import Killed
from support.cluster import cluster
from support.commands import COMMAND, spawn
from support.small_graphs import code, connected_graphs, lines

FOUR = lines(4)
HARD = code(nx.gnp_random_graph(200, 0.1, seed=1))


def rows(run):
    return [json.loads(line) for line in run.out.splitlines()]


def codes(run):
    return [line.split()[0] for line in run.out.splitlines()]


def test_codes_are_read_as_networkx_reads_them():
    for seed in range(200):
        rng = Random(seed)
        graph = nx.gnp_random_graph(rng.randrange(20), rng.random(), seed)
        for line in code(graph), nx.to_sparse6_bytes(graph, header=False).decode().strip():
            read = parse_code(line, "here")
            assert [list(near) for near in read.adj] == [sorted(graph[v]) for v in graph]


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize(
    ("command", "options"), [("explore", {"rule": "ts", "slack": 1}), ("solve", {}), ("count", {"k": 3})]
)
def test_each_graph_gets_its_own_answer_in_order(cli, command, options, jobs):
    graphs = [*connected_graphs(5), nx.cycle_graph(30), nx.empty_graph(0), *connected_graphs(6)]
    Path("g.txt").write_text("".join(f"{code(graph)}\n" for graph in graphs))
    flags = " ".join(f"{'-' if len(key) == 1 else '--'}{key} {value}" for key, value in options.items())
    run = cli(f"{command} dominating-set g.txt --json -j {jobs} {flags}")
    assert (run.status, run.err) == (0, "")
    for row, graph in zip(rows(run), graphs, strict=True):
        expected = getattr(msolreconf, command)("dominating-set", graph, **options).to_json()
        expected |= {"graph": code(graph), "n": len(graph), "m": graph.size()}
        assert row.keys() == expected.keys()
        assert all(row[key] == expected[key] for key in row.keys() - {"engine", "set", "best_set"})


def test_lines_of_text(cli):
    Path("g.g6").write_text("Bw\n:Bd\n")
    assert cli("count clique g.g6").out == "Bw n=3 m=3 count=8\n:Bd n=3 m=2 count=6\n"
    assert (
        cli("solve clique g.g6 -k 3").out == "Bw n=3 m=3 size=3 set={0,1,2}\n:Bd n=3 m=2 size=none set=none\n"
    )
    assert cli("explore clique g.g6 --size 1 --rule ts --start 0 --first").out == (
        "Bw n=3 m=3 best=3 sets=3 moves=3 components=1 largest=3 frozen=0 farthest=1\n"
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_where_and_first(cli, jobs):
    Path("g.g6").write_text(lines(5, 6, 7))
    ask = f"explore zero-forcing g.g6 --rule tj --slack 0 --json -j {jobs}"
    wanted = [row for row in rows(cli(ask + " --diameter")) if row["diameter"] > row["best"] - 1 > 1]
    assert 1 < len(wanted) < 900
    assert rows(cli(ask, "--where", "diameter > best - 1 > 1")) == wanted
    assert rows(cli(ask, "--where", "diameter > best - 1 > 1", "--first")) == wanted[:1]
    assert cli(ask, "--where", "n > 7", "--first") == (0, "", "none of 986 graphs matches\n")


def test_the_first_match_gets_the_files(cli):
    Path("g.g6").write_text(lines(5, 6))
    ask = "explore zero-forcing g.g6 --rule tj --slack 0 --export r.graphml --html r.html"
    assert "choose it by --where and --first" in cli(ask).err and not os.path.exists("r.html")
    assert cli(ask, "--first", "--where", "components > 1 and frozen = 0").status == 0
    assert sorted(map(len, nx.connected_components(nx.read_graphml("r.graphml")))) == [2, 2]
    assert "not connected" in Path("r.html").read_text()


@pytest.mark.parametrize("jobs", [1, 2])
def test_bad_lines_are_reported_and_the_rest_go_on(cli, jobs):
    Path("g").write_text("no graph\nBw\n\n# a comment\nCF\nC\n&AG\nB~\nBo\nC~\nA_\n@\n")
    run = cli(f"count clique g -j {jobs}")
    assert (run.status, codes(run)) == (2, ["Bw", "CF", "Bo", "C~", "A_", "@"])
    assert [line.split()[:2] for line in run.err.splitlines()] == [
        ["error:", f"g:{n}:"] for n in (1, 6, 7, 8)
    ]


def test_labels_and_the_start_hold_for_each_graph(cli):
    Path("g.g6").write_text("Bg\nCh\nDhC\nC~\n")
    run = cli("solve steiner-set g.g6 --label Terminals=0,3 --json")
    assert [row["size"] for row in rows(run)] == [4, 4, 2] and "g.g6:1: the graph has no vertex 3" in run.err
    run = cli("explore independent-set g.g6 --start 0,2 --rule ts --json")
    assert [row["sets"] for row in rows(run)] == [
        1,
        3,
        6,
    ] and "g.g6:4: the start set is not feasible" in run.err
    assert cli("solve steiner-set g.g6").err.count("needs the label Terminals") == 1


SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "no last line end": lambda text: text.strip().encode(),
    "header": lambda text: f">>graph6<<{text}".encode(),
    "with geng's messages": lambda text: f">A geng -cd1D3 n=4 e=3-6\n{text}>Z 6 graphs generated\n".encode(),
    "gzip, in two parts": lambda text: gzip.compress(text[:7].encode()) + gzip.compress(text[7:].encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED)
def test_streams_as_people_save_them(cli, way):
    Path("g").write_bytes(SAVED[way](FOUR))
    run = cli("count clique g -j 1")
    assert (run.status, run.err, codes(run)) == (0, "", FOUR.split())


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_cut_file_is_answered_up_to_the_cut(cli, jobs):
    text = lines(7) * 20
    Path("g.gz").write_bytes(gzip.compress(text.encode(), 0)[:100_000])
    run = cli(f"count clique g.gz -j {jobs}")
    assert run.status == 2 and "g.gz: the gzip data is cut short" in run.err
    assert len(codes(run)) > 10_000 and codes(run) == text.split()[: len(codes(run))]


def test_one_graph_stays_one_graph(cli):
    Path("one.g6").write_text("Bw\n")
    Path("g.adjlist").write_text("Ann Bo Eve\nEve Bo\nBo\nCy\n")  # Bo and Cy are graph6 too.
    assert cli("count clique one.g6").out == "8\n" and cli("count clique one.g6 --json").json["graph"] == "Bw"
    assert (
        cli("count clique g.adjlist").out == "9\n"
        and "graph" not in cli("count clique g.adjlist --json").json
    )
    assert codes(cli("count clique one.g6 --where n=3")) == ["Bw"]
    Path("dimacs.g6").write_text("p edge 3 1\ne 1 2\n")
    Path("told").write_text(">A geng -cd1D1 n=2 e=1\nA_\n>Z 1 graphs generated\n")
    assert (cli("count clique dimacs.g6").out, cli("count clique told").out) == ("5\n", "4\n")


def test_the_time_limit_leaves_out_the_wait_for_a_slow_source():
    script = f"(sleep 0.6; echo Bw) | {' '.join(COMMAND)} count clique - --timeout 0.2 --first"
    assert spawn("-c", script, command=["bash"]) == (0, "Bw n=3 m=3 count=8\n", "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("count clique g.col --first", "--first is for graph6 or sparse6 lines"),
        ("count clique empty --where n=3", "empty: the file is empty"),
        ("count clique g.g6 --td s.dat", "--td fits one graph"),
        ("count clique g.g6 --where sets=1", "one of the keys n, m, count"),
        ("explore clique g.g6 --where farthest>1", "needs a start set"),
        ("explore clique g.g6 --rule tj --where threshold>1", "the threshold needs rule tar"),
        ("solve steiner-set g.g6 --label Terminals=a", "the graph's vertices are numbered from 0\n"),
        ("list clique g.g6", "g.g6:2: a second graph"),
    ],
)
def test_refusals(cli, line, words):
    Path("g.g6").write_text(FOUR)
    Path("empty").touch()
    run = cli(line)
    assert (run.status, run.out) == (2, "") and words in run.err


def test_limits_hold_for_each_graph(cli):
    Path("g.g6").write_text(f"Bw\n{HARD}\nCF\n")
    ask = "explore independent-set g.g6 --timeout 0.2 -j 1"
    run = cli(ask + " --json")
    assert run.status == 3 and [row["sets"] for row in rows(run)] == [4, None, 9]
    run = cli(ask, "--where", "sets > 5", "--first")
    assert (run.status, codes(run)) == (3, ["CF"]) and "g.g6:2:" in run.err and "may match or not" in run.err
    assert cli(ask, "--where", "sets > 5 and n < 9").status == 0


def test_a_chunk_whose_worker_keeps_dying_is_unknown(cli, monkeypatch):
    answer = sweeping._answer

    def dying(job, chunk):
        if job.ask is not sweeping._lost and chunk[0][0] == 1:
            raise Killed
        return answer(job, chunk)

    monkeypatch.setattr(sweeping, "_answer", dying)
    Path("g.g6").write_text(FOUR)
    run = cli("count clique g.g6 -j 2")
    assert (run.status, codes(run)) == (3, FOUR.split()[1:]) and "unknown: g.g6:1: its process" in run.err


def started(line, **options):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | options
    return subprocess.Popen([*COMMAND, *line.split()], bufsize=0, **pipes)


@pytest.mark.parametrize("jobs", [1, 2])
def test_answers_come_while_the_input_is_still_open(jobs):
    with started(f"count clique - -j {jobs}") as process:
        for sent in b"Bw\nCF\n", b"C~\n":
            process.stdin.write(sent)
            for one in sent.split():
                assert select.select([process.stdout], [], [], 60)[0]
                assert process.stdout.readline().startswith(one)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130 and process.stderr.read() == b"interrupted\n"


@pytest.mark.parametrize("options", ["--first", "| head -1"])
def test_an_endless_stream_can_be_left(options):
    run = spawn("-c", f"yes Bw | {' '.join(COMMAND)} count clique - {options}", command=["bash"])
    assert (run.out, run.err) == ("Bw n=3 m=3 count=8\n", "")


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    with subprocess.Popen(["yes", "Bw"], stdout=subprocess.PIPE) as source:
        with started("count clique - --where n=4", stdin=source.stdout, stderr=theirs) as process:
            shown = b""
            while b" graphs, 0 match" not in shown and select.select([ours], [], [], 60)[0]:
                shown += os.read(ours, 1000)
            process.terminate()
        source.kill()
    os.close(ours)
    os.close(theirs)
    assert b" graphs, 0 match" in shown


def test_a_cluster_gives_the_same_lines(tmp_path):
    (tmp_path / "p.msol").write_text("label T  minimize X: T subset X and dominating(X)")
    (tmp_path / "g.g6").write_text(lines(4) + "?bad\n" + lines(5))
    words = ["explore", "p.msol", "g.g6", "--label", "T=0", "--slack", "1", "--where", "moves>3"]
    with cluster(tmp_path) as running:
        remote = spawn(*words, "--scheduler", running.address, cwd=tmp_path)
    assert remote == spawn(*words, cwd=tmp_path) and remote.status == 2 and len(codes(remote)) > 10
