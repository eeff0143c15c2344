"""Tables that hold all of a subtree's timelines at once, as the walks of one graph.

A *moment* is a class of the subtree's partial sets. The rest of the graph sees only its *look*: the members
in the bag, φ's state and the size. Two moments are near if a step leads from one to the other, and what the
step does to the bag and the size can be read off their looks. Under tj and ts, a step that changes the size
is half a move. After each forget and join, moments that look alike and offer the same steps are merged, which
keeps the looks and the length of every walk.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple

from ....base.memo import Memo
from ....compiler.automaton import Compiled
from ....compiler.automaton.base import REJECT
from ...question import Question

Look = tuple[int, int, int]


class Part(NamedTuple):
    """The bag's slots, as bits: all, the start's and the target's. And the subtree's numbers of vertices:
    all, those in both of these sets and those in either."""

    slots: int = 0
    start: int = 0
    target: int = 0
    vertices: int = 0
    both: int = 0
    either: int = 0


class Quotient(NamedTuple):
    """The start's moment is 0, and every moment can be reached from it."""

    part: Part
    looks: list[Look]
    astray: list[int]
    """Per moment: at least so many vertices differ from both the start and the target. Each is a detour."""
    near: list[list[int]]
    target: int
    origins: list[int]
    """Per moment: the child's, or a pair as one number. Merging leaves this empty."""


Making = Generator[int, None, Quotient | None]
"""Yields its work, in steps looked at, and ends with None if the target is out of reach."""


