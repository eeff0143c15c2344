"""The largest formulas that are read."""

import sys

MAX_CHARACTERS = 2_000_000
MAX_PARENTHESES = 10_000
"""Open at once. Those that only repeat the grouping of `and` or `or` do not count as nesting."""
MAX_NESTING = 200
"""Levels of connectives, quantifiers and set operators, with defs written out."""
MAX_EXPANSION = 1_000_000
"""Atoms and operators, with defs written out."""
MAX_NUMBER = 1_000_000_000


def make_room(nesting: int) -> None:
    """Passes recurse over formulas, a few frames a level. Only a deep one touches Python's limit."""
    if nesting > 25:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 40 * MAX_NESTING))
