"""Deciding which rows still need an answer, and getting one for each."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from msolreconf.base.errors import InputError
from msolreconf.batch.answering import answer, unanswered
from msolreconf.batch.columns import meaning, tokens_in
from msolreconf.batch.journal import Journal, Record
from msolreconf.batch.table import Row
from msolreconf.batch.tasks import Case, Cases, Task
from msolreconf.solvers.processes.pool import spread
from msolreconf.solvers.question.rules import RULES


class Resumption(NamedTuple):
    """Every row has either a record in `kept` or a place in `pending`."""

    kept: list[Record]
    pending: list[Row]
    set_aside: int
    """How many records left the results file because no row asks for them now."""


def resume(cases: Cases, journal: Journal, *, retry: bool = False) -> Resumption:
    """Leave in the results file just the records that still answer a row, one for each such row."""
    current, aside = journal.read()
    records = current + aside
    cases.carries_tokens = any(map(_carried_tokens, current))
    by_key: dict[str, list[int]] = defaultdict(list)
    # Whoever deletes the results file wants every row to run again.
    for number, record in enumerate(records if os.path.exists(journal.path) else ()):
        by_key[record["key"]].append(number)
    waiting = [cases.case(row) for row in cases.table.rows]
    taken: dict[int, Case] = {}
    # Among rows that ask the same, each first gets the record that was made for it.
    for alike in ("line", "row"), ("row",), ():
        unmatched = []
        for case in waiting:
            own = _heading(case)
            for number in by_key[case.key]:
                record = records[number]
                if all(record[name] == own[name] for name in alike) and _serves(record, case, retry):
                    by_key[case.key].remove(number)
                    taken[number] = case
                    break
            else:
                unmatched.append(case)
        waiting = unmatched
    kept = [records[number] | _heading(taken[number]) for number in sorted(taken)]
    stale = [n for n, record in enumerate(records) if n not in taken and record["answer"] != "error"]
    journal.rewrite(kept, (records[number] for number in stale))
    return Resumption(kept, [case.row for case in waiting], sum(number < len(current) for number in stale))


def _carried_tokens(record: Record) -> bool:
    """Whether one token moved where the row seems to let several, as in the first release's results."""
    if "tokens" in record or record["answer"] == "error":
        return False
    return any(rule.jumps and rule == record.get("rule") for rule in RULES) and any(
        meaning(heading) == "tokens" and (tokens_in(str(cell)) or 1) > 1
        for heading, cell in record["row"].items()
    )


def _serves(record: Record, case: Case, retry: bool) -> bool:
    """A decision holds under any limits, an unknown only under limits that are no wider than its own."""
    if record["answer"] in ("yes", "no"):
        return True
    if retry:
        return False
    if record["answer"] == "unknown":
        had = record["limits"]
        return all(
            not isinstance(had.get(name), int | float) or (limit is not None and limit <= had[name])
            for name, limit in _limits(case).items()
        )
    return bool(record["answer"] == "fault" or record["line"] == case.row.line)  # An error names its line.


def answer_rows(
    cases: Cases, rows: Sequence[Row], *, jobs: int | None = None, scheduler: str | None = None
) -> Generator[Record, None, None]:
    """One record for each row, in order of completion."""
    started: list[Case] = []
    refused: list[Record] = []

    def tasks() -> Iterator[Task]:
        for case in map(cases.case, rows):
            try:
                if case.error:
                    raise InputError(case.error)
                task = cases.task(case)
            except InputError as error:
                refused.append(_record(case, unanswered(case.settings, "error", str(error))))
            else:
                started.append(case)
                yield task

    if rows:
        with closing(spread(answer, tasks(), jobs=jobs, scheduler=scheduler, lost=_lost)) as outcomes:
            for position, outcome in outcomes:
                yield _record(started[position], outcome)
                yield from refused
                refused.clear()
    yield from refused


def _lost(task: Task) -> Record:
    reason = "its process was killed on every attempt, perhaps for lack of memory"
    return unanswered(task.settings, "unknown", reason)


def _heading(case: Case) -> Record:
    return {"line": case.row.line, "row": case.row.cells}


def _limits(case: Case) -> dict[str, float | None]:
    return {"timeout": case.settings.timeout, "memory": case.settings.memory, "cores": case.settings.cores}


def _record(case: Case, outcome: Record) -> Record:
    warnings = [*case.warnings, *outcome["warnings"]]
    return _heading(case) | outcome | {"warnings": warnings, "limits": _limits(case), "key": case.key}
