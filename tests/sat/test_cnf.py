"""The CNF file, read back as text and decided by a solver that the engine does not use."""

import random
from collections import Counter

import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical153

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.formats import split_names
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines.sat.cnf import to_cnf
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import RULES
from msolreconf.solvers.question.steps import Step, steps_between
from support.questions import assert_agrees, kind_of, random_question
from support.variants import variant

PROBLEMS = [
    *map(load, ["independent-set", "dominating-set", "clique", "odd-cycle-transversal"]),
    parse("maximize X: not connected(X) or X = empty"),
]


def decided(question):
    text = to_cnf(question)
    lines = text.splitlines()
    assert lines[0] == "c msolreconf cnf 1"
    cnf = CNF(from_string=text)
    variables, clauses = next(map(int, line.split()[2:]) for line in lines if line.startswith("p cnf"))
    assert clauses == len(cnf.clauses) and variables >= cnf.nv
    with Cadical153(bootstrap_with=cnf.clauses) as solver:
        if not solver.solve():
            return Answer("no")
        model = set(solver.get_model())
    sets = [set() for _ in range(question.max_steps + 1)]
    for line in lines:
        if line.startswith("c var "):
            variable, step, name = split_names(line[6:], "map")
            if int(variable) in model:
                sets[int(step)].add(question.graph.find_spelled(name))
    assert sets[0] == question.start
    return Answer("yes", [step for step in steps_between(sets) if step != Step(None, None)])


@pytest.mark.parametrize("rule", RULES)
def test_satisfiable_just_for_a_yes(rule):
    rng, kinds = random.Random(rule), Counter()
    for _ in range(35):
        question = random_question(rng, rule, rng.choice(PROBLEMS))
        for asked in question, variant(rng, question):
            answer = decided(asked)
            assert_agrees(replace(asked, shortest=False), answer)
            kinds[kind_of(asked, answer)] += 1
    assert min(kinds["no"], kinds["detour"], kinds["direct"]) >= 5, kinds


def path_question(problem, **options):
    graph = Graph.from_edges(3, [(0, 1), (1, 2)], ["New York", 'a "b"', "x\ny"])
    return Question(problem=problem, graph=graph, start=frozenset({1}), target=frozenset({0, 1}), **options)


def test_names_stay_on_their_comment_lines():
    question = path_question(load("dominating-set"), max_steps=1)
    assert decided(question).steps == [Step(None, 0)]
    assert ' 1 "New York"\n' in to_cnf(question)


@pytest.mark.parametrize(
    ("problem", "max_steps", "reason"),
    [
        (load("connected-dominating-set"), 2, "connectivity needs refinement"),
        (load("feedback-vertex-set"), 2, "acyclicity needs refinement"),
        (
            parse("minimize X: forall Y subset X. dominating(Y) -> not independent(Y)"),
            2,
            "universal set quantifier",
        ),
        (load("dominating-set"), None, "give -l"),
        (load("dominating-set"), 10**12, "smaller -l"),
    ],
)
def test_refusals_give_the_reason(problem, max_steps, reason):
    with pytest.raises(InputError, match=reason):
        to_cnf(path_question(problem, max_steps=max_steps))
