"""What is measured: each suite's cases, and the programs that are run on them."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import certificates, edge_cases, explore_cases, exploring, generated, public
from benchmarks.cases import Case
from benchmarks.programs import (
    Program,
    by_hand,
    ours,
    ours_disguised,
    ours_restated,
    reconfillion_trees,
    recongo,
    sequoia,
)


class Setup(NamedTuple):
    data: Path
    sequoia: Path | None = None
    recongo: Path | None = None
    by_hand: Path | None = None
    sample: int | None = None
    """For a trial: so many cases for each solver, and small generated graphs."""
    geng: Path | None = None
    sweep_by_hand: Path | None = None
    reconfillion: Path | None = None
    """A Python that has it."""


class Solver(NamedTuple):
    name: str
    program: Program | None
    """None for a peer that was not given."""
    limit: float
    cores: int = 1
    takes: Callable[[Case], bool] = lambda case: True


class Suite(NamedTuple):
    cases: Callable[[Path], list[Case]]
    """Given a folder for generated files."""
    solvers: list[Solver]
    table: str | None = None
    """The file of the data folder that lists its cases, or another that it needs."""
    paired: bool = False
    """The solvers take each case back to back. They must have the same cases, limit and cores."""


def _covering(case: Case) -> bool:
    return case.problem in ("vertex-cover", "independent-set")


def _short_covering(case: Case) -> bool:
    return _covering(case) and case.ell is not None and case.ell <= 8


def _repeated(case: Case, times: int) -> list[Case]:
    return [replace(case, name=f"{case.name} #{number}") for number in range(1, times + 1)]


def _scaling(sizes: dict[int, int], folder: Path) -> list[Case]:
    cases = ((case, times) for n, times in sizes.items() for case in generated.scaling(n, folder))
    return [copy for case, times in cases for copy in _repeated(case, times)]


def suites(setup: Setup) -> dict[str, Suite]:
    """In the order in which they run."""
    default = partial(ours, None)
    automaton, sat, signature, planar = (
        partial(ours, e) for e in ("automaton", "sat", "signature", "planar")
    )
    asp = partial(recongo, setup.recongo) if setup.recongo else None
    courcelle = partial(sequoia, setup.sequoia) if setup.sequoia else None
    script = partial(by_hand, setup.by_hand) if setup.by_hand else None
    against_script = [Solver("auto", default, 10, cores=2), Solver("by-hand", script, 10)]
    sizes = {100: 1, 1000: 1} if setup.sample else {10**4: 3, 10**5: 1, 10**6: 1}
    sweep = partial(exploring.sweep, setup.sweep_by_hand) if setup.geng else None
    sweep_alone = partial(exploring.sweep, None) if setup.geng else None
    sweep_script = (
        partial(exploring.sweep_by_hand, setup.sweep_by_hand) if setup.geng and setup.sweep_by_hand else None
    )
    diagrams = partial(exploring.reconfillion, setup.reconfillion) if setup.reconfillion else None
    trees = partial(reconfillion_trees, setup.reconfillion) if setup.reconfillion else None
    hubs = (40, 160) if setup.sample else (200, 800)
    order = 5 if setup.sample else 8
    return {
        "startup": Suite(
            lambda folder: _repeated(generated.seven_vertices(folder), 21),
            [Solver("auto", default, 10, cores=2)],
        ),
        "treewidth": Suite(
            lambda folder: public.treewidth(setup.data),
            [
                Solver("auto", default, 5),
                Solver("recongo", asp, 10, takes=_covering),
                Solver("automaton", automaton, 10),
                Solver("sat", sat, 10),
                Solver("signature", signature, 10, takes=_short_covering),
            ],
            "treewidth/cases.csv",
        ),
        "planar": Suite(
            lambda folder: list(generated.planar(10 if setup.sample else 100, folder)),
            [Solver("planar", planar, 30)],
        ),
        "optima": Suite(
            lambda folder: public.optima(setup.data),
            [Solver("solve", default, 25), Solver("sequoia", courcelle, 25)],
            "graphs/optima.csv",
        ),
        "scaling": Suite(partial(_scaling, sizes), [Solver("automaton", automaton, 120)]),
        "core": Suite(
            lambda folder: public.core(setup.data),
            [
                Solver("auto", default, 10, cores=2),
                Solver("recongo", asp, 10),
                Solver("auto-one-core", default, 10),
                Solver("auto-disguised", ours_disguised, 10, cores=2),
                Solver("sat", sat, 10),
            ],
            "core/cases.csv",
        ),
        "catalogue-check": Suite(
            lambda folder: public.catalogue(setup.data, solve=False), against_script, "catalogue/cases.csv"
        ),
        "catalogue-solve": Suite(
            lambda folder: public.catalogue(setup.data, solve=True), against_script, "catalogue/cases.csv"
        ),
        "forcing-grid": Suite(
            lambda folder: [generated.forcing_grid(4 if setup.sample else 8, folder)], against_script
        ),
        "restated": Suite(
            lambda folder: [c for solve in (False, True) for c in public.catalogue(setup.data, solve=solve)],
            [Solver("old", default, 5, cores=2), Solver("new", ours_restated, 5, cores=2)],
            "catalogue/cases.csv",
            paired=True,
        ),
        "edge-sets": Suite(
            partial(edge_cases.edge_sets, setup.data),
            [
                Solver("auto", default, 10, cores=2),
                Solver("reconfillion", trees, 10, takes=edge_cases.is_first_pair),
            ],
            "catalogue/cases.csv",
        ),
        "counters": Suite(
            lambda folder: [case for number in hubs for case in generated.counters(number, folder)],
            [Solver("automaton", automaton, 30)],
        ),
        "certificates": Suite(
            lambda folder: certificates.cases(setup.data),
            [Solver("auto", certificates.certified, 30, cores=2)],
            "catalogue/cases.csv",
        ),
        "sweeps": Suite(
            partial(explore_cases.sweeps, setup.geng, order, setup.data),
            # The script goes first, as it leaves the lines that ours are compared with.
            [Solver("by-hand", sweep_script, exploring.SCRIPT_SECONDS), Solver("auto", sweep, 120)],
            "catalogue/problems/locating-domination.msol",
        ),
        "large-sweep": Suite(
            lambda folder: explore_cases.sweeps(setup.geng, order + 1, setup.data, folder)[:1],
            [
                Solver("auto", sweep_alone, 120, cores=os.cpu_count() or 1),
                Solver("auto-one-core", sweep_alone, 120),
            ],
        ),
        "components": Suite(
            lambda folder: [explore_cases.dominated_grid(3 if setup.sample else 5, folder)],
            [
                Solver(engine, partial(exploring.components, engine), 60, cores=2)
                for engine in ("auto", "tables", "symbolic")
            ],
        ),
        "farthest": Suite(
            partial(explore_cases.farthest, setup.data),
            [
                Solver("auto", partial(exploring.farthest, setup.reconfillion), 60),
                Solver("reconfillion", diagrams, 60),
            ],
            "core/cases.csv",
        ),
        "tiny": Suite(explore_cases.tiny, [Solver("auto", exploring.tiny, 60, cores=2)]),
    }
