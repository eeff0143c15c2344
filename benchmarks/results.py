"""The results file: one line of JSON for each run, appended as it ends."""

from __future__ import annotations

import json
import os
import platform
import re
import subprocess
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

VERSION = 1
Status = Literal["solved", "timeout", "unknown", "unproved", "wrong", "failed"]


@dataclass(frozen=True, kw_only=True)
class Run:
    suite: str
    solver: str
    case: str
    group: str
    total: int
    """How many runs this solver has in this suite, when it is complete."""
    limit: float
    cores: int
    status: Status
    """`unproved` is right, but not claimed shortest or not certified. `failed` output is no answer."""
    seconds: float
    megabytes: float
    answer: str | None = None
    value: int | None = None
    """The length or the size, in the terms of the case."""
    confirmed: bool = True
    """False if the data does not know the answer or the optimum."""
    note: str = ""
    figures: dict[str, float] = field(default_factory=dict)
    setting: dict[str, str] = field(default_factory=dict)

    @property
    def solved(self) -> bool:
        return self.status == "solved"


class Results:
    def __init__(self, path: Path) -> None:
        self._path = path
        # What follows the last line end was cut off by a kill.
        *lines, torn = path.read_text().split("\n") if path.exists() else [""]
        self.runs: list[Run] = []
        for number, line in enumerate(lines, 1):
            try:
                fields = json.loads(line)
                if fields.pop("version") != VERSION:
                    raise ValueError
                self.runs.append(Run(**fields))
            except (ValueError, TypeError, KeyError, AttributeError):
                raise ValueError(f"{path}:{number}: not a benchmark result of version {VERSION}") from None
        if torn:
            self.forget(lambda run: False)

    def add(self, run: Run) -> None:
        self.runs.append(run)
        with self._path.open("a") as file:
            file.write(_line(run))

    def forget(self, unwanted: Callable[[Run], bool]) -> None:
        self.runs = [run for run in self.runs if not unwanted(run)]
        draft = self._path.with_suffix(".draft")
        draft.write_text("".join(map(_line, self.runs)))
        draft.replace(self._path)


def _line(run: Run) -> str:
    return json.dumps({"version": VERSION, **asdict(run)}) + "\n"


def setting() -> dict[str, str]:
    """The machine, the code and the day of a run."""
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    machine = (
        f"{models[0] if models else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{gigabytes:.0f} GB, {platform.system()}, Python {platform.python_version()}"
    )
    try:
        describe = ["git", "-C", str(Path(__file__).parent), "rev-parse", "--short", "HEAD"]
        commit = subprocess.run(describe, capture_output=True, text=True).stdout.strip()
    except OSError:
        commit = ""
    return {"machine": machine, "commit": commit or "unknown", "date": datetime.now(UTC).date().isoformat()}
