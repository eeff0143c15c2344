"""The passes from a syntax tree to the normal form, in their order."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...msol.syntax import Specification, Statement
from ..builder import Builder
from ..formula import Formula
from ..locality import Locality
from ..walker import quantifies_sets, subformulas
from .context import settle_atoms
from .inline import inline
from .narrow import narrow_scopes
from .recognise import recognise_shapes
from .rename import rename_by_height


def normal_form(problem: Specification, *, recognise: bool = True, paths: bool = True) -> Formula:
    """φ, with the problem's variable and the labels free."""
    return normalise(problem.body, [problem.variable, *problem.labels], recognise=recognise, paths=paths)


def normalise(
    statement: Statement,
    free: Collection[str],
    *,
    recognise: bool = True,
    paths: bool = False,
    facts: Sequence[Formula] = (),
) -> Formula:
    """A statement whose free variables are the sets `free`, the labels among them.

    Without `recognise`, the passes that look at meaning are left out. They may rely on the `facts`. With
    `paths`, components become Joined nodes. That helps only an engine that reads such nodes.
    """
    builder = Builder()
    formula = inline(statement, free, builder)
    formula = settle_atoms(formula, builder)
    formula = narrow_scopes(formula, builder)
    formula = rename_by_height(formula, free, builder)
    if not recognise:
        return formula
    formula = recognised = recognise_shapes(formula, builder)
    # Most formulas need neither of the next two passes, and then do not wait for their modules.
    if quantifies_sets(formula):
        from .eliminate import eliminate_sets

        formula = eliminate_sets(formula, builder, paths)
    if any(map(Locality().lacks_guard, subformulas(formula))):
        from .localise import localise

        formula = localise(formula, builder, facts)
    if formula is recognised:
        return formula
    return rename_by_height(narrow_scopes(settle_atoms(formula, builder), builder), free, builder)
