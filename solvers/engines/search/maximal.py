"""A proof of `no` for tar and tj that visits only sets to which no token can be added."""

from __future__ import annotations

from collections.abc import Generator

from ....compiler.masks import bits
from ...common.conflicts import ConflictSpace
from .bounds import Bounds, Strategy

_Counts = list[int]
"""For every vertex, the number of tokens against it: mask i has the vertices with bit i in that number."""


def cover(space: ConflictSpace, origin: int, goal: int, bounds: Bounds) -> Strategy:
    if found := (yield from maximal_sets(space, origin, goal)):
        end = "start" if origin == space.start else "target"
        bounds.close(
            f"all that the {end} leads to lies within {len(found):,} extreme sets, and the other end does not"
        )


def maximal_sets(
    space: ConflictSpace, origin: int, goal: int
) -> Generator[tuple[int, int], None, dict[int, list[int]] | None]:
    """Collect maximal sets until each reachable set lies inside one. If the goal does not, it is unreachable.

    Let a reachable set lie inside M, and let a step add v. At least `kept` of its tokens stay, so v has at
    most |M| - kept tokens of M against it. Put v in their place, and the result covers the new set. One
    maximal set thus stands for all the ways to scatter a few holes over it, which are what makes a search
    endless. The result has the origin's set first, and gives for each set those that a step leads into.
    """
    kept = origin.bit_count() - 1 if space.rule.swaps else space.least
    conflicts, everything = space.conflicts, space.everything
    cost = 2 + space.n // 2000
    counts: _Counts = []
    for u in bits(origin):
        _add(counts, conflicts[u])
        yield cost, 0
    seen: dict[int, list[int]] = {}
    stack = [(origin, counts, 0)]
    rounds = 0
    while stack:
        rounds += 1
        tokens, counts, untried = stack.pop()
        before = tokens
        if untried:
            v = untried.bit_length() - 1
            if untried := untried ^ 1 << v:
                stack.append((tokens, counts[:], untried))
            for u in bits(conflicts[v] & tokens):
                _subtract(counts, conflicts[u])
            tokens = tokens & ~conflicts[v] | 1 << v
            _add(counts, conflicts[v])
        free = _at_most(counts, 0) & everything & ~tokens
        while free:
            v = free.bit_length() - 1
            tokens |= 1 << v
            _add(counts, conflicts[v])
            free &= ~(conflicts[v] | 1 << v)
            yield cost, len(seen)
        if not goal & ~tokens:
            return None
        if seen:
            seen[before].append(tokens)
        if tokens not in seen:
            seen[tokens] = []
            if untried := _at_most(counts, tokens.bit_count() - kept) & everything & ~tokens:
                stack.append((tokens, counts, untried))
        # This proof ends early or not at all, so later rounds report more work and get fewer turns.
        yield 8 * cost * min(1 + rounds // (2 * space.n), 50), len(seen) + len(stack) * (2 + len(counts))
    return seen


def _add(counts: _Counts, carry: int) -> None:
    for i, digit in enumerate(counts):
        counts[i], carry = digit ^ carry, digit & carry
        if not carry:
            return
    counts.append(carry)


def _subtract(counts: _Counts, borrow: int) -> None:
    for i, digit in enumerate(counts):
        counts[i], borrow = digit ^ borrow, borrow & ~digit
        if not borrow:
            return


def _at_most(counts: _Counts, most: int) -> int:
    if most >> len(counts):
        return -1
    above = 0
    for i, digit in enumerate(counts):
        above = above & digit if most >> i & 1 else above | digit
    return ~above
