"""What `solve` knows short of an optimum, and that a found sequence gets its replay."""

import pickle
import sys
import time

import networkx as nx
import pytest

import msolreconf
from msolreconf.solvers.processes.race import Entrant, Limits, Race
from support.commands import GRAPH, spawn
from support.textbook import stated

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only")

# The exact engines never finish. SAT proves a bound of so many vertices, and hands over these sets.
PLANT = """
import os, signal, sys, time
from msolreconf.cli import main
from msolreconf.solvers.engines import automaton, sat, search, symbolic
from msolreconf.solvers.portfolio import tiny
from msolreconf.solvers.question import GaveUp

def gives_up(*_):
    raise GaveUp

def stuck(instance, progress):
    progress.report(bound={bound})
    for members in {sets}:
        progress.found(frozenset(members))
    {then}
    time.sleep(600)

tiny._VERTICES = 0
automaton.best_set = symbolic.best_set = gives_up
sat.best_set = stuck
if {sets}:
    search.good_sets = gives_up
sys.exit(main())
"""


@pytest.fixture
def solve(tmp_path):
    """The graph's smallest vertex cover has 3 vertices, and its largest independent set 4."""
    (tmp_path / "g.col").write_text(GRAPH)

    def run(words, bound, sets=(), then=""):
        script = PLANT.format(bound=bound, sets=list(sets), then=then)
        return spawn(
            "solve",
            words.split()[0],
            "g.col",
            *words.split()[1:],
            cwd=tmp_path,
            command=[sys.executable, "-c", script],
        )

    return run


def known(run):
    return [run.json[key] for key in ("answer", "size", "optimal", "best_size", "bound")]


def test_a_limit_leaves_the_best_set_and_the_bound(solve):
    run = solve("vertex-cover --timeout 2 --json", 2, [range(7), range(6), range(7)])
    assert (run.status, *known(run)) == (3, "unknown", None, False, 6, 2)
    assert (run.json["set"], run.json["best_set"]) == (None, [1, 2, 3, 4, 5, 6])
    assert "--engine" not in run.json["reason"]


def test_under_maximize_the_bound_is_from_above(solve):
    run = solve("independent-set --timeout 2 --engine sat", 2, [[0]])
    assert "best so far: size 1; no feasible set is larger than 5\n  {1}\n" in run.out
    assert "without --engine" in run.out


def test_ctrl_c_keeps_what_is_known(solve):
    run = solve("vertex-cover --json", 2, [range(6)], "time.sleep(1); os.kill(os.getppid(), signal.SIGINT)")
    assert (run.status, *known(run)) == (130, "unknown", None, False, 6, 2)


def test_a_set_within_k_is_a_yes_and_a_bound_past_k_a_no(solve):
    run = solve("vertex-cover -k 6 --json", 2, [range(6)])
    assert (run.status, *known(run)) == (0, "yes", 6, False, 6, 2)
    assert solve("vertex-cover -k 6", 2, [range(6)]).out.startswith(
        "yes: size 6, within k; no feasible set is smaller than 2\n"
    )
    run = solve("vertex-cover -k 2 --json", 3, [range(6)])
    assert (run.status, *known(run)) == (1, "no", None, False, 6, 3)


def test_one_engines_set_may_meet_anothers_bound(solve):
    assert known(solve("vertex-cover --json", 3)) == ["yes", 3, True, 3, 3]


@pytest.mark.parametrize(
    ("bound", "sets", "complaint"), [(0, [[0]], "not feasible"), (7, [range(6)], "past the bound")]
)
def test_an_infeasible_set_or_a_false_bound_is_a_fault(solve, bound, sets, complaint):
    run = solve("vertex-cover", bound, sets)
    assert run.status == 4 and complaint in run.err


def test_an_optimum_has_the_same_keys_and_survives_pickling():
    found = pickle.loads(pickle.dumps(msolreconf.solve("vertex-cover", nx.path_graph(3))))
    assert (found.optimal, found.best_size, found.best_set, found.bound) == (True, 1, {1}, 1)
    none = msolreconf.solve(msolreconf.parse("minimize X: false"), nx.path_graph(3))
    assert (none.answer, none.optimal, none.best_set, none.bound) == ("no", False, None, None)


def test_an_empty_sets_file_is_no_fault_where_no_set_is_needed(tmp_path):
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text("\n")
    assert spawn("solve", "vertex-cover", "g.col", "s.dat", "--json", cwd=tmp_path).json["size"] == 3
    run = spawn("check", "vertex-cover", "g.col", "s.dat", cwd=tmp_path)
    assert run.status == 2 and "s.dat: there is no start set" in run.err


def waits(progress):
    time.sleep(600)


def replays(progress):
    """Counts its turns, so it does not end while it is paused."""
    progress.enter("replaying")
    for _ in range(60):
        time.sleep(0.01)
    return "replayed"


def test_a_replay_keeps_the_core_whatever_its_share():
    with Race(Limits(seconds=30, jobs=1)) as race:
        entrants = [Entrant("small", replays, share=1e-9), Entrant("large", waits, delay=1)]
        assert next(race.results(entrants, gated=True), None) == ("small", "replayed")


def test_no_engine_starts_before_the_ends_are_checked():
    with Race(Limits(seconds=30, jobs=2)) as race:
        entrants = [Entrant("first", lambda _: time.sleep(0.3)), Entrant("second", lambda _: "too early")]
        assert list(race.results(entrants, gated=True)) == [("first", None)]
        assert list(race.progress) == ["first"]


@pytest.mark.parametrize(
    "options", [{"max_steps": 1}, {"max_steps": 3, "exactly": True}, {"literal": True, "max_steps": 1}]
)
def test_a_no_by_counting_waits_for_the_check_of_the_ends(options):
    with pytest.raises(msolreconf.InputError, match="the start set is not feasible"):
        msolreconf.check("zero-forcing", nx.path_graph(5), [2], [1], **options)
    result = msolreconf.check("zero-forcing", nx.path_graph(5), [0], [4], **options)
    assert (result.answer, result.engine) == ("no", "proofs")


def test_no_solver_has_to_travel_to_a_fresh_interpreter(monkeypatch):
    monkeypatch.setattr("msolreconf.solvers.processes.worker._may_fork", lambda: False)
    problem = stated("multiway cut")
    assert (
        msolreconf.check(problem, nx.path_graph(5), [1], [3], labels={"T": [0, 4]}, engine="search").length
        == 2
    )


def test_a_no_from_the_size_of_the_graph_names_an_engine():
    found = msolreconf.solve("independent-set", nx.path_graph(3), k=500, timeout=1e-9)
    assert (found.answer, found.engine) == ("no", "auto")
