"""The sections of the benchmark page on the oracle."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from benchmarks import tables
from benchmarks.results import Run


def campaign(runs: Sequence[Run]) -> Iterator[str]:
    for run in runs:
        counts = re.findall(r"(?m)^ *(\d+)  (.*)", run.note) if run.solved else []
        if counts:
            yield f"The oracle found no fault, in {tables.duration(run.seconds)} on {run.cores} cores."
            yield tables.table(["engine or kind", "instances"], ([name, f"{int(n):,}"] for n, name in counts))
        else:
            yield f"```text\n{run.note}\n```"


def mutants(runs: Sequence[Run]) -> Iterator[str]:
    for run in runs:
        yield from _catches(Counter(run.figures)) if run.figures else [f"```text\n{run.note}\n```"]


def _catches(figures: Counter[str]) -> Iterator[str]:
    def row(name: str, *effects: str) -> list[object]:
        count = sum(figures[effect] for effect in effects)
        caught = (sum(figures[f"{effect} {most}"] for effect in effects) for most in (50, 200))
        return [name, count, *(f"{n / count / figures['seeds']:.1%}" if count else "" for n in caught)]

    rows = [row("a wrong answer", "wrong"), row("only crashes", "crash"), row("either", "wrong", "crash")]
    yield tables.table(["the reference shows", "mutants", "caught within 50 cases", "within 200"], rows)
    total = sum(figures[effect] for effect in ("wrong", "crash", "slow", "same"))
    slow = f", and {figures['slow']:,} only ran out of time" if figures["slow"] else ""
    yield (
        f"Of {total:,} mutants, {figures['same']:,} changed no answer to the {figures['questions']:,} "
        f"reference questions{slow}. A share is the mean over {figures['seeds']} seeds."
    )
