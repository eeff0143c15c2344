"""Whether a variable or a set is about vertices or edges, inferred by unification."""

from __future__ import annotations

from collections.abc import Iterable


class Sort:
    """VERTEX, EDGE, or not yet known. A def's parameter may stay unknown, and then each call decides it."""

    def __init__(self, *, known: bool = False) -> None:
        self._known = known
        self._same: Sort | None = None

    @property
    def resolved(self) -> Sort:
        sort = self
        while sort._same is not None:
            sort = sort._same
        return sort

    def unify(self, other: Sort) -> bool:
        """Make the two the same, unless one is VERTEX and the other EDGE."""
        ours, theirs = self.resolved, other.resolved
        if ours is theirs:
            return True
        if ours._known and theirs._known:
            return False
        if theirs._known:
            ours._same = theirs
        else:
            theirs._same = ours
        return True

    @staticmethod
    def for_call(parameters: Iterable[Sort]) -> list[Sort]:
        """Copies of a def's sorts, which one call may decide."""
        copies: dict[Sort, Sort] = {VERTEX: VERTEX, EDGE: EDGE}
        return [copies.setdefault(sort.resolved, Sort()) for sort in parameters]


VERTEX, EDGE = Sort(known=True), Sort(known=True)
