"""Boolean circuits as clauses. A literal is a variable's number, or its negative, as in DIMACS."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property

TRUE, FALSE = 1, -1
MOST_CLAUSES = 12_000_000


class TooLarge(Exception):
    """The check would pass one of the checker's limits, so the certificate is neither right nor wrong."""


def check_size(size: int) -> None:
    if size > MOST_CLAUSES:
        raise TooLarge(f"an obligation would pass the checker's limit of {MOST_CLAUSES:,} clauses")


class Circuit:
    """Each gate's variable is equivalent to what the gate computes, so a gate rules out no input."""

    def __init__(self) -> None:
        self.top = 1
        self.clauses: list[Sequence[int]] = [(TRUE,)]
        self.gates: dict[int, tuple[int, ...]] = {}
        """For a gate's variable, the literals whose conjunction it is."""
        self._known: dict[tuple[int, ...], int] = {}
        self._counters: dict[tuple[int, ...], Counter] = {}

    def fresh(self) -> int:
        check_size(max(self.top, len(self.clauses)))
        self.top += 1
        return self.top

    def require(self, *clause: int) -> None:
        if TRUE not in clause:
            self.clauses.append(clause)

    def all(self, literals: Iterable[int]) -> int:
        parts = set()
        for literal in literals:
            if literal == FALSE or -literal in parts:
                return FALSE
            parts.add(literal)
        parts.discard(TRUE)
        if len(parts) < 2:
            return parts.pop() if parts else TRUE
        key = tuple(sorted(parts))
        if key not in self._known:
            gate = self._known[key] = self.fresh()
            self.gates[gate] = key
            self.clauses += [(-gate, literal) for literal in key]
            self.clauses.append((gate, *[-literal for literal in key]))
        return self._known[key]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(-literal for literal in literals)

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        return self.any([self.all([condition, then]), self.all([-condition, otherwise])])

    def same(self, one: int, other: int) -> int:
        return self.choose(one, other, -other)

    def counter(self, literals: Iterable[int]) -> Counter:
        key = tuple(sorted(literals, key=abs))
        if key not in self._counters:
            self._counters[key] = Counter(self, key)
        return self._counters[key]


class Counter:
    """A totalizer: a tree that counts true literals, whose gates are made only as they are asked for."""

    def __init__(self, circuit: Circuit, literals: tuple[int, ...]) -> None:
        self._circuit = circuit
        self._open = literals[bisect_left(literals, 2, key=abs) :]
        self.least = literals.count(TRUE)
        self.most = self.least + len(self._open)
        self._at_least: dict[int, int] = {}

    def at_least(self, number: int) -> int:
        if not self.least < number <= self.most:
            return TRUE if number <= self.least else FALSE
        if len(self._open) == 1:
            return self._open[0]
        if number not in self._at_least:
            circuit, (left, right), wanted = self._circuit, self._halves, number - self.least
            shares = range(max(0, wanted - right.most), min(wanted, left.most) + 1)
            gate = circuit.any(circuit.all([left.at_least(i), right.at_least(wanted - i)]) for i in shares)
            # These clauses follow from the gate's. With them, a solver reasons from the sum to its halves.
            for i in range(max(1, shares[0]), min(wanted, left.most + 1) + 1):
                circuit.require(-gate, left.at_least(i), right.at_least(wanted - i + 1))
            self._at_least[number] = gate
        return self._at_least[number]

    def exactly(self, number: int) -> int:
        return self._circuit.all([self.at_least(number), -self.at_least(number + 1)])

    @cached_property
    def _halves(self) -> tuple[Counter, Counter]:
        """Split at a round variable number, so that counters of similar sets share most of their trees."""
        first, last = abs(self._open[0]), abs(self._open[-1])
        middle = len(self._open) // 2
        if first != last:
            low_bits = (first ^ last).bit_length() - 1
            middle = bisect_left(self._open, last >> low_bits << low_bits, key=abs)
        return self._circuit.counter(self._open[:middle]), self._circuit.counter(self._open[middle:])
