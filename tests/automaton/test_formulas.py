"""The automata against the definition of truth, and `solve` and `count` against enumeration."""

import random
from itertools import combinations
from math import comb

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.automaton import Compiled, base
from msolreconf.compiler.formula import Induced
from msolreconf.compiler.problem import load, parse
from msolreconf.compiler.walker import subformulas
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.generators.random_graphs import partial_k_tree
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.nice import make_nice
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.engines.automaton import best_set, count_sets, optimum
from msolreconf.solvers.engines.automaton.counting import count
from msolreconf.solvers.engines.automaton.optimum import cheapest
from msolreconf.solvers.engines.automaton.sweep import Sweep
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Instance
from support.questions import random_decomposition, random_graph, random_problem
from support.tables import feasible_masks


def path(n):
    graph = Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])
    return graph, TreeDecomposition(list(graph.edges()), [(i, i + 1) for i in range(n - 2)])


def assert_solves_and_counts(rng, problem, graph):
    labels = {name: frozenset(v for v in range(graph.n) if rng.random() < 0.4) for name in problem.labels}
    instance = Instance(problem=problem, graph=graph, labels=labels, td=random_decomposition(rng, graph))
    feasible = [s for s in subsets(range(graph.n)) if holds(problem.syntax, graph, s, labels)]
    context = problem.source, graph.n, list(graph.edges()), labels
    assert count_sets(instance, Progress()) == len(feasible), context
    bounded = replace(instance, k=rng.randrange(graph.n + 2))
    assert count_sets(bounded, Progress()) == sum(len(s) in bounded.sizes for s in feasible), context
    best = best_set(instance, Progress())
    if feasible:
        assert best in feasible, context
        assert len(best) == (max if problem.maximize else min)(map(len, feasible)), context
    else:
        assert best is None, context
    return 0 < len(feasible) < 2**graph.n


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas(seed):
    rng = random.Random(seed)
    telling = sum(
        assert_solves_and_counts(rng, random_problem(rng), random_graph(rng, rng.choice([0, 1, 3, 4, 4, 5])))
        for _ in range(40)
    )
    assert telling >= 10


@pytest.mark.parametrize(
    "text",
    [
        "forall A. exists B. forall C. (forall x in C. x in A or x in B) or exists x in C, y in X. E(x, y)",
        "exists A. forall B subset A. exists C subset X. B = empty or forall x in B. exists y in C. E(x, y)",
        "forall x. exists y. forall z. E(x, z) -> z = y or z in X",
        "exists x. true",
        "forall x. false",
        "connected(X) and dominating(X)",
        "not connected(X) and not acyclic(V \\ X) or not bipartite(X)",
    ],
)
def test_alternation_and_corners(text):
    rng = random.Random(1)
    for n in 0, 1, 3, 4, 4:
        for sense in "minimize", "maximize":
            assert_solves_and_counts(rng, parse(f"{sense} X: {text}"), random_graph(rng, n))


@pytest.mark.parametrize("negation", ["", "not"])
@pytest.mark.parametrize("shape", ["connected", "acyclic", "bipartite"])
@pytest.mark.parametrize("term", ["X", "(V \\ X) union T"])
def test_special_automaton_equals_its_definition(shape, negation, term):
    formula = parse(f"label T minimize X: {negation} {shape}({term})").formula
    assert isinstance(formula, Induced)
    assert formula.positive == (not negation)
    assert not any(isinstance(part, Induced) for part in subformulas(formula.definition))
    rng = random.Random(shape + term)
    verdicts = set()
    for n in 0, 1, 4, 5, 5, 6, 6:
        graph = random_graph(rng, n)
        nice = make_nice(graph, random_decomposition(rng, graph))
        labels = {"T": [v for v in range(n) if rng.random() < 0.2]}

        def results(one, graph=graph, nice=nice, labels=labels):
            def sweep(**known):
                return Sweep(one, nice, labels | known, Progress(), "")

            samples = [range(graph.n), [], range(0, graph.n, 2), range(1, graph.n)]
            optima = [cheapest(sweep(), ["X"], price) for price in (1, -1)]
            return (
                [cheapest(sweep(X=members), [], 0) is not None for members in samples],
                count(sweep(), "X", range(graph.n + 1)),
                [found and len(found[0]) for found in optima],
            )

        special = results(formula)
        assert special == results(formula.definition), list(graph.edges())
        verdicts.update(special[0])
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    "text",
    [
        "dominating(X) and connected(X)",
        "not acyclic(X) or bipartite(V \\ X)",
        "not bipartite(X) and not connected(V \\ X)",
        "forall x. exists y in X, z. E(x, z) and E(z, y)",
        "exists A subset X. independent(A) and dominating(A)",
        "forall A subset X. A = empty or exists x in A, y. y notin X and E(x, y)",
    ],
)
def test_comparing_a_whole_table_equals_comparing_pairs(text, monkeypatch):
    graph, td = partial_k_tree(16, 3, random.Random(2), 0.7, connected=True)
    sweep = Sweep(parse(f"minimize X: {text}").formula, make_nice(graph, td), {}, Progress(), "")
    at_once, implies, proper = sweep.automaton.implied, sweep.automaton.implies, []

    def keep_all(_, costs):
        holders = {state: 1 << i for i, state in enumerate(costs)}
        found = at_once(holders)
        for a, own in holders.items():
            assert found[a] == sum(rows for b, rows in holders.items() if implies[a, b])
            proper.append(found[a] != own)
        return costs

    monkeypatch.setattr(base, "_FEW", 0)
    monkeypatch.setattr(optimum._Cheapest, "_undominated", keep_all)
    cheapest(sweep, ["X"], 1)
    assert set(proper) == {False, True}


