"""Each strategy by itself, since in a race the quickest hides the faults of the others."""

import random
from collections import Counter
from functools import partial
from itertools import permutations

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.masks import Masks, compile_masks, mask_of
from msolreconf.compiler.walker import conjuncts
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.common.conflicts import ConflictSpace
from msolreconf.solvers.common.routes import unfold
from msolreconf.solvers.engines.search.astar import astar
from msolreconf.solvers.engines.search.bounds import Bounds, interleave
from msolreconf.solvers.engines.search.climb import climb
from msolreconf.solvers.engines.search.compose import compose
from msolreconf.solvers.engines.search.estimates import Eager, Estimate, Sliding
from msolreconf.solvers.engines.search.general import GeneralSpace
from msolreconf.solvers.engines.search.matching import Matching
from msolreconf.solvers.engines.search.maximal import cover
from msolreconf.solvers.engines.search.meet import meet
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TAR, TJ, TS
from msolreconf.solvers.question.steps import Step
from support.questions import assert_agrees, random_graph
from support.tokens import INDEPENDENT, assert_sequence, formula_questions, tight_questions


def idle():
    pass


def masks_of(question):
    return compile_masks(question.formula, question.graph, "X", question.labels, 1 << 28, idle)


def conflict_space(question):
    space = ConflictSpace(question, masks_of(question))
    space.drop_dominated(idle)
    return space


def alone(question, strategy):
    ledger = Bounds(question)
    interleave([strategy(ledger)], ledger, Progress(), room=10**6)
    return ledger


def estimates(question, space):
    if question.rule == "ts":
        return [
            Sliding(space, goal, Matching(question.graph.adj, idle)) for goal in (space.target, space.start)
        ]
    return [Estimate(space, goal) for goal in (space.target, space.start)]


def complete_answers(question, space):
    forwards, backwards = estimates(question, space)
    yield alone(question, partial(astar, forwards)).answer()
    yield alone(question, partial(astar, backwards)).answer()
    yield alone(question, partial(meet, forwards, backwards)).answer()


def assert_exact(question, distance, answer):
    assert answer.verdict == ("no" if distance is None else "yes")
    if distance is not None:
        assert (len(answer.steps), answer.shortest) == (distance, True)
        assert_sequence(question, answer.steps)


@pytest.mark.parametrize("rule", RULES)
def test_complete_strategies_on_random_formulas(rule):
    for i, bounded in enumerate(formula_questions(rule)):
        question = replace(bounded, max_steps=None) if i % 2 else bounded
        masks = masks_of(question) if i % 4 < 2 else Masks(list(conjuncts(question.formula)), "X")
        if question.start != question.target:
            for answer in complete_answers(question, GeneralSpace(question, masks, idle)):
                assert_agrees(question, answer)


@pytest.mark.parametrize("rule", RULES)
def test_complete_strategies_on_tight_independent_sets(rule):
    kinds = Counter()
    for question, distance in tight_questions(rule):
        kinds["no" if distance is None else "detour" if distance > question.least_steps else "direct"] += 1
        for answer in complete_answers(question, conflict_space(question)):
            assert_exact(question, distance, answer)
        if distance is not None:
            for answer in complete_answers(
                replace(question, max_steps=distance - 1), conflict_space(question)
            ):
                assert answer.verdict == "no"
    assert min(kinds["no"], kinds["detour"]) >= 8, kinds


@pytest.mark.parametrize("rule", [TAR, TJ])
def test_shortcuts_claim_nothing_false(rule):
    for question, distance in tight_questions(rule):
        space = conflict_space(question)
        for origin, goal in permutations((space.start, space.target)):
            ledger = alone(question, partial(astar, Eager(space, goal)))
            assert (ledger.lower == question.least_steps) == (distance == question.least_steps)
            assert distance is None or ledger.lower <= distance
            if ledger.steps is not None:
                assert_sequence(question, ledger.steps)
            ledger = alone(question, partial(cover, space, origin, goal))
            assert ledger.settled == (distance is None)
        hasty = replace(question, shortest=False)
        ledger = alone(hasty, partial(meet, *estimates(hasty, space), greedy=True))
        assert ledger.answer().verdict == ("no" if distance is None else "yes")
        if distance is not None:
            assert_sequence(question, ledger.steps)


