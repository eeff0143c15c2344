"""Frozen sets, read off the clauses of φ: vertices that hold each other in place."""

from __future__ import annotations

from collections.abc import Callable, Collection

from ....compiler.masks import Masks, bits, compile_masks, mask_of
from ....graphs.graph import Graph, breadth_first
from ...processes.progress import Progress
from ...question import Question
from .proof import Proof

_MEMORY = 1 << 28


def frozen(question: Question, progress: Progress) -> Proof | None:
    """A proof, if the ends differ in a frozen vertex or, under ts, in the tokens of a component."""
    if question.start == question.target:
        return None
    if question.rule.slides and (component := _stranded(question, progress.report)):
        reason = "a component of the graph holds more tokens at the start than in the target"
        return Proof(reason, parts=[component])
    memory = min(_MEMORY, (progress.memory or 4 * _MEMORY) // 4)
    variable = question.problem.variable
    masks = compile_masks(
        question.formula, question.graph, variable, question.labels, memory, progress.report
    )
    if not masks.adjacent:
        return None
    difference = mask_of(question.difference)
    for name, end in ("start", question.start), ("target", question.target):
        stuck = _FrozenSet(question, masks, mask_of(end), progress.report).remainder(difference)
        if stuck & difference:
            return frozen_proof(question.graph, name, bits(stuck), (stuck & difference).bit_count())
    return None


def frozen_proof(graph: Graph, end: str, stuck: Collection[int], differing: int) -> Proof:
    size = sum(v < graph.universe for v in stuck)
    return Proof(
        f"the {end} has a frozen set of {graph.count_of(size)}, "
        f"in which no step can make the first change, and the two sets differ in {differing:,} of them",
        stuck,
    )


def _stranded(question: Question, tick: Callable[[], None]) -> set[int] | None:
    unseen = set(question.difference)
    while unseen:
        tick()
        component = set(breadth_first(question.graph.adj, [unseen.pop()]))
        if len(question.start & component) != len(question.target & component):
            return component
        unseen -= component
    return None


class _FrozenSet:
    """Takes all vertices to be frozen, and releases any that a step might change while the rest stay put.

    Only clauses that lie wholly within the frozen vertices are relied on, so nothing is assumed about the
    others.
    """

    def __init__(self, question: Question, masks: Masks, members: int, tick: Callable[[], None]) -> None:
        self._rule, self._masks, self._members, self._tick = question.rule, masks, members, tick
        self._all = self._frozen = (1 << question.graph.n) - 1
        self._forced = masks.forced_in | masks.forced_out
        self._unhindered = 0
        """The vertices seen so far whose change breaks no clause, but which had no partner for a move."""
        self._critical: dict[int, list[int]] = {}
        """For a vertex, the scopes of the clauses that it alone satisfies."""
        self._leaning: dict[int, list[int]] = {}
        """For a vertex, those with a critical clause that mentions it."""
        for scope, pattern in masks.patterns:
            tick()
            satisfying = members & scope ^ pattern
            if satisfying.bit_count() == 1:
                v = satisfying.bit_length() - 1
                self._critical.setdefault(v, []).append(scope)
                for w in bits(scope):
                    self._leaning.setdefault(w, []).append(v)

    def remainder(self, wanted: int) -> int:
        """The largest frozen set that this reasoning finds, or 0 as soon as it misses `wanted`."""
        masks, unchecked = self._masks, self._all
        while unchecked and wanted & self._frozen:
            self._tick()
            v = (unchecked & wanted or unchecked).bit_length() - 1
            unchecked ^= 1 << v
            for w in self._step_with(v):
                if self._rule.jumps and self._frozen == self._all:
                    unchecked = self._all
                self._frozen &= ~(1 << w)
                unchecked |= self._dependants(w)
                unchecked |= masks.adjacent[w] if self._rule.slides else 0
            unchecked &= self._frozen
        return self._frozen if wanted & self._frozen else 0

    def _dependants(self, v: int) -> int:
        """The vertices that v may be holding in place."""
        dependants = mask_of(self._leaning.get(v, ()))
        for table in filter(None, (self._masks.not_both, self._masks.not_neither)):
            dependants |= table[v]
        return dependants

    def _step_with(self, v: int) -> list[int]:
        """The frozen vertices of some step that may change v."""
        partners = self._partners(v)
        unhindered = partners < 0
        if not self._rule.swaps:
            return [v] if unhindered else []
        partners &= self._masks.adjacent[v] if self._rule.slides else self._all
        if partners & ~self._frozen:
            return [v]
        partners &= ~self._members if self._members >> v & 1 else self._members
        if unhindered:
            # A partner depends on v, or breaks nothing either. The second of two such finds the first.
            partners &= self._unhindered | self._dependants(v)
            self._unhindered |= 1 << v
        return next(([v, w] for w in bits(partners) if self._partners(w) >> v & 1), [])

    def _partners(self, v: int) -> int:
        """The vertices whose change could mend all that changing v breaks; -1 if it breaks nothing."""
        if self._forced >> v & 1:
            return 0
        inside = self._members >> v & 1
        table = self._masks.not_neither if inside else self._masks.not_both
        against = table[v] & (~self._members if inside else self._members) & self._frozen if table else 0
        if against & against - 1:
            return 0
        partners = against or -1
        for scope in self._critical.get(v, ()):
            if not scope & ~self._frozen:
                partners &= scope
        return partners
