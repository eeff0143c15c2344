"""The argument by unrolling: one copy of φ and of the step for each of the ℓ steps, and no model."""

from __future__ import annotations

from .circuit import FALSE, TRUE
from .grounding import Grounder
from .obligations import Obligation
from .question import Question, Rejected
from .steps import Transition


def unrolled(question: Question, grounder: Grounder) -> Obligation:
    """A sequence of fewer steps stays at the target for the rest."""
    if question.max_steps is None:
        raise Rejected("unrolling rules out sequences up to some length, and the question bounds none")
    circuit, universe, length = grounder.circuit, range(len(question.universe)), question.max_steps
    start, target = question.start, question.target
    first, last = ([TRUE if e in end else FALSE for e in universe] for end in (start, target))
    steps: list[Transition] = []
    for time in range(1, length + 1):
        after = last if time == length else [circuit.fresh() for _ in universe]
        step = Transition(question, circuit, steps[-1].after if steps else first, after)
        if time < length:
            circuit.require(grounder.phi(after))
        if question.exactly:
            circuit.require(step.adds, step.removes)
        if question.sigma is not None:
            circuit.require(step.adds if question.sigma[time - 1] == "+" else step.removes)
        steps.append(step)
        if not question.swaps:
            # The size is that of the start, plus the additions, less the removals.
            growth = circuit.counter(one for step in steps for one in (step.adds, -step.removes))
            circuit.require(growth.at_least(question.sizes.start - len(start) + time))
            circuit.require(-growth.at_least(question.sizes.stop - len(start) + time))
    _limit_detours(question, grounder, steps)
    stays = [[TRUE if start == target else FALSE]] * (length == 0)
    return Obligation(grounder, stays, Rejected("the unrolled steps do not rule out every sequence"))


def _limit_detours(question: Question, grounder: Grounder, steps: list[Transition]) -> None:
    """Say what a solver is slow to see: few changes are to spare for undoing and redoing.

    An element changes once if the ends differ in it, and twice more for each time that it comes to differ
    from the target. The same goes for each time that it comes to agree with the start.
    """
    changes = len(steps) * (2 * question.tokens if question.swaps else 1)
    spare = (changes - len(question.start ^ question.target)) // 2
    for end, side in (question.target, 1), (question.start, 0):
        counters = [step.changes(question.universe, end)[side] for step in steps]
        most = 2 * steps[0].tokens if steps else 0
        detours = [counter.at_least(i + 1) for counter in counters for i in range(most)]
        grounder.circuit.require(-grounder.circuit.counter(detours).at_least(spare + 1))
