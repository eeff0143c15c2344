"""First-order formulas to clauses over the vertices alone, with no auxiliary variable.

The innermost quantifier is never looped over: its body is evaluated for all vertices at once, on masks. Each
outer vertex is tried as a member and as a non-member, so what comes out depends on the formula's meaning far
more than on its spelling.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations
from math import comb
from operator import or_
from typing import NamedTuple, assert_never

from ...base.bits import bits, mask_of
from ...msol.syntax import is_set
from ..formula import (
    And,
    Const,
    Count,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
    Quantifier,
)
from ..walker import subformulas

_WIDEST_PRODUCT = 400
_WIDEST_TABLE = 8
"""A modulus or a `!=` takes a clause for each wrong subset, so it may count only so many open vertices."""
_HEAD_START = 0.05
"""The share of the steps by which grounding may fall behind its pace."""


class TooManyClauses(Exception):
    """The formula is better evaluated than written out."""


class Clause(NamedTuple):
    """X has a vertex of `some_in`, or lacks one of `some_out`, or meets the cube if there is one.

    X meets the cube if it has all of `all_in` and none of `all_out`. So one Clause says "x is out, or all its
    neighbours are", which stands for as many plain clauses as x has neighbours.
    """

    some_in: int = 0
    some_out: int = 0
    all_in: int = 0
    all_out: int = 0

    def plain(self) -> Iterator[Clause]:
        """The same, as clauses without a cube."""
        if not self.all_in | self.all_out:
            yield self
        for v in bits(self.all_in):
            yield Clause(self.some_in | 1 << v, self.some_out)
        for v in bits(self.all_out):
            yield Clause(self.some_in, self.some_out | 1 << v)


_FALSE = Clause()


def _clause(some_in: int, some_out: int, all_in: int, all_out: int) -> list[Clause]:
    """The clause with no vertex named twice, or nothing if it always holds."""
    if some_in & some_out:
        return []
    if not all_in | all_out or all_in & (some_in | all_out) or all_out & some_out:
        return [Clause(some_in, some_out)]
    all_in &= ~some_out
    all_out &= ~some_in
    cube = all_in | all_out
    if cube.bit_count() > 1:
        return [Clause(some_in, some_out, all_in, all_out)]
    return [Clause(some_in | all_in, some_out | all_out)] if cube else []


class Grounder:
    """Grounds formulas without set quantifiers, within a number of steps that is shared by all of them."""

    def __init__(
        self,
        adjacent: Sequence[int],
        variable: str,
        labels: Mapping[str, int],
        steps: int,
        tick: Callable[[], None],
    ) -> None:
        self._adjacent = adjacent
        self._everything = (1 << len(adjacent)) - 1
        self._variable = variable
        self._labels = labels
        self._steps = steps
        self._tick = tick
        self._vertex: dict[str, int] = {}
        self._assumed: dict[str, bool] = {}
        """For some vertex variables, whether they are taken to be in X."""
        self._asked: dict[Formula, bool] = {}
        self._counts: dict[tuple[object, ...], int] = {}
        self._balls: dict[tuple[int, int], int] = {}

    def ground(self, formula: Formula) -> list[Clause]:
        self._vertex, self._assumed = {}, {}
        return self._clauses(formula)

    def spend(self, steps: int = 1) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise TooManyClauses
        if self._steps & 127 < steps:
            self._tick()

    def _clauses(self, formula: Formula) -> list[Clause]:
        if self._variable not in formula.free:
            return [] if self._truth(formula, "")[0] else [_FALSE]
        match formula:
            case Member():
                return [] if self._assumed[formula.vertex] == formula.positive else [_FALSE]
            case Or():
                return self._any(map(self._clauses, formula.parts))
            case And():
                return [clause for part in formula.parts for clause in self._clauses(part)]
            case Exists() | Forall():
                return self._quantified(formula)
            case Count():
                return self._counted(formula)
            case Const() | Edge() | Equal() | Near() | Induced() | Joined():
                raise TypeError(f"{formula} has no clauses on masks")
        assert_never(formula)

    def _by_membership(self, formula: Quantifier) -> tuple[int, int, int, int]:
        """The body's `_truth` for vertices in X, and then for vertices outside it."""
        y = formula.variable
        self._assumed[y] = True
        inside = self._truth(formula.body, y)
        self._assumed[y] = False
        outside = self._truth(formula.body, y)
        del self._assumed[y]
        return *inside, *outside

    def _counted(self, formula: Count) -> list[Clause]:
        """Only if each vertex counts or not by its own membership, and the combinations are few."""
        surely_in, maybe_in, surely_out, maybe_out = self._by_membership(formula)
        if (surely_in, surely_out) != (maybe_in, maybe_out):
            raise TooManyClauses
        certain, open_ones = (surely_in & surely_out).bit_count(), bits(surely_in ^ surely_out)
        size, masks = len(open_ones), [1 << v for v in open_ones]
        if formula.period > 1 or (not formula.period and not formula.positive):
            if size > _WIDEST_TABLE:
                raise TooManyClauses
            wrong = (number for number in range(size + 1) if not formula.admits(certain + number))
            ways = [sum(some) for number in wrong for some in combinations(masks, number)]
            members = [(counting ^ surely_out) & (surely_in ^ surely_out) for counting in ways]
            self.spend(len(members))
            return [Clause(surely_in ^ surely_out ^ inside, inside) for inside in members]
        counting, other = surely_in & ~surely_out, surely_out & ~surely_in
        needed, clauses = formula.first - certain, []
        if formula.positive:
            clauses += self._all_but(size - needed, counting, other)
        if not formula.positive or not formula.period:
            clauses += self._all_but(needed - formula.period, other, counting)
        return clauses

    def _all_but(self, spare: int, inside: int, outside: int) -> list[Clause]:
        """X has all of `inside` and none of `outside`, but for so many: after that many, no more."""
        masks = [1 << v for v in sorted(bits(inside | outside))]
        if not 0 <= spare < len(masks):
            return [_FALSE] * (spare < 0)
        if comb(len(masks) - 1, spare) > max(_WIDEST_PRODUCT, len(masks)):
            raise TooManyClauses
        clauses = []
        for some in combinations(masks[:-1], spare):
            self.spend()
            failing, later = sum(some), -2 * some[-1] if some else -1
            clauses += _clause(failing & inside, failing & outside, later & inside, later & outside)
        return clauses

    def _quantified(self, formula: Exists | Forall) -> list[Clause]:
        """The vertices for which the body is settled give one clause. The others are grounded one by one."""
        surely_in, maybe_in, surely_out, maybe_out = self._by_membership(formula)
        cases = self._cases(formula, maybe_in ^ surely_in, maybe_out ^ surely_out)
        if isinstance(formula, Exists):
            options = [_clause(surely_in, surely_out, 0, 0)]
            if options[0]:
                options += [[Clause(inside, outside), *found] if inside | outside else found
                            for inside, outside, found in cases]  # fmt: skip
            return self._any(options)
        all_in, all_out = self._everything ^ maybe_out, self._everything ^ maybe_in
        clauses = _clause(0, 0, all_in, all_out) if all_in | all_out else []
        for inside, outside, found in cases:
            for some_in, some_out, all_in, all_out in found:
                clauses += _clause(some_in | outside, some_out | inside, all_in, all_out)
        return clauses

    def _cases(
        self, formula: Exists | Forall, as_member: int, as_stranger: int
    ) -> Iterator[tuple[int, int, list[Clause]]]:
        """The vertex taken to be in X (or 0), the one taken to be out (or 0), and the body's clauses then."""
        y = formula.variable
        if formula not in self._asked:
            self._asked[formula] = any(
                isinstance(part, Member) and (part.vertex, part.set) == (y, self._variable)
                for part in subformulas(formula)
            )
        asked = self._asked[formula]
        cases = (True, as_member), (False, as_stranger if asked else 0)
        floor = pace = 0.0
        # The outermost loop stops early if, at its pace so far, the steps will not last.
        if not self._vertex:
            floor = self._steps * (1 - _HEAD_START)
            pace = self._steps / (1 + sum(vertices.bit_count() for _, vertices in cases))
        for member, vertices in cases:
            for v in bits(vertices):
                self.spend()
                if pace and self._steps < (floor := floor - pace):
                    raise TooManyClauses
                self._vertex[y], self._assumed[y] = v, member
                found = self._clauses(formula.body)
                del self._vertex[y], self._assumed[y]
                bit = asked << v
                yield (bit, 0, found) if member else (0, bit, found)

    def _any(self, options: Iterable[list[Clause]]) -> list[Clause]:
        """The disjunction, multiplied out."""
        product = [_FALSE]
        for option in options:
            if not option:
                return []
            if _FALSE in option:
                continue
            if product == [_FALSE]:
                product = option
                continue
            grown: dict[Clause, None] = {}
            for a in product:
                for b in option:
                    for some_in, some_out, all_in, all_out in b.plain() if a.all_in | a.all_out else [b]:
                        self.spend()
                        cube = all_in | a.all_in, all_out | a.all_out
                        grown.update(
                            dict.fromkeys(_clause(some_in | a.some_in, some_out | a.some_out, *cube))
                        )
                if len(grown) > max(_WIDEST_PRODUCT, len(product), len(option)):
                    raise TooManyClauses
            product = list(grown)
        return product

    def _truth(self, formula: Formula, y: str) -> tuple[int, int]:
        """The vertices y for which the formula surely holds, and those for which it may.

        What is neither placed nor assumed counts as unknown. For a formula that does not mention X and whose
        other variables are placed, the two masks are equal.
        """
        everything = self._everything
        if isinstance(formula, (Member, Edge, Equal, Near)):
            mask = self._atom(formula, y)
            if mask is None:
                return 0, everything
            if not formula.positive:
                mask ^= everything
            return mask, mask
        if isinstance(formula, Const):
            return (everything, everything) if formula.value else (0, 0)
        if isinstance(formula, (And, Or)):
            return self._combined(isinstance(formula, And), (self._truth(part, y) for part in formula.parts))
        assert isinstance(formula, Quantifier)
        if self._variable in formula.free and not self._vertex:
            return 0, everything
        if isinstance(formula, Count):
            return self._truth_of_count(formula, y)
        universal = isinstance(formula, Forall)
        surely, maybe = self._truth(formula.body, formula.variable)
        if y not in formula.free:
            if universal:
                return everything * (surely == everything), everything * (maybe == everything)
            return everything * (surely != 0), everything * (maybe != 0)
        if any(not is_set(name) and name != y and name not in self._vertex for name in formula.free):
            return 0, everything
        return self._combined(universal, self._each(formula, y, everything ^ surely if universal else maybe))

    def _truth_of_count(self, formula: Count, y: str) -> tuple[int, int]:
        everything = self._everything
        if y not in formula.free:
            low, high = (mask.bit_count() for mask in self._truth(formula.body, formula.variable))
            verdicts = {formula.admits(number) for number in (low, high)}
            if low < high and formula.period != 1:
                return 0, everything
            return everything * all(verdicts), everything * any(verdicts)
        others = [name for name in formula.free if not is_set(name) and name != y]
        if self._variable in formula.free or any(name not in self._vertex for name in others):
            return 0, everything
        key = formula, *map(self._vertex.__getitem__, others)
        if key not in self._counts:
            holding = []
            for v in range(len(self._adjacent)):
                self.spend()
                self._vertex[y] = v
                holding += [v] * (self._truth_of_count(formula, "")[0] != 0)
            del self._vertex[y]
            self._counts[key] = mask_of(holding)
        return self._counts[key], self._counts[key]

    def _each(self, formula: Exists | Forall, y: str, vertices: int) -> Iterator[tuple[int, int]]:
        for v in bits(vertices):
            self.spend()
            self._vertex[formula.variable] = v
            truth = self._truth(formula.body, y)
            del self._vertex[formula.variable]
            yield truth

    def _combined(self, conjunction: bool, truths: Iterable[tuple[int, int]]) -> tuple[int, int]:
        everything = self._everything
        surely = maybe = everything if conjunction else 0
        for low, high in truths:
            if conjunction:
                surely, maybe = surely & low, maybe & high
                if not maybe:
                    break
            else:
                surely, maybe = surely | low, maybe | high
                if surely == everything:
                    break
        return surely, maybe

    def _ball(self, centre: int, radius: int) -> int:
        if (centre, radius) not in self._balls:
            self.spend()
            ball = rim = 1 << centre
            for _ in range(radius):
                rim = reduce(or_, map(self._adjacent.__getitem__, bits(rim)), 0) & ~ball
                if not rim:
                    break
                ball |= rim
            self._balls[centre, radius] = ball
        return self._balls[centre, radius]

    def _atom(self, atom: Member | Edge | Equal | Near, y: str) -> int | None:
        """The vertices y for which the atom, taken as positive, holds. None if that is unknown."""
        if isinstance(atom, Member):
            if atom.set == self._variable:
                member = self._assumed.get(atom.vertex)
                return None if member is None else self._everything if member else 0
            row, other = self._labels[atom.set], atom.vertex
        else:
            one, other = (atom.right, atom.left) if atom.left == y else (atom.left, atom.right)
            v = self._vertex.get(one)
            if v is None:
                return None
            row = self._adjacent[v] if isinstance(atom, Edge) else 1 << v
            if isinstance(atom, Near):
                row = self._ball(v, atom.radius)
        if other == y:
            return row
        w = self._vertex.get(other)
        return None if w is None else self._everything if row >> w & 1 else 0
