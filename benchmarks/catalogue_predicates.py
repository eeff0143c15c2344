"""The catalogue's thirteen problems, coded directly: nothing here comes from the product or from a peer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Set
from itertools import combinations

from benchmarks.predicates import Adjacency, Labels, complement, components, connected, dominating


def _closed(adj: Adjacency, v: int) -> set[int]:
    return {v, *adj[v]}


def _dominators(adj: Adjacency, members: Set[int]) -> Counter[int]:
    """For each dominated vertex, how many members are in its closed neighbourhood."""
    return Counter(w for v in members for w in _closed(adj, v))


def _private_neighbours(adj: Adjacency, members: Set[int]) -> dict[int, set[int]]:
    """For each member, the vertices that it alone dominates."""
    dominators = _dominators(adj, members)
    return {v: {w for w in _closed(adj, v) if dominators[w] == 1} for v in members}


def two_dominating(adj: Adjacency, members: Set[int]) -> bool:
    dominators = _dominators(adj, members)
    return all(dominators[v] >= 2 for v in complement(adj, members))


def locating_dominating(adj: Adjacency, members: Set[int]) -> bool:
    codes = [tuple(w for w in adj[v] if w in members) for v in complement(adj, members)]
    return all(codes) and len(set(codes)) == len(codes)


def secure_dominating(adj: Adjacency, members: Set[int]) -> bool:
    """Each outsider has a neighbour that can move to it and leave no private neighbour undominated."""
    private = _private_neighbours(adj, members)
    return all(
        any(v in members and private[v] <= _closed(adj, u) for v in adj[u]) for u in complement(adj, members)
    )


def minimal_dominating(adj: Adjacency, members: Set[int]) -> bool:
    return dominating(adj, members) and all(_private_neighbours(adj, members).values())


def distance_3_independent(adj: Adjacency, members: Set[int]) -> bool:
    return all(times == 1 for times in _dominators(adj, members).values())


def leaves_cliques(adj: Adjacency, members: Set[int]) -> bool:
    parts = components(adj, complement(adj, members))
    return all(sum(w in part for w in adj[v]) == len(part) - 1 for part in parts for v in part)


def leaves_chordal(adj: Adjacency, members: Set[int]) -> bool:
    """A graph is chordal just when deleting simplicial vertices, in any order, leaves nothing."""
    left = {v: set(adj[v]) - members for v in complement(adj, members)}
    waiting = set(left)
    while waiting:
        v = waiting.pop()
        if all(b in left[a] for a, b in combinations(left[v], 2)):
            for w in left.pop(v):
                left[w].remove(v)
                waiting.add(w)
    return not left


def zero_forcing(adj: Adjacency, members: Set[int]) -> bool:
    white, waiting = complement(adj, members), list(members)
    while waiting:
        around = white.intersection(adj[waiting.pop()])
        if len(around) == 1:
            white.remove(forced := around.pop())
            waiting += _closed(adj, forced) - white
    return not white


def power_dominating(adj: Adjacency, members: Set[int]) -> bool:
    return zero_forcing(adj, set(_dominators(adj, members)))


def psd_forcing(adj: Adjacency, members: Set[int]) -> bool:
    """A blue vertex forces its only neighbour in a white component, so the components never interact."""
    parts = list(components(adj, complement(adj, members)))
    while parts:
        part = parts.pop()
        border = [(u, v) for v in part for u in adj[v] if u not in part]
        reach = Counter(u for u, _ in border)
        forced = {v for u, v in border if reach[u] == 1}
        if not forced:
            return False
        parts += components(adj, part.keys() - forced)
    return True


def target_set(adj: Adjacency, members: Set[int]) -> bool:
    """A vertex becomes active once two of its neighbours are."""
    active, heard = list(members), [0] * len(adj)
    for v in active:
        for w in adj[v]:
            heard[w] += 1
            if heard[w] == 2 and w not in members:
                active.append(w)
    return len(active) == len(adj) - 1


def separates(adj: Adjacency, members: Set[int], labels: Labels) -> bool:
    sources, sinks = labels["S"], labels["T"]
    parts = components(adj, complement(adj, members))
    return members.isdisjoint(sources | sinks) and all(
        part.keys().isdisjoint(sources) or part.keys().isdisjoint(sinks) for part in parts
    )


UNLABELLED: dict[str, Callable[[Adjacency, Set[int]], bool]] = {
    "chordal-deletion": leaves_chordal,
    "cluster-deletion": leaves_cliques,
    "connected-power-domination": lambda adj, members: (
        connected(adj, members) and power_dominating(adj, members)
    ),
    "distance-3-independence": distance_3_independent,
    "locating-domination": locating_dominating,
    "minimal-domination": minimal_dominating,
    "power-domination": power_dominating,
    "psd-forcing": psd_forcing,
    "secure-domination": secure_dominating,
    "target-set": target_set,
    "two-domination": two_dominating,
    "zero-forcing": zero_forcing,
}
LABELLED: dict[str, Callable[[Adjacency, Set[int], Labels], bool]] = {"separator": separates}
MAXIMIZED = ("distance-3-independence", "minimal-domination")
