"""Several tasks sharing the cores, the time and the memory, with their results as they come."""

from __future__ import annotations

import os
import signal
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from operator import call
from typing import TYPE_CHECKING, Any, NamedTuple

from ...base.errors import Error
from .limits import Limits, in_main_thread
from .progress import Progress, Stage

if TYPE_CHECKING:
    from .worker import Worker

_TICK = 0.025
_SLICE = 0.1


class Entrant(NamedTuple):
    name: str
    task: Callable[[Progress], Any]
    share: float = 1.0
    """When entrants outnumber cores, they run for times in these proportions."""
    delay: float = 0.0
    """It waits until those ahead have run so long, or have left, or (unless `reserve`) a core is free."""
    reserve: bool = False
    boost: float = 1.0
    """Its share is so many times as large once it has entered a stage."""


class Status(NamedTuple):
    """What is known so far."""

    seconds: float
    bound: int
    states: int
    running: Sequence[str]
    best_size: int | None = None
    """Under `solve`: the size of the best set so far. `bound` is then a size, and not a length."""


class Part(NamedTuple):
    """What an entrant has shared, while it goes on."""

    value: Any


Watch = Callable[[Status], None] | None


class Race:
    """Use it in a `with` block: leaving the block ends every process."""

    def __init__(self, limits: Limits, watch: Watch = None) -> None:
        self.limits = limits
        self._watch = watch
        self._began = time.monotonic()
        self._workers: dict[str, Worker] = {}
        self._stop_all: Callable[[Collection[Worker]], None] = lambda _: None
        """Imported with the first worker. A generator may leave the block when Python can import no more."""
        self._got_sigterm = self._leaving = False
        self.progress: dict[str, Progress] = {}
        self.stopped_by = ""
        """The limit that was reached, or else the kill, in words."""
        self.killed = False
        """Whether a worker was killed from outside."""

    def __enter__(self) -> Race:
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving = True
        self._stop_all(self._workers.values())
        if in_main_thread() and signal.getsignal(signal.SIGTERM) == self._terminated:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if self._got_sigterm:
            os.kill(os.getpid(), signal.SIGTERM)

    def _terminated(self, *_: object) -> None:
        """SIGTERM still ends this process, but only on leaving the block, after the workers."""
        self._got_sigterm = True
        if not self._leaving:
            self._leaving = True
            raise SystemExit(128 + signal.SIGTERM)

    @property
    def bound(self) -> int:
        return max((progress.bound for progress in self.progress.values()), default=0)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        return float("inf") if self.limits.seconds is None else self.limits.seconds - self.seconds

    def stage(self, name: str) -> Stage:
        return self.progress[name].stage if name in self.progress else ""

    def results(
        self, entrants: Sequence[Entrant], gated: bool = False, until: Callable[[], bool] = lambda: False
    ) -> Iterator[tuple[str, Any | Error]]:
        """(name, Part or result or error), until all have left, a limit is reached or `until` holds.

        If `gated`, the others wait until the first has entered a stage, and never start if it does not.
        """
        waiting = {entrant.name: entrant for entrant in entrants}
        used = dict.fromkeys(waiting, 0.0)
        boosts = {entrant.name: entrant.boost for entrant in entrants}
        memory, cores = self.limits.bytes, self.limits.cores
        running: list[str] = []
        if in_main_thread() and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
            signal.signal(signal.SIGTERM, self._terminated)
        chosen = last = self.seconds
        while waiting and not until():
            gated = gated and not self.stage(entrants[0].name)
            if gated and entrants[0].name not in waiting:
                return
            now = self.seconds
            if self.seconds_left <= 0 or memory <= 0:
                self.stopped_by = f"the {'memory' if memory <= 0 else 'time'} limit was reached"
                return
            for name in running:
                used[name] += (now - last) / (boosts[name] if self.stage(name) else 1)
            last = now
            if not running or now - chosen > _SLICE or any(name not in waiting for name in running):
                ready = entrants[:1] if gated else list(waiting.values())
                urgent = [one.name for one in ready if self.stage(one.name) == "replaying"]
                running, chosen = list(dict.fromkeys(urgent + _in_turn(ready, used)))[:cores], now
                self._run_only([waiting[name] for name in running], memory)
            for name, kind, value in self._news(memory):
                if kind == "part":
                    yield name, Part(value)
                    continue
                del waiting[name]
                self._workers.pop(name).stop()
                if kind == "memory":
                    self.stopped_by = "the memory limit was reached"
                elif kind == "killed":
                    note = f"the {name} process was killed from outside, by a user or by the system"
                    self.progress[name].note = note
                    self.stopped_by, self.killed = self.stopped_by or note, True
                else:
                    yield name, value
            if self._watch is not None:
                states = sum(progress.states for progress in self.progress.values())
                self._watch(Status(now, self.bound, states, list(self._workers)))

    def _run_only(self, entrants: Sequence[Entrant], memory: int) -> None:
        from .worker import Worker, stop_all

        self._stop_all = stop_all
        names = [entrant.name for entrant in entrants]
        for name, worker in self._workers.items():
            worker.pause(name not in names)
        for entrant in entrants:
            if entrant.name not in self._workers:
                self.progress[entrant.name] = Progress()
                self._workers[entrant.name] = Worker(call, entrant.task, memory)

    def _news(self, memory: int) -> list[tuple[str, str, Any]]:
        """Wait for parts and endings. Past the memory limit, the largest worker goes, but a replay last."""
        from .worker import collect

        names, news = {worker: name for name, worker in self._workers.items()}, []
        for worker, kind, value in collect(names, _TICK):
            if kind == "progress":
                progress = self.progress[names[worker]]
                progress.bound, progress.states, progress.note, progress.stage, best = value
                progress.best = progress.best if best is None else best
            else:
                news.append((names[worker], kind, value))
        near = sum(worker.memory() + worker.inherited for worker in self._workers.values()) > memory
        sizes = {name: worker.memory(closely=True) for name, worker in self._workers.items() if near}
        if all(kind == "part" for _, kind, _ in news) and sum(sizes.values()) > memory:
            largest = max(sizes, key=lambda name: (self.stage(name) != "replaying", sizes[name]))
            news.append((largest, "memory", None))
        return news


def _in_turn(entrants: Sequence[Entrant], used: dict[str, float]) -> list[str]:
    """Those furthest behind their share come first."""

    def turn(entrant: Entrant) -> float:
        return entrant.delay + used[entrant.name] / entrant.share

    front = min(map(turn, entrants))
    queue = [one for one in entrants if not one.reserve or used[one.name] or one.delay <= front]
    return [entrant.name for entrant in sorted(queue, key=turn)]
