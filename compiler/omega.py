"""The formulas of the meta-theorem: ψ₊₁, ψ₋₁, ω_σ, the set L, and ω.

A σ is a string of '+' and '-'. Under tj and ts it is '-+' for each move, and a move is one ψ, since the
set halfway through it need not be feasible.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from ..base.errors import InputError
from ..msol import syntax
from ..msol.parser import parse
from ..msol.syntax import Call, Definition, SetName, Specification, Statement
from .formula import Formula
from .passes import confined, free_sets, normalise

_PSI = {
    "+": "exists x{E}. x notin A and x in B and forall y{E}. y in B <-> y in A or y = x",
    "-": "exists x{E}. x in A and x notin B and forall y{E}. y in B <-> y in A and y != x",
    "-+": "exists x{E}, z{E}. x in A and x notin B and z notin A and z in B {slide} "
    "and forall y{E}. y in B <-> y in A and y != x or y = z",
}
_MOST_TOKENS = 1000


class Rule(Protocol):
    """What ψ has to know of a rule of `solvers/question/rules.py`."""

    swaps: bool
    slides: bool
    tokens: int


def _joined(connective: str, *parts: Statement) -> Statement:
    if len(parts) < 2:
        return parts[0] if parts else syntax.Truth(connective == "and")
    return syntax.Chain("and" if connective == "and" else "or", parts)


def _psi(signs: str, rule: Rule, of_edges: bool) -> Statement:
    """How the set B comes from the set A, by a step with the signs '+', '-' or '-+'."""
    slide = "and (exists v in x. v in z)" if of_edges else "and E(x, z)"
    text = _PSI[signs].format(E=" in E" * of_edges, slide=slide * rule.slides)
    if rule.tokens > _MOST_TOKENS:
        raise InputError(
            f"ψ has a case for each number of tokens, and the limit for that is {_MOST_TOKENS:,}"
        )
    if rule.tokens > 1:
        text = " or ".join(f"|A \\ B| = {j} and |B \\ A| = {j}" for j in range(1, rule.tokens + 1))
    return parse(f"def psi(A, B) := {text} minimize X: true", "ψ", keep=True).definitions[0].body


def language(
    length: int, size: int, k: int | None, maximize: bool, change: int | None = None
) -> Iterator[str]:
    """L: each σ of this length along which a set of this size stays within k.

    With `change`, just those whose signs add up to it; ω_σ is false for the others.
    """
    stack = [("", size)]
    while stack:
        sigma, now = stack.pop()
        if k is not None and (now < k if maximize else now > k):
            continue
        left = length - len(sigma)
        if change is not None and abs(size + change - now) > left:
            continue
        if left:
            stack += [(sigma + "-", now - 1), (sigma + "+", now + 1)]
        else:
            yield sigma


class Matrix(NamedTuple):
    """ω_σ without its prefix ∃X1…Xℓ-1, so that an engine can return the witnesses."""

    sets: Sequence[str]
    """The names of X0…Xℓ."""
    formula: Formula


class Omega:
    """The meta-theorem's formulas for one problem and rule, under names that the problem does not use."""

    def __init__(self, problem: Specification, rule: Rule) -> None:
        self._problem = problem
        self._rule = rule
        self._of_edges = problem.variable in problem.edge_sets
        self._taken = {*problem.labels, *(one.name for one in problem.definitions)}
        self.phi = Definition(self._fresh("phi"), (problem.variable,), problem.body)
        names = {"-+": f"psi_{rule}"} if rule.swaps else {"+": "psi_add", "-": "psi_remove"}
        self.psi = {
            kind: Definition(self._fresh(name), ("A", "B"), _psi(kind, rule, self._of_edges))
            for kind, name in names.items()
        }

    def omega_sigma(self, sigma: str, first: str, last: str) -> Statement:
        """ω_σ(first, last) = ∃X1…Xℓ-1. ⋀ φ(Xi) ∧ ⋀ ψ_σ[i](Xi-1, Xi)."""
        sets = [first, *self._sets(sigma)[1:-1], last]
        if not sigma:
            same = syntax.SetRelation("=", SetName(first), SetName(last))
            return _joined("and", self._conjunction(sigma, [first]), same)
        formula = self._conjunction(sigma, sets)
        for name in reversed(sets[1:-1]):
            formula = syntax.Quantified(False, name, syntax.AllEdges() if self._of_edges else None, formula)
        return formula

    def omega(self, sigmas: Sequence[str]) -> Specification:
        """ω = ⋁ ω_σ as a problem of its own, whose feasible sets are those that the label Start leads to."""
        start, target = self._fresh("Start"), self._fresh("Target")
        omegas = []
        for number, sigma in enumerate(sigmas, 1):
            sets = self._sets(sigma or "-+")
            name = self._fresh(f"omega_{number}" if len(sigmas) > 1 else "omega")
            omegas.append(Definition(name, (sets[0], sets[-1]), self.omega_sigma(sigma, sets[0], sets[-1])))
        return Specification(
            (*self._problem.labels, start),
            (*self._problem.definitions, self.phi, *self.psi.values(), *omegas),
            self._problem.maximize,
            target,
            _joined("or", *(Call(one, (SetName(start), SetName(target))) for one in omegas)),
            self._problem.edge_sets.intersection(self._problem.labels).union(
                [start, target] * self._of_edges
            ),
            self._problem.uses_edges,
            {},
            (),
        )

    def matrix(self, sigma: str) -> Matrix:
        sets = self._sets(sigma)
        formula = normalise(self._conjunction(sigma, sets), free_sets(self._problem, sets))
        return Matrix(sets, confined(formula, self._problem, sets))

    def _steps(self, sigma: str) -> Sequence[str]:
        return ["-+"] * (len(sigma) // 2) if self._rule.swaps else sigma

    def _sets(self, sigma: str) -> list[str]:
        return [self._fresh(f"X{i}") for i in range(len(self._steps(sigma)) + 1)]

    def _conjunction(self, sigma: str, names: Sequence[str]) -> Statement:
        sets = [SetName(name) for name in names]
        feasible = [Call(self.phi, (one,)) for one in sets]
        steps = [Call(self.psi[kind], (sets[i], sets[i + 1])) for i, kind in enumerate(self._steps(sigma))]
        return _joined("and", *feasible, *steps)

    def _fresh(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        return name
