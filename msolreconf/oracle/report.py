"""A campaign's outcome in words."""

from __future__ import annotations

from collections.abc import Iterable

from msolreconf.base.errors import counted
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.campaign import Finding, Outcome
from msolreconf.oracle.hosts import users_labels
from msolreconf.oracle.judge import Failure
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.truth import Solved
from msolreconf.solvers.question.steps import AnyStep


def describe(plan: Plan, outcome: Outcome) -> str:
    """The counts, then the verdict."""
    settings = [
        plan.problem.name,
        *(f"{name} = {value}" for name, value in plan.problem.params.items()),
        f"rule {plan.rule}" + f" with up to {plan.rule.tokens} tokens" * (plan.rule.tokens > 1),
        f"seed {plan.seed}",
    ]
    lines = [f"{', '.join(settings)}: ran {counted(outcome.cases, 'case')}"]
    lines += [f"{count:>7}  {kind}" for kind, count in outcome.kinds.items()]
    if outcome.unknown:
        lines.append(f"The solver left {outcome.unknown} of them unanswered.")
    if outcome.finding is not None:
        return "\n".join([*lines, "", _finding(outcome.finding, outcome.cases)])
    for answer, other in ("yes", "no"), ("no", "yes"):
        if not outcome.kinds[answer]:
            lines.append(f"No case had the answer {answer}, so always saying {other} would have passed.")
    return "\n".join([*lines, "", "OK: every answer holds"])


def _finding(finding: Finding, number: int) -> str:
    lines = [describe_failure(finding.failure), f"  found in  case {number}"]
    if finding.vertices_before > finding.failure.case.question.graph.plain.n:
        lines[-1] += f", and shrunk from {finding.vertices_before} vertices"
    if finding.confirmed_by:
        lines.append(f"  checked   by exhaustive search, and again by the {finding.confirmed_by} engine")
    return "\n".join(lines)


def describe_failure(failure: Failure) -> str:
    return f"FAILED ({failure.kind}): {failure.detail}\n{describe_case(failure.case)}"


def describe_case(case: Solved) -> str:
    q, plain = case.question, case.question.graph.plain
    edges = " ".join(f"{u + 1}-{v + 1}" for u, v in plain.edges())
    bounds = []
    if q.k is not None:
        bounds.append(f"k = {q.k}")
    if q.sigma is not None:
        bounds.append(f"sigma = {q.sigma}")
    elif q.max_steps is not None:
        bounds.append(f"l = {q.max_steps}" + " exactly" * q.exactly)
    if q.rule.tokens > 1:
        bounds.append(f"up to {q.rule.tokens} tokens a step")
    rows = [
        ("graph", f"{plain.count_of(plain.n)}, edges {edges or 'none'}"),
        *(("param", f"{name} = {value}") for name, value in q.problem.params.items()),
        *(("label", f"{name} = {_set(members, q.graph)}") for name, members in users_labels(q).items()),
        ("start", _set(q.start, q.graph)),
        ("target", _set(q.target, q.graph)),
        ("bounds", ", ".join(bounds) or "none"),
        ("answer", _answer(case)),
    ]
    return "\n".join(f"  {title:<10}{text}" for title, text in rows)


def _answer(case: Solved) -> str:
    if case.steps is not None:
        steps = " ".join(_step(step, case.question.graph) for step in case.steps)
        return f"yes, in {counted(len(case.steps), 'step')}: {steps}".rstrip(": ")
    if case.distance is None:
        return "no, in any number of steps"
    return f"no; the distance is {case.distance}"


def _set(members: Iterable[int], graph: Graph) -> str:
    return "{" + ", ".join(str(graph.names[v]) for v in sorted(members)) + "}"


def _step(step: AnyStep, graph: Graph) -> str:
    """An edge stands in braces even alone, since its hyphen would pass for a sign."""
    sides = [
        _set(side, graph) if graph.of_edges or len(side) > 1 else str(graph.names[side[0]])
        for side in (step.removed, step.added)
        if side
    ]
    return "->".join(sides) if len(sides) == 2 else ("-" if step.removed else "+") + sides[0]
