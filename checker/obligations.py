"""The CNFs that have to be unsatisfiable, and the two ways to settle them: python-sat, or DIMACS files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ..base.libraries import sat_solvers
from .circuit import Circuit, check_size
from .grounding import Grounder
from .question import Rejected


class Obligation(NamedTuple):
    """The grounder's clauses and these must not have a model together."""

    grounder: Grounder
    clauses: Sequence[Sequence[int]]
    failure: Rejected


class Solver:
    """One of python-sat's solvers, which keeps up with a circuit that grows."""

    def __init__(self, circuit: Circuit, sat: Any) -> None:
        self._circuit, self._loaded, self.sat = circuit, 0, sat

    def is_satisfiable(self, assumptions: Sequence[int]) -> bool:
        for clause in self._circuit.clauses[self._loaded :]:
            self.sat.add_clause(clause)
        self._loaded = len(self._circuit.clauses)
        return self.sat.solve(assumptions) is not False

    def meets(self, obligation: Obligation) -> bool:
        """Its own clauses hold only while a switch is on, which is then turned off for good."""
        switch = self._circuit.fresh()
        for clause in obligation.clauses:
            self.sat.add_clause([-switch, *clause])
        satisfiable = self.is_satisfiable([switch])
        self.sat.add_clause([-switch])
        return not satisfiable


def _cadical(grounder: Grounder) -> Solver:
    return Solver(grounder.circuit, sat_solvers().Cadical153())


def discharge(obligations: Iterable[Obligation], solver_for: Callable[[Any], Solver] = _cadical) -> None:
    """Raises the failure of the first that has a model."""
    for grounder, batch in groupby(obligations, lambda one: one.grounder):
        solver = solver_for(grounder)
        for obligation in batch:
            if not solver.meets(obligation):
                raise obligation.failure


def dimacs(obligations: Iterable[Obligation]) -> Iterator[str]:
    """One file for each grounder, which is unsatisfiable just if all of its obligations are."""
    for grounder, batch in groupby(obligations, lambda one: one.grounder):
        circuit, switches, comments, lines = grounder.circuit, [], [], []
        for obligation in batch:
            switches.append(circuit.fresh())
            comments.append(f"c if variable {switches[-1]} can be true: {obligation.failure}")
            lines += [_line([-switches[-1], *clause]) for clause in obligation.clauses]
            check_size(len(lines))
        clauses = [*map(_line, circuit.clauses), *lines, _line(switches)]
        yield "\n".join([*comments, f"p cnf {circuit.top} {len(clauses)}", *clauses, ""])


def _line(clause: Iterable[int]) -> str:
    return " ".join([*map(str, dict.fromkeys(clause)), "0"])
