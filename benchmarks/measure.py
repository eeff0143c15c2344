"""Timing whole processes, each on cores of its own."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_STOPWATCH = str(Path(__file__).with_name("stopwatch.py"))


class Measurement(NamedTuple):
    code: int | None
    """The exit status; None if the time limit ended the command."""
    seconds: float
    megabytes: float
    stdout: str
    stderr: str


def measure(command: Sequence[str], limit: float) -> Measurement:
    """Run a command on the calling thread's cores. No process that it starts is left afterwards."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "stdout"), Path(folder, "stderr")]
        watch = [sys.executable, "-S", "-P", _STOPWATCH, str(limit), *map(str, files), *command]
        # Not subprocess.run: on Ctrl-C it kills the stopwatch before that has ended the command.
        with subprocess.Popen(watch, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as stopwatch:
            cost, complaint = stopwatch.communicate()
        if stopwatch.returncode in (130, -2):
            raise KeyboardInterrupt
        if stopwatch.returncode:
            raise OSError(f"cannot run {command[0]}: {complaint.strip().splitlines()[-1:]}")
        stdout, stderr = (file.read_text(errors="replace") for file in files)
        return Measurement(**json.loads(cost), stdout=stdout, stderr=stderr)


def pinned(
    function: Callable[[Task], Result], tasks: Sequence[Task], lanes: Sequence[Sequence[int]]
) -> Iterator[Result]:
    """Each function(task), in order of completion. A lane is a set of cores, and takes one task at a time.

    On Linux an affinity belongs to a thread, and passes to the processes that the thread starts.
    """
    free: SimpleQueue[Sequence[int]] = SimpleQueue()
    for lane in lanes:
        free.put(lane)
    threads = ThreadPoolExecutor(len(lanes), initializer=lambda: os.sched_setaffinity(0, free.get()))
    try:
        for future in as_completed([threads.submit(function, task) for task in tasks]):
            yield future.result()
    finally:
        threads.shutdown(cancel_futures=True)
