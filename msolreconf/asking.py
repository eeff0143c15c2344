"""From a user's options to a valid question. The command line, the API and batch runs all pass here."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from msolreconf.base.errors import InputError, counted, warn
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.lowering.edges import with_edges
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Instance, Question
from msolreconf.solvers.question.rules import Rule, read_rule

if TYPE_CHECKING:
    from msolreconf.solvers.question.survey import Survey

Labels = Mapping[str, frozenset[int]]

MAX_EXACT_STEPS = 10_000_000
"""A sequence of exactly so many steps has to be written down."""


def make_instance(
    problem: Problem,
    graph: Graph,
    labels: Labels,
    *,
    k: int | None = None,
    td: TreeDecomposition | None = None,
) -> Instance:
    """`graph` is `graph_for` the problem and the user's graph, and `td` decomposes the user's."""
    declared = _declared(problem, labels)
    return with_edges(Instance(problem=problem, graph=graph, labels=declared, k=whole(k, "k"), td=td))


def make_question(
    problem: Problem,
    graph: Graph,
    start: frozenset[int],
    target: frozenset[int],
    labels: Labels,
    *,
    rule: str = "tar",
    tokens: int = 1,
    k: int | None = None,
    max_steps: int | None = None,
    exactly: bool = False,
    sigma: str | None = None,
    shortest: bool = True,
    literal: bool = False,
    td: TreeDecomposition | None = None,
) -> Question:
    """The ends are not checked here: that may take long, so it happens under the limits."""
    known_rule, max_steps = read_rule(rule, tokens), whole(max_steps, "the number of steps")
    if sigma is not None:
        sigma = known_rule.read_sigma(sigma)
        max_steps, exactly = sigma_length(sigma, known_rule, max_steps), True
        sigma = None if known_rule.swaps else sigma
    if exactly and max_steps is None:
        raise InputError("'exactly' needs a number of steps (-l, or max_steps in Python)")
    if exactly and (max_steps or 0) > MAX_EXACT_STEPS:
        raise InputError(f"exactly {max_steps:,} steps are more than the limit of {MAX_EXACT_STEPS:,}")
    return Question(
        **vars(make_instance(problem, graph, labels, k=k, td=td)),
        start=start,
        target=target,
        rule=known_rule,
        max_steps=max_steps,
        exactly=bool(exactly),
        sigma=sigma,
        shortest=bool(shortest),
        literal=bool(literal),
    )


def make_survey(
    *,
    rule: str = "tar",
    tokens: int = 1,
    size: int | None = None,
    slack: int | None = None,
    start: frozenset[int] | None = None,
    diameter: bool = False,
    threshold: bool = False,
) -> Survey:
    from msolreconf.solvers.question.survey import Survey

    known_rule = read_rule(rule, tokens)
    if threshold and known_rule.swaps:
        raise InputError(
            f"the threshold needs rule tar: under {known_rule} no step changes the size of a set"
        )
    return Survey(
        known_rule, whole(size, "the size"), whole(slack, "the slack"), start, bool(diameter), bool(threshold)
    )


def make_limits(timeout: float | None, memory: float | None, jobs: int | None = None) -> Limits:
    if whole(jobs, "the number of jobs") == 0:
        raise InputError("the number of jobs must be at least 1")
    return Limits(
        _positive(timeout, "the time-out", "seconds"), _positive(memory, "the memory limit", "MB"), jobs
    )


def sigma_length(sigma: str, rule: Rule, max_steps: int | None) -> int:
    """The steps of σ, which a number of steps given beside it has to match."""
    length = rule.steps_in(sigma)
    if max_steps not in (None, length):
        raise InputError(f"σ has {counted(length, 'step')}, but the number of steps is given as {max_steps}")
    return length


def whole(value: Any, what: str) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{what} must be a whole number, not {value!r}")
    if operator.index(value) < 0:
        raise InputError(f"{what} cannot be negative, and is {value}")
    return operator.index(value)


def _positive(value: object, what: str, unit: str) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or value <= 0 or value != value:
        raise InputError(f"{what} must be a positive number of {unit}, not {value!r}")
    return float(value) if value < 1e9 else None


def _declared(problem: Problem, labels: Labels) -> Labels:
    spare = [name for name in labels if name not in problem.labels]
    for name in problem.labels:
        if name not in labels:
            instead = f" (there are sets for {', '.join(map(str, spare))})" if spare else ""
            raise InputError(
                f"{problem.name} needs the label {name}, which is not given{instead}: "
                f"write a line 'l {name} ...' in the sets file, or --label {name}=..., or labels= in Python"
            )
    for name in spare:
        warn(f"{problem.name} declares no label {name}, so that set is not used")
    return {name: labels[name] for name in problem.labels}
