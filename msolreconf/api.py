"""The Python API, on networkx graphs with any hashable vertices."""

from __future__ import annotations

import os
from collections.abc import Generator, Hashable, Iterable, Mapping, Set
from contextlib import closing
from functools import cache
from numbers import Real
from typing import TYPE_CHECKING, Any

from msolreconf import running
from msolreconf.answers import Claim, claim_from_json, claim_from_sets
from msolreconf.asking import make_instance, make_limits, make_question, make_survey, whole
from msolreconf.base.bits import members_of
from msolreconf.base.errors import InputError
from msolreconf.budget import Budget
from msolreconf.compiler.problem import Problem, load
from msolreconf.graphs.convert import from_networkx, is_truth, td_from_networkx
from msolreconf.graphs.formats.names import nearest
from msolreconf.graphs.graph import Graph
from msolreconf.msol.library import built_in_names
from msolreconf.results import Count, Optimum, Result, Step, UnknownAnswer, Verdict
from msolreconf.solvers.portfolio import static
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question import steps as internal

if TYPE_CHECKING:
    import networkx as nx

    from msolreconf.exploration import Exploration

ProblemLike = Problem | str | os.PathLike[str]
Vertices = Iterable[Hashable]


def check(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    start: Vertices,
    target: Vertices,
    *,
    labels: Mapping[str, Vertices] | None = None,
    rule: str = "tar",
    k: int | None = None,
    max_steps: int | None = None,
    exactly: bool = False,
    sigma: str | None = None,
    shortest: bool = True,
    tightest: bool = False,
    engine: str = "auto",
    literal: bool = False,
    cross_check: bool = False,
    td: nx.Graph[Any] | tuple[int, nx.Graph[Any]] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Result:
    """Whether `start` turns into `target` step by step, through feasible sets, and how.

    `problem` is a Problem, a path or a built-in's name. The options are those of `msolreconf check`;
    `shortest=False` is its `--any`. `timeout` is in seconds and `memory` in MB.
    """
    budget = Budget(make_limits(timeout, memory, jobs))
    loaded, inner = as_problem(problem), from_networkx(graph)
    question = make_question(
        loaded,
        inner,
        _set(start, inner, "the start set"),
        _set(target, inner, "the target set"),
        _labels(labels, inner),
        rule=rule,
        k=k,
        max_steps=max_steps,
        exactly=exactly,
        sigma=sigma,
        shortest=shortest,
        literal=literal,
        td=None if td is None else td_from_networkx(td, inner),
    )
    if tightest:
        return Result(
            *running.tightest(question, _lower(engine), budget.time_left, cross_check), tightest=True
        )
    return Result(question, running.answer(question, _lower(engine), budget.time_left(), cross_check))


def verify(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    start: Vertices,
    target: Vertices,
    sequence: Result | Mapping[str, Any] | Iterable[Step | Mapping[str, Hashable]] | Iterable[Set[Hashable]],
    *,
    labels: Mapping[str, Vertices] | None = None,
    rule: str = "tar",
    k: int | None = None,
    max_steps: int | None = None,
    exactly: bool = False,
    sigma: str | None = None,
) -> Verdict:
    """Replay a Result or its JSON, steps (`Step`s or dicts with "add" and "remove"), or the sets in order."""
    loaded, inner = as_problem(problem), from_networkx(graph)
    ends = _set(start, inner, "the start set"), _set(target, inner, "the target set")
    question = make_question(
        loaded,
        inner,
        *ends,
        _labels(labels, inner),
        rule=rule,
        k=k,
        max_steps=max_steps,
        exactly=exactly,
        sigma=sigma,
    )
    claim = _claim(sequence, inner)
    return Verdict(question, len(claim.steps or ()), running.replay(question, claim))


def solve(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    k: int | None = None,
    engine: str = "auto",
    td: nx.Graph[Any] | tuple[int, nx.Graph[Any]] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Optimum:
    """A smallest feasible set, or under `maximize` a largest. With `k`, any that is within k, or a no."""
    budget, instance = Budget(make_limits(timeout, memory, jobs)), _instance(problem, graph, labels, k, td)
    return Optimum(instance.graph.names, static.best_set(instance, _lower(engine), budget.time_left()))


def count(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    k: int | None = None,
    td: nx.Graph[Any] | tuple[int, nx.Graph[Any]] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Count:
    """The exact number of feasible sets; with `k`, of those within k."""
    budget = Budget(make_limits(timeout, memory, jobs))
    return Count(static.count_sets(_instance(problem, graph, labels, k, td), budget.time_left()))


def explore(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    rule: str = "tar",
    k: int | None = None,
    size: int | None = None,
    slack: int | None = None,
    start: Vertices | None = None,
    diameter: bool = False,
    threshold: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Exploration:
    """The reconfiguration graph: the feasible sets within the bounds, joined by the steps of the rule.

    The options are those of `msolreconf explore`. With a `start`, the graph is that set's component.
    """
    from msolreconf.exploration import Exploration
    from msolreconf.solvers.portfolio.surveying import survey_of

    limits = make_limits(timeout, memory, jobs)
    budget, instance = Budget(limits), _instance(problem, graph, labels, k, None)
    first = None if start is None else _set(start, instance.graph, "the start set")
    survey = make_survey(
        rule=rule, size=size, slack=slack, start=first, diameter=diameter, threshold=threshold
    )
    return Exploration(
        instance, survey, survey_of(instance, survey, _lower(engine), budget.time_left()), limits
    )


def feasible_sets(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    rule: str = "tar",
    k: int | None = None,
    size: int | None = None,
    slack: int | None = None,
    start: Vertices | None = None,
    limit: int | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    memory: float | None = None,
) -> Generator[frozenset[Hashable], None, None]:
    """The vertices of the graph of `explore`, each once, as they are found; at most `limit` of them.

    If a limit on time or memory ends the list early, it raises UnknownAnswer after the last set.
    """
    from msolreconf.solvers.portfolio.listing import Stopped, batches_of

    limits, instance = make_limits(timeout, memory), _instance(problem, graph, labels, k, None)
    first = None if start is None else _set(start, instance.graph, "the start set")
    survey, names = make_survey(rule=rule, size=size, slack=slack, start=first), instance.graph.names
    batches = batches_of(instance, survey, _lower(engine), limits, whole(limit, "the limit"))

    def named() -> Generator[frozenset[Hashable], None, None]:
        try:
            with closing(batches):
                for batch in batches:
                    yield from (frozenset([names[v] for v in members_of(mask)]) for mask in batch)
        except Stopped as stop:
            raise UnknownAnswer(f"the list is not complete ({stop})") from None

    return named()


def as_problem(problem: ProblemLike) -> Problem:
    if isinstance(problem, str) and ":" in problem and " " in problem and not os.path.exists(problem):
        raise InputError(
            "a problem is a path or a built-in's name; for .msol text, call msolreconf.parse first"
        )
    if isinstance(problem, str) and problem in _built_in_names():
        return _built_in(problem)
    return problem if isinstance(problem, Problem) else load(problem)


# A loop over many graphs would otherwise spend most of its time on compiling the same formula.
_built_in, _built_in_names = cache(load), cache(built_in_names)


def _lower(engine: str) -> str:
    return engine.lower() if isinstance(engine, str) else engine


def _instance(problem: ProblemLike, graph: object, labels: object, k: int | None, td: object) -> Instance:
    loaded, inner = as_problem(problem), from_networkx(graph)
    tree = None if td is None else td_from_networkx(td, inner)
    return make_instance(loaded, inner, _labels(labels, inner), k=k, td=tree)


def _vertex(name: object, graph: Graph, what: str) -> int:
    try:
        v = graph.find(name)
    except TypeError:
        v = None
    # True equals 1, so a mask would pass for the set {0, 1}.
    if is_truth(name) and (v is None or not is_truth(graph.names[v])):
        raise InputError(f"{what} holds {name!r}; pass the vertices themselves, not a mask")
    if v is None:
        alike = graph.find_spelled(str(name))
        if alike is None and isinstance(name, str):
            alike = nearest(name, graph)
        hint = "" if alike is None else f"; did you mean {graph.names[alike]!r}?"
        raise InputError(f"{what} holds {name!r}, which is no vertex of the graph{hint}")
    return v


def _set(names: object, graph: Graph, what: str) -> frozenset[int]:
    if isinstance(names, str | bytes) or not isinstance(names, Iterable) or getattr(names, "ndim", 1) == 0:
        raise InputError(f"{what} must be a collection of vertices, not {names!r}")
    if isinstance(names, Mapping) and any(
        isinstance(value, Real) or is_truth(value) for value in names.values()
    ):
        raise InputError(f"{what} maps vertices to values; pass just the vertices that are in the set")
    return frozenset(_vertex(name, graph, what) for name in names)


def _labels(labels: object, graph: Graph) -> dict[str, frozenset[int]]:
    if labels is not None and not isinstance(labels, Mapping):
        raise InputError(
            f"labels must map each label's name to its vertices, not be a {type(labels).__name__}"
        )
    return {name: _set(members, graph, f"the label {name}") for name, members in (labels or {}).items()}


def _claim(sequence: object, graph: Graph) -> Claim:
    if isinstance(sequence, Mapping) and ("answer" in sequence or "steps" in sequence):
        claim = claim_from_json(sequence, "the answer", graph)
        if claim.steps is None:
            raise InputError(f"the answer is {claim.answer}, and has no sequence to replay")
        return claim
    if isinstance(sequence, Result):
        if sequence.steps is None:
            raise InputError(f"the answer is {sequence.answer}, so there is no sequence to replay")
        sequence = sequence.steps
    if isinstance(sequence, str | bytes | Mapping) or not isinstance(sequence, Iterable):
        raise InputError(
            f"a sequence is a Result, a list of steps or a list of sets, not {type(sequence).__name__}"
        )
    items = list(sequence)
    if items and not any(isinstance(item, Step | Mapping) for item in items):
        return claim_from_sets([_set(item, graph, f"set {i}") for i, item in enumerate(items)], graph)
    return Claim("yes", [_step(item, graph, f"step {i}") for i, item in enumerate(items, 1)])


def _step(item: object, graph: Graph, what: str) -> internal.Step:
    if isinstance(item, Mapping) and item and set(item) <= set(Step._fields):
        item = Step(item.get("remove"), item.get("add"))
    if not isinstance(item, Step):
        raise InputError(f"{what} must be a Step, or a dict with 'add', 'remove' or both, not {item!r}")
    return internal.Step(*(None if name is None else _vertex(name, graph, what) for name in item))
