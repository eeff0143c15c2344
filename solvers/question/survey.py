"""A question about the whole reconfiguration graph, and the facts that answer it.

Here a set is a *mask*: the number with bit v for each member v.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypedDict

from . import Instance
from .rules import TAR, Rule

COUNTS = "best", "sets", "moves", "components", "largest", "frozen"
"""The facts of every answer."""


class Survey(NamedTuple):
    """What is asked about an instance. The instance's k, `size` and `slack` all bound the sets."""

    rule: Rule = TAR
    size: int | None = None
    slack: int | None = None
    start: frozenset[int] | None = None
    """If given, the graph is the component of this set alone."""
    diameter: bool = False
    threshold: bool = False

    def sizes(self, instance: Instance, best: int | None) -> range:
        """The sizes that the bounds allow. `best` is needed only with a slack."""
        allowed = instance.sizes
        low, high = allowed.start, allowed.stop - 1
        if self.size is not None:
            low, high = max(low, self.size), min(high, self.size)
        if self.slack is not None:
            if best is None:
                return range(0)
            low, high = max(low, best - self.slack), min(high, best + self.slack)
        return range(low, high + 1)

    @property
    def extras(self) -> list[str]:
        """The facts that are asked for beside the COUNTS."""
        asked = {"diameter": self.diameter, "threshold": self.threshold, "farthest": self.start is not None}
        return list(filter(asked.get, asked))


class Far(NamedTuple):
    """Two sets, and the fewest steps between them."""

    distance: int
    one: int
    other: int


class Alike(NamedTuple):
    """The components of one size: how many there are, and a set in one of them."""

    number: int
    example: int


Components = dict[int, Alike]
"""By their number of sets."""


class Facts(TypedDict, total=False):
    """What is known so far. A key with the value None is known: there is no such thing."""

    best: int | None
    sets: int
    moves: int
    frozen: int
    components: Components
    diameter: Far | None
    threshold: int | None
    farthest: Far


class Surveyed(NamedTuple):
    facts: Facts
    engine: str
    reason: str = ""
    """What stopped the engines, if a fact is missing."""


def numbers(facts: Facts) -> dict[str, int | None]:
    """The known facts without their sets, under the names that users see."""
    known: dict[str, Any] = dict(facts)
    if (components := facts.get("components")) is not None:
        known["components"] = sum([alike.number for alike in components.values()])
        known["largest"] = max(components, default=0)
    for key in "diameter", "farthest":
        if known.get(key):
            known[key] = known[key].distance
    return known
