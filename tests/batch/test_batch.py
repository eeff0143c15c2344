import json
import signal
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from msolreconf.batch import sweep
from msolreconf.cli import main
from support.cluster import alive, cluster, until
from support.commands import COMMAND, spawn
from support.data import DATA, needs_data

HEADER = "id,problem,graph,sets,k,l,engine,timeout"
YES = "yes,independent-set,path.col,path.dat,2,,brute"
NO = "no,independent-set,path.col,path.dat,2,4,brute"
# Breadth-first search over the independent sets of 60 isolated vertices does not end.
ENDLESS = "endless,independent-set,wide.col,wide.dat,,,brute"

linux = pytest.mark.skipif(sys.platform != "linux", reason="processes are watched through /proc")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.col").write_text("p edge 7 6\n" + "".join(f"e {v} {v + 1}\n" for v in range(1, 7)))
    Path("path.dat").write_text("s 1 3 5\nt 2 4 6\n")
    Path("wide.col").write_text("p edge 60 0\n")
    Path("wide.dat").write_text(f"s\nt {' '.join(map(str, range(1, 61)))}\n")


def write(*rows, header=HEADER):
    Path("cases.csv").write_text("\n".join([header, *rows, ""]))


def batch(*options):
    return main(["batch", "cases.csv", *options])


def background(*options):
    return subprocess.Popen([*COMMAND, "batch", "cases.csv", *options])


def records(name="cases.jsonl"):
    return sorted(map(json.loads, Path(name).read_text().splitlines()), key=lambda record: record["line"])


def answers():
    return [(record["row"].get("id"), record["answer"]) for record in records()]


def recorded():
    return Path("cases.jsonl").read_text().count("\n") if Path("cases.jsonl").exists() else 0


@pytest.fixture
def ran(monkeypatch):
    """The names of the rows that the last batch set out to answer."""
    names, answer_rows = [], sweep.answer_rows

    def watched(cases, rows, **options):
        names[:] = [row.cells["id"] for row in rows]
        return answer_rows(cases, rows, **options)

    monkeypatch.setattr(sweep, "answer_rows", watched)
    return names


def test_a_result_holds_what_check_prints(capsys):
    main(["check", "independent-set", "path.col", "path.dat", "-k", "2", "--engine", "brute", "--json"])
    checked = json.loads(capsys.readouterr().out)
    write(YES, NO)
    assert batch() == 0
    yes, no = records()
    assert yes.items() >= checked.items()
    assert (yes["version"], yes["line"], yes["length"], yes["row"]["id"]) == (1, 2, 6, "yes")
    assert (no["answer"], no["steps"]) == ("no", None)
    assert capsys.readouterr().out == "cases.jsonl: 1 yes, 1 no\n"
    assert not list(Path().glob("cases.jsonl.*"))


def test_cells_override_options_and_paths_count_from_the_table(capsys):
    Path("sub/graphs").mkdir(parents=True)
    Path("sub/mine.msol").write_text("label Keep\nmaximize X: Keep subset X and independent(X)")
    Path("sub/graphs/named.txt").write_text("a b\nb c\nc d\n")
    Path("sub/t.csv").write_text(
        "problem,graph,start,target,label Keep,rule\n"
        'mine.msol,graphs\\named.txt,"a,c",a d,a,\n'
        ",path.col,{},1 3,,tar\n"
    )
    options = ["--problem", "independent-set", "--rule", "ts", "--engine", "brute", "--path", ".", "-o", "-"]
    assert main(["batch", "sub/t.csv", *options]) == 0
    first, second = sorted(map(json.loads, capsys.readouterr().out.splitlines()), key=lambda r: r["line"])
    assert (first["steps"], second["length"]) == ([{"remove": "c", "add": "d"}], 2)


BAD = {
    "independent-set,gone.col,path.dat": "cases.csv:2: there is no file gone.col",
    "independant-set,path.col,path.dat": "did you mean independent-set",
    "independent-set,path.col,path.dat,two": "k must be a whole number",
    "independent-set,path.col,wide.dat": "wide.dat:2: vertex 8 is out of range",
    "vertex-cover,path.col,path.dat": "start",
    "path.dat,path.col,path.dat": "path.dat",
    "independent-set,path.col,": "no start set",
    "-,path.col,path.dat": "there is no file -",
    ",path.col,path.dat": "'problem' is empty",
    'independent-set,"path.col': "quote is not closed",
}


def test_bad_rows_are_recorded_once_and_the_rest_go_on(capsys):
    write(*(f"bad,{row}" for row in BAD), YES)
    assert batch("--quiet") == 2
    *bad, good = records()
    for record, message in zip(bad, BAD.values(), strict=True):
        assert (record["answer"], record["length"], record["steps"]) == ("error", None, None)
        assert record["error"].startswith(f"cases.csv:{record['line']}: ") and message in record["error"]
    assert good["answer"] == "yes"
    assert all(record.keys() == {*good, "error"} for record in bad)
    assert "Traceback" not in capsys.readouterr().err
    before = Path("cases.jsonl").read_bytes()
    assert batch() == 2
    assert Path("cases.jsonl").read_bytes() == before


