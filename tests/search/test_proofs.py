"""The quick proofs never refute a yes, and do refute many noes."""

import random
from collections import Counter
from itertools import combinations, product

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.clauses import Feasibility
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import brute
from msolreconf.solvers.engines.proofs import frozen, refute
from msolreconf.solvers.engines.proofs.abstraction import by_classes, by_frozen_set, by_windows
from msolreconf.solvers.engines.proofs.confinement import restrict_to_cells
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TJ, TS
from support.questions import random_question
from support.tokens import INDEPENDENT, formula_questions, tight_questions


def fired(question):
    """The proofs that apply, each tried by itself but on one solver, as in `refute`."""
    feasible = Feasibility(question.formula, question.graph, question.problem.variable, question.labels)
    restrict_to_cells(question, feasible, lambda: None)
    answers = {
        proof.__name__: proof(question, feasible, lambda: None)
        for proof in (by_classes, by_frozen_set, by_windows)
    }
    answers["frozen"] = frozen(question, Progress())
    assert all(answer.reason for answer in answers.values() if answer)
    return [name for name, answer in answers.items() if answer]


@pytest.mark.parametrize("rule", RULES)
def test_random_formulas(rule):
    rng = random.Random(rule)
    local = [
        load("dominating-set"),
        load("total-dominating-set"),
        parse("minimize X: independent(X) and dominating(X)"),
    ]
    count = Counter()
    unbounded = [replace(question, max_steps=None) for question in formula_questions(rule)]
    unbounded += [random_question(rng, rule, problem, bounded=False) for problem in local * 5]
    for question in unbounded + formula_questions(rule):
        verdict = brute.decide(question, Progress()).verdict
        proofs = fired(question) if question.start != question.target else []
        assert verdict == "no" or not proofs, (proofs, question.problem.source, vars(question))
        count.update([verdict, *proofs])
    assert count["by_classes"] >= count["no"] / 2 >= 7, count
    assert min(count["frozen"], count["by_frozen_set"], count["by_windows"]) >= 2, count


@pytest.mark.parametrize("rule", RULES)
def test_tight_independent_sets(rule):
    refuted = 0
    for question, distance in [
        pair for i, pair in enumerate(tight_questions(rule)) if i < 20 or pair[1] is None
    ][:45]:
        proofs = fired(question)
        assert distance is None or not proofs
        refuted += bool(proofs)
    assert refuted >= 5


def checkerboard(side, holes):
    cells = range(side * side)
    edges = [(v, v + 1) for v in cells if (v + 1) % side] + [(v, v + side) for v in cells[:-side]]
    black, white = ([v for v in cells if sum(divmod(v, side)) % 2 == colour][holes:] for colour in (0, 1))
    graph = Graph.from_edges(len(cells), edges)
    return Question(
        problem=INDEPENDENT, graph=graph, start=frozenset(black), target=frozenset(white), rule=TJ
    )


def test_counting_refutes_a_checkerboard_in_which_nothing_is_frozen():
    question = checkerboard(8, holes=1)
    assert frozen(question, Progress()) is None
    assert "count" in refute(question, Progress(), seconds=600).reason


def test_a_jammed_square_is_found_amid_tokens_that_move():
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), *((v, v + 1) for v in range(4, 299))]
    loose = frozenset(range(10, 290, 7))
    graph = Graph.from_edges(300, edges)
    ends = {"start": loose | {0, 2}, "target": loose | {1, 3}}
    question = Question(problem=INDEPENDENT, graph=graph, rule=TS, **ends)
    assert refute(question, Progress(), seconds=600).verdict == "no"


def test_effort_is_bounded_and_the_callers_limit_passes_through():
    assert refute(checkerboard(30, holes=6), Progress(), seconds=0.05) is None
    with pytest.raises(OutOfTime):
        refute(checkerboard(30, holes=6), Progress(seconds=0))


def pigeonholes(pigeons, holes):
    """Two tokens can change places just if every pigeon can have a hole of its own.

    A variable is a triangle (true, false, undecided), and a clause a clique whose token needs a true literal.
    Vertex 4, through which the two must pass, needs every variable decided.
    """
    edges, tokens, n, true = [(0, 1), (0, 3), (1, 2), (2, 3), (2, 4), (3, 4)], [], 5, {}
    for pair in product(range(pigeons), range(holes)):
        true[pair] = n
        edges += [(4, n + 2), *combinations(range(n, n + 3), 2)]
        tokens.append(n + 2)
        n += 3
    clauses = [[true[p, h] + 1 for h in range(holes)] for p in range(pigeons)]
    clauses += [[true[p, h], true[q, h]] for h in range(holes) for p, q in combinations(range(pigeons), 2)]
    for rivals in clauses:
        edges += [*combinations(range(n, n + len(rivals)), 2), *enumerate(rivals, n)]
        tokens.append(n)
        n += len(rivals)
    ends = {"start": frozenset({0, 2, *tokens}), "target": frozenset({1, 3, *tokens})}
    return Question(problem=INDEPENDENT, graph=Graph.from_edges(n, edges), rule=TJ, **ends)


@pytest.mark.parametrize("cover", [False, True])
@pytest.mark.parametrize("rule", [TJ, TS])
def test_confined_tokens_that_cannot_all_make_room(rule, cover):
    answers = []
    for question in pigeonholes(6, 5), pigeonholes(3, 3):
        if cover:
            whole = frozenset(range(question.graph.n))
            ends = {"start": whole - question.start, "target": whole - question.target}
            question = replace(question, problem=load("vertex-cover"), **ends)
        answers.append(refute(replace(question, rule=rule), Progress(), seconds=600))
    assert answers[0].verdict == "no" and answers[1] is None
