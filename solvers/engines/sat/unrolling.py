"""Sequences of one length after another, in one incremental solver."""

from __future__ import annotations

from itertools import pairwise

from ....compiler.clauses.solver import Solver
from ...question.steps import AnyStep
from .encoding import Detours, Encoding, Room


class Unrolling:
    """Two chains of frames, one out of the start and one into the target.

    They grow at their loose ends, which an assumption joins. So both given sets stay where they are, and
    what the solver has learnt about either serves for every longer sequence.

    At each length the solver first assumes that no vertex makes a detour, and gives up only the assumptions
    that it finds in the way. That keeps its search near the difference, however large the graph is.
    """

    def __init__(self, encoding: Encoding) -> None:
        question = encoding.question
        self.solver = solver = Solver(encoding.circuit)
        self.length = 0
        self._encoding = encoding
        self._forward, self._backward = [encoding.start], [encoding.target]
        self._rooms = (
            Room(solver, question, len(question.start)),
            Room(solver, question, len(question.target)),
        )
        self._detours = Detours(solver, encoding)
        self._joined: int | None = None
        self._direct: list[int] = []

    def grow(self) -> None:
        """Make the sequence one step longer."""
        solver, encoding, sigma = self.solver, self._encoding, self._encoding.question.sigma
        if self._joined is not None:
            solver.add((-self._joined,))
            self._joined = None
        frame = solver.block(len(encoding.movable))
        solver.copy(encoding.inputs(frame))
        if self.length % 2 == 0:
            place = len(self._forward) - 1
            move = encoding.move(solver, self._forward[-1], frame)
            self._rooms[0].step(move.plus, move.minus)
            self._forward.append(frame)
        else:
            place = -len(self._backward)
            move = encoding.move(solver, frame, self._backward[-1])
            self._rooms[1].step(move.minus, move.plus)
            self._backward.append(frame)
        if sigma is not None:
            solver.add((move.plus if sigma[place] == "+" else move.minus,))
        self._detours.watch(move)
        self.length += 1
        solver.flush()

    def solve(self, conflicts: int) -> bool | None:
        """Whether there is a sequence of exactly this length; None if that takes more conflicts."""
        solver = self.solver
        joined = self._joined or self._join()
        while (found := solver.solve([joined, *self._direct], conflicts)) is False:
            needed = set(solver.core()) - {joined}
            if not needed:
                break
            solver.add([-joined, *[-direct for direct in sorted(needed)]])
            self._direct = [direct for direct in self._direct if direct not in needed]
            if 2 * len(self._direct) < len(self._encoding.movable):  # They no longer narrow the search.
                self._direct = []
        return found

    def _join(self) -> int:
        solver = self.solver
        self._joined = joined = solver.fresh()
        for ours, theirs in zip(self._forward[-1], self._backward[-1], strict=True):
            solver.add((-joined, -ours, theirs))
            solver.add((-joined, ours, -theirs))
        bounds = self._detours.bounds(self.length, exactly=True)
        for bound in bounds:
            solver.add((-joined, bound))
        # Where detours are not counted, to rule them out would pose a pigeonhole problem.
        self._direct = [-taken for taken in self._detours.taken] if bounds else []
        return joined

    def steps(self) -> list[AnyStep]:
        """After True: the sequence."""
        frames = map(self.solver.values, self._forward + self._backward[-2::-1])
        return [self._encoding.step(before, after) for before, after in pairwise(frames)]
