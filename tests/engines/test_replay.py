import tracemalloc
from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.problem import load
from msolreconf.compiler.shapes import violation
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers import replay
from msolreconf.solvers.engines import brute
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES
from msolreconf.solvers.question.steps import Step, padded, steps_between
from support.formulas import tight_problem


@pytest.mark.parametrize("rule", RULES)
def test_a_long_replay_finds_the_one_bad_step_though_it_skips_repeats(rule, monkeypatch):
    rng, caught, skipping = Random(rule), 0, []
    unseen = replay._unseen
    monkeypatch.setattr(replay, "_unseen", lambda *both: skipping.append(1) or unseen(*both))
    graph = Graph.from_edges(8, [*zip(range(7), range(1, 8), strict=True), (1, 3)])
    for _ in range(150):
        problem, labels = tight_problem(rng), {"T": frozenset({2})}
        start = frozenset(rng.sample(range(8), rng.randrange(1, 7)))
        question = Question(problem=problem, graph=graph, labels=labels, start=start, target=start, rule=rule)
        if replay.evaluator(question).horizon is None or not holds(problem.syntax, graph, start, labels):
            continue
        question = replace(question, k=len(start) + (-1 if problem.maximize else 1))
        good, bad, sets = {}, {}, [start]
        while len(sets) < 400:
            if sets[-1] not in good:
                around = set(brute._neighbours(question, sets[-1], None))
                fine = {
                    s for s in around if len(s) in question.sizes and holds(problem.syntax, graph, s, labels)
                }
                good[sets[-1]], bad[sets[-1]] = sorted(fine, key=sorted), sorted(around - fine, key=sorted)
            if not good[sets[-1]]:
                break
            sets.append(rng.choice(good[sets[-1]]))
        assert replay.first_fault(replace(question, target=sets[-1]), steps_between(sets)) is None
        for wrong in bad.get(sets[-1], ()):
            assert replay.first_fault(
                replace(question, target=wrong), steps_between([*sets, wrong])
            ).step == len(sets)
            caught += 1
    assert caught > 10 and len(skipping) > 20


def test_padding_costs_no_evaluation_but_its_steps_must_be_legal(monkeypatch):
    evaluations, holds_after = [], Evaluator.holds_after
    monkeypatch.setattr(Evaluator, "holds_after", lambda *args: evaluations.append(1) or holds_after(*args))
    triangle = Graph.from_edges(3, [(0, 1), (1, 2), (0, 2)])
    question = Question(
        problem=load("induced-forest"), graph=triangle, start=frozenset({0}), target=frozenset({0, 1})
    )
    steps = padded([Step(None, 1)], 1001)
    assert replay.first_fault(question, steps) is None and len(evaluations) == 1
    assert replay.first_fault(replace(question, max_steps=999), steps).step == 1000
    assert replay.first_fault(question, [*steps, Step(None, 2), Step(2, None)]).step == 1002


def test_a_long_replay_on_a_large_graph_keeps_no_mask_for_each_step():
    n, nothing = 5000, frozenset()
    question = Question(problem=load("independent-set"), graph=Graph([()] * n), start=nothing, target=nothing)
    steps = [*(Step(None, v) for v in range(n)), *(Step(v, None) for v in range(n))] * 11
    tracemalloc.start()
    try:
        assert replay.first_fault(question, steps) is None
        assert tracemalloc.get_traced_memory()[1] < 1000 * n
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("shape", ["acyclic", "bipartite"])
def test_a_new_leaf_does_not_send_the_replay_through_its_whole_tree(shape):
    path, asked = Graph.from_edges(1000, [(v, v + 1) for v in range(999)]), []
    assert violation(shape, path, lambda v: asked.append(v) is None, near=[999]) is None
    assert set(asked) == {998, 999}
