"""The cuts that shrink a large case: whole stretches of it at a time, since each try costs two engines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from msolreconf.base.records import replace
from msolreconf.graphs.graph import breadth_first
from msolreconf.oracle.cuts import without
from msolreconf.oracle.grafting import improved
from msolreconf.oracle.hosts import ends_of
from msolreconf.oracle.starts import evaluator_of
from msolreconf.solvers.question import Question

# Stretches of one length that are tried at each end, and between. Of single vertices and edges, more are.
_TRIES, _SINGLE_TRIES = 2, 8
_MOST_TO_MEND = 12


def fewer_vertices(q: Question, length: int) -> Iterator[Question]:
    """Without a stretch of vertices. Those far from where the sets differ go first."""
    plain = q.graph.plain
    action = chain.from_iterable(ends_of(q.graph, member) for member in sorted(q.difference))
    order = list(breadth_first(plain.adj, chain(action, range(plain.n))))[::-1]
    for stretch in _stretches(len(order), length):
        gone = set(order[stretch])
        if len(gone) == plain.n:
            continue
        rim = {w for v in gone for w in plain.adj[v]} - gone
        renumbered = {w - sum(v < w for v in gone) for w in rim}
        if len(rim) == 2 and _is_connected(plain.adj, gone):  # Contracted, a long path stays in one piece.
            a, b = sorted(rim)
            yield from _mended(without(q, gone, [*plain.edges(), (a, b)], dict.fromkeys(gone, a)), renumbered)
        yield from _mended(without(q, gone), renumbered)


def fewer_edges(q: Question, length: int) -> Iterator[Question]:
    edges = list(q.graph.plain.edges())
    for stretch in _stretches(len(edges), length):
        yield from _mended(
            without(q, [], edges[: stretch.start] + edges[stretch.stop :]), {*chain(*edges[stretch])}
        )


def _stretches(total: int, length: int) -> Iterator[slice]:
    """Those at both ends of the order, and some that are spread over it."""
    firsts, each = range(0, total, length), _TRIES if length > 1 else _SINGLE_TRIES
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
