"""In which direction a formula depends on a set."""

from __future__ import annotations

from .formula import Count, Formula, Induced, Joined, Member
from .walker import fold


def polarities(formula: Formula, name: str) -> set[bool]:
    """{True} if adding to the set can only make the formula true, {False} if only false, or both or neither.

    It is read off the atoms, so a formula with both may yet be monotone.
    """

    def signs(node: Formula, below: list[set[bool]]) -> set[bool]:
        if name not in node.free:
            return set()
        if isinstance(node, Member):
            return {node.positive}
        if isinstance(node, Joined):
            return {sign == node.positive for sign in polarities(node.members, name)}
        if isinstance(node, Induced) and node.shape != "connected":  # These two shapes survive deletions.
            return {sign != node.positive for sign in polarities(node.members, name)}
        if isinstance(node, Count) and node.period == 1:
            return {sign == node.positive for sign in below[0]}
        return {False, True} if isinstance(node, Induced | Count) else set().union(*below)

    return fold(formula, signs)[formula]
