"""Renaming variables, in formulas that have no Induced node yet."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from ..formula import (
    And,
    Builder,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Member,
    Or,
    children,
    is_set,
    subformulas,
)


def rename_by_height(formula: Formula, free: Collection[str], builder: Builder) -> Formula:
    """Name each bound variable for the depth of quantifiers from its own down: x1, Y2, x3.

    Subformulas that differ only in their bound names become one node, and no name is bound twice on a path.
    """
    letter = "Y"
    while any(re.fullmatch(rf"{letter}\d+", name) for name in free):
        letter += "_"
    heights: dict[Formula, int] = {}
    binders: dict[Formula, str] = {}
    for node in subformulas(formula):
        heights[node] = max((heights[child] for child in children(node)), default=0)
        if isinstance(node, Exists | Forall):
            heights[node] += 1
            binders[node] = f"{letter if is_set(node.variable) else 'x'}{heights[node]}"
    return Renamer(builder, binders).rename(formula, {})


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
            case And(_, parts) | Or(_, parts):
                return build.junction(type(formula), [self.rename(part, names) for part in parts])
            case Exists(_, variable, body) | Forall(_, variable, body):
                new = self._binders.get(formula, variable)
                return build.quantifier(type(formula), new, self.rename(body, {**names, variable: new}))
        return formula
