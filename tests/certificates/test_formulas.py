"""The checker's reading of a formula, against the definition of truth."""

from itertools import product
from random import Random

import pytest
from pysat.solvers import Minisat22

from msolreconf.checker.certificate import GUARD, Hint
from msolreconf.checker.circuit import Circuit
from msolreconf.checker.grounding import Grounder
from msolreconf.checker.obligations import Solver
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds
from msolreconf.solvers.certifying import posed
from msolreconf.solvers.certifying.hints import Refiner, Tracing
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Question
from support.questions import random_graph, random_instance, random_problem
from support.tables import work


def instances(seed, number, set_quantifiers, orders):
    rng = Random(seed)
    while number:
        problem = random_problem(rng, set_quantifiers, edges=rng.random() < 0.4)
        graph = graph_for(problem, random_graph(rng, rng.choice(orders)))
        if work(problem, graph.n) < 10_000:
            number -= 1
            question = Question(
                **vars(random_instance(rng, problem, graph)), start=frozenset(), target=frozenset()
            )
            sets = [
                frozenset(v for v in range(graph.universe) if rng.random() < odds) for odds in (0.2, 0.5, 0.8)
            ]
            yield rng, question, {one: holds(problem.syntax, graph, one, question.labels) for one in sets}


def ground(grounder):
    """φ's literal, and a function from a set to the assumptions that X is that set."""
    literals = [grounder.circuit.fresh() for _ in grounder.question.universe]
    phi = grounder.phi(literals)
    return phi, lambda members: [one if e in members else -one for e, one in enumerate(literals)]


def test_without_set_quantifiers_the_circuit_is_the_formula():
    for _, question, truths in instances(1, 150, 0, [0, 1, 4, 6, 7, 8]):
        grounder = Tracing(posed(question), {})
        phi, fixed = ground(grounder)
        solver = Refiner(grounder, lambda: None)
        for members, truth in truths.items():
            possible = [solver.is_satisfiable([literal, *fixed(members)]) for literal in (phi, -phi)]
            assert possible == [truth, not truth], question.problem.source


def test_found_hints_decide_a_set_and_random_ones_never_mislead():
    hinted = 0
    for rng, question, truths in instances(2, 120, 2, [2, 3, 4]):
        asked, elements = posed(question), range(question.graph.n)
        tracing = Tracing(asked, {})
        phi, fixed = ground(tracing)
        refiner = Refiner(tracing, lambda: None)
        for members, truth in truths.items():
            assert not refiner.is_satisfiable([-phi if truth else phi, *fixed(members)]), (
                question.problem.source
            )
        hinted += bool(tracing.hints)

        def some(rng=rng, elements=elements):
            return frozenset(e for e in elements if rng.random() < 0.5)

        places = sorted({one.place for one in tracing.quantifiers.values()}, key=repr)
        noise = {
            place: [Hint(some(), rng.choice([GUARD, "X", "T", "x", "."]), some())] * 2 for place in places
        }
        for hints in tracing.hints, noise:
            grounder = Grounder(asked, hints)
            (phi, fixed), solver = ground(grounder), Solver(grounder.circuit, Minisat22())
            for members, truth in truths.items():
                right, wrong = (
                    solver.is_satisfiable([one, *fixed(members)]) for one in (phi, -phi)[:: 2 * truth - 1]
                )
                assert right and (hints is noise or not wrong), question.problem.source
    assert hinted >= 25


@pytest.mark.parametrize(
    "body",
    [
        "independent(X)",
        "forall u in X, v in X. u = v or dist(u, v) >= 3",
        "forall x in X, y in X. x != y -> not exists z. E(x, z) and E(z, y)",
        "not exists a, b, c. a in X and c in X and E(a, b) and E(b, c) and a != c",
        "forall u. u in X or exists v in X. not (E(u, v) <-> u = v)",
    ],
)
def test_a_local_formula_is_ground_near_each_vertex(body, monkeypatch):
    n, calls, truth = 200, [], Grounder.truth
    monkeypatch.setattr(Grounder, "truth", lambda *arguments: calls.append(1) or truth(*arguments))
    path = Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])
    question = Question(
        problem=Problem(f"minimize X: {body}", ""), graph=path, start=frozenset(), target=frozenset()
    )
    ground(Grounder(posed(question), {}))
    assert n < len(calls) < n * n / 2


def test_a_counter_counts_constants_and_repeated_literals():
    rng = Random(3)
    for _ in range(30):
        circuit = Circuit()
        variables = [circuit.fresh() for _ in range(4)]
        literals = [rng.choice([1, *variables]) * rng.choice([1, -1]) for _ in range(rng.randrange(9))]
        gates = [circuit.counter(literals).exactly(number) for number in range(-1, 10)]
        solver = Solver(circuit, Minisat22())
        for true in product(*[(v, -v) for v in variables]):
            count = sum(literal in (1, *true) for literal in literals)
            possible = [solver.is_satisfiable([gate, *true]) for gate in gates]
            assert possible == [number == count for number in range(-1, 10)]