def test_a_row_s_decomposition_signs_and_warnings_come_through():
    Path("loop.col").write_text("p edge 3 3\ne 1 2\ne 2 3\ne 3 3\n")
    Path("right.td").write_text("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n")
    Path("wrong.td").write_text("s td 2 2 3\nb 1 1 2\nb 2 3\n1 2\n")
    write("a,1,2,right.td,-+", "b,1,2,right.td,+-", "c,1,2,wrong.td,-+", header="id,start,target,td,sigma")
    assert batch("--problem", "independent-set", "--graph", "loop.col", "--engine", "automaton") == 2
    assert answers() == [("a", "yes"), ("b", "no"), ("c", "error")]
    assert all("loop" in record["warnings"][0] for record in records())


def test_a_mended_row_replaces_its_error():
    write(YES.replace("path.dat", "later.dat"))
    assert batch() == 2
    Path("later.dat").write_text("s 1 3\nt 1 3\n")
    assert batch() == 0
    assert answers() == [("yes", "yes")]


def planted(fault):
    """`batch` in a process of its own, whose forked workers inherit the fault."""
    script = f"import os, signal, sys\nfrom msolreconf.cli import main\n{dedent(fault)}\nsys.exit(main())"
    return lambda *options: (
        spawn("batch", "cases.csv", *options, command=[sys.executable, "-c", script]).status
    )


@pytest.mark.parametrize(("kills", "status", "answer"), [(2, 0, "yes"), (9, 3, "unknown")])
def test_a_row_whose_engine_is_killed_gets_three_attempts(kills, status, answer):
    batch = planted(f"""
        from msolreconf.solvers.engines import brute
        def doomed(*given, honest=brute.decide):
            with open("attempts", "a") as file:
                file.write("x")
            if os.path.getsize("attempts") <= {kills}:
                os.kill(os.getpid(), signal.SIGKILL)
            return honest(*given)
        brute.decide = doomed
    """)
    write(YES)
    assert batch() == status
    assert (answers(), Path("attempts").read_text()) == ([("yes", answer)], "xxx")
    assert "memory limit" not in (records()[0]["reason"] or "")


@pytest.mark.parametrize("closing", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_closed_standard_streams_do_no_harm(closing):
    write(YES, NO)
    shell = ["sh", "-c", f'exec "$@" {closing}', "sh", *COMMAND]
    assert spawn("batch", "cases.csv", command=shell).status == 0
    assert answers() == [("yes", "yes"), ("no", "no")]


def test_results_for_a_closed_standard_output_are_refused():
    write(YES)
    run = spawn("batch", "cases.csv", "-o", "-", command=["sh", "-c", 'exec "$@" >&-', "sh", *COMMAND])
    assert run.status == 2 and "standard output: cannot write it" in run.err


def test_a_fault_and_a_dying_row_are_never_a_no():
    batch = planted("""
        from msolreconf import running
        def broken(question, *_):
            if question.max_steps:
                os.kill(os.getpid(), signal.SIGKILL)
            raise ZeroDivisionError("planted")
        running.answer = broken
    """)
    write(YES, NO)
    assert batch() == 4
    assert answers() == [("yes", "fault"), ("no", "unknown")]
    assert "planted" in records()[0]["error"]


def test_an_unknown_runs_again_only_under_wider_limits_or_retry(ran):
    write(ENDLESS, f"{YES},60")
    for options, expected in [
        (["--timeout", "0.2"], ["endless", "yes"]),
        (["--timeout", "0.1"], []),
        (["--timeout", "0.3"], ["endless"]),
        (["--timeout", "0.3", "--retry"], ["endless"]),
    ]:
        assert batch(*options) == 3
        assert (ran, answers()) == (expected, [("endless", "unknown"), ("yes", "yes")])
    assert [record["limits"]["timeout"] for record in records()] == [0.3, 60]


def test_a_row_s_memory_limit_holds():
    write(f"{ENDLESS},1", header="id,problem,graph,sets,k,l,engine,memory")
    assert batch("--timeout", "60") == 3
    assert "memory" in records()[0]["reason"]


@pytest.mark.parametrize(("cut", "again"), [(1, []), (2, ["no"]), (150, ["no"])])
def test_a_torn_last_line_is_mended(cut, again, ran):
    write(YES, NO)
    batch("--jobs", "1")
    Path("cases.jsonl").write_bytes(Path("cases.jsonl").read_bytes()[:-cut])
    write(YES, NO, YES.replace("yes", "new"))
    assert batch() == 0
    assert (ran, answers()) == ([*again, "new"], [("yes", "yes"), ("no", "no"), ("new", "yes")])


def test_an_edited_table_keeps_what_still_applies(ran):
    write(YES, NO, NO)
    batch()
    assert len(ran) == 3
    write(f"{NO},,moved", YES.replace("yes", "renamed"), NO.replace(",4,", ",6,"), header=f"{HEADER},note")
    batch()
    assert (ran, answers()) == (["no"], [("no", "no"), ("renamed", "yes"), ("no", "yes")])
    assert records()[0]["row"]["note"] == "moved"
    assert [record["answer"] for record in records("cases.jsonl.old")] == ["no"]


def test_a_changed_file_or_option_is_a_new_question_and_old_answers_return(ran):
    write(NO)
    batch()
    assert (batch("--rule", "tj"), ran, answers()) == (0, ["no"], [("no", "yes")])
    assert (batch(), ran, answers()) == (0, [], [("no", "no")])
    Path("path.dat").write_text("s 1 3 5\nt 1 3 6\n")
    assert (batch(), ran, answers()) == (0, ["no"], [("no", "yes")])
    Path("cases.jsonl").unlink()
    assert (batch("--rule", "tj"), ran) == (0, ["no"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("notes", ":1: this is not a batch result"),
        ('{"version": 1\n', "delete it"),
        ('{"version": 2}\n', "version 2"),
    ],
)
def test_a_file_that_is_not_ours_is_left_alone(content, message, capsys):
    write(YES)
    Path("cases.jsonl").write_text(content)
    assert batch() == 2
    assert message in capsys.readouterr().err
    assert Path("cases.jsonl").read_text() == content


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("graph,sets", [], "no column 'problem'"),
        ("problem,graph,start", [], "no column 'sets'"),
        (HEADER, ["--problem", "nonesuch"], "nonesuch"),
        (HEADER, ["--timeout", "-1"], "--timeout must be"),
        (HEADER, ["--jobs", "0"], "--jobs must be"),
        (HEADER, ["--path", "gone"], "no such directory"),
        (HEADER, ["-o", "gone/r.jsonl"], "its directory does not exist"),
        (HEADER, ["-o", "."], "a plain file"),
        (HEADER, ["-o", "cases.csv"], "not a batch result"),
    ],
)
def test_what_would_spoil_every_row_is_refused_at_once(header, options, message, capsys):
    write(YES, header=header)
    assert batch(*options) == 2
    assert message in capsys.readouterr().err
    assert not Path("cases.jsonl").exists()


