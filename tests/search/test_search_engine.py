"""The search engine as a whole."""

import csv
import random
import tracemalloc
from collections import Counter

import networkx as nx
import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.masks import mask_of
from msolreconf.compiler.obstacles import UNEXPLAINED
from msolreconf.compiler.problem import load, parse
from msolreconf.compiler.walker import conjuncts
from msolreconf.graphs.formats import read_graph, read_sets
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers.engines import brute
from msolreconf.solvers.engines.search import plan
from msolreconf.solvers.engines.search.plan import Planner
from msolreconf.solvers.engines.search.recheck import Rechecker
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TAR, TJ, TS
from msolreconf.solvers.question.steps import Step, padded
from msolreconf.solvers.replay import first_fault
from support.data import DATA, needs_data
from support.engines import search
from support.questions import assert_agrees, kind_of, random_graph, random_question
from support.textbook import CLOSURES
from support.tokens import INDEPENDENT, assert_sequence, formula_questions, tight_questions


def decide(question, **limits):
    return search.decide(question, Progress(**limits))


def varied(rng, question):
    """The question, and the same with each of the other options."""
    yield question
    yield replace(question, shortest=False)
    yield replace(question, max_steps=None)
    yield replace(question, exactly=True, max_steps=question.max_steps + rng.randrange(3))
    if question.rule == "tar":
        spare = rng.randrange(3)
        signs = ["+"] * (len(question.target - question.start) + spare)
        signs += ["-"] * (len(question.start - question.target) + spare + (rng.random() < 0.1))
        rng.shuffle(signs)
        yield replace(question, exactly=True, max_steps=len(signs), sigma="".join(signs))


@pytest.mark.parametrize("rule", RULES)
def test_every_option_agrees_with_brute(rule):
    rng = random.Random(rule)
    conflicts = [
        *map(load, ["independent-set", "vertex-cover", "clique"]),
        parse("label T\nlabel U\nminimize X: independent(X) and T subset X and X inter U = empty"),
        parse("label T\nmaximize X: T subset X and forall x, y. E(x, y) -> x in X or y in X"),
    ]
    kinds = Counter()
    for drawn in formula_questions(rule) + [random_question(rng, rule, problem) for problem in conflicts * 4]:
        for question in varied(rng, drawn):
            answer = decide(question)
            assert_agrees(question, answer)
            kinds[kind_of(question, answer)] += 1
    assert min(kinds["no"], kinds["detour"]) >= 20, kinds


@pytest.mark.parametrize("rule", RULES)
def test_vertex_covers_are_as_far_apart_as_their_complements(rule):
    cover = load("vertex-cover")
    for question, distance in tight_questions(rule)[:80]:
        whole = frozenset(range(question.graph.n))
        start, target, k = whole - question.start, whole - question.target, len(whole) - question.k
        answer = decide(replace(question, problem=cover, start=start, target=target, k=k))
        assert (answer.steps and len(answer.steps)) == distance
        if distance is not None:
            assert_sequence(question, [Step(add, remove) for remove, add in answer.steps])


@pytest.mark.parametrize("rule", [TAR, TS])
def test_independent_regions_add_up(rule):
    rng = random.Random(rule)
    problems = [
        *map(load, ["independent-set", "vertex-cover", "total-dominating-set"]),
        parse("minimize X: dominating(X) and dominating(V \\ X)"),
    ]
    verdicts = Counter()
    for _ in range(40):
        problem = rng.choice(problems)
        left, right = (replace(random_question(rng, rule, problem, bounded=False), k=None) for _ in range(2))
        shift = left.graph.n
        edges = [*left.graph.edges(), *((u + shift, v + shift) for u, v in right.graph.edges())]
        both = Question(
            problem=problem,
            graph=Graph.from_edges(shift + right.graph.n, edges),
            start=left.start | {v + shift for v in right.start},
            target=left.target | {v + shift for v in right.target},
            rule=rule,
        )
        halves = [brute.decide(half, Progress()).steps for half in (left, right)]
        answer = decide(both)
        verdicts[answer.verdict] += 1
        assert (answer.verdict == "no") == (None in halves)
        if answer.verdict == "yes":
            length = sum(map(len, halves))
            assert (len(answer.steps), answer.shortest) == (length, True)
            assert first_fault(both, answer.steps) is None
            assert decide(replace(both, max_steps=length, shortest=False)).verdict == "yes"
            assert length == 0 or decide(replace(both, max_steps=length - 1)).verdict == "no"
    assert verdicts["no"] >= 2 and verdicts["yes"] >= 10


