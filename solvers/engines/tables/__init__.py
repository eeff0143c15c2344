"""The tables engine: all sets of a small graph as the bits of one number."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf

from ....base.bits import mask_of, members_of
from ....compiler.tables import truth_table
from ....compiler.tables.families import subsets
from ...processes.progress import Progress
from ...question import Answer, GaveUp, Instance, Question
from ...question.rules import TAR, Rule
from ...question.solutions import Families
from ...question.steps import steps_between

_BITS_PER_SET = 9
"""Searching a component of the table takes as long as listing and joining one set in 2 to this power."""


class Tables(Families[int]):
    def __init__(self, instance: Instance, rule: Rule, progress: Progress) -> None:
        graph, problem = instance.graph, instance.problem
        self._graph, self._maximize, self._rule, self._progress = graph, problem.maximize, rule, progress
        self._subsets = subsets(graph.universe)
        self._table = truth_table(instance.formula, problem.variable)(graph, instance.labels, self._subsets)

    def best(self) -> int | None:
        return self.extreme(self._table, self._maximize)

    def extreme(self, family: int, largest: bool) -> int | None:
        of_size, n = self._subsets.of_size, self._graph.universe
        for size in range(n, -1, -1) if largest else range(n + 1):
            if family & of_size[size]:
                return size
        return None

    def feasible(self, sizes: range) -> int:
        if 0 in sizes and self._graph.universe in sizes:
            return self._table
        return self._table & sum(self._subsets.of_size[sizes.start : max(sizes.stop, 0)])

    def count(self, family: int) -> int:
        return family.bit_count()

    def few(self, family: int) -> int:
        return 1 << self._graph.universe >> _BITS_PER_SET

    def masks(self, family: int) -> Iterator[int]:
        return members_of(family)

    def pick(self, family: int) -> int:
        return (family & -family).bit_length() - 1

    def moves(self, family: int) -> tuple[int, int]:
        moves = movable = 0
        lifted = self._subsets.each_removed(family)
        if not self._rule.swaps:
            for v, sets in enumerate(lifted):
                smaller = sets & family
                moves += smaller.bit_count()
                movable |= smaller | smaller << (1 << v)
            return moves, movable
        # Two sets are a step apart if removing a vertex from each leaves the same set.
        for v, sets in enumerate(lifted):
            shared = 0
            for u in self._rule.destinations(self._graph, v) if sets else ():
                if u != v and (both := sets & lifted[u]):
                    moves += both.bit_count()
                    shared |= both
            movable |= shared << (1 << v)
        return moves // 2, movable

    def component(self, start: int, family: int) -> int:
        reached, before = 1 << start, 0
        while reached != before and reached != family:
            self._progress.report()
            before = reached
            if self._rule.swaps:
                reached |= self.neighbours(reached) & family
                continue
            # What one vertex reaches, the next takes further at once, so a few rounds are enough.
            for v, lacking in enumerate(self._subsets.lacking):
                without = (reached | reached >> (1 << v)) & lacking
                reached = (without | without << (1 << v)) & family
        return reached

    def farthest(self, start: int, family: int) -> tuple[int, int, int]:
        reached, distance, last = 0, -1, 0
        for layer in self._layers(start, family):
            self._progress.report()
            reached, distance, last = reached | layer, distance + 1, layer
        return reached, distance, self.pick(last)

    def _layers(self, start: int, family: int) -> Iterator[int]:
        """The sets of the family at distance 0, 1, ... from the start."""
        layer, unseen = 1 << start, family
        while layer:
            yield layer
            unseen ^= layer
            layer = self.neighbours(layer) & unseen

    def sequence(self, start: int, target: int, family: int, most: int | None) -> list[int] | None:
        """The sets of a shortest sequence within the family, if one has at most so many steps."""
        layers = []
        for layer in islice(
            self._layers(target, family), None if most is None else min(most, 1 << self._graph.universe) + 1
        ):
            layers.append(layer)
            if layer >> start & 1:
                break
            self._progress.report(bound=len(layers))
        else:
            return None
        sets = [start]
        for layer in reversed(layers[:-1]):
            sets.append(self.pick(self.neighbours(1 << sets[-1]) & layer))
        return sets

    def neighbours(self, family: int, signs: str = "+-") -> int:
        if self._rule.swaps:
            return self._subsets.swapped(
                family, self._graph.slides if self._rule.slides else None, self._rule.tokens
            )
        return self._subsets.flipped(family, signs)


def _bytes(instance: Instance) -> float:
    graph = instance.graph
    return truth_table(instance.formula, instance.problem.variable).cost(graph.n, graph.universe).bytes


def decline(question: Question) -> str | None:
    if question.exactly and question.max_steps and (question.rule.swaps or not question.difference):
        return "it finds shortest sequences only, and here those may not be padded to an exact length"
    return _too_large(question)


def _too_large(instance: Instance) -> str | None:
    if _bytes(instance) == inf:
        members = instance.graph.count_of(instance.graph.universe)
        return f"a truth table of this formula on {members} would be too large"
    return None


def solutions(instance: Instance, rule: Rule, progress: Progress) -> Tables:
    if (reason := _too_large(instance)) is not None:
        raise GaveUp(reason)
    if progress.memory is not None and _bytes(instance) > progress.memory:
        raise GaveUp("the truth tables do not fit in the memory allowed")
    return Tables(instance, rule, progress)


def decide(question: Question, progress: Progress) -> Answer:
    try:
        tables = solutions(question, question.rule, progress)
    except GaveUp as why:
        return Answer("unknown", reason=str(why))
    ends = mask_of(question.start), mask_of(question.target)
    sets = tables.sequence(*ends, tables.feasible(question.sizes_passed), question.max_steps)
    if sets is None:
        return Answer("no", reason="every sequence was tried")
    return Answer("yes", steps_between(map(members_of, sets)), shortest=True)


def count_sets(instance: Instance, progress: Progress) -> int:
    return solutions(instance, TAR, progress).feasible(instance.sizes).bit_count()


def best_set(instance: Instance, progress: Progress) -> frozenset[int] | None:
    tables = solutions(instance, TAR, progress)
    size = tables.best()
    return (
        None if size is None else frozenset(members_of(tables.pick(tables.feasible(range(size, size + 1)))))
    )
