"""Best-first search from both ends, with a SAT solver for a single step to name each set's neighbours.

Unrolling alone cannot prove that no sequence of any length exists, and cannot reach lengths in the hundreds.
Both are easy for a search where few sets are reachable, or where few steps lead astray.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

from ....compiler.clauses.cnf import FALSE, TRUE
from ....compiler.clauses.solver import Solver
from ...question.steps import AnyStep
from .encoding import START, Encoding, leaving

State = bytes
"""For each vertex, whether the set has it; and last, where that matters, the parity of the steps so far."""


class _Side:
    """A search from one end, in order of the detours made.

    Every set that a sequence with fewer than `detours` detours reaches is in `reached`, with the fewest steps
    to it and the set before. `agenda[d]` lists (set, c): its steps that begin c detours, for d in all.
    """

    def __init__(self, solver: Solver, end: State, astray: tuple[int, int]) -> None:
        self.reached: dict[State, tuple[int, State]] = {end: (0, end)}
        self.agenda: dict[int, list[tuple[State, int]]] = defaultdict(list, {0: [(end, 0)]})
        self.detours = 0
        self.width = 0
        """The sets found with this many detours."""
        self.limits = [-solver.either(*astray), solver.either(-astray[0], -astray[1]), TRUE]
        """For each c, the literal that allows a step to begin at most c detours."""
        self.guard = solver.fresh()
        """While it holds, the solver avoids the `blocked` sets that it named last."""
        self.blocked = 0

    def trail(self, state: State) -> list[State]:
        trail = [state]
        for _ in range(self.reached[state][0]):
            trail.append(self.reached[trail[-1]][1])
        return trail


class Walk:
    """Every sequence has at least `bound` steps, or else `best` is a shortest one."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._question = question = encoding.question
        self.solver = solver = Solver(encoding.circuit)
        before, after = solver.block(len(encoding.movable)), solver.block(len(encoding.movable))
        self._move = move = encoding.move(solver, before, after)
        solver.copy(encoding.inputs(after))
        # With `exactly`, a sequence of the right parity can be padded. Under tar every sequence has it.
        timed = question.exactly and question.rule.swaps
        odd = solver.fresh() if timed else FALSE
        self._before, self._after = [*before, -odd if timed else FALSE], [*after, odd]
        start = bytes([*[x == TRUE for x in encoding.start], False])
        target = bytes([*[x == TRUE for x in encoding.target], timed and (question.max_steps or 0) % 2 == 1])
        self._sides = (
            _Side(solver, start, leaving(solver, move)),
            _Side(solver, target, leaving(solver, move, START)),
        )
        self._by_levels = question.rule.tokens > 1
        """Detours do not tell the length of such a sequence, so each step counts as one: breadth first."""
        for side in self._sides if self._by_levels else ():
            side.limits = [TRUE] * 3
        self.best: list[AnyStep] | None = None
        self.bound = question.least_steps
        self.closed = ""
        """Once one end has reached all it can: that fact in words."""

    @property
    def states(self) -> int:
        return sum(len(side.reached) for side in self._sides)

    @property
    def width(self) -> int:
        """The sets that were found since the bound last rose."""
        return min(side.width for side in self._sides)

    def advance(self) -> None:
        """Ask the solver for one more set, on the side that has fewer."""
        side, other = sorted(self._sides, key=lambda side: len(side.reached))
        stack = side.agenda[side.detours]
        if not stack:
            self._next_level(side)
            return
        state, cost = stack[-1]
        if not self.solver.solve(self._assumptions(side, state, cost)):
            stack.pop()
            if not self._by_levels and cost < 2 and side.limits[cost] in self.solver.core():
                side.agenda[side.detours + 1].append((state, cost + 1))
            if side.blocked > 500:  # Old clauses slow the solver more than naming a set twice does.
                self.solver.add((-side.guard,))
                side.guard, side.blocked = self.solver.fresh(), 0
            return
        new = bytes(self.solver.values(self._after))
        self._block(side, new)
        if new not in side.reached:
            side.reached[new] = side.reached[state][0] + 1, state
            side.width += 1
            side.agenda[side.detours + self._by_levels].append((new, 0))
            if new in other.reached:
                self._meet(new)

    def _meet(self, state: State) -> None:
        forward, backward = self._sides
        if self.best is None or forward.reached[state][0] + backward.reached[state][0] < len(self.best):
            states = forward.trail(state)[::-1] + backward.trail(state)[1:]
            self.best = [self._encoding.step(old[:-1], new[:-1]) for old, new in pairwise(states)]

    def _next_level(self, side: _Side) -> None:
        question = self._question
        del side.agenda[side.detours]
        side.detours, side.width = side.detours + 1, 0
        if not side.agenda[side.detours]:
            end = "start" if side is self._sides[0] else "target"
            others = len({state[:-1] for state in side.reached}) - 1
            self.closed = f"the {end} reaches {others:,} other set{'s' * (others != 1)}"
        if self._by_levels:
            self.bound = max(question.least_steps, 1 + sum(each.detours for each in self._sides))
            return
        # A side has every set whose steps so far, plus its distance from the other end, are below its figure.
        # That distance is at most `farthest`, so a sequence shorter than the last term has met both sides.
        farthest = len(question.start) if question.rule.swaps else question.graph.n
        one, two = (question.length_with(each.detours) for each in self._sides)
        self.bound = max(one, two, one + two - 2 * farthest - 1 if min(one, two) > farthest else 0)

    def _assumptions(self, side: _Side, state: State, cost: int) -> list[int]:
        assumptions = [side.guard, *[x if on else -x for x, on in zip(self._before, state, strict=True)]]
        if not self._question.rule.swaps:
            size, sizes = sum(state), self._question.sizes
            if size + 1 not in sizes:
                assumptions.append(-self._move.plus)
            if size - 1 not in sizes:
                assumptions.append(-self._move.minus)
        return [*assumptions, side.limits[cost]]

    def _block(self, side: _Side, state: State) -> None:
        if not self._question.rule.swaps:
            differs = [-x if on else x for x, on in zip(self._after, state, strict=True)]
        else:  # All sets are equally large.
            differs = [-x for x, on in zip(self._after, state, strict=True) if on]
            differs += [] if state[-1] else [self._after[-1]]
        self.solver.clauses.append((*differs, -side.guard))
        side.blocked += 1
