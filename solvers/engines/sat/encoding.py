"""Clauses for one step between two sets, and for what the steps together may do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....compiler.clauses.cnf import FALSE, TRUE, Cnf, Counter, Tick
from ....compiler.clauses.grounding import Grounding
from ...question import Question
from ...question.steps import AnyStep, step_of

NEITHER, START, TARGET, BOTH = range(4)
"""The kinds of vertex, by the ends that hold it."""
MOST_COUNTED = 16
"""A looser bound on detours prunes nothing, and its counters are large."""


class Move(NamedTuple):
    """The literals of a step. `adds` and `removes` have one for each movable vertex."""

    adds: list[int]
    removes: list[int]
    added: list[int]
    """For each kind of vertex, whether one is added."""
    removed: list[int]
    plus: int
    """Some vertex is added."""
    minus: int
    """Some vertex is removed."""

    def reversed(self) -> Move:
        return Move(self.removes, self.adds, self.removed, self.added, self.minus, self.plus)


class Encoding:
    """The feasible sets that differ from the start in the `movable` vertices alone.

    A frame is such a set: one literal for each movable vertex. φ is ground once, and copied for each frame.
    """

    def __init__(self, question: Question, movable: Sequence[int], tick: Tick) -> None:
        self.question = question
        self.movable = movable
        variable = question.problem.variable
        values = {**question.labels, variable: question.start}
        grounding = Grounding(question.formula, question.graph, values, [variable], tick, movable)
        self.circuit = grounding.circuit
        self.start = [TRUE if v in question.start else FALSE for v in movable]
        self.target = [TRUE if v in question.target else FALSE for v in movable]
        self.kinds: list[list[int]] = [[], [], [], []]
        for i, v in enumerate(movable):
            self.kinds[START * (v in question.start) + TARGET * (v in question.target)].append(i)
        self._inputs = [grounding.columns[variable][v] for v in movable]
        self._around: list[list[int]] = []
        if question.rule.slides:
            place = {v: i for i, v in enumerate(movable)}
            self._around = [[place[u] for u in question.graph.adj[v] if u in place] for v in movable]

    def inputs(self, frame: Sequence[int]) -> dict[int, int]:
        """What makes a copy of `circuit` speak of this frame."""
        return dict(zip(self._inputs, frame, strict=True))

    def move(self, cnf: Cnf, before: Sequence[int], after: Sequence[int], optional: bool = False) -> Move:
        """Require one step of the rule between two frames; if `optional`, they may also be equal."""
        adds, removes = _risen(cnf, before, after), _risen(cnf, after, before)
        if self.question.rule.tokens > 1:
            return self._joint_move(cnf, adds, removes, optional)
        added = [cnf.at_most_one([adds[i] for i in kind]) for kind in self.kinds]
        removed = [cnf.at_most_one([removes[i] for i in kind]) for kind in self.kinds]
        plus, minus = cnf.at_most_one(added), cnf.at_most_one(removed)
        if not optional:
            cnf.add((plus, minus))
        if not self.question.rule.swaps:
            cnf.add((-plus, -minus))
        else:
            cnf.add((-plus, minus))
            cnf.add((plus, -minus))
        for i, around in enumerate(self._around):
            cnf.clauses.append((-adds[i], *[removes[j] for j in around]))
            cnf.clauses.append((-removes[i], *[adds[j] for j in around]))
        return Move(adds, removes, added, removed, plus, minus)

    def _joint_move(self, cnf: Cnf, adds: list[int], removes: list[int], optional: bool) -> Move:
        """As many vertices are added as are removed, and no more than the rule's tokens."""
        most = min(self.question.rule.tokens, len(adds))
        more, fewer = (cnf.unary_count(changes, most + 1) for changes in (adds, removes))
        for one, other in zip(more, fewer, strict=True):
            cnf.add((-one, other))
            cnf.add((one, -other))
        cnf.add((-more[most],))
        if not optional:
            cnf.add((more[0],))
        added, removed = (
            [cnf.unary_count([changes[i] for i in kind], 1)[0] for kind in self.kinds]
            for changes in (adds, removes)
        )
        return Move(adds, removes, added, removed, more[0], fewer[0])

    def step(self, before: Sequence[int], after: Sequence[int]) -> AnyStep:
        """The step between the truth values of two frames."""
        changes = [(v, new) for v, old, new in zip(self.movable, before, after, strict=True) if old != new]
        return step_of([v for v, new in changes if not new], [v for v, new in changes if new])


