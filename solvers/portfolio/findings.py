"""What is known about a best set or a count, and what the engines in a race know together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...base.errors import Fault
from ..processes.progress import Progress
from ..question import Instance


class Finding(NamedTuple):
    known: bool
    value: Any = None
    """A set within k, or None if no feasible set is; or the count."""
    engine: str = ""
    reason: str = ""
    """Why it is not known, or there is no set."""
    best: frozenset[int] | None = None
    """The best feasible set that was found and checked, within k or not."""
    bound: int | None = None
    """No feasible set has a better size. None if no set is feasible, or nothing was tried."""


def cost(instance: Instance, size: int) -> int:
    """The vertices that a set of this size has, or under maximize lacks. It is its own inverse."""
    return instance.graph.n - size if instance.problem.maximize else size


def engine_of(entrant: str) -> str:
    """No entrant has started if the size of the graph alone gives the answer."""
    return entrant.partition(",")[0] or "auto"


def so_far(instance: Instance, reports: Mapping[str, Progress], optimum: Finding | None = None) -> Finding:
    """One engine's set may meet another's bound. A contradiction, also with the `optimum`, is a fault."""
    sets = {name: progress.best for name, progress in reports.items() if progress.best is not None}
    bounds = {name: progress.bound for name, progress in reports.items()}
    if optimum is not None and optimum.best is None:
        if sets:
            raise Fault(f"the {optimum.engine} engine found no feasible set, but {min(sets)} found one")
        return optimum
    if optimum is not None and optimum.best is not None:
        sets = {optimum.engine: optimum.best} | {
            name: one for name, one in sets.items() if name != optimum.engine
        }
        bounds[optimum.engine] = cost(instance, len(optimum.best))
    finder = min(sets, key=lambda name: cost(instance, len(sets[name])), default="")
    prover = max(bounds, key=lambda name: (bounds[name], name == finder), default="")
    best, bound = sets.get(finder), cost(instance, bounds.get(prover, 0))
    bound = min(bound, instance.graph.universe) if instance.problem.maximize else bound
    if best is not None and cost(instance, len(best)) < bounds[prover]:
        raise Fault(
            f"the {finder} engine found a set of size {len(best)}, past the bound {bound} of {prover}"
        )
    optimal, maximize = best is not None and len(best) == bound, instance.problem.maximize
    if best is not None and len(best) in instance.sizes and (optimal or instance.k is not None):
        return Finding(True, best, engine_of(prover if optimal else finder), best=best, bound=bound)
    if instance.k is None or bound in instance.sizes:
        return Finding(False, best=best, bound=bound)
    if optimal:
        reason = f"the {'largest' if maximize else 'smallest'} feasible set has size {bound}"
    else:
        limit = instance.graph.count_of(bound)
        reason = f"no feasible set has {'more' if maximize else 'fewer'} than {limit}"
    return Finding(True, None, engine_of(prover), f"{reason}, and k = {instance.k}", best, bound)
