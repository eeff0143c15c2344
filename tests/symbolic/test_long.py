"""Very long sequences, and what happens at the limits."""

from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.problem import load, parse
from msolreconf.graphs.formats import read_graph
from msolreconf.graphs.generators.random_graphs import grid
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import symbolic
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import TJ, TS
from msolreconf.solvers.replay import first_fault
from support.data import DATA, needs_data
from support.engines import lowered

# The path's vertices come in pairs. A pair goes from empty to full by way of its second vertex, and only
# while the next pair is full and all later ones are empty. With m pairs, the first takes 2 ** (m + 1) - 2
# steps to fill.
COUNTER = """
label First, A, B, C
def next(x, y) := E(x, y) and (x in A and y in B or x in B and y in C or x in C and y in A)
def blank(Z, X) := forall x in Z. x notin X and (forall y. next(x, y) -> y in Z)
def ready(b, Z, X) := forall c. next(b, c) -> c in X and
    (forall d. next(c, d) -> (forall e. next(d, e) -> e in Z))
minimize X: exists Z. blank(Z, X) and (forall a in First, b. next(a, b) ->
    (a in X -> b in X) and (b in X and a notin X -> ready(b, Z, X)))
"""


def counter(pairs, **options):
    n = 2 * pairs
    name = Random(pairs).sample(range(n), n)
    graph = Graph.from_edges(n, [(name[i], name[i + 1]) for i in range(n - 1)])
    labels = {"First": name[::2], "A": name[::3], "B": name[1::3], "C": name[2::3]}
    labels = {label: frozenset(vertices) for label, vertices in labels.items()}
    ends = {"start": frozenset(), "target": frozenset(name[:2])}
    return Question(problem=parse(COUNTER), graph=graph, labels=labels, **ends, **options), name


def test_a_sequence_of_over_a_hundred_thousand_steps():
    question, name = counter(16)
    answer = symbolic.decide(question, Progress())
    expected = []
    for first in reversed(range(0, 32, 2)):
        undone = [(add, remove) for remove, add in reversed(expected)]
        expected += [(None, name[first + 1]), (None, name[first]), *undone]
    assert answer.shortest and len(expected) == 2**17 - 2
    assert answer.steps == expected


def test_one_step_too_few_is_a_no():
    assert symbolic.decide(counter(16, max_steps=2**17 - 3)[0], Progress()).verdict == "no"


def test_a_sequence_too_long_to_hold_is_unknown_with_its_length():
    answer = symbolic.decide(counter(70)[0], Progress())
    assert (answer.verdict, answer.bound) == ("unknown", 2**71 - 2)


def test_padding_too_long_to_hold_is_unknown():
    answer = lowered(symbolic.decide)(counter(2, max_steps=10**15, exactly=True)[0], Progress())
    assert answer.verdict == "unknown" and "do not fit" in answer.reason


@needs_data
@pytest.mark.parametrize(
    ("name", "length"),
    [("power/hc-power-006-002", 1631), ("square/hc-square-019-002", 1560), ("sp/sp006", 693)],
)
@pytest.mark.parametrize(
    "source", ["maximize X: independent(X)", "maximize S: !exists a, b. a in S & b in S & E(b, a)"]
)
def test_challenge_instances_have_their_published_lengths(name, length, source):
    graph = read_graph(str(DATA / "core" / f"{name}.col"))
    lines = [line.split() for line in (DATA / "core" / f"{name}_01.dat").read_text().splitlines()]
    start, target = (frozenset(int(v) - 1 for v in line[1:]) for line in lines if line)
    question = Question(problem=parse(source), graph=graph, start=start, target=target, rule=TJ)
    answer = symbolic.decide(question, Progress(), patient=False)
    assert len(answer.steps) == length and first_fault(question, answer.steps) is None


def corners(side, problem):
    ends = {"start": frozenset([0]), "target": frozenset([side * side - 1])}
    return Question(problem=load(problem), graph=grid(side, side), **ends)


@pytest.mark.parametrize("problem", ["independent-set", "induced-forest"])
@pytest.mark.parametrize("memory", [1, 10_000, 2_000_000])
def test_too_little_memory_is_unknown(problem, memory):
    answer = symbolic.decide(corners(20, problem), Progress(memory=memory))
    assert answer.verdict == "unknown" and "memory" in answer.reason


def test_any_amount_of_memory_gives_the_answer_or_unknown():
    question = replace(counter(5)[0], max_steps=62)
    answers = [symbolic.decide(question, Progress(memory=int(1.4**i))) for i in range(24, 48)]
    assert {(a.verdict, len(a.steps or ())) for a in answers} == {("unknown", 0), ("yes", 62)}


def test_without_patience_a_wide_graph_is_given_up():
    answer = symbolic.decide(corners(30, "independent-set"), Progress(), patient=False)
    assert answer.verdict == "unknown" and "worth trying" in answer.reason


def test_time_limits_act():
    with pytest.raises(OutOfTime):
        symbolic.decide(corners(30, "independent-set"), Progress(seconds=0))


def test_the_largest_graph_taken_fits_the_stack():
    def on_path(n):
        graph = Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])
        ends = {"start": frozenset([0, n - 1]), "target": frozenset([1, n - 2])}
        return Question(problem=load("independent-set"), graph=graph, rule=TS, **ends)

    assert "10,000 vertices" in symbolic.decline(on_path(10_001))
    assert len(symbolic.decide(on_path(10_000), Progress()).steps) == 2
