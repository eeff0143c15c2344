"""Steps, and the sequences that they make."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple


class Step(NamedTuple):
    """Under tar one of the two is None."""

    remove: int | None
    add: int | None

    @property
    def removed(self) -> tuple[int, ...]:
        return () if self.remove is None else (self.remove,)

    @property
    def added(self) -> tuple[int, ...]:
        return () if self.add is None else (self.add,)

    def undone(self) -> Step:
        return Step(self.add, self.remove)


class MultiStep(NamedTuple):
    """A step that removes several vertices, or adds several."""

    removed: tuple[int, ...]
    added: tuple[int, ...]

    def undone(self) -> MultiStep:
        return MultiStep(self.added, self.removed)


AnyStep = Step | MultiStep


def step_of(removed: Collection[int], added: Collection[int]) -> AnyStep:
    if len(removed) > 1 or len(added) > 1:
        return MultiStep(tuple(sorted(removed)), tuple(sorted(added)))
    return Step(min(removed, default=None), min(added, default=None))


def steps_between(sets: Iterable[Iterable[int]]) -> list[AnyStep]:
    """The steps of a sequence of sets, each one step from the last."""
    return [step_of(before - after, after - before) for before, after in pairwise(map(frozenset, sets))]


def sets_along(start: Iterable[int], steps: Iterable[AnyStep]) -> Iterator[frozenset[int]]:
    """The start, and the set after each step."""
    members = set(start)
    yield frozenset(members)
    for step in steps:
        members.difference_update(step.removed)
        members.update(step.added)
        yield frozenset(members)


def sizes_along(size: int, steps: Sequence[AnyStep]) -> list[int]:
    """The start's size, and the size after each step."""
    change = {step: len(step.added) - len(step.removed) for step in set(steps)}
    return list(accumulate(map(change.__getitem__, steps), initial=size))


def padded(steps: Sequence[AnyStep], length: int) -> list[AnyStep]:
    """A longer sequence with the same ends: the last step is undone and redone.

    `steps` has the parity of `length`, and is empty only if `length` is 0.
    """
    rounds = (length - len(steps)) // 2
    return [*steps, *[steps[-1].undone(), steps[-1]] * rounds] if rounds else list(steps)
