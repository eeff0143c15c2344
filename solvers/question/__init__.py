"""What engines are asked, and what they answer. Vertices are the numbers 0..n-1 here."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...base.records import KeywordRecord

if TYPE_CHECKING:
    from ...compiler.formula import Formula
    from ...compiler.problem import Problem
    from ...graphs.decomposition import TreeDecomposition
    from ...graphs.graph import Graph

Rule = Literal["tar", "tj", "ts"]
RULES: tuple[Rule, ...] = ("tar", "tj", "ts")


class Instance(KeywordRecord):
    """A problem on a graph. `labels` has a set for exactly the labels that the problem declares."""

    problem: Problem
    graph: Graph
    labels: Mapping[str, frozenset[int]] = MappingProxyType({})
    k: int | None = None
    """Bounds every set's size: from above under minimize, from below under maximize."""
    td: TreeDecomposition | None = None
    """The user's own decomposition, already validated."""

    @property
    def formula(self) -> Formula:
        """φ in normal form. Its free variables are among `problem.variable` and the labels."""
        return self.problem.formula

    @property
    def sizes(self) -> range:
        """The sizes that k and the graph allow."""
        n = self.graph.n
        if self.k is None:
            return range(n + 1)
        return range(self.k, n + 1) if self.problem.maximize else range(min(self.k, n) + 1)


class Question(Instance):
    """Does `start` turn into `target`?

    An engine may rely on this: both ends are feasible and within k, and under tj and ts equally large.
    """

    start: frozenset[int]
    target: frozenset[int]
    rule: Rule = "tar"
    max_steps: int | None = None
    exactly: bool = False
    """Exactly `max_steps` steps, where a set may repeat. No step leaves the set as it is."""
    sigma: str | None = None
    """The steps' signs, as in '+-+-'. Only under tar, with `exactly` set and `max_steps` its length."""
    shortest: bool = True
    """False if any sequence within `max_steps` will do."""
    literal: bool = False

    @property
    def difference(self) -> frozenset[int]:
        return self.start ^ self.target

    @property
    def least_steps(self) -> int:
        """The steps that the difference alone takes."""
        return len(self.difference) if self.rule == "tar" else len(self.start - self.target)

    @property
    def sigma_fits(self) -> bool:
        """Whether σ keeps the size within bounds, and ends at the target's."""
        sizes = list(
            accumulate((1 if sign == "+" else -1 for sign in self.sigma or ""), initial=len(self.start))
        )
        return sizes[-1] == len(self.target) and min(sizes) in self.sizes and max(sizes) in self.sizes


class Step(NamedTuple):
    """Under tar one of the two is None."""

    remove: int | None
    add: int | None


class Answer(NamedTuple):
    verdict: Literal["yes", "no", "unknown"]
    steps: Sequence[Step] | None = None
    shortest: bool = False
    """Whether it is proved that no sequence has fewer steps."""
    reason: str = ""
    """For a no, the proof in a few words; for an unknown, what stopped the engine."""
    bound: int = 0
    """For an unknown: proved, every sequence that the question admits has at least this many steps."""
    engine: str = ""
    """Filled in by the caller."""
    confirmed_by: str = ""
    """The second engine of a cross-check, if it gave the same answer."""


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
