"""The passes from a syntax tree to the normal form, in their order."""

from __future__ import annotations

from collections.abc import Collection

from msolreconf.compiler.formula import Builder, Formula
from msolreconf.compiler.passes.context import settle_atoms
from msolreconf.compiler.passes.inline import inline
from msolreconf.compiler.passes.narrow import narrow_scopes
from msolreconf.compiler.passes.recognise import recognise_shapes
from msolreconf.compiler.passes.rename import rename_by_height
from msolreconf.msol.syntax import Specification, Statement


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
