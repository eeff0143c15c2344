"""The truth table of φ on a small graph: its value for every set at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import and_, or_
from typing import Any, NamedTuple

from ...graphs.graph import Graph
from ..formula import Formula
from . import sets, shapes
from .families import KEPT_ELEMENTS, Subsets, subsets
from .source import Source, Work

Labels = Mapping[str, frozenset[int]]
_Function = Callable[[Sequence[Sequence[int]], Sequence[frozenset[int]]], int]

MAX_ELEMENTS = 28
"""Vertices times nested sets. One table then has 32 MB."""
_OPERATION_SECONDS, _BIT_SECONDS = 4e-8, 4e-11


class Cost(NamedTuple):
    """An estimate from the formula's shape. Guards make most formulas several times faster."""

    seconds: float
    bytes: float


class TruthTable:
    """A formula, compiled once for all graphs. Without a `variable`, its table is one bit: its truth."""

    def __init__(self, formula: Formula, variable: str | None) -> None:
        self._scope = () if variable is None else (variable,)
        self._labels = sorted(formula.free.difference(self._scope))
        self._source = Source(formula, self._scope)
        self._code = compile(self._source.text, "<truth table>", "exec")
        self._functions: dict[int, _Function] = {}
        self._costs: dict[int, Cost] = {}

    def __call__(self, graph: Graph, labels: Labels, universe: Subsets | None = None) -> int:
        """The family of the sets for which the formula holds. `universe` may give the graph's subsets."""
        function = self._functions.get(graph.n) or self._function(graph.n, universe)
        return +function(graph.adj, [labels[name] for name in self._labels])

    def cost(self, n: int) -> Cost:
        """On n vertices. It is infinite past MAX_ELEMENTS."""
        if n not in self._costs:
            source, self._costs[n] = self._source, Cost(float("inf"), float("inf"))
            if n * max(source.depth, 1) <= MAX_ELEMENTS:
                constants = [Work(3 * depth + 2, 1, depth) for depth in range(1, source.depth + 1)]
                seconds = sum(
                    times
                    * float(n) ** min(power, 50)
                    * (_OPERATION_SECONDS + _BIT_SECONDS * 2 ** (n * depth))
                    for times, power, depth in source.work + constants
                )
                size = sum(
                    times * float(n) ** min(power, 50) * (100 + 2 ** (n * depth) / 7.5)
                    for times, power, depth in source.kept + constants
                )
                self._costs[n] = Cost(seconds, size)
        return self._costs[n]

    def _function(self, n: int, universe: Subsets | None) -> _Function:
        names: dict[str, Any] = {"n": n, "V": range(n), "all0": 1, **_HELPERS}
        for depth in range(1, self._source.depth + 1):
            wide = universe if depth == 1 and universe is not None else subsets(n * depth)
            names.setdefault("subsets", wide)
            names[f"all{depth}"] = wide.all
            for block in range(depth):
                names[f"in{depth}_{block}"] = wide.holding[block * n : (block + 1) * n]
                names[f"out{depth}_{block}"] = wide.lacking[block * n : (block + 1) * n]
        exec(self._code, names)
        function: _Function = names.pop("table")
        if n * self._source.depth <= KEPT_ELEMENTS:
            self._functions[n] = function
        return function


truth_table = lru_cache(64)(TruthTable)


def feasible_sets(formula: Formula, variable: str, graph: Graph, labels: Labels) -> int:
    """The family of the values of `variable` for which the formula holds."""
    return truth_table(formula, variable)(graph, labels)


def _remembered(function: Callable[..., object]) -> Callable[..., object]:
    """As `functools.cache`, which takes longer to set up than a small table takes to compute."""
    known: dict[tuple[int, ...], object] = {}

    def recall(*vertices: int) -> object:
        if vertices not in known:
            known[vertices] = function(*vertices)
        return known[vertices]

    return recall


_HELPERS = {
    "remembered": _remembered,
    "reduce": reduce,
    "and_": and_,
    "or_": or_,
    "projected": sets.projected,
    "lifted": sets.lifted,
    "related": sets.related,
    "joined": shapes.joined,
    "BROKEN": shapes.BROKEN,
}
