"""The signature engine against search."""

import csv
import warnings
from collections import Counter
from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.problem import parse
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.formats import read_graph, read_sets
from msolreconf.graphs.generators.random_graphs import partial_k_tree
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import Step
from support.data import DATA, needs_data
from support.engines import signature
from support.hereditary import SIX, built_in, distance, is_right, prescribed, replays, walk
from support.questions import assert_agrees, kind_of, random_decomposition, random_graph


def decide(question, progress=None):
    assert signature.decline(question) is None
    return signature.decide(question, progress or Progress())


def tight_questions(name, count):
    rng = Random(name)
    for i in range(count):
        for _ in range(20 if i % 4 == 0 else 1):
            graph, td = partial_k_tree(rng.randint(6, 10), rng.randint(2, 4), rng, keep=0.8)
            question = walk(rng, name, graph)
            if (distance(name, question) or 0) > question.least_steps:
                break
        yield replace(question, td=rng.choice([None, td, random_decomposition(rng, graph)]))


def cover_question(n, edges, start, target, **options):
    graph, problem = Graph.from_edges(n, edges), built_in("vertex-cover")
    return Question(problem=problem, graph=graph, start=frozenset(start), target=frozenset(target), **options)


@pytest.mark.parametrize("name", SIX)
def test_shortest_sequences_are_those_of_search(name):
    kinds = Counter()
    for question in tight_questions(name, 60):
        answer = decide(question)
        assert is_right(name, question, answer), vars(question)
        assert answer.shortest == (answer.verdict == "yes")
        kinds[kind_of(question, answer)] += 1
    assert min(kinds[kind] for kind in ("no", "detour", "direct")) >= 8, kinds


@pytest.mark.parametrize("sense", ["minimize", "maximize"])
@pytest.mark.parametrize("name", SIX)
def test_every_sense_and_kind_of_length_agrees_with_brute(sense, name):
    shape, dual = SIX[name]
    predicate = {"edgeless": "independent", "forest": "acyclic"}.get(shape, shape)
    problem = parse(f"{sense} X: {predicate}" + ("(X)" if dual else "(V \\ X)"))
    rng = Random(problem.source)
    verdicts = Counter()
    for _ in range(4):
        question = replace(walk(rng, name, random_graph(rng, 5)), problem=problem)
        sizes = len(question.start), len(question.target)
        k = min(sizes) - rng.randrange(2) if problem.maximize else max(sizes) + rng.randrange(2)
        question = replace(question, k=max(k, 0))
        for variant in (question, *(prescribed(rng, question) for _ in range(6))):
            answer = decide(variant)
            assert_agrees(variant, answer)
            verdicts[answer.verdict] += 1
    assert verdicts["yes"] and verdicts["no"]


def test_without_max_steps_it_deepens_and_reports_its_bound():
    question = cover_question(4, [(0, 1)], {0, 2}, {1, 2}, k=2)
    progress = Progress()
    assert decide(question, progress).steps == [Step(2, None), Step(None, 1), Step(0, None), Step(None, 2)]
    assert progress.bound == 4


def test_an_end_that_cannot_move_is_a_no_for_every_length():
    answer = decide(cover_question(2, [(0, 1)], {0}, {1}, k=1))
    assert answer.verdict == "no"
    assert "no step is possible" in answer.reason


def test_an_unreachable_target_deepens_until_it_is_stopped():
    square_and_edge = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5)]
    question = cover_question(6, square_and_edge, {0, 2, 4}, {1, 3, 4}, k=4)

    def stop_at_ten(progress):
        if progress.bound >= 10:
            raise OutOfTime

    with pytest.raises(OutOfTime):
        decide(question, Progress(listener=stop_at_ten))


def test_a_long_exact_length_is_padded():
    question = cover_question(2, [(0, 1)], {0}, {1}, k=2, max_steps=1000, exactly=True)
    answer = decide(question)
    assert len(answer.steps) == 1000 and not answer.shortest
    assert replays("vertex-cover", question, answer.steps)


def test_the_users_decomposition_is_used():
    td = TreeDecomposition([range(5)], [])
    path = [(0, 4), (4, 1), (1, 3), (3, 2)]
    question = cover_question(5, path, {3, 4}, {3, 4}, max_steps=2, exactly=True)
    own, users = Progress(), Progress()
    assert decide(question, own).verdict == decide(replace(question, td=td), users).verdict == "yes"
    assert (own.note[-7:], users.note[-7:]) == ("width 1", "width 2")


def test_a_long_path_needs_no_recursion():
    n = 20_001
    cover = set(range(1, n, 2))
    question = cover_question(n, [(v, v + 1) for v in range(n - 1)], cover, cover, sigma="+-", exactly=True)
    assert len(decide(replace(question, max_steps=2)).steps) == 2


@needs_data
@pytest.mark.parametrize("name", SIX)
def test_real_graphs(name):
    with (DATA / "treewidth" / "cases.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["problem"] == name]
    for row in rows[1:3]:
        with warnings.catch_warnings(action="ignore"):
            graph = read_graph(str(DATA / "graphs" / row["graph"]))
        start, target, _ = read_sets(str(DATA / "treewidth" / row["sets"]), graph)
        question = Question(problem=built_in(name), graph=graph, start=start, target=target, k=int(row["k"]))
        answer = decide(replace(question, max_steps=int(row["ell"])))
        if row["shortest"]:
            assert len(answer.steps) == int(row["shortest"])
            assert replays(name, question, answer.steps)
        else:
            assert answer.verdict == "no"
