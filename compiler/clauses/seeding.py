"""φ as a spreading process, if it is one: X holds the seeds, and rules have to carry them to a goal."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ...graphs.graph import Graph
from ..builder import Builder
from ..formula import Forall, Formula, Values
from ..polarity import polarities
from ..walker import binds_set
from .closures import NotHorn, horn_rules
from .cnf import Tick
from .grounding import Grounding
from .horn import CONFLICT, Rules

_MOST_BODIES = 2000
"""For one atom, when the gates in its rules are multiplied out."""


class Spread(NamedTuple):
    """Sets of vertices are bit masks. Seeds are active, and a rule whose body is active activates its head.

    φ holds just if the goal, which is the bit above the vertices, gets active.
    """

    seeds_are_members: bool
    """If not, the seeds are the vertices outside X."""
    rules: list[tuple[int, int]]


def as_spread(formula: Formula, graph: Graph, variable: str, labels: Values, tick: Tick) -> Spread | None:
    """For a `forall Y` whose denial is Horn, where each vertex of X only settles itself in Y."""
    signs = polarities(formula, variable)
    if not isinstance(formula, Forall) or not binds_set(formula) or len(signs) != 1:
        return None
    grounding = Grounding(Builder().negate(formula.body), graph, labels, [formula.variable, variable], tick)
    column, seeds = grounding.columns[formula.variable], grounding.columns[variable]
    if grounding.circuit.lazy:
        return None
    try:
        rules = horn_rules(grounding.circuit, [x if True in signs else -x for x in seeds])
        if any(
            [(rules.heads[r], rules.bodies[r]) for r in rules.uses[x]] != [(y, [x])]
            for x, y in zip(seeds, column, strict=True)
        ):
            return None
        return Spread(True in signs, _without_gates(rules, column, tick))
    except NotHorn:
        return None


def _without_gates(rules: Rules, column: list[int], tick: Tick) -> list[tuple[int, int]]:
    """The rules for Y's atoms and the conflict, with each other atom replaced by the bodies of its own."""
    bit = {atom: 1 << v for v, atom in enumerate([*column, CONFLICT])}
    within: set[int] = set()

    @cache
    def bodies(atom: int) -> set[int]:
        if atom in within or len(within) > 100:
            raise NotHorn
        within.add(atom)
        found: set[int] = set()
        for rule in rules.derivations[atom]:
            tick()
            masks = {0}
            for part in rules.bodies[rule]:
                options = [bit[part]] if part in bit else bodies(part)
                if len(masks) * len(options) + len(found) > _MOST_BODIES:
                    raise NotHorn
                masks = {mask | option for mask in masks for option in options}
            found |= masks
        within.remove(atom)
        return found

    return [(body, head) for atom, head in bit.items() for body in sorted(bodies(atom)) if not body & head]
