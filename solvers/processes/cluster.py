"""A pool whose tasks run on a Dask cluster, each in a supervised worker of its own."""

from __future__ import annotations

import pickle
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ...base.errors import InputError, warn
from .worker import Worker, collect

Outcome = bytes | None
"""A pickled (result, exception), or None if the worker died first."""

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


class Cluster:
    """The workers of a Dask scheduler. Tasks and results travel through it, so no disk is shared.

    `_futures` has the position of each task that was submitted and not yet collected.
    """

    def __init__(self, function: Callable[[Any, Any], bytes], jobs: int | None, address: str) -> None:
        try:
            self._dask: Any = __import__("distributed")
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'dask[distributed]'") from None
        try:
            self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._function, self._jobs, self._address = function, jobs, address
        self._futures: dict[Any, int] = {}
        self._threads = self._count_threads()
        if not self._threads:
            warn(f"the scheduler at {address} has no workers yet; waiting")

    def room(self) -> int:
        return self._jobs or 2 * max(self._threads, 1)

    def submit(self, position: int, task: object) -> None:
        import cloudpickle

        call = cloudpickle.dumps((self._function, task))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._futures[self._ask(self._client.submit, _run_remotely, call, pure=False)] = position

    def collect(self) -> list[tuple[int, Outcome]]:
        recount = time.monotonic() + _RECOUNT_SECONDS
        while not any(future.done() for future in self._futures) and time.monotonic() < recount:
            time.sleep(0.01)
        done = [future for future in self._futures if future.done()]
        outcomes = [(self._futures.pop(future), self._ask(self._outcome, future)) for future in done]
        self._threads = self._count_threads()
        return outcomes

    def close(self) -> None:
        self._client.close()  # The scheduler cancels what only this client wanted.

    def _outcome(self, future: Any) -> Any:
        with suppress(self._dask.KilledWorker):
            return future.result()
        return None

    def _count_threads(self) -> int:
        return sum(self._ask(self._client.nthreads).values())

    def _ask(self, request: Callable[..., Any], *args: object, **options: object) -> Any:
        """A task's own exceptions come back as values, so whatever is raised here is the cluster's."""
        try:
            return request(*args, **options)
        except Exception as error:
            raise InputError(
                f"the Dask cluster at {self._address} failed: {error}\n"
                "Check that the scheduler is running, and that it and its workers have msolreconf installed."
            ) from None


def _run_remotely(call: bytes) -> Outcome:
    """In a thread of a Dask worker, run a pickled call in a worker of ours, until it ends or is cancelled."""
    dask_worker = __import__("distributed").get_worker()
    state = dask_worker.state.tasks[dask_worker.get_current_task()]
    worker = Worker(_apply, call, supervised=True)
    try:
        while state.state != "cancelled":
            for _, kind, value in collect([worker], 0.1):
                if kind != "progress":
                    return value if kind == "result" else None
        return None
    finally:
        worker.stop()


def _apply(call: bytes, progress: object) -> object:
    try:
        function, task = pickle.loads(call)
    except Exception as error:  # The caller gets it as if the task had raised it.
        return pickle.dumps((None, error))
    return function(task, progress)
