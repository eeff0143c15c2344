"""SAT and the symbolic engine on 8 to 11 vertices, with their ways for hard questions used at once."""

import sys
from collections import Counter
from itertools import combinations
from random import Random

import pytest

from msolreconf.compiler.problem import load
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines.sat import deepening, encoding
from msolreconf.solvers.engines.symbolic import relation, saturation, schedule
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES
from msolreconf.solvers.question.steps import sets_along
from support.engines import sat, symbolic

FEASIBLE = {
    "independent-set": lambda graph, s: not any(u in s and v in s for u, v in graph.edges()),
    "dominating-set": lambda graph, s: all(v in s or not s.isdisjoint(graph.adj[v]) for v in range(graph.n)),
}


def neighbours(graph, rule, s):
    if rule == "tar":
        return [s ^ {v} for v in range(graph.n)]
    return [s ^ {u, v} for u in s for v in (graph.adj[u] if rule == "ts" else range(graph.n)) if v not in s]


def hard_question(rng, rule):
    """A question between best sets, the sets allowed, and the distance, or None."""
    name, n = rng.choice(sorted(FEASIBLE)), rng.randint(8, 11)
    graph, problem = Graph.from_edges(n, rng.sample(list(combinations(range(n), 2)), 3 * n // 2)), load(name)
    sets = [frozenset(some) for size in range(n + 1) for some in combinations(range(n), size)]
    sets = [s for s in sets if FEASIBLE[name](graph, s)]
    best = len(sets[-1 if problem.maximize else 0])
    k = best if rule != "tar" else best - 1 if problem.maximize else best + 1
    allowed = {s for s in sets if len(s) in (k, best)}
    ends = [s for s in sets if len(s) == best]
    queue = [rng.choice(ends)]
    distance = {queue[0]: 0}
    for s in queue:
        for t in neighbours(graph, rule, s):
            if t in allowed and t not in distance:
                distance[t] = distance[s] + 1
                queue.append(t)
    target = rng.choice([queue[-1], rng.choice(ends)])
    limit = rng.choice([None, max(0, distance.get(target, 6) + rng.choice([-1, -1, 0, 1, 3]))])
    question = Question(
        problem=problem,
        graph=graph,
        k=k,
        rule=rule,
        start=queue[0],
        target=target,
        max_steps=limit,
        exactly=limit is not None and rng.random() < 0.5,
        shortest=rng.random() < 0.7,
    )
    return question, allowed, distance.get(target)


def is_yes(question, allowed, distance):
    if not question.exactly:
        return distance is not None and (question.max_steps is None or distance <= question.max_steps)
    layer = {question.start}
    for _ in range(question.max_steps):
        layer = {t for s in layer for t in neighbours(question.graph, question.rule, s)} & allowed
    return question.target in layer


def lower_thresholds(rng, patch):
    weight, counted = rng.choice([0, 0.3, 4]), rng.choice([0, 1, 16])
    patch(deepening.Deepening, "_head_start", -1)
    patch(deepening.Deepening, "_weight", lambda *_: weight)
    patch(deepening, "_SLICE", 1)
    patch(deepening, "_PATIENCE", 1)
    patch(encoding, "MOST_COUNTED", counted)
    patch(schedule, "_FIRST_TURN", rng.choice([5, 50]))
    patch(saturation, "_TICKS", 8)
    patch(relation, "_FUSE_BELOW", rng.choice([0, sys.maxsize]))


@pytest.mark.parametrize("rule", RULES)
def test_answers_lengths_and_bounds(rule, monkeypatch):
    rng, verdicts = Random(rule), Counter()
    for _ in range(30):
        question, allowed, distance = hard_question(rng, rule)
        yes = is_yes(question, allowed, distance)
        verdicts[yes] += 1
        lower_thresholds(rng, monkeypatch.setattr)
        for engine in sat, symbolic:
            progress = Progress()
            answer = engine.decide(question, progress)
            assert answer.verdict == ("yes" if yes else "no")
            if yes:
                sets = list(sets_along(question.start, answer.steps))
                assert sets[-1] == question.target and allowed.issuperset(sets)
                assert progress.bound <= (question.max_steps if question.exactly else distance)
                if answer.shortest or (question.shortest and not question.exactly):
                    assert len(answer.steps) == distance
    assert min(verdicts[True], verdicts[False]) >= 3, verdicts
