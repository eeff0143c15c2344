from itertools import product
from random import Random

import pytest

from msolreconf import load, parse
from msolreconf.base.records import replace
from msolreconf.compiler.omega import Omega, language
from msolreconf.msol.printer import unparse
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.engines import brute
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import RULES, TAR
from support.questions import random_graph


def test_the_language_keeps_every_prefix_within_k():
    assert set(language(3, 4, 5, False)) == {"+-+", "+--", "-++", "-+-", "--+", "---"}
    assert set(language(3, 4, 4, True)) == {"+++", "++-", "+-+"}
    assert set(language(4, 2, 2, False, change=0)) == {"-+-+", "--++"}
    assert list(language(0, 4, 4, True)) == [""]
    assert not list(language(0, 5, 4, False))
    assert len(list(language(5, 0, None, True))) == 32


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", ["dominating-set", "independent-set"])
def test_the_printed_omega_holds_just_for_the_sets_that_sigma_leads_to(name, rule):
    rng, problem, seen = Random(name), load(name), set()
    sigmas = ["", "+", "-", "+-", "--", "-+-"] if rule == "tar" else ["", "-+", "-+-+"]
    for sigma, _ in product(sigmas, range(2)):
        omega = parse(unparse(Omega(problem.syntax, rule).omega([sigma])))
        graph = random_graph(rng, 3 if len(sigma) == 3 else 4)
        feasible = [s for s in subsets(range(graph.n)) if holds(problem.syntax, graph, s, {})]
        start = rng.choice(feasible)
        question = Question(problem=problem, graph=graph, start=start, target=start, rule=rule, exactly=True)
        steps = {"max_steps": len(sigma), "sigma": sigma} if rule == "tar" else {"max_steps": len(sigma) // 2}
        for target in subsets(range(graph.n)):
            expected = brute.decide(replace(question, target=target, **steps), Progress()).verdict == "yes"
            assert holds(omega.syntax, graph, target, {"Start": start}) == expected
            seen.add(expected)
    assert seen == {True, False}


def test_omega_takes_no_name_that_the_problem_uses():
    problem = parse("label Start, X1, A def phi := true def omega := phi minimize X0: omega and X0 = X1")
    printed = parse(unparse(Omega(problem.syntax, TAR).omega(["+-"])))
    assert printed.labels == ("Start", "X1", "A", "Start_")
    assert Omega(problem.syntax, TAR).matrix("+-").sets == ["X0", "X1_", "X2"]
