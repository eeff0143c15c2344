"""A campaign's outcome in words."""

from __future__ import annotations

from collections.abc import Iterable

from msolreconf.base.errors import counted
from msolreconf.oracle.campaign import Finding, Outcome
from msolreconf.oracle.judge import Failure
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.truth import Solved
from msolreconf.solvers.question.steps import Step


def describe(plan: Plan, outcome: Outcome) -> str:
    """The counts, then the verdict."""
    lines = [f"{plan.problem.name}, rule {plan.rule}, seed {plan.seed}: ran {counted(outcome.cases, 'case')}"]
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
    if finding.vertices_before > finding.failure.case.question.graph.n:
        lines[-1] += f", and shrunk from {finding.vertices_before} vertices"
    if finding.confirmed_by:
        lines.append(f"  checked   by exhaustive search, and again by the {finding.confirmed_by} engine")
    return "\n".join(lines)


def describe_failure(failure: Failure) -> str:
    return f"FAILED ({failure.kind}): {failure.detail}\n{describe_case(failure.case)}"


def describe_case(case: Solved) -> str:
    q = case.question
    edges = " ".join(f"{u + 1}-{v + 1}" for u, v in q.graph.edges())
    bounds = []
    if q.k is not None:
        bounds.append(f"k = {q.k}")
    if q.sigma is not None:
        bounds.append(f"sigma = {q.sigma}")
    elif q.max_steps is not None:
        bounds.append(f"l = {q.max_steps}" + " exactly" * q.exactly)
    rows = [
        ("graph", f"{q.graph.n} {'vertex' if q.graph.n == 1 else 'vertices'}, edges {edges or 'none'}"),
        *(("label", f"{name} = {_set(members)}") for name, members in q.labels.items()),
        ("start", _set(q.start)),
        ("target", _set(q.target)),
        ("bounds", ", ".join(bounds) or "none"),
        ("answer", _answer(case)),
    ]
    return "\n".join(f"  {title:<10}{text}" for title, text in rows)


def _answer(case: Solved) -> str:
    if case.steps is not None:
        return f"yes, in {counted(len(case.steps), 'step')}: {' '.join(map(_step, case.steps))}".rstrip(": ")
    if case.distance is None:
        return "no, in any number of steps"
    return f"no; the distance is {case.distance}"


def _set(members: Iterable[int]) -> str:
    return "{" + ", ".join(str(v + 1) for v in sorted(members)) + "}"


def _step(step: Step) -> str:
    ends = [str(v + 1) for v in step if v is not None]
    return "->".join(ends) if len(ends) == 2 else ("+" if step.remove is None else "-") + ends[0]
