"""Deciding a question by quotient tables: a walk through the root's table, lifted to real steps."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterable
from typing import NamedTuple

from ....compiler.automaton import Compiled
from ....graphs.decomposition import FORGET, INTRODUCE, JOIN, NiceDecomposition
from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.steps import Step
from .quotients import Quotient, QuotientTables, merged

REFUSAL = Answer("no", reason="no timeline reaches the root of the decomposition")

_MOST_STEPS_HELD = 6_000_000
"""The tables of one pass may take this much work, which leaves some 200 MB of them."""

_Walk = list[tuple[int, int]]
"""The steps that touch a subtree: when each is taken, and the moment that it leads to."""


class _Node(NamedTuple):
    made: Quotient
    table: Quotient
    classes: list[int] | None = None
    """For each moment as it was made, the one it was merged into."""


def decide_by_quotients(
    question: Question, nice: NiceDecomposition, progress: Progress
) -> Generator[int, None, Answer | None]:
    """Yield the work done, so that the caller can share out time. None if the tables grow too large.

    Each pass lets more vertices go astray at a time.
    """
    compiled = Compiled(question.formula, nice.width + 1, progress.report)
    held = compiled.letters(question.graph.n, question.labels)
    most = question.max_steps
    allowed = question.graph.n if most is None else question.detours(most)
    # Lengths that `progress` has already ruled out need no pass of their own.
    detours = allowed if question.sigma is not None else max(1, question.detours(progress.bound))
    while True:
        detours = min(detours, allowed)
        tables = QuotientTables(compiled, question, detours)
        trail: list[_Node] = []
        total = 0
        for work in _sweep(question, nice, held, tables, trail):
            total += work
            if total > _MOST_STEPS_HELD:
                return None
            if total & 1023 < work:
                progress.report()
            yield work
        walk = None
        if len(trail) == len(nice.kind):
            root = trail[-1].table
            walk = _root_walk(question, root, [compiled.root.accepts[look[1]] for look in root.looks])
        final = tables.whole or detours == allowed
        missed = question.length_with(detours + 1)  # No sequence that this pass has missed is shorter.
        if walk is not None and (most is None or len(walk) <= most):
            shortest = not question.exactly and (final or len(walk) <= missed)
            if shortest or question.exactly or not question.shortest:
                return Answer("yes", _lifted(nice, trail, walk), shortest)
        elif final:
            if walk is None and tables.whole and not question.exactly:
                return Answer("no", reason="the decomposition's tables link start and target at no length")
            return REFUSAL
        progress.report(bound=missed)
        detours += 1 + detours // 3


def _sweep(
    question: Question, nice: NiceDecomposition, held: list[int], tables: QuotientTables, trail: list[_Node]
) -> Generator[int, None, None]:
    """Fill the trail with each node's table, up to the first that does not reach the target."""
    for kind, v, detail in zip(nice.kind, nice.vertex, nice.detail, strict=True):
        made: Quotient | None
        if kind == INTRODUCE:
            ends = v in question.start, v in question.target
            made = yield from tables.introduce(trail[-1].table, nice.slot[v], detail, held[v], *ends)
        elif kind == FORGET:
            made = yield from tables.forget(trail[-1].table, nice.slot[v])
        elif kind == JOIN:
            made = yield from tables.join(trail[detail].table, trail[-1].table)
        else:
            made = tables.leaf()
        if made is None:
            return
        trail.append(_Node(made, *(yield from merged(made))) if kind in (FORGET, JOIN) else _Node(made, made))


def _root_walk(question: Question, root: Quotient, feasible: list[bool]) -> _Walk | None:
    """A shortest walk to the target that spells σ, or can be padded to exactly ℓ steps, if that is asked."""
    sigma, most = question.sigma, question.max_steps or 0

    def phase(length: int) -> Hashable:
        """Of walks to one moment, with lengths of one phase, the shortest will do."""
        if sigma is not None:
            return length
        return (length % 2, length > 0) if question.exactly else None

    def ends(a: int, length: int) -> Iterable[int]:
        if sigma is None:
            return root.near[a]
        sign = sigma[length : length + 1]
        return [b for b in root.near[a] if sign == ("+" if root.looks[b][2] > root.looks[a][2] else "-")]

    queue = [(0, 0, -1)]
    seen = {(0, phase(0))}
    for at, (a, length, _) in enumerate(queue):
        if a == root.target and phase(length) == phase(most):
            walk = []
            while at:
                a, length, at = queue[at]
                walk.append((length - 1, a))
            return walk[::-1]
        following = phase(length + 1)
        for b in ends(a, length):
            if feasible[b] and (b, following) not in seen:
                seen.add((b, following))
                queue.append((b, length + 1, at))
    return None


def _lifted(nice: NiceDecomposition, trail: list[_Node], walk: _Walk) -> list[Step]:
    """Hand the walk down the tree. Each vertex's flips show just below the node that forgets it."""
    steps = [Step(None, None)] * len(walk)
    waiting = [(len(trail) - 1, walk)]
    while waiting:
        node, walk = waiting.pop()
        if not walk:
            continue
        kind, v, detail = nice.kind[node], nice.vertex[node], nice.detail[node]
        made, _, classes = trail[node]
        child = trail[node - 1].table
        ours: _Walk = []
        theirs: _Walk = []
        here = 0
        for time, moment in walk:
            there = moment if classes is None else next(b for b in made.near[here] if classes[b] == moment)
            before, after, here = made.origins[here], made.origins[there], there
            if kind == INTRODUCE:
                if before ^ after != 1:
                    ours.append((time, after // 2))
            elif kind == FORGET:
                ours.append((time, after))
                was, now = (child.looks[a][0] >> nice.slot[v] & 1 for a in (before, after))
                if was != now:
                    steps[time] = Step(steps[time].remove, v) if now else Step(v, steps[time].add)
            else:
                (a, b), (c, d) = divmod(before, len(child.looks)), divmod(after, len(child.looks))
                # A step within one moment is taken by whichever side has such a step.
                on_right = b != d or (a == c and b in child.near[b])
                if on_right:
                    ours.append((time, d))
                if a != c or not on_right:
                    theirs.append((time, c))
        waiting += [(node - 1, ours), (detail, theirs)]
    return steps
