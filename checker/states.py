"""The argument by states: families of sets that no step leaves, and that lack the goal when it matters.

By induction on t: after t steps of a sequence that answers the question, the set lies in a state that
stands for the time t.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from math import inf

from .certificate import State, States
from .circuit import FALSE, TRUE, check_size
from .grounding import Grounder
from .obligations import Obligation
from .question import Question, Rejected
from .steps import Transition

_SMALL_CIRCUIT = 5000


def closed(question: Question, argument: States, grounder: Callable[[], Grounder]) -> Iterator[Obligation]:
    families, states = Families(question, argument), argument.states
    if not states or states[0].time != 0 or not families.holds(states[0], families.origin):
        raise Rejected(f"state 0 does not hold the {'target' if argument.backwards else 'start'} at time 0")
    for number, state in enumerate(states):
        if families.may_finish(state):
            raise Rejected(f"state {number} holds the {'start' if argument.backwards else 'target'}")
        if not all(families.stands_for(states[other], state.time + 1) for other in state.next):
            raise Rejected(f"state {number} leads to a state that does not stand for the next time")
    leaving = None
    for number, state in enumerate(states):
        if not families.is_dead_end(state):
            check_size(len(state.next) * len(question.universe) // 4)  # These clauses are long.
            # Gates that served earlier states slow the solver down, so now and then it begins afresh.
            if leaving is None or leaving.grounder.circuit.top > 2 * leaving.first_size + _SMALL_CIRCUIT:
                leaving = Leaving(families, grounder())
            clauses = leaving.step_from(state) + [leaving.outside(states[other]) for other in state.next]
            leaving.first_size = leaving.first_size or leaving.grounder.circuit.top
            failure = Rejected(
                f"a step from state {number} to a set outside its next states is not ruled out"
            )
            yield Obligation(leaving.grounder, clauses, failure)


class Families:
    """What can be told of a state by direct counting."""

    def __init__(self, question: Question, argument: States) -> None:
        self.question, self.argument = question, argument
        self.origin, self.goal = (question.start, question.target)[:: -1 if argument.backwards else 1]
        self.sigma = question.sigma if argument.period == 0 else None
        """Only a state that stands for a single time has a single sign to follow."""
        if self.sigma is not None and argument.backwards:
            self.sigma = self.sigma[::-1].translate(str.maketrans("+-", "-+"))
        self._climbs = cache(self._climb)

    def fixed(self, state: State) -> frozenset[int]:
        layout = self.argument.layouts[state.layout]
        return self.question.universe.difference(layout.free, *layout.parts)

    def counted(self, state: State) -> Iterator[tuple[frozenset[int], int]]:
        return zip(self.argument.layouts[state.layout].parts, state.counts, strict=True)

    def sizes(self, state: State) -> range:
        least = len((self.origin ^ state.differs) & self.fixed(state)) + sum(state.counts)
        return range(least, least + len(self.argument.layouts[state.layout].free) + 1)

    def holds(self, state: State, members: frozenset[int]) -> bool:
        node = state.node
        while node > 1:
            e, without, with_it = self.argument.diagram[node - 2]
            node = with_it if e in members else without
        return (
            node == 1
            and self.fixed(state).isdisjoint(self.origin ^ state.differs ^ members)
            and all(len(part & members) == count for part, count in self.counted(state))
        )

    def stands_for(self, state: State, time: int) -> bool:
        period = self.argument.period
        return state.time == time or (state.time < time and period > 0 and (time - state.time) % period == 0)

    def may_finish(self, state: State) -> bool:
        limit, exactly = self.question.limit, self.question.exactly
        in_time = self.stands_for(state, int(limit)) if exactly else state.time <= limit
        return in_time and self.holds(state, self.goal)

    def is_dead_end(self, state: State) -> bool:
        """Whether no sequence that answers the question takes a step from it."""
        question, left = self.question, self.question.limit - state.time
        if left <= 0 or (question.swaps and len(self.origin) not in self.sizes(state)):
            return True
        if state.heights is None or not question.slides or self.fixed(state) != question.universe:
            return False
        height = self.argument.heights[state.heights]
        climbed = sum(-height[e] if e in self.origin else height[e] for e in state.differs)
        return self._climbs(state.heights) - climbed > left

    def _climb(self, number: int) -> float:
        """The goal's heights less the origin's. A slide climbs by at most one, or else nothing is known."""
        question, height = self.question, self.argument.heights[number]
        if any(height[f] - height[e] > 1 for e in question.universe for f in question.slides_from(e)):
            return -inf
        return sum(height[e] for e in self.goal) - sum(height[e] for e in self.origin)


class Leaving:
    """Clauses for one step to a feasible set. The set before the step is not known to be feasible."""

    def __init__(self, families: Families, grounder: Grounder) -> None:
        self._families, self.grounder, circuit = families, grounder, grounder.circuit
        before, after = ([circuit.fresh() for _ in families.question.universe] for _ in range(2))
        self.step = step = Transition(families.question, circuit, before, after)
        circuit.require(step.adds, step.removes)
        circuit.require(grounder.phi(after))
        self.first_size = 0
        self._nodes = {0: FALSE, 1: TRUE}, {0: FALSE, 1: TRUE}
        self._count = cache(lambda part: circuit.counter(after[e] for e in part))
        self._changes = cache(step.changes)

    def step_from(self, state: State) -> list[list[int]]:
        """The clauses for a step from one of its sets that a sequence might take."""
        families, step = self._families, self.step
        members, sizes, allowed = (
            families.origin ^ state.differs,
            families.sizes(state),
            families.question.sizes,
        )
        units = [step.before[e] if e in members else -step.before[e] for e in families.fixed(state)]
        units.append(self._node(state.node, after=False))
        if not families.question.swaps:
            sign = None if families.sigma is None else families.sigma[state.time]
            units += [-step.adds] * (sign == "-" or sizes[0] + 1 >= allowed.stop)
            units += [-step.removes] * (sign == "+" or sizes[-1] - 1 < allowed.start)
        if families.question.max_steps is not None:
            units += self._in_time(state, families.question.max_steps - state.time - 1)
        clauses = [[literal] for literal in units]
        for part, count in families.counted(state):
            # The count after the step is the state's count, plus what the step gains in the part.
            total, (entered, left) = self._count(part), self._changes(part, part)
            for gain in range(-step.tokens, step.tokens + 2):
                gains, reached = step.gains(entered, left, gain), total.at_least(count + gain)
                clauses += [-gains, reached], [gains, -reached]
        return clauses

    def outside(self, state: State) -> list[int]:
        """The clause which says that the set after the step is none of the state's."""
        members, after = self._families.origin ^ state.differs, self.step.after
        clause = [-after[e] if e in members else after[e] for e in self._families.fixed(state)]
        clause += [-self._count(part).exactly(count) for part, count in self._families.counted(state)]
        return [*clause, -self._node(state.node, after=True)]

    def _in_time(self, state: State, left: int) -> Iterator[int]:
        """After the step, the set differs from the goal in no more than the steps that are left can mend."""
        families = self._families
        goal, known = families.goal, families.fixed(state)
        wrong = known & (families.origin ^ state.differs ^ goal)
        missing, surplus = len(wrong & goal), len(wrong - goal)
        for part, count in families.counted(state):
            if part <= goal:
                known, missing = known | part, missing + len(part) - count
            elif part.isdisjoint(goal):
                known, surplus = known | part, surplus + count
        # A swap mends one missing element and one surplus one for each token. Under tar, a step mends either.
        apart = [(known & goal, missing), (known - goal, surplus)]
        for elements, distance in apart if families.question.swaps else [(known, missing + surplus)]:
            if (needed := distance - left * self.step.tokens) > -self.step.tokens:
                yield self.step.gains(*self._changes(elements, goal), needed)

    def _node(self, root: int, after: bool) -> int:
        known, members = self._nodes[after], self.step.after if after else self.step.before
        stack = [root]
        while root not in known:
            e, without, with_it = self._families.argument.diagram[stack[-1] - 2]
            if without in known and with_it in known:
                known[stack.pop()] = self.grounder.circuit.choose(members[e], known[with_it], known[without])
            else:
                stack.append(with_it if without in known else without)
        return known[root]
