"""From a timeline of the root back to the steps that it stands for.

A walk down finds each node's timeline. A walk up then gives each point a *block*: the real steps that lead to
it. A block's first step is the one that labels or levels show, and may yet lack a half; a timeline's first
block begins with an empty step.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ....compiler.automaton.base import Letter
from ....graphs.decomposition import FORGET, INTRODUCE, JOIN
from ...question.steps import Step
from .stretches import EMPTY, Point
from .sweep import Sweep, Table
from .timelines import Origin, Timeline, Timelines, TimelineTables, forgetting

_NO_STEP = Step(None, None)
_Blocks = list[list[Step]]


class _Move(NamedTuple):
    """One step: to a point of the child, to one of a join's left child, and the introduced vertex's flip."""

    child: int | None
    left: int | None = None
    sign: int = 0


_Walk = Iterator[tuple[_Move, Point, bool]]
"""The moves that make a timeline, each with the point it reaches and whether that begins a stretch."""
_Recipe = list[list[_Move]]
"""For each point of a timeline, the moves that make its block."""


def steps_of(
    sweep: Sweep, tables: TimelineTables, trail: list[Table[Timelines]], root: Timeline
) -> list[Step]:
    done: dict[int, _Blocks] = {}
    for node, child, left, recipe in reversed(_busy_nodes(sweep, tables, trail, root)):
        ours, theirs = done.pop(child, [[_NO_STEP]]), done.pop(left, [[_NO_STEP]])
        v = sweep.nice.vertex[node]
        done[node] = ours if recipe is None else [_block(moves, ours, theirs, v) for moves in recipe]
    return [step for block in done.get(len(trail) - 1, []) for step in block][1:]


def _busy_nodes(
    sweep: Sweep, tables: TimelineTables, trail: list[Table[Timelines]], root: Timeline
) -> list[tuple[int, int, int, _Recipe | None]]:
    """The nodes with a step in their subtree, parents first, each with its children and its recipe. That is
    None where the child's blocks stay as they are."""
    nice = sweep.nice
    known: dict[Hashable, tuple[Origin, _Recipe | None]] = {}
    busy = []
    waiting = [(len(trail) - 1, root)]
    while waiting:
        node, timeline = waiting.pop()
        labels, row = timeline
        if not (row[0] or trail[node].rows.entering or trail[node].rows.leaving):
            continue
        sweep.progress.report()
        kind, v, detail = nice.kind[node], nice.vertex[node], nice.detail[node]
        letter = (nice.slot[v], detail, sweep.held[v]) if kind != JOIN else (0, 0, 0)
        edge = (
            trail[node - 1],
            letter if kind == INTRODUCE else letter[0] if kind == FORGET else trail[detail],
        )
        if (edge, timeline) not in known:
            origin = tables.origins[edge][labels][row]
            if origin.left is not None:
                walk = _joining(tables, origin.left, origin.child, timeline)
            elif kind == FORGET:
                walk = _forgetting(tables, origin.child, letter[0])
            else:
                walk = _introducing(tables, origin, letter)
            known[edge, timeline] = origin, _recipe(tables, walk)
        origin, recipe = known[edge, timeline]
        busy.append((node, node - 1, detail if kind == JOIN else -1, recipe))
        waiting.append((node - 1, origin.child))
        if origin.left is not None:
            waiting.append((detail, origin.left))
    return busy


def _recipe(tables: TimelineTables, walk: _Walk) -> _Recipe | None:
    """Shorten the stretches as the tables did. A dropped point's moves go to the next, a repeated point's to
    the one that it repeats."""
    stretches = tables.stretches
    recipe: _Recipe = []
    stretch = begin = 0
    for move, point, fresh in walk:
        if fresh:
            stretch, begin = EMPTY, len(recipe)
        stretch = stretches.extend[stretch, point]
        last = begin + len(stretches.points[stretch]) - 1
        recipe[last:] = [[earlier for moves in recipe[last:] for earlier in moves] + [move]]
    return None if all(moves == [_Move(i)] for i, moves in enumerate(recipe)) else recipe


def _block(moves: list[_Move], child: _Blocks, left: _Blocks, v: int) -> list[Step]:
    steps = []
    for move in moves:
        parts = [blocks[i] for blocks, i in ((child, move.child), (left, move.left)) if i is not None]
        remove, add = v if move.sign < 0 else None, v if move.sign > 0 else None
        for head, *_ in parts:
            remove = head.remove if remove is None else remove
            add = head.add if add is None else add
        steps += [Step(remove, add), *(step for part in parts for step in part[1:])]
    return steps


def _beginnings(tables: TimelineTables, timeline: Timeline) -> Iterator[int]:
    """Where each stretch begins among all of the timeline's points."""
    return accumulate((len(tables.stretches.points[s]) for s in timeline[1][1][:-1]), initial=0)


def _introducing(tables: TimelineTables, origin: Origin, letter: Letter) -> _Walk:
    slot, around, held = letter
    introduce, bit = tables.stretches.automaton.introduce, tables.member_bit
    halving = 0
    row = origin.child[1][1]
    for stretch, begin, cuts in zip(
        row, _beginnings(tables, origin.child), origin.cuts or [()] * len(row), strict=True
    ):
        for i, (state, level) in enumerate(tables.stretches.points[stretch]):
            point = introduce[slot, around, held][state], level
            yield _Move(begin + i, None, halving), point, i == 0 or halving != 0
            halving = 0
            for half in [half for after, half in cuts if after == i]:
                held ^= bit
                sign = 1 if held & bit else -1
                if half:
                    halving = sign
                else:
                    yield _Move(None, None, sign), (introduce[slot, around, held][state], level), True


def _forgetting(tables: TimelineTables, child: Timeline, slot: int) -> _Walk:
    step = tables.stretches.automaton.forget[slot]
    _, plan = forgetting(child[0], slot, tables.weight)
    for stretch, begin, (merges, shift) in zip(child[1][1], _beginnings(tables, child), plan, strict=True):
        for i, (state, level) in enumerate(tables.stretches.points[stretch]):
            yield _Move(begin + i), (step[state], level + shift), i == 0 and not merges


def _joining(tables: TimelineTables, left: Timeline, right: Timeline, joined: Timeline) -> _Walk:
    stretches = tables.stretches
    beginnings = zip(_beginnings(tables, left), _beginnings(tables, right), strict=True)
    for a, b, result, (low, high) in zip(left[1][1], right[1][1], joined[1][1], beginnings, strict=True):
        before = -1, -1
        for i, j in stretches.shuffles[a, b, len(stretches.signs[result])][result]:
            ours, theirs = stretches.points[a][i], stretches.points[b][j]
            move = _Move(high + j if j != before[1] else None, low + i if i != before[0] else None)
            yield move, (stretches.automaton.join[ours[0], theirs[0]], ours[1] + theirs[1]), i == j == 0
            before = i, j
