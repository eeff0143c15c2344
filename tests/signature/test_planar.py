"""Baker's shifting: its answers, its width, and its stand-in for the paper's gadgets."""

from collections import Counter
from itertools import combinations, product
from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.graphs.decomposition import from_order, validate
from msolreconf.graphs.generators.random_graphs import grid, planar_graph
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.common.signatures.operations import Operations
from msolreconf.solvers.common.signatures.properties import Edgeless
from msolreconf.solvers.common.signatures.sigmas import settle
from msolreconf.solvers.common.signatures.tables import Tables
from msolreconf.solvers.engines.planar import Shifting
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from support.engines import planar, signature
from support.hereditary import built_in, is_right, prescribed, replays, walk
from support.questions import assert_agrees, kind_of, random_decomposition

NAMES = ["vertex-cover", "independent-set"]


def decide(question, progress=None):
    assert planar.decline(question) is None
    return planar.decide(question, progress or Progress())


def strip(rng, n):
    """Part of a triangulated strip: planar, and with enough layers that every shift deletes some."""
    edges = [(v, v + 1) for v in range(n - 1) if rng.random() < 0.97]
    return Graph.from_edges(n, edges + [(v, v + 2) for v in range(n - 2) if rng.random() < 0.3])


def deep_questions(name, count):
    rng = Random(name)
    for _ in range(count):
        graph = strip(rng, rng.randint(12, 16))
        yield replace(walk(rng, name, graph), td=rng.choice([None, random_decomposition(rng, graph)]))


def cylinder(rings, around):
    """Nested triangulated rings: layers close up into cycles, whatever the root."""
    edges = [
        (r * around + i, (r + dr) * around + (i + di) % around)
        for r, i, (dr, di) in product(range(rings), range(around), [(0, 1), (1, 0), (1, 1)])
        if r + dr < rings
    ]
    return Graph.from_edges(rings * around, edges)


@pytest.mark.parametrize("name", NAMES)
def test_shortest_sequences_are_those_of_search(name):
    kinds = Counter()
    for question in deep_questions(name, 80):
        answer = decide(question)
        assert is_right(name, question, answer), vars(question)
        kinds[kind_of(question, answer)] += 1
    assert min(kinds[kind] for kind in ("no", "detour", "direct")) >= 6, kinds


@pytest.mark.parametrize("name", NAMES)
def test_exact_lengths_and_signs_agree_with_brute(name):
    rng = Random(name)
    verdicts = Counter()
    for _ in range(60):
        graph = rng.choice([strip(rng, 8), planar_graph(rng.randrange(8), rng)])
        question = prescribed(rng, walk(rng, name, graph))
        answer = decide(question)
        assert_agrees(question, answer)
        verdicts[answer.verdict] += 1
    assert min(verdicts["yes"], verdicts["no"]) >= 10


def test_these_questions_expose_unpinned_neighbours(monkeypatch):
    monkeypatch.setattr(Shifting, "pinned", lambda self, uncovered: set())
    questions = deep_questions("vertex-cover", 120)
    assert not all(is_right("vertex-cover", question, decide(question)) for question in questions)


def with_gadgets(question, deleted):
    """The instance G*_j as the paper builds it. The deleted vertices stay, as isolated ones or stars."""
    graph, start = question.graph, question.start
    held = (deleted & start) | {w for v in deleted - start for w in graph.adj[v]}
    edges = [(u, v) for u, v in graph.edges() if u not in deleted and v not in deleted]
    leaves = [v for v in sorted(held) for _ in range(question.max_steps + 1)]
    edges += [(v, graph.n + i) for i, v in enumerate(leaves)]
    return replace(question, graph=Graph.from_edges(graph.n + len(leaves), edges), td=None)


def test_deleting_the_pinned_vertices_equals_the_papers_gadgets():
    verdicts = Counter()
    for question in deep_questions("vertex-cover", 60):
        length, shifting = question.max_steps, Shifting(question.graph, None, Progress())
        depth = shifting.layers.depth
        if not 0 < length <= min(4, max(depth)):
            continue
        parts = [{v for v, layer in enumerate(depth) if layer % (length + 1) == j} for j in range(length + 1)]
        usable = [deleted for deleted in parts if deleted.isdisjoint(question.difference)]
        for deleted, shift in zip(
            usable, shifting.shifts(question.start, question.target, length), strict=True
        ):

            def program(start, target, sigma, shift=shift):
                tables = Tables(Operations(Edgeless(), sigma, Progress()), Progress())
                return tables.sequence(shift.nice, shift.start, shift.target)

            ours = settle(question, False, program, Progress())
            theirs = signature.decide(with_gadgets(question, deleted), Progress())
            assert (ours.verdict, len(ours.steps or ())) == (theirs.verdict, len(theirs.steps or ()))
            verdicts[ours.verdict] += 1
    assert min(verdicts["yes"], verdicts["no"]) >= 10


@pytest.mark.parametrize(
    "graph",
    [
        grid(30, 30),
        cylinder(20, 40),
        planar_graph(800, Random(1), keep=1),
        planar_graph(800, Random(2), keep=0.6),
        planar_graph(300, Random(3), keep=0.3),
    ],
    ids=["grid", "cylinder", "triangulation", "sparse", "scattered"],
)
def test_the_width_depends_on_the_length_alone(graph):
    shifting = Shifting(graph, None, Progress())
    assert sorted(shifting.layers.order) == list(range(graph.n))
    validate(graph, from_order(graph, shifting.layers.order))
    everything = frozenset(range(graph.n))  # With this cover nothing is pinned, so the most remains.
    for length in (1, 2, 3, 4):
        widths = [shift.nice.width for shift in shifting.shifts(everything, everything, length)]
        assert 0 <= max(widths) <= 3 * length - 1


def test_a_grid_far_too_wide_for_tables():
    side = 30
    graph = grid(side, side)
    black = frozenset(v for v in range(graph.n) if (v // side + v % side) % 2 == 0)
    middle = 14 * side + 15
    rest = black - set(graph.adj[middle])
    start, target = rest | {middle}, rest | {middle - 1}
    question = Question(problem=built_in("independent-set"), graph=graph, start=start, target=target)
    progress = Progress()
    assert decide(replace(question, k=len(start), max_steps=4), progress).verdict == "no"
    assert int(progress.note.split()[-1]) <= 11

    question = replace(question, start=start - {0}, target=target - {0}, k=len(start) - 1)
    answer = decide(question)
    assert len(answer.steps) == 4
    assert replays("independent-set", question, answer.steps)


@pytest.mark.parametrize(
    "edges", [combinations(range(5), 2), product(range(3), range(3, 6)), combinations(range(9), 2)]
)
def test_a_graph_that_is_not_planar_is_declined(edges):
    graph, nothing = Graph.from_edges(9, edges), frozenset()
    question = Question(problem=built_in("independent-set"), graph=graph, start=nothing, target=nothing)
    assert planar.decline(question) == "the graph is not planar"


def test_problems_that_are_not_local_are_declined():
    nothing = frozenset()
    question = Question(problem=built_in("induced-forest"), graph=grid(2, 2), start=nothing, target=nothing)
    assert "only vertex cover and independent set" in planar.decline(question)
