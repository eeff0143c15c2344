from random import Random

import pytest

from msolreconf import InputError, load, parse
from msolreconf.compiler.formula import Exists, Forall, Induced, show
from msolreconf.compiler.passes import normal_form, recognise
from msolreconf.compiler.walker import binds_set, children, subformulas
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from support.formulas import random_problem
from support.questions import random_graph
from support.seeds import seeded


def assert_same_meaning(problem, rng, sizes):
    """The normal form, printed and parsed again, against the text as written: both by the definition."""
    labels = "".join(f"label {name} " for name in problem.labels)
    normal = parse(f"{labels}minimize X: {show(problem.formula, 10**6)}")
    for n in sizes:
        graph = n if isinstance(n, Graph) else random_graph(rng, n)
        sets = {name: frozenset(v for v in range(graph.n) if rng.random() < 0.5) for name in problem.labels}
        for members in subsets(range(graph.n)):
            expected = holds(problem.syntax, graph, members, sets)
            assert holds(normal.syntax, graph, members, sets) == expected, (problem.source, problem.formula)


@seeded(200)
def test_the_normal_form_means_the_same_and_binds_no_name_twice(seed):
    rng = Random(seed)
    problem = random_problem(rng)
    assert_same_meaning(problem, rng, [0, 1, 2, 3])
    bound = {}
    for node in subformulas(normal_form(problem.syntax, recognise=False)):
        bound[node] = set().union(*(bound[child] for child in children(node)))
        if isinstance(node, Exists | Forall):
            assert node.variable not in bound[node] | {"X", "T"}
            bound[node].add(node.variable)


@pytest.mark.parametrize(
    "text",
    [
        "forall a in X. forall b in X. not adj(a, b)",
        "not exists a in X, b in X. a != b and E(b, a)",
        "forall a, b. a in X -> b in X -> a = b or not E(a, b)",
    ],
)
def test_spellings_of_independence_meet(text):
    assert repr(parse(f"maximize X: {text}").formula) == repr(load("independent-set").formula)


def test_a_repeated_guard_is_dropped_unless_that_undoes_sharing():
    twice = parse("maximize X: forall a in X, b in X. a in X and b in X and not E(a, b)")
    assert repr(twice.formula) == repr(load("independent-set").formula)
    text = "".join(f"label L{i} " for i in range(6))
    text += "def d0(x, S) := exists y in S. " + " and ".join(f"(x in L{i} or y in L{i})" for i in range(6))
    for i in range(6):
        text += f" def d{i + 1}(x, S) := x in L{i} and d{i}(x, S) or x notin L{i} and not d{i}(x, S)"
    assert len(list(subformulas(parse(text + " minimize X: forall x. d6(x, X)").formula))) < 100


SHAPES = [
    ("forall A subset X. A = empty or A = X or exists x in A, y in X \\ A. E(x, y)", "connected(X)"),
    (
        "forall x in X, y in X. forall Y. (x in Y and forall u in Y, v in X. E(u, v) -> v in Y) -> y in Y",
        "connected(X)",
    ),
    (
        "forall Y. (exists x in X. x in Y) and (exists x in X. x notin Y) -> exists u in X, v in "
        "X. u in Y and v notin Y and E(u, v)",
        "connected(X)",
    ),
    (
        "exists A, B. A union B = X and A inter B = empty and A != empty and B != empty and forall "
        "a in A, b in B. not E(a, b)",
        "not connected(X)",
    ),
    (
        "forall Y subset X. Y != empty and (forall u in Y, v in X. E(u, v) -> v in Y) -> X subset Y",
        "connected(X)",
    ),
    ("exists A, B. X subset A union B and independent(A) and independent(B)", "bipartite(X)"),
    (
        "exists A. forall x, y. E(x, y) and x notin X and y notin X -> (x in A <-> y notin A)",
        "bipartite(V \\ X)",
    ),
    (
        "forall Y subset X. Y = empty or exists x in Y. forall y in Y, z in Y. E(x, y) and E(x, z) -> y = z",
        "acyclic(X)",
    ),
    (
        "forall x in X, y in X. forall Y. (forall u in X, v in X. E(u, v) and u in Y -> v in Y) -> "
        "( x in Y <-> y in Y )",
        "connected(X)",
    ),
    (
        "forall x in X, y in X. x != y and not E(x, y) -> forall Y. x in Y and "
        "(forall u in Y, v in X. E(u, v) -> v in Y) -> y in Y",
        "connected(X)",
    ),
    (
        "X = empty or exists x in X. forall Y. x in Y and (forall u in Y, v in X. E(u, v) -> v in Y) -> "
        "X subset Y",
        "connected(X)",
    ),
    (
        "exists x in X. forall y in X. forall Y subset X. x in Y and "
        "(forall u in Y, v in X. E(u, v) -> v in Y) -> y in Y",
        "(exists x4. x4 in X) and connected(X)",
    ),
    (
        "forall x in X, y in X. x in X and y in X and forall Y. x in Y and "
        "(forall u in Y, v in X. E(u, v) -> v in Y) -> y in Y",
        "connected(X)",
    ),
    (
        "forall Y subset X. Y != empty -> exists x in Y, y in Y. forall z in Y. E(x, z) -> z = y",
        "acyclic(X)",
    ),
    (
        "forall Y. (forall x in Y. x notin X and exists y in Y, z in Y. y != z and E(x, y) and E(x, z) ) -> "
        "Y = empty",
        "acyclic(V \\ X)",
    ),
    ("X = empty or X != empty and bipartite( X )", "bipartite(X)"),
    (
        "forall Y. Y != empty and (forall x in Y. exists y in Y, z in Y. y != z and E(x, y) and E(x, z) and "
        "forall w in Y. E(x, w) -> w = y or w = z) -> Y inter X != empty",
        "acyclic(V \\ X)",
    ),
    (
        "exists Y subset X. connected( Y ) and (exists x in Y, y in Y, z in Y. x != y and y != z and x != z) "
        "and (forall x in Y. exists y in Y, z in Y. y != z and E(x, y) and E(x, z) ) and "
        "forall x in Y, u in Y, v in Y, w in Y. E(x, u) and E(x, v) and E(x, w) -> u = v or v = w or u = w",
        "not acyclic(X)",
    ),
    ("not acyclic(X \\ T)", "not acyclic((V \\ T) inter X)"),
]  # fmt: skip
RING = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2)])


