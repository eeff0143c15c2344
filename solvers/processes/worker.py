"""One task in a process of its own, which can be paused, measured and killed at any moment.

A SAT solver or a diagram library cannot be interrupted from Python, so limits are kept from outside. The
process is forked where that is safe. Where the caller has threads it is a fresh interpreter, which needs no
main guard in the caller's script either.
"""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, NoReturn

from ...base.errors import Crash, Error
from .limits import address_cap, private_bytes, resident_bytes
from .progress import Progress

Task = Callable[[Progress], Any]
"""Picklable, as are its result and the errors of ours that it raises."""
Message = tuple[str, Any]
"""('progress', (bound, states, note)), at last ('result', value), ('error', error) or ('memory', None)."""

_BOOT = (
    "import pickle, sys; sys.path[:], limit = pickle.load(sys.stdin.buffer); sys.setrecursionlimit(limit); "
    "from msolreconf.solvers.processes.worker import serve_fresh; serve_fresh()"
)


class Worker:
    def __init__(self, task: Task, memory: int) -> None:
        self._buffer = bytearray()
        self.inherited = 0
        """The size of the parent at the fork."""
        self._copied = 0
        self._recount_at = 0.0
        self._heard = False
        self._paused = False
        self.pid = 0
        self.pipe, writer = os.pipe()
        # Ctrl-C stays blocked in the worker for good: it is the parent that answers it.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
        try:
            try:
                if _may_fork():
                    self._fork(task, memory, writer)
                else:
                    self._spawn(task, memory, writer)
            finally:
                os.close(writer)
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        except BaseException:
            self.stop()
            raise

    def _fork(self, task: Task, memory: int, writer: int) -> None:
        parent = os.getpid()
        self.inherited = resident_bytes(parent)
        self.pid = os.fork()
        if not self.pid:
            try:
                os.close(self.pipe)
                _serve(task, memory, writer, parent)
            finally:
                os._exit(1)

    def _spawn(self, task: Task, memory: int, writer: int) -> None:
        with _scratch_file() as file:
            pickle.dump((sys.path, sys.getrecursionlimit()), file)
            pickle.dump((task, memory, os.getpid()), file)
            file.seek(0)
            streams = [(os.POSIX_SPAWN_DUP2, file.fileno(), 0), (os.POSIX_SPAWN_DUP2, writer, 1)]
            command = [sys.executable, "-P", "-c", _BOOT]
            self.pid = os.posix_spawn(sys.executable, command, os.environ, file_actions=streams)

    def messages(self) -> Iterator[Message]:
        """Read once from a pipe that is ready. A worker that died gives the last message it could not."""
        chunk = os.read(self.pipe, 1 << 20)
        if not chunk:
            yield self._obituary()
        buffer, self._heard = self._buffer, True
        buffer += chunk
        while len(buffer) >= 8 and len(buffer) >= (end := 8 + int.from_bytes(buffer[:8])):
            message = pickle.loads(buffer[8:end])
            del buffer[:end]
            yield message

    def _obituary(self) -> Message:
        code = self._reap()
        # The kernel kills when memory runs out, and native code aborts when it is refused some.
        if code == -signal.SIGKILL or (code == -signal.SIGABRT and address_cap() is not None):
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
        """Not before its first word, which says that it will die with its parent.

        A paused worker is stopped again each time, as `fg` after Ctrl-Z wakes them all.
        """
        if self.pid and self._heard and (paused or self._paused):
            self._paused = paused
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def kill(self) -> None:
        if self.pid:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def stop(self) -> None:
        """Kill the process, and wait until it is gone."""
        self.kill()
        self._reap()
        if self.pipe >= 0:
            os.close(self.pipe)
            self.pipe = -1

    def _reap(self) -> int:
        pid, self.pid = self.pid, 0
        with suppress(ChildProcessError):  # The caller may have told the system to reap its children.
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) if pid else 0
        return 0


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


def serve_fresh() -> NoReturn:
    writer = os.dup(1)
    os.dup2(2, 1)
    task, memory, parent = pickle.load(sys.stdin.buffer)
    _serve(task, memory, writer, parent)


def _serve(task: Task, memory: int, writer: int, parent: int) -> NoReturn:
    _die_with(parent)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    if (cap := address_cap()) is not None:
        memory = min(memory, cap // 2)  # Tables sized in advance are mapped whole, beside the libraries.
    gc.freeze()  # The collector need not walk, and so copy, what the parent made.
    with open(writer, "wb") as pipe:

        def send(message: Message) -> None:
            data = pickle.dumps(message)
            pipe.write(len(data).to_bytes(8) + data)
            pipe.flush()

        began, sent = time.monotonic(), 0

        def tell(progress: Progress) -> None:
            nonlocal sent
            if sent < 300 + 50 * (time.monotonic() - began):  # Thousands of layers a second are no news.
                sent += 1
                send(("progress", (progress.bound, progress.states, progress.note)))

        try:
            progress = Progress(memory=memory, listener=tell)
            tell(progress)
            send(("result", task(progress)))
        except MemoryError:
            send(("memory", None))
        except BaseException as error:
            send(("error", as_error(error)))
    os._exit(0)


def _die_with(parent: int) -> None:
    """On Linux even a parent that is killed leaves no worker behind. Elsewhere the next report ends it."""
    with suppress(ImportError, OSError, AttributeError):
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != parent:
        os._exit(1)


def as_error(error: BaseException) -> Error:
    """Our own errors as they are; anything else is a fault, told with the place that raised it."""
    if isinstance(error, Error):
        return error
    import traceback

    frames = traceback.extract_tb(error.__traceback__)[-3:]
    places = " > ".join(f"{os.path.basename(frame.filename)}:{frame.lineno}" for frame in frames)
    return Crash(f"unexpected {type(error).__name__} at {places}: {error}")
