"""A worker process that answers tasks on a pipe, and its parent, the keeper.

The keeper does nothing but watch: when the worker dies, the process that asked for the work dies, or it is
told to stop, it ends everything the worker started. A thread could not do that, since a task may hold the
interpreter's lock for hours.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from ...base.errors import InputError

Outcome = bytes | None
"""A pickled (result, exception), or None if the worker died first."""
HELD_SIGNALS = {signal.SIGINT, signal.SIGTERM}
"""Blocked in a keeper from its fork on, so that neither ends it before it has cleared up."""

_GRACE_SECONDS = 0.5


def receive(pipe: Connection) -> Outcome:
    try:
        return pipe.recv_bytes()
    except (EOFError, OSError):
        return None


def _attempt(function: Callable[[Any], Any], task: object) -> bytes:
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


def keep(
    function: Callable[[Any], Any], pipe: Connection, owner: int, inherited: Iterable[Connection] = ()
) -> NoReturn:
    """Be the keeper of one worker that answers the tasks on `pipe`, for as long as `owner` lives."""
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, HELD_SIGNALS)
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        for other in inherited:
            other.close()
        _adopt_orphans()
        if (worker := os.fork()) == 0:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, HELD_SIGNALS)
            while True:
                pipe.send_bytes(_attempt(function, pipe.recv()))
        deadline = None
        while os.waitpid(worker, os.WNOHANG)[0] == 0:
            if deadline is None and (os.getppid() != owner or signal.SIGTERM in signal.sigpending()):
                os.kill(worker, signal.SIGINT)  # Lets the task remove its files.
                deadline = time.monotonic() + _GRACE_SECONDS
            if deadline is not None and time.monotonic() > deadline:
                break
            time.sleep(0.02)
        while children := _children():
            for child in children:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
        os.killpg(0, signal.SIGKILL)
    finally:
        os._exit(1)


def _adopt_orphans() -> None:
    """On Linux, inherit the descendants whose parents die, even those that left our process group."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            set_child_subreaper = 36
            ctypes.CDLL(None).prctl(set_child_subreaper, 1, 0, 0, 0)


def _children() -> list[int]:
    """Our child processes, where the system has a /proc that tells."""
    found = []
    for name in filter(str.isdigit, os.listdir("/proc") if sys.platform == "linux" else ()):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
            if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(name))
    return found
