"""The reconfiguration graph on decision diagrams, for many sets on a narrow graph."""

from __future__ import annotations

from collections.abc import Iterator

from ....base.bits import mask_of, members_of
from ...processes.progress import Progress
from ...question import Instance
from ...question.rules import Rule
from ...question.solutions import Families
from .feasible import sized
from .manager import AFTER, BEFORE, DEFAULT_MEMORY, IMPATIENT_NODES, Diagram
from .relation import Steps, after, step_relation
from .saturation import MAX_LEVELS, Saturation
from .schedule import turns
from .static import best_in, feasible_diagram

_BREADTH_PACE = {True: 4.0, False: 0.25}
"""Nodes that breadth-first search makes for each result of saturation, which is quick without distances."""


class Diagrams(Families[Diagram]):
    """Unless `patient`, it raises MemoryError as soon as the diagram of the feasible sets looks too large."""

    def __init__(
        self, instance: Instance, rule: Rule, progress: Progress, patient: bool = True, reverse: bool = False
    ) -> None:
        self._rule, self._maximize, self._progress = rule, instance.problem.maximize, progress
        self._memory = progress.memory or DEFAULT_MEMORY
        ceiling = None if patient else IMPATIENT_NODES
        self.bdd, self._feasible = feasible_diagram(instance, progress, self._memory // 2, ceiling, reverse)

    def best(self) -> int | None:
        return self.extreme(self._feasible, self._maximize)

    def extreme(self, family: Diagram, largest: bool) -> int | None:
        members = best_in(self.bdd, family, largest)
        return None if members is None else len(members)

    def feasible(self, sizes: range) -> Diagram:
        return self._feasible & sized(self.bdd, sizes)

    def count(self, family: Diagram) -> int:
        return self.bdd.count(family)

    def few(self, family: Diagram) -> int:
        """A search costs more with each node, and a listed set with each level."""
        return 2000 + 100 * family.node_count() // (self.bdd.graph.n + 20)

    def masks(self, family: Diagram) -> Iterator[int]:
        bdd = self.bdd
        bits = [1 << v for v in bdd.order]
        # By level and node, the ways on: the node below, and the bit that is added on the way there.
        ways: list[dict[Diagram, list[tuple[Diagram, int]]]] = [{} for _ in bits]
        stack = [(0, family, 0)] * family.satisfiable()
        while stack:
            level, node, mask = stack.pop()
            while level < len(bits):
                onward = ways[level].get(node)
                if onward is None:
                    halves = (node.cofactors() if bdd.top(node) == level else None) or (node, node)
                    both = zip(halves, (bits[level], 0), strict=True)
                    onward = ways[level][node] = [way for way in both if way[0].satisfiable()]
                level += 1
                if len(onward) > 1:
                    stack.append((level, onward[0][0], mask | onward[0][1]))
                node, mask = onward[-1][0], mask | onward[-1][1]
            yield mask

    def pick(self, family: Diagram) -> int:
        return mask_of(self.bdd.pick(family))

    def neighbours(self, family: Diagram, signs: str = "+-") -> Diagram:
        return Steps(self.bdd, self._rule, self._feasible, staying=False).image(family, signs)

    def moves(self, family: Diagram) -> tuple[int, Diagram]:
        bdd = self.bdd
        bdd.tidy()
        pairs = step_relation(bdd, self._rule, "+-", staying=False) & after(bdd, family) & family
        return bdd.count(pairs, tracks=2) // 2, pairs.exists(bdd.whole(AFTER))

    def component(self, start: int, family: Diagram) -> Diagram:
        if self._rule.swaps:
            return self._search(start, family, distances=False)[0]
        bdd = self.bdd
        reached, before = bdd.only(set(members_of(start))), bdd.false
        # What one vertex reaches, the next takes further at once, so a few rounds are enough.
        while reached not in (before, family):
            before = reached
            for variable in reversed(bdd.variables[BEFORE]):
                bdd.tidy()
                reached = reached.exists(variable) & family
        return reached

    def farthest(self, start: int, family: Diagram) -> tuple[Diagram, int, int]:
        return self._search(start, family, distances=True)

    def _search(self, start: int, family: Diagram, distances: bool) -> tuple[Diagram, int, int]:
        """Breadth-first search and saturation take turns. Without `distances`, only the component counts."""
        bdd, members = self.bdd, set(members_of(start))
        steps, nodes = Steps(bdd, self._rule, family, staying=False), bdd.library.approx_num_inner_nodes
        layers, effort = [bdd.false, bdd.only(members)], 0
        saturation, may_saturate = None, bdd.graph.n <= MAX_LEVELS
        for work in turns():
            while effort < _BREADTH_PACE[distances] * work:
                bdd.tidy()
                made = nodes()
                # Steps can be undone, so only the last two layers have neighbours in the next.
                fresh = layers[-2].imp_strict(layers[-1].imp_strict(steps.image(layers[-1])))
                if not fresh.satisfiable():
                    return _union(layers), len(layers) - 2, self.pick(layers[-1])
                layers.append(fresh)
                effort += max(0, nodes() - made) + 4 * bdd.graph.n + 1
            try:
                if may_saturate and saturation is None:
                    room = self._memory // 4
                    saturation = Saturation(bdd, self._rule, members, family, room, step=int(distances))
                if saturation is not None and saturation.advance(work):
                    distance, far = saturation.farthest()
                    return saturation.reached(bdd), distance, mask_of(far)
            except MemoryError:
                saturation, may_saturate = None, False
        raise AssertionError("the turns never end")


def _union(families: list[Diagram]) -> Diagram:
    """By halves, so that few of the operands are large."""
    half = len(families) // 2
    return _union(families[:half]) | _union(families[half:]) if half else families[0]
