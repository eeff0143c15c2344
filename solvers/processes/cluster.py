"""A pool whose tasks run on a Dask cluster, each in a supervised worker of its own.

When a Dask worker dies, the scheduler gives its tasks to others, four in all by default. But the pool
counts the attempts. So a task marks itself on the scheduler as it starts, and does not start a second time.
"""

from __future__ import annotations

import os
import pickle
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from typing import Any

from ...base.errors import InputError, warn
from ...base.libraries import not_installed
from .worker import Worker, collect

Outcome = bytes | None
"""A pickled (result, exception), or None if the worker died first."""

_RECOUNT_SECONDS = 1
_ARRIVE = "exec(source, scope := {}) or scope['arrive'](*arguments)"


class Cluster:
    """The workers of a Dask scheduler. Tasks and results travel through it, so no disk is shared.

    `_futures` has the position of each task that was submitted and not yet collected.
    """

    def __init__(self, function: Callable[[Any, Any], bytes], jobs: int | None, address: str) -> None:
        from inspect import getsource

        from . import arrival
        from .scheduler import connected

        self._function, self._jobs = function, jobs
        self._source, self._installed = getsource(arrival), arrival.installed()
        self._futures: dict[Any, int] = {}
        self._failure: InputError | None = None
        with ExitStack() as stack:
            self._scheduler = stack.enter_context(connected(address))
            with self._scheduler.asking():
                self._threads = self._scheduler.threads()
            if not self._threads:
                warn(f"the scheduler at {address} has no workers yet; waiting")
            self.close = stack.pop_all().close

    def room(self) -> int:
        return self._jobs or 2 * max(self._threads, 1)

    def submit(self, position: int, task: object) -> None:
        import cloudpickle

        call = cloudpickle.dumps((self._function, task))
        arrive = partial(
            eval, _ARRIVE, {"source": self._source, "arguments": (self._installed, __name__, call)}
        )
        with self._scheduler.asking(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future = self._scheduler.client.submit(arrive, key=f"msolreconf-{os.urandom(16).hex()}")
            self._futures[future] = position

    def collect(self) -> list[tuple[int, Outcome]]:
        if self._failure is not None:
            raise self._failure
        recount = time.monotonic() + _RECOUNT_SECONDS
        while not any(future.done() for future in self._futures) and time.monotonic() < recount:
            time.sleep(0.01)
        outcomes: list[tuple[int, Outcome]] = []
        try:
            with self._scheduler.asking():
                for future, outcome in self._ended():
                    outcomes.append((self._futures.pop(future), outcome))
        except InputError as failure:
            if not outcomes:
                raise
            self._failure = failure  # The caller first takes the results in hand.
        return outcomes

    def _ended(self) -> Iterator[tuple[Any, Outcome]]:
        """Results come first, so that a failure costs none. Versions come next, as they may explain one."""
        from .scheduler import ANSWER_SECONDS

        refusal = None
        for future in [future for future in self._futures if future.status == "finished"]:
            with suppress(TimeoutError):  # Its worker has died since, and no other has come.
                if isinstance(outcome := future.result(ANSWER_SECONDS), str):
                    refusal = outcome
                else:
                    yield future, outcome
        if refusal is not None:
            raise InputError(f"{refusal}; install the same on both")
        had, self._threads = self._threads, self._scheduler.threads()
        if had and not self._threads:
            warn(f"the scheduler at {self._scheduler.address} has no workers left; waiting")
        for future in list(self._futures):
            if future.status in ("error", "cancelled"):
                with suppress(import_module("distributed").KilledWorker):
                    future.result()
                yield future, None
            elif not self._threads and self._scheduler.client.get_metadata(future.key, False):
                yield future, None  # It had started, and no worker is left to say so.


def run_remotely(call: bytes) -> Outcome:
    """In a thread of a Dask worker, run a pickled call in a worker of ours, until it ends or is cancelled."""
    dask = import_module("distributed")
    dask_worker = dask.get_worker()
    state = dask_worker.state.tasks[dask_worker.get_current_task()]
    # The scheduler forgets the mark along with the task.
    ask = partial(dask.utils.sync, dask_worker.loop, keys=[state.key])
    if ask(dask_worker.scheduler.get_metadata, default=False):
        return None
    ask(dask_worker.scheduler.set_metadata, value=True)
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
        return pickle.dumps((None, not_installed(error) or error))
    return function(task, progress)
