"""Steps, and the sequences that they make."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple


class Step(NamedTuple):
    """Under tar one of the two is None."""

    remove: int | None
    add: int | None


def steps_between(sets: Iterable[Iterable[int]]) -> list[Step]:
    """The steps of a sequence of sets, each one step from the last."""
    return [
        Step(min(before - after, default=None), min(after - before, default=None))
        for before, after in pairwise(map(frozenset, sets))
    ]


def sets_along(start: Iterable[int], steps: Iterable[Step]) -> Iterator[frozenset[int]]:
    """The start, and the set after each step."""
    members = set(start)
    yield frozenset(members)
    for remove, add in steps:
        if remove is not None:
            members.discard(remove)
        if add is not None:
            members.add(add)
        yield frozenset(members)


def sizes_along(size: int, steps: Iterable[Step]) -> list[int]:
    """The start's size, and the size after each step."""
    return list(accumulate(((add is not None) - (remove is not None) for remove, add in steps), initial=size))


def padded(steps: Sequence[Step], length: int) -> list[Step]:
    """A longer sequence with the same ends: the last step is undone and redone.

    `steps` has the parity of `length`, and is empty only if `length` is 0.
    """
    rounds = (length - len(steps)) // 2
    return [*steps, *[Step(steps[-1].add, steps[-1].remove), steps[-1]] * rounds] if rounds else list(steps)
