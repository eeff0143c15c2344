"""The cuts that shrink a large case: whole stretches of it at a time, since each try costs two engines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from msolreconf.base.records import replace
from msolreconf.graphs.graph import breadth_first
from msolreconf.oracle.cuts import without
from msolreconf.oracle.grafting import improved
from msolreconf.oracle.hosts import ends_of
from msolreconf.oracle.starts import evaluator_of
from msolreconf.solvers.question import Question

_MOST_TO_MEND = 12


def fewer_vertices(q: Question, length: int) -> Iterator[Question]:
    """Without a stretch of vertices: first by distance from where the sets differ, and then by number.

    The second order is for a fault that needs a high number, and so all the vertices below it.
    """
    plain = q.graph.plain
    action = [v for member in sorted(q.difference) for v in ends_of(q.graph, member)]
    by_distance = list(breadth_first(plain.adj, chain(action, range(plain.n))))[::-1]
    by_number = [v for v in reversed(range(plain.n)) if v not in action]
    stretches = [by_distance[stretch] for stretch in _stretches(plain.n, length)]
    stretches += [by_number[stretch] for stretch in islice(_stretches(len(by_number), length), _each(length))]
    for gone in map(set, stretches):
        if len(gone) == plain.n:
            continue
        rim = {w for v in gone for w in plain.adj[v]} - gone
        renumbered = {w - sum(v < w for v in gone) for w in rim}
        if len(rim) > 1 and _is_connected(plain.adj, gone):  # Contracted, a long path stays in one piece.
            heir = min(rim)
            edges = [*plain.edges(), *((heir, w) for w in rim)]
            yield from _mended(without(q, gone, edges, dict.fromkeys(gone, heir)), renumbered)
        yield from _mended(without(q, gone), renumbered)


def fewer_edges(q: Question, length: int) -> Iterator[Question]:
    edges = list(q.graph.plain.edges())
    for stretch in _stretches(len(edges), length):
        yield from _mended(
            without(q, [], edges[: stretch.start] + edges[stretch.stop :]), {*chain(*edges[stretch])}
        )


def _each(length: int) -> int:
    """How many stretches of this length are tried at one end of an order."""
    return 2 if length > 1 else 8


def _stretches(total: int, length: int) -> Iterator[slice]:
    """Those at both ends of the order, and some that are spread over it."""
    firsts, each = range(0, total, length), _each(length)
    chosen = [*firsts[:each], *firsts[:: max(1, len(firsts) // each)], *firsts[::-1][:each]]
    return (slice(first, first + length) for first in dict.fromkeys(chosen))


def _is_connected(adj: Sequence[Sequence[int]], vertices: set[int]) -> bool:
    inside = [[w for w in around if w in vertices] for around in adj]
    return len(list(breadth_first(inside, [min(vertices)]))) == len(vertices)


def _mended(cut: Question, rim: set[int]) -> Iterator[Question]:
    """The cut with feasible sets that are no worse than need be at its rim, if changes there give such."""
    graph, phi = cut.graph, evaluator_of(cut)
    near = [v for v in range(graph.universe) if v not in cut.difference and rim & {*ends_of(graph, v)}]
    better = {v for v in near if (v in cut.start) == cut.problem.maximize}
    for flips in [set(), *({v} for v in near[:_MOST_TO_MEND]), better]:
        if phi.holds(cut.start ^ flips) and phi.holds(cut.target ^ flips):
            yield improved(replace(cut, start=cut.start ^ flips, target=cut.target ^ flips), phi, near)
            return
