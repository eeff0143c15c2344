"""Tables of timelines: one automaton for φ serves every set of a sequence.

A *timeline* is a sequence as a subtree sees it: the steps of the bag's vertices (its labels), a stretch
before, between and after them, and the number of *detours*, which are pairs of flips of one vertex beyond the
one flip that the difference of start and target may demand.

Under tj and ts a label may name one half of a move. If the level differs across it, a forgotten vertex is the
other half; if not, that half is still to come.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from itertools import product, repeat
from sys import maxsize
from typing import NamedTuple

from ....base.memo import Memo
from ....compiler.automaton.base import Letter
from ...question import Question
from .constraints import NOBODY, Constraint, Labels, sign
from .stretches import EMPTY, Cuts, Stretches
from .sweep import Sweep, Table

TARGET = "the target"
"""The name under which letters tell the target set. No variable has it."""

Row = tuple[int, tuple[int, ...]]
"""A timeline's detours and stretches."""
Timeline = tuple[Labels, Row]


class Origin(NamedTuple):
    """What a timeline was made from: one of the child's, with a join's left one or the new vertex's cuts."""

    child: Timeline
    left: Timeline | None = None
    cuts: tuple[Cuts, ...] = ()


class Timelines(NamedTuple):
    """The timelines by their labels, and how many vertices of the subtree only the target or start holds."""

    rows: dict[Labels, tuple[Row, ...]]
    entering: int
    leaving: int


_Found = defaultdict[Labels, dict[Row, Origin]]


