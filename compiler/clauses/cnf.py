"""Clauses under construction, and cardinality constraints.

A literal is a signed variable number, as in DIMACS. Variable 1 is true in every model, so constants are
literals too.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isqrt

TRUE = 1
FALSE = -1

Tick = Callable[[], object]
"""Called every few milliseconds of work. It may raise, to stop the work."""


def idle() -> None:
    """The tick of a caller that never stops the work."""


def constants(members: frozenset[int], n: int) -> list[int]:
    """A fixed set as one literal per vertex."""
    return [TRUE if v in members else FALSE for v in range(n)]


class Cnf:
    """`top` is the last variable given out."""

    def __init__(self, tick: Tick = idle) -> None:
        self.tick = tick
        self.top = TRUE
        self.clauses: list[Sequence[int]] = [(TRUE,)]

    def fresh(self) -> int:
        self.top += 1
        return self.top

    def block(self, size: int) -> list[int]:
        """That many fresh variables."""
        self.top += size
        return list(range(self.top - size + 1, self.top + 1))

    def add(self, clause: Sequence[int]) -> None:
        if TRUE not in clause:
            self.clauses.append([literal for literal in clause if literal != FALSE] or (FALSE,))

    def either(self, a: int, b: int) -> int:
        """A literal that holds just if one of the two does."""
        some = self.fresh()
        self.clauses += (-a, some), (-b, some), (a, b, -some)
        return some

    def unary_count(self, literals: Sequence[int], digits: int) -> list[int]:
        """Literal j holds just if more than j of the literals do. It is a totalizer with both directions."""
        if len(literals) < 2:
            return [*literals, *[FALSE] * digits][:digits]
        if len(literals) > 32:
            self.tick()
        half, size = len(literals) // 2, min(digits, len(literals))
        left, right = (
            [TRUE, *self.unary_count(part, size), FALSE] for part in (literals[:half], literals[half:])
        )
        total = self.block(size)
        for j, digit in enumerate(total, 1):
            for i in range(j + 1):
                self.add((-left[i], -right[j - i], digit))
            for i in range(1, j + 1):
                self.add((left[i], right[j + 1 - i], -digit))
        return total + [FALSE] * (digits - size)

    def at_most_one(self, literals: Sequence[int]) -> int:
        """Allow at most one of the literals, and return a literal that says whether one holds.

        The literals fill a square, of which at most one row and one column are in use.
        """
        clauses = self.clauses
        if len(literals) < 2:
            return literals[0] if literals else FALSE
        if len(literals) <= 6:
            some = self.fresh()
            clauses += [(-a, -b) for i, a in enumerate(literals) for b in literals[:i]]
            clauses += [(-literal, some) for literal in literals]
            clauses.append((-some, *literals))
            return some
        self.tick()
        width = isqrt(len(literals) - 1) + 1
        rows, columns = self.block(-(-len(literals) // width)), self.block(width)
        clauses += [(-literal, rows[i // width]) for i, literal in enumerate(literals)]
        clauses += [(-literal, columns[i % width]) for i, literal in enumerate(literals)]
        clauses += [(-row, *literals[i * width : (i + 1) * width]) for i, row in enumerate(rows)]
        self.at_most_one(columns)
        return self.at_most_one(rows)


class Counter:
    """A totalizer that writes only the clauses needed by the bounds that are asked for."""

    __slots__ = ("_cnf", "_halves", "_literals", "_reached")

    def __init__(self, cnf: Cnf, literals: Sequence[int]) -> None:
        self._cnf = cnf
        self._literals = literals
        self._halves: tuple[Counter, Counter] | None = None
        self._reached = {1: literals[0]} if len(literals) == 1 else {}

    def __len__(self) -> int:
        return len(self._literals)

    def at_most(self, count: int) -> int:
        """A literal that can be true just when at most `count` of the literals are."""
        return -self._reaches(count + 1)

    def _reaches(self, count: int) -> int:
        literals = self._literals
        if not 0 < count <= len(literals):
            return TRUE if count <= 0 else FALSE
        reached = self._reached.get(count)
        if reached is None:
            cnf = self._cnf
            if len(literals) > 32:
                cnf.tick()
            if self._halves is None:
                half = len(literals) // 2
                self._halves = Counter(cnf, literals[:half]), Counter(cnf, literals[half:])
            left, right = self._halves
            reached = self._reached[count] = cnf.fresh()
            for share in range(max(0, count - len(right)), min(count, len(left)) + 1):
                cnf.add((-left._reaches(share), -right._reaches(count - share), reached))
        return reached
