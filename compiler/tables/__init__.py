"""The truth table of φ on a small graph: its value for every set at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import and_, or_
from typing import NamedTuple, cast

from ...graphs.graph import Graph
from ..formula import Count, Formula
from . import sets, shapes
from .families import KEPT_ELEMENTS, Subsets, subsets
from .source import Source, Work, tag

Labels = Mapping[str, frozenset[int]]
_Function = Callable[..., int]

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
        self._functions: dict[tuple[int, int], _Function] = {}
        self._costs: dict[tuple[int, int], Cost] = {}

    def __call__(self, graph: Graph, labels: Labels, universe: Subsets | None = None) -> int:
        """The family of the sets for which the formula holds. `universe` may give the graph's subsets."""
        order = graph.n, graph.universe
        function = self._functions.get(order) or self._function(*order, universe)
        return +function(graph.adj, graph.around, [labels[name] for name in self._labels])

    def cost(self, n: int, universe: int) -> Cost:
        """On n vertices, of which the problem's set may hold so many. It is infinite past MAX_ELEMENTS."""
        if (n, universe) not in self._costs:
            source, self._costs[n, universe] = self._source, Cost(float("inf"), float("inf"))
            if max(universe, self._most_elements(n, universe)) <= MAX_ELEMENTS:
                constants = [Work(3 * depth + 2, 1, depth, own) for depth, own in source.scopes if depth]

                def total(items: list[Work], each: float, per_bit: float) -> float:
                    return sum(
                        times
                        * float(n) ** min(power, 50)
                        * (each + per_bit * 2 ** _elements(n, universe, *kind))
                        for times, power, *kind in items + constants
                    )

                seconds = total(source.work, _OPERATION_SECONDS, _BIT_SECONDS)
                self._costs[n, universe] = Cost(seconds, total(source.kept, 100, 1 / 7.5))
        return self._costs[n, universe]

    def _most_elements(self, n: int, universe: int) -> int:
        return max(_elements(n, universe, *kind) for kind in self._source.scopes)

    def _function(self, n: int, universe: int, given: Subsets | None) -> _Function:
        names = {
            "n": n,
            "universe": universe,
            "V": range(n),
            "all0": 1,
            "COUNTS": self._source.counts,
            **_HELPERS,
        }
        made = {} if given is None else {universe: given}
        for depth, own in self._source.scopes - {(0, False)}:
            size = _elements(n, universe, depth, own)
            wide = made[size] = made.get(size) or subsets(size)
            names[f"all{tag(depth, own)}"] = wide.all
            if (depth, own) == (1, False):
                names["subsets"] = wide
            for block in range(depth):
                places = slice(*(max(0, size - (depth - one) * n) for one in (block, block + 1)))
                beyond = n - (places.stop - places.start)
                names[f"in{tag(depth, own)}_{block}"] = wide.holding[places] + [0] * beyond
                names[f"out{tag(depth, own)}_{block}"] = wide.lacking[places] + [wide.all] * beyond
        exec(self._code, names)
        function = cast(_Function, names.pop("table"))
        if self._most_elements(n, universe) <= KEPT_ELEMENTS:
            self._functions[n, universe] = function
        return function


def _elements(n: int, universe: int, depth: int, own: int) -> int:
    return n * (depth - own) + universe * own


def _counted(node: Count, tables: Sequence[int], true: int) -> int:
    """`having[j]` is the table of "j of these hold", where j is reduced as the node does it."""
    having = {0: true}
    for table in filter(None, tables):
        before, having = having, {}
        for number, family in before.items():
            for after, some in (node.reduced(number + 1), family & table), (number, family ^ family & table):
                having[after] = having.get(after, 0) | some
    return sum(family for number, family in having.items() if node.admits(number))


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
    "counted": _counted,
    "across": shapes.across,
    "BROKEN": shapes.BROKEN,
}
