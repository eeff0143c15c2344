"""What a certificate holds. docs/certificates.md says how each part is written."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

GUARD = "guard!"
"""In a hint, the name of the quantifier's own guard."""


class Hint(NamedTuple):
    """A value to try for a set variable: the `members`, and those of `on` that the set called `like` has."""

    members: frozenset[int]
    like: str = ""
    on: frozenset[int] = frozenset()


Place = tuple[int | str, ...]
"""Which copy of a set quantifier: what was chosen for each variable around it, and then its own variable."""
Hints = dict[Place, list[Hint]]


class Layout(NamedTuple):
    """A state counts a set's members in each part, ignores the free elements, and fixes the others."""

    parts: tuple[frozenset[int], ...] = ()
    free: frozenset[int] = frozenset()


class State(NamedTuple):
    """A family of sets, and when a sequence may be in it."""

    time: int
    next: Sequence[int] = ()
    """The states that a step may lead to."""
    differs: frozenset[int] = frozenset()
    """The fixed elements in which its sets differ from the origin."""
    layout: int = 0
    counts: tuple[int, ...] = ()
    node: int = 1
    """Its sets also satisfy this node of the diagram."""
    heights: int | None = None
    """If given, these heights show that the goal is too many slides away."""


class States(NamedTuple):
    """The argument that every sequence stays within some families of sets, and so misses its goal."""

    backwards: bool
    """Whether the origin is the target, and the goal the start."""
    period: int
    """A state stands for its time t, and for t + period, t + 2 period and so on."""
    states: Sequence[State]
    layouts: Sequence[Layout] = (Layout(),)
    diagram: Sequence[tuple[int, int, int]] = ()
    """Node 0 is false and node 1 true. Each further one is an element, a node without it, and one with it."""
    heights: Sequence[Mapping[int, int]] = ()


Argument = Literal["counting", "unrolling"] | States
Step = tuple[Sequence[int], Sequence[int]]
"""The elements that it removes, and those that it adds."""


class Certificate(NamedTuple):
    """Without a sequence, the claim is no. With one it is yes, and with an argument too, shortest."""

    sequence: Sequence[Step] | None
    argument: Argument | None
    sequence_hints: Hints
    argument_hints: Hints

    @property
    def claim(self) -> str:
        return "no" if self.sequence is None else "yes" if self.argument is None else "shortest"
