"""While the passes run, a set is written as the formula that says the vertex HOLE is in it."""

from __future__ import annotations

from ..formula import And, Const, Formula, Member, Or
from ..walker import subformulas

HOLE = "h#"


def is_set_term(members: Formula) -> bool:
    """Whether it is made of named sets alone, as the `members` of a derived node have to be."""
    return all(
        isinstance(node, Const | And | Or) or (isinstance(node, Member) and node.vertex == HOLE)
        for node in subformulas(members)
    )
