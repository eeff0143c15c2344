"""From a failure to a small one of the same kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.hosts import Part, carried, instance_on, users_labels
from msolreconf.oracle.judge import Failure, Solver, judge
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.small_graphs import eliminate
from msolreconf.oracle.truth import SolutionSpace, Solved, decomposition
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import sets_along

# How often the solver is run for the sake of shrinking, and what a run that hangs counts for.
_RUNS, _HANG = 400, 200
_FRESH_CASES = 60


def size(question: Question) -> tuple[int, ...]:
    """The size of a case, which each step of shrinking reduces."""
    graph, labelled = question.graph.plain, sum(map(len, users_labels(question).values()))
    return graph.n, graph.m, question.max_steps or 0, len(question.difference), labelled


def shrink(plan: Plan, solver: Solver, failure: Failure) -> Failure:
    """Take smaller neighbours while one fails. Where none does, a fresh case on fewer vertices still may."""
    runs = 0
    asked = set()

    def first_failure(cases: Iterable[Solved]) -> Failure | None:
        nonlocal runs
        for case in cases:
            if runs >= _RUNS:
                break
            q = case.question
            key = tuple(q.graph.adj), q.start, q.target, q.k, q.max_steps, q.sigma, *q.labels.values()
            too_wide = plan.max_width is not None and decomposition(q).width > plan.max_width
            if key in asked or too_wide or not _could_fail(case, failure):
                continue
            asked.add(key)
            found = judge(solver, case)
            runs += _HANG if found and found.kind == "hang" else 1
            if found and found.kind == failure.kind:
                return found
        return None

    while found := first_failure(_smaller(failure.case)) or first_failure(_fresh(plan, failure.case)):
        failure = found
    return failure


def _could_fail(case: Solved, failure: Failure) -> bool:
    if failure.kind in ("wrong no", "wrong length"):
        return case.steps is not None
    return failure.kind != "wrong yes" or case.steps is None


def _fresh(plan: Plan, case: Solved) -> Iterator[Solved]:
    n = case.question.graph.plain.n
    if n > 4:
        plan = replace(plan, max_vertices=n - 1)
        with suppress(InputError):  # The formula may hold on no graph so small.
            yield from (make_case(plan, 10**6 * n + i) for i in range(_FRESH_CASES))


def _smaller(case: Solved) -> Iterator[Solved]:
    """Smaller cases, those with the most removed first."""
    return (smaller for cut in _cuts(case) for smaller in _refitted(case, cut))


def without_vertex(case: Solved, v: int) -> Solved | None:
    """A case like this one that lacks the vertex, if there is one."""
    q = case.question
    return next(_refitted(case, _without(q, [v])), None) if q.graph.plain.n > 1 else None


def _refitted(case: Solved, cut: Question) -> Iterator[Solved]:
    """The questions that a few choices of k and ℓ make of what was cut from the case."""
    q = case.question
    space = SolutionSpace(cut, q.rule)
    for k in (None,) if q.k is None else _bounds(q, cut):
        if space.admits(bounded := replace(cut, k=k)):
            for refitted in _lengths(case, bounded, space.distance(bounded)):
                if size(refitted) < size(q):
                    yield space.solve(refitted)


def _cuts(case: Solved) -> Iterator[Question]:
    q = case.question
    graph = q.graph.plain
    everything = set(range(graph.n))
    parts = sorted({tuple(sorted(graph.ball([v], graph.n))) for v in everything})
    groups = [*parts, *((v,) for v in everything), *graph.edges()]
    for gone in groups:
        if len(gone) < graph.n:
            yield _without(q, gone)
    for u in everything:
        for v in graph.adj[u]:  # Contracts the edge.
            yield _without(q, [v], [*graph.edges(), *((u, w) for w in graph.adj[v])], {v: u})
    for v in everything:
        if len(graph.adj[v]) == 2:
            for w in graph.adj[v]:
                if len(graph.adj[w]) == 2:  # Shortens a path by two, so that cycles keep their parity.
                    a, b = min(set(graph.adj[v]) - {w}), min(set(graph.adj[w]) - {v})
                    yield _without(q, [v, w], [*graph.edges(), (a, b)], {v: b})
    for edge in graph.edges():
        yield _without(q, [], [other for other in graph.edges() if other != edge])
    for members in list(sets_along(q.start, case.steps or []))[1:-1]:
        yield from (replace(q, start=members), replace(q, target=members))
    for v in q.difference:
        yield from (replace(q, start=q.start ^ {v}), replace(q, target=q.target ^ {v}))
    for name, members in users_labels(q).items():
        for v in members:
            yield replace(q, labels={**q.labels, name: members - {v}})
    yield q


def _without(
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


def _bounds(q: Question, cut: Question) -> Iterable[int]:
    """Values of k that leave one of the ends as much room as it had, or that stay as they were."""
    k = q.k or 0
    return dict.fromkeys([k + len(cut.start) - len(q.start), k + len(cut.target) - len(q.target), k])


def _lengths(case: Solved, cut: Question, distance: int | None) -> Iterator[Question]:
    """Values of ℓ that stand to the distance, or to the difference, as before; then smaller ones."""
    q = case.question
    if q.max_steps is None:
        yield cut
    elif q.sigma is not None:
        yield cut
        fewer = {q.sigma[:i] + q.sigma[i + 1 :] for i in range(q.max_steps)}
        fewer |= {sigma[:i] + sigma[i + 1 :] for sigma in fewer for i in range(len(sigma))}
        for sigma in sorted(fewer - {""}):
            if sigma.count("+") - sigma.count("-") == len(cut.target) - len(cut.start):
                yield replace(cut, sigma=sigma, max_steps=len(sigma))
    else:
        shift = cut.least_steps - q.least_steps
        if distance is not None and case.distance is not None:
            shift = distance - case.distance
        options = [q.max_steps + shift, q.max_steps]
        if size(cut) == size(q):
            options = list(range(q.max_steps))
        yield from (replace(cut, max_steps=n) for n in dict.fromkeys(options) if 0 <= n <= q.max_steps)
