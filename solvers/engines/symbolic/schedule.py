"""Three searches take turns, each turn longer than the last, until one has the answer.

Saturation is very fast when the parts that move seldom come first in the order, and slow the other way
round. The vertices in which the ends differ are a guess at those parts; in case it is wrong, saturation also
runs on the reverse order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ...processes.progress import Progress
from ...question import Answer, Question, too_long
from .breadth import BreadthFirst
from .feasible import feasible_sets
from .ground import tracks_needed
from .manager import DEFAULT_MEMORY, IMPATIENT_NODES, Diagram, Manager
from .order import vertex_order
from .saturation import MAX_LEVELS, Saturation

_FIRST_TURN = 20_000
_REVERSE_PACE = 3
"""Saturation on the reverse order does this many times less work in a turn."""

# Past these, an engine that is not patient leaves the core to another.
_IMPATIENT_LAYER = 20_000
_IMPATIENT_TURNS = 14

Search = Iterator[Answer | None]
"""Takes a turn for each item, which is None until it has the answer. It ends if it cannot find one."""


def take_turns(question: Question, progress: Progress, patient: bool) -> Answer:
    """Raises MemoryError once every search has outgrown its share."""
    progress.report(bound=question.least_steps)
    searches = _searches(question, progress, patient)
    while searches:
        try:
            answer = next(searches[0])
        except (MemoryError, StopIteration):
            del searches[0]
            continue
        if answer is not None:
            return answer
        searches.append(searches.pop(0))
    raise MemoryError


def _searches(question: Question, progress: Progress, patient: bool) -> list[Search]:
    share = (progress.memory or DEFAULT_MEMORY) // 4
    marks = [question.start, question.target, *(question.labels[name] for name in sorted(question.labels))]
    order = vertex_order(question.graph, marks, progress)
    difference = question.difference
    if sum(2 * i + 1 - len(order) for i, v in enumerate(order) if v in difference) > 0:
        order.reverse()
    progress.report(note="the diagram of the feasible sets is not built yet")
    bdd, feasible = compiled(question, order, 2 * share, progress, patient)
    progress.report(note=f"the diagram of the feasible sets has {feasible.node_count():,} nodes")
    broad = breadth_first(question, bdd, feasible, patient)
    if question.sigma is not None or question.graph.n > MAX_LEVELS:
        return [broad]

    def reversed_saturation() -> Search:
        yield from saturating(
            question, *compiled(question, order[::-1], share, progress, patient), share, _REVERSE_PACE
        )

    most = None if patient else _IMPATIENT_TURNS
    forward = saturating(question, bdd, feasible, share)
    return [islice(forward, most), broad, islice(reversed_saturation(), most)]


def compiled(
    question: Question, order: Sequence[int], memory: int, progress: Progress, patient: bool = True
) -> tuple[Manager, Diagram]:
    bdd = Manager(question.graph, order, tracks_needed(question.formula), memory, progress)
    if not patient:
        bdd.ceiling = min(bdd.capacity, IMPATIENT_NODES)
    feasible = feasible_sets(bdd, question)
    bdd.ceiling = bdd.capacity
    return bdd, feasible


def turns() -> Iterator[int]:
    """The work that a search may have done by the end of each turn."""
    work = _FIRST_TURN
    while True:
        yield work
        work += max(_FIRST_TURN, work // 4)


def breadth_first(question: Question, bdd: Manager, feasible: Diagram, patient: bool = True) -> Search:
    search = BreadthFirst(bdd, question, feasible)
    for work in turns():
        yield search.advance(work)
        # The first layer pays for the step relation, so the early average says little.
        if not patient and work > IMPATIENT_NODES // 2 and search.effort_per_layer > _IMPATIENT_LAYER:
            return


def saturating(question: Question, bdd: Manager, feasible: Diagram, memory: int, pace: int = 1) -> Search:
    progress = bdd.progress
    search = Saturation(bdd, question.rule, question.target, feasible, memory)
    del bdd, feasible
    for work in turns():
        if search.advance(work // pace):
            break
        yield None
    distance, limit = search.distance(question.start), question.max_steps
    if distance is None or (limit is not None and distance > limit):
        within = "" if limit is None else " within the steps allowed"
        yield Answer("no", reason=f"the start is not among the sets that reach the target{within}")
    elif question.admits(distance):  # If it cannot be padded to an exact length, a longer sequence still may.
        progress.report(bound=distance)
        yield too_long(distance, progress.memory) or Answer(
            "yes", search.steps(question.start), shortest=True
        )
