"""Truth tables of the derived nodes. `inside[v]` is the table of "v is in the induced subgraph"."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_

Adjacency = Sequence[Sequence[int]]


def across(adj: Adjacency, side: frozenset[int]) -> Adjacency:
    """The edges with just one end on this side."""
    return [[w for w in around if (w in side) != (v in side)] for v, around in enumerate(adj)]


def reached(adj: Adjacency, inside: Sequence[int], sources: Sequence[int]) -> list[int]:
    """Per vertex, the table of "a path leads here from a source", given the tables of being one."""
    tables = list(sources)
    waiting = dict.fromkeys(v for v, table in enumerate(tables) if table)
    while waiting:
        del waiting[v := next(iter(waiting))]
        for w in adj[v]:
            grown = tables[w] | tables[v] & inside[w]
            if grown != tables[w]:
                tables[w], waiting[w] = grown, None
    return tables


def joined(adj: Adjacency, inside: Sequence[int], source: int) -> list[int]:
    return reached(adj, inside, [table if v == source else 0 for v, table in enumerate(inside)])


def _least(inside: Sequence[int]) -> list[int]:
    """Per vertex, the table of "it is the least member"."""
    least, earlier = [], 0
    for table in inside:
        least.append(table ^ table & earlier)
        earlier |= table
    return least


def _disconnected(adj: Adjacency, inside: Sequence[int]) -> int:
    """Some member is not reached from the least one."""
    return reduce(or_, map(int.__xor__, inside, reached(adj, inside, _least(inside))), 0)


def _odd_cycle(adj: Adjacency, inside: Sequence[int]) -> int:
    """Walks of both parities lead to some vertex from the least one of its component.

    In the double cover, v stands for the walks of even length to v, and n + v for the odd ones.
    """
    n, found = len(adj), 0
    cover = [*([n + w for w in around] for around in adj), *adj]
    while any(inside):
        walks = reached(cover, [*inside, *inside], _least(inside) + [0] * n)
        found = reduce(or_, map(int.__and__, walks, walks[n:]), found)
        inside = [table ^ (walks[v] | walks[n + v]) for v, table in enumerate(inside)]
    return found


def _cycle(adj: Adjacency, inside: Sequence[int]) -> int:
    """Something is left when vertices with fewer than two neighbours are removed again and again."""
    left, before = list(inside), None
    while left != before:
        before = list(left)
        for v, around in enumerate(adj):
            one = two = 0
            for w in around:
                two |= one & left[w]
                one |= left[w]
            left[v] &= two
    return reduce(or_, left, 0)


BROKEN = {"connected": _disconnected, "bipartite": _odd_cycle, "acyclic": _cycle}
"""For each shape, the table of "the induced subgraph lacks it"."""
