"""Local search for good sets, guided by the obstacles that it has run into. It proves nothing.

A vertex is *costly* if it is a member, or under maximize if it is not. A move flips a costly vertex, mends
what that breaks with a few other flips, and then flips all costly vertices that this has made needless. It is
undone if the set got worse.
"""

from __future__ import annotations

from random import Random

from ....compiler.evaluate import Evaluator
from ....compiler.obstacles import UNEXPLAINED, Obstacle
from ...processes.progress import Progress
from ...question import Instance

_PATIENCE = 100
"""It gives up after so many moves for each vertex without a better set."""
_REPAIRS = 4
_SHRINKING = 30
"""Tests that may go into making an obstacle small."""


def improve(instance: Instance, progress: Progress) -> None:
    """Hand ever better sets to `progress.found`."""
    problem, graph = instance.problem, instance.graph
    phi = Evaluator(
        instance.formula,
        graph,
        problem.variable,
        instance.labels,
        deciders=instance.deciders,
        tick=progress.report,
    )
    first = _some_set(instance, phi, progress)
    if first is None:
        return
    progress.found(first)
    search = _Search(first, instance, phi, progress)
    search.descend(sorted(search.costly, key=lambda v: -len(graph.adj[v])))
    phi.shrinking = _SHRINKING
    stalled = 0
    while search.costly and stalled < _PATIENCE * graph.n:
        cost = len(search.costly)
        search.move()
        stalled += 1
        if len(search.costly) < cost:
            stalled = 0
            progress.found(frozenset(search.members))


def _some_set(instance: Instance, phi: Evaluator, progress: Progress) -> frozenset[int] | None:
    for members in frozenset(range(instance.graph.n)), frozenset[int]():
        if phi.holds(members):
            return members
    from ....compiler.clauses import satisfy

    variable = instance.problem.variable
    found = satisfy(instance.formula, instance.graph, instance.labels, [variable], progress.report)
    return None if found is None else found[variable]


class _Search:
    """A set, and the known obstacles. An obstacle's `keepers` are the vertices where the set differs."""

    def __init__(
        self, members: frozenset[int], instance: Instance, phi: Evaluator, progress: Progress
    ) -> None:
        n = instance.graph.n
        self.members = set(members)
        self.costly = {v for v in range(n) if (v in members) != instance.problem.maximize}
        self._adj, self._phi, self._progress = instance.graph.adj, phi, progress
        self._untested: set[int] = set()
        """Where the set differs from the last one that φ held for."""
        self._vertices: list[list[int]] = []
        self._keepers: list[set[int]] = []
        self._of: list[list[int]] = [[] for _ in range(n)]
        self._in_the_way: dict[int, None] = {}
        """The obstacles without a keeper."""
        self._needed = [0] * n
        """For each vertex, how many obstacles it alone keeps."""
        self._random = Random(0)

    def descend(self, untried: list[int]) -> None:
        """Flip each of these vertices, last first, where φ allows. After a success, it tries more at once."""
        count, show_at = 1, len(untried) // 2
        while untried:
            group = untried[-count:]
            kept = self._try(group)
            if kept or len(group) == 1:
                del untried[-count:]
            count = count + 1 if kept else max(1, len(group) // 2)
            if len(untried) <= show_at:
                show_at //= 2
                self._progress.found(frozenset(self.members))

    def move(self) -> None:
        random, before = self._random, set(self.costly)
        self._flip(first := random.choice(list(before)))
        touched = {first}
        while not self._is_feasible():
            obstacles = [self._vertices[number] for number in self._in_the_way] or [list(self._adj[first])]
            options = [v for v in random.choice(obstacles) if v not in touched]
            if not options or len(touched) > _REPAIRS:
                self._go_back(before)
                return
            gains = [
                len(self._in_the_way.keys() & self._of[v]) - self._needed[v] + 2 * random.random()
                for v in options
            ]
            touched.add(v := options[gains.index(max(gains))])
            self._flip(v)
        spare = [v for v in self.costly if not self._needed[v]]
        for v in sorted(spare, key=lambda v: (v in touched, random.random())):
            self._try([v])
        if len(self.costly) > len(before):
            self._go_back(before)

    def _go_back(self, costly: set[int]) -> None:
        for v in self.costly ^ costly:
            self._flip(v)
        self._untested.clear()

    def _try(self, vertices: list[int]) -> bool:
        """Flip them, unless φ then fails."""
        for v in vertices:
            self._flip(v)
        if self._is_feasible():
            return True
        for v in vertices:
            self._flip(v)
        return False

    def _is_feasible(self) -> bool:
        self._progress.report()
        if self._in_the_way:
            return False
        obstacle = self._phi.obstacle_after(self.members, self._untested)
        if obstacle is None:
            self._untested.clear()
        elif obstacle is not UNEXPLAINED:
            self._learn(obstacle)
        return obstacle is None

    def _learn(self, obstacle: Obstacle) -> None:
        vertices, number = [*obstacle.inside, *obstacle.outside], len(self._keepers)
        self._vertices.append(vertices)
        self._keepers.append(set())
        self._in_the_way[number] = None
        for v in vertices:
            self._of[v].append(number)

    def _flip(self, v: int) -> None:
        for changing in self.members, self.costly, self._untested:
            changing ^= {v}
        needed = self._needed
        for number in self._of[v]:
            keepers = self._keepers[number]
            if not keepers:
                del self._in_the_way[number]
            elif len(keepers) == 1:
                needed[min(keepers)] -= 1
            keepers ^= {v}
            if not keepers:
                self._in_the_way[number] = None
            elif len(keepers) == 1:
                needed[min(keepers)] += 1
