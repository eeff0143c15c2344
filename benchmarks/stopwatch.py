"""Run one command under a time limit, end whatever it started, and print what it cost as JSON.

    python -S stopwatch.py SECONDS STDOUT STDERR COMMAND...

This is a small process of its own because Linux starts a child's peak memory at its parent's, and
because it must outlive a killed harness for long enough to end the command. It imports nothing of ours.
"""

from __future__ import annotations

import ctypes
import json
import os
import signal
import sys
import time
from contextlib import suppress

_SET_CHILD_SUBREAPER = 36
_SIGNALS = {signal.SIGCHLD, signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_SAMPLE_SECONDS = 0.5


def descendants() -> list[int]:
    children: dict[int, list[int]] = {}
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
            children.setdefault(int(stat.read().rpartition(b")")[2].split()[1]), []).append(int(name))
    found = [os.getpid()]
    for pid in found:
        found += children.pop(pid, [])
    return found[1:]


def kilobytes(pid: int) -> int:
    """The proportional set size: a page that forked processes share counts once in their sum."""
    with suppress(OSError), open(f"/proc/{pid}/smaps_rollup") as summary:
        return sum(int(line.split()[1]) for line in summary if line.startswith("Pss:"))
    return 0


def main() -> int:
    limit, stdout, stderr, *command = sys.argv[1:]
    owner = os.getppid()
    ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # Orphans become our children.
    signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [(os.devnull, os.O_RDONLY), (stdout, writing), (stderr, writing)]
    actions = [(os.POSIX_SPAWN_OPEN, number, *stream, 0o666) for number, stream in enumerate(streams)]
    began = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=actions, setsigmask=(), setsid=True)
    code, peak = None, 0
    try:
        while (left := began + float(limit) - time.perf_counter()) > 0:
            woken = signal.sigtimedwait(_SIGNALS, min(left, _SAMPLE_SECONDS))
            if (woken and woken.si_signo != signal.SIGCHLD) or os.getppid() != owner:
                return 130
            ended, status, usage = os.wait4(child, os.WNOHANG)
            if ended:
                code, peak = os.waitstatus_to_exitcode(status), max(peak, usage.ru_maxrss)
                break
            # The kernel knows the peak of each process, but not that of their sum.
            if len(family := descendants()) > 1:
                peak = max(peak, sum(map(kilobytes, family)))
        seconds = time.perf_counter() - began
        if code is None:  # A command that is killed reports no peak of its own.
            peak = max(peak, sum(map(kilobytes, descendants())))
    finally:
        while family := descendants():
            for pid in family:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            with suppress(ChildProcessError):
                os.wait()
    print(json.dumps({"code": code, "seconds": seconds, "megabytes": peak / 1024}))
    return 0


if __name__ == "__main__":
    sys.exit(main())
