"""A campaign's outcome in words."""

from __future__ import annotations

from collections.abc import Iterable

from msolreconf.base.errors import counted
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.campaign import Outcome
from msolreconf.oracle.hosts import users_labels
from msolreconf.oracle.judge import Failure
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.recurrence import Finding
from msolreconf.oracle.truth import Solved, decomposition
from msolreconf.solvers.question.steps import AnyStep

_MOST_SHOWN, _MOST_EDGES = 3, 200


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
    if outcome.replaced:
        lines.append(
            f"In {counted(outcome.replaced, 'case')} no large question was settled, so a small one ran."
        )
    if findings := outcome.findings:
        failed = sum(finding.cases for finding in findings)
        if failed > 1:
            lines.append(f"{failed} cases failed, in {counted(len(findings), 'distinct way')}.")
        return "\n\n".join(["\n".join(lines), *map(describe_finding, findings)])
    for answer, other in ("yes", "no"), ("no", "yes"):
        if not outcome.kinds[answer]:
            lines.append(f"No case had the answer {answer}, so always saying {other} would have passed.")
    return "\n".join([*lines, "", "OK: every answer holds"])


def describe_finding(finding: Finding) -> str:
    case, before = finding.failure.case, finding.sighting.failure.case.question.graph.plain.n
    found = f"case {finding.sighting.number + 1}"
    if finding.cases > 1:
        found += f" and {finding.cases - 1} more"
    if before > case.question.graph.plain.n:
        found += f", and shrunk from {before} vertices"
    lines = [describe_failure(finding.failure), f"  found in  {found}"]
    if case.engines:
        lines.append(f"  checked   by the {' and '.join(case.engines)} engines, which are independent")
    elif finding.confirmed_by:
        lines.append(f"  checked   by exhaustive search, and again by the {finding.confirmed_by} engine")
    lines.append(f"  recurs    {_recurrence(finding)}")
    width = decomposition(case.question).width
    if finding.failure.kind == "hang" and case.engines:
        lines.append(
            f"  width     {width}; if the solver is only slow, limit the width, the steps or the vertices"
        )
    if len(finding.earlier) > _MOST_SHOWN:
        return "\n".join(
            [*lines, "The earlier cases are too many to show. They are the failure's `earlier`."]
        )
    for position, earlier in enumerate(finding.earlier, 1):
        lines += [f"Earlier case {position}, to be asked first in the same process:", describe_case(earlier)]
    return "\n".join(lines)


def _recurrence(finding: Finding) -> str:
    runs = f"{finding.failed} of {counted(finding.tries, 'run')}"
    earlier = counted(len(finding.earlier), "earlier case")
    copies = finding.only_copies
    where = "a copy of this process from before the first case" if copies else "a fresh process"
    unsent = "; the solver could not be sent to a new interpreter" * copies
    match finding.recurs:
        case "alone":
            return f"alone in {where}, in {runs}{unsent}"
        case "after earlier cases":
            return f"only from leftover state: never alone, but after {earlier} in {where}, in {runs}{unsent}"
        case "sometimes":
            return (
                f"in {runs}{f' after {earlier}' * bool(finding.earlier)}, each in a fresh process: "
                "the solver is random, or depends on timing or on files"
            )
        case "in this process":
            return (
                "here, but not in a new interpreter: it depends on what this process did before the first "
                "case, such as another test or a patch, or on chance"
            )
        case "not checked":
            return (
                "not known: the solver cannot be sent to a fresh process, so leftover state may be at fault"
            )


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
    listed = f"edges {edges or 'none'}" if plain.m <= _MOST_EDGES else f"{plain.m} edges, too many to show"
    rows = [
        ("graph", f"{plain.count_of(plain.n)}, {listed}"),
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
    if not case.knows_distance:
        return "no"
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
