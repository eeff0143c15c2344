"""Limits for a whole command or row, the reading of its files included."""

from __future__ import annotations

import os
import signal
import time
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from msolreconf.solvers.processes.failures import lacks_memory
from msolreconf.solvers.processes.limits import Limits, alarm, in_main_thread, resident_bytes


class Spent(BaseException):
    """A limit was reached in the command's own process. No `except Exception` may swallow it."""


def stopped_by(stop: BaseException) -> str:
    """Why a command ends early with the answer `unknown`. Any other exception is raised again."""
    if isinstance(stop, KeyboardInterrupt):
        return "the run was interrupted"
    if isinstance(stop, Spent):
        return str(stop)
    if lacks_memory(stop):
        return "the machine's memory ran out"
    raise stop


class Budget:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._began = time.monotonic()

    def time_left(self) -> Limits:
        """The limits, less the time that has passed."""
        seconds, megabytes, jobs = self.limits
        return Limits(
            None if seconds is None else seconds - (time.monotonic() - self._began), megabytes, jobs
        )

    def left(self) -> Limits:
        """What the engines may still use, where this process's memory counts too."""
        seconds, megabytes, jobs = self.time_left()
        if megabytes is not None:
            megabytes -= resident_bytes(os.getpid()) / 2**20
        return Limits(seconds, megabytes, jobs)

    def reading(self) -> AbstractContextManager[None]:
        return self.watching("the input was being read")

    def watching(self, activity: str) -> AbstractContextManager[None]:
        """Raises Spent inside the block once a limit is reached."""
        limited = self.limits[:2] != (None, None) and in_main_thread()
        return alarm(partial(self._look, activity), 0.05, 0.05) if limited else nullcontext()

    def _look(self, activity: str, *_: object) -> None:
        for name, left in zip(("time", "memory"), self.left(), strict=False):
            if left is not None and left <= 0:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise Spent(f"the {name} limit was reached while {activity}")
