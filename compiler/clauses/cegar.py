"""Counterexample-guided refinement (CEGAR) for a universal set quantifier.

A second solver looks for a Y that makes the body of `forall Y. body` false, and gives one of two lemmas. A
*reason* is one clause: the few values of the free sets that the counterexample rests on. An *instance* is the
body, ground for the counterexample. It costs as much as the formula did, but may refute far more.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import filterfalse
from math import inf
from operator import mul

from .circuit import Circuit
from .cnf import FALSE, TRUE
from .minimal import correction_set
from .solver import Solver

_SHORT, _SHORT_SHARE = 24, 0.25
"""A reason does without an instance if it has at most so many literals, and this share of the inputs."""
_MOST_REASONS = 64
"""So many of those in a row, and an instance is due all the same."""
_MOST_TESTS = 400
"""Spent on making a counterexample small enough to be shown."""


class Verifier:
    """Looks for counterexamples. `root` denies the body.

    In its circuit, `column` is Y, and `inputs` are the free sets that vary. The claim is `monotone` if each
    input has a `helpful` value, which can only remove counterexamples.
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
        self._variables = inputs
        self._solver = solver = Solver(circuit)
        self._column, self._inputs = solver.block(len(column)), solver.block(len(inputs))
        self._copy = solver.copy(dict(zip([*column, *inputs], self._column + self._inputs, strict=True)))
        self._helps = list(map(mul, self._inputs, self.helpful))
        self._assumed: list[int] = []

    def refute(self, signs: Sequence[int], large: bool = False, without: Sequence[int] = ()) -> bool:
        """Whether these values of the inputs have a counterexample. It tends to be large, or else small."""
        self._solver.prefer([x if large else -x for x in self._column])
        self._assumed = [*map(mul, self._inputs, signs), *(-self._column[v] for v in without)]
        return bool(self._solver.solve(self._assumed))

    def refute_with(self, places: Iterable[int]) -> bool:
        """The same for a monotone claim, where just these inputs have their helpful values."""
        self._assumed = list(map(self._helps.__getitem__, places))
        return bool(self._solver.solve(self._assumed))

    def lacking(self, places: Sequence[int] | None = None, tests: float = inf) -> list[int]:
        """After True from `refute_with`: few of these inputs, of which one at least has to turn helpful."""
        assumed = set(self._assumed)
        helps = self._helps if places is None else map(self._helps.__getitem__, places)
        wanted = list(filterfalse(assumed.__contains__, helps))
        first = self._inputs[0] if wanted else 0
        return [abs(x) - first for x in correction_set(self._solver, self._assumed, wanted, tests)]

    def extreme(self, signs: Sequence[int], large: bool) -> frozenset[int]:
        """For values that have a counterexample: the members of a small one, or the rest of a large one."""
        self.refute(signs, large)
        wanted = [x if large else -x for x in self._column]
        found = correction_set(self._solver, self._assumed, wanted, _MOST_TESTS)
        return frozenset(abs(x) - self._column[0] for x in found)

    def found(self) -> frozenset[int]:
        """After True: the counterexample."""
        return self._solver.chosen(self._column)

    def reason(self, places: Sequence[int]) -> list[int]:
        """After True: some of these inputs. The counterexample stands whatever the rest of them become."""
        bits = {self._variables[place]: 1 << place for place in places}
        mask = self._circuit.support(
            self._root, lambda literals: self._solver.values(map(self._copy.__getitem__, literals)), bits
        )
        return [place for place in places if mask >> place & 1]


class Refiner:
    """Makes the lemmas for one universal set quantifier, whose free sets are the literals `inputs`.

    `instance(signs, counterexample, from_above)` grounds the body. If Y is `bounded` from above, instances
    for small and large counterexamples take turns, as each kind is the telling one for some formulas.
    """

    def __init__(
        self,
        inputs: Sequence[int],
        verifier: Callable[[], Verifier],
        instance: Callable[[list[int], frozenset[int], bool], int],
        bounded: bool,
    ) -> None:
        self._inputs = inputs
        self._verifier = verifier
        self._instance = instance
        self._bounded = bounded
        self._large = False
        """The kind of the next instance."""
        self._reasons = self._instances = 0
        """The number of the latest lemmas in a row that were of this kind."""
        self._reason: dict[int, int] | None = None
        """The last one: for some inputs' places, their values."""

    def lemmas(self, values: list[bool]) -> list[list[int]]:
        signs = [TRUE if value else FALSE for value in values]
        # The sets of one sequence are much alike, so they tend to fail for the same reason.
        if self._reason is not None and all(signs[i] == sign for i, sign in self._reason.items()):
            return [self._clause(self._reason)]
        verifier = self._verifier()
        if verifier.monotone:
            return self._disjoint_reasons(verifier, signs)
        # Where reasons keep turning out long, they are sought at doubling intervals.
        hopeful = self._instances.bit_count() <= 1 and self._reasons < _MOST_REASONS
        if not verifier.refute(signs, hopeful or self._large):
            return []
        if hopeful and (reason := self._short_reason(verifier, signs)) is not None:
            self._reason, self._reasons, self._instances = reason, self._reasons + 1, 0
            return [self._clause(reason)]
        if hopeful:
            verifier.refute(signs, self._large)
        instance = self._instance(signs, verifier.found(), self._large)
        self._large, self._reasons, self._instances = (
            self._bounded and not self._large,
            0,
            self._instances + 1,
        )
        return [[instance]]

    def _disjoint_reasons(self, verifier: Verifier, signs: list[int]) -> list[list[int]]:
        """Minimal reasons: each is found after all the inputs of those before it have turned helpful."""
        helpful, clauses = verifier.helpful, []
        helped = [i for i, sign in enumerate(signs) if sign == helpful[i]]
        places = [i for i, sign in enumerate(signs) if sign != helpful[i] and abs(self._inputs[i]) != TRUE]
        while verifier.refute_with(helped):
            reason = verifier.lacking(places)
            clauses.append([helpful[i] * self._inputs[i] for i in reason])
            if not reason:
                break
            helped += reason
        return clauses

    def _short_reason(self, verifier: Verifier, signs: list[int]) -> dict[int, int] | None:
        """From the large counterexample at hand, or a small one, or one that lacks a vertex of that.

        The third is for when the solver decides gates before Y, and so misses the size that it was to prefer.
        """
        places = [i for i, literal in enumerate(self._inputs) if abs(literal) != TRUE]
        for attempt in range(3):
            members = sorted(verifier.found()) if attempt == 2 else []
            if attempt and not verifier.refute(signs, False, members[len(members) // 2 :][:1]):
                break
            reason = verifier.reason(places)
            if len(reason) <= min(_SHORT, _SHORT_SHARE * len(places)):
                return {i: signs[i] for i in reason}
        return None

    def _clause(self, reason: dict[int, int]) -> list[int]:
        return [-sign * self._inputs[i] for i, sign in reason.items()]
