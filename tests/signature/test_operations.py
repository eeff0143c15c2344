"""The operations and tables against the paper's definitions."""

from itertools import product
from random import Random

import pytest

from msolreconf.graphs.decomposition import FORGET, INTRODUCE, JOIN
from msolreconf.graphs.nice import make_nice
from msolreconf.solvers.common.signatures.operations import UNUSED, USED, Operations, Signature, Vertex
from msolreconf.solvers.common.signatures.properties import Bipartite, Edgeless, Forest
from msolreconf.solvers.common.signatures.sigmas import min_instance
from msolreconf.solvers.common.signatures.tables import Tables
from msolreconf.solvers.processes.progress import Progress
from support.hereditary import induces, walk
from support.questions import random_decomposition, random_graph

PROPERTIES = [
    ("vertex-cover", "edgeless", Edgeless),
    ("odd-cycle-transversal", "bipartite", Bipartite),
    ("feedback-vertex-set", "forest", Forest),
]


def introduced(sigma, in_start, in_target):
    operations = Operations(Edgeless(), sigma, Progress())
    return {tau.steps for tau in operations.introduce(operations.blank, Vertex(0, 0, in_start, in_target))}


def test_introduce_keeps_the_signature_only_for_a_vertex_outside_the_difference():
    assert introduced("+-", False, False) == {(UNUSED, UNUSED), (0, 0)}
    assert introduced("+-", True, True) == {(UNUSED, UNUSED)}
    assert introduced("+-", True, False) == {(UNUSED, 0)}
    assert introduced("+-+", False, True) == {(0, UNUSED, UNUSED), (UNUSED, UNUSED, 0), (0, 0, 0)}


def test_forget_marks_the_steps_of_its_vertex_used():
    operations = Operations(Edgeless(), "++--", Progress())
    assert operations.forget(Signature((0, 1, UNUSED, 0), ()), 0).steps == (USED, 1, UNUSED, USED)


def test_join_has_just_the_papers_cases():
    operations = Operations(Edgeless(), "+", Progress())
    cases = {(UNUSED, UNUSED): UNUSED, (0, 0): 0, (1, 1): 1, (USED, UNUSED): USED, (UNUSED, USED): USED}
    for a, b in product([UNUSED, USED, 0, 1], repeat=2):
        expected = Signature((cases[a, b],), ()) if (a, b) in cases else None
        assert operations.join(Signature((a,), ()), Signature((b,), ())) == expected


def valid_signatures(shape, graph, vertices, start, target, sigma):
    """Over `vertices` and without used steps, by the definition of validity."""
    partial = [((), start & vertices)]
    for sign in sigma:
        partial = [((*steps, UNUSED), members) for steps, members in partial] + [
            ((*steps, v), members ^ {v})
            for steps, members in partial
            for v in (members if sign == "-" else vertices - members)
            if induces(shape, graph, vertices - (members ^ {v}))
        ]
    return [steps for steps, members in partial if members == target & vertices]


def tables_and_definitions(name, shape, pi):
    """For nodes of random decompositions: the kind, the steps in the table, and those that belong there."""
    rng = Random(name)
    for _ in range(25):
        graph = random_graph(rng, 7)
        question = walk(rng, name, graph)
        if question.least_steps > 4:
            continue
        start, target, sigma = question.start, question.target, rng.choice(["-+-+", "+-+-", "-++-", "--++"])
        nice = make_nice(graph, random_decomposition(rng, graph))
        tables = Tables(Operations(pi(), sigma, Progress()), Progress()).fill(nice, start, target)
        bag, below = frozenset(), []
        for kind, v, detail, table in zip(nice.kind, nice.vertex, nice.detail, tables, strict=False):
            if kind == INTRODUCE:
                bag, vertices = bag | {v}, below[-1] | {v}
            elif kind == FORGET:
                bag, vertices = bag - {v}, below[-1]
            elif kind == JOIN:
                vertices = below[-1] | below[detail]
            else:
                bag = vertices = frozenset()
            below.append(vertices)
            expected = {
                tuple(step if step == UNUSED else nice.slot[step] if step in bag else USED for step in steps)
                for steps in valid_signatures(shape, graph, vertices, start, target, sigma)
                if steps.count(UNUSED) >= len(question.difference - vertices)
            }
            yield kind, {tau.steps for tau in table.origins}, expected


@pytest.mark.parametrize(("name", "shape", "pi"), PROPERTIES)
def test_a_table_holds_just_the_signatures_that_extend_to_valid_ones(name, shape, pi):
    joins = 0
    for kind, table, expected in tables_and_definitions(name, shape, pi):
        assert table == expected
        joins += kind == JOIN
    assert joins >= 10


def test_a_join_that_accepts_used_on_both_sides_breaks_the_tables(monkeypatch):
    monkeypatch.setattr(Operations, "compatible", lambda self, first, second: True)
    assert any(table != expected for _, table, expected in tables_and_definitions(*PROPERTIES[0]))


@pytest.mark.parametrize(("name", "shape", "pi"), PROPERTIES)
def test_at_the_distance_the_eager_sigma_is_as_good_as_all_of_l(name, shape, pi):
    rng = Random(name)
    choices = 0
    for _ in range(60):
        graph = random_graph(rng, 6)
        question = walk(rng, name, graph)
        instance = min_instance(question, dual=False)
        for length in range(question.least_steps, 7, 2):
            allowed = list(filter(instance.allows, map("".join, product("+-", repeat=length))))
            working = [
                sigma
                for sigma in allowed
                for steps in valid_signatures(shape, graph, frozenset(range(6)), *instance[:2], sigma)
                if UNUSED not in steps
            ]
            if working:
                assert instance.eager_sigma(length) in working
                choices += len(allowed) > 1
                break
    assert choices >= 10
