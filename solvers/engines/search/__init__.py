"""The search engine: A* from both ends over the feasible sets. See docs/search.md."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

from ....base.records import replace
from ...processes.progress import Progress
from ...question import Answer, GaveUp, Instance, Question
from .plan import Planner

if TYPE_CHECKING:
    from ....checker.certificate import Argument


def good_sets(instance: Instance, progress: Progress) -> NoReturn:
    from .improve import improve

    improve(instance, progress)
    raise GaveUp


def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    from .wavefront import fewest_seeds

    return fewest_seeds(instance, progress)


def list_sets(question: Question, progress: Progress) -> Argument | None:
    from .certificate import listed

    return listed(question, progress)


def cover_sets(question: Question, progress: Progress) -> Argument | None:
    from .certificate import covered

    return covered(question, progress)


def decide(question: Question, progress: Progress) -> Answer:
    planner = Planner(question, progress)
    if question.sigma is not None:
        return planner.follow(question.sigma)
    if not question.exactly:
        return planner.solve(question)
    # Tracking the parity rules out the best strategies, so it waits until a sequence has the wrong one.
    relaxed, length = replace(question, exactly=False, shortest=False), question.max_steps or 0
    answer = planner.solve(relaxed)
    if answer.steps is not None and (length - len(answer.steps)) % 2:
        answer = planner.solve(relaxed, odd=length % 2 == 1)
    if answer.steps is None or answer.steps:
        return answer
    step = planner.any_step()
    if step is None:
        return Answer("no", reason="no step is possible from the start")
    return Answer("yes", [step, step.undone()])
