"""A reconfiguration graph whose sets are listed one by one, and joined explicitly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from math import comb
from operator import and_, or_

from ...base.bits import members_of
from ...base.collector import collector_paused
from ...graphs.graph import Graph, breadth_first
from ..processes.progress import Progress
from ..question.rules import Rule
from ..question.survey import Alike, Components, Far
from .diameter import diameter, layers

_BETWEEN_REPORTS = 1024


class Listed:
    """Set number i is `masks[i]`, and `adj[i]` has the numbers of the sets one step from it."""

    @collector_paused()
    def __init__(self, masks: Iterable[int], graph: Graph, rule: Rule, progress: Progress) -> None:
        self._progress = progress
        self.masks = [mask for _, mask in self._reporting(masks)]
        self.adj: list[list[int]] = [[] for _ in self.masks]
        swaps = self._swaps(graph, rule) if rule.tokens == 1 else self._joint_jumps(rule.tokens)
        for i, j in swaps if rule.swaps else self._flips():
            self.adj[i].append(j)
            self.adj[j].append(i)

    @property
    def moves(self) -> int:
        return sum(map(len, self.adj)) // 2

    @property
    def frozen(self) -> int:
        return self.adj.count([])

    def parts(self) -> Iterator[list[int]]:
        """The numbers of the sets in each component."""
        seen: set[int] = set()
        for root, _ in self._reporting(self.masks):
            if root not in seen:
                part = list(breadth_first(self.adj, [root]))
                seen.update(part)
                yield part

    def component(self, start: int) -> list[int]:
        return [self.masks[i] for i in breadth_first(self.adj, [self.masks.index(start)])]

    def components(self) -> Components:
        found: Components = {}
        for part in self.parts():
            tally(found, len(part), self.masks[part[0]])
        return found

    def farthest(self, start: int) -> Far:
        rings = layers(self.adj, self.masks.index(start))
        return Far(len(rings) - 1, start, min(self.masks[i] for i in rings[-1]))

    def diameter(self) -> Far | None:
        widest = None
        for part in sorted(self.parts(), key=len, reverse=True):
            if widest is None or len(part) - 1 > widest.distance:
                distance, one, other = diameter(self.adj, part[0], self._progress)
                if widest is None or distance > widest.distance:
                    widest = Far(distance, self.masks[one], self.masks[other])
        return widest

    def _reporting(self, items: Iterable[int]) -> Iterator[tuple[int, int]]:
        for number, item in enumerate(items):
            if not (number + 1) % _BETWEEN_REPORTS:
                self._progress.report(states=max(number + 1, self._progress.states))
            yield number, item

    def _tokens(self) -> tuple[int, int]:
        """The vertices that some sets hold and some lack; and those again if most sets hold most, else 0.

        A step between two sets is also one between their complements, so the smaller side will do.
        """
        varying = reduce(or_, self.masks, 0) ^ reduce(and_, self.masks, -1) if self.masks else 0
        held = sum((mask & varying).bit_count() for mask in self.masks[:100])
        return varying, varying * (2 * held > varying.bit_count() * len(self.masks[:100]))

    def _flips(self) -> Iterator[tuple[int, int]]:
        number, (varying, turned) = {mask: i for i, mask in enumerate(self.masks)}, self._tokens()
        for i, mask in self._reporting(self.masks):
            tokens = mask & varying ^ turned
            while tokens:
                token = tokens & -tokens
                tokens ^= token
                if (j := number.get(mask ^ token)) is not None:
                    yield i, j

    def _swaps(self, graph: Graph, rule: Rule) -> Iterator[tuple[int, int]]:
        """Two sets are a step apart if taking a token from each leaves the same set."""
        left: dict[int, list[int]] = {}
        masks, (varying, turned) = self.masks, self._tokens()
        for i, mask in self._reporting(masks):
            for v in members_of(mask & varying ^ turned):
                left.setdefault(mask ^ 1 << v, []).append(i)
        for _, rest in self._reporting(left):
            if not rule.slides:
                yield from combinations(left[rest], 2)
            elif len(left[rest]) > 1:
                at = {(masks[i] ^ rest).bit_length() - 1: i for i in left[rest]}
                yield from ((i, at[u]) for v, i in at.items() for u in graph.adj[v] if u > v and u in at)

    def _joint_jumps(self, tokens: int) -> Iterator[tuple[int, int]]:
        """Likewise with so many tokens taken from each, unless it is less work to compare all pairs."""
        masks, (varying, turned) = self.masks, self._tokens()
        by_size: dict[int, list[int]] = {}
        for i, mask in enumerate(masks):
            by_size.setdefault((mask & varying ^ turned).bit_count(), []).append(i)
        for size, group in by_size.items():
            by_pairs = size <= tokens or 4 * comb(size, tokens) > len(group)
            left: dict[int, list[int]] = {}
            for place, i in enumerate(group):
                self._progress.report()
                if by_pairs:
                    yield from (
                        (j, i) for j in group[:place] if (masks[i] ^ masks[j]).bit_count() <= 2 * tokens
                    )
                    continue
                near: set[int] = set()
                for lifted in map(
                    sum, combinations([1 << v for v in members_of(masks[i] & varying ^ turned)], tokens)
                ):
                    near.update(earlier := left.setdefault(masks[i] ^ lifted, []))
                    earlier.append(i)
                yield from ((j, i) for j in sorted(near))


def tally(components: Components, size: int, example: int, number: int = 1) -> None:
    """Count further components of one size."""
    known = components.get(size)
    components[size] = (
        Alike(number, example) if known is None else Alike(known.number + number, known.example)
    )
