"""Stretches: what a subtree goes through between two steps of its bag.

A *point* is φ's state at one moment, with the *level*: how far the forgotten vertices have then moved the
set's size. A *stretch* is a sequence of points, each reached from the last by steps of forgotten vertices.
The rest of the graph may take its own steps at any of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ....base.memo import Memo
from ....compiler.automaton.base import REJECT, Automaton, Letter, maximal

Point = tuple[int, int]
Cuts = tuple[tuple[int, bool], ...]
"""Where a vertex flips: after which point, and whether as the missing half of the move that follows it."""
Path = tuple[tuple[int, int], ...]
"""A walk through two stretches at once, as pairs of positions."""

EMPTY = 0
"""The stretch of no point. As a result, it says that φ fails at one."""


class Stretches:
    """Interns stretches as integers, each in its shortest form, and remembers all work on them.

    If `rigid`, the rest of the graph sees every change of level, and not just how high the levels are. If
    `pairing`, such a change is half of a token's jump, and a change the other way can be the other half.
    """

    def __init__(
        self, automaton: Automaton[Any], rigid: bool, pairing: bool, tick: Callable[[], None]
    ) -> None:
        self.automaton = automaton
        self._rigid = rigid
        self._pairing = pairing
        self._tick = tick
        self.points: list[tuple[Point, ...]] = [()]
        self.signs = [""]
        """If rigid, each stretch's changes of level. A stretch covers only those with the same signs."""
        self._numbers: dict[tuple[Point, ...], int] = {}
        self.extend = Memo(self._extended)
        self.covers = Memo(self._covers)
        self.introduce = Memo(self._introducer)
        self.cut = Memo(self._cut)
        self.append = Memo(self._appended)
        self.shuffles = Memo(self._shuffles)

    def _as_good(self, one: Point, other: Point) -> bool:
        """Whether every completion that works for `other` works for `one` too."""
        if one[1] != other[1] and (self._rigid or one[1] > other[1]):
            return False
        return self.automaton.implies[other[0], one[0]]

    def _extended(self, key: tuple[int, Point]) -> int:
        """A stretch with one more point, less the points that lie in goodness between that and an earlier
        one. A sequence can wait at the better of the two points, so those between them rule nothing out."""
        stretch, new = key
        if new[0] == REJECT:
            return EMPTY
        points, as_good = self.points[stretch], self._as_good
        keep = len(points)
        rising = falling = True
        for i in range(len(points) - 2, -1, -1):
            rising = rising and as_good(new, points[i + 1])
            falling = falling and as_good(points[i + 1], new)
            if (rising and all(as_good(point, points[i]) for point in points[i + 1 :])) or (
                falling and all(as_good(points[i], point) for point in points[i + 1 :])
            ):
                keep = i + 1
            elif not rising and not falling:
                break
        points = points[:keep] if keep and points[keep - 1] == new else (*points[:keep], new)
        number = self._numbers.get(points)
        if number is None:
            number = self._numbers[points] = len(self.points)
            self.points.append(points)
            change = new[1] - self.points[stretch][-1][1] if self._rigid and stretch else 0
            self.signs.append(self.signs[stretch] + "+" * change + "-" * -change)
            if not number & 63:
                self._tick()
        return number

    def _continued(self, stretch: int, points: Iterable[Point]) -> int:
        for point in points:
            stretch = self.extend[stretch, point]
            if not stretch:
                break
        return stretch

    def _covers(self, pair: tuple[int, int]) -> bool:
        """Whether the first can keep pace with the second so as to be at least as good at every moment."""
        ours, theirs, as_good = self.points[pair[0]], self.points[pair[1]], self._as_good
        if not as_good(ours[-1], theirs[-1]):
            return False
        entered = 1
        for point in ours:
            reached = 0
            for j, other in enumerate(theirs):
                if (entered | reached << 1) >> j & 1 and as_good(point, other):
                    reached |= 1 << j
            if not reached:
                return False
            entered = reached | reached << 1
        return bool(entered >> len(theirs))

    def undominated(self, rows: Sequence[tuple[int, ...]], alike: Sequence[int] | None = None) -> list[int]:
        """The positions of the `rows`, of equally many stretches, that no other covers stretch by stretch.

        `alike` has for each row, as bits, the rows that may stand in for it. Sets of rows are bits here, so
        that the work is quadratic only in the few distinct stretches of a column.
        """
        alive = (1 << len(rows)) - 1
        rivals = [alive] * len(rows) if alike is None else alike
        covers = self.covers
        for column in zip(*rows, strict=True):
            holders = dict.fromkeys(column, 0)
            if len(holders) > 1:
                for i, stretch in enumerate(column):
                    holders[stretch] |= 1 << i
                coverers = {}
                for group in self._comparable(holders):
                    for stretch in group:
                        if len(group) > 15:
                            self._tick()
                        bits = holders[stretch]
                        for other in group:
                            if other != stretch and covers[other, stretch]:
                                bits |= holders[other]
                        coverers[stretch] = bits
                rivals = [bits & coverers[stretch] for bits, stretch in zip(rivals, column, strict=True)]
        kept = []
        for i in range(len(rows) - 1, -1, -1):
            if rivals[i] & alive == 1 << i:
                kept.append(i)
            else:
                alive ^= 1 << i
        return kept

    def _comparable(self, stretches: Iterable[int]) -> Iterable[list[int]]:
        groups: dict[str, list[int]] = {}
        for stretch in stretches:
            groups.setdefault(self.signs[stretch], []).append(stretch)
        return groups.values()

    def _introducer(self, letter: Letter) -> Memo[int, int]:
        """What becomes of a stretch if a vertex joins the bag and does not flip during it."""
        step = self.automaton.introduce[letter]
        return Memo(
            lambda s: self._continued(EMPTY, [(step[state], level) for state, level in self.points[s]])
        )

    def _cut(self, key: tuple[int, int, Letter, Letter, int, int]) -> list[tuple[tuple[int, ...], Cuts]]:
        """The pieces that a stretch falls into, from position `begin` on, if a vertex joins the bag and flips
        up to `most` times. It reads as `now`, then as `flipped`; its first flip has the `sign`."""
        stretch, begin, now, flipped, sign, most = key
        self._tick()
        points, step = self.points[stretch], self.automaton.introduce[now]
        found: list[dict[tuple[int, ...], Cuts]] = [{} for _ in range(most + 1)]
        piece = EMPTY
        for i in range(begin, len(points)):
            state, level = points[i]
            piece = self.extend[piece, (step[state], level)]
            if not piece:
                break
            if most:
                completes = self._pairing and i + 1 < len(points) and points[i + 1][1] == level - sign
                for half in (False, True)[: 1 + completes]:
                    for pieces, cuts in self.cut[stretch, i + half, flipped, now, -sign, most - 1]:
                        found[len(pieces)][piece, *pieces] = (i, half), *cuts
        else:
            found[0][piece,] = ()
        ways = []
        for same in found:
            rows = list(same)
            ways += [(rows[i], same[rows[i]]) for i in self.undominated(rows)]
        return ways

    def _appended(self, key: tuple[int, int, int, int]) -> int:
        """`head` followed by `tail`, in which the slot is forgotten and the levels are shifted."""
        head, tail, slot, shift = key
        step = self.automaton.forget[slot]
        return self._continued(head, [(step[state], level + shift) for state, level in self.points[tail]])

    def _shuffles(self, key: tuple[int, int, int]) -> dict[int, Path]:
        """The best ways to interleave the stretches of a join's two sides with at most `most` signs left."""
        left, right, most = key
        ours, theirs, signs = self.points[left], self.points[right], self.signs
        if most > len(signs[left]) + len(signs[right]):
            return self.shuffles[left, right, len(signs[left]) + len(signs[right])]
        join, extend, covers = self.automaton.join, self.extend, self.covers
        reach: dict[tuple[int, int], dict[int, Path]] = {(-1, 0): {EMPTY: ()}}
        here: dict[int, Path] = {}
        for i, (a, low) in enumerate(ours):
            for j, (b, high) in enumerate(theirs):
                point = join[a, b], low + high
                here = {}
                if point[0] == REJECT:
                    continue
                sources = [(i - 1, j), (i, j - 1)]
                if self._pairing and i and j and low - ours[i - 1][1] == theirs[j - 1][1] - high != 0:
                    sources.append((i - 1, j - 1))
                for source in sources:
                    for stretch, path in reach.get(source, {}).items():
                        if len(signs[stretch := extend[stretch, point]]) <= most:
                            here[stretch] = *path, (i, j)
                if len(here) > 1:
                    self._tick()
                    groups = self._comparable(sorted(here))
                    here = {s: here[s] for group in groups for s in maximal(group, lambda s, t: covers[s, t])}
                reach[i, j] = here
        return here
