"""Questions about one graph's feasible sets, with no sequence: a best one, and their number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from msolreconf.graphs.errors import Error, InputError
from msolreconf.solvers.attempts import with_decomposition
from msolreconf.solvers.limits import Limits
from msolreconf.solvers.progress import Progress
from msolreconf.solvers.question import Fault, Instance
from msolreconf.solvers.race import Entrant, Race, Status
from msolreconf.solvers.replay import evaluator, explain

SOLVE_ENGINES = ("auto", "automaton", "sat")
_NARROW = 14


class Finding(NamedTuple):
    known: bool
    value: Any = None
    """A best set, or None if no feasible set is within k; or the count."""
    engine: str = ""
    reason: str = ""
    """Why it is not known, or there is no set."""


def best_set(
    instance: Instance, engine: str, limits: Limits, watch: Callable[[Status], None] | None = None
) -> Finding:
    """A smallest feasible set, or under maximize a largest, if it is within k."""
    if engine not in SOLVE_ENGINES:
        raise InputError(f"solve has no engine {engine!r}; its engines are {', '.join(SOLVE_ENGINES)}")
    entrants = [
        Entrant("automaton", partial(_best_if_narrow, instance)),
        Entrant("sat", partial(_best, "sat", instance), 0.5, delay=0.1),
    ]
    chosen = entrants if engine == "auto" else [Entrant(engine, partial(_best, engine, instance))]
    return _first(chosen, engine, limits, watch)


def count_sets(instance: Instance, limits: Limits, watch: Callable[[Status], None] | None = None) -> Finding:
    return _first([Entrant("automaton", partial(_count, instance))], "automaton", limits, watch)


def _first(
    entrants: Sequence[Entrant], engine: str, limits: Limits, watch: Callable[[Status], None] | None
) -> Finding:
    with Race(limits, watch) as race:
        for _, result in race.results(entrants):
            if isinstance(result, Error):
                raise result
            if result.known:
                return Finding(*result)
        reasons = [race.stopped_by, *(progress.note for progress in race.progress.values())]
        return Finding(False, engine=engine, reason="; ".join(filter(None, reasons)))


def _best_if_narrow(instance: Instance, progress: Progress) -> Finding:
    decomposed = with_decomposition(instance, _NARROW)
    return Finding(False) if decomposed is None else _best("automaton", decomposed, progress)


def _best(engine: str, instance: Instance, progress: Progress) -> Finding:
    if engine == "sat":
        from msolreconf.solvers.sat import best_set
    else:
        from msolreconf.solvers.automaton import best_set

    members = best_set(instance, progress)
    if members is None:
        return Finding(True, None, engine, "no set is feasible")
    breach = evaluator(instance).breach(members)
    if breach is not None:
        raise Fault(f"the {engine} engine's set is not feasible: {explain(breach, instance)}")
    if len(members) not in instance.sizes:
        best = "largest" if instance.problem.maximize else "smallest"
        return Finding(
            True, None, engine, f"the {best} feasible set has size {len(members)}, and k = {instance.k}"
        )
    return Finding(True, members, engine)


def _count(instance: Instance, progress: Progress) -> Finding:
    from msolreconf.solvers.automaton import count_sets

    return Finding(True, count_sets(instance, progress), "automaton")
