"""The reference engine: breadth-first search, with the definition of truth on the syntax tree as parsed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from ....msol.semantics import holds
from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.steps import steps_between

Members = frozenset[int]


def decide(question: Question, progress: Progress) -> Answer:
    @cache
    def allowed(members: Members) -> bool:
        progress.report()
        return len(members) in question.sizes and holds(
            question.problem.syntax, question.graph, members, question.labels
        )

    # layers[i] maps each set that i steps lead to to a set before it. Unless the length is prescribed, a set
    # is kept only in the first layer that has it.
    layers: list[dict[Members, Members]] = [{question.start: question.start}]
    seen = {question.start}
    while layers[-1]:
        length = len(layers) - 1
        if question.target in layers[-1] and (not question.exactly or length == question.max_steps):
            sets = [question.target]
            for layer in layers[:0:-1]:
                sets.append(layer[sets[-1]])
            return Answer("yes", steps_between(sets[::-1]), shortest=not question.exactly)
        if length == question.max_steps:
            break
        progress.report(bound=length + 1, states=len(seen))
        sign = question.sigma[length] if question.sigma else None
        layers.append(
            {
                after: before
                for before in layers[-1]
                for after in _neighbours(question, before, sign)
                if (question.exactly or after not in seen) and allowed(after)
            }
        )
        seen.update(layers[-1])
    return Answer("no", reason="every sequence was tried")


def _neighbours(question: Question, members: Members, sign: str | None) -> Iterator[Members]:
    graph, rule = question.graph, question.rule
    if not rule.swaps:
        return (members ^ {v} for v in range(graph.universe) if sign in (None, "-" if v in members else "+"))
    if rule.tokens > 1:
        free = [v for v in range(graph.universe) if v not in members]
        return (
            members.difference(leaving).union(entering)
            for number in range(1, min(rule.tokens, len(members)) + 1)
            for leaving in combinations(sorted(members), number)
            for entering in combinations(free, number)
        )
    return (members ^ {u, v} for u in members for v in rule.destinations(graph, u) if v not in members)
