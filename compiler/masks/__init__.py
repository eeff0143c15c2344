"""φ on one graph as clauses on bit masks, as far as it grounds that way."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from ...base.bits import bits, mask_of, symmetric
from ...graphs.graph import Graph
from ..formula import Formula
from ..polarity import polarities
from ..walker import conjuncts, is_first_order
from .grounding import Clause, Grounder, TooManyClauses

__all__ = ["Masks", "bits", "compile_masks", "mask_of"]


class Masks:
    """X is feasible if and only if it meets everything here. Empty tables say nothing."""

    def __init__(self, rest: list[Formula], variable: str) -> None:
        self._variable = variable
        self.rest = rest
        """The conjuncts of φ that were not grounded."""
        self.forced_in = self.forced_out = 0
        self.not_both: list[int] = []
        """For each vertex, those that cannot be in X together with it. Symmetric."""
        self.not_neither: list[int] = []
        """For each vertex, those that cannot be outside X together with it. Symmetric."""
        self.patterns: list[tuple[int, int]] = []
        """The other clauses, each as (scope, pattern): `X & scope` must differ from the pattern."""
        self.adjacent: list[int] = []
        """The graph itself."""
        self.complete = False
        """Whether the tables are filled and no conjunct in `rest` mentions X."""

    def is_monotone(self, grows: bool) -> bool:
        """Whether adding (or else removing) a vertex that is not forced is seen to keep φ."""
        if any((not grows) in polarities(part, self._variable) for part in self.rest):
            return False
        if self.not_both if grows else self.not_neither:
            return False
        return all(pattern == (0 if grows else scope) for scope, pattern in self.patterns)


def compile_masks(
    formula: Formula,
    graph: Graph,
    variable: str,
    labels: Mapping[str, frozenset[int]],
    memory: int,
    tick: Callable[[], None],
) -> Masks:
    """Ground the conjuncts that give few enough clauses, in about `memory` bytes. `tick` may raise."""
    masks = Masks(list(conjuncts(formula)), variable)
    wanted = [part for part in masks.rest if variable in part.free and is_first_order(part)]
    rows = memory // (graph.n // 7 + 100)
    if not wanted or not 0 < 8 * graph.n <= rows:
        return masks
    for around in graph.adj:
        tick()
        masks.adjacent.append(mask_of(around))
    steps = min(rows // 3, 20_000 + 40 * (graph.n + graph.m), 1_000_000)
    grounder = Grounder(
        masks.adjacent, variable, {name: mask_of(s) for name, s in labels.items()}, steps, tick
    )
    clauses: list[Clause] = []
    grounded = set()
    for part in wanted:
        try:
            clauses += list(_sorted_out(grounder.ground(part), grounder))
        except TooManyClauses:
            continue
        grounded.add(part)
    masks.rest = [part for part in masks.rest if part not in grounded]
    masks.complete = all(variable not in part.free for part in masks.rest)
    _tabulate(clauses, masks, graph.n, tick)
    return masks


def _sorted_out(clauses: list[Clause], grounder: Grounder) -> Iterator[Clause]:
    """The same clauses, with a cube left only where it is a row of a table in Masks."""
    for clause in clauses:
        some_in, some_out, all_in, all_out = clause
        literals = (some_in | some_out).bit_count()
        if literals == 0 or (literals == 1 and not (all_out if some_in else all_in)):
            yield clause
        else:
            for plain in clause.plain():
                grounder.spend()
                yield plain


def _tabulate(clauses: list[Clause], masks: Masks, n: int, tick: Callable[[], None]) -> None:
    not_both, not_neither = [0] * n, [0] * n
    # Sparse masks hash badly, so repeats are told by the vertices' numbers.
    patterns: dict[tuple[int, ...], tuple[int, int]] = {}
    for some_in, some_out, all_in, all_out in clauses:
        tick()
        scope, cube = some_in | some_out, all_in | all_out
        top = scope.bit_length() - 1
        if not scope and cube:
            masks.forced_in |= all_in
            masks.forced_out |= all_out
        elif scope.bit_count() == 1 and not cube:
            masks.forced_in |= some_in
            masks.forced_out |= some_out
        elif cube or (scope.bit_count() == 2 and not (some_in and some_out)):
            (not_neither if some_in else not_both)[top] |= cube or scope ^ 1 << top
        else:
            patterns[*bits(some_in), -1, *bits(some_out)] = scope, some_out
    masks.patterns = list(patterns.values())
    masks.not_both = symmetric(not_both) if any(not_both) else []
    masks.not_neither = symmetric(not_neither) if any(not_neither) else []
