"""Running one function over many tasks, on local processes or on a Dask cluster."""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, TypeVar

from ...base.errors import InputError
from .cluster import Cluster
from .limits import Limits
from .supervisor import HELD_SIGNALS, Outcome, keep, receive

Task = TypeVar("Task")
Result = TypeVar("Result")

_ATTEMPTS = 3


class WorkerLostError(RuntimeError):
    """The tasks at `positions` lost their worker on every attempt."""

    def __init__(self, positions: list[int]) -> None:
        super().__init__(f"the worker died {_ATTEMPTS} times on each of the tasks {positions}")
        self.positions = positions


def spread(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Generator[tuple[int, Result], None, None]:
    """Yield (position, function(task)) once for each task, in order of completion.

    At most `jobs` tasks run at once: by default, one for each core, or for each thread of the cluster at
    `scheduler`. Tasks are drawn only as they are needed. An exception in one is raised here. A task whose
    worker dies is run again; if that keeps happening, WorkerLostError is raised after all other results.
    Closing the generator interrupts the running tasks.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    fresh = enumerate(tasks)
    again: deque[tuple[int, Task]] = deque()
    running: dict[int, Task] = {}
    deaths: Counter[int] = Counter()
    with closing(_Local(function, jobs) if scheduler is None else Cluster(function, jobs, scheduler)) as pool:
        while True:
            while len(running) < pool.room() and (item := again.popleft() if again else next(fresh, None)):
                running[item[0]] = item[1]
                pool.submit(*item)
            if not running:
                break
            for position, outcome in pool.collect():
                task = running.pop(position)
                if outcome is None:
                    deaths[position] += 1
                    if deaths[position] < _ATTEMPTS:
                        again.append((position, task))
                    continue
                result, error = pickle.loads(outcome)
                if error is not None:
                    raise error
                yield position, result
    if lost := sorted(position for position, count in deaths.items() if count == _ATTEMPTS):
        raise WorkerLostError(lost)


class _Local:
    """Forked workers, each known by our end of its pipe.

    `_keepers` has the process id of each one's keeper, and `_busy` the position of the task that it runs.
    """

    def __init__(self, function: Callable[[Any], Any], jobs: int | None) -> None:
        self._function = function
        self._jobs = Limits(jobs=jobs).cores
        self._keepers: dict[Connection, int] = {}
        self._busy: dict[Connection, int] = {}

    def room(self) -> int:
        return self._jobs

    def submit(self, position: int, task: object) -> None:
        pipe = next((pipe for pipe in self._keepers if pipe not in self._busy), None) or self._start()
        self._busy[pipe] = position
        with suppress(ConnectionError):  # A dead worker shows in `collect`.
            pipe.send(task)

    def collect(self) -> list[tuple[int, Outcome]]:
        ready = wait(list(self._busy))
        outcomes = {pipe: receive(pipe) for pipe in self._busy if pipe in ready}
        self._stop([pipe for pipe, outcome in outcomes.items() if outcome is None])
        return [(self._busy.pop(pipe), outcome) for pipe, outcome in outcomes.items()]

    def close(self) -> None:
        self._stop(list(self._keepers))

    def _start(self) -> Connection:
        ours, theirs = Pipe()
        owner = os.getpid()
        sys.stdout.flush()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, HELD_SIGNALS)
        try:
            if (keeper := os.fork()) == 0:
                keep(self._function, theirs, owner, [ours, *self._keepers])
            self._keepers[ours] = keeper
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return ours

    def _stop(self, pipes: list[Connection]) -> None:
        for pipe in pipes:
            pipe.close()
            with suppress(ProcessLookupError):
                os.kill(self._keepers[pipe], signal.SIGTERM)
        for keeper in map(self._keepers.pop, pipes):
            with suppress(ChildProcessError):
                os.waitpid(keeper, 0)
            with suppress(ProcessLookupError, PermissionError):  # In case the keeper itself was killed.
                os.killpg(keeper, signal.SIGKILL)
