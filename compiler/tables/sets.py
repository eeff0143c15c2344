"""Set quantifiers on truth tables.

Under d set variables a table is a family over d * n elements. The first n say which vertices are in the
outermost set, the next n which are in the second, and so on.
"""

from __future__ import annotations

from collections.abc import Sequence

from .families import Subsets

OUTER, INNER, BOTH = 0b1010, 0b1100, 0b1111
"""The tables of one vertex in two sets: it is in the outer set, in the inner one, or anywhere."""


def projected(table: int, kept: int, elements: int) -> int:
    """The table over the first `kept` elements of "for some choice of the others"."""
    for element in reversed(range(kept, elements)):
        upper = table >> (1 << element)
        table = upper | table ^ upper << (1 << element)
    return table


def lifted(table: int, below: int) -> int:
    """A table over the elements of one set, as one in which `below` other elements come first."""
    digits = f"{table:b}"
    if below < 3:
        return int("".join(digit * (1 << below) for digit in digits), 2)
    size = 1 << below - 3
    return int.from_bytes(b"".join(map({"0": bytes(size), "1": b"\xff" * size}.__getitem__, digits)))


def related(table: int, relations: Sequence[int], subsets: Subsets) -> int:
    """The outer sets to which some inner set of the family is related, vertex by vertex.

    `relations[v]` is a table over OUTER and INNER. For "outer is a subset of inner" this is the zeta
    transform. It takes n steps on 2^n bits, where a table over both sets has 4^n.
    """
    for v, (allowed, lacking) in enumerate(zip(relations, subsets.lacking, strict=True)):
        without, within = table & lacking, table >> (1 << v) & lacking
        either = 0, without, within, without | within
        table = either[allowed & 1 | allowed >> 1 & 2] | either[allowed >> 1 & 1 | allowed >> 2 & 2] << (
            1 << v
        )
    return table
