"""From a certificate's claim to its obligations. What direct counting refutes raises Rejected at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from ..base.records import replace
from .certificate import Argument, Certificate, States, Step
from .grounding import Grounder
from .obligations import Obligation
from .question import Question, Rejected
from .states import closed
from .unrolling import unrolled

OR_HINTS_LACK = ", or the hints do not show that it is"


def obligations(question: Question, certificate: Certificate) -> Iterator[Obligation]:
    """The claim holds if this runs to its end, and none of the obligations has a model."""
    sequence, argument = certificate.sequence, certificate.argument
    if sequence is None and argument is None:
        raise Rejected("it has neither a sequence nor an argument")
    if sequence is not None:
        yield from of_sequence(question, sequence, Grounder(question, certificate.sequence_hints))
        # It is a shortest one if the answer to this question is no.
        question = replace(question, max_steps=len(sequence) - 1, exactly=False, sigma=None)
    if argument is not None:
        yield from of_argument(question, argument, lambda: Grounder(question, certificate.argument_hints))


def of_argument(
    question: Question, argument: Argument, grounder: Callable[[], Grounder]
) -> Iterator[Obligation]:
    if counting_refutes(question):
        return
    if isinstance(argument, States):
        yield from closed(question, argument, grounder)
    elif argument == "unrolling":
        yield unrolled(question, grounder())
    else:
        raise Rejected("the sizes of the two sets and of their difference do not rule out a sequence")


def counting_refutes(question: Question) -> bool:
    start, target, limit = question.start, question.target, question.limit
    if question.swaps:
        return len(start) != len(target) or -(-len(start - target) // question.tokens) > limit
    if question.sigma is not None:
        sizes = [*accumulate((1 if sign == "+" else -1 for sign in question.sigma), initial=len(start))]
        if sizes[-1] != len(target) or any(size not in question.sizes for size in sizes):
            return True
    return len(start ^ target) > limit or (question.exactly and (len(start ^ target) - limit) % 2 == 1)


def of_sequence(question: Question, sequence: Sequence[Step], grounder: Grounder) -> Iterator[Obligation]:
    """A set is feasible if the clauses rule out that φ fails there."""
    literals = [grounder.circuit.fresh() for _ in question.universe]
    grounder.circuit.require(-grounder.phi(literals))
    members = question.start
    for number, step in enumerate([((), ()), *sequence]):
        if number and (flaw := _flaw(question, members, step, number)):
            raise Rejected(f"step {number} {flaw}", number)
        members = members.difference(step[0]).union(step[1])
        which = f"the set after step {number}" if number else "the start set"
        if len(members) not in question.sizes:
            raise Rejected(f"{which} has size {len(members)}, which k = {question.k} does not allow", number)
        if number < 2 or (step[1], step[0]) != sequence[number - 2]:  # Or else it is back at an earlier set.
            units = [[one if e in members else -one] for e, one in enumerate(literals)]
            failure = Rejected(f"{which} is not feasible{OR_HINTS_LACK}", number)
            yield Obligation(grounder, units, failure)
    if members != question.target:
        raise Rejected("the sequence does not end at the target", len(sequence))
    if question.exactly and len(sequence) != question.max_steps:
        raise Rejected(f"the sequence's length is {len(sequence)}, not {question.max_steps}", len(sequence))


def _flaw(question: Question, members: frozenset[int], step: Step, number: int) -> str | None:
    removed, added = step
    if number > question.limit:
        return f"is past the limit of {question.max_steps}"
    if not members.issuperset(removed) or not members.isdisjoint(added):
        return "removes what the set lacks, or adds what it has"
    if len({*removed, *added} & question.universe) < len(removed) + len(added):
        return "names an element twice, or one that no set may hold"
    if question.swaps:
        legal = 0 < len(removed) == len(added) <= question.tokens
        legal = legal and (not question.slides or added[0] in question.slides_from(removed[0]))
    else:
        legal = len(removed) + len(added) == 1
    if not legal:
        return f"is not a step of the rule {question.rule}"
    if question.sigma is not None and question.sigma[number - 1] != ("+" if added else "-"):
        return f"does not have σ's sign '{question.sigma[number - 1]}'"
    return None
