"""The search engine: A* from both ends over the feasible sets. See docs/search.md."""

from __future__ import annotations

from ....base.records import replace
from ...processes.progress import Progress
from ...question import Answer, Question, Step, padded
from .plan import Planner


def decline(question: Question) -> str | None:
    return None


def decide(question: Question, progress: Progress) -> Answer:
    planner = Planner(question, progress)
    if question.exactly and question.max_steps is not None:
        return _exactly(question, question.max_steps, planner)
    return planner.solve(question)


def _exactly(question: Question, length: int, planner: Planner) -> Answer:
    """A shorter sequence of the right parity will do, since a step can be undone and redone."""
    spare = length - question.least_steps
    if spare < 0:
        return Answer("no", reason="the sets differ by more than the steps allowed")
    if question.rule == "tar" and spare % 2:
        return Answer("no", reason="every sequence has the parity of the number of vertices that differ")
    if length == 0:
        return Answer("yes", [], shortest=True)
    if question.sigma is not None:
        if question.sigma.count("+") != len(question.target - question.start) + spare // 2:
            return Answer("no", reason="these signs do not lead from the start's size to the target's")
        return planner.follow(question.sigma)
    relaxed = replace(question, exactly=False, shortest=False)
    answer = planner.solve(relaxed)
    if answer.steps is not None and (length - len(answer.steps)) % 2:
        answer = planner.solve(relaxed, odd=length % 2 == 1)
    if answer.steps is None:
        return answer
    steps = answer.steps
    if not steps:
        step = planner.any_step()
        if step is None:
            return Answer("no", reason="no step is possible from the start")
        steps = [step, Step(step.add, step.remove)]
    return Answer("yes", padded(steps, length), shortest=spare == 0)
