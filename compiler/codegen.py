"""Formulas as Python functions, which run several times faster than a walk over the nodes.

The generated text holds no name that a user chose. Each quantifier is a function of its free vertex
variables, and loops over its guard: a ball, a set, or else all vertices.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from functools import lru_cache, partial
from types import CodeType
from typing import Any, assert_never, cast

from ..graphs.graph import Graph
from ..msol.syntax import is_set
from .builder import Builder
from .formula import (
    And,
    Const,
    Count,
    Derived,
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
from .locality import Locality
from .walker import subformulas, vertex_variables

_MAX_DEPTH = 20
"""Of parentheses in one expression; Python's parser has a limit."""
_MAX_RECALLED = 1 << 18

_Facts = Mapping[tuple[type, frozenset[str]], bool]
"""Whether two variables are known to be adjacent, or equal."""


class Program:
    """Evaluates formulas on a graph. `decide(node, *vertices)` settles set quantifiers and derived nodes."""

    def __init__(self, graph: Graph, locality: Locality, decide: Callable[..., bool]) -> None:
        self._locality = locality
        self._builder = Builder()
        self._decide = decide
        self._names: dict[str, str] = {}
        self._functions: dict[Formula, str] = {}
        self._recall = lru_cache(_MAX_RECALLED)(lambda function, *vertices: function(*vertices))
        self._scope: dict[str, Any] = {
            "adj": graph.adj,
            "edge": graph.has_edge,
            "ball": graph.ball,
            "around": graph.around,
            "everything": range(graph.n),
            "recall": self._recall,
        }

    def bind(self, name: str, members: Set[int]) -> None:
        """Give a set its value. Needed again after that set has changed in place."""
        self._scope[self._name(name)] = members
        self._recall.cache_clear()

    def function(self, formula: Formula) -> Callable[..., bool]:
        """Its arguments are the values of `vertex_variables(formula)`."""
        function: Callable[..., bool] = self._scope[self._defined(formula)]
        return function

    def _name(self, variable: str) -> str:
        return self._names.get(variable) or self._names.setdefault(variable, f"v{len(self._names)}")

    def _arguments(self, formula: Formula) -> str:
        return ", ".join(map(self._name, vertex_variables(formula)))

    def _defined(self, formula: Formula) -> str:
        if formula in self._functions:
            return self._functions[formula]
        name = self._functions[formula] = f"f{len(self._functions)}"
        if isinstance(formula, Quantifier) and not is_set(formula.variable):
            lines = self._loop(formula)
        elif isinstance(formula, Exists | Forall | Derived):
            self._scope[name] = partial(self._decide, formula)
            return name
        else:
            lines = [f"return {self._expression(formula, formula, {}, 0)}"]
        exec(_compiled("\n    ".join([f"def {name}({self._arguments(formula)}):", *lines])), self._scope)
        return name

    def _loop(self, formula: Quantifier) -> list[str]:
        variable = self._name(formula.variable)
        before, condition, action, after = _loop_parts(formula)

        def test(facts: _Facts) -> str:
            return f"if {condition}{self._expression(formula.body, formula, facts, 0)}{action}"

        guard = self._locality.guard(formula)
        unguarded = self._locality.lacks_guard(formula) and not isinstance(formula, Count)
        if unguarded and (lines := self._loop_by_distance(cast("Exists | Forall", formula), test({}))):
            return lines
        if guard is None or guard[1] > 1:
            over = self.guarding_set(formula)
            domain = "everything" if over is None else self._name(over)
            if guard is not None:
                domain = f"around({self._name(guard[0])}, {guard[1]})"
            return [*before, f"for {variable} in {domain}:", f"    {test({})}", after]
        anchor, pair = self._name(guard[0]), frozenset([formula.variable, guard[0]])
        return [
            *before,
            f"{variable} = {anchor}",
            test({(Edge, pair): False, (Equal, pair): True}),
            f"for {variable} in adj[{anchor}]:",
            f"    {test({(Edge, pair): True, (Equal, pair): False})}",
            after,
        ]

    def _loop_by_distance(self, formula: Exists | Forall, test: str) -> list[str] | None:
        """A loop over the near vertices. The far witnesses are the same for all anchors, and listed once."""
        if not any(isinstance(node, Quantifier) for node in subformulas(formula.body)):
            return None
        from .far import split_by_distance

        if (far := split_by_distance(formula, self._builder, self._locality)) is None:
            return None
        found, variable = isinstance(formula, Exists), self._name(formula.variable)
        fixed, varying = (
            "not " * (not found) + self._expression(part, formula, {}, 0) for part in (far.fixed, far.varying)
        )
        listing = f"{self._functions[formula]}_far"
        exec(f"def {listing}(): return [{variable} for {variable} in everything if {varying}]", self._scope)
        return [
            f"near = ball([{', '.join(map(self._name, far.anchors))}], {far.radius})",
            f"for {variable} in near:",
            f"    {test}",
            f"return {'not ' * (not found)}({fixed} and not near.issuperset(recall({listing})))",
        ]

    @staticmethod
    def guarding_set(formula: Quantifier) -> str | None:
        """A set outside which the body is neutral."""
        found, body = not isinstance(formula, Forall), formula.body
        for part in body.parts if isinstance(body, And if found else Or) else [body]:
            if isinstance(part, Member) and part.vertex == formula.variable and part.positive == found:
                return part.set
        return None

    def _expression(self, formula: Formula, within: Formula, facts: _Facts, depth: int) -> str:
        """The formula's text in the function for `within`."""
        name = self._name
        match formula:
            case Const(_, value):
                return str(value)
            case Member(_, vertex, of, positive):
                return f"({name(vertex)} {'in' if positive else 'not in'} {name(of)})"
            case Edge(free, _, _, positive) | Equal(free, _, _, positive) if (type(formula), free) in facts:
                return str(facts[type(formula), free] == positive)
            case Edge(_, left, right, positive):
                return f"({'' if positive else 'not '}edge({name(left)}, {name(right)}))"
            case Equal(_, left, right, positive):
                return f"({name(left)} {'==' if positive else '!='} {name(right)})"
            case Near(_, left, right, radius, positive):
                if isinstance(within, Quantifier) and left == within.variable:  # The loop's centre stays.
                    left, right = right, left
                return f"({name(right)} {'in' if positive else 'not in'} around({name(left)}, {radius}))"
            case And(_, parts) | Or(_, parts) if depth < _MAX_DEPTH:
                word = " and " if isinstance(formula, And) else " or "
                return f"({word.join([self._expression(part, within, facts, depth + 1) for part in parts])})"
            case And() | Or() | Exists() | Forall() | Count() | Induced() | Joined():
                return self._call(formula, within)
        assert_never(formula)

    def _call(self, formula: Formula, within: Formula) -> str:
        function, arguments = self._defined(formula), self._arguments(formula)
        if arguments and not _recurs(formula, within):
            return f"{function}({arguments})"
        return f"recall({function}, {arguments})"


