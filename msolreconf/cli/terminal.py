"""What only a terminal is shown: the graph that was read, and a line of progress once a run is long."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from msolreconf.base.errors import counted
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.processes.race import Status, Watch

_WIPE = "\r\033[K"


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def show_graph_read(place: str, graph: Graph) -> None:
    """So that the user notices if a file was taken for another graph than was meant."""
    if _is_terminal():
        size = f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
        print(f"read {place} as {graph.origin.format}: {size}", file=sys.stderr)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A function that replaces the line's text. It does nothing unless standard error is a terminal."""
    shown = False

    def show(text: str) -> None:
        nonlocal shown
        if shown := _is_terminal():
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(_WIPE + text[: columns - 1], end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            show("")


def _steps(status: Status) -> list[str]:
    return [f"at least {status.bound:,} steps"] * (status.bound > 0)


@contextmanager
def progress_line(known: Callable[[Status], list[str]] = _steps) -> Iterator[Watch]:
    due = 1.0

    def watch(status: Status) -> None:
        nonlocal due
        if status.seconds >= due:
            due = status.seconds + 0.25
            parts = [f"{status.seconds:.0f} s", *known(status)]
            parts += [f"{status.states:,} states"] * (status.states > 0)
            show(f"{', '.join(parts)}  [{', '.join(status.running)}]")

    with status_line() as show:
        yield watch
