from dataclasses import replace
from random import Random

import pytest

from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers import brute, replay
from msolreconf.solvers.question import RULES, Question, steps_between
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
