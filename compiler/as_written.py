"""Finding the user's own words for a part of the normal form, for messages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..msol.syntax import Call, Chain, SetName, Specification, Statement
from .formula import Formula, cut_short, show
from .passes import free_sets, normal_form, normalise
from .walker import conjuncts

_COMPARED = 20_000
"""Characters up to which two formulas are compared by their text."""


def as_written(problem: Specification, part: Formula, limit: int = 160) -> str:
    """The user's own words for a conjunct of the normal form: the first conjunct of theirs that yields it."""
    from ..msol.printer import statement_text

    clauses, wanted = list(_clauses(problem.body)), show(part, _COMPARED)

    def yields(clause: Statement, facts: Sequence[Formula] = ()) -> bool:
        free = free_sets(problem, [problem.variable])
        forms = (normalise(clause, free, paths=paths, facts=facts) for paths in (True, False))
        texts = (show(one, _COMPARED) for form in forms for one in conjuncts(form))
        return not wanted.endswith("...") and wanted in texts

    found = clauses[0] if len(clauses) == 1 else next(filter(yields, clauses), None)
    if found is None:  # The passes may have relied on the other conjuncts.
        others = [one for one in conjuncts(normal_form(problem)) if show(one, _COMPARED) != wanted]
        found = next((clause for clause in clauses if yields(clause, others)), None)
    return cut_short(wanted if found is None else statement_text(found), limit)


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