@pytest.mark.parametrize("rule", [TJ, TS])
def test_composition_is_exact_where_it_applies(rule):
    kinds = Counter()
    confined = tight_questions(rule, confined=True)
    for i, (question, distance) in enumerate(confined + tight_questions(rule)):
        space = conflict_space(question) if i % 3 else ConflictSpace(question, masks_of(question))
        for cautious in False, True:
            ledger = alone(question, partial(compose, space, longest=10**6, cautious=cautious))
            assert ledger.settled or i >= len(confined)
            if ledger.settled:
                assert_exact(question, distance, ledger.answer())
        if ledger.settled:
            kinds[
                "no" if distance is None else "detour" if distance > question.least_steps else "direct"
            ] += 1
    assert kinds["no"] >= 5 and kinds["detour"] >= 30, kinds


def test_the_resumed_matching_is_cheapest():
    rng = random.Random(3)
    for _ in range(30):
        graph = random_graph(rng, 9)
        graph = type(graph).from_edges(9, [edge for edge in graph.edges() if rng.random() < 0.6])
        matching = Matching(graph.adj, idle)
        apart = [
            [next((r for r in range(9) if v in graph.ball([u], r)), matching.apart) for v in range(9)]
            for u in range(9)
        ]
        for _ in range(20):
            size = rng.randint(0, 4)
            tokens, places = rng.sample(range(9), size), rng.sample(range(9), size)
            best = min(
                sum(apart[u][v] for u, v in zip(tokens, order, strict=True)) for order in permutations(places)
            )
            assert matching.cost(mask_of(tokens), mask_of(places)) == best


def test_each_slide_is_in_the_tier_of_its_estimate():
    for question, _ in tight_questions(TS):
        space = ConflictSpace(question, masks_of(question))
        resumed, fresh = (estimates(question, space)[0] for _ in range(2))
        state = space.start
        for turn in range(6):
            moves = sorted(space.moves(state, -1, -1))
            for excess in range(3):
                wanted = [after for after in moves if fresh(after) == fresh(state) - 1 + excess]
                assert sorted(resumed.tier(state, excess)) == wanted
            state = moves[turn % len(moves)] if moves else state


def test_climbing_finds_a_sequence_just_where_there_is_one():
    for question, distance in tight_questions(TS):
        hasty, space = replace(question, shortest=False), conflict_space(question)
        ledger = alone(hasty, partial(climb, question.graph, *estimates(question, space)))
        assert ledger.answer().verdict == ("unknown" if distance is None else "yes")
        if distance is not None:
            assert_sequence(question, ledger.steps)


def test_climbing_sorts_out_a_crowd_with_little_work():
    rng, side = random.Random(1), 12
    edges = [(v, v + 1) for v in range(side**2) if (v + 1) % side]
    graph = Graph.from_edges(side**2, edges + [(v, v + side) for v in range(side**2 - side)])

    def crowd():
        tokens = set()
        while len(tokens) < 36:
            v = rng.randrange(graph.n)
            tokens |= {v} if tokens.isdisjoint(graph.adj[v]) else set()
        return frozenset(tokens)

    question = Question(
        problem=INDEPENDENT, graph=graph, start=crowd(), target=crowd(), rule=TS, shortest=False
    )
    ledger = Bounds(question)
    strategy = climb(graph, *estimates(question, conflict_space(question)), ledger)
    interleave([strategy], ledger, Progress(), room=10**6, effort=200_000)
    assert_sequence(question, ledger.steps)


def test_shared_runs_are_unfolded_wherever_they_stand():
    there, back = Step(0, 1), Step(1, 0)
    inner = [there, [], back]
    outer = [inner, there, inner]
    assert unfold([outer, back, outer]) == [
        there,
        back,
        there,
        there,
        back,
        back,
        there,
        back,
        there,
        there,
        back,
    ]
    assert unfold(there) == [there]
