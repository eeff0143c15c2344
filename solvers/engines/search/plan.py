"""Which state space a question gets, and which strategies search it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ....base.records import replace
from ....compiler.masks import Masks, bits, compile_masks
from ....compiler.walker import conjuncts, is_first_order, quantifier_rank
from ...common.conflicts import ConflictSpace, only_conflicts
from ...common.states import Parity, StateSpace
from ...processes.limits import available_memory
from ...processes.progress import Progress
from ...question import Answer, Question
from ...question.rules import TJ
from ...question.steps import AnyStep, Step
from .astar import astar
from .bounds import Bounds, Strategy, interleave, later
from .climb import climb
from .compose import compose
from .estimates import Eager, Estimate, Joint, Sliding
from .general import GeneralSpace
from .matching import Matching, apart
from .maximal import cover
from .meet import meet
from .regions import regions
from .signs import follow

_STRANDED = "a part of the graph that no token can enter or leave holds more of them at one end"
_SMALL = 200
_NEAR = 24
"""On a graph that is not small, ends that are near get a short search before anything is grounded."""
_LARGE = 12_000
"""Beyond this grounding takes seconds, so all ends get that search, and for longer."""
_TESTS_PER_STEP = 16
"""About what A* needs for a sequence without detours, at most."""
_BYTES_PER_STEP = 64
"""For a step of the answer, with the copies that are made on its way to the user."""


def _effort_before_grounding(question: Question) -> int:
    """For a search that knows φ only by the obstacles that it runs into. A direct sequence needs few."""
    n, steps = question.graph.n, question.least_steps
    grounded = filter(is_first_order, conjuncts(question.formula))
    # With three variables, grounding tries each path of two edges.
    if any(quantifier_rank(part) > 2 for part in grounded):
        return 2000 + 4 * n + steps * (400 + 4 * steps)
    return 2000 + (12 if n > _LARGE else 4) * n if n > (_SMALL if steps <= _NEAR else _LARGE) else 0


class Planner:
    """Answers variants of one question: they share its problem, graph and labels."""

    def __init__(self, question: Question, progress: Progress) -> None:
        self._question, self._progress = question, progress
        self._tick = progress.report
        self._memory = progress.memory or available_memory() // 2
        # A stored set costs its digits, a table entry (twice while the table grows) and a place in a queue.
        self._room = self._memory * 2 // 3 // (question.graph.n // 7 + 240)

    @cached_property
    def _masks(self) -> Masks:
        question = self._question
        variable, memory = question.problem.variable, min(self._memory // 4, 1 << 31)
        return compile_masks(question.formula, question.graph, variable, question.labels, memory, self._tick)

    def solve(self, question: Question, odd: bool | None = None) -> Answer:
        """At most `max_steps` steps; if `odd` is given, a number of that parity."""
        bounds = Bounds(question, self._question)
        if question.start == question.target and not odd:
            bounds.record([])
        plain = odd is None and question.rule.tokens == 1
        if not bounds.settled and plain and (effort := _effort_before_grounding(question)):
            space = GeneralSpace(
                question, Masks(list(conjuncts(question.formula)), question.problem.variable), self._tick
            )
            first = [astar(Estimate(space, goal), bounds) for goal in (space.target, space.start)]
            interleave(first, bounds, self._progress, self._room, effort)
        if bounds.settled:
            return bounds.answer()
        found = regions(question, self._masks, self._tick) if odd is None else [-1]
        if len(found) > 1:
            return self._one_by_one(question, found)
        return self._search(question, found[0], bounds, odd)

    def _one_by_one(self, question: Question, found: list[int]) -> Answer:
        """A shortest sequence is one for each region, in any order.

        Where any sequence will do, the regions get shortest ones only if others add up to too many steps.
        """
        if question.max_steps is not None and not question.shortest:
            hasty = self._joined(question, found)
            if hasty.verdict == "yes":
                return hasty
            question = replace(question, shortest=True)
        return self._joined(question, found)

    def _joined(self, question: Question, found: list[int]) -> Answer:
        """One sequence for each region. With `max_steps`, a no is sound only if they are to be shortest."""
        steps: list[AnyStep] = []
        shortest, least = True, question.least_steps
        for region in found:
            target = question.start ^ question.difference.intersection(bits(region))
            if question.rule.slides and len(target) != len(question.start):
                return Answer("no", reason=_STRANDED)
            piece = replace(question, target=target)
            least -= piece.least_steps
            if question.max_steps is not None:
                piece = replace(piece, max_steps=question.max_steps - len(steps) - least)
            answer = self._search(piece, region, Bounds(piece, self._question))
            if answer.steps is None:
                return answer._replace(bound=answer.bound and answer.bound + least)
            steps += answer.steps
            shortest &= answer.shortest
        return Answer("yes", steps, shortest=shortest)

    def _search(self, question: Question, region: int, bounds: Bounds, odd: bool | None = None) -> Answer:
        if not question.rule.swaps and odd is None and region < 0:
            sizes = {len(question.start), len(question.target)}
            for grows, size in (False, question.sizes[0] + 1), (True, question.sizes[-1] - 1):
                if sizes == {size} and self._masks.is_monotone(grows):
                    return self._by_jumps(question, grows)
        space = self.space(question, region)
        if odd is not None:
            space = Parity(space, odd)
        elif isinstance(space, ConflictSpace):
            space.drop_dominated(self._tick)
        interleave(self._strategies(question, space, bounds), bounds, self._progress, self._room)
        return bounds.answer()

    def follow(self, sigma: str) -> Answer:
        bounds = Bounds(replace(self._question, shortest=False))
        interleave([follow(self.space(self._question), sigma, bounds)], bounds, self._progress, self._room)
        return bounds.answer()

    def any_step(self) -> AnyStep | None:
        space = self.space(self._question)
        start = space.start
        return next(
            (space.steps([start, to])[0] for to in space.moves(start, -1, -1) if space.admits(start, to)),
            None,
        )

    def space(self, question: Question, region: int = -1) -> StateSpace:
        if question.rule.tokens > 1:
            from .joint import JointSpace

            return JointSpace(question, self._masks, self._tick)
        if only_conflicts(self._masks):
            return ConflictSpace(question, self._masks, region)
        return GeneralSpace(question, self._masks, self._tick, region)

    def _strategies(self, question: Question, space: StateSpace, bounds: Bounds) -> list[Strategy]:
        goals = space.target, space.start
        plain = [(Estimate if question.rule.tokens == 1 else Joint)(space, goal) for goal in goals]
        deep: Sequence[Estimate] = plain
        if question.rule.slides:
            deep = self._sliding(space)
            if deep[0](space.start) >= apart(space.n):
                bounds.close(_STRANDED)
        elif isinstance(space, ConflictSpace):
            deep = [Eager(space, goal) for goal in goals]
        strategies = [astar(estimate, bounds) for estimate in deep]
        # This one tests every neighbour of a set. Where tests cost, a direct sequence gets its chance first.
        strategies.append(
            later(meet(plain[0], plain[1], bounds), _TESTS_PER_STEP * space.price * question.least_steps)
        )
        if not question.shortest:
            forwards, backwards = self._sliding(space) if question.rule.slides else plain
            strategies.append(meet(forwards, backwards, bounds, greedy=True))
        if not question.shortest and question.rule.slides and not isinstance(space, Parity):
            strategies.append(climb(question.graph, *self._sliding(space), bounds))
        if isinstance(space, ConflictSpace) and not question.rule.slides:
            strategies += [cover(space, origin, goal, bounds) for origin, goal in (goals, goals[::-1])]
        if isinstance(space, ConflictSpace) and question.rule.swaps:
            longest = self._memory // _BYTES_PER_STEP
            strategies += [compose(space, bounds, longest, cautious) for cautious in (False, True)]
        return strategies

    def _sliding(self, space: StateSpace) -> tuple[Sliding, Sliding]:
        """Towards the target and the start. A matching resumes its last call, so strategies share none."""
        one, other = (Matching(self._question.graph.adj, self._tick) for _ in range(2))
        return Sliding(space, space.target, one), Sliding(space, space.start, other)

    def _by_jumps(self, question: Question, grows: bool) -> Answer:
        """Under tar with room for one step of the kind that φ never minds, steps pair up into jumps.

        Say that kind is removal. A second addition in a row can wait for the next removal, so some shortest
        sequence removes and adds by turns. If the set `grows` safely, it is the other way round.
        """
        most = None if question.max_steps is None else question.max_steps // 2
        answer = self.solve(replace(question, rule=TJ, max_steps=most))
        if answer.steps is None:
            return answer._replace(bound=2 * answer.bound)
        halves = {
            jump: (Step(jump.removed[0], None), Step(None, jump.added[0])) for jump in set(answer.steps)
        }
        return answer._replace(
            steps=[half for jump in answer.steps for half in halves[jump][:: -1 if grows else 1]]
        )
