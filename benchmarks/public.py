"""The cases of the public data folder, and their disguised copies."""

from __future__ import annotations

import csv
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.cases import Case
from benchmarks.predicates import edges_of, read_graph, read_sets, write_graph, write_sets
from benchmarks.replay import PROBLEMS

RESPELLED = """\
def clash(a, b, Tokens) := b ∈ Tokens & adj(b, a)
maximise Chosen: !(∃ u ∈ Chosen. ∃ w. clash(u, w, Chosen))
"""


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _number(cell: str) -> int | None:
    return int(cell) if cell else None


def treewidth(data: Path) -> list[Case]:
    return [
        Case(
            name=Path(row["sets"]).stem,
            group=row["problem"],
            problem=row["problem"],
            graph=data / "graphs" / row["graph"],
            sets=data / "treewidth" / row["sets"],
            k=int(row["k"]),
            ell=int(row["ell"]),
            answer="yes" if row["shortest"] else "no",
            optimum=_number(row["shortest"]),
        )
        for row in _rows(data / "treewidth" / "cases.csv")
    ]


def core(data: Path) -> list[Case]:
    return [
        Case(
            name=Path(row["sets"]).stem,
            group=row["family"].partition("_wide")[0],
            problem="independent-set",
            graph=data / "core" / row["graph"],
            sets=data / "core" / row["sets"],
            rule="tj",
            answer=None if row["answer"] == "open" else row["answer"],
            optimum=_number(row["shortest"]),
            best_known=_number(row["best_known"]),
        )
        for row in _rows(data / "core" / "cases.csv")
    ]


def optima(data: Path) -> list[Case]:
    return [
        Case(
            name=f"{row['problem']} on {Path(row['graph']).stem}",
            group=row["problem"],
            problem=row["problem"],
            graph=data / "graphs" / row["graph"],
            answer="yes" if row["minimum"] else None,
            optimum=_number(row["minimum"]),
        )
        for row in _rows(data / "graphs" / "optima.csv")
    ]


def catalogue(data: Path, *, solve: bool) -> list[Case]:
    """The questions of a best set, or else those of a sequence."""
    folder = data / "catalogue"
    rows = _rows(folder / "cases.csv")
    if strange := sorted({row["problem"] for row in rows} - PROBLEMS):
        raise ValueError(f"{folder / 'cases.csv'}: the benchmark has no predicate for {', '.join(strange)}")
    return [
        Case(
            name=Path(row["sets"]).stem,
            group=row["problem"],
            problem=row["problem"],
            spelling=folder / "problems" / f"{row['problem']}.msol",
            graph=folder / "graphs" / row["graph"],
            sets=None if solve else folder / row["sets"],
            labels=folder / row["sets"] if solve else None,
            rule="tar" if solve else row["question"],
            k=_number(row["k"]),
            answer=None if row["answer"] == "open" else row["answer"],
            optimum=_number(row["best"]),
        )
        for row in rows
        if (row["question"] == "solve") == solve
    ]


def disguised(case: Case, folder: Path) -> Case:
    """An independent-set case with vertices and edges shuffled, and the formula in a user's own words."""
    assert case.sets is not None
    adj, ends = read_graph(case.graph), read_sets(case.sets)
    rng, n = Random(case.name), len(adj) - 1
    renamed = [0, *rng.sample(range(1, n + 1), n)]
    edges = [(renamed[u], renamed[v]) for u, v in edges_of(adj)]
    rng.shuffle(edges)
    graph, sets, spelling = map(partial(Path, folder), ["g.col", "g.dat", "mine.msol"])
    write_graph(graph, n, edges)
    write_sets(sets, *({renamed[v] for v in members} for members in ends))
    spelling.write_text(RESPELLED, encoding="utf-8")
    return replace(case, graph=graph, sets=sets, spelling=spelling)
