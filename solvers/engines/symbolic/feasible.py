"""The diagram of the sets that a sequence may pass through."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import accumulate

from ...question import Question
from .ground import Grounder
from .manager import BEFORE, Diagram, Manager
from .redundant_constraints import UNCONSTRAINED, RedundantConstraint, corridor, occupancy

_CHEAP_COUNTER = 100_000
_CHEAP_PRODUCT = 4_000_000


def feasible_sets(bdd: Manager, question: Question) -> Diagram:
    """Sets that satisfy φ: all that lie on a sequence within `max_steps`, and perhaps more.

    Under tar they are within k. Under tj and ts the size never changes, so other sizes are harmless.
    """
    near = corridor(bdd, question)
    constraints = []
    about: dict[int, Diagram] = {}
    for vertex, constraint in Grounder(bdd, question, near).constraints():
        constraints.append(constraint)
        if vertex is not None:
            about[vertex] = about.get(vertex, bdd.true) & constraint
    family = conjoin(bdd, constraints, [near, occupancy(bdd, question, about)])
    sizes, n = question.sizes_passed, bdd.graph.n
    if len(sizes) > n:
        return family
    # Where the size need not be said, it still pays: a search then drops a hopeless move at once.
    counts = min(sizes[0], n - sizes[0], 2 * (question.max_steps or n)) + 1
    cheap = n * counts <= _CHEAP_COUNTER and family.node_count() * counts <= _CHEAP_PRODUCT
    if question.rule.swaps and not cheap:
        return family
    return family & sized(bdd, sizes, question.start, question.max_steps)


def conjoin(
    bdd: Manager, constraints: Sequence[Diagram], redundant: Sequence[RedundantConstraint] = ()
) -> Diagram:
    """From the bottom up, so that each constraint costs only the levels that it spans.

    Of the redundant constraints with exceptions only the first is used. `within[j]` makes at most j of them.
    """
    strict = [condition for one in redundant if not one.exceptions for condition in one.conditions]
    loose = next((one for one in redundant if one.exceptions), UNCONSTRAINED)
    items = [(c, False) for c in (*strict, *constraints)] + [(c, True) for c in loose.conditions]
    within = [bdd.true] * (loose.exceptions + 1)
    for condition, excusable in sorted(items, key=lambda item: -bdd.top(item[0])):
        bdd.tidy()
        if excusable:
            within = list(map(condition.ite, within, [bdd.false, *within]))
        else:
            within = [condition & family for family in within]
    return within[-1]


def sized(bdd: Manager, sizes: range, centre: Collection[int] = (), reach: int | None = None) -> Diagram:
    """The sets of these sizes: all that are within `reach` steps of the `centre`, and perhaps more.

    A state is the count so far, or -1 once every way on is allowed.
    """
    n = bdd.graph.n
    if len(sizes) > n or not sizes:
        return bdd.true if sizes else bdd.false
    usual, leeway = list(accumulate(v in centre for v in bdd.order)), n if reach is None else reach

    def settle(level: int, count: int) -> int | None:
        most = count + n - level - 1
        if count > sizes[-1] or most < sizes[0] or abs(count - usual[level]) > leeway:
            return None
        return -1 if count in sizes and most in sizes else count

    def step(level: int, count: int) -> tuple[int | None, int | None]:
        return (-1, -1) if count < 0 else (settle(level, count), settle(level, count + 1))

    return bdd.scan([(variable,) for variable in bdd.variables[BEFORE]], 0, step, lambda _: True)
