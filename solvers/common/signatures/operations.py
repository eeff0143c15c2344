"""Signatures, and the paper's three operations on them, for one Π and one σ.

A bag's vertex goes by its slot, so that the same signatures recur all over the graph. Steps count from 0.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache
from typing import Any, NamedTuple

from ...processes.progress import Progress
from .properties import Property

UNUSED = -2
"""A step left to the vertices that are still to come."""
USED = -1
"""A step that a forgotten vertex takes."""


class Signature(NamedTuple):
    """What the bag X_i sees of a valid sequence in G[V_i]."""

    steps: tuple[int, ...]
    """Each the slot of the vertex that it adds or removes, or USED, or UNUSED."""
    views: tuple[Hashable, ...]
    """Π's view (a bipartition, a partition) of the solution after each of the `checked` steps."""


class Vertex(NamedTuple):
    """All that `introduce` knows of a vertex."""

    slot: int
    neighbours: int
    """The slots of its neighbours in the bag, as bits."""
    in_start: bool
    in_target: bool


class Course(NamedTuple):
    """What one vertex does in a sequence."""

    flips: tuple[int, ...]
    """The steps that add or remove it."""
    outside: tuple[int, ...]
    """The places in `Signature.views` at which it is not in the solution."""


class Operations:
    """Introduce, forget and join. Each takes valid signatures and gives valid ones."""

    def __init__(self, pi: Property[Any], sigma: str, progress: Progress) -> None:
        self.sigma = sigma
        self.checked = [i for i in range(len(sigma)) if sigma.startswith("-+", i)]
        """The steps after which Π is checked. Every other set contains one of those sets, or an end."""
        self.blank = Signature((UNUSED,) * len(sigma), (pi.empty,) * len(self.checked))
        """The one signature over the empty graph."""
        self._progress = progress
        self._introduce_view = cache(pi.introduce)
        self._forget_view = cache(pi.forget)
        self._join_views = cache(pi.join)
        self._courses: dict[tuple[tuple[int, ...], bool, bool, int], list[Course]] = {}

    def introduce(self, tau: Signature, v: Vertex, reserved: int = 0) -> Iterator[Signature]:
        """Each valid way to give unused steps to v that leaves at least `reserved` of them unused."""
        unused = tuple([i for i, step in enumerate(tau.steps) if step == UNUSED])
        key = unused, v.in_start, v.in_target, len(unused) - reserved
        if key not in self._courses:
            self._courses[key] = list(self.courses(*key))
        grown = [self._introduce_view(view, v.slot, v.neighbours) for view in tau.views]
        for flips, outside in self._courses[key]:
            views = list(tau.views)
            for place in outside:
                if grown[place] is None:
                    break
                views[place] = grown[place]
            else:
                steps = list(tau.steps)
                for i in flips:
                    steps[i] = v.slot
                yield Signature(tuple(steps), tuple(views))

    def courses(
        self, unused: tuple[int, ...], in_start: bool, in_target: bool, most: int
    ) -> Iterator[Course]:
        """The subsets of `unused`, of at most `most` steps, that meet conditions (1) to (3) of validity."""
        stack: list[tuple[tuple[int, ...], bool]] = [((), in_start)]
        while stack:
            self._progress.report()
            flips, inside = stack.pop()
            if inside == in_target and len(flips) <= most:
                outside = [sum(i <= step for i in flips) % 2 == in_start for step in self.checked]
                yield Course(flips, tuple(place for place, out in enumerate(outside) if out))
            if len(flips) < most:
                sign, last = "-" if inside else "+", max(flips, default=-1)
                stack += [((*flips, i), not inside) for i in unused if i > last and self.sigma[i] == sign]

    def forget(self, tau: Signature, slot: int) -> Signature:
        """The steps of the vertex in `slot` become used."""
        steps = tuple([USED if step == slot else step for step in tau.steps])
        return Signature(steps, tuple([self._forget_view(view, slot) for view in tau.views]))

    def compatible(self, first: Signature, second: Signature) -> bool:
        """Whether the two have the same vertex steps, and no step is used by both."""
        for one, other in zip(first.steps, second.steps, strict=True):
            if one == other == USED or (one != other and max(one, other) != USED):
                return False
        return True

    def join(self, first: Signature, second: Signature) -> Signature | None:
        """A step is used if either side uses it. None unless they are compatible and Π still holds."""
        if not self.compatible(first, second):
            return None
        views = tuple(map(self._join_views, first.views, second.views))
        return None if None in views else Signature(tuple(map(max, first.steps, second.steps)), views)

    def accepts(self, tau: Signature) -> bool:
        """At the root: whether the signature is that of a whole sequence."""
        return UNUSED not in tau.steps
