"""An incremental SAT solver whose models also meet the lazy constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from operator import eq

from ...base.libraries import sat_solvers
from .circuit import Circuit
from .cnf import FALSE, TRUE, Cnf


class Copy(dict[int, int]):
    """A circuit's clauses within another Cnf: maps its literals to those there, made at first use."""

    def __init__(self, circuit: Circuit, into: Cnf, inputs: Mapping[int, int]) -> None:
        super().__init__(inputs)
        self.update({-ours: -theirs for ours, theirs in inputs.items()})
        self[TRUE], self[FALSE] = TRUE, FALSE
        self._circuit = circuit
        self._into = into
        self._copied = 0
        self.catch_up()

    def __missing__(self, literal: int) -> int:
        variable = self._into.fresh()
        self[abs(literal)], self[-abs(literal)] = variable, -variable
        return self[literal]

    def catch_up(self) -> None:
        """Copy the clauses that the circuit has gained."""
        rename, clauses = self.__getitem__, self._circuit.clauses
        for first in range(self._copied, len(clauses), 4096):
            self._into.tick()
            self._into.clauses += [tuple(map(rename, clause)) for clause in clauses[first : first + 4096]]
        self._copied = len(clauses)


class Solver(Cnf):
    """Copies of one circuit, and any other clauses. What refinement learns in one copy, all of them get."""

    def __init__(self, circuit: Circuit) -> None:
        super().__init__(circuit.tick)
        self._circuit = circuit
        self._copies: list[Copy] = []
        # MiniSat keeps to a conflict budget, and is the cheapest for many small calls.
        self._sat = sat_solvers().Minisat22()
        self._model: list[int] = []
        self._table: list[int] = []
        """At a literal, and at its negation, the one of the two that the model makes true."""
        self._work = 0

    def copy(self, inputs: Mapping[int, int]) -> Copy:
        """Require the circuit once more, with these literals in place of its variables."""
        self._copies.append(Copy(self._circuit, self, inputs))
        return self._copies[-1]

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these values first."""
        self._sat.set_phases(literals)

    @property
    def effort(self) -> int:
        """The work so far, very roughly in tenths of a microsecond, and the same on every machine."""
        return self._work + int(self._sat.accum_stats()["propagations"])

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether there is a model; None if about that many conflicts did not tell."""
        for copy in self._copies:
            copy.catch_up()
        while (verdict := self.solve_relaxed(assumptions, conflicts)) and self._refine():
            if conflicts is not None:
                conflicts -= 50
                if conflicts <= 0:
                    return None
        return verdict

    def solve_relaxed(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """As `solve`, but a model may break lazy constraints."""
        self.flush()
        self._work += 300 + 3 * len(assumptions)
        budget = 50
        while conflicts is None or conflicts > 0:
            self.tick()
            budget = min(2 * budget, 20_000, conflicts or 20_000)
            self._sat.conf_budget(budget)
            # With this flag the library leaves Ctrl-C to Python, and lets other threads run.
            verdict: bool | None = self._sat.solve_limited(assumptions, expect_interrupt=True)
            if verdict is not None:
                self._model = []
                return verdict
            if conflicts is not None:
                conflicts -= budget
        return None

    def flush(self) -> None:
        """Hand the new clauses to the SAT library."""
        clauses, self.clauses = self.clauses, []
        add = self._sat.add_clause
        for first in range(0, len(clauses), 4096):
            self.tick()
            for clause in clauses[first : first + 4096]:
                add(clause)
        self._work += 20 * len(clauses)

    def values(self, literals: Iterable[int]) -> list[bool]:
        """The literals' values in the last model. A variable that no clause mentions is false."""
        literals = list(literals)  # This may make variables.
        if not self._model:
            self._model = self._sat.get_model()
            self._work += len(self._model)
            self._table = []
        if len(self._table) <= 2 * self.top:
            self._model.extend(range(-len(self._model) - 1, -self.top - 1, -1))
            self._table = [0, *self._model, *self._model[::-1]]
        return list(map(eq, map(self._table.__getitem__, literals), literals))

    def chosen(self, literals: Sequence[int]) -> frozenset[int]:
        """The positions of the literals that the last model makes true."""
        return frozenset([position for position, value in enumerate(self.values(literals)) if value])

    def core(self) -> list[int]:
        """After False: assumptions that cannot all hold."""
        return self._sat.get_core() or []

    def _refine(self) -> bool:
        if not self._circuit.lazy:
            return False
        self._work += 10 * len(self._copies) * sum(len(lazy.inputs) for lazy in self._circuit.lazy)
        models = [
            lambda literals, rename=copy.__getitem__: self.values(map(rename, literals))
            for copy in self._copies
        ]
        if not self._circuit.refine(models):
            return False
        for copy in self._copies:
            copy.catch_up()
        return True
