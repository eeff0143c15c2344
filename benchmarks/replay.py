"""Testing a set, and each step of a sequence, against a problem's directly coded predicate."""

from __future__ import annotations

from collections.abc import Iterable, Set

from benchmarks import catalogue_predicates, predicates
from benchmarks.predicates import Adjacency, Labels, Move

_UNLABELLED = predicates.FEASIBLE | predicates.COUNTERS | catalogue_predicates.UNLABELLED
_MAXIMIZED = predicates.MAXIMIZED + catalogue_predicates.MAXIMIZED
PROBLEMS = frozenset([*_UNLABELLED, *catalogue_predicates.LABELLED])


def is_feasible(problem: str, adj: Adjacency, labels: Labels, members: Set[int]) -> bool:
    if problem in _UNLABELLED:
        return _UNLABELLED[problem](adj, members)
    return catalogue_predicates.LABELLED[problem](adj, members, labels)


def replay(
    problem: str,
    adj: Adjacency,
    labels: Labels,
    ends: tuple[Set[int], Set[int]],
    moves: Iterable[Move],
    rule: str,
    k: int | None,
) -> str | None:
    """What is wrong with a sequence under `tar`, `tj` or `ts`, if anything."""
    members = set(ends[0])
    if not is_feasible(problem, adj, labels, members):
        return "the start is infeasible"
    for number, (removed, added) in enumerate(moves, 1):
        if (removed is not None) + (added is not None) != (1 if rule == "tar" else 2):
            return f"step {number} is no {rule} step"
        if added is not None and (added in members or added not in range(1, len(adj))):
            return f"step {number} cannot add {added}"
        if removed is not None and removed not in members:
            return f"step {number} cannot remove {removed}"
        if rule == "ts" and removed is not None and added not in adj[removed]:
            return f"step {number} follows no edge"
        members ^= {v for v in (removed, added) if v is not None}
        if k is not None and (len(members) < k if problem in _MAXIMIZED else len(members) > k):
            return f"step {number} breaks k"
        # These sequences run to 100,000 steps and more, and only the new vertex can spoil independence.
        if problem == "independent-set":
            feasible = added is None or members.isdisjoint(adj[added])
        else:
            feasible = is_feasible(problem, adj, labels, members)
        if not feasible:
            return f"step {number} gives an infeasible set"
    return None if members == ends[1] else "the last set is not the target"
