"""How a running engine tells what it knows, and how one that runs in-process is stopped."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Literal

Stage = Literal["", "deciding", "replaying"]


class OutOfTime(Exception):
    """Raised inside an engine, by `Progress.report`, once its share of time is spent."""


class Progress:
    """An engine calls `report` every few milliseconds, which is cheap, and need not check the time.

    In a worker process the parent enforces the limits. In-process, `report` raises OutOfTime.
    """

    def __init__(
        self,
        seconds: float | None = None,
        memory: int | None = None,
        listener: Callable[[Progress], None] | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.bound = 0
        """Proved: every sequence that the question admits has at least this many steps.

        Under `solve`: every feasible set has, or under maximize lacks, at least this many vertices.
        """
        self.stage: Stage = ""
        self.best: frozenset[int] | None = None
        """Under `solve`, the best set so far. It has been checked."""
        self.found: Callable[[frozenset[int]], None] = lambda members: None
        """An engine calls it with each good set that it comes across."""
        self.share: Callable[[object], None] = lambda part: None
        """Hands a part of the result to the caller at once, who keeps it even if a limit ends the task."""
        self.states = 0
        self.note = ""
        """What an `unknown` should say, were the engine stopped now."""
        self.memory = memory
        """The bytes that the engine may use, for those that size their tables in advance."""
        self._deadline = None if seconds is None else clock() + seconds
        self._listener = listener
        self._clock = clock
        self._next = 0.0

    def enter(self, stage: Stage) -> None:
        self.stage = stage
        self._tell()

    def improve(self, best: frozenset[int]) -> None:
        self.best = best
        self._tell()

    def _tell(self) -> None:
        if self._listener is not None:
            self._listener(self)

    def report(self, *, bound: int = 0, states: int = 0, note: str = "") -> None:
        news = bound > self.bound or (note != "" and note != self.note)
        self.bound = max(self.bound, bound)
        self.states = states or self.states
        self.note = note or self.note
        now = self._clock()
        if self._listener is not None and (news or now >= self._next):
            self._next = now + 0.1
            self._listener(self)
        if self._deadline is not None and now > self._deadline:
            raise OutOfTime
