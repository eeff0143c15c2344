"""The SAT engine against brute, each of its two methods alone, and its proofs of no."""

import random
from collections import Counter

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.clauses.cnf import idle
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import brute
from msolreconf.solvers.engines.sat import deepening
from msolreconf.solvers.engines.sat.encoding import Encoding
from msolreconf.solvers.engines.sat.walk import Walk
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import RULES, TJ, TS
from support.engines import sat
from support.questions import assert_agrees, kind_of, random_question
from support.variants import variant

TIGHT = [load(name) for name in ("independent-set", "dominating-set", "connected-dominating-set", "clique")]


@pytest.mark.parametrize("rule", RULES)
def test_agrees_with_brute(rule):
    rng, kinds = random.Random(f"{rule}1"), Counter()
    for _ in range(25):
        question = random_question(rng, rule, bounded=rng.random() < 0.7, sizes=(3, 4))
        for asked in question, variant(rng, question), variant(rng, question):
            answer = sat.decide(asked, Progress())
            assert_agrees(asked, answer)
            kinds[kind_of(asked, answer)] += 1
    assert min(kinds["no"], kinds["detour"], kinds["direct"]) >= 5, kinds


@pytest.mark.parametrize("rule", RULES)
def test_the_walk_alone_agrees_with_brute(rule):
    rng, kinds = random.Random(rule + "walk"), Counter()
    while kinds.total() < 30:
        question = random_question(rng, rule, rng.choice(TIGHT), bounded=False, sizes=(5, 6))
        if question.start == question.target:
            continue
        expected = brute.decide(question, Progress())
        walk = Walk(Encoding(question, range(question.graph.n), idle))
        while not walk.closed:
            walk.advance()
            if expected.verdict == "yes" and (walk.best is None or len(walk.best) > len(expected.steps)):
                assert walk.bound <= len(expected.steps)
        assert_agrees(
            question, Answer("no") if walk.best is None else Answer("yes", walk.best, shortest=True)
        )
        kinds[kind_of(question, expected)] += 1
    assert min(kinds["detour"], kinds["no"]) >= 2, kinds


@pytest.mark.parametrize("rule", RULES)
def test_unrolling_alone_agrees_with_brute(rule, monkeypatch):
    monkeypatch.setattr(deepening.Deepening, "_needs_walk", lambda self: False)
    rng, kinds = random.Random(rule + "unrolling"), Counter()
    for _ in range(30):
        question = random_question(rng, rule, rng.choice(TIGHT), sizes=(5, 6))
        for asked in question, variant(rng, question):
            answer = sat.decide(asked, Progress())
            assert_agrees(asked, answer)
            kinds[kind_of(asked, answer)] += 1
    assert min(kinds["no"], kinds["detour"]) >= 5, kinds


def test_literal_agrees_with_brute():
    rng = random.Random(4)
    for _ in range(20):
        question = replace(random_question(rng, rng.choice(RULES), rng.choice(TIGHT)), literal=True)
        assert_agrees(question, sat.decide(question, Progress()))


def test_lengths_left_undecided_are_not_called_shortest(monkeypatch):
    monkeypatch.setattr(deepening.Deepening, "_needs_walk", lambda self: False)
    solve = deepening.Unrolling.solve
    monkeypatch.setattr(
        deepening.Unrolling,
        "solve",
        lambda self, conflicts: solve(self, conflicts) if self.length > 3 else None,
    )
    question = ask("independent-set", 4, [], {0, 1}, {1, 2}, shortest=False, max_steps=4)
    answer = sat.decide(question, Progress())
    assert (len(answer.steps), answer.shortest) == (4, False)
    assert_agrees(question, answer)


def ask(problem, n, edges, start, target, **options):
    problem = parse(problem) if ":" in problem else load(problem)
    graph = Graph.from_edges(n, edges)
    return Question(problem=problem, graph=graph, start=frozenset(start), target=frozenset(target), **options)


def cycle(n):
    return [(v, (v + 1) % n) for v in range(n)]


def test_an_unbounded_no_is_proved():
    # The token of the triangle is free, but those of the square are frozen.
    edges = [*cycle(4), (4, 5), (5, 6), (4, 6)]
    answer = sat.decide(ask("independent-set", 7, edges, {0, 2, 4}, {1, 3, 4}, rule=TJ), Progress())
    assert answer.verdict == "no"
    assert "reaches 2 other sets" in answer.reason


@pytest.mark.parametrize(("n", "verdict"), [(4, "no"), (5, "yes")])
def test_a_long_exact_length_is_settled_by_parity(n, verdict):
    # One token that must stay on the ring, and so cannot use the triangle beside it.
    question = ask(
        "label L minimize X: X subset L",
        n + 1,
        [*cycle(n), (0, n), (1, n)],
        {0},
        {0},
        labels={"L": frozenset(range(n))},
        rule=TS,
        exactly=True,
        max_steps=100_001,
    )
    answer = sat.decide(question, Progress())
    assert answer.verdict == verdict
    assert verdict == "no" or len(answer.steps) == 100_001


def test_a_token_slides_far():
    question = ask("independent-set", 60, cycle(60), {0, 30}, {25, 30}, rule=TS)
    assert len(sat.decide(question, Progress()).steps) == 25


@pytest.mark.parametrize(
    ("problem", "k", "length"),
    [
        ("connected-dominating-set", 1000, 4),
        ("connected-dominating-set", 999, None),
        ("induced-forest", 998, 4),
        ("induced-bipartite", 998, 4),
    ],
)
def test_shapes_on_a_thousand_vertices(problem, k, length):
    # A ring with a gap of two vertices, which must move to the opposite side.
    start, target = set(range(2, 1000)), set(range(1000)) - {500, 501}
    answer = sat.decide(ask(problem, 1000, cycle(1000), start, target, k=k, max_steps=6), Progress())
    assert (answer.verdict, answer.steps and len(answer.steps)) == ("yes" if length else "no", length)


def test_reports_bounds_and_stops_when_told():
    question = ask("independent-set", 4, cycle(4), {0, 2}, {1, 3}, k=1, max_steps=6)
    progress = Progress()
    assert sat.decide(question, progress).verdict == "no"
    assert progress.bound >= 6
    with pytest.raises(OutOfTime):
        sat.decide(question, Progress(seconds=-1))
