"""Formulas in normal form as `.msol` text, for messages."""

from __future__ import annotations

from collections.abc import Iterator

from ..msol.syntax import Call, Chain, SetName, Specification, Statement
from .formula import (
    And,
    Const,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Member,
    Or,
    conjuncts,
)
from .passes import normalise

_COMPARED = 20_000
"""Characters up to which two formulas are compared by their text."""


def as_written(problem: Specification, part: Formula, limit: int = 160) -> str:
    """The user's own words for a conjunct of the normal form: the first conjunct of theirs that yields it."""
    from ..msol.printer import statement_text

    clauses, wanted = list(_clauses(problem.body)), show(part, _COMPARED)

    def yields(clause: Statement) -> bool:
        normal = normalise(clause, [problem.variable, *problem.labels])
        return not wanted.endswith("...") and any(show(one, _COMPARED) == wanted for one in conjuncts(normal))

    found = clauses[0] if len(clauses) == 1 else next(filter(yields, clauses), None)
    return _cut(wanted if found is None else statement_text(found), limit)


def _clauses(statement: Statement) -> Iterator[Statement]:
    """The conjuncts, also those in a def whose text reads the same at the place of its call."""
    match statement:
        case Chain("and", parts):
            for part in parts:
                yield from _clauses(part)
        case Call(called) if isinstance(called.body, Chain) and _passes_its_own_names(statement):
            yield from _clauses(called.body)
        case _:
            yield statement


def _passes_its_own_names(call: Call) -> bool:
    pairs = zip(call.arguments, call.definition.parameters, strict=True)
    return all(isinstance(argument, SetName) and argument.name == name for argument, name in pairs)


def _cut(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[:limit].rstrip() + " ..."


def show(formula: Formula, limit: int = 400) -> str:
    """The text, cut short at `limit` characters: written out, a DAG can be huge."""
    text = ""
    for piece in _pieces(formula, False):
        text += piece
        if len(text) > limit:
            break
    return _cut(text, limit)


def _pieces(formula: Formula, nested: bool) -> Iterator[str]:
    match formula:
        case Const(_, value):
            yield "true" if value else "false"
        case Member(_, vertex, of, positive):
            yield f"{vertex} {'in' if positive else 'notin'} {of}"
        case Equal(_, left, right, positive):
            yield f"{left} {'=' if positive else '!='} {right}"
        case Edge(_, left, right, positive):
            yield f"{'' if positive else 'not '}E({left}, {right})"
        case Induced(_, shape, variable, members, positive):
            yield f"{'' if positive else 'not '}{shape}({_set_term(members, variable)})"
        case And(_, parts) | Or(_, parts):
            yield "(" * nested
            for i, part in enumerate(parts):
                yield (" and " if isinstance(formula, And) else " or ") * (i > 0)
                yield from _pieces(part, True)
            yield ")" * nested
        case Exists(_, variable, body) | Forall(_, variable, body):
            yield f"{'(' * nested}{'exists' if isinstance(formula, Exists) else 'forall'} {variable}. "
            yield from _pieces(body, False)
            yield ")" * nested


def _set_term(members: Formula, variable: str) -> str:
    match members:
        case Const(_, value):
            return "V" if value else "empty"
        case Member(_, _, of, positive):
            return of if positive else f"V \\ {of}"
        case And(_, parts) | Or(_, parts):
            terms = [_set_term(part, variable) for part in parts]
            word = " inter " if isinstance(members, And) else " union "
            return word.join(f"({term})" if " " in term else term for term in terms)
    raise TypeError(type(members))
