"""Each search of the symbolic engine on its own, in any variable order, against brute."""

from collections import Counter
from functools import partial
from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.solvers.engines.symbolic import relation
from msolreconf.solvers.engines.symbolic.schedule import breadth_first, compiled, saturating
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import RULES
from support.engines import lowered, symbolic
from support.questions import assert_agrees, kind_of, random_question

MEMORY = 1 << 24


def answers(question, rng):
    """Breadth-first search's answer, then saturation's where it gives one."""
    order = rng.sample(range(question.graph.n), question.graph.n)

    def by(search, question, progress):
        space, feasible = compiled(question, order, MEMORY, progress)
        return next(filter(None, search(question, space, feasible)), Answer("unknown"))

    searches = [breadth_first] + [partial(saturating, memory=MEMORY)] * (question.sigma is None)
    given = [lowered(partial(by, search))(question, Progress()) for search in searches]
    found = [answer if answer.verdict != "unknown" else None for answer in given]
    assert found[0] and (found[-1] or question.exactly)
    return list(filter(None, found))


@pytest.mark.parametrize("rule", RULES)
def test_both_searches_agree_with_brute(rule):
    rng, kinds = Random(f"both {rule}"), Counter()
    for i in range(36):
        question = random_question(rng, rule, bounded=i % 2 == 0)
        for answer in answers(question, rng):
            assert_agrees(question, answer)
        kinds[kind_of(question, answer)] += 1
    assert kinds["no"] >= 3 and kinds["detour"] >= 1, kinds


@pytest.mark.parametrize("rule", RULES)
def test_exact_lengths_of_either_parity(rule):
    rng, verdicts = Random(rule), Counter()
    for _ in range(14):
        question = random_question(rng, rule, bounded=False)
        if rng.random() < 0.2:
            question = replace(question, target=question.start)
        for length in range(7):
            exact = replace(question, max_steps=length, exactly=True)
            for answer in [*answers(exact, rng), symbolic.decide(exact, Progress())]:
                assert_agrees(exact, answer)
            verdicts[answer.verdict] += 1
    assert min(verdicts["yes"], verdicts["no"]) >= 10, verdicts


def test_one_sigma():
    rng, verdicts = Random(5), Counter()
    for _ in range(20):
        question = random_question(rng, bounded=False)
        for spare in range(3):
            signs = list(
                "+" * len(question.target - question.start) + "-" * len(question.start - question.target)
            )
            sigma = "".join(rng.sample(signs + list("+-" * spare), len(signs) + 2 * spare))
            signed = replace(question, sigma=sigma, max_steps=len(sigma), exactly=True)
            answer = symbolic.decide(signed, Progress())
            assert_agrees(signed, answer)
            verdicts[answer.verdict] += 1
    assert min(verdicts["yes"], verdicts["no"]) >= 10, verdicts


@pytest.mark.parametrize("rule", RULES)
def test_feasible_sets_kept_apart_from_the_step_relation(rule, monkeypatch):
    monkeypatch.setattr(relation, "_FUSE_BELOW", 0)
    rng = Random(f"apart {rule}")
    for _ in range(8):
        question = random_question(rng, rule)
        assert_agrees(question, answers(question, rng)[0])
