"""The right answer to a small question, by breadth-first search over all its feasible sets."""

from __future__ import annotations

from collections import Counter
from itertools import chain
from typing import NamedTuple, cast

from msolreconf.base.bits import members_of
from msolreconf.base.records import replace
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.tables import feasible_sets
from msolreconf.compiler.tables.families import first, only, subsets
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.oracle.effort import is_tested_one_by_one
from msolreconf.oracle.hosts import users_td
from msolreconf.solvers.question import Instance, Question
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import AnyStep, steps_between

KINDS = (
    "yes",
    "no",
    "forced detour",
    "k just enough",
    "k one short",
    "l at the distance",
    "l one below",
    "l to spare",
    "frozen set",
    "unreachable",
    "join-heavy decomposition",
    "disconnected graph",
    "degenerate",
)


class Solved(NamedTuple):
    """A question with its answer."""

    question: Question
    steps: list[AnyStep] | None
    """A shortest sequence that the question admits; None if the answer is no."""
    distance: int | None
    """The fewest steps within k, whatever the question says about steps."""
    kinds: tuple[str, ...]
    """Those of KINDS that are true of it."""
    engines: tuple[str, ...] = ()
    """The two that agree on the answer, if it was not searched exhaustively."""

    @property
    def knows_distance(self) -> bool:
        """If not, a distance of None does not say that the target is out of reach."""
        return not self.engines or self.distance is not None or self.question.max_steps is None


def decomposition(instance: Instance) -> TreeDecomposition:
    """Each of the oracle's questions has one, of the user's graph and made by `eliminate`."""
    return cast(TreeDecomposition, users_td(instance))


def _feasible(instance: Instance) -> int:
    formula, problem, graph = instance.formula, instance.problem, instance.graph
    if not is_tested_one_by_one(formula, problem.syntax.uses_edges):
        return feasible_sets(formula, problem.variable, graph, instance.labels)
    holds = Evaluator(formula, graph, problem.variable, instance.labels).holds
    return sum(1 << mask for mask in range(1 << graph.universe) if holds(frozenset(members_of(mask))))


class SolutionSpace:
    """The feasible sets of an instance, whatever its k, and the steps between them."""

    def __init__(self, instance: Instance, rule: Rule) -> None:
        self.graph = graph = instance.graph
        self.td = decomposition(instance)
        self.rule = rule
        self.maximize = instance.problem.maximize
        self.subsets = subsets(graph.universe)
        self.feasible = _feasible(instance)

    def loosened(self, k: int, amount: int) -> int:
        return k - amount if self.maximize else k + amount

    def allowed(self, k: int | None) -> int:
        """The feasible sets within k."""
        if k is None:
            return self.feasible
        of_size = self.subsets.of_size
        return self.feasible & sum(of_size[max(k, 0) :] if self.maximize else of_size[: max(k + 1, 0)])

    def step(self, family: int, signs: str = "+-") -> int:
        """The sets, feasible or not, that are one step from a set of the family."""
        if self.rule.swaps:
            slides = self.graph.slides if self.rule.slides else None
            return self.subsets.swapped(family, slides, self.rule.tokens)
        return self.subsets.flipped(family, signs)

    def layers(self, start: frozenset[int], allowed: int) -> list[int]:
        """The families at distance 0, 1, ... from the start, up to the last that is not empty."""
        layers = []
        layer = only(start)
        while layer:
            layers.append(layer)
            allowed &= ~layer
            layer = self.step(layer) & allowed
        return layers

    def admits(self, question: Question) -> bool:
        """Whether this is a question at all: both ends feasible and within k."""
        ends = only(question.start) | only(question.target)
        if self.rule.swaps and len(question.start) != len(question.target):
            return False
        return (question.k or 0) >= 0 and self.allowed(question.k) & ends == ends

    def distance(self, question: Question) -> int | None:
        target = only(question.target)
        layers = self.layers(question.start, self.allowed(question.k))
        return next((d for d, layer in enumerate(layers) if layer & target), None)

    def sequence(self, question: Question) -> list[AnyStep] | None:
        allowed, target = self.allowed(question.k), only(question.target)
        if question.exactly:
            layers = [only(question.start)]
            for signs in question.sigma or ["+-"] * (question.max_steps or 0):
                layers.append(self.step(layers[-1], signs) & allowed)
        else:
            layers = self.layers(question.start, allowed)
            if question.max_steps is not None:
                del layers[question.max_steps + 1 :]
            while len(layers) > 1 and not layers[-1] & target:
                layers.pop()
        if not layers.pop() & target:
            return None
        sets = [question.target]
        for layer in reversed(layers):
            sets.append(first(self.step(only(sets[-1])) & layer))
        return steps_between(reversed(sets))

    def solve(self, question: Question) -> Solved:
        steps, distance = self.sequence(question), self.distance(question)
        return Solved(question, steps, distance, self._kinds(question, steps is not None, distance))

    def _kinds(self, question: Question, yes: bool, distance: int | None) -> tuple[str, ...]:
        """Kinds are measured on the question, so a count never says more than what was run."""
        k, k_decides = question.k, False
        if k is not None and not self.rule.swaps:
            other = replace(question, k=self.loosened(k, -1 if yes else 1))
            k_decides = self.admits(other) and (self.sequence(other) is not None) != yes
        allowed = self.allowed(k)
        frozen = any(not self.step(only(end)) & allowed for end in (question.start, question.target))
        found = {
            *plain_kinds(question, yes, distance),
            *["k just enough" if yes else "k one short"] * k_decides,
            *["frozen set" if frozen else "unreachable"] * (distance is None),
        }
        return tuple(kind for kind in KINDS if kind in found)


def plain_kinds(question: Question, yes: bool, distance: int | None) -> list[str]:
    """The kinds that take no further search to tell."""
    graph, bound = question.graph.plain, question.max_steps
    spare = None if bound is None or distance is None else bound - distance
    degrees = Counter(chain(*decomposition(question).edges))
    facts = {
        "yes": yes,
        "no": not yes,
        "forced detour": distance is not None and distance > question.least_steps,
        "l at the distance": spare == 0,
        "l one below": spare == -1,
        "l to spare": spare is not None and spare > 0,
        "join-heavy decomposition": sum(degree == 1 for degree in degrees.values()) >= 4,
        "disconnected graph": len(graph.ball([0], graph.n)) < graph.n,
        "degenerate": bound == 0
        or not (graph.m and question.start and question.target and question.difference),
    }
    return [kind for kind, fact in facts.items() if fact]
