"""The six problems are recognised by what a formula means."""

from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.problem import parse
from msolreconf.graphs.graph import Graph
from msolreconf.msol.semantics import holds, subsets
from msolreconf.solvers.common.signatures.properties import Bipartite, Edgeless, Forest
from msolreconf.solvers.common.signatures.recognition import recognise
from msolreconf.solvers.question import Question
from support.engines import planar, refusal, signature
from support.hereditary import SIX, built_in, induces
from support.questions import random_graph

PI = {"edgeless": Edgeless, "forest": Forest, "bipartite": Bipartite}


def meaning(text):
    problem = parse(f"label L\nminimize S: {text}")
    return recognise(problem.formula, problem.variable)


@pytest.mark.parametrize("name", SIX)
def test_the_built_in_problems(name):
    shape, dual = SIX[name]
    assert recognise(built_in(name).formula, built_in(name).variable) == (PI[shape], dual)


@pytest.mark.parametrize(
    ("text", "pi", "dual"),
    [
        ("forall x, y. (x in S and y in S) -> not E(x, y)", Edgeless, True),
        ("not exists a in S, b in S. a != b and adj(b, a)", Edgeless, True),
        ("forall x in S. forall y. E(x, y) -> y in V \\ S", Edgeless, True),
        ("forall x, y. E(x, y) -> (x in S <-> y notin S) or (x notin S and y notin S)", Edgeless, True),
        ("forall x, y, z. E(x, y) and z = y and x in S -> z notin S", Edgeless, True),
        ("independent(S) and S subset V and (forall x. not E(x, x))", Edgeless, True),
        ("bipartite(S) and independent(S)", Edgeless, True),
        ("forall u. u notin S -> forall v. E(u, v) -> v in S", Edgeless, False),
        ("forall u, v. u = v or u in S or v in S or not E(u, v)", Edgeless, False),
        ("bipartite(S) and acyclic(S union empty)", Forest, True),
        ("acyclic(V \\ (S inter S))", Forest, False),
        ("bipartite(V \\ (V \\ S))", Bipartite, True),
        ("exists A subset V \\ S. independent(A) and independent((V \\ S) \\ A)", Bipartite, False),
    ],
)
def test_other_spellings(text, pi, dual):
    assert meaning(text) == (pi, dual)


@pytest.mark.parametrize(
    "text",
    [
        "true",
        "S = empty",
        "clique(S)",
        "dominating(S)",
        "connected(S)",
        "not acyclic(S)",
        "acyclic(V)",
        "acyclic(S union L)",
        "independent(S inter L)",
        "independent(S) and independent(V \\ S)",
        "independent(S) and acyclic(V \\ S)",
        "independent(S) and S != empty",
        "independent(S) or acyclic(V \\ S)",
        "independent(S) and forall x in S, y in S, z in S. x = y or y = z or x = z",
        "independent(S) and forall x, y, z. not (E(x, y) and E(y, z) and E(x, z))",
        "forall x, y, z. E(x, y) and x in S and y in S -> z = x or z = y",
        "forall a, b, c, d, e. E(a, b) and E(b, c) and E(c, d) and E(d, e) -> a notin S or b notin S",
    ],
)
def test_near_misses(text):
    assert meaning(text) is None


def test_whatever_is_recognised_means_that():
    rng = Random(0)
    atoms = ["x in S", "y in S", "x notin S", "y notin S", "E(x, y)", "not E(x, y)", "x = y", "x != y"]
    bodies = [
        f"({rng.choice(atoms)} {rng.choice(['or', 'and'])} {rng.choice(atoms)}) or "
        + " or ".join(["not E(x, y)", *rng.sample(atoms[:4], rng.randint(1, 2))])
        for _ in range(150)
    ]
    recognised = 0
    for body in bodies:
        problem = parse(f"minimize S: forall x, y. {body}")
        found = recognise(problem.formula, "S")
        if found is not None:
            recognised += 1
            graph = random_graph(rng, 5)
            for members in subsets(range(5)):
                edgeless = induces(
                    "edgeless", graph, members if found.dual else frozenset(range(5)) - members
                )
                assert holds(problem.syntax, graph, members, {}) == edgeless, body
    assert 15 <= recognised <= 135


@pytest.mark.parametrize("engine", [signature, planar])
def test_declining_gives_the_reason(engine):
    nothing = frozenset()
    question = Question(problem=built_in("independent-set"), graph=Graph([]), start=nothing, target=nothing)
    assert engine.decline(question) is None
    assert "rule tj" in engine.decline(replace(question, rule="tj"))
    assert "rule ts" in engine.decline(replace(question, rule="ts"))
    assert "literally" in refusal("signature", replace(question, literal=True))
    impostor = parse("maximize X: clique(X)", name="independent-set")
    assert "does not recognise" in engine.decline(replace(question, problem=impostor))
