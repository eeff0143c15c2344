"""Mutate the signature engine, and count the answer-changing mutants that the oracle catches."""

from __future__ import annotations

import argparse
import gc
import json
import resource
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from benchmarks.mutants.mutation import Mutant, Program
from benchmarks.mutants.questions import (
    WITNESSES,
    Witnesses,
    read_witnesses,
    reference_cases,
    write_witnesses,
)
from benchmarks.mutants.trial import (
    CASES,
    CRASH,
    WRONG,
    Engine,
    Finding,
    Reference,
    cases_to_catch,
    engine_of,
    signature_program,
)
from msolreconf.solvers.processes.pool import spread

Result = TypeVar("Result")

SEEDS = range(1000, 1005)
"""The oracle's kinds of question were tuned on the seeds 0 to 4, and never on these."""
_BYTES = 2**32


def _each(
    function: Callable[[Mutant, Engine], Result], program: Program, mutants: Sequence[Mutant], jobs: int
) -> list[Result]:
    """In workers of limited memory, since a mutant may fill any."""

    def task(place: int) -> Result:
        gc.freeze()
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (_BYTES if hard == resource.RLIM_INFINITY else hard, hard))
        return function(mutants[place], engine_of(partial(program.mutated, mutants[place])))

    results = dict(spread(task, range(len(mutants)), jobs=jobs))
    return [results[place] for place in range(len(mutants))]


def extended(program: Program, mutants: Sequence[Mutant], old: Witnesses, count: int, jobs: int) -> Witnesses:
    """Ask the next reference questions of each mutant that has given no wrong answer yet."""
    fresh = {problem: list(reference_cases(problem, old.drawn, count)) for problem in old.cases}
    kept, new = Reference(program, old.cases), Reference(program, fresh)

    def news(mutant: Mutant, engine: Engine) -> Finding | None:
        if (known := kept.finding(mutant, engine).effect) == WRONG:
            return None
        found = new.finding(mutant, engine)
        return found if found.effect in (WRONG, CRASH) and found.effect != known else None

    found = {(one.problem, one.place) for one in _each(news, program, mutants, jobs) if one}
    cases = {p: old.cases[p] + [case for i, case in enumerate(fresh[p]) if (p, i) in found] for p in fresh}
    return Witnesses(old.drawn + count, cases)


def score(
    program: Program, mutants: Sequence[Mutant], witnesses: Witnesses, seeds: Sequence[int], jobs: int
) -> tuple[dict[str, int], list[str]]:
    """The figures, and a line on each answer-changing mutant that some seed missed.

    `wrong` is the number of mutants with that effect, and `wrong 50` their catches within 50 cases, summed
    over the seeds.
    """
    reference = Reference(program, witnesses.cases)

    def trial(mutant: Mutant, engine: Engine) -> tuple[Finding, list[int | None]]:
        found = reference.finding(mutant, engine)
        changing = found.effect in (WRONG, CRASH)
        return found, [cases_to_catch(engine, found.problem, seed) for seed in seeds if changing]

    figures = Counter(seeds=len(seeds), questions=witnesses.drawn * len(witnesses.cases))
    missed = []
    for mutant, (found, took) in zip(mutants, _each(trial, program, mutants, jobs), strict=True):
        figures[found.effect] += 1
        figures.update(
            f"{found.effect} {most}" for most in CASES for cases in took if cases and cases <= most
        )
        if misses := took.count(None):
            missed.append(
                f"{mutant.description}: {found.effect} on {found.problem}, missed by {misses} seeds"
            )
    return dict(figures), missed


def main(arguments: Sequence[str] | None = None) -> None:
    """Prints the mutants that were missed, and then the figures as a line of JSON."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutants", description=__doc__)
    add = parser.add_argument
    add("sample", nargs="?", type=int, metavar="N", help="only about N mutants, evenly spread")
    add(
        "--seeds", nargs="+", type=int, default=SEEDS, metavar="S", help="the oracle's; default: 1000 to 1004"
    )
    add("--extend", type=int, metavar="N", help="only add witnesses, from N more questions of each problem")
    add("--witnesses", type=Path, default=WITNESSES, metavar="FILE")
    add("--jobs", type=int, default=2)
    args = parser.parse_args(arguments)
    if min(args.seeds) < 0 or any(n is not None and n < 1 for n in (args.sample, args.extend, args.jobs)):
        parser.error("a seed must be 0 or more, and every other number 1 or more")
    if not args.extend and not args.witnesses.is_file():
        parser.error(f"{args.witnesses}: there is no such file; --extend makes one")
    program, witnesses = signature_program(), read_witnesses(args.witnesses)
    mutants = program.mutants[:: -(-len(program.mutants) // args.sample) if args.sample else 1]
    if args.extend:
        write_witnesses(args.witnesses, extended(program, mutants, witnesses, args.extend, args.jobs))
    else:
        figures, missed = score(program, mutants, witnesses, args.seeds, args.jobs)
        print(*missed, json.dumps(figures), sep="\n")


if __name__ == "__main__":
    main()
