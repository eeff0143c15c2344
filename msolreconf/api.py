"""The Python API, on networkx graphs with any hashable vertices."""

from __future__ import annotations

import os
from collections.abc import Generator, Hashable, Iterable, Mapping, Set
from contextlib import closing
from functools import cache
from typing import TYPE_CHECKING, Any

from msolreconf import running
from msolreconf.arguments import claim_from, labels_from, path_from, set_from
from msolreconf.asking import make_instance, make_limits, make_question, make_survey, whole
from msolreconf.base.bits import members_of
from msolreconf.base.errors import InputError
from msolreconf.budget import Budget
from msolreconf.compiler.problem import Problem, load, read_problem_file
from msolreconf.evidence import (
    certificate_in_data,
    certificate_in_text,
    needs_checker,
    parse_sequence,
    read_wanted,
)
from msolreconf.graphs.convert import from_networkx, has_weights, td_from_networkx
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.text import check_writable, read_text
from msolreconf.graphs.weights import warn_of_weights
from msolreconf.msol.library import built_in_names
from msolreconf.results import Count, Optimum, Result, Step, UnknownAnswer, Verdict
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.portfolio import static
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import read_rule

if TYPE_CHECKING:
    import networkx as nx

    from msolreconf.exploration import Exploration

ProblemLike = Problem | str | os.PathLike[str]
Vertices = Iterable[Any]
"""Or edges, as pairs of vertices, where the problem says `subset E`."""
Evidence = (
    Result
    | Mapping[str, Any]
    | Iterable[Step | Mapping[str, Hashable]]
    | Iterable[Set[Hashable]]
    | str
    | os.PathLike[str]
)


