"""A file's parameters, and the values of its numbers."""

from __future__ import annotations

from collections.abc import Container, Mapping

from ..base.errors import InputError
from .formula_size import MAX_NUMBER
from .mistakes import suggestion
from .source import Source
from .trees import Node, Token, Tree, kind_of, offset


class Numbers:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.params: dict[str, int] = {}
        self.used: set[str] = set()

    def declare(self, defaults: Mapping[str, Token], given: Mapping[str, int]) -> None:
        for name, value in given.items():
            if name not in defaults:
                known = f"; its parameters are {', '.join(defaults)}" if defaults else ""
                raise InputError(f"{self._source.name} has no parameter {name}{known}")
            if value > MAX_NUMBER:
                raise InputError(f"the parameter {name} is past the limit of {MAX_NUMBER:,}")
        self.params = {name: self._literal(default) for name, default in defaults.items()} | dict(given)

    def is_number(self, node: Node, bound: Container[str]) -> bool:
        """A variable that is `bound` hides a parameter."""
        if isinstance(node, Tree):
            return node.data == "sum"
        return node.type == "NUMBER" or (node.type == "NAME" and node in self.params and node not in bound)

    def value(self, node: Node, bound: Container[str]) -> int:
        total = 0
        while isinstance(node, Tree) and node.data == "sum":
            node, sign, last = node.children
            if isinstance(last, Tree):
                raise self._not_a_number(last, bound)
            total += self.value(last, bound) * (1 if sign == "+" else -1)
        if isinstance(node, Tree) or not self.is_number(node, bound):
            raise self._not_a_number(node, bound)
        if node.type == "NUMBER":
            return total + self._literal(node)
        self.used.add(node)
        return total + self.params[node]

    def _literal(self, digits: Token) -> int:
        if len(digits) > 100 or int(digits) > MAX_NUMBER:
            raise self._source.error(digits.start_pos, f"this number is past the limit of {MAX_NUMBER:,}")
        return int(digits)

    def _not_a_number(self, node: Node, bound: Container[str]) -> InputError:
        if kind_of(node) == "size":
            cause = (
                "a size stands alone on its side, against a fixed number; to add or compare sizes is not MSOL"
            )
        elif kind_of(node) != "NAME":
            cause = "a number belongs here: a whole number or a parameter, plus or minus another"
        elif node in bound:
            cause = f"{node} is a variable, where a number belongs"
        elif node in ("n", "m"):
            cause = f"there is no parameter {node}; the graph's size is no fixed number, but |V \\ S| counts"
        else:
            close = suggestion(str(node), self.params)
            cause = (
                f"there is no parameter {node}{close or f'; declare it with its default: param {node} = 2'}"
            )
        return self._source.error(offset(node), cause)
