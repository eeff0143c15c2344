"""Obstacles: what a failed test of one set teaches about other sets."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Set
from typing import NamedTuple


class Obstacle(NamedTuple):
    """No feasible set has all the vertices `inside` and none of those `outside`.

    A fort is one for zero forcing, a path for a separator, and a hole for chordal deletion.
    """

    inside: Collection[int]
    outside: Collection[int]

    @staticmethod
    def within(members: Set[int], vertices: Collection[int]) -> Obstacle:
        """No feasible set agrees with this one on these vertices."""
        return Obstacle([v for v in vertices if v in members], [v for v in vertices if v not in members])


UNEXPLAINED = Obstacle((), ())
"""Stands for a failure that teaches nothing. It is told from other obstacles by identity."""


class Counterexample(NamedTuple):
    """A set for which a universal claim fails: these vertices, or with `complement` all the others."""

    vertices: frozenset[int]
    complement: bool


class Recorder(Set[int]):
    """A set that notes what it is asked. If a test fails on it, the answers that it gave are an obstacle."""

    def __init__(self, members: Set[int]) -> None:
        self._members = members
        self._answers: tuple[set[int], set[int]] = set(), set()
        self._listed = False

    def __contains__(self, vertex: object) -> bool:
        answer = vertex in self._members
        self._answers[not answer].add(vertex)  # type: ignore[arg-type]
        return answer

    def __iter__(self) -> Iterator[int]:
        self._listed = True
        return iter(self._members)

    def __len__(self) -> int:
        self._listed = True
        return len(self._members)

    def obstacle(self) -> Obstacle:
        return UNEXPLAINED if self._listed else Obstacle(*self._answers)
