"""Counterexamples to one universal set quantifier, for one value of its free sets after another."""

from __future__ import annotations

from collections.abc import Container, Sequence, Set
from contextlib import suppress
from functools import cached_property
from itertools import filterfalse
from math import inf
from operator import mul

from .circuit import Circuit
from .closures import Closure, NotHorn
from .minimal import correction_set
from .solver import Copy, Solver

_MOST_TESTS = 400
"""Spent on making a counterexample small enough to be shown."""
_MOST_SPARED = 30
_SAMPLED = 16
"""While shrinking does not pay, it is still tried on one reason in so many."""


class Verifier:
    """In the circuit, `root` denies the body, `column` is Y, and `inputs` are the free sets that vary.

    The claim is `monotone` if each input has a `helpful` value, which can only remove counterexamples. If its
    denial is Horn as well, most questions need no SAT solver.
    """

    def __init__(
        self,
        circuit: Circuit,
        root: int,
        column: Sequence[int],
        inputs: Sequence[int],
        helpful: list[int] | None,
    ) -> None:
        self.monotone = helpful is not None
        self.helpful = helpful or []
        self._circuit = circuit
        self._root = root
        self._column, self._inputs = column, inputs
        self._helps = list(map(mul, inputs, self.helpful))
        self._helped: Set[int] = frozenset()
        self._assumed: list[int] = []
        self._calls = 0
        self._spared = _MOST_SPARED
        """A running score of shrinking: 2 for each input that it took out, and -1 for each that stayed."""
        self._closure: Closure | None = None
        if self.monotone:
            with suppress(NotHorn):
                self._closure = Closure(circuit, self._helps)

    @property
    def is_horn(self) -> bool:
        return self._closure is not None

    @cached_property
    def _solving(self) -> tuple[Solver, Copy]:
        """Y and the inputs, which are the circuit's first variables, keep their numbers."""
        solver = Solver(self._circuit)
        return solver, solver.copy({x: x for x in solver.block(len(self._column) + len(self._inputs))})

    @property
    def _solver(self) -> Solver:
        return self._solving[0]

    def refute(self, signs: Sequence[int], large: bool = False, without: Sequence[int] = ()) -> bool:
        """Whether these values of the inputs have a counterexample. It tends to be large, or else small."""
        self._solver.prefer([x if large else -x for x in self._column])
        self._assumed = [*map(mul, self._inputs, signs), *(-self._column[v] for v in without)]
        return bool(self._solver.solve(self._assumed))

    def found(self) -> frozenset[int]:
        """After True: the counterexample."""
        return self._solver.chosen(self._column)

    def reason(self, places: Sequence[int]) -> list[int]:
        """After True: some of these inputs. The counterexample stands whatever the rest of them become."""
        solver, copy = self._solving
        bits = {self._inputs[place]: 1 << place for place in places}
        mask = self._circuit.support(
            self._root, lambda literals: solver.values(map(copy.__getitem__, literals)), bits
        )
        return [place for place in places if mask >> place & 1]

    def extreme(self, signs: Sequence[int], large: bool) -> frozenset[int]:
        """For values that have a counterexample: the members of a small one, or the rest of a large one."""
        self.refute(signs, large)
        wanted = [x if large else -x for x in self._column]
        found = correction_set(self._solver, self._assumed, wanted, _MOST_TESTS)
        return frozenset(abs(x) - self._column[0] for x in found)

    def refute_with(self, helped: Set[int]) -> bool:
        """Whether a monotone claim has a counterexample when just these inputs are helpful."""
        self._helped = helped
        if self._closure is not None:
            with suppress(NotHorn):
                return self._closure.refute_with(helped)
            self._closure = None
        self._assumed = list(map(self._helps.__getitem__, helped))
        self._solver.prefer(self._helps)
        return bool(self._solver.solve(self._assumed))

    def lacking(self, places: Container[int], tests: float = inf) -> list[int]:
        """After True from `refute_with`: few of these inputs, of which one at least has to turn helpful."""
        if self._closure is not None:
            with suppress(NotHorn):
                return self._closure.lacking(places, tests)
            self._closure = None
            self.refute_with(self._helped)
        unhelpful = filterfalse(self._helped.__contains__, range(len(self._helps)))
        wanted = list(map(self._helps.__getitem__, filter(places.__contains__, unhelpful)))
        # Some formulas have only minimal counterexamples. Where tests spare nothing, few more are made.
        self._calls += 1
        if tests and (self._spared >= 0 or self._calls % _SAMPLED == 0):
            before = self._solver.values(wanted).count(False)
            found = correction_set(self._solver, self._assumed, wanted, tests)
            self._spared = min(self._spared + 2 * (before - len(found)) - len(found), _MOST_SPARED)
        else:
            found = correction_set(self._solver, self._assumed, wanted, 0)
        return [abs(x) - self._inputs[0] for x in found]
