"""Shrinking what a solver's answer rests on: the literals that a model lacks, or a core."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from math import inf
from operator import not_

from .solver import Solver

_CONFLICTS, _CORE_CONFLICTS = 1000, 100
"""A test that takes more is given up, and its literals stay."""


def correction_set(
    solver: Solver, fixed: Sequence[int], wanted: Sequence[int], tests: float = inf
) -> list[int]:
    """After a model of `fixed`: few of the `wanted` literals, such that a model has `fixed` and the rest.

    None of them can be spared, unless the tests run out. They are tried by halves, so neighbours in `wanted`
    tend to stay or go together.
    """
    assumed = list(fixed)

    def lacking(literals: Sequence[int]) -> dict[int, None]:
        values = solver.values(literals)
        assumed.extend(compress(literals, values))
        return dict.fromkeys(compress(literals, map(not_, values)))

    untried, needed = lacking(wanted), list[int]()
    groups = _halves(list(untried)) if len(untried) > 1 else []
    while groups and tests > 0:
        group = [literal for literal in groups.pop() if literal in untried]
        if not group or len(group) == len(untried) + len(needed):
            groups += _halves(group) if len(group) > 1 else []
            continue
        tests -= 1
        if solver.solve(assumed + group, _CONFLICTS):
            untried = lacking(list(untried))
        elif len(group) > 1:
            groups += _halves(group)
        else:
            needed.append(group[0])
            del untried[group[0]]
    return [*needed, *untried]


def _halves(literals: list[int]) -> list[list[int]]:
    if len(literals) <= 4:
        return [[literal] for literal in literals]
    return [literals[: len(literals) // 2], literals[len(literals) // 2 :]]


def shrunk_core(solver: Solver) -> list[int]:
    """After False: the core, without the literals that a short search shows it can spare."""
    core, needed = solver.core(), list[int]()
    while core and len(core) + len(needed) > 2:
        literal = core.pop()
        if solver.solve_relaxed(needed + core, _CORE_CONFLICTS) is False:
            kept = set(solver.core())
            core = [other for other in core if other in kept]
        else:
            needed.append(literal)
    return needed + core
