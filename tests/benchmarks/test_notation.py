"""The suites on the two spellings, on edge sets, and on sizes and distances."""

import json
import sys
from dataclasses import replace
from functools import partial
from itertools import combinations

import networkx as nx
import pytest

from benchmarks import catalogue_predicates, edge_cases, generated, programs
from benchmarks.cases import Claim, objection
from benchmarks.edge_predicates import kirchhoff, read_edge_sets, write_edge_sets
from benchmarks.measure import Measurement
from benchmarks.predicates import adjacency, read_graph, read_sets, write_graph
from benchmarks.report import sections
from benchmarks.results import Results, Run
from benchmarks.running import run_case, run_suite
from benchmarks.suites import Solver, Suite

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")

BLANK = Run(
    suite="restated",
    solver="old",
    case="a",
    group="g",
    total=1,
    limit=5,
    cores=1,
    status="solved",
    seconds=1,
    megabytes=9,
)


@pytest.fixture
def cases(tmp_path):
    """The edge-set cases, where the catalogue's one graph is a square with the diagonal 1-3."""
    (folder := tmp_path / "catalogue" / "graphs").mkdir(parents=True)
    write_graph(folder / "kite.gr", 4, [(1, 2), (2, 3), (3, 4), (1, 4), (1, 3)])
    return {case.name: case for case in edge_cases.edge_sets(tmp_path, tmp_path)}


def verdict(case, folder, **output):
    call = programs.ours(None, case, folder)
    printed = json.dumps({"answer": "yes", "shortest": True, **output})
    return call.judge(case, call.read(Measurement(0, 1, 1, printed, "")))


@pytest.mark.parametrize(
    ("tokens", "steps", "flaw"),
    [
        (None, [([3, 2], [4, 1])], None),
        (2, [([[2, 3]], [[1, 4]])], None),
        (None, [([3, 4], [1, 3])], "step 1 gives an infeasible set"),
        (None, [([2, 3], [2, 4])], "step 1 cannot add 2-4"),
        (None, [([2, 3], [1, 2])], "step 1 cannot add 1-2"),
        (None, [([1, 3], [1, 4])], "step 1 cannot remove 1-3"),
        (None, [([2, 3], [1, 3])], "the last set is not the target"),
        (None, [([2, 3], [1, 3]), ([1, 3], [1, 4])], "the optimum is 1, not 2"),
        (None, [([[1, 2], [3, 4]], [[1, 3], [1, 4]])], "step 1 is no tj step"),
        (2, [([[1, 2], [3, 4]], [[1, 3]])], "step 1 is no tj step"),
        (2, [([[2, 3], [2, 3]], [[1, 3], [1, 4]])], "step 1 cannot remove 2-3 2-3"),
    ],
)
def test_a_sequence_of_trees_is_replayed(tokens, steps, flaw, cases, tmp_path):
    case = replace(cases["check spanning-tree on kite #1"], tokens=tokens, optimum=1)
    write_edge_sets(case.sets, [(1, 2), (2, 3), (3, 4)], [(1, 2), (1, 4), (3, 4)])
    steps = [{"remove": removed, "add": added} for removed, added in steps]
    assert verdict(case, tmp_path, length=len(steps), steps=steps) == flaw


def test_a_count_must_be_the_known_one(cases, tmp_path):
    case = cases["count spanning-tree on kite"]
    assert verdict(case, tmp_path, count=8) is None
    assert verdict(case, tmp_path, count=9) == "the answer is 8 sets, not 9 sets"


def test_the_determinant_is_exact():
    assert kirchhoff(adjacency(20, combinations(range(1, 21), 2))) == 20**18
    assert kirchhoff(adjacency(10, ((u + 1, v + 1) for u, v in nx.petersen_graph().edges))) == 2000
    assert kirchhoff(adjacency(4, [(1, 2), (3, 4)])) == 0


def test_the_flips_are_those_of_a_search_of_all_tilings(cases):
    cells = (v for v in range(1, 31) if v % 6)
    squares = [({(v, v + 1), (v + 6, v + 7)}, {(v, v + 6), (v + 1, v + 7)}) for v in cells]
    flips = [(half, a | b) for a, b in squares for half in (a, b)]
    dominoes = [case for case in cases.values() if case.tokens]
    assert [case.optimum for case in dominoes] == [9, 35]
    for case in dominoes:
        start, target = map(frozenset, read_edge_sets(case.sets))
        depth, queue = {start: 0}, [start]
        for tiling in queue:
            for after in (tiling ^ square for half, square in flips if half <= tiling):
                if after not in depth:
                    depth[after] = depth[tiling] + 1
                    queue.append(after)
        assert (len(depth), depth[target]) == (6728, case.optimum)
        slide = Claim("yes", swaps=[([(1, 2)], [(1, 7)])])
        assert objection(case, slide) == "step 1 gives an infeasible set"


