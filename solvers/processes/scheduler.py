"""The connection to a Dask scheduler: versions are compared, and each failure becomes one plain message."""

from __future__ import annotations

import logging
import warnings
from asyncio import CancelledError
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from ...base.errors import InputError

_CONNECT_SECONDS = 10
ANSWER_SECONDS = 120
"""A scheduler that is silent for so long counts as lost."""
_TOPIC = "msolreconf-workers"
_LOGGERS = "distributed", "distributed.client", "tornado.application", "asyncio"


class Scheduler:
    """`client` is Dask's. Use it only within `asking`."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self._joined: list[tuple[str, Any]] = []
        """The address and versions of each worker that is yet to be compared."""
        with self.asking():
            client.subscribe_topic(_TOPIC, lambda event: self._joined.append(event[1]))
            self._joined += client.run_on_scheduler(_announcer(), _TOPIC, client.id)

    def threads(self) -> int:
        """Those of all its workers. Each that has joined has its versions compared, even if it has left."""
        threads: int = sum(self.client.nthreads(callback_timeout=ANSWER_SECONDS).values())
        while self._joined:
            address, versions = self._joined.pop()
            _compare(f"worker at {address}", versions)
        return threads

    @contextmanager
    def asking(self) -> Iterator[None]:
        """A task's own exceptions come back as values, so whatever is raised here is the cluster's."""
        lost = InputError(f"lost the Dask scheduler at {self.address}")
        if self.client.status != "running":
            raise lost
        try:
            yield
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            if self.client.status != "running" or isinstance(error, OSError):
                raise lost from None
            raise InputError(f"the Dask cluster at {self.address} failed: {error!r}") from None


@contextmanager
def connected(address: str) -> Iterator[Scheduler]:
    """On leaving, the scheduler cancels what only this client wanted."""
    try:
        dask = import_module("distributed")
    except ImportError as error:
        why = "" if error.name == "distributed" else f" ({error})"
        raise InputError(f"a scheduler needs Dask{why}: pip install 'dask[distributed]'") from None
    with _logs_silenced():
        try:
            # This comes first, as a client may fail in any way on a scheduler of another version.
            _compare(f"scheduler at {address}", _versions(dask, address))
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Mismatched versions")  # Dask lists harmless ones too.
                client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            why = str(error) or "it does not answer"
            raise InputError(f"cannot reach a Dask scheduler at {address}: {why}") from None
        try:
            yield Scheduler(client, address)
        finally:
            with suppress(Exception, CancelledError):  # It may be gone.
                client.close()


def _announcer() -> Callable[..., object]:
    """A function for the scheduler: it gives its workers' versions, and announces those of later ones.

    Polling would miss a worker of another version, which may die of its first task within milliseconds. The
    function is local so that it is pickled by value, and Dask fills in `dask_scheduler` by its name.
    """

    def announce(topic: str, client: str, dask_scheduler: Any) -> object:
        def add_worker(_: object, scheduler: Any, worker: str) -> None:
            scheduler.log_event(topic, (worker, scheduler.workers[worker].versions))

        base = import_module("distributed").SchedulerPlugin
        plugin = type("Announcer", (base,), {"add_worker": add_worker})()
        dask_scheduler.add_plugin(plugin, name=topic, idempotent=True)
        dask_scheduler.subscribe_topic(topic, client)  # The client's own request may still be on its way.
        return [(address, worker.versions) for address, worker in dask_scheduler.workers.items()]

    return announce


def _versions(dask: Any, address: str) -> Any:
    async def ask() -> Any:
        security = dask.Security().get_connection_args("client")
        async with dask.rpc(address, timeout=_CONNECT_SECONDS, connection_args=security) as scheduler:
            return await scheduler.versions()

    runner = dask.utils.LoopRunner()
    return runner.run_sync(ask, callback_timeout=2 * _CONNECT_SECONDS)


def _compare(node: str, versions: dict[str, Any]) -> None:
    """Dask's messages, and pickled code, are only understood by the versions that made them."""
    ours, theirs = map(_essentials, (import_module("distributed.versions").get_versions(), versions))
    if differing := [name for name in ours if ours[name] != theirs[name]]:
        here, there = (" and ".join(f"{name} {one[name]}" for name in differing) for one in (ours, theirs))
        raise InputError(
            f"the Dask {node} has {there}, and this machine has {here}; install the same on both"
        )


def _essentials(versions: dict[str, Any]) -> dict[str, str]:
    packages = versions.get("packages", {})
    python = ".".join(str(packages.get("python")).split(".")[:2])
    return {"Python": python, "dask": packages.get("dask"), "distributed": packages.get("distributed")}


@contextmanager
def _logs_silenced() -> Iterator[None]:
    """Dask's client logs a traceback for each failure that it also raises."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
