"""Questions about one graph's feasible sets, with no sequence: a best one, and their number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...base.errors import Error, Fault, InputError
from ...compiler.walk import quantifies_sets
from ..processes.limits import Limits
from ..processes.progress import Progress
from ..processes.race import Entrant, Race, Status
from ..question import Instance
from ..replay import evaluator, explain
from .attempts import with_decomposition

SOLVE_ENGINES = ("auto", "automaton", "sat")
_NARROW = 14
_SMALL = 2000
"""The most vertices on which a decision diagram is tried."""
_TINY = 200
"""The same for `solve`, if φ has no set quantifier beyond the shapes: there the other engines seldom fail."""
_ROOMY = 200 << 20
"""With less memory, a diagram would crowd out the engine that is more likely to answer."""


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
    quantified = quantifies_sets(instance.formula)
    if instance.graph.n <= (_SMALL if quantified else _TINY):
        entrants.append(_diagram(_best, instance))
    chosen = entrants if engine == "auto" else [Entrant(engine, partial(_best, engine, instance))]
    return _first(chosen, engine, limits, watch)


def count_sets(instance: Instance, limits: Limits, watch: Callable[[Status], None] | None = None) -> Finding:
    """The automaton needs a narrow graph, and a decision diagram a small one."""
    entrants = [Entrant("automaton", partial(_count, "automaton", instance))]
    if instance.graph.n <= _SMALL:
        entrants.append(_diagram(_count, instance))
    return _first(entrants, "automaton", limits, watch)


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
        from ..engines.sat import best_set
    elif engine == "symbolic":
        from ..engines.symbolic.static import best_set
    else:
        from ..engines.automaton import best_set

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


def _count(engine: str, instance: Instance, progress: Progress) -> Finding:
    if engine == "symbolic":
        from ..engines.symbolic.static import count_sets
    else:
        from ..engines.automaton import count_sets

    return Finding(True, count_sets(instance, progress), engine)


def _diagram(task: Callable[[str, Instance, Progress], Finding], instance: Instance) -> Entrant:
    """A reserve, so that an easy question starts no process for it."""
    return Entrant("symbolic", partial(_within_its_share, task, instance), 0.3, delay=0.2, reserve=True)


def _within_its_share(
    task: Callable[[str, Instance, Progress], Finding], instance: Instance, progress: Progress
) -> Finding:
    """A diagram gets only part of the memory, so outgrowing it is not reaching the user's limit."""
    if progress.memory is not None and progress.memory < _ROOMY:
        return Finding(False)
    try:
        return task("symbolic", instance, progress)
    except MemoryError:
        return Finding(False)