@pytest.mark.parametrize("shape", ["connected", "acyclic", "bipartite"])
@pytest.mark.parametrize("members", ["X", "V \\ X", "(X \\ T) union (T \\ X)", "X union T"])
def test_shapes_are_rechecked_correctly(shape, members):
    rng = random.Random(shape + members)
    problem = parse(f"label T\nminimize X: {shape}({members})")
    verdicts = Counter()
    for _ in range(25):
        graph, labels = random_graph(rng, 7), {"T": frozenset(rng.sample(range(7), 2))}
        drawn = (frozenset(v for v in range(7) if rng.random() < 0.5) for _ in range(50))
        before = next(filter(lambda s: holds(problem.syntax, graph, s, labels), drawn), None)
        if before is None:
            continue
        opposite = frozenset(range(7)) - before
        question = Question(problem=problem, graph=graph, labels=labels, start=before, target=opposite)
        rechecker = Rechecker(question, conjuncts(problem.formula), lambda: None)
        for _ in range(12):
            after = before.symmetric_difference(rng.sample(range(7), rng.randint(1, 2)))
            verdict = holds(problem.syntax, graph, after, labels)
            obstacle = rechecker.obstacle(mask_of(before), mask_of(after))
            assert (obstacle is None) == verdict
            if obstacle is not None and obstacle is not UNEXPLAINED:
                other = frozenset(rng.sample(range(7), 3)).union(obstacle.inside).difference(obstacle.outside)
                assert not holds(problem.syntax, graph, other, labels)
            verdicts[verdict] += 1
            before = after if verdict else before
    assert min(verdicts[True], verdicts[False]) >= 10


def test_many_removals_from_one_connected_set():
    rng = random.Random(4)
    problem = parse("minimize X: connected(X)")
    for _ in range(20):
        edges = [
            (v, rng.randrange(max(0, v - 3), v)) for v in range(1, 40) for _ in range(rng.choice([1, 1, 2]))
        ]
        graph, whole = Graph.from_edges(40, edges), frozenset(range(40))
        question = Question(problem=problem, graph=graph, start=whole, target=whole)
        rechecker = Rechecker(question, [problem.formula], lambda: None)
        for v in rng.sample(range(40), 40):
            rest = nx.Graph(edges).subgraph(whole - {v})
            assert (rechecker.obstacle(mask_of(whole), mask_of(whole - {v})) is None) == nx.is_connected(rest)


def test_a_large_graph_is_answered_without_grounding(monkeypatch):
    monkeypatch.setattr("msolreconf.solvers.engines.search.plan.compile_masks", None)
    n = 60_000
    graph = Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])
    start = frozenset(range(0, n, 2))
    target = start ^ set(range(n - 6, n))
    answer = decide(Question(problem=INDEPENDENT, graph=graph, start=start, target=target, k=len(start) - 1))
    assert (len(answer.steps), answer.shortest) == (6, True)


def test_memory_is_respected():
    """The square is frozen, and the loose vertices make for more sets than fit."""
    problem = parse("maximize X: forall x, y. E(x, y) -> (x in X <-> y notin X)")
    graph = Graph.from_edges(40, [(0, 1), (1, 2), (2, 3), (3, 0)])
    question = Question(problem=problem, graph=graph, start=frozenset({0, 2}), target=frozenset({1, 3}), k=1)
    tracemalloc.start()
    answer = decide(question, memory=1_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answer.verdict == "unknown" and "memory" in answer.reason and answer.bound > 4
    assert peak < 1_000_000


def test_a_set_with_very_many_neighbours_is_not_expanded_at_once():
    n = 800
    graph = Graph.from_edges(n, [(0, 1), (1, 2), (2, 3), (3, 0)])
    start, target = frozenset({0, 2, *range(10, 200)}), frozenset({1, 3, *range(150, 340)})
    tracemalloc.start()
    answer = decide(Question(problem=INDEPENDENT, graph=graph, start=start, target=target, rule=TJ))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(answer.steps), answer.shortest) == (142, True)
    assert peak < 6_000_000


