import json
import pickle

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.approximation import treewidth_min_degree

import msolreconf
from msolreconf import Step

RING = nx.cycle_graph([(0, "a"), frozenset({1}), 2.5, "3", 3, lambda: 5])
A, B, C, D, E, F = RING


@pytest.mark.parametrize("engine", ["auto", "automaton", "sat"])
def test_vertices_are_any_hashables(engine):
    result = msolreconf.check("vertex-cover", RING, {A, C, E}, [B, D, F], k=5, engine=engine)
    assert result and (result.answer, result.length, result.shortest) == ("yes", 6, True)
    sets = list(result.sets())
    assert (sets[0], sets[-1], len(sets)) == ({A, C, E}, {B, D, F}, 7)
    assert {step.add for step in result.steps} == {B, D, F, None}
    assert json.loads(json.dumps(result.to_json()))["length"] == 6
    assert str(result).startswith("yes: 6 steps") and "<" in result._repr_html_()
    for sequence in result, result.steps, sets:
        assert msolreconf.verify("vertex-cover", RING, sets[0], sets[-1], sequence, k=5)


def test_a_no_is_false_and_an_unknown_has_no_truth_value():
    assert not msolreconf.check("vertex-cover", RING, {A, C, E}, {B, D, F}, k=4)
    result = msolreconf.check("vertex-cover", RING, {A, C, E}, {B, D, F}, engine="sat", timeout=1e-9)
    assert (result.answer, result.steps, result.lower_bound) == ("unknown", None, 6)
    with pytest.raises(msolreconf.UnknownAnswer):
        bool(result)
    with pytest.raises(msolreconf.UnknownAnswer):
        int(msolreconf.count("clique", RING, timeout=1e-9))


def test_verify_names_the_step_and_the_vertices():
    verdict = msolreconf.verify("vertex-cover", RING, {A, C, E}, {B, D, F}, [Step(remove=A)])
    assert not verdict and (verdict.step, verdict.vertices) == (1, [A, B])
    assert msolreconf.verify("independent-set", RING, [A], [B], [{"remove": A, "add": B}], rule="ts")


def test_verify_takes_back_a_saved_answer_and_holds_it_to_sigma():
    question = "independent-set", nx.grid_2d_graph(2, 2), [(0, 0)], [(0, 1)]
    saved = json.loads(json.dumps(msolreconf.check(*question, engine="SAT").to_json()))
    assert msolreconf.verify(*question, saved, sigma="-+")
    assert msolreconf.verify(*question, saved, sigma="+-").step == 1
    assert not msolreconf.verify(*question, saved | {"length": 3})
    with pytest.raises(msolreconf.InputError, match="no sequence"):
        msolreconf.verify(*question, msolreconf.check(*question, k=1).to_json())


def test_true_and_false_may_be_vertices_and_a_view_of_nodes_a_set():
    graph = nx.Graph([(True, False)])
    assert msolreconf.check("clique", graph, [True], graph.nodes).steps == [Step(None, False)]


def test_solve_and_count_with_labels_and_a_decomposition():
    options = {"labels": {"Terminals": [A, C]}, "td": treewidth_min_degree(RING)}
    best = msolreconf.solve("steiner-set", RING, **options)
    assert (best.size, best.set) == (3, {A, B, C})
    assert not msolreconf.solve("steiner-set", RING, k=2, **options)
    assert msolreconf.count("independent-set", RING) == 18
    assert msolreconf.count("independent-set", nx.Graph()).count == 1


def test_problems_pickle():
    problem = pickle.loads(pickle.dumps(msolreconf.parse("label T maximize S: S subset T", "mine")))
    assert (problem.name, problem.labels, problem.maximize) == ("mine", ("T",), True)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"problem": 3}, "path or a built-in's name"),
        ({"problem": "minimize X: true"}, "msolreconf.parse"),
        ({"graph": [(1, 2)]}, "networkx graph"),
        ({"graph": nx.DiGraph([(0, 1)])}, "directed"),
        ({"start": 0}, "collection of vertices"),
        ({"start": ["0"]}, "did you mean 0?"),
        ({"start": [[0]]}, "no vertex"),
        ({"start": [True, False, False]}, "not a mask"),
        ({"start": np.zeros(3, bool)}, "not a mask"),
        ({"start": [1, 0, 0]}, "a vector of 0s and 1s"),
        ({"target": np.ones(3)}, "a vector of 0s and 1s"),
        ({"start": type("DataFrame", (list,), {"columns": [0]})([0])}, "is a DataFrame; pass the members"),
        ({"start": {0: 1, 1: 0}}, "maps vertices to values"),
        ({"start": np.array(0)}, "collection of vertices"),
        ({"graph": nx.Graph([("alice", "bob")]), "start": ["alise"]}, "did you mean 'alice'"),
        ({"start": [0, 2]}, "not feasible"),
        ({"labels": [0]}, "must map"),
        ({"k": 1.5}, "whole number"),
        ({"k": True}, "whole number"),
        ({"max_steps": -1}, "negative"),
        ({"rule": None}, "no rule"),
        ({"sigma": [1, -1]}, "string of"),
        ({"engine": "fast"}, "no engine"),
        ({"timeout": "1"}, "positive number"),
        ({"td": nx.Graph([(frozenset({0}), frozenset({1}))])}, "not a tree decomposition"),
    ],
)
def test_bad_input_raises_the_one_exported_error(change, cause):
    arguments = {"problem": "clique", "graph": nx.path_graph(3), "start": [0], "target": [2], **change}
    with pytest.raises(msolreconf.Error, match=cause) as caught:
        msolreconf.check(**arguments)
    assert isinstance(caught.value, msolreconf.InputError)


def test_every_exported_name_exists():
    assert all(getattr(msolreconf, name) for name in msolreconf.__all__)
    assert not hasattr(msolreconf, "make_question")


def test_a_pickled_result_keeps_the_vertices():
    result = msolreconf.check("clique", nx.grid_2d_graph(2, 2), [(0, 0)], [(0, 0), (0, 1)])
    copy = pickle.loads(pickle.dumps(result))
    assert copy.steps == [Step(None, (0, 1))] and next(copy.sets()) == {(0, 0)}


def test_a_limit_too_large_for_a_float_is_no_limit():
    assert msolreconf.check("clique", nx.path_graph(2), [0], [1], timeout=10**400, memory=10**400)
