"""Testing one set after another: verdicts, obstacles and witnesses."""

import re
from collections import Counter
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf.compiler.clauses import deciders
from msolreconf.compiler.clauses.horn import LeastModel, Rules, horn_signs
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.obstacles import UNEXPLAINED
from msolreconf.graphs.generators.random_graphs import grid
from msolreconf.graphs.graph import Graph
from support.textbook import CLOSURES, PATHS, TEXTBOOK, drawn, stated


@pytest.mark.parametrize("name", TEXTBOOK)
def test_verdicts_are_right_and_no_feasible_set_runs_into_an_obstacle(name):
    rng, explained = Random(name), 0
    for instance, feasible in (drawn(rng, name) for _ in range(14)):
        n, good = instance.graph.n, sorted(feasible, key=sorted)
        phi = Evaluator(instance.formula, instance.graph, "X", instance.labels)
        for _ in range(15):
            members = frozenset(v for v in range(n) if rng.random() < 0.5)
            assert phi.holds(members) == (members in feasible), instance.problem.source
            if not good:
                continue
            phi.shrinking, before = rng.choice([0, 5, 99]), rng.choice(good)
            obstacle = phi.obstacle_after(members, members ^ before)
            assert (obstacle is None) == (members in feasible), instance.problem.source
            if obstacle is not None and obstacle is not UNEXPLAINED:
                explained += 1
                caught = [
                    one
                    for one in [members, *good]
                    if one >= set(obstacle.inside) and one.isdisjoint(obstacle.outside)
                ]
                assert caught == [members], instance.problem.source
    assert explained or name in ("locating set", "someone undominated")


def forced(graph, blue):
    blue = set(blue)
    while new := {min(white) for u in blue if len(white := set(graph.adj[u]) - blue) == 1}:
        blue |= new
    return blue


def test_a_closure_follows_sets_near_and_far_and_gives_forts():
    rng, graph, verdicts = Random(1), grid(5, 12), Counter()
    everything = set(range(graph.n))
    phi = Evaluator(stated("zero forcing").formula, graph, "X", {})
    sets = [set(rng.sample(range(graph.n), 22)) for _ in range(6)]
    for _ in range(300):
        members = rng.choice(sets)
        members ^= {rng.choice(sorted(members)), rng.choice(sorted(everything - members))}
        obstacle = phi.obstacle_after(members, everything - members)
        verdicts[obstacle is None] += 1
        assert (obstacle is None) == (forced(graph, members) == everything)
        if obstacle is not None:
            rest = everything.difference(obstacle.outside)
            assert members <= rest == forced(graph, rest) != everything
    assert min(verdicts[True], verdicts[False]) >= 30


@pytest.mark.parametrize("name", sorted([*CLOSURES.keys() - {"no hole"}, "semidefinite forcing"]))
def test_a_closure_needs_no_sat_solver(name, monkeypatch):
    monkeypatch.setattr("msolreconf.compiler.clauses.verifier.Solver", None)
    rng, graph = Random(name), grid(4, 5)
    phi = Evaluator(stated(name).formula, graph, "X", {"T": frozenset(range(20))})
    assert {phi.holds(set(rng.sample(range(20), size))) for size in range(21)} == {True, False}


@pytest.mark.parametrize("text", [CLOSURES["zero forcing"], CLOSURES["no hole"], PATHS["multiway cut"]])
def test_the_ends_the_search_and_the_replay_ground_a_set_quantifier_once(text, monkeypatch, tmp_path):
    log, real = tmp_path / "log", deciders.decider

    def counting(*given):
        with log.open("a") as file:
            file.write("ground\n")
        return real(*given)

    monkeypatch.setattr(deciders, "decider", counting)
    monkeypatch.setattr("msolreconf.solvers.processes.worker._may_fork", lambda: True)
    problem, graph = msolreconf.parse(f"label T minimize X: {text}"), nx.cycle_graph(8)
    result = msolreconf.check(problem, graph, {1, 2, 5}, {2, 3, 6}, labels={"T": [0, 4]}, engine="search")
    assert (result.length, log.read_text()) == (4, "ground\n")


def test_the_least_model_is_that_of_a_fresh_start():
    rng = Random(2)
    for _ in range(40):
        signs = {atom: rng.choice([atom, -atom]) for atom in range(1, 21)}
        heads = [[signs[rng.randint(7, 20)]][: rng.random() < 0.9] for _ in range(40)]
        clauses = [
            head + [-signs[a] for a in rng.sample(range(1, 21), rng.randint(1, 3)) if [signs[a]] != head]
            for head in heads
        ]
        assert horn_signs(clauses, [signs[atom] for atom in range(1, 7)]) is not None
        rules = Rules(signs, [signs[atom] for atom in range(1, 7)])
        model = LeastModel(rules)
        for first in range(0, 40, 4):
            assert rules.extend(clauses[first : first + 4], 20)
            model.catch_up()
            for _ in range(4):
                model.flip(set(rng.sample(range(6), 2)))
                true = {place + 1 for place in model.places}
                while (
                    new := {h for h, body in zip(rules.heads, rules.bodies, strict=True) if true >= set(body)}
                    - true
                ):
                    true |= new
                assert {atom for atom, value in enumerate(model.true) if value} == true


