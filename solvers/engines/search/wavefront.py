"""The fewest seeds for a spreading process: Dijkstra's algorithm over its closed sets.

From a closed set, more seeds achieve nothing until they complete the body of some rule. So a move buys what
one rule lacks, and sets of seeds with the same closure are one state. For zero forcing, this is the wavefront
algorithm of Butler and others. It suits small graphs on which obstacles are large, such as grids.
"""

from __future__ import annotations

from ....compiler.clauses.seeding import as_spread
from ....compiler.masks import bits
from ...processes.progress import Progress
from ...question import GaveUp, Instance

_STATE_BYTES = 200
_MOST_STATES = 2_000_000


def fewest_seeds(instance: Instance, progress: Progress) -> frozenset[int] | None:
    """A best set, or None if no set is feasible."""
    graph, problem = instance.graph, instance.problem
    spread = as_spread(instance.formula, graph, problem.variable, instance.labels, progress.report)
    if spread is None or spread.seeds_are_members == problem.maximize:
        raise GaveUp
    room = min(_MOST_STATES, (progress.memory or 1 << 40) // 4 // _STATE_BYTES)
    seeds = _search(spread.rules, graph.n, room, progress)
    if seeds is None:
        return None
    return frozenset(range(graph.n)).difference(bits(seeds)) if problem.maximize else frozenset(bits(seeds))


def _search(rules: list[tuple[int, int]], n: int, room: int, progress: Progress) -> int | None:
    """`levels[c]` has the closed sets that moves reach with c seeds. Each level is made in its turn."""
    goal = 1 << n
    watching: list[list[tuple[int, int]]] = [[] for _ in range(n + 1)]
    for rule in rules:
        for v in bits(rule[0]):
            watching[v].append(rule)

    def closure(active: int, fresh: int) -> int:
        while fresh:
            v = fresh.bit_length() - 1
            fresh ^= 1 << v
            for body, head in watching[v]:
                if active & body == body and not active & head:
                    active |= head
                    fresh |= head
        return active

    free = sum({head for body, head in rules if not body})
    first = closure(free, free)
    if first & goal:
        return 0
    seeds_of, levels = {first: 0}, [[first]]
    for cost in range(1, n + 1):
        progress.report(bound=cost)
        levels.append([])
        for price in range(1, cost + 1):
            affordable = [rule for rule in rules if rule[0].bit_count() >= price]
            for state in levels[cost - price] if affordable else ():
                progress.report(states=len(seeds_of))
                rest = ~state
                for bought in {
                    lack
                    for body, head in affordable
                    if (lack := body & rest).bit_count() == price and head & rest
                }:
                    after = closure(state | bought, bought)
                    if after not in seeds_of:
                        seeds_of[after] = seeds_of[state] | bought
                        if after & goal:
                            return seeds_of[after]
                        levels[cost].append(after)
                if len(seeds_of) > room:
                    raise GaveUp
    return None
