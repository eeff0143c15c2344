"""Replaying a sequence against φ, and checking a question's two ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from ...base.errors import InputError, counted
from ...compiler.evaluate import Evaluator
from ...graphs.graph import Graph
from ..question import Instance, Question
from ..question.steps import AnyStep
from .evaluation import evaluator
from .wording import describe, differing, explain, listed, size_complaint

_LONG = 20
"""Steps per vertex, from which it pays to remember what has been checked."""
_FEW = 4096
"""Vertices up to which it does: each thing remembered has a bit for every vertex."""


class Flaw(NamedTuple):
    step: int | None
    """Counted from 1. A sequence that ends wrongly has its flaw at its last step, and an argument at none."""
    message: str
    vertices: Sequence[int] = ()
    """Where φ fails, if that is the flaw."""


def check_ends(question: Question) -> None:
    """Raise InputError unless the start and the target are feasible and within k."""
    ends = {"start": question.start, "target": question.target}
    for name, members in ends.items():
        if len(members) not in question.sizes:
            raise InputError(f"the {name} set {size_complaint(question, members)}")
    phi = evaluator(question)
    for name, members in ends.items():
        near = name == "target" and len(question.difference) * 50 < question.graph.n
        if near and phi.holds_after(members, question.difference):
            continue
        check_end(question, phi, members, name)


def check_end(instance: Instance, phi: Evaluator, members: Set[int], name: str) -> None:
    breach = phi.breach(members)
    if breach is not None:
        raise InputError(f"the {name} set is not feasible: {explain(breach, instance)}")


def first_fault(
    question: Question, steps: Sequence[AnyStep], whole: bool = True, phi: Evaluator | None = None
) -> Flaw | None:
    """What is first wrong with the sequence, or with its beginning. The start must be feasible."""
    phi, graph = phi or evaluator(question), question.graph
    phi.confirming = True  # The engine may have relied on the same least models.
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
        flipped = step.removed + step.added
        members.symmetric_difference_update(flipped)
        if len(members) not in question.sizes:
            return Flaw(number, f"{_after(number, step, graph)} the set {size_complaint(question, members)}")
        # Padding undoes and redoes one step, which only returns to sets that have passed.
        undoes = number > 1 and steps[number - 2] == step.undone()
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
    steps: Sequence[AnyStep], members: set[int], graph: Graph, horizon: int
) -> Iterator[tuple[int, AnyStep]]:
    """The numbered steps, less those already taken at the same size and with the same members around them.

    Sequences of a million steps repeat a few local situations, and a step's verdict depends on no more.
    The caller applies each step that it gets to `members`; the others are applied here.
    """
    situations: dict[AnyStep, tuple[int, int, set[tuple[int, int]]]] = {}
    now = shown = sum(1 << v for v in members)

    def catch_up() -> None:
        behind = now ^ shown
        while behind:
            v = behind.bit_length() - 1
            members.symmetric_difference_update((v,))
            behind ^= 1 << v

    for number, step in enumerate(steps, 1):
        if step not in situations:
            flipped = step.removed + step.added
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


def _illegal(question: Question, members: Set[int], step: AnyStep, number: int) -> str | None:
    removed, added, graph, rule = step.removed, step.added, question.graph, question.rule
    names, one = graph.names, "edge" if graph.of_edges else "vertex"
    if question.max_steps is not None and number > question.max_steps:
        return f"is past the limit of {counted(question.max_steps, 'step')}"
    if rule.tokens > 1:
        if not 0 < len(removed) == len(added) <= rule.tokens:
            did = f"removes {graph.count_of(len(removed))} and adds {len(added)}"
            return f"{did}, but a step moves between 1 and {rule.tokens} tokens"
    elif len(removed) > 1 or len(added) > 1:
        hint = "; --tokens lets several jump together" * (rule.jumps and len(removed) == len(added))
        return f"changes {listed(sorted(removed + added), graph)} at once{hint}"
    elif not rule.swaps and len(removed) == len(added):
        return f"must add one {one} or remove one, as the rule is tar (tokens move under tj and ts)"
    elif rule.swaps and not (removed and added):
        return f"must remove one {one} and add another, as the rule is {rule}"
    for v in removed:
        if v not in members or removed.count(v) > 1:
            return f"removes {names[v]}" + (" twice" if v in members else ", which is not in the set")
    for v in added:
        if v in members or added.count(v) > 1:
            return f"adds {names[v]}" + (", which is in the set already" if v in members else " twice")
    if rule.slides and not graph.has_edge(removed[0], added[0]):
        apart = "they share no end" if graph.of_edges else "no edge joins them"
        return f"slides a token from {names[removed[0]]} to {names[added[0]]}, but {apart}"
    if question.sigma is not None and question.sigma[number - 1] != ("+" if added else "-"):
        return f"does not have σ's sign '{question.sigma[number - 1]}'"
    return None


def _after(number: int, step: AnyStep, graph: Graph) -> str:
    return f"after step {number} ({describe(step, graph)})"