@pytest.mark.parametrize(
    "name",
    [
        "check spanning-tree on kite #1",
        "check perfect-matching on grid-6x6, across to down",
        "count spanning-tree on kite",
    ],
)
def test_the_product_is_asked_about_edges_and_understood(name, cases):
    run = run_case(Solver("auto", partial(programs.ours, None), 60), BLANK, cases[name])
    assert (run.status, run.value) == ("solved", cases[name].optimum)


def test_the_planted_sets_are_feasible_and_need_their_vertices(tmp_path):
    cases = list(generated.counters(40, tmp_path))
    assert [case.optimum for case in cases[::2]] == [40, 400, 16, 4]
    for solve, check in zip(cases[::2], cases[1::2], strict=True):
        start, target = read_sets(check.sets)
        members = sorted(start)
        assert objection(solve, Claim("yes", members=members)) is None
        assert objection(solve, Claim("yes", members=members[1:])) == "the set is infeasible"
        moves = list(zip(sorted(start - target), sorted(target - start), strict=True))
        assert objection(check, Claim("yes", moves)) is None
        assert objection(check, Claim("yes", [(moves[0][0], moves[1][1])])).endswith("an infeasible set")
    assert max(map(len, read_graph(cases[0].graph))) == 50


def test_each_catalogue_problem_is_asked_in_its_new_spelling(tmp_path):
    path = generated.seven_vertices(tmp_path)
    for problem in catalogue_predicates.UNLABELLED | catalogue_predicates.LABELLED:
        call = programs.ours_restated(replace(path, problem=problem), tmp_path)
        assert call.case.spelling.is_file() and str(call.case.spelling) in call.command


def test_paired_solvers_alternate_within_a_group_and_resume(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "benchmarks.running.run_case", lambda _, blank, case: replace(blank, case=case.name, group=case.group)
    )
    path = generated.seven_vertices(tmp_path)
    cases = [replace(path, name=name, group=name[0]) for name in ("a1", "b1", "a2", "b2")]
    suite = Suite(lambda folder: cases, [Solver(name, print, 5) for name in ("old", "new")], paired=True)
    results = Results(tmp_path / "r")
    runs = list(run_suite("restated", suite, results))
    assert [run.case for run in runs[::2]] == [run.case for run in runs[1::2]]
    assert {run.case: run.solver for run in runs[::2]} == {"a1": "old", "b1": "old", "a2": "new", "b2": "new"}
    results.forget(lambda run: run in runs[-3:])
    again = [(run.solver, run.case) for run in run_suite("restated", suite, results)]
    assert sorted(again) == sorted((run.solver, run.case) for run in runs[-3:])


def test_the_report_gives_the_mean_ratio_and_its_standard_error():
    olds = [replace(BLANK, case=case) for case in "abc"] + [replace(BLANK, case="d", group="h")]
    changes = {"seconds": 1}, {"seconds": 4}, {"status": "timeout"}, {"seconds": 0.25}
    news = [replace(run, solver="new", **change) for run, change in zip(olds, changes, strict=True)]
    text = sections(olds + news)["restated"]
    assert "| g | 3 of 3 | 2 of 3 | 2 | 2.00 | 1.39 |\n| h | 1 of 1 | 1 of 1 | 1 | 0.25 |  |" in text
    assert "| all | 4 of 4 | 3 of 4 | 3 | 1.00 | 0.80 |" in text
    assert "`old` answered 1 case that `new` did not: `c`" in text and "on `b`: 4.00 s against 1.00 s" in text


def test_the_report_gives_lengths_counts_and_growth():
    edges, counters = (replace(BLANK, suite=suite, solver="auto") for suite in ("edge-sets", "counters"))
    text = sections([
        replace(edges, answer="yes", value=35),
        replace(edges, case="b", answer=f"{3**100:,} sets"),
        replace(counters, case="g, 10"),
        replace(counters, case="g, 40", seconds=3),
    ])  # fmt: skip
    assert "| a | 35 steps | 1.00 s |\n| b | 5.154e+47 sets | 1.00 s |" in text["edge-sets"]
    assert "| 40 | 3.00 s | × 3.0 |" in text["counters"]
