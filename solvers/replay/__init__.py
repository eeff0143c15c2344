"""Replaying a sequence against φ, and checking a question's two ends."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import partial
from typing import NamedTuple

from ...base.errors import InputError, counted
from ...compiler.as_written import as_written
from ...compiler.evaluate import Breach, Decide, Evaluator
from ...compiler.formula import Exists, Forall, Formula, is_set
from ...compiler.walk import subformulas
from ...graphs.graph import Graph
from ..question import Instance, Question, Step

_NARROW = 4
"""Up to this width the automaton decides alternating set quantifiers sooner than refinement does."""
_LONG = 20
"""Steps per vertex, from which it pays to remember what has been checked."""
_FEW = 4096
"""Vertices up to which it does: each thing remembered has a bit for every vertex."""


class Flaw(NamedTuple):
    step: int
    """Counted from 1. A sequence that is sound but ends wrongly has its flaw at its last step."""
    message: str
    vertices: Sequence[int] = ()
    """Where φ fails, if that is the flaw."""


def evaluator(instance: Instance) -> Evaluator:
    variable = instance.problem.variable
    return Evaluator(
        instance.formula, instance.graph, variable, instance.labels, partial(_delegate, instance)
    )


def _delegate(instance: Instance, part: Formula) -> Decide | None:
    """One SAT call settles an outer block of like set quantifiers. Others are linear on a narrow graph."""
    outer = part
    while isinstance(part, Exists | Forall) and is_set(part.variable) and type(part) is type(outer):
        part = part.body
    nested = [
        node for node in subformulas(part) if isinstance(node, Exists | Forall) and is_set(node.variable)
    ]
    if instance.graph.n < 30 or not any(_hard(node, outer) for node in nested):
        return None
    from ...graphs.decomposition import narrow
    from ...graphs.nice import make_nice
    from ..engines.automaton.truth import is_true

    td = instance.td or narrow(instance.graph, _NARROW)
    return partial(is_true, make_nice(instance.graph, td)) if td is not None and td.width <= _NARROW else None


def _hard(node: Exists | Forall, outer: Formula) -> bool:
    """Whether this set quantifier alternates with another, or is asked anew for each vertex."""
    other = Forall if isinstance(node, Exists) else Exists
    return not all(map(is_set, node.free)) or any(
        isinstance(one, other) and is_set(one.variable) for one in [outer, *subformulas(node)]
    )


def check_ends(question: Question) -> None:
    """Raise InputError unless the start and the target are feasible and within k."""
    ends = {"start": question.start, "target": question.target}
    for name, members in ends.items():
        if len(members) not in question.sizes:
            raise InputError(f"the {name} set {_size_complaint(question, members)}")
    phi = evaluator(question)
    for name, members in ends.items():
        near = name == "target" and len(question.difference) * 50 < question.graph.n
        if near and phi.holds_after(members, question.difference):
            continue
        breach = phi.breach(members)
        if breach is not None:
            raise InputError(f"the {name} set is not feasible: {explain(breach, question)}")


def first_fault(question: Question, steps: Sequence[Step], whole: bool = True) -> Flaw | None:
    """What is first wrong with the sequence, or with its beginning. The start must be feasible."""
    phi, graph = evaluator(question), question.graph
    members = set(question.start)
    plain = question.sigma is None and (question.max_steps is None or len(steps) <= question.max_steps)
    if plain and phi.horizon is not None and graph.n <= _FEW and len(steps) > _LONG * graph.n:
        numbered = _unseen(steps, members, graph, phi.horizon)
    else:
        numbered = enumerate(steps, 1)
    for number, step in numbered:
        complaint = _illegal(question, members, step, number)
        if complaint is not None:
            return Flaw(number, f"step {number} {complaint}")
        flipped = [v for v in step if v is not None]
        members.symmetric_difference_update(flipped)
        if len(members) not in question.sizes:
            return Flaw(number, f"{_after(number, step, graph)} the set {_size_complaint(question, members)}")
        # Padding undoes and redoes one step, which only returns to sets that have passed.
        undoes = number > 1 and steps[number - 2] == (step.add, step.remove)
        if not undoes and not phi.holds_after(members, flipped):
            breach = phi.breach(members)
            if breach is None:
                raise RuntimeError("φ's local and whole evaluations differ")
            why = explain(breach, question)
            return Flaw(
                number, f"{_after(number, step, graph)} the set is not feasible: {why}", breach.vertices
            )
    if not whole:
        return None
    if members != question.target:
        return Flaw(
            len(steps),
            f"the sequence does not end at the target: {differing(members, question.target, graph)}",
        )
    if question.exactly and len(steps) != question.max_steps:
        return Flaw(len(steps), f"the sequence has {len(steps)} steps, not exactly {question.max_steps}")
    return None


def _unseen(
    steps: Sequence[Step], members: set[int], graph: Graph, horizon: int
) -> Iterator[tuple[int, Step]]:
    """The numbered steps, less those already taken at the same size and with the same members around them.

    Sequences of a million steps repeat a few local situations, and a step's verdict depends on no more.
    The caller applies each step that it gets to `members`; the others are applied here.
    """
    situations: dict[Step, tuple[int, int, set[tuple[int, int]]]] = {}
    now = shown = sum(1 << v for v in members)

    def catch_up() -> None:
        behind = now ^ shown
        while behind:
            v = behind.bit_length() - 1
            members.symmetric_difference_update((v,))
            behind ^= 1 << v

    for number, step in enumerate(steps, 1):
        if step not in situations:
            flipped = [v for v in step if v is not None]
            situations[step] = (
                sum(1 << v for v in flipped),
                sum(1 << v for v in graph.ball(flipped, horizon)),
                set(),
            )
        flips, around, seen = situations[step]
        situation = now & around, now.bit_count()
        if situation not in seen:
            seen.add(situation)
            catch_up()
            yield number, step
            shown = now ^ flips
        now ^= flips
    catch_up()


def _illegal(question: Question, members: Set[int], step: Step, number: int) -> str | None:
    (remove, add), names = step, question.graph.names
    if question.max_steps is not None and number > question.max_steps:
        return f"is past the limit of {counted(question.max_steps, 'step')}"
    if question.rule == "tar" and (remove is None) == (add is None):
        return "must add one vertex or remove one, as the rule is tar (tokens move under tj and ts)"
    if question.rule != "tar" and (remove is None or add is None):
        return f"must remove one vertex and add another, as the rule is {question.rule}"
    if remove is not None and remove not in members:
        return f"removes {names[remove]}, which is not in the set"
    if add is not None and add in members:
        return f"adds {names[add]}, which is in the set already"
    if (
        question.rule == "ts"
        and remove is not None
        and add is not None
        and not question.graph.has_edge(remove, add)
    ):
        return f"slides a token from {names[remove]} to {names[add]}, but no edge joins them"
    if question.sigma is not None and question.sigma[number - 1] != ("-" if add is None else "+"):
        return f"does not have σ's sign '{question.sigma[number - 1]}'"
    return None


def describe(step: Step, graph: Graph) -> str:
    if step.remove is not None and step.add is not None:
        return f"move {graph.names[step.remove]} -> {graph.names[step.add]}"
    return (
        f"add {graph.names[step.add]}" if step.add is not None else f"remove {graph.names[step.remove or 0]}"
    )


def _after(number: int, step: Step, graph: Graph) -> str:
    return f"after step {number} ({describe(step, graph)})"


def _size_complaint(instance: Instance, members: Set[int]) -> str:
    has = f"has {len(members)} {'vertex' if len(members) == 1 else 'vertices'}"
    if instance.problem.maximize:
        bound = "from below: under 'maximize' every set needs at least k"
    else:
        bound = "from above: under 'minimize' every set has at most k"
    return f"{has}, but k = {instance.k} bounds this problem {bound}"


def explain(breach: Breach, instance: Instance) -> str:
    at, part = listed(breach.vertices, instance.graph), as_written(instance.problem.syntax, breach.part)
    if breach.shape == "connected":
        return f"{at} lie in different components, which breaks '{part}'"
    if breach.shape is not None:
        cycle = "a cycle" if breach.shape == "acyclic" else "an odd cycle"
        return f"{at} form {cycle}, which breaks '{part}'"
    return f"{at if breach.vertices else 'it'} break{'s' * (len(breach.vertices) < 2)} '{part}'"


def differing(members: Set[int], wanted: Set[int], graph: Graph) -> str:
    lacks, extra = sorted(wanted - members), sorted(members - wanted)
    parts = [f"it lacks {listed(lacks, graph)}"] * bool(lacks) + [
        f"it also has {listed(extra, graph)}"
    ] * bool(extra)
    return "; ".join(parts)


def listed(vertices: Iterable[int], graph: Graph) -> str:
    """'vertex 3', 'vertices 3 and 4', or the first dozen of many."""
    names = [str(graph.names[v]) for v in vertices]
    if len(names) > 12:
        names[11:] = [f"{len(names) - 11} more"]
    return (
        f"vertices {', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else f"vertex {''.join(names)}"
    )
