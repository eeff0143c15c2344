"""The passes that remove set quantifiers and add guards, held to the definition of truth."""

from collections import Counter
from random import Random

import pytest

from msolreconf import parse
from msolreconf.compiler.builder import Builder
from msolreconf.compiler.formula import Derived, Exists, Forall, Induced, Joined
from msolreconf.compiler.locality import Locality
from msolreconf.compiler.passes import normal_form
from msolreconf.compiler.passes.implication import implies
from msolreconf.compiler.polarity import polarities
from msolreconf.compiler.tables import feasible_sets
from msolreconf.compiler.walker import children, is_first_order, quantifies_sets, subformulas
from msolreconf.msol.semantics import holds, subsets
from msolreconf.oracle.effort import Effort
from support.formulas import Writer, random_problem
from support.textbook import LOCAL, PATHS, TEXTBOOK, near_miss, sparse_graph, stated

HEAD = "label T param c = 2 def near(x, S) := x in S minimize X:"


def plain(problem):
    return normal_form(problem.syntax, recognise=False)


def instance(rng, n):
    return sparse_graph(rng, n), {"T": frozenset(v for v in range(n) if rng.random() < 0.35)}


def assert_means_the_same(problem, rng):
    """Against brute's reading on a tiny graph, and against truth tables on one that has far pairs."""
    graph, labels = instance(rng, rng.choice([0, 1, 3, 3]))
    table = feasible_sets(problem.formula, "X", graph, labels)
    for members in subsets(range(graph.n)):
        truth = holds(problem.syntax, graph, members, labels)
        assert table >> sum(1 << v for v in members) & 1 == truth, problem.source
    before = plain(problem)
    n = next(n for n in range(7, 0, -1) if max(Effort(before)(n), Effort(problem.formula)(n)) < 30_000)
    graph, labels = instance(rng, n)
    tables = (feasible_sets(formula, "X", graph, labels) for formula in (before, problem.formula))
    assert next(tables) == next(tables), problem.source


def assert_binds_no_name_twice(formula, bound=frozenset({"X", "T"})):
    if isinstance(formula, Exists | Forall):
        assert formula.variable not in bound
        bound |= {formula.variable}
    for child in [formula.definition] if isinstance(formula, Derived) else children(formula):
        assert_binds_no_name_twice(child, bound)


@pytest.mark.parametrize("name", LOCAL)
def test_textbook_spellings_become_first_order_and_local(name):
    formula = stated(name).formula
    assert is_first_order(formula)
    assert not any(map(Locality().lacks_guard, subformulas(formula)))


@pytest.mark.parametrize("name", PATHS)
def test_no_connected_set_is_left_where_it_stands_for_a_path_or_a_component(name):
    problem = stated(name)
    assert not any(isinstance(node, Induced) for node in subformulas(problem.formula))
    without = normal_form(problem.syntax, paths=False)
    assert not any(isinstance(node, Joined) for node in subformulas(without))


@pytest.mark.parametrize("name", TEXTBOOK)
def test_textbook_spellings_and_their_near_misses_keep_their_meaning(name):
    rng = Random(name)
    for problem in [stated(name)] * 3 + [near_miss(rng, name) for _ in range(25)]:
        assert_binds_no_name_twice(problem.formula)
        assert_means_the_same(problem, rng)


def test_random_formulas_keep_their_meaning():
    rng, removed = Random(11), 0
    for _ in range(250):
        problem = random_problem(rng)
        removed += quantifies_sets(plain(problem)) and is_first_order(problem.formula)
        assert_means_the_same(problem, rng)
    assert removed >= 20


def test_random_definitions_of_a_set_are_written_in_its_place():
    rng = Random(12)
    for _ in range(80):
        writer = Writer(rng, set_quantifiers=0)
        defining, claim = writer.formula(2, ("x",)), writer.formula(2, (), ("T", "X", "Y"))
        problem = parse(f"{HEAD} exists Y. (forall x. x in Y <-> {defining}) and {claim}")
        assert_means_the_same(problem, rng)
    named = parse("maximize X: exists R. R = V \\ X and acyclic(R)")
    assert repr(named.formula) == "acyclic(V \\ X)"


@pytest.mark.parametrize(
    "text",
    [
        "exists Y. Y subset X and dominating(Y) and independent(Y)",
        "forall Y subset X. dominating(Y) and connected(Y) -> Y = X",
        "exists Y. (forall z. z in Y <-> z in X and exists w in Y. E(z, w)) and dominating(Y)",
    ],
)
def test_a_set_with_no_plain_witness_stays(text):
    assert quantifies_sets(parse(f"minimize X: {text}").formula)


def test_a_long_chain_of_named_sets_does_not_blow_up():
    text = "A16 = V"
    for i in range(16, 0, -1):
        last = f"A{i - 1}" if i > 1 else "X"
        text = f"exists A{i}. (forall x. x in A{i} <-> x in {last} or exists y in {last}. E(x, y)) and {text}"
    assert sum(1 for _ in subformulas(parse(f"minimize X: {text}").formula)) < 5000


def test_the_prover_proves_only_what_is_so():
    rng, proved = Random(13), 0
    for _ in range(300):
        a, b, c = (Writer(rng, 0).formula(2) for _ in range(3))
        pair = rng.choice([(a, b), (f"{a} and {b}", f"{c} or {a}"), (f"{a} or {b}", f"{a} and {c}")])
        one, other = (plain(parse(f"{HEAD} {text}")) for text in pair)
        if implies(one, other, Builder()):
            proved += 1
            graph, labels = instance(rng, rng.randint(0, 5))
            assert not feasible_sets(one, "X", graph, labels) & ~feasible_sets(other, "X", graph, labels)
    assert proved >= 50


def test_a_formula_of_one_polarity_is_monotone():
    rng, seen = Random(14), Counter()
    for _ in range(200):
        problem = near_miss(rng, rng.choice(list(TEXTBOOK))) if rng.random() < 0.5 else random_problem(rng, 1)
        signs = polarities(problem.formula, "X")
        if len(signs) == 1:
            seen.update(signs)
            graph, labels = instance(rng, 4)
            table = feasible_sets(problem.formula, "X", graph, labels)
            for members in filter(lambda members: table >> members & 1, range(16)):
                helped = (members | 1 << v if True in signs else members & ~(1 << v) for v in range(4))
                assert all(table >> other & 1 for other in helped), problem.source
    assert min(seen[True], seen[False]) >= 10