def _risen(cnf: Cnf, low: Sequence[int], high: Sequence[int]) -> list[int]:
    """For each place, a variable that says that `low` is false and `high` true."""
    risen = cnf.block(len(low))
    for rise, old, new in zip(risen, low, high, strict=True):
        cnf.clauses += (-rise, -old), (-rise, new), (rise, old, -new)
    return risen


class Room:
    """Keeps the sizes within k along the steps that lead away from one end, by their signs alone.

    `_used[j]` holds if the set is now at least j vertices nearer to k than that end was.
    """

    def __init__(self, cnf: Cnf, question: Question, size: int) -> None:
        self._cnf = cnf
        self._maximize = question.problem.maximize
        self._binds = not question.rule.swaps and len(question.sizes) <= question.graph.n
        self._room = size - question.sizes[0] if self._maximize else question.sizes[-1] - size
        self._floor = self._room + 1 - len(question.sizes)
        self._used = {0: TRUE}

    def step(self, grows: int, shrinks: int) -> None:
        if not self._binds:
            return
        cnf, old = self._cnf, self._used
        worse, better = (shrinks, grows) if self._maximize else (grows, shrinks)
        lowest, highest = max(min(old) - 1, self._floor), min(max(old) + 1, self._room)
        self._used = new = {j: TRUE if j == lowest else cnf.fresh() for j in range(lowest, highest + 1)}
        for j, used in old.items():
            cnf.add((-used, new.get(j - 1, TRUE)))
            cnf.add((-used, better, new[j]))
            cnf.add((-used, -worse, new.get(j + 1, FALSE)))


class Detours:
    """Counts the changes that a sequence makes beyond those that the difference takes.

    A detour changes a vertex and changes it back. It costs two steps under tar and one under tj and ts, so
    the length gives their number. That follows from the other clauses, but only by a pigeonhole argument,
    which SAT solvers are bad at.
    """

    def __init__(self, cnf: Cnf, encoding: Encoding) -> None:
        self._cnf = cnf
        self._encoding = encoding
        self.taken = cnf.block(len(encoding.movable))
        """For each movable vertex, a variable that holds if it makes a detour."""
        self._vertices = Counter(cnf, self.taken)
        self._leaving: list[int] = []
        """Changes away from the target: each detour has one."""
        self._returning: list[int] = []
        """Changes back to the start: each detour has one."""

    def watch(self, move: Move) -> None:
        cnf, kinds = self._cnf, self._encoding.kinds
        for changes, needless in (move.adds, (NEITHER, BOTH, START)), (move.removes, (NEITHER, BOTH, TARGET)):
            cnf.clauses += [(-changes[i], self.taken[i]) for kind in needless for i in kinds[kind]]
        self._leaving += leaving(cnf, move)
        self._returning += leaving(cnf, move.reversed(), START)

    def bounds(self, length: int, exactly: bool) -> list[int]:
        """Literals that can be true if the moves so far make exactly, or at most, `length` steps."""
        spare = self._encoding.question.detours(length)
        if spare > MOST_COUNTED:
            return []
        bounds = [self._vertices.at_most(spare)]
        for changes in self._leaving, self._returning:
            bounds.append(Counter(self._cnf, changes[:]).at_most(spare))
            if exactly and self._encoding.question.rule.tokens == 1:
                bounds.append(Counter(self._cnf, [-x for x in changes]).at_most(len(changes) - spare))
        return bounds


def leaving(cnf: Cnf, move: Move, end: int = TARGET) -> tuple[int, int]:
    """Literals: the move adds a vertex that this end lacks, and it removes one that this end has."""
    other = BOTH - end
    return cnf.either(move.added[NEITHER], move.added[other]), cnf.either(
        move.removed[BOTH], move.removed[end]
    )
