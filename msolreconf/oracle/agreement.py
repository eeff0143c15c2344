"""The right answer to a large question: the one that two independent engines give."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count

from msolreconf.base.errors import Fault
from msolreconf.base.records import replace
from msolreconf.graphs.graph import Graph, distances
from msolreconf.oracle.isolation import Died, Process
from msolreconf.oracle.plan import MAX_VERTICES, is_small
from msolreconf.oracle.timeout import Overdue
from msolreconf.oracle.truth import SolutionSpace, Solved, decomposition, plain_kinds
from msolreconf.solvers.portfolio import attempts, crosscheck
from msolreconf.solvers.portfolio.engine import Slot
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Answer, Question

WORDS = 32, 64, 128, 256, 512, 1024
_DEEP, _WIDE = 100, 16
# An engine's allowance is counted in its reports of progress, so that a busy machine asks the same questions.
# The limit in seconds is for the rare engine that stops reporting.
_REPORTS, _REPORTS_A_VERTEX, _SECONDS = 4000, 20, 20


def large_kinds(vertices: int) -> list[str]:
    """The further kinds of a plan that goes up to so many vertices."""
    return [*_past(vertices), *["deep decomposition"] * (vertices >= _DEEP), "wide bag"]


def _past(vertices: int) -> list[str]:
    return [f"past {size} vertices" for size in (MAX_VERTICES, *WORDS) if vertices > size]


class Referee:
    """Settles questions of any size. The engines run in a process of their own, where they can be stopped."""

    def __init__(self) -> None:
        self._engines = Process(_agreed)

    def close(self) -> None:
        self._engines.close()

    def solve(self, question: Question) -> Solved | None:
        """None if two engines did not both answer. Raises Fault if any two disagree."""
        if is_small(question):
            return SolutionSpace(question, question.rule).solve(question)
        answer = self._ask(question)
        if answer is None:
            return None
        steps = None if answer.steps is None else list(answer.steps)
        distance = None if steps is None or question.exactly else len(steps)
        return _measured(Solved(question, steps, distance, (), (answer.engine, answer.confirmed_by)))

    def with_distance(self, case: Solved) -> Solved:
        """The case with its distance, if that was unknown and is at most one detour above ℓ."""
        q = case.question
        if case.knows_distance:
            return case
        answer = self._ask(
            replace(q, max_steps=(q.max_steps or 0) + q.rule.stride, exactly=False, sigma=None)
        )
        if answer is None or answer.steps is None:
            return case
        return _measured(case._replace(distance=len(answer.steps)))

    def _ask(self, question: Question) -> Answer | None:
        with suppress(Overdue, Died):
            return self._engines(question, _SECONDS)
        return None


def _agreed(question: Question) -> Answer | None:
    """An engine is asked only if it could complete a pair. A sequence is replayed as well."""
    bounded = question.max_steps is not None  # Unrolling seldom proves a no without a bound.
    names = ["search", *(["sat", "symbolic"] if bounded else ["symbolic", "sat"]), "automaton", "brute"]
    answers: list[Answer] = []
    exhausted = 0
    for engine in map(ENGINES.__getitem__, names):
        if answers and not crosscheck.independent(ENGINES[answers[0].engine], engine, question):
            continue
        allowance = _REPORTS + _REPORTS_A_VERTEX * question.graph.n
        progress = Progress(allowance, clock=count().__next__)
        try:
            answer = attempts.try_run(engine, question, progress, engine.cross_check or Slot())
        except OutOfTime:
            if (exhausted := exhausted + 1) > len(answers):
                break
            continue
        if answer.verdict != "unknown":
            answers.append(answer)
        if len(answers) == 2:
            with _ours(question):
                crosscheck.compare(*answers)
            return crosscheck.confirmed(question, *answers)
    return None


@contextmanager
def _ours(question: Question) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        vertices = question.graph.plain.n
        raise Fault(f"on the oracle's question of {vertices} vertices {fault}; no solver is blamed") from None


def _measured(case: Solved) -> Solved:
    """With its kinds. Those that would take further questions to the engines are not counted."""
    td = decomposition(case.question)
    depth = max(d for _, d in distances(Graph.from_edges(len(td.bags), td.edges).adj, [0]))
    kinds = (
        *plain_kinds(case.question, case.steps is not None, case.distance),
        *_past(case.question.graph.plain.n),
        *["deep decomposition"] * (depth + 1 >= _DEEP),
        *["wide bag"] * (td.width >= _WIDE),
    )
    return case._replace(kinds=kinds)
