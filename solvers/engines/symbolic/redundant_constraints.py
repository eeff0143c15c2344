"""Redundant constraints, which hold for every set of a sequence anyway, and keep partial diagrams small."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from ...question import Question
from .manager import Diagram, Manager

_MOST_DETOURS = 12
_MOST_VACANCIES = 3


class RedundantConstraint(NamedTuple):
    """All the conditions hold, but for at most `exceptions` of them."""

    conditions: Sequence[Diagram]
    exceptions: int


UNCONSTRAINED = RedundantConstraint((), 0)


def corridor(bdd: Manager, question: Question) -> RedundantConstraint:
    """Each vertex on which both ends agree takes two spare flips to change, and `max_steps` leaves few."""
    if question.max_steps is None:
        return UNCONSTRAINED
    detours = max(0, question.detours(question.max_steps))
    if detours > _MOST_DETOURS:
        return UNCONSTRAINED
    difference = question.difference
    agreed = [v for v in bdd.order if v not in difference]
    return RedundantConstraint(
        [bdd.member(v) if v in question.start else ~bdd.member(v) for v in agreed], detours
    )


def occupancy(bdd: Manager, question: Question, about: Mapping[int, Diagram]) -> RedundantConstraint:
    """If groups that hold one token at most cover the graph, and tokens are as many, few groups are vacant.

    `about[v]` follows from φ, and is searched for pairs that exclude each other. The tokens are the set's
    members under maximize, and the other vertices under minimize.
    """
    n, sizes, maximize = bdd.graph.n, question.sizes_passed, question.problem.maximize
    fewest = sizes[0] if maximize else n - sizes[-1]
    token = [bdd.member(v) if maximize else ~bdd.member(v) for v in range(n)]
    rivals: list[set[int]] = [set() for _ in range(n)]
    for v, constraint in about.items():
        bdd.tidy()
        given = constraint & token[v]
        for w in bdd.graph.adj[v]:
            if w not in rivals[v] and not (given & token[w]).satisfiable():
                rivals[v].add(w)
                rivals[w].add(v)
    seeds = [v for v in bdd.order if (v in question.start) == maximize]
    groups = _cover(bdd.order, rivals, seeds)
    if len(groups) - fewest > _MOST_VACANCIES:
        return UNCONSTRAINED
    return RedundantConstraint(
        [reduce(or_, (token[v] for v in group)) for group in groups], len(groups) - fewest
    )


def _cover(order: Sequence[int], rivals: Sequence[set[int]], seeds: Sequence[int]) -> list[list[int]]:
    """Few groups of mutual rivals, one around each seed. Vertices with the least choice are placed first."""
    groups: list[list[int]] = []
    choices: dict[int, list[int]] = {v: [] for v in order}

    def found(v: int) -> None:
        del choices[v]
        for w in rivals[v] & choices.keys():
            choices[w].append(len(groups))
        groups.append([v])

    def join(v: int) -> None:
        chosen = min(choices.pop(v), key=lambda group: len(groups[group]))
        groups[chosen].append(v)
        for w in rivals[groups[chosen][0]] - rivals[v]:
            if chosen in choices.get(w, ()):
                choices[w].remove(chosen)

    for seed in seeds:
        found(seed)
    while choices:
        least = max(1, min(map(len, choices.values())))
        urgent = [v for v in choices if len(choices[v]) <= least]
        for v in urgent if least == 1 else urgent[: 1 + len(urgent) // 64]:
            (join if choices[v] else found)(v)
    return groups
