"""One question about each graph of a stream, on all cores or a cluster, answered in the input's order."""

from __future__ import annotations

import json
import sys
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from msolreconf.base.errors import InputError, InputWarning
from msolreconf.graphs.formats.graph6 import parse_code
from msolreconf.graphs.formats.stream import Codes, Line
from msolreconf.solvers.processes.failures import as_fault, lacks_memory
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Instance
from msolreconf.template import Template
from msolreconf.where import Condition

_LOCAL_SECONDS, _CLUSTER_SECONDS = 0.05, 3.0
"""The work in one chunk of lines. On a cluster each chunk starts an interpreter."""
_MOST_LINES = 50_000
_AHEAD = 64
"""The finished chunks that may wait for an earlier one. This keeps the memory constant."""


class Sweep(NamedTuple):
    ask: Callable[[Instance, frozenset[int] | None, Limits], dict[str, Any]]
    """Gives the answer's JSON, for an instance and its start."""
    template: Template
    limits: Limits
    """For each graph."""
    keys: Sequence[str] | None
    """Those that a line of text shows; None for JSON."""
    where: Condition | None
    first: bool
    place: str


class Answered:
    """The outcome of a chunk of lines, up to its first match if only that is wanted."""

    def __init__(self) -> None:
        self.output: list[str] = []
        self.complaints: list[str] = []
        self.graphs = self.bad = self.unknown = 0
        self.last_match: Line | None = None
        self.fault = ""
        self.seconds: dict[str, float] = {}
        """For a graph, by `_kind`."""


def sweep(
    codes: Codes, job: Sweep, jobs: int | None, scheduler: str | None
) -> Generator[Answered, None, None]:
    pace: dict[str, float] = {}
    chunks = _chunks(codes, pace, _LOCAL_SECONDS if scheduler is None else _CLUSTER_SECONDS)
    here = scheduler is None and Limits(jobs=jobs).cores == 1
    outcomes = (
        (_answer(job, chunk) for chunk in chunks) if here else _spread(job, chunks, codes, jobs, scheduler)
    )
    with closing(outcomes):
        for outcome in outcomes:
            # Chunks grow by steps, as a few quick graphs say little about the next.
            pace.update({kind: max(now, pace.get(kind, 0.01) / 8) for kind, now in outcome.seconds.items()})
            yield outcome


def _spread(
    job: Sweep, chunks: Iterator[list[Line]], codes: Codes, jobs: int | None, scheduler: str | None
) -> Generator[Answered, None, None]:
    from msolreconf.solvers.processes.pool import spread

    finished: dict[int, Answered] = {}
    due, unreadable = 0, list[InputError]()

    def readable() -> Iterator[list[Line]]:
        try:
            yield from chunks
        except InputError as error:  # The lines before the damage still get their answers.
            unreadable.append(error)

    outcomes = spread(
        partial(_answer, job),
        readable(),
        jobs=jobs,
        scheduler=scheduler,
        may_draw=lambda: len(finished) < _AHEAD and codes.is_ready(),
        lost=partial(_answer, job._replace(ask=_lost)),
    )
    with closing(outcomes):
        for position, outcome in outcomes:
            finished[position] = outcome
            while due in finished:
                yield finished.pop(due)
                due += 1
    if unreadable:
        raise unreadable[0]


def _kind(code: str) -> str:
    """Graphs of one kind have about the same order."""
    return code[:2] if code[0] == ":" else code[0]


def _chunks(codes: Codes, pace: dict[str, float], seconds: float) -> Iterator[list[Line]]:
    """Each is about so many seconds' work. A graph of a kind that was never timed ends its chunk."""
    waiting, more = codes.waiting, True
    while more or waiting:
        chunk, work = list[Line](), 0.0
        while work < seconds and len(chunk) < _MOST_LINES:
            if waiting:
                chunk.append(line := waiting.popleft())
                work += pace.get(_kind(line[1]), seconds)
            elif more and (not chunk or codes.is_ready()):
                try:
                    more = codes.read_on()
                except InputError:
                    yield chunk
                    raise
            else:
                break
        if chunk:
            yield chunk


def _lost(*_: object) -> dict[str, Any]:
    raise _Unanswered("its process was killed from outside, again and again")


class _Unanswered(Exception):
    pass


def _answer(job: Sweep, chunk: list[Line]) -> Answered:
    outcome, began = Answered(), time.monotonic()
    sys.set_int_max_str_digits(0)  # A count can have as many digits as the graph has vertices.
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: outcome.complaints.append(f"warning: {message}")
        times: dict[str, list[float]] = {}
        for line in chunk:
            outcome.graphs += 1
            _answer_line(job, line, outcome)
            now = time.monotonic()
            times.setdefault(_kind(line[1]), []).append(now - began)
            began = now
            if outcome.fault or (job.first and outcome.output):
                break
    outcome.seconds = {kind: sum(each) / len(each) for kind, each in times.items()}
    return outcome


def _answer_line(job: Sweep, line: Line, outcome: Answered) -> None:
    number, code = line
    here = f"{job.place}:{number}"
    try:
        graph = parse_code(code, here)
        row = {"graph": code, "n": graph.n, "m": graph.m, **job.ask(*job.template.on(graph), job.limits)}
    except InputError as error:
        outcome.bad += 1
        outcome.complaints.append(f"error: {here}: {str(error).removeprefix(here + ': ')}")
        return
    except Exception as error:
        if lacks_memory(error) or isinstance(error, _Unanswered):
            outcome.unknown += 1
            outcome.complaints.append(f"unknown: {here}: {str(error) or 'the memory ran out'}")
        else:
            outcome.fault = f"{here}: on the graph {code[:200]}: {as_fault(error)}"
        return
    unknown = row["answer"] == "unknown"
    matches = job.where is None or job.where.holds(_numbers(row), unknown)
    outcome.unknown += unknown and matches is not False
    if matches is None:
        outcome.complaints.append(f"unknown: {here}: {code[:200]} may match or not: {row['reason']}")
    elif matches:
        outcome.output.append(json.dumps(row) if job.keys is None else _text(row, job.keys))
        outcome.last_match = line


def _numbers(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"farthest": row["farthest"]["distance"]} if row.get("farthest") else row


def _text(row: dict[str, Any], keys: Sequence[str]) -> str:
    """The graph's own line comes first, so that `cut` can hand it on."""
    unknown, values = bool(row["answer"] == "unknown"), _numbers(row)
    words = [row["graph"]]
    for key in keys:
        if (value := values[key]) is None:
            value = "unknown" if unknown else "none"
        words.append(
            f"{key}={{{','.join(map(_member, value))}}}" if type(value) is list else f"{key}={value}"
        )
    return " ".join(words) + f" ({row['reason']})" * unknown


def _member(name: object) -> str:
    return "-".join(map(str, name)) if isinstance(name, list) else str(name)
