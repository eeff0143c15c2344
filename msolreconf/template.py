"""An instance but for its graph, for a stream of graphs. The sets are read once, before any graph."""

from __future__ import annotations

from collections.abc import Callable

from msolreconf.asking import make_instance
from msolreconf.base.errors import InputError
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.formats import Sets
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.lowering.edges import graph_for, with_edges
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import Rule

_ANY_ORDER = 1_000_000
_Part = int | tuple[int, int]


class _AnyGraph(Graph):
    """It has every vertex and every edge, and numbers them as they are asked for."""

    def __init__(self, of_edges: bool) -> None:
        super().__init__([])
        self.of_edges, self.numbers = of_edges, dict[_Part, int]()
        self._plain = Graph([()] * _ANY_ORDER, range(_ANY_ORDER))

    @property
    def plain(self) -> Graph:
        return self._plain

    def element(self, part: _Part) -> int:
        key = part if isinstance(part, int) else (min(part), max(part))
        return self.numbers.setdefault(key, len(self.numbers))


class Template:
    def __init__(
        self, problem: Problem, rule: Rule, k: int | None, read: Callable[[Graph], Sets] | None
    ) -> None:
        sets, self._parts = Sets(None, None, {}), list[_Part]()
        if read is not None:
            try:
                sets = read(any_graph := _AnyGraph(problem.of_edges))
            except InputError as error:
                message = str(error).replace(f"numbered 0 to {_ANY_ORDER - 1}", "numbered from 0")
                raise InputError(message) from None
            self._parts = list(any_graph.numbers)
        checked = make_instance(problem, graph_for(problem, Graph([])), sets.labels, k=k)
        self._problem, self._rule, self._k = problem, rule, checked.k
        self._labels = {name: sets.labels[name] for name in problem.labels}
        self.start = sets.start
        """None if there is none. Its numbers are not yet those of any graph."""

    def on(self, plain: Graph) -> tuple[Instance, frozenset[int] | None]:
        """The instance and its start."""
        graph = graph_for(self._problem, plain, self._rule)
        labels = {name: self._found(members, graph) for name, members in self._labels.items()}
        instance = with_edges(Instance(problem=self._problem, graph=graph, labels=labels, k=self._k))
        return instance, self.start and self._found(self.start, graph)

    def _found(self, members: frozenset[int], graph: Graph) -> frozenset[int]:
        found = []
        for part in sorted((self._parts[number] for number in members), reverse=True):
            if (last := part if isinstance(part, int) else part[1]) >= graph.plain.n:
                raise InputError(f"the graph has no vertex {last}; graph6 numbers them from 0")
            if (element := graph.element(part)) is None:
                raise InputError(f"the graph has no edge {str(part)[1:-1].replace(', ', '-')}")
            found.append(element)
        return frozenset(found)
