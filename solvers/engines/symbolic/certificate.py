"""Decision diagrams as an argument for the checker: one end's component, or its breadth-first layers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ....base.bits import mask_of
from ....checker.certificate import Layout, State, States
from ....checker.states import Families
from ...certifying import posed
from ...certifying.closure import Search, closure, from_both_ends, period_for
from ...processes.progress import Progress
from ...question import Question
from .families import Diagrams
from .manager import Diagram, Manager

_MOST_NODES = 1_000_000


def reached(question: Question, diagrams: Diagrams, progress: Progress) -> States | None:
    feasible = diagrams.feasible(question.sizes_passed)
    return from_both_ends(partial(_search, question, diagrams, feasible), progress.report)


def _search(question: Question, diagrams: Diagrams, feasible: Diagram, backwards: bool) -> Search:
    """A family is a layer's number, and under a k that binds also a size, as only counts tell that."""
    bdd, n = diagrams.bdd, question.graph.universe
    counted = not question.rule.swaps and len(question.sizes) <= question.graph.n
    layout = Layout((frozenset(range(n)),)) if counted else Layout(free=frozenset(range(n)))
    nodes, period = _Nodes(bdd), period_for(question)
    families = Families(posed(question), States(backwards, period, [], [layout], nodes.listed))
    unbounded = question.max_steps is None
    layers = [
        diagrams.component(mask_of(families.origin), feasible) if unbounded else bdd.only(families.origin)
    ]

    # Steps can be undone, so they lead at most one layer back. Under a period of 2, never to the same layer.
    shifts = [0] if unbounded else {0: [1], 1: [-1, 0, 1], 2: [-1, 1]}[period]

    def part(layer: int, size: int) -> Diagram:
        return layers[layer] & diagrams.feasible(range(size, size + 1)) if counted else layers[layer]

    def state_of(family: tuple[int, int], time: int) -> State:
        return State(time, counts=family[1:] * counted, node=nodes.number(part(*family)))

    def successors(family: tuple[int, int], state: State) -> Iterator[tuple[int, int]]:
        layer, size = family
        if not unbounded and layer + 1 == len(layers):
            signs = families.sigma[layer] if families.sigma else "+-"
            fresh = diagrams.neighbours(layers[layer], signs) & feasible
            for earlier in (layer + shift for shift in shifts if shift <= 0 <= layer + shift):
                fresh = layers[earlier].imp_strict(fresh)
            layers.append(fresh)
        for other in (layer + shift for shift in shifts if layer + shift >= 0):
            for after in [size - 1, size + 1] if counted else [size]:
                if 0 <= after <= n and part(other, after).satisfiable():
                    yield other, after

    return (yield from closure(families, (0, len(families.origin)), state_of, successors))


class _Nodes:
    """Diagrams as the certificate lists them, each node after those below it."""

    def __init__(self, bdd: Manager) -> None:
        self._bdd = bdd
        self._numbers = {bdd.false: 0, bdd.true: 1}
        self.listed: list[tuple[int, int, int]] = []

    def number(self, root: Diagram) -> int:
        numbers, stack = self._numbers, [root]
        while root not in numbers:
            with_it, without = stack[-1].cofactors() or (root, root)
            e = self._bdd.order[self._bdd.top(stack[-1])]
            if without not in numbers or with_it not in numbers:
                stack.append(with_it if without in numbers else without)
            elif e >= self._bdd.graph.universe:  # No set holds it.
                numbers[stack.pop()] = numbers[without]
            else:
                self.listed.append((e, numbers[without], numbers[with_it]))
                numbers[stack.pop()] = len(self.listed) + 1
            if len(numbers) > _MOST_NODES:
                raise MemoryError
        return numbers[root]
