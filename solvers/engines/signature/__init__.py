"""The paper's signature programs over nice tree decompositions, for its six hereditary problems.

`recognition` finds the property Π in the formula, `lengths` chooses σ, `operations` has the paper's
definitions, `properties` what each Π adds to them, and `tables` runs them over the tree.
"""

from __future__ import annotations

from functools import cache

from ....graphs.decomposition import NiceDecomposition, decompose
from ....graphs.nice import make_nice
from ...common.signatures.lengths import settle
from ...common.signatures.operations import Operations
from ...common.signatures.recognition import Hereditary, recognise
from ...common.signatures.tables import Tables
from ...processes.progress import Progress
from ...question import Answer, Question


def decline(question: Question) -> str | None:
    if meaning(question) is None:
        return (
            "it solves only vertex cover, feedback vertex set, odd cycle transversal, independent set, "
            "induced forest and induced bipartite subgraph, and does not recognise this formula as one"
        )
    return decline_options(question)


def decline_options(question: Question) -> str | None:
    """What no signature program does, whatever the problem."""
    if question.rule != "tar":
        return f"its steps add or remove one vertex (rule tar), so it cannot follow rule {question.rule}"
    return None


def meaning(question: Question) -> Hereditary | None:
    return recognise(question.formula, question.problem.variable)


def decide(question: Question, progress: Progress) -> Answer:
    problem = meaning(question)
    if problem is None:
        raise ValueError(decline(question))

    @cache
    def nice() -> NiceDecomposition:
        return make_nice(question.graph, question.td or decompose(question.graph), question.difference)

    def program(start: frozenset[int], target: frozenset[int], sigma: str) -> list[int] | None:
        progress.report(note=f"filling tables of signatures of {len(sigma)} steps at width {nice().width}")
        return Tables(Operations(problem.pi(), sigma, progress), progress).sequence(nice(), start, target)

    return settle(question, problem.dual, program, progress)
