"""The oracle against the specialised engines: `python -m benchmarks.oracle_campaign [INSTANCES]`."""

from __future__ import annotations

import argparse
import time
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from msolreconf.answers import Claim
from msolreconf.base.records import replace
from msolreconf.compiler.problem import load
from msolreconf.oracle.campaign import run_campaign
from msolreconf.oracle.judge import Misbehaved
from msolreconf.oracle.plan import Lengths, Plan
from msolreconf.oracle.report import describe
from msolreconf.solvers.portfolio import attempts
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import OutOfTime, Progress
from msolreconf.solvers.question import Question

INSTANCES = 10_000
_SECONDS = 60
_COVERS = "vertex-cover", "independent-set"
_CYCLES = "feedback-vertex-set", "induced-forest", "odd-cycle-transversal", "induced-bipartite"
_SHARES: dict[Lengths, float] = {"at-most": 0.6, "exactly": 0.2, "sigma": 0.2}


@dataclass(frozen=True)
class EngineSolver:
    """An engine with only the lowering in between: no check of the ends, no replay."""

    name: str

    def __call__(self, question: Question) -> Claim:
        if self.name == "planar":
            question = replace(question, td=None)
        if refusal := attempts.refusal(ENGINES[self.name], question):
            raise Misbehaved("unknown", f"the engine declined: {refusal}")
        try:
            answer = attempts.decide(ENGINES[self.name], question, Progress(_SECONDS))
        except OutOfTime:
            raise Misbehaved("hang", f"the engine took more than {_SECONDS} s") from None
        except Exception as error:
            raise Misbehaved("crash", f"the engine raised {error!r}") from None
        return Claim(answer.verdict, answer.steps, shortest=answer.shortest)


class Totals(NamedTuple):
    instances: dict[str, int]
    """By engine."""
    kinds: dict[str, int]
    faults: list[str]
    """The oracle's report on each."""
    seconds: float


def plans(seed: int) -> list[tuple[str, Plan]]:
    """Shifting deletes layers only if there are more than ℓ, so `planar` gets larger graphs and short ℓ."""
    return [
        *(("signature", Plan(problem=load(name), seed=seed, max_steps=10, max_width=4)) for name in _COVERS),
        *(("signature", Plan(problem=load(name), seed=seed, max_steps=8, max_width=3)) for name in _CYCLES),
        *(
            ("planar", Plan(problem=load(name), seed=seed, max_steps=steps, max_vertices=15, planar=True))
            for steps in (8, 4)
            for name in _COVERS
        ),
    ]


def campaign(
    instances: int = INSTANCES, *, seed: int = 0, jobs: int | None = 2, scheduler: str | None = None
) -> Totals:
    """Share the instances among the engines, their problems, and at most ℓ, exactly ℓ and one σ."""
    began = time.monotonic()
    ran: Counter[str] = Counter()
    kinds: Counter[str] = Counter()
    faults = []
    suites = plans(seed)
    for position, (name, plan) in enumerate(suites):
        for turn, (lengths, share) in enumerate(_SHARES.items()):
            # A seed of its own, or a problem and its dual would be asked on much the same graphs.
            part = replace(plan, lengths=lengths, seed=seed * 100 + position * len(_SHARES) + turn)
            cases = max(1, round(instances * share / len(suites)))
            outcome = run_campaign(part, EngineSolver(name), cases, jobs=jobs, scheduler=scheduler)
            ran[name] += outcome.cases
            kinds.update(outcome.kinds)
            if outcome.finding is not None:
                faults.append(f"{name}, {lengths}: {describe(part, outcome)}")
    return Totals(dict(ran), dict(kinds), faults, time.monotonic() - began)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="?", type=int, default=INSTANCES)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--scheduler", metavar="ADDRESS")
    args = parser.parse_args()
    totals = campaign(args.instances, seed=args.seed, jobs=args.jobs, scheduler=args.scheduler)
    for name, count in {**totals.instances, **totals.kinds}.items():
        print(f"{count:>7}  {name}")
    print(*totals.faults, f"{len(totals.faults)} faults in {totals.seconds:.0f} s", sep="\n")
    return 1 if totals.faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