def partitions(bits):
    if not bits:
        return [()]
    return [
        tuple(sorted([*rest[:i], *rest[i + 1 :], sum(rest[i : i + 1]) | bits[0]]))
        for rest in partitions(bits[1:])
        for i in range(len(rest) + 1)
    ]


@pytest.mark.parametrize("seed", range(10))
def test_whatever_completes_a_partition_completes_a_representative_that_is_no_later(seed):
    rng = random.Random(seed)
    automaton = Compiled(parse("minimize X: connected(X)").formula, 7).root
    every = [automaton.state(one) for one in partitions([1 << slot for slot in rng.sample(range(7), 5)])]
    states = rng.sample(every, rng.randint(17, len(every)))
    kept = automaton.representatives(states)
    assert len(kept) <= 16
    for rest in every:
        whole = [state for state in states if len(automaton.bodies[automaton.join[state, rest]]) == 1]
        assert not whole or whole[0] in kept


@pytest.mark.parametrize(
    "text",
    [
        "minimize X: T subset X and connected(X)",
        "minimize X: dominating(X) and connected(X) and connected(V \\ X)",
        "maximize X: connected(X) and acyclic(X)",
        "minimize X: T subset X and (connected(X) or independent(X))",
        "maximize X: dominating(X) and not connected(X)",
    ],
)
def test_best_connected_sets_in_wide_bags(text):
    rng, problem = random.Random(text), parse(f"label T {text}")
    for _ in range(6):
        graph = Graph.from_edges(11, [(u, v) for u in range(5) for v in range(5, 11) if rng.random() < 0.5])
        td = TreeDecomposition([[*range(5), v] for v in range(5, 11)], [(0, i) for i in range(1, 6)])
        labels = {"T": frozenset(rng.sample(range(5), 4))}
        sizes = [mask.bit_count() for mask in feasible_masks(problem, graph, labels)]
        best = best_set(Instance(problem=problem, graph=graph, labels=labels, td=td), Progress())
        assert (None if best is None else len(best)) == (max if problem.maximize else min)(
            sizes, default=None
        )


def test_counts_are_exact_on_a_long_path():
    graph, td = path(300)
    instance = Instance(problem=load("independent-set"), graph=graph, td=td)
    for k in 0, 40, 150, 151:
        expected = sum(comb(301 - size, size) for size in range(k, 151))
        assert count_sets(replace(instance, k=k), Progress()) == expected


def test_nothing_recurses_with_the_graph():
    graph, td = path(30_000)
    assert len(best_set(Instance(problem=load("dominating-set"), graph=graph, td=td), Progress())) == 10_000


def test_a_long_conjunction():
    names = [f"L{i}" for i in range(1000)]
    text = "".join(f"label {name}\n" for name in names)
    problem = parse(text + "minimize X: " + " and ".join(f"{name} subset X" for name in names))
    labels = {name: frozenset([i % 3]) for i, name in enumerate(names)}
    assert best_set(Instance(problem=problem, graph=path(5)[0], labels=labels), Progress()) == {0, 1, 2}


@pytest.mark.parametrize(
    "costly", ["bipartite(V \\ X)", "exists Red subset V \\ X. independent(Red) and dominating(Red)"]
)
def test_a_blow_up_names_the_width_the_users_own_words_and_an_engine(costly):
    class Impatient(Progress):
        def report(self, **news):
            super().report(**news)
            if self.states > 2000:
                raise OutOfTime

    graph = Graph.from_edges(30, [(u, v) for u, v in combinations(range(30), 2) if (u + v) % 2])
    problem, progress = parse(f"minimize X: X != empty and {costly}"), Impatient()
    with pytest.raises(OutOfTime):
        best_set(Instance(problem=problem, graph=graph), progress)
    assert "width 15" in progress.note
    assert f"`{costly}`" in progress.note
