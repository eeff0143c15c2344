"""The oracle's cases, and the reference questions that show which mutants change an answer."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from msolreconf.base.records import replace
from msolreconf.compiler.problem import load
from msolreconf.compiler.tables.families import pick
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.cases import make_case
from msolreconf.oracle.plan import Lengths, Plan
from msolreconf.oracle.small_graphs import eliminate
from msolreconf.oracle.truth import SolutionSpace, Solved, decomposition
from msolreconf.solvers.question import Question

PROBLEMS: dict[str, Lengths] = {
    "vertex-cover": "at-most",
    "induced-forest": "at-most",
    "odd-cycle-transversal": "at-most",
    "independent-set": "exactly",
    "feedback-vertex-set": "sigma",
    "induced-bipartite": "sigma",
}
"""The engine's problems, and how each is asked."""
WITNESSES = Path(__file__).with_name("witnesses.jsonl")

_MAX_STEPS, _MAX_WIDTH = 8, 3


@cache
def _plan(problem: str, seed: int) -> Plan:
    lengths = PROBLEMS[problem]
    return Plan(problem=load(problem), seed=seed, lengths=lengths, max_steps=_MAX_STEPS, max_width=_MAX_WIDTH)


@cache
def oracle_case(problem: str, seed: int, number: int) -> Solved:
    return make_case(_plan(problem, seed), number)


def _uniform_case(plan: Plan, rng: Random) -> Solved:
    """It owes nothing to the oracle's aims: G(n, p), any order of elimination, and any two feasible sets."""
    while True:
        n, density = rng.randint(1, plan.vertices), rng.random()
        graph = Graph.from_edges(n, [pair for pair in combinations(range(n), 2) if rng.random() < density])
        td = eliminate(graph, rng.sample(range(n), n))
        if td.width <= _MAX_WIDTH:
            break
    blank = Question(problem=plan.problem, graph=graph, td=td, start=frozenset(), target=frozenset())
    space = SolutionSpace(blank, plan.rule)
    start, target = pick(space.feasible, rng), pick(space.feasible, rng)
    worst = (min if space.maximize else max)(len(start), len(target))
    k = max(0, space.loosened(worst, rng.randint(0, 2)))
    steps, sigma = rng.randint(0, plan.max_steps), None
    if plan.lengths == "sigma":
        steps = rng.randrange(2 - len(start ^ target) % 2, plan.max_steps + 1, 2)
        adds = max(0, min(steps, (steps + len(target) - len(start)) // 2))
        sigma = "".join(rng.sample("+" * adds + "-" * (steps - adds), steps))
    exactly = plan.lengths != "at-most"
    return space.solve(
        replace(blank, start=start, target=target, k=k, max_steps=steps, exactly=exactly, sigma=sigma)
    )


def reference_cases(problem: str, first: int, count: int) -> Iterator[Solved]:
    """By turns uniformly random, and the oracle's own. Their seed is negative, and no tested seed is."""
    plan = _plan(problem, -1)
    for number in range(first, first + count):
        yield (
            make_case(plan, number // 2) if number % 2 else _uniform_case(plan, Random(f"{problem}/{number}"))
        )


class Witnesses(NamedTuple):
    """Of the reference questions, those on which some mutant first went wrong. No verdict is kept."""

    drawn: int
    """How many reference questions of each problem they were taken from."""
    cases: dict[str, list[Solved]]


def read_witnesses(path: Path) -> Witnesses:
    head, *rows = map(json.loads, path.read_text().splitlines()) if path.exists() else [{"drawn": 0}]
    cases = {problem: [_case(**row) for row in rows if row["problem"] == problem] for problem in PROBLEMS}
    return Witnesses(head["drawn"], cases)


def write_witnesses(path: Path, witnesses: Witnesses) -> None:
    rows = [_row(problem, case.question) for problem, own in witnesses.cases.items() for case in own]
    lines = (json.dumps(row, separators=(",", ":")) + "\n" for row in [{"drawn": witnesses.drawn}, *rows])
    draft = path.with_suffix(".draft")
    draft.write_text("".join(lines))
    draft.replace(path)


def _row(problem: str, question: Question) -> dict[str, object]:
    return {
        "problem": problem,
        "edges": list(question.graph.edges()),
        "order": [bag[0] for bag in reversed(decomposition(question).bags)],
        "ends": [sorted(question.start), sorted(question.target)],
        **{name: getattr(question, name) for name in ("k", "max_steps", "exactly", "sigma")},
    }


def _case(
    problem: str, edges: list[tuple[int, int]], order: list[int], ends: list[Iterable[int]], **bounds: Any
) -> Solved:
    graph, (start, target) = Graph.from_edges(len(order), edges), map(frozenset, ends)
    td = eliminate(graph, order)
    question = Question(
        problem=_plan(problem, 0).problem, graph=graph, td=td, start=start, target=target, **bounds
    )
    return SolutionSpace(question, question.rule).solve(question)