class QuotientTables:
    """The tables of the sequences that never have more than `detours` vertices astray."""

    def __init__(self, compiled: Compiled, question: Question, detours: int) -> None:
        self.whole = True
        """Whether no moment has been left out for its detours."""
        self._automaton = compiled.root
        self._member_bit = compiled.bits([question.problem.variable])
        self._rule = question.rule
        self._detours = detours
        start, target, n = question.start, question.target, question.graph.n
        self._all = Part(vertices=n, both=len(start & target), either=len(start | target))
        self._sizes = question.sizes_passed
        self._weight = int(question.sigma is not None or len(self._sizes) <= n or self._rule.swaps)
        """What a member adds to a look's size: nothing where no size is ruled out."""

    def leaf(self) -> Quotient:
        return Quotient(Part(), [(0, self._automaton.start, 0)], [0], [[]], 0, [])

    def introduce(
        self, child: Quotient, slot: int, around: int, held: int, first: bool, last: bool
    ) -> Making:
        """The start holds the vertex if `first`, the target if `last`. An origin's lowest bit is its own."""
        looks, near, astray, weight, rule = child.looks, child.near, child.astray, self._weight, self._rule
        steps = [self._automaton.introduce[slot, around, held | bit] for bit in (0, self._member_bit)]

        def describe(origin: int) -> tuple[Look, int]:
            a, inside = divmod(origin, 2)
            chosen, state, size = looks[a]
            look = chosen | inside << slot, steps[inside][state], size + weight * inside
            return look, astray[a] + (first == last != inside)

        def moves(origin: int) -> list[int]:
            a, inside = divmod(origin, 2)
            found = [origin ^ 1, *[2 * b + inside for b in near[a]]]
            if rule.swaps:
                chosen, _, size = looks[a]
                size += 2 * inside - 1
                found += [
                    2 * b + 1 - inside
                    for b in near[a]
                    if looks[b][2] == size and (rule.jumps or (looks[b][0] ^ chosen) & around)
                ]
            return found

        more = 1 << slot, first << slot, last << slot, 1, first and last, first or last
        part = Part(*map(sum, zip(child.part, more, strict=True)))
        return self._explore(part, int(first), 2 * child.target + last, describe, moves)

    def forget(self, child: Quotient, slot: int) -> Making:
        looks, near, step, keep = child.looks, child.near, self._automaton.forget[slot], ~(1 << slot)

        def describe(a: int) -> tuple[Look, int]:
            chosen, state, size = looks[a]
            return (chosen & keep, step[state], size), child.astray[a]

        def slides(a: int) -> list[int]:
            """The vertex has met all its neighbours, so its halves of slides can no longer be completed."""
            chosen, _, size = looks[a]
            return [b for b in near[a] if looks[b][2] == size or not (looks[b][0] ^ chosen) >> slot & 1]

        slots, start, target, *counts = child.part
        part = Part(slots & keep, start & keep, target & keep, *counts)
        moves = slides if self._rule.slides else near.__getitem__
        return self._explore(part, 0, child.target, describe, moves)

    def join(self, left: Quotient, right: Quotient) -> Making:
        """An origin is the left moment × the number of right ones + the right moment."""
        slots, start, target = left.part[:3]
        span, join, weight, rule = len(right.looks), self._automaton.join, self._weight, self._rule
        ours, theirs = self._steps_by_effect(left), self._steps_by_effect(right)

        def describe(origin: int) -> tuple[Look, int]:
            a, b = divmod(origin, span)
            (chosen, one, size), (_, other, more) = left.looks[a], right.looks[b]
            shared = ((chosen ^ start) & (chosen ^ target)).bit_count()
            look = chosen, join[one, other], size + more - weight * chosen.bit_count()
            return look, left.astray[a] + right.astray[b] - shared

        def moves(origin: int) -> list[int]:
            a, b = divmod(origin, span)
            found = []
            offers = theirs[b]
            for (flips, hidden), ends in ours[a].items():
                if not flips:
                    found += [c * span + b for c in ends]
                    partners = offers.get((0, -hidden), []) if hidden and rule.jumps else []
                else:
                    partners = offers.get((flips, 0), [])
                    if not hidden and rule.swaps:
                        partners = partners + offers.get((flips, 1), []) + offers.get((flips, -1), [])
                if partners:
                    found += [c * span + d for c in ends for d in partners]
            for hidden in -1, 0, 1:
                found += [a * span + d for d in offers.get((0, hidden), ())]
            return found

        in_bag = slots, start & target, start | target
        counts = zip(left.part[3:], right.part[3:], in_bag, strict=True)
        part = Part(slots, start, target, *[a + b - bits.bit_count() for a, b, bits in counts])
        return self._explore(part, 0, left.target * span + right.target, describe, moves)

    def _steps_by_effect(self, table: Quotient) -> Memo[int, dict[tuple[int, int], list[int]]]:
        """A moment's steps by the slots that they flip and by what forgotten vertices do to the size."""
        looks = table.looks
        levels = [size - self._weight * chosen.bit_count() for chosen, _, size in looks]

        def grouped(a: int) -> dict[tuple[int, int], list[int]]:
            groups: dict[tuple[int, int], list[int]] = {}
            for b in table.near[a]:
                groups.setdefault((looks[a][0] ^ looks[b][0], levels[b] - levels[a]), []).append(b)
            return groups

        return Memo(grouped)

    def _explore(
        self,
        part: Part,
        start: int,
        target: int,
        describe: Callable[[int], tuple[Look, int]],
        moves: Callable[[int], Iterable[int]],
    ) -> Making:
        """The moments that `moves` reach from the origin `start`, as far as the rest could go along."""
        table = Quotient(part, [], [], [], 0, [])
        low, high = (self._sizes[0], self._sizes[-1]) if self._weight else (0, self._all.vertices)
        vertices, both, either = (a - b for a, b in zip(self._all[3:], part[3:], strict=True))

        def number(origin: int) -> int:
            look, astray = describe(origin)
            size = look[2]
            if look[1] == REJECT or not low - vertices <= size <= high:
                return -1
            if astray + max(0, size + both - high, low - size - either) > self._detours:
                self.whole = False
                return -1
            table.looks.append(look)
            table.astray.append(astray)
            table.origins.append(origin)
            return len(table.origins) - 1

        numbers = Memo(number)
        if numbers[start] < 0:
            return None
        for origin in table.origins:
            ends = list(map(numbers.__getitem__, moves(origin)))
            table.near.append([end for end in ends if end >= 0])
            yield len(ends) + 4
        return table._replace(target=numbers[target]) if numbers.get(target, -1) >= 0 else None


def merged(table: Quotient) -> Generator[int, None, tuple[Quotient, list[int]]]:
    """The table up to bisimilarity, with the target kept apart, and the moment that each old one became."""
    marks: list[object] = [*table.looks]
    marks[table.target] = None
    classes = _numbered(marks)
    count, work = 0, sum(map(len, table.near)) // 8
    while count < (count := max(classes) + 1) < len(classes):
        of = classes.__getitem__
        classes = _numbered(zip(classes, [frozenset(map(of, ends)) for ends in table.near], strict=True))
        yield work
    if count == len(classes):
        return table, classes
    astray = [max(table.astray)] * count
    models = [0] * count
    for old, new in enumerate(classes):
        astray[new] = min(astray[new], table.astray[old])
        models[new] = old
    looks = [table.looks[old] for old in models]
    near = [sorted(set(map(classes.__getitem__, table.near[old]))) for old in models]
    return Quotient(table.part, looks, astray, near, classes[table.target], []), classes


def _numbered(marks: Iterable[object]) -> list[int]:
    numbers: dict[object, int] = {}
    return [numbers.setdefault(mark, len(numbers)) for mark in marks]
