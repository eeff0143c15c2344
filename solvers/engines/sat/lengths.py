"""The lengths that a sequence can have, from counting alone."""

from __future__ import annotations

import sys

from ....compiler.clauses.cuts import Forest
from ....graphs.graph import distances
from ...question import Question


def lengths_to_try(question: Question) -> range | str:
    """The question is a yes just if a sequence has one of these lengths. A string says why none can.

    With `exactly`, a shorter sequence of the same parity is enough, as it can be padded.
    """
    least, stride = question.least_steps, question.rule.stride
    if question.rule.slides:
        slides = _slides(question)
        if slides is None:
            return "a component of the graph holds more tokens at one end than at the other"
        least, stride = slides
    limit = question.max_steps
    if limit is None:
        return range(least, sys.maxsize, stride)
    if least > limit:
        return f"it takes at least {least} steps"
    if not question.exactly:
        return range(least, limit + 1, stride)
    if (limit - least) % stride:
        return f"every sequence has an {'odd' if least % 2 else 'even'} number of steps"
    if question.sigma is not None:
        return range(limit, limit + 1)
    least += (limit - least) % 2
    return range(2, 3) if least == 0 < limit else range(least, limit + 1, 2)


def _slides(question: Question) -> tuple[int, int] | None:
    """A lower bound on the slides, and 2 if their parity is fixed, else 1. None if no number is enough."""
    graph, start, target = question.graph, question.start, question.target
    forest = Forest(graph, [True] * graph.n)
    if sorted(forest.tree_of[v] for v in start) != sorted(forest.tree_of[v] for v in target):
        return None
    # A slide changes the sum of the tokens' distances to any fixed set by at most one.
    least = 0
    for here, there in (start, target), (target, start):
        distance = dict(distances(graph.adj, there - here))
        least = max(least, sum(distance[v] for v in here - there))
    depth = dict(distances(graph.adj, (tree[0] for tree in forest.trees)))
    if any(depth[u] == depth[v] for u, v in graph.edges()):
        return least, 1
    return least + (least + sum(depth[v] for v in start ^ target)) % 2, 2
