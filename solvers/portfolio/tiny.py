"""Instances so small that a truth table answers them in the calling process, sooner than a worker starts."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import inf
from typing import TYPE_CHECKING, cast

from ...base.errors import Fault
from ...compiler.evaluate import Evaluator
from ...compiler.formula import Formula, Values
from ..processes.limits import Limits
from ..question import Instance

if TYPE_CHECKING:
    from ...compiler.tables import Cost, Labels, TruthTable

_VERTICES = 28
"""No table has more. A larger graph is spared the import, and the compiling of its formula."""
_SECONDS, _BYTES = 0.1, 32 << 20


def table_cost(instance: Instance) -> Cost | None:
    if instance.graph.universe > _VERTICES:
        return None
    return _compiled()(instance.formula, instance.problem.variable).cost(
        instance.graph.n, instance.graph.universe
    )


def table_seconds(instance: Instance) -> float:
    cost = table_cost(instance)
    return inf if cost is None else cost.seconds


def is_tiny(instance: Instance, limits: Limits) -> bool:
    """Whether its table takes so little that no limit needs to watch it."""
    cost, (seconds, megabytes, _) = table_cost(instance), limits
    return (
        cost is not None
        and cost.seconds <= (_SECONDS if seconds is None else min(_SECONDS, seconds / 4))
        and cost.bytes <= (_BYTES if megabytes is None else min(_BYTES, megabytes * 2**18))
    )


def confirm(instance: Instance, members: frozenset[int], engine: str) -> None:
    """Evaluate φ on one set of a tiny instance, with that set as a label. It is a fault if φ fails."""
    values = {**instance.labels, instance.problem.variable: members}
    if not _compiled()(instance.formula, None)(instance.graph, values):
        raise Fault(f"the {engine} engine's set is not feasible")


def tabled_evaluator(instance: Instance) -> Evaluator:
    """It decides each conjunct as `confirm` does, and needs no solver."""
    graph = instance.graph

    def decide(part: Formula, values: Values) -> bool:
        return bool(_compiled()(part, None)(graph, cast("Labels", values)))

    return Evaluator(instance.formula, graph, instance.problem.variable, instance.labels, lambda _: decide)


@cache
def _compiled() -> Callable[[Formula, str | None], TruthTable]:
    from ...compiler.tables import truth_table

    return truth_table