def test_clauses_that_no_signs_make_horn_are_told():
    assert horn_signs([(1, 2, 3), (-1, -2, -3)], []) is None
    assert horn_signs([(1, 2)], [1, 2]) is None


def complaint(problem, graph, start, **labels):
    with pytest.raises(msolreconf.InputError, match="the start set is not feasible") as error:
        msolreconf.check(problem, graph, start, start, labels=labels)
    text = str(error.value).partition("feasible: ")[2].partition(" '")[0]
    return re.sub(r"\d+(, | and )?", "", text), [int(v) for v in re.findall(r"\d+", text)]


def test_the_witness_against_a_closure_is_a_fort():
    graph = nx.path_graph(30)
    graph.add_edges_from([(29, 30), (29, 31)])
    words, fort = complaint(stated("zero forcing"), graph, [0], T=[])
    assert (words, fort) == ("the set of all but vertices  is a counterexample to", [30, 31])
    assert complaint("zero-forcing", graph, [0]) == ("the set of vertices  is a counterexample to", [30, 31])


def test_the_witness_against_chordality_is_a_short_hole_in_its_order():
    graph = nx.cycle_graph(40)
    graph.add_edges_from([(10, 40), (40, 41), (41, 11)])
    assert complaint(stated("no hole"), graph, [], T=[])[1] == [10, 11, 41, 40]


def test_the_witness_against_a_separator_is_a_short_path_in_its_order():
    graph = nx.cycle_graph(40)
    graph.add_edges_from([(0, 42), (42, 40), (40, 41), (41, 20)])
    assert complaint("separator", graph, [], S=[0], T=[20]) == (
        "it lacks vertices which breaks",
        [20, 41, 40, 42],
    )


def test_a_conjunct_that_relied_on_another_is_quoted_as_written():
    with pytest.raises(msolreconf.InputError, match=r"vertex 0 breaks 'forall Y subset X\. "):
        msolreconf.check(stated("minimal domination"), nx.path_graph(3), [0, 1], [1], labels={"T": []})


def test_far_pairs_are_tested_without_trying_every_pair(monkeypatch):
    n, asked = 400, Counter()
    graph, real = Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)]), Graph.has_edge
    monkeypatch.setattr(Graph, "has_edge", lambda *given: asked.update(["edge"]) or real(*given))
    phi = Evaluator(stated("locating set").formula, graph, "X", {})
    assert phi.holds(set(range(0, n, 2))) and not phi.holds(set(range(0, n, 2)) - {0, 2, 398, 396})
    assert 0 < asked["edge"] < 50 * n


def test_the_conjunct_that_is_blamed_is_false_as_written():
    problem = msolreconf.parse("minimize X: (forall Y subset X. dominating(Y) -> Y = X) and dominating(X)")
    with pytest.raises(msolreconf.InputError, match=r"breaks 'dominating\(X\)'"):
        msolreconf.check(problem, nx.path_graph(7), [0, 1], [1, 4, 6])


def test_a_set_that_a_pass_made_up_is_not_shown():
    text = (
        "label S, T minimize X: exists P subset X. connected(P) and P inter S != empty and P inter T != empty"
    )
    found = complaint(msolreconf.parse(text), nx.path_graph(7), [0, 1, 3, 4], S=[0], T=[4])
    assert found == ("it lacks vertex which breaks", [2])


def test_paths_within_two_sets_are_each_checked_when_the_sets_are_equal():
    problem = msolreconf.parse(
        "label A, B, C, W def tied(a, b, U) := exists P subset U. connected(P) and a in P and b in P and "
        "forall p in P, q in U. E(p, q) -> q in P "
        "minimize X: forall a in A, b in B, c in C. tied(a, b, X) and tied(a, c, X union W)"
    )
    labels = {"A": [0], "B": [2], "C": [4], "W": []}
    with pytest.raises(msolreconf.InputError, match="the target set is not feasible"):
        msolreconf.check(problem, nx.path_graph(5), range(5), [0, 1, 2, 4], labels=labels)
    assert msolreconf.solve(problem, nx.path_graph(5), labels=labels, engine="sat").size == 5


def test_a_fault_in_the_least_model_fails_the_replay(monkeypatch):
    monkeypatch.setattr("msolreconf.compiler.clauses.closures.Closure.refute_with", lambda *_: False)
    monkeypatch.setattr("msolreconf.solvers.processes.worker._may_fork", lambda: True)
    with pytest.raises(msolreconf.Error, match="least model"):
        msolreconf.check("zero-forcing", nx.path_graph(3), [0], [2], rule="ts", engine="search")
