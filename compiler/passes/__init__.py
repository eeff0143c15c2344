"""The passes from a syntax tree to the normal form, in their order."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...msol.syntax import Specification, Statement
from ..builder import Builder
from ..formula import EDGES, Forall, Formula
from ..locality import Locality
from ..walker import quantifies_sets, subformulas
from .context import settle_atoms
from .inline import inline
from .narrow import narrow_scopes
from .recognise import recognise_shapes
from .rename import rename_by_height


def normal_form(problem: Specification, *, recognise: bool = True, paths: bool = True) -> Formula:
    """φ, with the problem's variable and the labels free."""
    return normalise(problem.body, free_sets(problem, [problem.variable]), recognise=recognise, paths=paths)


def confined(formula: Formula, problem: Specification, sets: Sequence[str] = ()) -> Formula:
    """On an IncidenceGraph, φ also has to say that the problem's set holds only edges, or only vertices.

    `sets` may name other values of that set.
    """
    if not problem.uses_edges:
        return formula
    build = Builder()
    of_its_sort = build.member("x1", EDGES, problem.variable in problem.edge_sets)
    fits = (
        build.any_of([build.member("x1", name, False), of_its_sort]) for name in sets or [problem.variable]
    )
    return build.all_of([*(build.quantifier(Forall, "x1", one) for one in fits), formula])


def free_sets(problem: Specification, variables: Sequence[str]) -> list[str]:
    """These, the labels, and EDGES if the problem has to be read on an IncidenceGraph."""
    return [*variables, *problem.labels, *[EDGES] * problem.uses_edges]


def normalise(
    statement: Statement,
    free: Collection[str],
    *,
    recognise: bool = True,
    paths: bool = False,
    facts: Sequence[Formula] = (),
) -> Formula:
    """A statement whose free variables are the sets `free`, the labels among them, and perhaps EDGES.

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
