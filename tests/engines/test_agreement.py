"""Every registered engine against `brute`, on random formulas, graphs and decompositions."""

from collections import Counter
from functools import cache
from random import Random

import pytest

from msolreconf import load
from msolreconf.base.bits import members_of
from msolreconf.base.records import replace
from msolreconf.compiler.tables import feasible_sets
from msolreconf.solvers.engines import brute
from msolreconf.solvers.engines.proofs import refute
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.portfolio import attempts, auto, registry
from msolreconf.solvers.portfolio.run import run
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, read_rule
from support.engines import refusal
from support.questions import (
    assert_agrees,
    kind_of,
    random_graph,
    random_instance,
    random_problem,
    random_question,
)
from support.seeds import seeded

ENGINES = {name: engine for name, engine in registry.ENGINES.items() if "check" in engine.named_in}
PAPER = ["vertex-cover", "independent-set", "feedback-vertex-set", "induced-bipartite"]
GENERIC = {"automaton", "sat", "search", "symbolic"}
DEEPENING = {"automaton", "sat", "signature", "planar"}
"""Without a bound on the length, these may go on for ever where the answer is no."""


@cache
def question_for(seed, rule):
    rng = Random(seed)
    return random_question(rng, rule, load(rng.choice(PAPER)) if rule == "tar" and seed % 8 == 0 else None)


def each_question(rule, examples, test):
    """Run `test(question, rng)` under Hypothesis, and count what it returns."""
    tally = Counter()

    @seeded(examples)
    def one(seed):
        tally.update(test(question_for(seed, rule), Random(seed)))

    one()
    return tally


def ask_all(question, names):
    """The names of the engines that took the question, and its kind."""
    taken = [name for name in names if refusal(name, question) is None]
    for name in taken:
        assert_agrees(question, attempts.run(ENGINES[name], question, Progress()))
    return [*taken, kind_of(question, brute.decide(replace(question, literal=False), Progress()))]


@pytest.mark.parametrize("rule", RULES)
def test_at_most_so_many_steps(rule):
    tally = each_question(rule, 80, lambda question, _: ask_all(question, ENGINES))
    assert all(tally[name] == 80 for name in GENERIC) and tally["tables"] > 72
    assert tally["no"] >= 16 and tally["detour"] >= 12, tally
    assert rule != "tar" or all(tally[name] for name in ENGINES)


@pytest.mark.parametrize("rule", RULES)
def test_any_number_of_steps(rule):
    def test(question, _):
        question = replace(question, max_steps=None)
        reachable = brute.decide(question, Progress()).verdict == "yes"
        for name in [] if reachable else sorted(DEEPENING):
            try:
                assert attempts.try_run(ENGINES[name], question, Progress(0.02)).verdict != "yes"
            except OutOfTime:
                continue
        return ask_all(question, [name for name in ENGINES if reachable or name not in DEEPENING])

    tally = each_question(rule, 60, test)
    assert tally["no"] >= 8 and tally["detour"] >= 10, tally


@pytest.mark.parametrize("rule", RULES)
def test_exactly_one_sigma_and_any(rule):
    def test(question, rng):
        length = min(question.max_steps + rng.randrange(2), 6)
        names = ask_all(replace(question, exactly=True, max_steps=length), ENGINES)
        ask_all(replace(question, shortest=False), ENGINES)
        if rule == "tar":
            spare = "+-" * rng.randrange(2)
            signs = list(
                "+" * len(question.target - question.start)
                + "-" * len(question.start - question.target)
                + spare
            )
            sigma = "".join(rng.sample(signs, len(signs)))
            kind = ask_all(replace(question, exactly=True, max_steps=len(sigma), sigma=sigma), ENGINES)[-1]
            names.append(f"sigma {kind == 'no'}")
        return names

    tally = each_question(rule, 60, test)
    assert tally["no"] >= 10 and tally["detour"] >= 10, tally
    assert rule != "tar" or min(tally["sigma True"], tally["sigma False"]) >= 5, tally


@pytest.mark.parametrize("rule", RULES)
def test_the_literal_formula(rule):
    def test(question, _):
        longest = 4 if rule == "tar" else 3
        return ask_all(replace(question, literal=True, max_steps=min(question.max_steps, longest)), ENGINES)

    tally = each_question(rule, 30, test)
    assert tally["automaton"] == tally["sat"] == 30 and tally.keys() & ENGINES.keys() == {"automaton", "sat"}
    assert tally["no"] >= 6 and tally["detour"] >= 2, tally


@pytest.mark.parametrize("rule", RULES)
def test_quick_proofs_never_refute_a_yes(rule):
    def test(question, rng):
        question = question if rng.random() < 0.3 else replace(question, max_steps=None)
        answer = refute(question, Progress())
        if answer is not None:
            assert_agrees(question, answer)
        return [answer is not None]

    assert each_question(rule, 100, test)[True] >= 10


@pytest.mark.parametrize("rule", RULES)
def test_auto_at_once_and_by_its_race(rule, monkeypatch):
    def test(question, rng):
        question = question if rng.random() < 0.5 else replace(question, max_steps=None)
        answer = run(question, "auto", Limits(jobs=rng.choice([1, 2])))
        assert_agrees(question, answer)
        return [kind_of(question, answer)]

    assert len(each_question(rule, 25, test)) == 3
    monkeypatch.setattr(auto, "at_once", lambda *_: attempts.UNSUITED)
    assert each_question(rule, 10, test).total() == 10


def with_variants(question, number):
    variants = [{"exactly": True}, {"shortest": False}, {"literal": True, "max_steps": 1}]
    return [*ask_all(question, ENGINES), *ask_all(replace(question, **variants[number % 3]), ENGINES)]


@pytest.mark.parametrize("rule", RULES)
def test_edge_sets(rule):
    rng, tally = Random(rule), Counter()
    for number in range(15):
        tally.update(with_variants(random_question(rng, rule, sizes=(3, 4, 4), edges=True), number))
    assert all(tally[name] >= 25 for name in GENERIC) and min(tally["no"], tally["detour"]) >= 2, tally


def test_several_tokens():
    """Two tokens are seldom in each other's way, unless the sets are as tight as these."""
    rng, tally = Random(2), Counter()
    problems = [load("perfect-matching"), load("independent-dominating-set"), load("hamiltonian-cycle")]
    while tally["no"] < 10 or tally["detour"] < 6:
        problem = rng.choice(problems) if rng.random() < 0.9 else random_problem(rng, 0, rng.random() < 0.5)
        graph = graph_for(problem, random_graph(rng, rng.choice([6, 8, 10]) if problem in problems else 4))
        if graph.universe > 12:
            continue
        instance = random_instance(rng, problem, graph)
        sets = list(members_of(feasible_sets(problem.formula, problem.variable, graph, instance.labels)))
        start = frozenset(members_of(rng.choice(sets or [0])))
        alike = [frozenset(members_of(mask)) for mask in sets if mask.bit_count() == len(start)]
        target = max(alike, key=lambda other: len(other - start), default=start)
        if start != target:
            question = Question(**vars(instance), start=start, target=target, rule=read_rule("tj", 2))
            unbounded = ask_all(question, ENGINES)
            tally.update(with_variants(replace(question, max_steps=question.least_steps + 1), tally.total()))
            tally.update(unbounded)
    assert tally.keys() & ENGINES.keys() == {"search", "sat", "tables", "brute"}
