"""What engines are asked, and what they answer. Vertices are the numbers 0..n-1 here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...base.records import KeywordRecord
from ...compiler.formula import Formula
from ...compiler.problem import Problem
from ...graphs.decomposition import TreeDecomposition
from ...graphs.graph import Graph
from .rules import TAR, Rule, sigma_fits
from .steps import AnyStep
from .steps import Step as Step  # The first release's pickles look for it here.

if TYPE_CHECKING:
    from ...compiler.evaluate import Deciders

_STEP_BYTES = 24
_DEFAULT_MEMORY = 4 << 30


class Instance(KeywordRecord):
    """A problem on a graph. `labels` has a set for exactly the labels that the problem declares.

    If the problem speaks of edges, the graph is an IncidenceGraph, and there is also the label EDGES.
    """

    problem: Problem
    graph: Graph
    labels: Mapping[str, frozenset[int]] = MappingProxyType({})
    k: int | None = None
    """Bounds every set's size: from above under minimize, from below under maximize."""
    td: TreeDecomposition | None = None
    """The user's own decomposition, already validated."""
    plain_td: TreeDecomposition | None = None
    """If the graph is an IncidenceGraph: the decomposition as it was given, of the user's own graph."""
    rewritten: Formula | None = None
    """φ as lowered for one engine."""
    deciders: Deciders | None = None
    """If given, the evaluators in this process share it, so that each set quantifier is ground once."""

    @property
    def formula(self) -> Formula:
        """φ in normal form. Its free variables are among `problem.variable` and the labels."""
        return self.rewritten or self.problem.formula

    @property
    def sizes(self) -> range:
        """The sizes that k and the graph allow."""
        n = self.graph.n
        if self.k is None:
            return range(n + 1)
        return range(self.k, n + 1) if self.problem.maximize else range(min(self.k, n) + 1)


class Question(Instance):
    """Does `start` turn into `target`?

    An engine may rely on this: both ends are feasible and within k, and `refuted_by_counting` has found
    nothing. The lowering stage sees to the second.
    """

    start: frozenset[int]
    target: frozenset[int]
    rule: Rule = TAR
    max_steps: int | None = None
    exactly: bool = False
    """Exactly `max_steps` steps, where a set may repeat. No step leaves the set as it is."""
    sigma: str | None = None
    """The steps' signs, as in '+-+-'. Only under tar, with `exactly` set and `max_steps` its length."""
    shortest: bool = True
    """False if any sequence within `max_steps` will do."""
    literal: bool = False

    @property
    def difference(self) -> frozenset[int]:
        return self.start ^ self.target

    @property
    def least_steps(self) -> int:
        return self.rule.least_steps(self.start, self.target)

    def detours(self, length: int) -> int:
        """The most detours that so many steps have room for. A detour is one more move of a token."""
        if self.rule.tokens > 1:
            return length * self.rule.tokens - len(self.start - self.target)
        return (length - self.least_steps) // self.rule.stride

    def length_with(self, detours: int) -> int:
        return self.least_steps + self.rule.stride * detours

    def rounded_up(self, length: int) -> int:
        """The first length from this one on whose parity the rule allows."""
        return length + (length - self.least_steps) % self.rule.stride

    def admits(self, length: int) -> bool:
        """Whether a sequence of this length answers the question, if need be after padding."""
        if self.max_steps is None or length == self.max_steps:
            return True
        paddable = self.sigma is None and length > 0 and (self.max_steps - length) % 2 == 0
        return length < self.max_steps and (paddable or not self.exactly)

    @property
    def sizes_passed(self) -> range:
        """The sizes that a set of the sequence can have."""
        return range(len(self.start), len(self.start) + 1) if self.rule.swaps else self.sizes

    @property
    def sigma_fits(self) -> bool:
        return sigma_fits(self.sigma or "", len(self.start), len(self.target), self.sizes)


class Answer(NamedTuple):
    verdict: Literal["yes", "no", "unknown"]
    steps: Sequence[AnyStep] | None = None
    shortest: bool = False
    """Whether it is proved that no sequence has fewer steps."""
    reason: str = ""
    """For a no, the proof in a few words; for an unknown, what stopped the engine."""
    bound: int = 0
    """For an unknown: proved, every sequence that the question admits has at least this many steps."""
    engine: str = ""
    """Filled in by the caller."""
    confirmed_by: str = ""
    """The second engine of a cross-check, if it gave the same answer."""
    killed: bool = False
    """For an unknown: whether an engine was killed from outside, so that another try may do better."""


class GaveUp(Exception):
    """An engine leaves a race of `solve`, `count` or `explore`: it does not suit, or has done what it can."""


def too_long(length: int, memory: int | None) -> Answer | None:
    """An unknown, if a sequence of this length cannot be written out in so many bytes."""
    if length * _STEP_BYTES <= (memory or _DEFAULT_MEMORY):
        return None
    reason = f"there is a sequence, but its {length:,} steps do not fit in the memory allowed"
    return Answer("unknown", reason=reason, bound=length)