def check(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    start: Vertices,
    target: Vertices,
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    rule: str = "tar",
    tokens: int = 1,
    k: int | None = None,
    max_steps: int | None = None,
    exactly: bool = False,
    sigma: str | None = None,
    shortest: bool = True,
    tightest: bool = False,
    engine: str = "auto",
    literal: bool = False,
    cross_check: bool = False,
    certificate: str | os.PathLike[str] | None = None,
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
    path = None if certificate is None else path_from(certificate, "certificate")
    if path is not None:
        check_writable(path, [os.fspath(problem)] if isinstance(problem, str | os.PathLike) else [])
    loaded, inner = _posed(problem, params, graph, rule, cached=path is None)
    question = make_question(
        loaded,
        inner,
        set_from(start, inner, "the start set"),
        set_from(target, inner, "the target set"),
        labels_from(labels, loaded, inner),
        rule=rule,
        tokens=tokens,
        k=k,
        max_steps=max_steps,
        exactly=exactly,
        sigma=sigma,
        shortest=shortest,
        literal=literal,
        td=None if td is None else td_from_networkx(td, inner.plain),
    )
    if tightest:
        question, answer = running.tightest(question, _lower(engine), budget.time_left, cross_check)
    else:
        answer = running.answer(question, _lower(engine), budget.time_left(), cross_check)
    if path is None:
        return Result(question, answer, tightest)
    from msolreconf.certificates import write_certificate

    certification = write_certificate(question, answer, path, _lower(engine), budget.time_left())
    return Result(question, answer, tightest, certification)


def verify(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    start: Vertices,
    target: Vertices,
    sequence: Evidence,
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    rule: str = "tar",
    tokens: int = 1,
    k: int | None = None,
    max_steps: int | None = None,
    exactly: bool = False,
    sigma: str | None = None,
    claim: str | None = None,
    checker: bool = False,
    obligations: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
) -> Verdict:
    """Replay a Result or its JSON, steps (`Step`s or dicts with "add" and "remove"), or the sets in order.

    `sequence` may also be a certificate's path, or its JSON. The options are those of `msolreconf verify`.
    If a limit is reached, it raises UnknownAnswer.
    """
    budget = Budget(make_limits(timeout, memory))
    folder = None if obligations is None else path_from(obligations, "obligations")
    wanted, file = read_wanted(claim), None
    if isinstance(sequence, str | os.PathLike):
        path = os.fsdecode(sequence)
        file = read_text(path), path
    certificate = certificate_in_data(sequence) if file is None else certificate_in_text(*file)
    by_checker = needs_checker(certificate, checker, folder)
    loaded, inner = _posed(problem, params, graph, rule, cached=not by_checker)
    ends = set_from(start, inner, "the start set"), set_from(target, inner, "the target set")
    question = make_question(
        loaded,
        inner,
        *ends,
        labels_from(labels, loaded, inner),
        rule=rule,
        tokens=tokens,
        k=k,
        max_steps=max_steps,
        exactly=exactly,
        sigma=sigma,
    )
    evidence = certificate or (
        claim_from(sequence, inner, question.rule.tokens) if file is None else parse_sequence(*file, inner)
    )
    return Verdict(question, *running.judge(question, evidence, budget.time_left(), checker, folder, wanted))


def solve(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    k: int | None = None,
    engine: str = "auto",
    td: nx.Graph[Any] | tuple[int, nx.Graph[Any]] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Optimum:
    """A smallest feasible set, or under `maximize` a largest. With `k`, any that is within k, or a no."""
    budget, instance = (
        Budget(make_limits(timeout, memory, jobs)),
        _instance(problem, params, graph, labels, k, td),
    )
    if has_weights(graph):
        warn_of_weights("the graph")
    return Optimum(instance.graph.names, static.best_set(instance, _lower(engine), budget.time_left()))


def count(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    k: int | None = None,
    td: nx.Graph[Any] | tuple[int, nx.Graph[Any]] | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Count:
    """The exact number of feasible sets; with `k`, of those within k."""
    budget = Budget(make_limits(timeout, memory, jobs))
    return Count(static.count_sets(_instance(problem, params, graph, labels, k, td), budget.time_left()))


def explore(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    rule: str = "tar",
    tokens: int = 1,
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
    budget, instance = Budget(limits), _instance(problem, params, graph, labels, k, None, rule)
    first = None if start is None else set_from(start, instance.graph, "the start set")
    survey = make_survey(
        rule=rule, tokens=tokens, size=size, slack=slack, start=first, diameter=diameter, threshold=threshold
    )
    return Exploration(
        instance, survey, survey_of(instance, survey, _lower(engine), budget.time_left()), limits
    )


def feasible_sets(
    problem: ProblemLike,
    graph: nx.Graph[Any],
    *,
    labels: Mapping[str, Vertices] | None = None,
    params: Mapping[str, int] | None = None,
    rule: str = "tar",
    tokens: int = 1,
    k: int | None = None,
    size: int | None = None,
    slack: int | None = None,
    start: Vertices | None = None,
    limit: int | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    memory: float | None = None,
    jobs: int | None = None,
) -> Generator[frozenset[Hashable], None, None]:
    """The vertices of the graph of `explore`, each once, as they are found; at most `limit` of them.

    If a limit on time or memory ends the list early, it raises UnknownAnswer after the last set.
    """
    from msolreconf.solvers.portfolio.listing import Stopped, batches_of

    limits = make_limits(timeout, memory, jobs)
    instance = _instance(problem, params, graph, labels, k, None, rule)
    first = None if start is None else set_from(start, instance.graph, "the start set")
    survey, names = (
        make_survey(rule=rule, tokens=tokens, size=size, slack=slack, start=first),
        instance.graph.names,
    )
    batches = batches_of(instance, survey, _lower(engine), limits, whole(limit, "the limit"))

    def named() -> Generator[frozenset[Hashable], None, None]:
        try:
            with closing(batches):
                for batch in batches:
                    yield from (frozenset([names[v] for v in members_of(mask)]) for mask in batch)
        except Stopped as stop:
            raise UnknownAnswer(f"the list is not complete ({stop})") from None

    return named()


def as_problem(
    problem: ProblemLike, params: Mapping[str, int] | None = None, *, cached: bool = True
) -> Problem:
    if isinstance(problem, str) and ":" in problem and " " in problem and not os.path.exists(problem):
        raise InputError(
            "a problem is a path or a built-in's name; for .msol text, call msolreconf.parse first"
        )
    if cached and isinstance(problem, str) and problem in _built_in_names():
        problem = _built_in(problem)
    if not isinstance(problem, Problem):
        return read_problem_file(problem, params, cached=cached)
    return (problem if cached else problem.without_cache).with_params(params)


# A loop over many graphs would otherwise spend most of its time on compiling the same formula.
_built_in, _built_in_names = cache(load), cache(built_in_names)


def _lower(engine: str) -> str:
    return engine.lower() if isinstance(engine, str) else engine


def _posed(
    problem: ProblemLike, params: Mapping[str, int] | None, graph: object, rule: str, *, cached: bool = True
) -> tuple[Problem, Graph]:
    loaded = as_problem(problem, params, cached=cached)
    return loaded, graph_for(loaded, from_networkx(graph), read_rule(rule))


def _instance(
    problem: ProblemLike,
    params: Mapping[str, int] | None,
    graph: object,
    labels: object,
    k: int | None,
    td: object,
    rule: str = "tar",
) -> Instance:
    loaded, inner = _posed(problem, params, graph, rule)
    tree = None if td is None else td_from_networkx(td, inner.plain)
    return make_instance(loaded, inner, labels_from(labels, loaded, inner), k=k, td=tree)
