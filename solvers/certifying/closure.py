"""Breadth-first search over states, which gives an argument if it never meets the goal."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from typing import TypeVar

from ...checker.certificate import Layout, State, States
from ...checker.states import Families, Leaving
from ..question import Question
from . import posed
from .hints import Refiner, Tracing

Search = Generator[object, None, States | None]
"""It pauses often, and ends with an argument, or with None if it has none."""
_MOST_STATES = 100_000
"""The checker would take minutes over more."""
_Family = TypeVar("_Family", bound=Hashable)


def period_for(question: Question) -> int:
    """Of an exact length only the parity matters, if a sequence has a step that can be undone and redone."""
    if not question.exactly:
        return 1
    at_goal_already = question.start == question.target and (question.max_steps or 0) % 2 == 0
    return 0 if question.sigma is not None or at_goal_already else 2


def closure(
    families: Families,
    first: _Family,
    state_of: Callable[[_Family, int], State],
    successors: Callable[[_Family, State], Iterable[_Family]],
) -> Search:
    """`state_of` gives a family's state at a time. The result is `families.argument`, with its states."""
    period = families.argument.period
    numbers, queue, states = {(first, 0): 0}, [(first, 0)], []
    for family, time in queue:
        state, following = state_of(family, time), []
        if families.may_finish(state) or len(queue) > _MOST_STATES:
            return None
        for after in () if families.is_dead_end(state) else successors(family, state):
            following.append(
                numbers.setdefault((after, (time + 1) % period if period else time + 1), len(queue))
            )
            if following[-1] == len(queue):
                queue.append((after, time + 1))
            yield None
        states.append(state._replace(next=sorted(set(following))))
    return families.argument._replace(states=states)


def by_solver(question: Question, layout: Layout, tick: Callable[[], None], backwards: bool) -> Search:
    """All states have this layout, and a SAT solver names the next ones."""
    families = Families(posed(question), States(backwards, period_for(question), [], [layout]))
    grounder = Tracing(families.question, {})
    leaving, refiner = Leaving(families, grounder), Refiner(grounder, tick)
    fixed = families.fixed(State(0))

    def seen(members: frozenset[int]) -> State:
        counts = tuple(len(part & members) for part in layout.parts)
        return State(0, differs=(members ^ families.origin) & fixed, counts=counts)

    def successors(_: State, state: State) -> Iterator[State]:
        circuit, switch = grounder.circuit, grounder.circuit.fresh()
        for clause in leaving.step_from(state):
            circuit.require(-switch, *clause)
        while refiner.is_satisfiable([switch]):
            after = seen(frozenset([e for e, one in enumerate(leaving.step.after) if refiner.holds(one)]))
            circuit.require(-switch, *leaving.outside(after))
            yield after
        circuit.require(-switch)

    return closure(families, seen(families.origin), lambda state, time: state._replace(time=time), successors)


def from_both_ends(search_from: Callable[[bool], Search], tick: Callable[[], None]) -> States | None:
    """The search forwards and the one backwards take turns, until one has an argument."""
    searches = [search_from(backwards) for backwards in (False, True)]
    while searches:
        tick()
        search = searches.pop(0)
        try:
            next(search)
        except StopIteration as end:
            if end.value is not None:
                found: States = end.value
                return found
        else:
            searches.append(search)
    return None
