"""All feasible sets of an instance, as an engine offers them to `explore` and `list`. Sets are masks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, Protocol, Self, TypeVar


class Listing(ABC):
    """The engine can list the sets one by one."""

    @abstractmethod
    def best(self) -> int | None:
        """The best size, whatever k is; None if no set is feasible."""

    @abstractmethod
    def listed(self, sizes: range) -> Iterator[int]:
        """Each feasible set of one of these sizes, once."""


class _Boolean(Protocol):
    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __xor__(self, other: Self, /) -> Self: ...


Family = TypeVar("Family", bound=_Boolean)


class Families(Listing, Generic[Family]):
    """The engine can work on a whole family of sets at once, with the steps of one rule."""

    def listed(self, sizes: range) -> Iterator[int]:
        return self.masks(self.feasible(sizes))

    @abstractmethod
    def feasible(self, sizes: range) -> Family:
        """The feasible sets of these sizes."""

    @abstractmethod
    def count(self, family: Family) -> int: ...

    @abstractmethod
    def few(self, family: Family) -> int:
        """About how many sets can be listed and joined in the time of one `component` in this family."""

    @abstractmethod
    def masks(self, family: Family) -> Iterator[int]: ...

    @abstractmethod
    def pick(self, family: Family) -> int:
        """One set of a family that is not empty."""

    @abstractmethod
    def extreme(self, family: Family, largest: bool) -> int | None:
        """The size of its largest or smallest set; None if it is empty."""

    @abstractmethod
    def neighbours(self, family: Family, signs: str = "+-") -> Family:
        """The feasible sets one step from the family, and perhaps infeasible ones. `signs` are as in σ."""

    @abstractmethod
    def moves(self, family: Family) -> tuple[int, Family]:
        """The number of pairs in the family that are one step apart, and the sets that are in such a pair."""

    @abstractmethod
    def component(self, start: int, family: Family) -> Family:
        """The sets that steps within the family reach from one of its sets."""

    @abstractmethod
    def farthest(self, start: int, family: Family) -> tuple[Family, int, int]:
        """The component, the greatest distance from the start, and a set at that distance."""
