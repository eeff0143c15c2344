"""The engine against breadth-first search, on graphs large enough for steps to be forgotten and shuffled."""

import csv
import random
from collections import Counter
from functools import cache
from itertools import pairwise

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.decomposition import TreeDecomposition, decompose
from msolreconf.graphs.formats import read_graph, read_sets
from msolreconf.graphs.generators.random_graphs import partial_k_tree
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.nice import make_nice
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.engines.automaton import walks
from msolreconf.solvers.engines.automaton.deepening import decide_by_timelines
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TAR, TJ, TS
from msolreconf.solvers.question.steps import sets_along
from support.data import DATA, needs_data
from support.engines import automaton, lowered
from support.questions import assert_agrees, random_decomposition, random_graph, random_problem


def connected(graph, members):
    reached = set(list(members)[:1])
    for _ in members:
        reached = graph.ball(reached, 1) & members
    return reached == members


def acyclic(graph, members):
    while loose := {v for v in members if len(members.intersection(graph.adj[v])) < 2}:
        members = members - loose
    return not members


def independent(graph, members):
    return all(members.isdisjoint(graph.adj[v]) for v in members)


def dominating(graph, members):
    return len(graph.ball(members, 1)) == graph.n


PREDICATES = {
    "maximize X: independent(X)": independent,
    "minimize X: dominating(X)": dominating,
    "maximize X: acyclic(X)": acyclic,
    "minimize X: dominating(X) and connected(X)": lambda g, s: dominating(g, s) and connected(g, s),
    "minimize X: dominating(X) and independent(X)": lambda g, s: dominating(g, s) and independent(g, s),
    "maximize X: not connected(X) and acyclic(X)": lambda g, s: not connected(g, s) and acyclic(g, s),
}
problem_of = cache(parse)


decide = automaton.decide


def nice_for(question):
    return make_nice(question.graph, question.td or decompose(question.graph), question.difference)


def timelines(question, progress):
    return decide_by_timelines(question, nice_for(question), progress)


def quotients(question, progress):
    run = walks.decide_by_quotients(question, nice_for(question), progress)
    try:
        while True:
            next(run)
    except StopIteration as stop:
        return stop.value


def by_timelines(question, progress=None):
    return lowered(timelines)(question, progress or Progress())


def by_quotients(question):
    return lowered(quotients)(question, Progress())


either_table = pytest.mark.parametrize("tables", [by_timelines, by_quotients])


def neighbours(question, feasible, members):
    graph = question.graph
    if question.rule == "tar":
        near = [members ^ {v} for v in range(graph.n)]
    else:
        pairs = [(u, v) for u in members for v in (graph.adj[u] if question.rule == "ts" else range(graph.n))]
        near = [members ^ {u, v} for u, v in pairs if v not in members]
    return [s for s in near if s in feasible and len(s) in question.sizes]


def layers(question, feasible, length):
    """The sets that 0, 1, ... steps can end in."""
    found = [{question.start}]
    for sign in question.sigma or [None] * length:
        moves = [(s, t) for s in found[-1] for t in neighbours(question, feasible, s)]
        found.append({t for s, t in moves if sign in (None, "+" if t > s else "-")})
    return found


