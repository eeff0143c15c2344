"""Counterexample-guided refinement (CEGAR) for a universal set quantifier.

A second solver looks for a Y that makes the body of `forall Y. body` false, and gives one of two lemmas. A
*reason* is one clause: the few values of the free sets that the counterexample rests on. An *instance* is the
body, ground for the counterexample. It costs as much as the formula did, but may refute far more.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .cnf import FALSE, TRUE
from .verifier import Verifier

_SHORT, _SHORT_SHARE = 24, 0.25
"""A reason does without an instance if it has at most so many literals, and this share of the inputs."""
_MOST_REASONS = 64
"""So many of those in a row, and an instance is due all the same."""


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
        helped = {i for i, sign in enumerate(signs) if sign == helpful[i]}
        places = {i for i, literal in enumerate(self._inputs) if abs(literal) != TRUE}
        while verifier.refute_with(helped):
            reason = verifier.lacking(places)
            clauses.append([helpful[i] * self._inputs[i] for i in reason])
            if not reason:
                break
            helped.update(reason)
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
