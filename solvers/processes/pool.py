"""Running one function over many tasks, on local processes or on a Dask cluster."""

from __future__ import annotations

import pickle
import traceback
from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from functools import partial
from typing import Any, TypeVar

from ...base.errors import InputError, InstallError
from .cluster import Cluster, Outcome
from .failures import Killed, Unportable
from .limits import Limits
from .worker import Worker, collect, stop_all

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
    may_draw: Callable[[], bool] = lambda: True,
    lost: Callable[[Task], Result] | None = None,
) -> Generator[tuple[int, Result], None, None]:
    """Yield (position, function(task)) once for each task, in order of completion.

    At most `jobs` tasks run at once: by default, one for each core, or for each thread of the cluster at
    `scheduler`. Tasks are drawn only as they are needed and, while any runs, only if `may_draw`. An exception
    in one is raised here. A task whose worker dies, or that raises Killed, is run again. If that keeps
    happening, `lost` gives its result, or else WorkerLostError is raised after all other results. Closing the
    generator interrupts the running tasks.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    fresh = enumerate(tasks)
    again: list[tuple[int, Task]] = []
    running: dict[int, Task] = {}
    deaths: Counter[int] = Counter()
    work = partial(_attempt, function)

    def is_last(position: int) -> bool:
        return deaths[position] == _ATTEMPTS - 1

    with closing(_Local(work, jobs) if scheduler is None else Cluster(work, jobs, scheduler)) as pool:
        while True:
            while len(running) < pool.room():
                # Last attempts take turns, so that no task is given up for what its neighbour does.
                wait = any(map(is_last, running))
                if item := next((item for item in again if not (wait and is_last(item[0]))), None):
                    again.remove(item)
                elif (running and not may_draw()) or (item := next(fresh, None)) is None:
                    break
                running[item[0]] = item[1]
                pool.submit(*item)
            if not running:
                break
            for position, outcome in pool.collect():
                task = running.pop(position)
                result: Any
                result, error = (None, Killed()) if outcome is None else pickle.loads(outcome)
                if error is None:
                    yield position, result
                elif isinstance(error, InstallError) and scheduler is not None:
                    raise InstallError(f"on a worker of the Dask cluster: {error}")
                elif not isinstance(error, Killed):
                    raise error
                else:
                    deaths[position] += 1
                    if deaths[position] < _ATTEMPTS:
                        again.append((position, task))
                    elif lost is not None:
                        del deaths[position]
                        yield position, lost(task)
    if failed := sorted(position for position, count in deaths.items() if count == _ATTEMPTS):
        raise WorkerLostError(failed)


def _attempt(function: Callable[[Any], Any], task: object, _: object) -> bytes:
    try:
        return pickle.dumps((function(task), None))
    except Exception as error:
        trace = traceback.format_exc()
        error.add_note(f"In the worker:\n{trace}")
        try:
            return pickle.dumps((None, pickle.loads(pickle.dumps(error))))
        except Exception:
            plain = InputError(str(error)) if isinstance(error, InputError) else RuntimeError(trace)
            return pickle.dumps((None, plain))


class _Local:
    """Supervised workers on this machine. `_busy` has the position of the task that each is running."""

    def __init__(self, function: Callable[[Any, Any], bytes], jobs: int | None) -> None:
        self._function = function
        self._jobs = Limits(jobs=jobs).cores
        self._idle: list[Worker] = []
        self._busy: dict[Worker, int] = {}

    def room(self) -> int:
        return self._jobs

    def submit(self, position: int, task: object) -> None:
        if self._idle:
            self._busy[worker := self._idle.pop()] = position
            worker.send(task)
        else:
            self._busy[Worker(self._function, task, supervised=True)] = position

    def collect(self) -> list[tuple[int, Outcome]]:
        outcomes: list[tuple[int, Outcome]] = []
        for worker, kind, value in collect(self._busy, None):
            if isinstance(value, Unportable):
                raise value
            if kind == "result":
                self._idle.append(worker)
                outcomes.append((self._busy.pop(worker), value))
            elif kind != "progress" and worker in self._busy:
                worker.stop()
                outcomes.append((self._busy.pop(worker), None))
        return outcomes

    def close(self) -> None:
        stop_all([*self._idle, *self._busy])