def family(pid):
    parents = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            parents[int(stat.parent.name)] = int(stat.read_text().rpartition(")")[2].split()[1])
        except (OSError, IndexError):
            continue
    found = [pid]
    for parent in found:
        found += [child for child in parents if parents[child] == parent]
    return found[1:]


@linux
@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGTERM])
def test_a_second_run_is_kept_out_and_a_killed_one_resumes(blow, ran, capsys):
    write(YES, ENDLESS, NO)
    with background("--jobs", "1") as first:
        try:
            until(recorded)
            assert batch() == 2
            assert "another run is writing" in capsys.readouterr().err
            helpers = family(first.pid)
        finally:
            first.send_signal(blow)
    assert batch("--timeout", "0.5") == 3
    assert (ran, answers()) == (["endless", "no"], [("yes", "yes"), ("endless", "unknown"), ("no", "no")])
    until(lambda: helpers and not any(map(alive, helpers)))


@linux
def test_a_cluster_without_our_files_survives_a_killed_worker(tmp_path):
    Path("mine.msol").write_text("maximize X: forall x in X, y in X. not E(x, y)")
    write(f"{ENDLESS},3", f"{ENDLESS},3", YES.replace("independent-set", "mine.msol"), NO)
    with cluster(tmp_path) as dask, background("--scheduler", dask.address) as client:
        victim = dask.workers[0]
        helpers = until(lambda: family(victim.pid))
        assert recorded() < 4
        victim.kill()
        assert client.wait(120) == 3
    assert answers() == [("endless", "unknown"), ("endless", "unknown"), ("yes", "yes"), ("no", "no")]
    until(lambda: not any(map(alive, helpers)))


@needs_data
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("treewidth", ["--path", str(DATA / "graphs")]),
        ("core", ["--problem", "independent-set", "--rule", "tj"]),
    ],
)
def test_the_public_tables_work_as_they_are(name, options):
    header, *rows = (DATA / name / "cases.csv").read_text().splitlines()
    write(*rows[1:3], header=header)
    assert batch("--path", str(DATA / name), *options) == 0
    assert [str(r["length"] or "") for r in records()] == [r["row"]["shortest"] for r in records()]
    assert len(records()) == 2


@linux
def test_a_full_stream_stops_the_run_only_if_results_would_be_lost():
    write(YES, NO)

    def run(*options, **streams):
        return subprocess.run([*COMMAND, "batch", "cases.csv", *options], **streams)

    with open("/dev/full", "w") as full:
        assert run(stderr=full).returncode == 0 and answers() == [("yes", "yes"), ("no", "no")]
        lost = run("-o", "-", stdout=full, stderr=subprocess.PIPE)
    assert lost.returncode == 2 and b"standard output: cannot write it" in lost.stderr
    assert b"a plain file, or '-'" in run("-o", "/dev/stdout", capture_output=True).stderr
