"""The engines. A new one is a module and an entry here. In a race, earlier entries win ties for a core."""

from __future__ import annotations

from functools import partial
from math import inf

from ...compiler.formula import Induced, Joined
from ...compiler.walker import needs_solver, quantifier_rank, quantifies_sets
from ..question import Instance, Question
from ..question.rules import TAR, TJ, TS
from .engine import Engine, Slot
from .tiny import table_seconds

STAND_IN = Slot(delay=2.0, reserve=True)
"""In a cross-check: runs if the first two engines are slow, or one of them leaves."""


def _short(question: Question) -> bool:
    """Whether the length has so little slack that tables and unrolling do well."""
    return question.max_steps is not None and question.max_steps - question.least_steps <= 6


def _symbolic(question: Question) -> list[Slot]:
    first = Slot(0.3, delay=1.0) if _short(question) else Slot()
    # When all others have left, diagrams that did not look promising are still worth the rest of the time.
    return [first._replace(function="decide_if_promising"), Slot(delay=inf, reserve=True)]


def _diagram(instance: Instance, most_vertices: int) -> list[Slot]:
    """A reserve, so that an easy question starts no process for it."""
    return (
        [Slot(1.5 if _is_small_with_sets(instance) else 0.3, delay=0.2, reserve=True)]
        if instance.graph.n <= most_vertices
        else []
    )


def _both_orders(instance: Instance) -> list[Slot]:
    """For `explore`. Once the diagram of the feasible sets is built, listing them is seldom faster."""
    reverse = Slot(0.25, delay=0.2, reserve=True, function="solutions_reversed", boost=6.0)
    return [Slot(boost=6.0), reverse] * (instance.graph.n <= 5000)


def _table(instance: Instance, delay: float, reserve: bool = True) -> list[Slot]:
    """It waits longer, the longer it is expected to take."""
    seconds = table_seconds(instance)
    return [Slot(delay=delay + min(seconds / 10, 1.0), reserve=reserve)] * (seconds < 300)


def _searches(instance: Instance) -> list[Slot]:
    """Local search, which can answer a question with k by itself; and the wavefront, for small closures."""
    share, delay = (0.3 if _intricate(instance) else 0.05, 0.5) if instance.k is None else (1.0, 0.2)
    return [
        Slot(share, delay, reserve=True, function="good_sets"),
        *[Slot(2.0, 0.2, reserve=True)] * _is_small_with_sets(instance),
    ]


def _is_small_with_sets(instance: Instance) -> bool:
    """Obstacles can then be most of the graph, and methods that go through all sets do better."""
    return instance.graph.n <= 128 and quantifies_sets(instance.formula)


def _intricate(instance: Instance) -> bool:
    """Whether automata and diagrams tend to grow large, so that learning obstacles does better."""
    return needs_solver(instance.formula) or quantifier_rank(instance.formula) > 2


_generic = partial(Engine, rules=[TAR, TJ, TS], nodes=[Induced], options=["parity", "sigma"])
_ENTRIES = [
    _generic(
        name="search",
        nodes=[Induced, Joined],
        options=["parity", "sigma", "tokens"],
        check=lambda question: [Slot(4.0 if _intricate(question) else 1.0)],
        solve=_searches,
        certify=[Slot(function="list_sets", boost=2.0), Slot(function="cover_sets", boost=4.0)],
        cross_check=STAND_IN,
        uses_for_sets=["clauses"],
        named_in=["check"],
    ),
    _generic(
        name="proofs",
        nodes=[Induced, Joined],
        check=lambda question: [Slot(0.3, delay=1.0) if _short(question) else Slot()],
        certify=[Slot(function="certify", boost=4.0)],
        uses=["clauses", "search"],
        named_in=[],
    ),
    _generic(
        name="sat",
        nodes=[Induced, Joined],
        options=["parity", "sigma", "literal", "tokens"],
        check=lambda question: [Slot(1.0 if _short(question) else 0.3, delay=0.2)],
        solve=lambda instance: [Slot(2.0) if _intricate(instance) else Slot(0.5, delay=0.1)],
        explore=lambda _: [Slot(delay=0.1)],
        listing=lambda *_: [Slot(delay=2.0)],
        certify=[Slot(delay=0.2, function="certify")],
        cross_check=Slot(),
        uses=["clauses"],
    ),
    _generic(
        name="automaton",
        options=["parity", "sigma", "literal"],
        check=lambda question: [Slot(max_width=10) if _short(question) else Slot(0.1, 0.2, max_width=10)],
        solve=lambda _: [Slot(max_width=14)],
        count=lambda _: [Slot()],
        cross_check=Slot(max_width=10),
        uses=["decomposition"],
    ),
    _generic(
        name="symbolic",
        check=_symbolic,
        # Without set quantifiers the other engines seldom fail to find a best set.
        solve=lambda instance: _diagram(instance, 2000 if quantifies_sets(instance.formula) else 200),
        count=lambda instance: _diagram(instance, 2000),
        explore=_both_orders,
        # The sets near a start can be listed long before a diagram has its whole component.
        listing=lambda _, survey: (
            [Slot(delay=1.0, function="solutions_if_promising")] * (survey.start is None)
        ),
        certify=[Slot(0.5, delay=0.2, function="certify", boost=2.0)],
        cross_check=STAND_IN,
        named_in=["check", "explore"],
    ),
    Engine(
        name="tables",
        rules=[TAR, TJ, TS],
        nodes=[Induced, Joined],
        options=["tokens"],
        solve=lambda instance: _table(instance, 0.2),
        count=lambda instance: _table(instance, 0.2),
        explore=lambda instance: _table(instance, 0.0, reserve=False),
        listing=lambda instance, _: [Slot()] * (table_seconds(instance) < 2),
    ),
    _generic(name="signature", rules=[TAR], uses=["decomposition"]),
    _generic(name="planar", rules=[TAR], uses=["decomposition", "signature"]),
    _generic(name="brute", options=["exactly", "sigma", "tokens"]),
]
ENGINES = {engine.name: engine for engine in _ENTRIES}
AT_ONCE = ENGINES["search"]
"""The engine that tries an easy question in the calling process, before any race."""
TINY = ENGINES["tables"]
"""The same for an instance that `is_tiny`. Under `check`, only if φ is not light."""


def engine_names(command: str) -> list[str]:
    """What `--engine` may be in the command `check`, `solve` or `explore`."""
    able = (one for one in ENGINES.values() if command == "check" or getattr(one, command) is not None)
    return ["auto", *sorted(engine.name for engine in able if command in engine.named_in)]