def _loop_parts(formula: Quantifier) -> tuple[list[str], str, str, str]:
    """The lines before the loop; what stands before the body in its test, and after it; and the last line."""
    if not isinstance(formula, Count):
        found = isinstance(formula, Exists)
        return [], "not " * (not found), f": return {found}", f"return {not found}"
    if formula.period == 1:
        reached = f" and (count := count + 1) == {formula.first}: return {formula.positive}"
        return ["count = 0"], "", reached, f"return {not formula.positive}"
    test = f"{'==' if formula.positive else '!='} {formula.first}"
    if formula.period:
        return ["count = 0"], "", ": count += 1", f"return count % {formula.period} {test}"
    passed = f" and (count := count + 1) > {formula.first}: return {not formula.positive}"
    return ["count = 0"], "", passed, f"return count {test}"


@lru_cache(256)
def _compiled(text: str) -> CodeType:
    """The text depends on the formula alone, so it serves every graph."""
    return compile(text, "<formula>", "exec")


def _recurs(formula: Formula, within: Formula) -> bool:
    """Whether it is costly, and asked again for each value of a variable that it does not read.

    Without a memory of those, 'within distance r of X' would try every walk of r steps.
    """
    if formula.free.issuperset(vertex_variables(within)):
        return False
    inner = [node for node in subformulas(formula) if isinstance(node, Quantifier)]
    return len(inner) > 1 or any(is_set(node.variable) for node in inner)
