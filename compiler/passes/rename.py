"""Renaming variables."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import assert_never

from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import (
    HELPER,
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
from ..walker import children, fold


def rename_by_height(formula: Formula, free: Collection[str], builder: Builder) -> Formula:
    """Name each bound variable for the depth of quantifiers from its own down: x1, Y2, x3.

    Subformulas that differ only in their bound names become one node, and no name is bound twice on a path.
    """
    mark = ""
    while any(re.fullmatch(rf"[Y{HELPER}]{mark}\d+", name) for name in free):
        mark += "_"

    def stem(variable: str) -> str:
        return (HELPER if variable.startswith(HELPER) else "Y") + mark if is_set(variable) else "x"

    heights = _heights(formula)
    binders: dict[Formula, str] = {
        node: f"{stem(node.variable)}{height}"
        for node, height in heights.items()
        if isinstance(node, Quantifier)
    }
    return Renamer(builder, binders).rename(formula, {})


def renamed_apart(formula: Formula, builder: Builder) -> Formula:
    """With new names for its bound variables, so that it can stand anywhere and capture nothing."""
    binders: dict[Formula, str] = {
        node: builder.fresh_like(node.variable) for node in _heights(formula) if isinstance(node, Quantifier)
    }
    return Renamer(builder, binders).rename(formula, {})


def _heights(formula: Formula) -> dict[Formula, int]:
    """Each node's depth of quantifiers. The definitions of derived nodes count, and are listed too."""
    within: dict[Formula, int] = {}

    def height(node: Formula, below: list[int]) -> int:
        if isinstance(node, Derived):
            within.update(_heights(node.definition))
            return within[node.definition]
        return max(below, default=0) + isinstance(node, Quantifier)

    return fold(formula, height) | within


class Renamer:
    """Renames free variables, and the variables of the quantifiers in `binders`. Callers avoid capture."""

    def __init__(self, builder: Builder, binders: Mapping[Formula, str] | None = None) -> None:
        self._build = builder
        self._binders = binders or {}
        self._done: dict[tuple[Formula, frozenset[tuple[str, str]]], Formula] = {}

    def substitute(self, formula: Formula, old: str, new: str) -> Formula:
        return self.rename(formula, {old: new})

    def rename(self, formula: Formula, names: Mapping[str, str]) -> Formula:
        names = {old: new for old, new in names.items() if old in formula.free}
        if not names and not self._binders:
            return formula
        key = formula, frozenset(names.items())
        if key not in self._done:
            self._done[key] = self._renamed(formula, names)
        return self._done[key]

    def _renamed(self, formula: Formula, names: Mapping[str, str]) -> Formula:
        build = self._build
        match formula:
            case Member(_, vertex, of, positive):
                return build.member(names.get(vertex, vertex), names.get(of, of), positive)
            case Equal(_, left, right, positive):
                return build.equal(names.get(left, left), names.get(right, right), positive)
            case Edge(_, left, right, positive):
                return build.edge(names.get(left, left), names.get(right, right), positive)
            case Near(_, left, right, radius, positive):
                return build.near(names.get(left, left), names.get(right, right), radius, positive)
            case Const() | And() | Or():
                return build.rebuilt(formula, [self.rename(part, names) for part in children(formula)])
            case Exists(_, variable, body) | Forall(_, variable, body) | Count(_, variable, body):
                new = self._binders.get(formula, variable)
                return build.rebound(formula, new, self.rename(body, {**names, variable: new}))
            case Induced(_, shape, variable, members, positive, definition, subdivided):
                members = self.rename(members, {**names, variable: variable})
                definition = self.rename(definition, names)
                return build.induced(shape, variable, members, positive, definition, subdivided)
            case Joined(_, left, right, variable, members, positive, definition):
                members, ends = self.rename(members, {**names, variable: variable}), (left, right)
                left, right = (names.get(end, end) for end in ends)
                return build.joined(left, right, variable, members, positive, self.rename(definition, names))
        assert_never(formula)
