"""Making sure that no process outlives the one that asked for its work.

A supervisor is a worker's parent, and only watches. When the worker dies, or the process that asked for the
work dies or sends SIGTERM, it ends everything that the worker started. A thread could not do that, since a
task may hold the interpreter's lock for hours.
"""

from __future__ import annotations

import os
import signal
import sys
import time
from contextlib import suppress

_GRACE_SECONDS = 0.5
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def die_with(parent: int) -> None:
    """On Linux even a parent that is killed leaves no worker behind. Elsewhere the next report ends it."""
    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def supervise(owner: int) -> int:
    """Fork, and become the supervisor. Only the new process returns, with the supervisor's process id.

    SIGINT and SIGTERM are blocked, so that neither ends the supervisor before it has cleared up.
    """
    supervisor = os.getpid()
    os.setsid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)  # Orphans become our children, even those that left the process group.
    if (worker := os.fork()) == 0:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        return supervisor
    try:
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


def _prctl(option: int, value: int) -> None:
    with suppress(ImportError, OSError, AttributeError, MemoryError):
        import ctypes

        ctypes.CDLL(None).prctl(option, value, 0, 0, 0)


def _children() -> list[int]:
    """Our child processes, where the system has a /proc that tells."""
    found = []
    for name in filter(str.isdigit, os.listdir("/proc") if sys.platform == "linux" else ()):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
            if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(name))
    return found
