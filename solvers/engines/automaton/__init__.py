"""The generic engine: φ's tree automaton, run over a tree decomposition.

It takes every formula, in time linear in the graph for a fixed formula, width and length.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial

from ....base.collector import collector_paused
from ....compiler.formula import Formula, Values
from ....graphs.decomposition import NiceDecomposition, decompose
from ....graphs.nice import make_nice
from ...processes.progress import Progress
from ...question import Answer, Instance, Question
from .optimum import cheapest
from .sweep import Sweep


@collector_paused()
def decide(question: Question, progress: Progress) -> Answer:
    nice = _nice(question, progress, question.difference)
    if question.literal:
        from ...common.literal import decide_literally

        return decide_literally(question, progress, partial(_satisfy, nice, progress))
    from .deepening import deepen

    return deepen(question, nice, progress)


@collector_paused()
def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    """A smallest feasible set, or under maximize a largest, whatever k is. None if no set is feasible."""
    sweep = _sweep(instance, progress, "")
    found = cheapest(sweep, [instance.problem.variable], -1 if instance.problem.maximize else 1)
    return None if found is None else found[0]


@collector_paused()
def count_sets(instance: Instance, progress: Progress) -> int:
    """The number of feasible sets; of those within k, if there is a k."""
    from .counting import count

    advice = "a narrower decomposition (--td) or a simpler formula would help"
    return count(_sweep(instance, progress, advice), instance.problem.variable, instance.sizes)


def is_true(nice: NiceDecomposition, formula: Formula, values: Values) -> bool:
    """The truth of a formula whose free variables all have values."""
    return _satisfy(nice, Progress(), formula, values, []) is not None


def _sweep(instance: Instance, progress: Progress, advice: str) -> Sweep:
    nice = _nice(instance, progress)
    return Sweep(instance.formula, nice, instance.labels, progress, advice, instance.problem.syntax)


def _nice(instance: Instance, progress: Progress, amid: Collection[int] = ()) -> NiceDecomposition:
    progress.report(note="the automaton was still waiting for a tree decomposition")
    return make_nice(instance.graph, decompose(instance.graph) if instance.td is None else instance.td, amid)


def _satisfy(
    nice: NiceDecomposition, progress: Progress, formula: Formula, values: Values, unknown: Sequence[str]
) -> dict[str, frozenset[int]] | None:
    """Values of the `unknown` sets that make the formula true, if any do."""
    known = {name: [value] if isinstance(value, int) else value for name, value in values.items()}
    found = cheapest(Sweep(formula, nice, known, progress, "drop --literal"), unknown, 0)
    return None if found is None else dict(zip(unknown, found, strict=True))
