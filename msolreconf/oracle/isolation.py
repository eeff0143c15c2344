"""Calls in a process of their own, so that nothing that they leave behind outlasts it."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, Generic, TypeVar

from msolreconf.answers import Claim
from msolreconf.base.errors import Crash
from msolreconf.oracle.function import Function
from msolreconf.oracle.judge import Misbehaved, hung
from msolreconf.oracle.timeout import Overdue
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.processes.worker import Worker, collect
from msolreconf.solvers.question import Question

Task = TypeVar("Task")
Result = TypeVar("Result")

# After a function's time-out, which cannot interrupt native code, until its process is killed.
_GRACE_SECONDS = 3


class Died(Exception):
    """A process ended during a call. The message says how."""


class Process(Generic[Task, Result]):
    """Calls a function in one worker. After `close`, the next call starts another."""

    def __init__(
        self, function: Callable[[Task], Result], *, anew: bool = False, supervised: bool = False
    ) -> None:
        self._start = partial(Worker, partial(_call, function), supervised=supervised, anew=anew)
        self._worker: Worker | None = None
        self.is_used = False
        """Whether the next call will find what an earlier one left."""

    @property
    def is_open(self) -> bool:
        return self._worker is not None

    def open(self) -> Worker:
        """The worker is a copy of this process as it is now."""
        if self._worker is None:
            self._worker = self._start(None)
        return self._worker

    def __call__(self, task: Task, seconds: float | None = None) -> Result:
        """Raises Died, or Overdue so long after the call began. The worker's start-up is not timed."""
        worker, deadline = self.open(), None
        self.is_used = True
        try:
            worker.send([task])
            while deadline is None or time.monotonic() < deadline:
                for _, kind, value in collect([worker], None if deadline is None else 0.05):
                    if kind == "result" and value:
                        return value[0]  # type: ignore[no-any-return]
                    if kind == "part" and seconds is not None:
                        deadline = time.monotonic() + seconds
                    if kind in ("error", "killed", "memory"):
                        raise _cause(kind, value)
            raise Overdue
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._worker is not None:
            self._worker.stop()
            self._worker, self.is_used = None, False


def _call(function: Callable[[Any], object], tasks: list[Any] | None, progress: Progress) -> list[object]:
    """A worker needs a task to start with, which is None."""
    if tasks is None:
        return []
    progress.share("begun")
    return [function(tasks[0])]


def _cause(kind: str, error: Exception | None) -> Exception:
    if error is None:
        return Died("it was killed" if kind == "killed" else "it ran out of memory")
    ended = re.search("process (ended with .*)", str(error)) if isinstance(error, Crash) else None
    return error if ended is None else Died(f"it {ended[1]}")


class Isolated:
    """A function as a solver in a process of its own, which is a copy of this one unless it starts `anew`."""

    def __init__(self, function: Function, *, anew: bool = False) -> None:
        self.function = function
        if not anew:
            import_module("networkx")  # Once, and not in each copy.
        self.process = Process(partial(_reply, function.unpacked() if anew else function), anew=anew)

    def __call__(self, question: Question) -> Claim:
        seconds = self.function.seconds
        try:
            reply = self.process(question, seconds and seconds + _GRACE_SECONDS)
        except Overdue:
            raise hung(seconds) from None
        except (Died, Crash) as how:
            raise Misbehaved(
                "crash", f"the solver crashed, and its process with it: {how}", str(how)
            ) from None
        if isinstance(reply, Misbehaved):
            raise reply
        return reply

    def close(self) -> None:
        self.process.close()


def _reply(function: Function, question: Question) -> Claim | Misbehaved:
    try:
        return function(question)
    except Misbehaved as error:
        # A bare copy. Dask makes exceptions pickle their tracebacks, and that of a deep recursion cannot be.
        return Misbehaved(error.kind, error.detail, error.place)
