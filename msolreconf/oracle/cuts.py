"""Smaller questions that are cut from a question. Their sets may be infeasible, and k and ℓ unfit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from msolreconf.base.records import replace
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.hosts import Part, carried, instance_on, users_labels
from msolreconf.oracle.small_graphs import eliminate
from msolreconf.oracle.truth import Solved, decomposition
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import sets_along


def smaller_graphs(q: Question) -> Iterator[Question]:
    graph = q.graph.plain
    everything = set(range(graph.n))
    parts = sorted({tuple(sorted(graph.ball([v], graph.n))) for v in everything})
    groups = [*parts, *((v,) for v in everything), *graph.edges()]
    for gone in groups:
        if len(gone) < graph.n:
            yield without(q, gone)
    for u in everything:
        for v in graph.adj[u]:  # Contracts the edge.
            yield without(q, [v], [*graph.edges(), *((u, w) for w in graph.adj[v])], {v: u})
    for v in everything:
        if len(graph.adj[v]) == 2:
            for w in graph.adj[v]:
                if len(graph.adj[w]) == 2:  # Shortens a path by two, so that cycles keep their parity.
                    a, b = min(set(graph.adj[v]) - {w}), min(set(graph.adj[w]) - {v})
                    yield without(q, [v, w], [*graph.edges(), (a, b)], {v: b})
    for edge in graph.edges():
        yield without(q, [], [other for other in graph.edges() if other != edge])


def simpler_sets(case: Solved) -> Iterator[Question]:
    """Closer ends and smaller labels. The last is the question itself, whose ℓ may still shrink."""
    q = case.question
    for members in list(sets_along(q.start, case.steps or []))[1:-1]:
        yield from (replace(q, start=members), replace(q, target=members))
    for v in q.difference:
        yield from (replace(q, start=q.start ^ {v}), replace(q, target=q.target ^ {v}))
    for name, members in users_labels(q).items():
        for v in members:
            yield replace(q, labels={**q.labels, name: members - {v}})
    yield q


def without(
    q: Question,
    gone: Iterable[int],
    edges: Iterable[tuple[int, int]] | None = None,
    heirs: Mapping[int, int] | None = None,
) -> Question:
    """The question without these vertices, and on other edges if given. It may be no question any more.

    An edge of a set goes with its end, unless that vertex has an heir, which then takes its place.
    """
    plain = q.graph.plain
    number = {v: i for i, v in enumerate(sorted(set(range(plain.n)).difference(gone)))}
    number_as_end = number | {v: number[heir] for v, heir in (heirs or {}).items()}

    def renumbered(vertices: Iterable[int]) -> list[int]:
        return [number[v] for v in vertices if v in number]

    def image(part: Part) -> Part | None:
        if isinstance(part, int):
            return number.get(part)
        u, v = map(number_as_end.get, part)
        return None if u is None or v is None else (u, v)

    kept = map(renumbered, plain.edges() if edges is None else edges)
    smaller = Graph.from_edges(len(number), ((ends[0], ends[1]) for ends in kept if len(ends) == 2))
    td = eliminate(smaller, renumbered(bag[0] for bag in reversed(decomposition(q).bags)))
    graph = graph_for(q.problem, smaller, q.rule)
    labels = {name: carried(members, q.graph, graph, image) for name, members in users_labels(q).items()}
    start, target = (carried(members, q.graph, graph, image) for members in (q.start, q.target))
    return replace(q, **vars(instance_on(q.problem, graph, labels, td)), start=start, target=target)
