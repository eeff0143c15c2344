"""The component of one set, by testing the sets next to it against φ. The others are never looked at."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import partial

from ...base.bits import bits, mask_of, members_of
from ...compiler.evaluate import Evaluator
from ...compiler.obstacles import UNEXPLAINED
from ..processes.progress import Progress
from ..question import Instance
from ..question.jumps import joint_jumps
from ..question.rules import Rule
from ..replay.evaluation import evaluator


def flood(instance: Instance, rule: Rule, start: int, sizes: range, progress: Progress) -> Iterator[int]:
    """Its sets of these sizes, the nearest to the start first. The start is feasible."""
    phi, graph = evaluator(instance), instance.graph
    seen, queue = {start}, [start]
    yield start
    for mask in queue:
        members = set(members_of(mask))
        steps: Iterable[list[int]] = ([v] for v in range(graph.universe))
        if rule.tokens > 1:
            menders = partial(_menders, phi, progress)
            jumps = joint_jumps(mask, rule.tokens, (1 << graph.universe) - 1, menders)
            steps = (bits(mask ^ other) for other in jumps)
        elif rule.swaps:
            steps = _swaps(phi, instance, rule, members)
        for flipped in steps:
            progress.report(states=len(queue))
            other = mask ^ mask_of(flipped)
            if other not in seen and other.bit_count() in sizes:
                members.symmetric_difference_update(flipped)
                feasible = phi.holds_after(members, flipped)
                members.symmetric_difference_update(flipped)
                if feasible:
                    seen.add(other)
                    queue.append(other)
                    yield other


def _menders(phi: Evaluator, progress: Progress, mask: int, flipped: list[int], free: int) -> int | None:
    progress.report()
    obstacle = phi.obstacle_after(set(members_of(mask)), flipped)
    if obstacle is None or obstacle is UNEXPLAINED:
        return None
    return mask_of([*obstacle.inside, *obstacle.outside]) & free


def _swaps(phi: Evaluator, instance: Instance, rule: Rule, members: set[int]) -> Iterator[list[int]]:
    """The swaps that may be feasible. If half of one meets an obstacle, the other half has to clear it."""
    graph = instance.graph

    def remedies(v: int) -> Collection[int] | None:
        members.symmetric_difference_update([v])
        obstacle = phi.obstacle_after(members, [v])
        members.symmetric_difference_update([v])
        if obstacle is None or obstacle is UNEXPLAINED:
            return None
        return obstacle.outside if v in members else obstacle.inside

    if rule.slides:
        yield from ([u, v] for u in sorted(members) for v in graph.slides[u] if v not in members)
        return
    open_to: dict[int | None, set[int]] = {None: set()}
    """The vertices that a token may land on: under None, from wherever it comes."""
    for v in range(graph.universe):
        if v not in members:
            for u in [None] if (tokens := remedies(v)) is None else tokens:
                open_to.setdefault(u, set()).add(v)
    for u in sorted(members):
        landings, needed = open_to[None].union(open_to.get(u, ())), remedies(u)
        yield from ([u, v] for v in sorted(landings if needed is None else landings.intersection(needed)))
