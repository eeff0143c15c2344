"""Circuits that count. They are monotone, since a literal that stands for a claim must not be negated."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, zip_longest
from math import comb

from ..formula import Count
from .circuit import Circuit
from .cnf import FALSE, TRUE

_MOST_CLAUSES = 40
"""Up to so many, plain clauses do better than a network with variables of its own."""


def counted(circuit: Circuit, node: Count, holding: Sequence[int], failing: Sequence[int]) -> int:
    """For each vertex, one literal says that it counts, and another that it does not.

    A threshold reads only one of the two lists.
    """
    first, rest = node.first, len(failing) - node.first
    if node.period > 1:
        return _remainder(circuit, node, holding, failing)
    if node.period:
        return _at_least(circuit, holding, first) if node.positive else _at_least(circuit, failing, rest + 1)
    if node.positive:
        return circuit.all_of([_at_least(circuit, holding, first), _at_least(circuit, failing, rest)])
    if first == 1 and len(holding) <= _MOST_CLAUSES:
        # None is alone. In a closure such as zero forcing, these clauses are its very rules.
        return circuit.all_of(
            circuit.any_of([*holding[:i], fails, *holding[i + 1 :]]) for i, fails in enumerate(failing)
        )
    return circuit.any_of([_at_least(circuit, holding, first + 1), _at_least(circuit, failing, rest + 1)])


def _at_least(circuit: Circuit, literals: Sequence[int], number: int) -> int:
    number -= literals.count(TRUE)
    literals = [literal for literal in literals if abs(literal) != TRUE]
    spare = len(literals) - number
    if number <= 0 or spare < 0:
        return TRUE if number <= 0 else FALSE
    if number == 1 or not spare or comb(len(literals), min(spare + 1, number - 1, 8)) <= _MOST_CLAUSES:
        return circuit.all_of(map(circuit.any_of, combinations(literals, spare + 1)))
    if number <= spare:
        return _sorted(circuit, literals, number)[-1]
    return -_sorted(circuit, [-literal for literal in literals], spare + 1)[-1]


def _remainder(circuit: Circuit, node: Count, holding: Sequence[int], failing: Sequence[int]) -> int:
    rests = {0: TRUE}
    for counts, counts_not in zip(holding, failing, strict=True):
        circuit.tick()
        ways: dict[int, list[int]] = {}
        for rest, reached in rests.items():
            ways.setdefault(rest, []).append(circuit.all_of((reached, counts_not)))
            ways.setdefault((rest + 1) % node.period, []).append(circuit.all_of((reached, counts)))
        rests = {rest: gate for rest, some in ways.items() if (gate := circuit.any_of(some)) != FALSE}
    return circuit.any_of(reached for rest, reached in rests.items() if node.admits(rest))


def _sorted(circuit: Circuit, literals: Sequence[int], most: int) -> list[int]:
    """A cardinality network: literals for 'at least 1', ..., 'at least `most`', by odd-even merge sort."""
    if len(literals) < 2:
        return list(literals)
    circuit.tick()
    half = len(literals) // 2
    return _merged(circuit, _sorted(circuit, literals[:half], most), _sorted(circuit, literals[half:], most))[
        :most
    ]


def _merged(circuit: Circuit, ones: list[int], others: list[int]) -> list[int]:
    if not ones or not others:
        return ones + others
    if len(ones) == len(others) == 1:
        return [circuit.any_of(ones + others), circuit.all_of(ones + others)]
    evens, odds = (_merged(circuit, ones[i::2], others[i::2]) for i in (0, 1))
    merged = evens[:1]
    for pair in zip_longest(evens[1:], odds, fillvalue=FALSE):
        merged += circuit.any_of(pair), circuit.all_of(pair)
    return merged[: len(ones) + len(others)]
