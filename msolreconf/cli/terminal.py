"""Progress on a terminal: one line, kept up to date once a run is long, and wiped at its end."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from msolreconf.solvers.processes.race import Status

_WIPE = "\r\033[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Status], None] | None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    shown = 0.0

    def watch(status: Status) -> None:
        nonlocal shown
        if status.seconds < max(1.0, shown + 0.25):
            return
        shown = status.seconds
        parts = [f"{shown:.0f} s", *[f"at least {status.bound:,} steps"] * (status.bound > 0)]
        parts += [f"{status.states:,} states"] * (status.states > 0)
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        line = f"{', '.join(parts)}  [{', '.join(status.running)}]"
        print(_WIPE + line[: columns - 1], end="", file=sys.stderr, flush=True)

    try:
        yield watch
    finally:
        if shown:
            print(_WIPE, end="", file=sys.stderr, flush=True)
