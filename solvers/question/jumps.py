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
    stack: list[tuple[int, int, int, int, int, int, bool]] = []
    now, free, lifted, landed, gained, options, is_result = state, movable, 0, 0, 0, movable & state, False
    while options or stack:
        if not options:
            flipped.pop()
            if is_result:
                yield now
            now, free, lifted, landed, gained, options, is_result = stack.pop()
            continue
        v = (options & helpful or options).bit_length() - 1
        bit = 1 << v
        options ^= bit
        left = free = free ^ bit
        if state & bit:
            up, down, gain = lifted + 1, landed, gained - (goal >> v & 1)
        else:
            up, down, gain = lifted, landed + 1, gained + (goal >> v & 1)
        spare = gain + tokens - down - needed
        if spare < 0:
            continue
        if up == tokens:
            left &= ~state
        if down == tokens:
            left &= state
        if not spare:
            left &= helpful
        flipped.append(v)
        mending = menders(now ^ bit, flipped, left)
        if mending == 0:
            flipped.pop()
            continue
        stack.append((now, free, lifted, landed, gained, options, is_result))
        is_result = mending is None and up == down and gain >= needed
        options = left & (~state if up > down else state) if mending is None else mending
        now, free, lifted, landed, gained = now ^ bit, left, up, down, gain
