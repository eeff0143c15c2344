"""A benchmark case with what is known of its answer, and the judgement of a solver's claim."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks import edge_predicates
from benchmarks.edge_predicates import Swap, read_edge_sets
from benchmarks.predicates import Move, read_graph, read_labels, read_sets
from benchmarks.replay import is_feasible, replay


@dataclass(frozen=True, kw_only=True)
class Case:
    """A reconfiguration question or, without `sets`, the question of a best feasible set.

    The programs in `exploring.py` take it for a question about the graph of all feasible sets.
    """

    name: str
    group: str
    """The row of its suite's table that it counts in."""
    problem: str
    graph: Path
    sets: Path | None = None
    labels: Path | None = None
    """For the question of a best set, a sets file that holds only labels."""
    counting: bool = False
    """Asks for the number of feasible sets, in place of a best one."""
    rule: str = "tar"
    tokens: int | None = None
    k: int | None = None
    ell: int | None = None
    answer: str | None = None
    """yes or no, or a count or the figures of a reconfiguration graph in words, where known."""
    optimum: int | None = None
    """The shortest length or the best size, where known."""
    best_known: int | None = None
    """A length that some sequence has."""
    spelling: Path | None = None
    """A `.msol` file to give in place of the problem's name."""
    slack: int | None = None
    """For a sweep: only the sets within so much of the best size."""
    start: tuple[int, ...] = ()
    """For the question of a farthest set."""


class Claim(NamedTuple):
    """What a solver printed."""

    answer: str
    moves: Sequence[Move] = ()
    members: Sequence[int] = ()
    optimal: bool = True
    seconds: float | None = None
    """The program's own timing, where that counts in place of the process's."""
    swaps: Sequence[Swap] = ()
    """The steps, where the sets are of edges."""
    figures: Mapping[str, float] | None = None
    """Further measurements, such as those of a certificate."""

    @property
    def value(self) -> int | None:
        return len(self.moves) + len(self.swaps) + len(self.members) if self.answer == "yes" else None


def objection(case: Case, claim: Claim) -> str | None:
    """Why a yes or a no is wrong. None if it passes every check that the case allows."""
    if case.answer not in (None, claim.answer):
        return f"the answer is {case.answer}, not {claim.answer}"
    if (value := claim.value) is None:
        return None
    if flaw := _flaw(case, claim):
        return flaw
    if case.ell is not None and value > case.ell:
        return f"{value} steps, where {case.ell} are allowed"
    # A set is always claimed to be best, so the second test serves a largest set too.
    if case.optimum is not None and (value < case.optimum or (claim.optimal and value > case.optimum)):
        return f"the optimum is {case.optimum}, not {value}"
    if case.best_known is not None and claim.optimal and value > case.best_known:
        return f"{value} steps are not the fewest: {case.best_known} suffice"
    return None


def _flaw(case: Case, claim: Claim) -> str | None:
    adj = read_graph(case.graph)
    if case.sets is not None and case.problem in edge_predicates.FEASIBLE:
        ends = read_edge_sets(case.sets)
        return edge_predicates.replay(case.problem, adj, ends, claim.swaps, case.tokens or 1)
    labelling = case.sets or case.labels
    labels = read_labels(labelling) if labelling else {}
    if case.sets is not None:
        return replay(case.problem, adj, labels, read_sets(case.sets), claim.moves, case.rule, case.k)
    members = set(claim.members)
    if len(members) < len(claim.members) or not members <= set(range(1, len(adj))):
        return "the set repeats a vertex, or has one that the graph lacks"
    return None if is_feasible(case.problem, adj, labels, members) else "the set is infeasible"
