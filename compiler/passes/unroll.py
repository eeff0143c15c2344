"""Small counts as plain quantifiers, for the passes that reason about those. Engines get the counts."""

from __future__ import annotations

from ..builder import Builder
from ..formula import Count, Exists, Forall, Formula
from ..walker import fold, rewrite, subformulas
from .narrow import narrow_scopes
from .rename import Renamer

_MOST_VERTICES = 3
_MOST_SYMBOLS = 1000


def unrolled(formula: Formula, build: Builder) -> Formula:
    """'At least two' becomes 'some x, and some other y', and 'exactly two' adds 'and no third'."""

    def is_small(node: Formula) -> bool:
        return isinstance(node, Count) and node.period < 2 and node.ceiling <= _MOST_VERTICES

    def symbols(node: Formula, below: list[int]) -> int:
        return 1 + sum(below) * (_MOST_VERTICES if is_small(node) else 1)

    def plain(node: Formula) -> Formula:
        if not isinstance(node, Count) or not is_small(node):
            return node
        names, enough = [build.fresh_like(node.variable) for _ in range(node.first)], build.all_of([])
        if not node.period:
            same = [build.equal(node.variable, x) for x in names]
            enough = build.quantifier(Forall, node.variable, build.any_of([build.negate(node.body), *same]))
        while names:
            x = names.pop()
            counted = Renamer(build).substitute(node.body, node.variable, x)
            new = [build.equal(x, other, False) for other in names]
            enough = build.quantifier(Exists, x, build.all_of([counted, *new, enough]))
        return enough if node.positive else build.negate(enough)

    if not any(map(is_small, subformulas(formula))) or fold(formula, symbols)[formula] > _MOST_SYMBOLS:
        return formula
    return narrow_scopes(rewrite(formula, build, plain), build)
