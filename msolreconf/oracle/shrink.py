"""From a case that fails to a small one that does."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.oracle.agreement import Referee
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.coarse import fewer_edges, fewer_vertices
from msolreconf.oracle.cuts import simpler_sets, smaller_graphs, without
from msolreconf.oracle.hosts import users_labels
from msolreconf.oracle.plan import Plan, is_small
from msolreconf.oracle.starts import evaluator_of
from msolreconf.oracle.truth import SolutionSpace, Solved, decomposition
from msolreconf.solvers.question import Question

_FRESH_CASES = 60
# Large questions that the engines are asked for one shrinking, and what one that they leave open counts for.
_QUESTIONS, _UNANSWERED = 500, 40


@dataclass
class Budget:
    left: int


def size(question: Question) -> tuple[int, ...]:
    """The size of a case, which each step of shrinking reduces."""
    graph, labelled = question.graph.plain, sum(map(len, users_labels(question).values()))
    return graph.n, graph.m, question.max_steps or 0, len(question.difference), labelled


def shrink(
    plan: Plan, case: Solved, fails: Callable[[Solved], bool], runs: Budget, referee: Referee
) -> Solved:
    """Take smaller cases while one fails, and while `fails`, which spends the runs, has left some."""
    search = _Search(plan, case, fails, runs, referee)
    search.shrink_large()
    if search.is_small:
        search.shrink_small()
    return search.case


class _Search:
    def __init__(
        self, plan: Plan, case: Solved, fails: Callable[[Solved], bool], runs: Budget, referee: Referee
    ) -> None:
        self.case = case
        """The smallest so far."""
        self._plan, self._fails, self._runs, self._referee = plan, fails, runs, referee
        self._questions = _QUESTIONS
        self._seen: set[tuple[object, ...]] = set()

    @property
    def is_small(self) -> bool:
        return self.case.question.graph.plain.n <= self._plan.vertices and is_small(self.case.question)

    def shrink_small(self) -> None:
        """Where no neighbour fails, a fresh case on fewer vertices still may."""
        while self._took(
            case
            for case in chain(_smaller(self.case), _fresh(self._plan, self.case))
            if self._is_new(case.question)
        ):
            pass

    def shrink_large(self) -> None:
        """Rounds of cuts, until one gains nothing. Each halves its stretches from half the graph to one."""
        before = None
        while before is not self.case:
            before = self.case
            for cuts, part in (fewer_vertices, 0), (fewer_edges, 1):
                length = size(self.case.question)[part] // 2 or 1
                while length:
                    if not self._took(self._settled(cuts(self.case.question, length))):
                        length //= 2
            while self._took(self._settled(filter(_has_feasible_ends, simpler_sets(self.case)))):
                pass

    def _took(self, cases: Iterable[Solved]) -> bool:
        """Whether one of them fails. It is then the smallest."""
        for case in cases if self._runs.left > 0 else ():
            if self._fails(case):
                self.case = case
                return True
            if self._runs.left <= 0:
                break
        return False

    def _is_new(self, q: Question) -> bool:
        """Whether it has not been tried, and is within the plan."""
        key = tuple(q.graph.adj), q.start, q.target, q.k, q.max_steps, q.sigma, *q.labels.values()
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new and (self._plan.max_width is None or decomposition(q).width <= self._plan.max_width)

    def _settled(self, cuts: Iterable[Question]) -> Iterator[Solved]:
        """The cuts that two engines answer. Each keeps the room that the start had under k."""
        q = self.case.question
        for cut in () if self.is_small or self._questions <= 0 else cuts:
            k = None if q.k is None else q.k + len(cut.start) - len(q.start)
            bounded = replace(cut, k=k)
            sizes = {len(cut.start), len(cut.target)}
            if not sizes <= set(bounded.sizes) or (k or 0) < 0 or (q.rule.swaps and len(sizes) > 1):
                continue
            # Other lengths are tried once, on the question itself, and not on each cut.
            for question in islice(_lengths(self.case, bounded, None), None if cut is q else 1):
                if self._questions > 0 and size(question) < size(q) and self._is_new(question):
                    case = self._referee.solve(question)
                    self._questions -= _UNANSWERED if case is None else 1
                    yield from filter(None, [case])


def _has_feasible_ends(question: Question) -> bool:
    return all(map(evaluator_of(question).holds, [question.start, question.target]))


def _fresh(plan: Plan, case: Solved) -> Iterator[Solved]:
    n = case.question.graph.plain.n
    if n > 4:
        plan = replace(plan, max_vertices=n - 1)
        with suppress(InputError):  # The formula may hold on no graph so small.
            yield from (make_case(plan, 10**6 * n + i) for i in range(_FRESH_CASES))


def _smaller(case: Solved) -> Iterator[Solved]:
    """Smaller cases, those with the most removed first."""
    cuts = chain(smaller_graphs(case.question), simpler_sets(case))
    return (smaller for cut in cuts for smaller in _refitted(case, cut))


def without_vertex(case: Solved, v: int) -> Solved | None:
    """A case like this one that lacks the vertex, if there is one."""
    q = case.question
    return next(_refitted(case, without(q, [v])), None) if q.graph.plain.n > 1 else None


def _refitted(case: Solved, cut: Question) -> Iterator[Solved]:
    """The questions that a few choices of k and ℓ make of what was cut from the case."""
    q = case.question
    space = SolutionSpace(cut, q.rule)
    for k in (None,) if q.k is None else _bounds(q, cut):
        if space.admits(bounded := replace(cut, k=k)):
            for refitted in _lengths(case, bounded, space.distance(bounded)):
                if size(refitted) < size(q):
                    yield space.solve(refitted)


def _bounds(q: Question, cut: Question) -> Iterable[int]:
    """Values of k that leave one of the ends as much room as it had, or that stay as they were."""
    k = q.k or 0
    return dict.fromkeys([k + len(cut.start) - len(q.start), k + len(cut.target) - len(q.target), k])


def _lengths(case: Solved, cut: Question, distance: int | None) -> Iterator[Question]:
    """Values of ℓ that stand to the distance, or to the difference, as before; then smaller ones."""
    q = case.question
    if q.max_steps is None:
        yield cut
    elif q.sigma is not None:
        yield cut
        fewer = {q.sigma[:i] + q.sigma[i + 1 :] for i in range(q.max_steps)}
        fewer |= {sigma[:i] + sigma[i + 1 :] for sigma in fewer for i in range(len(sigma))}
        for sigma in sorted(fewer - {""}):
            if sigma.count("+") - sigma.count("-") == len(cut.target) - len(cut.start):
                yield replace(cut, sigma=sigma, max_steps=len(sigma))
    else:
        shift = cut.least_steps - q.least_steps
        if distance is not None and case.distance is not None:
            shift = distance - case.distance
        options = [q.max_steps + shift, q.max_steps]
        if size(cut) == size(q):
            options = list(range(q.max_steps))
        yield from (replace(cut, max_steps=n) for n in dict.fromkeys(options) if 0 <= n <= q.max_steps)
