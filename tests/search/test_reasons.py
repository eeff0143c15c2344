"""What an `unknown` says is true of the question asked, though a region or the jumps were searched."""

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.problem import load
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import search
from msolreconf.solvers.engines.search import bounds, plan
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import TAR, TJ, TS

# Two tokens, each on an edge of its own, and beside them a square whose two tokens are stuck for ever.
GRAPH = Graph.from_edges(8, [(0, 1), (2, 3), (4, 5), (5, 6), (6, 7), (7, 4)])
START = frozenset({0, 2, 4, 6})
REACHABLE = Question(
    problem=load("independent-set"), graph=GRAPH, k=3, start=START, target=frozenset({1, 3, 4, 6})
)
UNREACHABLE = replace(REACHABLE, rule=TS, target=frozenset({1, 3, 5, 7}))


def reason_after(strategy, question):
    """Why the engine gives up if `strategy` stands in for each race, and no composed step fits."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "_BYTES_PER_STEP", 1 << 60)
        patch.setattr(plan, "interleave", strategy)
        answer = search.decide(question, Progress())
    assert answer.verdict == "unknown"
    return answer.reason


def compose_alone(strategies, *others):
    bounds.interleave(strategies[-1:], *others)


def find_but_prove_nothing(strategies, book, *others):
    book.lower = 0
    book.prove = lambda _: None
    bounds.interleave(strategies[:1], book, *others)


@pytest.mark.parametrize("strategy", [compose_alone, find_but_prove_nothing])
@pytest.mark.parametrize(("rule", "length"), [(TJ, 2), (TAR, 4)])
def test_lengths_are_counted_in_steps_of_the_rule_asked(strategy, rule, length):
    question = replace(REACHABLE, rule=rule)
    assert len(search.decide(question, Progress()).steps) == length
    assert f" {length} steps" in reason_after(strategy, question)


@pytest.mark.parametrize("strategy", [compose_alone, find_but_prove_nothing])
def test_a_sequence_for_one_region_is_no_promise_of_a_yes(strategy):
    assert search.decide(UNREACHABLE, Progress()).verdict == "no"
    reason = reason_after(strategy, UNREACHABLE)
    assert "memory" in reason and "can be reached" not in reason and "--any" not in reason
