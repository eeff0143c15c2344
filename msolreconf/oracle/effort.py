"""The effort that decides how large a case may be. The cases of a seed depend on it, so it stays as it is."""

from __future__ import annotations

from msolreconf.compiler.builder import Builder
from msolreconf.compiler.formula import Formula, Induced, Joined
from msolreconf.compiler.passes.unroll import unrolled
from msolreconf.compiler.walker import binds_set, children, quantifies_sets
from msolreconf.msol.syntax import is_set

_ONE_TEST = 64
"""The effort of testing one set with a SAT solver."""


def is_tested_one_by_one(formula: Formula, uses_edges: bool) -> bool:
    """Where φ speaks of edges, a truth table would double with each vertex and edge of a quantified set."""
    return uses_edges and quantifies_sets(formula)


class Effort:
    """A rough bound on the cost of a truth table, as counted from the shape of the formula."""

    def __init__(self, formula: Formula, uses_edges: bool = False) -> None:
        self._one_by_one = is_tested_one_by_one(formula, uses_edges)
        # A variable then ranges over the vertices and the edges together.
        self._spread = 2 if uses_edges else 1
        self._nodes: list[tuple[int, int, int]] = []
        formula = unrolled(formula, Builder())  # So the spelling of a small count changes no case.
        seen = {(formula, 1)}
        stack = [(formula, 1)]
        while stack:
            node, sets = stack.pop()
            vertices = sum(not is_set(name) for name in node.free)
            self._nodes.append((vertices, 3 * isinstance(node, Induced), sets))
            below = sets + binds_set(node)
            parts = [node.definition] if isinstance(node, Joined) else children(node)
            fresh = [(child, below) for child in parts if (child, below) not in seen]
            seen.update(fresh)
            stack += fresh

    def __call__(self, n: int) -> int:
        """For sets of up to n members, in operations on tables of 2^14 bits. Most formulas take far fewer."""
        if self._one_by_one:
            return _ONE_TEST << n
        return sum(
            (self._spread * n) ** vertices * n**shape << max(0, n * sets - 14)
            for vertices, shape, sets in self._nodes
        )