class TimelineTables:
    """The timelines with at most `detours` detours. If `exact`, fewer detours are no better than more."""

    def __init__(
        self,
        sweep: Sweep,
        stretches: Stretches,
        question: Question,
        constraint: Constraint,
        detours: int,
        exact: bool,
    ) -> None:
        self.stretches = stretches
        self.weight = constraint.weight
        self.member_bit = sweep.compiled.bits([question.problem.variable])
        self.origins: dict[tuple[Table[Timelines], Hashable], _Found] = {}
        """By the child's table, and the introduced letter, the forgotten slot or the join's left table."""
        self._target_bit = sweep.compiled.bits([TARGET])
        self._tick = sweep.tick
        self._rule = question.rule
        self._entering = len(question.target - question.start)
        self._leaving = len(question.start - question.target)
        self._fits = constraint.fits and constraint.fits(stretches)
        self._detours = detours
        self._exact = exact
        self._tables: dict[Hashable, Table[Timelines]] = {}
        self._tally = Memo(_tally)

    def accepted(self, root: Table[Timelines]) -> Timeline | None:
        """A timeline of the root that is a sequence."""
        accepts, points = self.stretches.automaton.accepts, self.stretches.points
        for detours, row in sorted(root.rows.rows[()]):
            if (
                (detours == self._detours or not self._exact)
                and (self._fits is None or self._fits((), row, 0, 0))
                and all(accepts[state] for state, _ in points[row[0]])
            ):
                return (), (detours, row)
        return None

    def leaf(self) -> Table[Timelines] | None:
        stretch = self.stretches.extend[EMPTY, (self.stretches.automaton.start, 0)]
        return Table(Timelines({(): ((0, (stretch,)),)}, 0, 0)) if stretch else None

    def introduce(
        self, child: Table[Timelines], slot: int, around: int, held: int
    ) -> Table[Timelines] | None:
        inside, at_last = bool(held & self.member_bit), bool(held & self._target_bit)
        differs = inside != at_last
        letters = (slot, around, held & ~self.member_bit), (slot, around, held | self.member_bit)
        still = self.stretches.introduce[letters[inside]].__getitem__
        found: _Found = defaultdict(dict)
        for labels, rows in child.rows.rows.items():
            for row in rows:
                most = 2 * (self._detours - row[0]) + differs
                if not most:
                    if all(new := tuple(map(still, row[1]))):
                        found[labels][row[0], new] = Origin((labels, row))
                    continue
                self._tick()
                for flips, steps, new, cuts in self._flipping(labels, row[1], letters, inside, most):
                    if flips & 1 == differs:
                        found[steps][row[0] + flips // 2, new] = Origin((labels, row), None, cuts)
        self.origins[child, (slot, around, held)] = found
        _, entering, leaving = child.rows
        return self._table(found, entering + (at_last > inside), leaving + (at_last < inside))

    def _flipping(
        self, labels: Labels, row: tuple[int, ...], letters: tuple[Letter, Letter], inside: bool, most: int
    ) -> list[tuple[int, Labels, tuple[int, ...], tuple[Cuts, ...]]]:
        """The ways to flip a new vertex up to `most` times. `letters` are how it reads outside the set and
        inside. A cut after a stretch's last point that is a half completes the label that follows."""
        slot, around, _ = letters[0]
        turns = ((NOBODY, slot), (slot, NOBODY)) * (most // 2 + 1)
        cut, points = self.stretches.cut, self.stretches.points
        ways: list[tuple[int, Labels, tuple[int, ...], tuple[Cuts, ...]]] = [(0, (), (), ())]
        for i, stretch in enumerate(row):
            label = labels[i : i + 1]
            lacks = None
            if label and self._rule.swaps and NOBODY in label[0] and not self._jumps(stretch, row[i + 1]):
                other = max(label[0])
                if self._rule.jumps or around >> other & 1:
                    lacks = label[0][0] == NOBODY
                    whole = (slot, other) if lacks else (other, slot)
                    last = ((len(points[stretch]) - 1, True),)
            longer = []
            for flips, steps, new, made in ways:
                now = inside ^ flips & 1
                for pieces, cuts in cut[
                    stretch, 0, letters[now], letters[1 - now], 1 - 2 * now, most - flips
                ]:
                    total, before = flips + len(cuts), steps + turns[now : now + len(cuts)]
                    longer.append((total, before + label, new + pieces, (*made, cuts)))
                    if total < most and lacks == inside ^ total & 1:
                        longer.append((total + 1, (*before, whole), new + pieces, (*made, cuts + last)))
            ways = longer
            if len(ways) > 200:
                self._tick(len(ways))
        return ways

    def _jumps(self, before: int, after: int) -> bool:
        points = self.stretches.points
        return points[before][-1][1] != points[after][0][1]

    def forget(self, child: Table[Timelines], slot: int) -> Table[Timelines] | None:
        append = self.stretches.append
        found: _Found = defaultdict(dict)
        for labels, rows in child.rows.rows.items():
            self._tick()
            remaining, plan = forgetting(labels, slot, self.weight)
            for row in rows:
                if self._rule.slides and self._stranded(labels, row[1], slot):
                    continue
                new: list[int] = []
                for stretch, (merges, shift) in zip(row[1], plan, strict=True):
                    new.append(append[new.pop() if merges else EMPTY, stretch, slot, shift])
                    if not new[-1]:
                        break
                else:
                    found[remaining][row[0], tuple(new)] = Origin((labels, row))
        self.origins[child, slot] = found
        return self._table(found, child.rows.entering, child.rows.leaving)

    def _stranded(self, labels: Labels, row: tuple[int, ...], slot: int) -> bool:
        """Whether a slide of the slot's vertex still lacks its other half, which must be a neighbour."""
        return any(
            slot in label and NOBODY in label and not self._jumps(before, after)
            for label, before, after in zip(labels, row[:-1], row[1:], strict=True)
        )

    def join(self, left: Table[Timelines], right: Table[Timelines]) -> Table[Timelines] | None:
        shuffles = self.stretches.shuffles.__getitem__
        found: _Found = defaultdict(dict)
        entering = leaving = 0
        for labels in left.rows.rows:
            if labels not in right.rows.rows:
                continue
            shared, entering, leaving = self._tally[labels]
            outside = (
                self._entering + self._leaving + entering + leaving - sum(left.rows[1:] + right.rows[1:])
            )
            theirs = [(row, self._completed(row[1])) for row in right.rows.rows[labels]]
            for one in left.rows.rows[labels]:
                self._tick()
                completed = self._completed(one[1])
                for other, also in theirs:
                    detours = one[0] + other[0] - shared
                    if detours <= self._detours and not completed & also:
                        # Each half of a jump that stays unpaired here needs a flip outside the subtree.
                        most = outside + 2 * (self._detours - detours) if self._rule.jumps else maxsize
                        for new in product(*map(shuffles, zip(one[1], other[1], repeat(most)))):
                            found[labels][detours, new] = Origin((labels, other), (labels, one))
        self.origins[right, left] = found
        return self._table(
            found,
            left.rows.entering + right.rows.entering - entering,
            left.rows.leaving + right.rows.leaving - leaving,
        )

    def _completed(self, row: tuple[int, ...]) -> int:
        """The labels, as bits, whose other half is a forgotten vertex."""
        if not self._rule.swaps:
            return 0
        return sum([self._jumps(row[i], row[i + 1]) << i for i in range(len(row) - 1)])

    def _table(self, found: _Found, entering: int, leaving: int) -> Table[Timelines] | None:
        """The timelines that fit the constraint and that no other covers. `found` is left with just those."""
        adds = self._entering - entering + self._detours
        removes = self._leaving - leaving + self._detours
        fits = self._fits
        kept = {}
        for labels, origins in found.items():
            rows = sorted(origins)
            if fits is not None:
                rows = [row for row in rows if fits(labels, row[1], adds - row[0], removes - row[0])]
            if len(rows) > 1:
                self._tick()
                rows = self._undominated(rows)
            if len(rows) < len(origins):
                found[labels] = {row: origins[row] for row in rows}
            if rows:
                kept[labels] = tuple(rows)
        if not kept:
            return None
        self._tick(sum(map(len, kept.values())))
        key = frozenset(kept.items()), entering, leaving
        return self._tables.setdefault(key, Table(Timelines(kept, entering, leaving)))

    def _undominated(self, rows: list[Row]) -> list[Row]:
        """Of sorted rows."""
        first: dict[int, int] = {}
        alike = {}
        for i, (detours, _) in enumerate(rows):
            alike[detours] = (2 << i) - (1 << first.setdefault(detours, i) if self._exact else 1)
        kept = self.stretches.undominated([row[1] for row in rows], [alike[row[0]] for row in rows])
        return [rows[i] for i in kept]


def forgetting(labels: Labels, slot: int, weight: int) -> tuple[Labels, list[tuple[bool, int]]]:
    """The labels that outlast the slot's vertex; and for each stretch, whether it merges with the one before
    and what the vertex adds to its levels."""
    remaining = []
    plan = [(False, 0)]
    shift = 0
    for label in labels:
        rest = NOBODY if label[0] == slot else label[0], NOBODY if label[1] == slot else label[1]
        shift += weight * (sign(label) - sign(rest))
        plan.append((rest == (NOBODY, NOBODY), shift))
        if not plan[-1][0]:
            remaining.append(rest)
    return tuple(remaining), plan


def _tally(labels: Labels) -> tuple[int, int, int]:
    """The detours of the bag's vertices, and how many of them enter the set and leave it for good."""
    removed, added = [label[0] for label in labels], [label[1] for label in labels]
    counts = [(added.count(slot), removed.count(slot)) for slot in {*removed, *added} - {NOBODY}]
    return sum(map(min, counts)), sum(a > r for a, r in counts), sum(a < r for a, r in counts)
