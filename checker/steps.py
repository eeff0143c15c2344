"""One step of the rule, as clauses over the sets before and after it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .circuit import Circuit, Counter
from .question import Question


class Transition:
    """The two sets are one step apart, or equal. Each has a literal for every element of the universe."""

    def __init__(self, question: Question, circuit: Circuit, before: Sequence[int], after: Sequence[int]):
        self._circuit, self.before, self.after = circuit, before, after
        self.tokens = min(question.tokens, len(before))
        self.leaves = [circuit.all([old, -new]) for old, new in zip(before, after, strict=True)]
        self.enters = [circuit.all([-old, new]) for old, new in zip(before, after, strict=True)]
        left, entered = circuit.counter(self.leaves), circuit.counter(self.enters)
        self.removes, self.adds = left.at_least(1), entered.at_least(1)
        circuit.require(-left.at_least(self.tokens + 1))
        circuit.require(-entered.at_least(self.tokens + 1))
        if question.swaps:
            for number in range(1, self.tokens + 1):
                circuit.require(circuit.same(left.at_least(number), entered.at_least(number)))
        else:
            circuit.require(-self.removes, -self.adds)
        for e in question.universe if question.slides else ():
            circuit.require(-self.leaves[e], *[self.enters[f] for f in question.slides_from(e)])
            circuit.require(-self.enters[e], *[self.leaves[f] for f in question.slides_from(e)])

    def gains(self, ups: Counter, downs: Counter, least: int) -> int:
        """Whether the first count less the second is at least so much. Neither is more than the tokens."""
        return self._circuit.any(
            self._circuit.all([ups.at_least(least + lost), -downs.at_least(lost + 1)])
            for lost in range(self.tokens + 1)
        )

    def changes(self, elements: Iterable[int], goal: frozenset[int]) -> tuple[Counter, Counter]:
        """How many of the elements come to agree with the goal in this step, and how many cease to."""
        pairs = [(self.enters[e], self.leaves[e])[:: 1 if e in goal else -1] for e in elements]
        return self._circuit.counter(a for a, _ in pairs), self._circuit.counter(b for _, b in pairs)