def ask(rng, base, feasible, tables):
    """Check one question about these feasible sets, a detour where there is one, and say what kind it was."""
    ranked = sorted(feasible, key=lambda s: (len(s), sorted(s)), reverse=base.problem.maximize)
    start = ranked[int(len(ranked) * rng.random() ** 3)]
    room = rng.choice([0, 1, 1, 2, 9])
    k = max(0, len(start) - room) if base.problem.maximize else len(start) + room
    question = replace(base, start=start, k=k)
    tar = question.rule == "tar"
    distance = {s: i for i, layer in reversed(list(enumerate(layers(question, feasible, 8)))) for s in layer}
    targets = sorted(
        (s for s in feasible if len(s) in question.sizes and (tar or len(s) == len(start))), key=sorted
    )
    detours = [s for s in targets if distance.get(s, 0) > len(s ^ start) // (2 - tar)]
    question = replace(question, target=rng.choice(detours if detours and rng.random() < 0.7 else targets))
    spare = rng.choice([0, 1, 1, 2] if tables is by_timelines else [0, 1, 2, 3, 5, 8])
    question = replace(question, max_steps=question.least_steps + spare * (1 + tar))
    if (roll := rng.random()) < 0.2:
        question = replace(question, exactly=True, max_steps=question.max_steps + rng.randrange(2) * tar)
    elif roll < 0.4 and tar:
        signs = (
            ["+"] * len(question.target - start) + ["-"] * len(start - question.target) + ["+", "-"] * spare
        )
        question = replace(question, exactly=True, sigma="".join(rng.sample(signs, len(signs))))

    lengths = [
        i
        for i, layer in enumerate(layers(question, feasible, question.max_steps))
        if question.target in layer
    ]
    lengths = [i for i in lengths if i == question.max_steps or not question.exactly]
    answer = tables(question)
    context = question.problem.source, list(question.graph.edges()), vars(question), answer
    assert answer.verdict == ("yes" if lengths else "no"), context
    if not lengths:
        return "no"
    sets = list(sets_along(start, answer.steps))
    assert (len(answer.steps), sets[-1]) == (lengths[0], question.target), context
    assert all(after in neighbours(question, feasible, before) for before, after in pairwise(sets)), context
    assert question.sigma in (None, "".join("+" if b > a else "-" for a, b in pairwise(sets))), context
    assert answer.shortest or question.exactly, context
    assert not answer.shortest or question.target not in set().union(
        *layers(replace(question, sigma=None), feasible, lengths[0])[:-1]
    ), context
    return "detour" if not question.exactly and lengths[0] > question.least_steps else "yes"


def ask_of_known_problem(rng, rule, tables):
    text = rng.choice(list(PREDICATES))
    graph, td = partial_k_tree(rng.choice([7, 8, 9]), 2, rng, rng.choice([0.6, 0.9]), connected=True)
    feasible = {s for s in subsets(range(graph.n)) if PREDICATES[text](graph, s)}
    base = Question(problem=problem_of(text), graph=graph, td=td, rule=rule, start=None, target=None)
    return [ask(rng, base, feasible, tables) for _ in range(3 if feasible else 0)]


def ask_of_random_formula(rng, rule, tables):
    problem, graph = random_problem(rng), random_graph(rng, rng.choice([0, 1, 4, 4, 4, 5, 5, 5]))
    labels = {"T": frozenset(v for v in range(graph.n) if rng.random() < 0.35)}
    feasible = {s for s in subsets(range(graph.n)) if holds(problem.syntax, graph, s, labels)}
    td = random_decomposition(rng, graph)
    base = Question(problem=problem, graph=graph, td=td, labels=labels, rule=rule, start=None, target=None)
    return [ask(rng, base, feasible, tables) for _ in range(3 if feasible else 0)]


@either_table
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("asking", [ask_of_known_problem, ask_of_random_formula])
def test_agrees_with_search(asking, rule, tables):
    rng = random.Random(rule)
    kinds = Counter(
        kind for _ in range(30 if tables is by_timelines else 20) for kind in asking(rng, rule, tables)
    )
    assert min(kinds["yes"], kinds["no"]) >= (5 if tables is by_timelines else 1)
    assert kinds["detour"] or asking is ask_of_random_formula or rule == "tj"


def question_on(text, n, edges, start, target, **options):
    graph = Graph.from_edges(n, edges)
    return Question(
        problem=parse(text), graph=graph, start=frozenset(start), target=frozenset(target), **options
    )


SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


@pytest.mark.parametrize("rule", [TJ, TS])
def test_halfway_sets_need_not_be_feasible(rule):
    question = question_on("minimize X: dominating(X) and independent(X)", 2, [(0, 1)], [0], [1], rule=rule)
    assert list(decide(question, Progress()).steps) == [(0, 1)]


@pytest.mark.parametrize(("spare", "length"), [(1, None), (2, 5)])
def test_jumping_tokens_park_on_far_vertices(spare, length):
    edges = [(u, v) for u in range(3) for v in range(3, 6)]
    question = question_on(
        "maximize X: independent(X)", 6 + spare, edges, range(3), range(3, 6), rule=TJ, max_steps=5
    )
    answer = decide(question, Progress())
    assert_agrees(question, answer)
    assert (answer.steps and len(answer.steps)) == length


@either_table
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("length", range(5))
@pytest.mark.parametrize("edges", [SQUARE, [(0, 1), (1, 2), (2, 0)]])
@pytest.mark.parametrize("target", [0, 1])
def test_exact_lengths_and_their_parity(rule, length, edges, target, tables):
    question = question_on(
        "minimize X: true", 4, edges, [0], [target], rule=rule, max_steps=length, exactly=True
    )
    assert_agrees(question, tables(question))


def test_a_frozen_set_is_a_no_at_any_length():
    question = question_on(
        "maximize X: independent(X)", 20, SQUARE, [0, 2, *range(4, 20)], [1, 3, *range(4, 20)], k=18
    )
    answer = by_timelines(question)
    assert (answer.verdict, answer.reason) == ("no", "the start set admits no step")


@pytest.mark.parametrize("n", [4, 40])
def test_a_local_obstacle_is_a_no_at_any_length(n):
    rest = range(4, n)
    question = question_on(
        "maximize X: independent(X)", n, SQUARE, [0, 2, *rest], [1, 3, *rest], k=1 + len(rest)
    )
    answer = decide(question, Progress())
    assert answer.verdict == "no"
    assert "at no length" in answer.reason


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("length", [7, 14, 101])
def test_large_slack_on_a_small_graph(rule, length):
    edges = [*SQUARE, (3, 4), (4, 5), (5, 6), (6, 4), (6, 7)]
    options = {"rule": rule, "k": 2, "max_steps": length, "exactly": True}
    question = question_on("maximize X: independent(X)", 8, edges, [0, 2, 5], [1, 3, 7], **options)
    assert_agrees(question, decide(question, Progress()))


def test_merged_moments_stand_for_millions_of_sets():
    """A token crosses the centre of a spider only once the others have stepped back."""
    edges = [(0, leaf) for leaf in range(1, 30)] + [(leaf, leaf + 29) for leaf in range(1, 30)]
    start = range(1, 6)
    question = question_on("maximize X: independent(X)", 59, edges, start, [*start[:-1], 6], rule=TS)
    assert len(by_quotients(question).steps) == 4 + 2 + 4


def test_a_long_sigma(monkeypatch):
    options = {"sigma": "-+" * 2000, "exactly": True, "max_steps": 4000}
    question = question_on("maximize X: independent(X)", 5, SQUARE, [0, 2], [1, 3], **options)
    steps = decide(question, Progress()).steps
    assert "".join("-" if step.add is None else "+" for step in steps) == question.sigma
    sets = list(sets_along(question.start, steps))
    assert sets[-1] == question.target
    assert all(independent(question.graph, members) for members in sets)
    monkeypatch.setattr(walks, "_MOST_STEPS_HELD", 10)
    assert decide(question, Progress()).verdict == "unknown"


def test_timelines_go_on_alone_once_the_quotients_are_too_large(monkeypatch):
    monkeypatch.setattr(walks, "_MOST_STEPS_HELD", 10)
    question = question_on("maximize X: independent(X)", 5, SQUARE, [0, 2], [1, 3], k=2, max_steps=10)
    assert by_quotients(question) is None
    assert decide(question, Progress()).verdict == "no"


def test_without_a_proof_timelines_deepen_until_stopped():
    class Impatient(Progress):
        def report(self, **news):
            super().report(**news)
            if self.bound >= 12:
                raise OutOfTime

    question = question_on(
        "maximize X: independent(X)", 13, SQUARE, [0, 2, *range(4, 13)], [1, 3, *range(4, 13)], k=10
    )
    with pytest.raises(OutOfTime):
        by_timelines(question, Impatient())


def test_steps_far_apart_on_a_long_path():
    n = 20_000
    edges = list(pairwise(range(n)))
    start = {*range(0, n, 4)}
    target = start - {0, n - 4} | {1, n - 3}
    td = TreeDecomposition(edges, list(pairwise(range(n - 1))))
    question = question_on("maximize X: independent(X)", n, edges, start, target, k=len(start), td=td)
    sets = list(sets_along(start, decide(question, Progress()).steps))
    assert (len(sets), sets[-1]) == (7, target)
    assert all(independent(question.graph, s) and len(s) >= len(start) for s in sets)


@needs_data
@pytest.mark.filterwarnings("ignore:.*loop")
def test_public_cases_on_one_real_graph():
    with open(DATA / "treewidth" / "cases.csv") as file:
        cases = [case for case in csv.DictReader(file) if case["graph"] == "transit-potniki.gr"]
    graph = read_graph(str(DATA / "graphs" / "transit-potniki.gr"))
    assert cases
    for case in cases:
        start, target, _ = read_sets(str(DATA / "treewidth" / case["sets"]), graph)
        options = {"k": int(case["k"]), "max_steps": int(case["ell"])}
        question = Question(problem=load(case["problem"]), graph=graph, start=start, target=target, **options)
        steps = decide(question, Progress()).steps
        assert ("" if steps is None else str(len(steps))) == case["shortest"]


@pytest.mark.parametrize(("rule", "length"), [(TAR, 2), (TAR, 4), (TJ, 1), (TS, 1), (TS, 2)])
def test_the_literal_formula(rule, length):
    edges = [(0, 1), (1, 2), (2, 3)]
    start, target = ([0], [1]) if rule == "tar" else ([0], [2])
    options = {"rule": rule, "k": 1, "max_steps": length, "literal": True}
    question = question_on("maximize X: independent(X)", 4, edges, start, target, **options)
    answer = decide(question, Progress())
    assert_agrees(question, answer)
    assert (answer.verdict == "no") == ((rule, length) in [("tar", 2), ("ts", 1)])
