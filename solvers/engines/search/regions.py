"""Regions of the graph that have nothing to do with each other, so that each can be searched by itself."""

from __future__ import annotations

from collections.abc import Callable

from ....compiler.masks import Masks, bits, mask_of
from ...question import Question


def regions(question: Question, masks: Masks, tick: Callable[[], None]) -> list[int]:
    """The regions in which the ends differ, smallest first; or -1, all vertices, if the graph does not split.

    No clause and no slide links two regions. Jumps link everything, and under tar so does k.
    """
    bounded = not question.rule.swaps and len(question.sizes) <= question.graph.n
    if question.rule.jumps or bounded or not masks.complete:
        return [-1]
    links = list(masks.adjacent) if question.rule.slides else [0] * question.graph.n
    for table in filter(None, (masks.not_both, masks.not_neither)):
        links = [known | row for known, row in zip(links, table, strict=True)]
    for scope, _ in masks.patterns:
        tick()
        for v in bits(scope):
            links[v] |= scope
    unseen, difference = ~(masks.forced_in | masks.forced_out), mask_of(question.difference)
    found = []
    while left := difference & unseen:
        before, queue = unseen, [left.bit_length() - 1]
        unseen ^= 1 << queue[0]
        for v in queue:
            tick()
            queue += bits(links[v] & unseen)
            unseen &= ~links[v]
        found.append(before ^ unseen)
    return sorted(found, key=int.bit_count)
