"""The paper's dynamic programs for its six hereditary problems, on one tree decomposition."""

from __future__ import annotations

from functools import cache

from ....graphs.decomposition import NiceDecomposition, decompose
from ....graphs.nice import make_nice
from ...common.signatures.operations import Operations
from ...common.signatures.recognition import recognise
from ...common.signatures.sigmas import settle
from ...common.signatures.tables import Tables
from ...processes.progress import Progress
from ...question import Answer, Question


def decline(question: Question) -> str | None:
    if recognise(question.formula, question.problem.variable) is None:
        return (
            "it solves only vertex cover, feedback vertex set, odd cycle transversal, independent set, "
            "induced forest and induced bipartite subgraph, and does not recognise this formula as one"
        )
    return None


def decide(question: Question, progress: Progress) -> Answer:
    problem = recognise(question.formula, question.problem.variable)
    if problem is None:
        raise ValueError(decline(question))

    @cache
    def nice() -> NiceDecomposition:
        return make_nice(question.graph, question.td or decompose(question.graph), question.difference)

    def program(start: frozenset[int], target: frozenset[int], sigma: str) -> list[int] | None:
        progress.report(note=f"filling tables of signatures of {len(sigma)} steps at width {nice().width}")
        return Tables(Operations(problem.pi(), sigma, progress), progress).sequence(nice(), start, target)

    return settle(question, problem.dual, program, progress)
