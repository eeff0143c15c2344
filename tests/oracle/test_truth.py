"""The oracle's truth against the plain definition and the reference engine."""

from random import Random

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.compiler.passes import normal_form
from msolreconf.compiler.problem import Problem, load, parse
from msolreconf.compiler.tables import feasible_sets
from msolreconf.compiler.tables.families import only, pick
from msolreconf.graphs.convert import to_networkx
from msolreconf.graphs.decomposition import validate
from msolreconf.msol.semantics import holds, subsets
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.small_graphs import draw_graph
from msolreconf.oracle.truth import KINDS
from msolreconf.solvers.engines import brute
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import RULES, TAR
from support.questions import assert_agrees, random_graph, random_problem


def test_tables_follow_the_definition_on_random_formulas():
    rng = Random(0)
    mixed = 0
    for _ in range(80):
        problem, graph = random_problem(rng), random_graph(rng, rng.randint(1, 4))
        labels = {name: frozenset(v for v in range(graph.n) if rng.random() < 0.4) for name in problem.labels}
        true = [s for s in subsets(range(graph.n)) if holds(problem.syntax, graph, s, labels)]
        assert feasible_sets(problem.formula, problem.variable, graph, labels) == sum(map(only, true))
        mixed += 0 < len(true) < 2**graph.n
    assert mixed > 25


@pytest.mark.parametrize("shape", ["connected", "acyclic", "bipartite"])
@pytest.mark.parametrize("text", ["{}(X)", "not {}(V \\ X)"])
def test_the_shapes_tables_equal_those_of_their_definitions(shape, text):
    problem, rng = parse("minimize X: " + text.format(shape)), Random(shape)
    spelled_out = normal_form(problem.syntax, recognise=False)
    for _ in range(25):
        graph, _ = draw_graph(rng.randint(5, 8), rng, planar=False, width=None, split=rng.random() < 0.2)
        assert feasible_sets(problem.formula, "X", graph, {}) == feasible_sets(spelled_out, "X", graph, {})


def test_pick_reaches_every_set_of_a_family_and_no_other():
    rng = Random(0)
    sets = {frozenset(), frozenset({0}), frozenset({3}), frozenset({1, 2}), frozenset({0, 1, 2, 3})}
    assert {pick(sum(map(only, sets)), rng) for _ in range(100)} == sets


@pytest.mark.parametrize(
    ("rule", "lengths"),
    [*((rule, kind) for rule in RULES for kind in ("at-most", "exactly", "unbounded")), (TAR, "sigma")],
)
def test_cases_have_the_reference_engines_answer(rule, lengths):
    verdicts = []
    for name in "dominating-set", "independent-set", "steiner-set":
        plan = Plan(problem=load(name), rule=rule, lengths=lengths, max_vertices=6, max_steps=7)
        for number in range(7):
            question, steps, *_ = make_case(plan, number)
            verdicts.append("no" if steps is None else "yes")
            assert_agrees(question, Answer(verdicts[-1], steps, shortest=not question.exactly))
    assert min(verdicts.count("yes"), verdicts.count("no")) >= 2


@pytest.mark.parametrize("name", ["vertex-cover", "independent-set"])
def test_every_kind_is_frequent_and_means_what_it_says(name):
    plan = Plan(problem=load(name), max_vertices=8)
    looser = -1 if plan.problem.maximize else 1
    counts = dict.fromkeys(KINDS, 0)
    for number in range(55):
        q, steps, distance, kinds, _ = make_case(plan, number)

        def ask(q=q, **changes):
            return brute.decide(replace(q, **changes), Progress())

        for kind in kinds:
            counts[kind] += 1
        validate(q.graph, q.td)
        assert ("disconnected graph" in kinds) != nx.is_connected(to_networkx(q.graph))
        if "forced detour" in kinds:
            assert len(ask(max_steps=None).steps) == distance > len(q.start ^ q.target)
        if "k just enough" in kinds:
            assert steps is not None and ask(k=q.k - looser).verdict == "no"
        if "k one short" in kinds:
            assert steps is None and ask(k=q.k + looser).verdict == "yes"
        if "l one below" in kinds:
            assert steps is None and ask(max_steps=q.max_steps + 1).verdict == "yes"
        if "l at the distance" in kinds:
            assert len(steps) == q.max_steps
        if "frozen set" in kinds:
            ends = q.start, q.target
            assert any(ask(start=s, target=s, max_steps=2, exactly=True).verdict == "no" for s in ends)
    assert min(counts.values()) >= 3, counts


def test_limits_on_the_questions_hold():
    plan = Plan(problem=load("clique"), planar=True, max_width=2, max_steps=3, max_vertices=8, with_k=False)
    questions = [make_case(plan, number).question for number in range(22)]
    assert all(nx.is_planar(to_networkx(q.graph)) and q.k is None for q in questions)
    largest = [
        max(sizes) for sizes in zip(*((q.graph.n, q.td.width, q.max_steps) for q in questions), strict=True)
    ]
    assert largest == [8, 2, 3]


def test_planar_shapes_are_planar():
    rng = Random(0)
    for i in range(200):
        graph, _ = draw_graph(14, rng, planar=True, width=None, branching=i % 4 == 0, split=i % 5 == 0)
        assert nx.is_planar(to_networkx(graph))


def test_nested_set_quantifiers_get_smaller_graphs():
    problem = parse(
        "minimize X: forall A. exists B. forall C. exists x, y. E(x, y) and "
        "(x in A and y in B and x in C or x in X and y notin C and y notin A or x notin B and y in X)"
    )
    assert 3 <= Plan(problem=problem).vertices <= 7
    with pytest.raises(InputError, match=r"exhaustively on at most \d vertices, not 12"):
        Plan(problem=problem, max_vertices=12)


def test_a_formula_that_never_holds_is_refused():
    with pytest.raises(InputError, match="holds for no set"):
        make_case(Plan(problem=Problem("minimize X: false", "never"), max_vertices=3), 0)
