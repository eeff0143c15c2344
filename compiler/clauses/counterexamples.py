"""Counterexamples to `forall Y. body`, put so that they refute more than one model.

Any term may stand for Y in the body. A constant set refutes little: under `forall Y subset X`, it says
nothing of an X that lacks one of its vertices. So the term follows the bounds that the body puts on Y, and is
constant only where the counterexample departs from them: "X without v", or "the part of X within C".
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import Derived, Forall, Formula, Member, Or, Quantifier
from ..walker import conjuncts, subformulas
from .circuit import Circuit
from .cnf import FALSE, TRUE


class Bound(NamedTuple):
    """Every counterexample lies within {vertex : members} if `upper`, and else includes that set."""

    upper: bool
    vertex: str
    members: Formula


def bounds_on(node: Forall, builder: Builder) -> list[Bound]:
    bounds = []
    for part in conjuncts(builder.negate(node.body)):
        if not (isinstance(part, Forall) and not is_set(part.variable) and isinstance(part.body, Or)):
            continue
        for upper in True, False:
            atom = part.variable, node.variable, not upper
            rest = builder.any_of(
                option
                for option in part.body.parts
                if not (isinstance(option, Member) and (option.vertex, option.set, option.positive) == atom)
            )
            quantified = any(isinstance(sub, Quantifier | Derived) for sub in subformulas(rest))
            if node.variable not in rest.free and not quantified and node.variable in part.free:
                bounds.append(Bound(upper, part.variable, rest if upper else builder.negate(rest)))
    return bounds


def term(
    circuit: Circuit,
    found: Sequence[int],
    bounds: Sequence[tuple[bool, Sequence[int], Sequence[int]]],
    from_above: bool,
) -> list[int]:
    """A column that equals the constants `found` in the current model.

    Each bound is (upper, its column, its constants in the model). The term is the upper bounds less some
    vertices if `from_above`, and else the lower bounds and some more.
    """
    column = list(found)
    for upper, _, now in bounds:
        if upper == from_above:
            loose = TRUE if upper else FALSE
            column = [loose if bound == -loose else x for x, bound in zip(column, now, strict=True)]
    for upper, literals, _ in bounds:
        column = list(map(circuit.all_of if upper else circuit.any_of, zip(column, literals, strict=True)))
    return column
