"""The steps in which several tokens jump at once, found by mending what each change breaks."""

from __future__ import annotations

from collections.abc import Callable, Iterator

Menders = Callable[[int, list[int], int], int | None]
"""For a set, the vertices flipped to get it, and those that may yet be: some of the latter, of which one has
to be flipped too before the set can be feasible. None if nothing is known against the set."""


def joint_jumps(
    state: int, tokens: int, movable: int, menders: Menders, goal: int = 0, missing: int = -1
) -> Iterator[int]:
    """The sets, as masks, that moving up to so many tokens leads to and that `menders` lets pass; each once.

    With a `goal`, only those that lack at most `missing` of its vertices, and the nearer ones tend to come
    first. The search is a backtracking one: a vertex that has been tried is left as it is in later branches.
    """
    needed = (goal & ~state).bit_count() - missing if missing >= 0 else -tokens
    helpful, flipped = state ^ goal, list[int]()
    # A frame is the set, the vertices that may be flipped, the tokens lifted and landed, the vertices of the
    # goal gained, the vertices left to try, and whether the set itself is a result.
    stack = [(state, movable, 0, 0, 0, movable & state, False)]
    while stack:
        now, free, lifted, landed, gained, options, is_result = stack.pop()
        if not options:
            del flipped[-1:]
            if is_result:
                yield now
            continue
        v = (options & helpful or options).bit_length() - 1
        bit = 1 << v
        stack.append((now, free ^ bit, lifted, landed, gained, options ^ bit, is_result))
        if state & bit:
            lifted, gained = lifted + 1, gained - (goal >> v & 1)
        else:
            landed, gained = landed + 1, gained + (goal >> v & 1)
        spare = gained + tokens - landed - needed
        if spare < 0:
            continue
        free ^= bit
        if lifted == tokens:
            free &= ~state
        if landed == tokens:
            free &= state
        if not spare:
            free &= helpful
        flipped.append(v)
        mending = menders(now ^ bit, flipped, free)
        is_result = mending is None and lifted == landed and gained >= needed
        if mending is None:
            mending = free & (~state if lifted > landed else state)
        stack.append((now ^ bit, free, lifted, landed, gained, mending, is_result))