@pytest.mark.parametrize(("text", "shape"), SHAPES)
def test_shapes_are_recognised_by_meaning(text, shape):
    assert repr(parse(f"label T minimize X: {text}").formula) == shape


def test_a_block_that_is_short_only_by_sharing_is_not_tabulated(monkeypatch):
    text = "label T def d0(x, y, S) := E(x, y) and x in S and y in T"
    for i in range(6):
        text += f" def d{i + 1}(x, y, S) := d{i}(x, y, S) <-> d{i}(y, x, S)"
    tabulated, block = [], recognise._Block
    monkeypatch.setattr(recognise, "_Block", lambda *given: tabulated.append(given) or block(*given))
    for depth, expected in (6, 0), (1, 1):
        normal_form(parse(f"{text} minimize X: exists Y subset X. forall x, y. d{depth}(x, y, Y)").syntax)
        assert bool(tabulated) == expected


CYCLE = "Y subset X and Y != empty and (forall x in Y. exists y in Y, z in Y. y != z and E(x, y) and E(x, z))"
CLOSED = "(forall u in Y, v in X. E(u, v) -> v in Y)"


@pytest.mark.parametrize(
    "text",
    [
        f"exists Y. {CYCLE} and forall x in Y, y in Y. exists z in Y. E(x, z) and (z = y or E(z, y))",
        f"exists Y. {CYCLE} and forall x in Y, y in Y, z in Y. x = y or x = z or y = z or E(x, y) or E(x, z) "
        "or E(y, z)",
        f"exists Y. {CYCLE} and forall x in Y, y. E(x, y) -> y in Y",
        f"exists Y. {CYCLE} and forall x. x in Y or exists y in Y. E(x, y)",
        f"exists Y. {CYCLE} and exists x in Y, y in Y. x != y and not E(x, y)",
        f"exists Y. {CYCLE} and exists x in Y, y in Y, z in Y. E(x, y) and E(y, z) and E(z, x)",
        f"exists Y. {CYCLE} and Y != X",
        f"exists Y. {CYCLE} and Y inter T != empty",
        f"exists Y. {CYCLE} and connected(X \\ Y)",
        f"exists r in X inter T. forall Y. r in Y and {CLOSED} -> X subset Y",
        f"exists r. forall Y. r in Y and {CLOSED} -> X subset Y",
        f"exists r in X. forall Y. r in Y and {CLOSED} -> X inter T subset Y",
    ],
)
def test_a_further_condition_that_matters_leaves_the_quantifier(text):
    assert any(map(binds_set, subformulas(parse(f"label T minimize X: {text}").formula)))


def test_near_misses_are_not_mistaken_for_shapes():
    swaps = [
        ("in", "notin"), ("notin", "in"), ("and", "or"), ("or", "and"), ("X", "V"), ("X", "T"),
        ("X.", "V."), ("X,", "V,"), ("=", "!="), ("!=", "="), ("forall", "exists"), ("exists", "forall"),
        ("not", ""), ("Y,", "X,"), ("Y.", "X."), ("->", "and"), ("union", "inter"), ("empty", "T"),
        ("E(x,", "not E(x,"), ("E(u,", "not E(u,"), ("<->", "->"),
    ]  # fmt: skip
    rng, recognised, refused = Random(2), 0, 0
    for text, _ in SHAPES:
        words = text.split(" ")
        for i, new in [(i, new) for i, word in enumerate(words) for old, new in swaps if word == old]:
            mutant = " ".join([*words[:i], new, *words[i + 1 :]])
            try:
                problem = parse(f"label T minimize X: {mutant}")
            except InputError:  # A guard cannot be 'notin'.
                continue
            if any(isinstance(node, Induced) for node in subformulas(problem.formula)):
                recognised += 1
                assert_same_meaning(problem, rng, [2, 4, 4, RING][: 3 if "A, B" in text else 4])
            else:
                refused += 1
    assert recognised > 5 and refused > 50