def core_question(name):
    with open(DATA / "core" / "cases.csv") as file:
        (row,) = (row for row in csv.DictReader(file) if name in row["sets"])
    graph = read_graph(str(DATA / "core" / row["graph"]))
    sets = read_sets(str(DATA / "core" / row["sets"]), graph)
    return Question(problem=INDEPENDENT, graph=graph, start=sets.start, target=sets.target, rule=TJ), row


@needs_data
@pytest.mark.parametrize(
    "name",
    ["power-006", "sp006", "square-010", "3_4_2_3", "LGC_exp_instance004", "instance007_", "instance033_",
     "qg.order30", "queen010x010_03", "grid030"],
)  # fmt: skip
def test_challenge_instances(name):
    question, row = core_question(name)
    answer = decide(question)
    assert answer.verdict == row["answer"]
    if answer.verdict == "yes":
        assert (len(answer.steps), answer.shortest) == (int(row["shortest"]), True)
        assert_sequence(question, answer.steps)


@needs_data
def test_a_sequence_too_long_for_memory_is_unknown_with_its_length():
    answer = decide(core_question("sp012")[0], memory=2_000_000)
    assert (answer.verdict, answer.bound) == ("unknown", 45045)


def test_any_sequence_for_regions_is_not_made_shortest_unless_the_limit_needs_it(monkeypatch):
    """Each copy of the path needs three slides. A search that may be hasty is made to add two."""
    graph = Graph.from_edges(8, [(v, v + 1) for v in (0, 1, 2, 4, 5, 6)])
    ends = {"start": frozenset({0, 4}), "target": frozenset({3, 7})}
    question = Question(problem=INDEPENDENT, graph=graph, rule=TS, shortest=False, **ends)
    real = Planner._search

    def wasteful(self, piece, region, ledger):
        answer = real(self, piece, region, ledger)
        if piece.shortest or answer.steps is None or piece.max_steps < len(answer.steps) + 2:
            return answer
        return answer._replace(steps=padded(answer.steps, len(answer.steps) + 2), shortest=False)

    monkeypatch.setattr(Planner, "_search", wasteful)
    answers = [decide(replace(question, max_steps=most)) for most in (10, 6, 5)]
    assert [answer.steps and len(answer.steps) for answer in answers] == [10, 6, None]
    assert answers[-1].verdict == "no"


@pytest.mark.parametrize(
    ("text", "paired"),
    [
        ("minimize X: dominating(X)", True),
        ("maximize X: forall x in X, y in X, z in X. E(x, y) and E(x, z) -> y = z", True),
        ("maximize X: dominating(V \\ X)", True),
        (f"minimize X: {CLOSURES['zero forcing']}", True),
        ("minimize X: dominating(X) and dominating(V \\ X)", False),
    ],
)
def test_steps_pair_up_into_jumps_where_one_kind_is_always_safe(text, paired, monkeypatch):
    rng, problem = random.Random(text), parse(text)
    real, calls = Planner._by_jumps, []
    monkeypatch.setattr(plan, "_effort_before_grounding", lambda question: 0)
    monkeypatch.setattr(Planner, "_by_jumps", lambda *given: calls.append(given) or real(*given))
    for _ in range(30):
        drawn = random_question(rng, TJ, problem, bounded=False)
        question = replace(drawn, rule=TAR, k=len(drawn.start) + (-1 if problem.maximize else 1))
        assert_agrees(question, decide(question))
    assert len(calls) >= 10 if paired else not calls
