"""Running under `ulimit` and in cgroups, as clusters and containers have it."""

import sys

import networkx as nx
import pytest

import msolreconf
from msolreconf.solvers.processes.limits import available_memory
from support.commands import COMMAND, GRAPH, SETS, spawn

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these limits")


def test_the_engine_answers_under_a_cap_on_address_space(tmp_path):
    """The diagram library aborts if it cannot reserve what it asks for."""
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)
    words = "check independent-set g.col s.dat --rule tj --engine symbolic --json"
    run = spawn(*words.split(), cwd=tmp_path, megabytes=600)
    assert (run.status, run.json["length"]) == (0, 3)


def path(n):
    return f"p edge {n} {n - 1}\n" + "".join(f"e {v} {v + 1}\n" for v in range(1, n))


def biclique(side):
    edges = (f"e {u} {side + v}\n" for u in range(1, side + 1) for v in range(1, side + 1))
    return f"p edge {2 * side} {side * side}\n" + "".join(edges)


ASK = ["check", "independent-set", "-", "--start", "1", "--target", "2", "--json"]


@pytest.mark.parametrize(
    ("engine", "graph", "caps"),
    [
        pytest.param("automaton", lambda: path(30_000), [60, 80, 100, 150], id="numpy in a worker"),
        pytest.param("auto", lambda: biclique(500), [60, 100, 120], id="numpy in the command"),
        pytest.param("sat", lambda: GRAPH, [30, 60], id="python-sat"),
        pytest.param("symbolic", lambda: GRAPH, [30, 40, 60], id="oxidd"),
    ],
)
def test_a_library_that_cannot_load_gives_unknown(engine, graph, caps):
    runs = [spawn(*ASK, "--engine", engine, stdin=graph(), megabytes=cap) for cap in caps]
    assert {(run.status, run.json["answer"]) for run in runs} <= {(0, "yes"), (3, "unknown")}, runs
    assert runs[0].status == 3 and "memory" in runs[0].json["reason"]


@pytest.mark.parametrize("fault", ["1 / 0", "__import__('absent')"])
def test_a_fault_under_a_cap_is_still_a_fault(fault):
    script = (
        f"import msolreconf.solvers.engines.brute as e, msolreconf.cli as c; e.decide = lambda *_: {fault}"
    )
    command = [sys.executable, "-c", f"{script}\nraise SystemExit(c.main())"]
    assert spawn(*ASK, "--engine", "brute", stdin=GRAPH, megabytes=1000, command=command).status == 4


def test_the_caller_s_own_lack_of_memory_hides_no_error():
    try:
        raise MemoryError
    except MemoryError:
        with pytest.raises(msolreconf.InputError, match="start set is not feasible"):
            msolreconf.check("independent-set", nx.path_graph(2), [0, 1], [0])


@pytest.mark.parametrize("kilobytes", [2048, 256])
def test_deep_diagrams_under_a_small_stack(kilobytes):
    shell = ["sh", "-c", f'ulimit -s {kilobytes}; exec "$@"', "sh", *COMMAND]
    run = spawn(*ASK, "--engine", "symbolic", stdin=path(9990), command=shell)
    assert (run.status, run.json["length"]) == (0, 2)


MB = 1 << 20
JOB = "system.slice/slurmstepd.scope/job_7"
NONE_V1 = 9223372036854771712


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        pytest.param(
            f"0::/{JOB}/step_0/user/task_0",
            {
                f"{JOB}/memory.max": 400 * MB,
                f"{JOB}/step_0/user/memory.max": 300 * MB,
                f"{JOB}/step_0/user/task_0/memory.max": "max",
                "system.slice/slurmstepd.scope/job_8/memory.max": MB,
            },
            300 * MB,
            id="Slurm, version 2",
        ),
        pytest.param(
            "5:cpu,cpuacct:/other\n4:memory:/slurm/uid_9/job_7/step_0/task_0\n0::/system.slice/slurmd.service",
            {
                "memory/memory.limit_in_bytes": NONE_V1,
                "memory/other/memory.limit_in_bytes": MB,
                "memory/slurm/uid_9/job_7/memory.limit_in_bytes": 200 * MB,
                "memory/slurm/uid_9/job_7/step_0/task_0/memory.limit_in_bytes": NONE_V1,
            },
            200 * MB,
            id="Slurm, version 1",
        ),
        pytest.param(
            "0::/user.slice/user-9.slice/run-a:b.scope",
            {
                "user.slice/memory.max": 500 * MB,
                "user.slice/user-9.slice/run-a:b.scope/memory.high": 100 * MB,
            },
            100 * MB,
            id="systemd, MemoryHigh under a slice's MemoryMax",
        ),
        pytest.param("0::/", {"memory.max": 64 * MB}, 64 * MB, id="container"),
        pytest.param(
            "4:memory:/docker/abc",
            {"memory/memory.limit_in_bytes": 64 * MB},
            64 * MB,
            id="container, version 1",
        ),
    ],
)
def test_the_tightest_cgroup_limit_holds(tmp_path, membership, files, expected):
    assert available_memory(f"{tmp_path}/") > 500 * MB
    paths = {f"sys/fs/cgroup/{name}": value for name, value in files.items()}
    for name, value in {"proc/self/cgroup": membership, **paths}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{value}\n")
    assert available_memory(f"{tmp_path}/") == expected
