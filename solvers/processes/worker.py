"""A function in a process of its own, which can be paused, measured and killed at any moment.

A SAT solver or a diagram library cannot be interrupted from Python, so limits are kept from outside. The
process is forked if the caller has one thread. A fork would lose other threads, and keep the locks that they
hold, so otherwise it is a fresh interpreter. That needs no main guard in the caller's script.
"""

from __future__ import annotations

import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from typing import IO, Any

from ...base.errors import Crash
from .child import Function, Message, Setup, serve
from .failures import Unportable, lacks_memory
from .limits import address_cap, private_bytes, resident_bytes

_BOOT = (
    "import pickle, sys; sys.path[:], limit = pickle.load(sys.stdin.buffer); sys.setrecursionlimit(limit); "
    f"from {serve.__module__} import serve_fresh; serve_fresh()"
)


class Worker:
    """Runs `function(task, progress)` for the first task, and then for each that is sent.

    `memory` is what the function is told that it may use. A `supervised` worker may start any processes: they
    all end with it. With `anew` it is never a fork, which would inherit the state of every module.
    """

    def __init__(
        self,
        function: Function,
        task: object,
        memory: int | None = None,
        supervised: bool = False,
        anew: bool = False,
    ) -> None:
        self.inherited = 0
        """The size of the parent at the fork."""
        self.pid = self._copied = 0
        self._buffer = bytearray()
        self._recount_at = 0.0
        self._supervised = supervised
        self._heard = self._paused = False
        _fill_standard_streams()
        (self.pipe, results), (tasks, self._tasks) = os.pipe(), os.pipe()
        setup = Setup(os.getpid(), tasks, results, memory, supervised)
        # Both signals wait until the child is ready for them, and we know its process id.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
        try:
            try:
                (self._fork if not anew and _may_fork() else self._spawn)(function, task, setup)
            finally:
                os.close(tasks)
                os.close(results)
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        except BaseException:
            self.stop()
            raise

    def _fork(self, function: Function, task: object, setup: Setup) -> None:
        with suppress(AttributeError, OSError, ValueError):  # It may be closed.
            sys.stdout.flush()  # Otherwise a task that prints would print our buffer again.
        self.inherited = resident_bytes(setup.parent)
        self.pid = os.fork()
        if not self.pid:
            try:
                os.close(self.pipe)
                os.close(self._tasks)
                serve(lambda: (function, task), setup)
            finally:
                os._exit(1)

    def _spawn(self, function: Function, task: object, setup: Setup) -> None:
        import cloudpickle

        try:
            work = cloudpickle.dumps((function, task))
        except Exception as error:
            raise error if lacks_memory(error) else Unportable(f"cannot pickle the work: {error}") from None
        with _scratch_file() as file:
            free = 1 + max(file.fileno(), setup.tasks, setup.results)
            pickle.dump((sys.path, sys.getrecursionlimit()), file)
            pickle.dump((work, setup._replace(tasks=free, results=free + 1)), file)
            file.seek(0)
            copies = (file.fileno(), 0), (setup.tasks, free), (setup.results, free + 1)
            actions = [(os.POSIX_SPAWN_DUP2, *copy) for copy in copies]
            command = [sys.executable, "-P", "-c", _BOOT]
            self.pid = os.posix_spawn(sys.executable, command, os.environ, file_actions=actions)

    def send(self, task: object) -> None:
        """The next task, once the last has its result. If the worker has died, `collect` will say so."""
        with suppress(BrokenPipeError), open(self._tasks, "wb", closefd=False) as pipe:
            pickle.dump(task, pipe)

    def messages(self) -> list[Message]:
        """Read once from a pipe that is ready. If the worker has died, the message says how."""
        chunk = os.read(self.pipe, 1 << 20)
        if not chunk:
            return [self._cause_of_death()]
        found, buffer, self._heard = [], self._buffer, True
        buffer += chunk
        while len(buffer) >= 8 and len(buffer) >= (end := 8 + int.from_bytes(buffer[:8])):
            found.append(pickle.loads(buffer[8:end]))
            del buffer[:end]
        return found

    def _cause_of_death(self) -> Message:
        code = self._reap()
        if code == -signal.SIGKILL:
            return "killed", None
        # Native code aborts or exits when it is refused memory.
        if (code == -signal.SIGABRT or code >= 0) and address_cap() is not None:
            return "memory", None
        how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"status {code}"
        return "error", Crash(f"an engine's process ended with {how}")

    def memory(self, closely: bool = False) -> int:
        """The bytes that it adds to its parent's.

        A forked worker's size hides the parent's pages that it has copied by touching them, which can be most
        of a large graph. `closely` counts those anew, as often as a tenth of the time allows.
        """
        if not self.pid:
            return 0
        grown, began = resident_bytes(self.pid) - self.inherited, time.monotonic()
        if closely and self.inherited and began >= self._recount_at:
            private = private_bytes(self.pid)
            self._copied = 0 if private is None else max(0, private - grown)
            self._recount_at = began + 10 * (time.monotonic() - began)
        return max(0, grown + self._copied)

    def pause(self, paused: bool) -> None:
        """Not before its first message: until then, it has not arranged to die with its parent.

        A paused worker is stopped again each time, as `fg` after Ctrl-Z wakes them all.
        """
        if self.pid and self._heard and (paused or self._paused):
            self._paused = paused
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def kill(self) -> None:
        """A supervisor is asked to end, as it has the rest to clear up."""
        if self.pid:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGTERM if self._supervised else signal.SIGKILL)

    def stop(self) -> None:
        """Kill the process, and wait until it is gone."""
        self.kill()
        self._reap()
        if self.pipe >= 0:
            os.close(self.pipe)
            os.close(self._tasks)
            self.pipe = -1

    def _reap(self) -> int:
        pid, self.pid, code = self.pid, 0, 0
        if pid:
            with suppress(ChildProcessError):  # The caller may have told the system to reap its children.
                code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
            if self._supervised:
                with suppress(ProcessLookupError, PermissionError):  # The supervisor may have been killed.
                    os.killpg(pid, signal.SIGKILL)
        return code


def collect(workers: Collection[Worker], seconds: float | None) -> list[tuple[Worker, str, Any]]:
    """The workers' messages, after waiting up to so long for the first."""
    poll = select.poll()
    for worker in workers:
        poll.register(worker.pipe, select.POLLIN)
    ready = {pipe for pipe, _ in poll.poll(seconds and 1000 * seconds)}
    return [(worker, *message) for worker in workers if worker.pipe in ready for message in worker.messages()]


def stop_all(workers: Collection[Worker]) -> None:
    """They all get their signal before we wait for any."""
    for worker in workers:
        worker.kill()
    for worker in workers:
        worker.stop()


def _fill_standard_streams() -> None:
    """Open the null device on any that is closed. A pipe that took its number would get stray output."""
    while (null := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(null, True)
    os.close(null)


def _may_fork() -> bool:
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def _scratch_file() -> IO[bytes]:
    """In memory where that can be, as no folder may be writable."""
    with suppress(AttributeError, OSError):
        return open(os.memfd_create("task"), "w+b")
    import tempfile

    return tempfile.TemporaryFile()
