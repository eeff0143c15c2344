"""In which direction a formula depends on a set."""

from __future__ import annotations

from .formula import Formula, Induced, Joined, Member
from .walker import subformulas


def polarities(formula: Formula, name: str) -> set[bool]:
    """{True} if adding to the set can only make the formula true, {False} if only false, or both or neither.

    It is read off the atoms, so a formula with both may yet be monotone.
    """
    found: set[bool] = set()
    for node in subformulas(formula):
        if name not in node.free:
            continue
        if isinstance(node, Member):
            found.add(node.positive)
        elif isinstance(node, Joined):
            found.update(sign == node.positive for sign in polarities(node.members, name))
        elif isinstance(node, Induced) and node.shape != "connected":  # These two shapes survive deletions.
            found.update(sign != node.positive for sign in polarities(node.members, name))
        elif isinstance(node, Induced):
            return {False, True}
    return found
