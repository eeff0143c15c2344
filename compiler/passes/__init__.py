"""The passes from a syntax tree to the normal form, in their order."""

from __future__ import annotations

from collections.abc import Collection

from ...msol.syntax import Specification, Statement
from ..builder import Builder
from ..formula import Formula
from .context import settle_atoms
from .inline import inline
from .narrow import narrow_scopes
from .recognise import recognise_shapes
from .rename import rename_by_height


def normal_form(problem: Specification, *, recognise: bool = True) -> Formula:
    """φ, with the problem's variable and the labels free."""
    return normalise(problem.body, [problem.variable, *problem.labels], recognise=recognise)


def normalise(statement: Statement, free: Collection[str], *, recognise: bool = True) -> Formula:
    """A statement whose free variables are the sets `free`, the labels among them."""
    builder = Builder()
    formula = inline(statement, free, builder)
    formula = settle_atoms(formula, builder)
    formula = narrow_scopes(formula, builder)
    formula = rename_by_height(formula, free, builder)
    return recognise_shapes(formula, builder) if recognise else formula
