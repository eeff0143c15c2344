"""The effort that decides how large a case may be. The cases of a seed depend on it, so it stays as it is."""

from __future__ import annotations

from msolreconf.compiler.formula import Formula, Induced, Joined
from msolreconf.compiler.walker import binds_set, children
from msolreconf.msol.syntax import is_set


class Effort:
    """A rough bound on the cost of a truth table, as counted from the shape of the formula."""

    def __init__(self, formula: Formula) -> None:
        self._nodes: list[tuple[int, int]] = []
        seen = {(formula, 1)}
        stack = [(formula, 1)]
        while stack:
            node, sets = stack.pop()
            vertices = sum(not is_set(name) for name in node.free)
            self._nodes.append((vertices + 3 * isinstance(node, Induced), sets))
            below = sets + binds_set(node)
            parts = [node.definition] if isinstance(node, Joined) else children(node)
            fresh = [(child, below) for child in parts if (child, below) not in seen]
            seen.update(fresh)
            stack += fresh

    def __call__(self, n: int) -> int:
        """On n vertices, in operations on tables of 2^14 bits. Most formulas take far fewer."""
        return sum(n**vertices << max(0, n * sets - 14) for vertices, sets in self._nodes)
