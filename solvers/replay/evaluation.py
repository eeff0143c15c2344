"""How the replay evaluates φ: which back end gets its set quantifiers."""

from __future__ import annotations

from functools import partial

from ...compiler.evaluate import Decide, Evaluator
from ...compiler.formula import Exists, Forall, Formula, Induced
from ...compiler.walker import binds_set, conjuncts, expanded, needs_solver, subformulas
from ...graphs.decomposition import TreeDecomposition, narrow
from ...msol.syntax import is_set
from ..question import Instance

_NARROW = 4
"""Up to this width the automaton decides alternating set quantifiers sooner than refinement does."""


def evaluator(instance: Instance) -> Evaluator:
    variable = instance.problem.variable
    return Evaluator(
        instance.formula,
        instance.graph,
        variable,
        instance.labels,
        partial(_delegate, instance),
        instance.deciders,
    )


def back_ends(instance: Instance) -> set[str]:
    """Those of the engines' back ends that `evaluator` relies on."""
    parts = filter(needs_solver, conjuncts(instance.formula))
    return {"clauses" if _narrow_for(instance, part) is None else "automaton" for part in parts}


def _delegate(instance: Instance, part: Formula) -> Decide | None:
    if (td := _narrow_for(instance, part)) is None:
        return None
    from ...graphs.nice import make_nice
    from ..engines.automaton import is_true

    nice = make_nice(instance.graph, td)
    return lambda part, values: is_true(nice, expanded(part, [Induced]), values)


def _narrow_for(instance: Instance, part: Formula) -> TreeDecomposition | None:
    """One SAT call settles an outer block of like set quantifiers. Others are linear on a narrow graph."""
    outer = part
    while isinstance(part, Exists | Forall) and is_set(part.variable) and type(part) is type(outer):
        part = part.body
    nested = filter(binds_set, subformulas(part))
    if instance.graph.n < 30 or not any(_hard(node, outer) for node in nested):
        return None
    td = instance.td or narrow(instance.graph, _NARROW)
    return td if td is not None and td.width <= _NARROW else None


def _hard(node: Formula, outer: Formula) -> bool:
    """Whether this set quantifier alternates with another, or is asked anew for each vertex."""
    other = Forall if isinstance(node, Exists) else Exists
    return not all(map(is_set, node.free)) or any(
        isinstance(one, other) and is_set(one.variable) for one in [outer, *subformulas(node)]
    )
