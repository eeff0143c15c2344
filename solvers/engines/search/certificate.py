"""The search's proofs as arguments for the checker. They go without the reductions of a plain search."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import inf

from ....base.bits import bits, mask_of
from ....checker.certificate import Layout, State, States
from ....checker.states import Families
from ...certifying import posed
from ...certifying.closure import Search, closure, from_both_ends, period_for
from ...common.conflicts import ConflictSpace
from ...common.states import StateSpace
from ...processes.progress import Progress
from ...question import Question
from .estimates import Estimate, Joint
from .matching import Matching
from .maximal import maximal_sets
from .plan import Planner


def listed(question: Question, progress: Progress) -> States | None:
    """Each set that one end leads to, as far as the other end may still be reached in time."""
    space = Planner(question, progress).space(question)
    return from_both_ends(
        lambda backwards: _Listing(question, space, backwards, progress).search(), progress.report
    )


def covered(question: Question, progress: Progress) -> States | None:
    """The cover by maximal sets: a state for each of those, and each number of tokens within it."""
    space = None if question.rule.slides else Planner(question, progress).space(question)
    if not isinstance(space, ConflictSpace):
        return None
    return from_both_ends(partial(_cover, question, space), progress.report)


class _Listing:
    def __init__(self, question: Question, space: StateSpace, backwards: bool, progress: Progress) -> None:
        self._question, self._space = question, space
        self._origin, self._goal = (space.start, space.target)[:: -1 if backwards else 1]
        self._estimate = (Estimate if question.rule.tokens == 1 else Joint)(space, self._goal)
        self._matching = Matching(question.graph.adj, progress.report)
        self._heights: list[dict[int, int]] = []
        argument = States(backwards, period_for(question), [], heights=self._heights)
        self._families = Families(posed(question), argument)

    def search(self) -> Search:
        return closure(self._families, self._origin, self._state, self._successors)

    def _state(self, members: int, time: int) -> State:
        state = State(time, differs=frozenset(bits((members ^ self._origin) & self._space.everything)))
        if not self._question.rule.slides or self._question.max_steps is None:
            return state
        for number in reversed(range(len(self._heights))[-20:]):
            if self._families.is_dead_end(state._replace(heights=number)):
                return state._replace(heights=number)
        here, goal = (mask_of(one) for one in (self._families.origin ^ state.differs, self._families.goal))
        if time + self._matching.cost(here & ~goal, goal & ~here) <= self._question.max_steps:
            return state
        height = self._matching.heights()
        self._heights.append({e: -height(e) for e in range(self._question.graph.universe)})
        return state._replace(heights=len(self._heights) - 1)

    def _successors(self, members: int, state: State) -> Iterator[int]:
        space, limit, sigma = self._space, self._question.max_steps, self._families.sigma
        spare = inf if limit is None else limit - state.time - self._estimate(members)
        if spare >= 2:
            options = space.moves(members, -1, -1)
        else:
            options = (
                one for excess in range(int(spare) + 1) for one in self._estimate.tier(members, excess)
            )
        for after in options:
            adds = bool(after & ~members & space.everything) != space.inverted
            if (sigma is None or adds == (sigma[state.time] == "+")) and space.admits(members, after):
                yield after


def _cover(question: Question, space: ConflictSpace, backwards: bool) -> Search:
    origin, goal = (space.start, space.target)[:: -1 if backwards else 1]
    maximal = yield from maximal_sets(space, origin, goal)
    if maximal is None:
        return None
    parts = {tokens: number for number, tokens in enumerate(maximal)}
    layouts = [Layout((frozenset(bits(tokens)),)) for tokens in parts]
    families = Families(posed(question), States(backwards, 1, [], layouts))

    def state_of(family: tuple[int, int], _: int) -> State:
        tokens, number = family
        count = tokens.bit_count() - number if space.inverted else number
        return State(0, (), frozenset(bits(origin & ~tokens)), parts[tokens], (count,))

    def successors(family: tuple[int, int], _: State) -> Iterator[tuple[int, int]]:
        tokens, number = family
        for other in tokens, *maximal[tokens]:
            for after in [number] if question.rule.swaps else [number - 1, number + 1]:
                if max(space.least, 0) <= after <= other.bit_count():
                    yield other, after

    return (yield from closure(families, (next(iter(parts)), origin.bit_count()), state_of, successors))
