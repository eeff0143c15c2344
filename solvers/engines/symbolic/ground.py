"""From a formula in normal form to diagrams: vertex quantifiers are unrolled, set quantifiers projected."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import assert_never

from ....compiler.formula import (
    And,
    Const,
    Count,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
    Quantifier,
)
from ....compiler.locality import Locality
from ....compiler.walker import children, conjuncts, subformulas
from ....msol.syntax import is_set
from ...question import Instance
from .frontier import shaped
from .manager import AFTER, BEFORE, Diagram, Manager
from .redundant_constraints import RedundantConstraint

_Places = dict[str, int]
"""The vertices that vertex variables stand for."""


def tracks_needed(formula: Formula) -> int:
    return AFTER + 1 + len(_quantified_sets(formula))


def _quantified_sets(formula: Formula) -> list[str]:
    """The names that need a track. Quantifiers that share a name never nest, so they share its track."""
    binders = (node for node in subformulas(formula) if isinstance(node, Exists | Forall))
    return sorted({node.variable for node in binders if is_set(node.variable)})


def _shared(formula: Formula) -> set[Formula]:
    """The nodes with several parents. Grounding them anew each time could take exponentially long."""
    nodes = set(subformulas(formula))
    uses = Counter(node.members for node in nodes if isinstance(node, Induced))
    nodes.update(node for members in uses for node in subformulas(members))
    uses.update(child for node in nodes for child in children(node))
    return {node for node, count in uses.items() if count > 1}


class Grounder:
    """The problem's set lies on the track BEFORE. Diagrams are right for the sets that obey `care`."""

    def __init__(self, bdd: Manager, instance: Instance, care: RedundantConstraint) -> None:
        self._care = care
        self._bdd = bdd
        self._instance = instance
        self._tracks = {name: i for i, name in enumerate(_quantified_sets(instance.formula), AFTER + 1)}
        self._tracks[instance.problem.variable] = BEFORE
        self._locality = Locality()
        self._shared = _shared(instance.formula)
        self._known: dict[tuple[Formula, tuple[int, ...]], Diagram] = {}

    def constraints(self) -> Iterator[tuple[int | None, Diagram]]:
        """Diagrams whose conjunction is φ, each with the vertex that it is about, if there is one."""
        for part in conjuncts(self._instance.formula):
            if isinstance(part, Forall) and not is_set(part.variable):
                for v in self._bdd.order:
                    self._bdd.tidy()
                    yield v, self._ground(part.body, {part.variable: v})
            else:
                yield None, self._ground(part, {})

    def _ground(self, formula: Formula, places: _Places) -> Diagram:
        bdd = self._bdd
        match formula:
            case Member(_, vertex, name, positive) if name in self._tracks:
                held = bdd.member(places[vertex], self._tracks[name])
                return held if positive else ~held
            case Member(_, vertex, name, positive):
                truth = (places[vertex] in self._instance.labels[name]) == positive
            case Edge(_, left, right, positive):
                truth = bdd.graph.has_edge(places[left], places[right]) == positive
            case Equal(_, left, right, positive):
                truth = (places[left] == places[right]) == positive
            case Near(_, left, right, radius, positive):
                truth = (places[left] in bdd.graph.around(places[right], radius)) == positive
            case And(_, parts) | Or(_, parts) if formula not in self._shared:
                return self._junction(isinstance(formula, And), (self._ground(p, places) for p in parts))
            case Const(_, value):
                truth = value
            case And() | Or() | Exists() | Forall() | Count() | Induced():
                used = tuple(places[name] for name in sorted(formula.free) if not is_set(name))
                if len(used) == len(places) and formula not in self._shared:  # Nothing leads here again.
                    return self._compound(formula, places)
                if (formula, used) not in self._known:
                    self._known[formula, used] = self._compound(formula, places)
                return self._known[formula, used]
            case Joined():
                raise TypeError(f"{formula} has to be lowered to its definition")
            case _:
                assert_never(formula)
        return bdd.true if truth else bdd.false

    def _compound(self, formula: And | Or | Quantifier | Induced, places: _Places) -> Diagram:
        bdd = self._bdd
        bdd.tidy()
        if isinstance(formula, And | Or):
            return self._junction(isinstance(formula, And), (self._ground(p, places) for p in formula.parts))
        if isinstance(formula, Induced):
            chosen = [self._ground(formula.members, {formula.variable: v}) for v in bdd.order]
            diagram = shaped(bdd, formula.host(bdd.graph), formula.shape, chosen, self._care)
            return diagram if formula.positive else ~diagram
        every = isinstance(formula, Forall)
        if is_set(formula.variable):
            body, track = self._ground(formula.body, places), bdd.whole(self._tracks[formula.variable])
            return body.forall(track) if every else body.exists(track)
        vertices: Collection[int] = bdd.order
        if guard := self._locality.guard(formula):
            vertices = bdd.graph.ball([places[guard[0]]], guard[1])
        cases = (self._ground(formula.body, {**places, formula.variable: v}) for v in vertices)
        if not isinstance(formula, Count):
            return self._junction(every, cases)
        return self._counted(formula, sorted((case for case in cases if case != bdd.false), key=bdd.top))

    def _counted(self, node: Count, conditions: list[Diagram]) -> Diagram:
        """From the bottom up. `row[j]` is the verdict if j of the conditions above hold."""
        bdd, states = self._bdd, node.period if node.period > 1 else node.first + 2 - node.period
        row = [bdd.true if node.admits(j) else bdd.false for j in range(min(len(conditions) + 1, states))]
        for above in reversed(range(len(conditions))):
            bdd.tidy()
            choose = conditions[above].ite
            row = [choose(row[node.reduced(j + 1)], row[j]) for j in range(min(above + 1, states))]
        return row[0]

    def _junction(self, every: bool, parts: Iterable[Diagram]) -> Diagram:
        bdd = self._bdd
        result, absorbing = (bdd.true, bdd.false) if every else (bdd.false, bdd.true)
        kept = []
        for part in parts:
            if part == absorbing:
                return part
            if part != result:
                kept.append(part)
        # From the bottom up, a part costs only the levels that it spans.
        for count, part in enumerate(sorted(kept, key=bdd.top, reverse=True)):
            result = part & result if every else part | result
            if count > 4:
                bdd.tidy()
        return result
