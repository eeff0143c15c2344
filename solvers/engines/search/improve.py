"""Local search for good sets, with weights on obstacles. It proves nothing.

The set is kept one better than the best so far. Each move mends a random obstacle that the set runs into, and
obstacles that stay in the way grow heavier. A set that avoids all known obstacles is tested against φ: it is
the new best, or it yields another obstacle.
"""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from ....compiler.evaluate import Evaluator
from ....compiler.obstacles import UNEXPLAINED, Obstacle
from ...processes.progress import Progress
from ...question import Instance

_PATIENCE = 300
"""It gives up after so many moves for each vertex without a better set."""
_SAMPLE = 40
"""Of the vertices that could make room for a move, so many are compared."""
_SHRINKING = 30
"""Tests that may go into making an obstacle small."""


def improve(instance: Instance, progress: Progress) -> None:
    """Hand ever better sets to `progress.found`."""
    problem, vertices = instance.problem, frozenset(range(instance.graph.n))
    phi = Evaluator(
        instance.formula,
        instance.graph,
        problem.variable,
        instance.labels,
        deciders=instance.deciders,
        tick=progress.report,
    )
    first = _some_set(instance, phi, progress)
    if first is None:
        return
    progress.found(first)
    walk = _Walk(first, len(vertices), problem.maximize)
    for v in sorted(walk.costly, key=lambda v: len(instance.graph.adj[v])):
        progress.report()
        walk.flip(v)
        if (obstacle := phi.obstacle_after(walk.members, [v])) is not None:
            walk.flip(v)
            walk.learn(obstacle)
    phi.shrinking = _SHRINKING
    best, stalled = frozenset(walk.members), 0
    progress.found(best)
    room = len(walk.costly) - 1
    while room >= 0 and stalled < _PATIENCE * len(vertices):
        progress.report()
        stalled += 1
        if not walk.move(room):
            continue
        changed = best ^ walk.members
        obstacle = phi.obstacle_after(walk.members, changed)
        if obstacle is None:
            best, stalled, room = frozenset(walk.members), 0, len(walk.costly) - 1
            progress.found(best)
        else:
            # Nothing is proved here, so a failure without a reason may be blamed on the changes.
            walk.learn(Obstacle(changed - best, changed & best) if obstacle is UNEXPLAINED else obstacle)


def _some_set(instance: Instance, phi: Evaluator, progress: Progress) -> frozenset[int] | None:
    for members in frozenset(range(instance.graph.n)), frozenset[int]():
        if phi.holds(members):
            return members
    from ....compiler.clauses import satisfy

    variable = instance.problem.variable
    found = satisfy(instance.formula, instance.graph, instance.labels, [variable], progress.report)
    return None if found is None else found[variable]


class _Walk:
    """A set and weighted obstacles. A vertex is `costly` if it is a member, or under maximize if it is not.

    An obstacle's `keepers` are its vertices where the set differs from it. With none, it is in the way.
    `_gain[v]` is the weight that flipping v would get out of the way, less what it would put there.
    """

    def __init__(self, members: frozenset[int], n: int, maximize: bool) -> None:
        self.members = set(members)
        self.costly = [v for v in range(n) if (v in members) != maximize]
        self._place = {v: i for i, v in enumerate(self.costly)}
        self._vertices: list[list[int]] = []
        self._keepers: list[set[int]] = []
        self._weight: list[int] = []
        self._of: list[list[int]] = [[] for _ in range(n)]
        self._in_the_way: dict[int, None] = {}
        self._gain, self._flipped_at = [0] * n, [0] * n
        self._clock = 0
        self._last = -1
        self._random = Random(0)

    def learn(self, obstacle: Obstacle) -> None:
        vertices, number = [*obstacle.inside, *obstacle.outside], len(self._weight)
        if not vertices:
            return
        keepers = set(obstacle.inside) - self.members | self.members.intersection(obstacle.outside)
        self._vertices.append(vertices)
        self._keepers.append(keepers)
        self._weight.append(1)
        for v in vertices:
            self._of[v].append(number)
        self._count(number, 1)

    def move(self, room: int) -> bool:
        """Mend an obstacle, and leave at most `room` costly vertices. Whether none is then in the way."""
        if self._in_the_way:
            vertices = self._vertices[self._random.choice(list(self._in_the_way))]
            self.flip(self._best(vertices))
        while len(self.costly) > room:
            few = len(self.costly) <= _SAMPLE
            self.flip(self._best(self.costly if few else self._random.choices(self.costly, k=_SAMPLE)))
        for number in self._in_the_way:
            self._weight[number] += 1
            for v in self._vertices[number]:
                self._gain[v] += 1
        return not self._in_the_way

    def _best(self, vertices: Iterable[int]) -> int:
        """Never the vertex just flipped, if there is another. Ties go to the one left alone longest."""
        return max(vertices, key=lambda v: (v != self._last, self._gain[v], -self._flipped_at[v]))

    def flip(self, v: int) -> None:
        self.members ^= {v}
        if v in self._place:
            last = self.costly[self._place[v]] = self.costly[-1]
            self._place[last] = self._place[v]
            del self.costly[-1], self._place[v]
        else:
            self._place[v] = len(self.costly)
            self.costly.append(v)
        self._clock += 1
        self._flipped_at[v], self._last = self._clock, v
        for number in self._of[v]:
            keepers = self._keepers[number]
            if len(keepers) < 2:
                self._count(number, -1)
            keepers ^= {v}
            if len(keepers) < 2:
                self._count(number, 1)

    def _count(self, number: int, sign: int) -> None:
        """Put the obstacle's share into the gains, or take it out."""
        keepers, weight = self._keepers[number], sign * self._weight[number]
        if len(keepers) == 1:
            self._gain[next(iter(keepers))] -= weight
        elif not keepers:
            for v in self._vertices[number]:
                self._gain[v] += weight
            if sign > 0:
                self._in_the_way[number] = None
            else:
                del self._in_the_way[number]
