"""Limits on a run, and how much of the machine there is."""

from __future__ import annotations

import os
import resource
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate
from typing import NamedTuple


class Limits(NamedTuple):
    seconds: float | None = None
    megabytes: float | None = None
    """Resident memory, of all engines together. Without it, most of what is available."""
    jobs: int | None = None
    """How many engines may run at once. Without it, one for each core."""

    @property
    def bytes(self) -> int:
        return int(available_memory() * 0.8 if self.megabytes is None else self.megabytes * 2**20)

    @property
    def cores(self) -> int:
        if self.jobs is not None:
            return self.jobs
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_main_thread() -> bool:
    """Only that thread may handle signals."""
    return threading.current_thread() is threading.main_thread()


@contextmanager
def alarm(ring: Callable[..., None], first: float, every: float) -> Iterator[None]:
    """A timer for this block. One that was already set, as by pytest-timeout, is put back."""
    began, handler = time.monotonic(), signal.signal(signal.SIGALRM, ring)
    pending, interval = signal.setitimer(signal.ITIMER_REAL, first, every)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:
            signal.setitimer(signal.ITIMER_REAL, max(pending - (time.monotonic() - began), 0.001), interval)


def available_memory(root: str = "/") -> int:
    """The machine's memory, or the least limit on this process's cgroup or on one above it.

    Slurm limits the job and the step, above the task's own cgroup; systemd limits a unit or any of its
    slices. In a container, only the top of the path may be mounted. Past `memory.high`, a process crawls.
    """
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for line in _read(f"{root}proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:  # Version 2
            mount, files = "", ["memory.max", "memory.high"]
        else:
            mount, files = controllers, ["memory.limit_in_bytes"] * ("memory" in controllers.split(","))
        for folder in accumulate(f"{part}/" for part in path.split("/")):
            texts = (_read(f"{root}sys/fs/cgroup/{mount}{folder}{name}") for name in files)
            limits += [int(text) for text in texts if text.strip().isdigit()]
    return min(limits)


def _read(path: str) -> str:
    with suppress(OSError), open(path, errors="surrogateescape") as file:
        return file.read()
    return ""


def address_cap() -> int | None:
    """The bytes that `ulimit -v` or `-d` lets one process map, used or not. Cluster schedulers set these."""
    caps = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min((cap for cap in caps if cap != resource.RLIM_INFINITY), default=None)


def private_bytes(pid: int) -> int | None:
    """The resident memory that no other process shares, where the system tells. This takes far longer."""
    with suppress(OSError), open(f"/proc/{pid}/smaps_rollup") as file:
        return 1024 * sum(int(line.split()[1]) for line in file if line.startswith("Private_"))
    return None


def resident_bytes(pid: int) -> int:
    """The process's resident memory; 0 if it is gone."""
    if os.path.isdir("/proc/self"):
        return int((_read(f"/proc/{pid}/statm") or "0 0").split()[1]) * os.sysconf("SC_PAGE_SIZE")
    import subprocess

    return 1024 * int(subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True).stdout or 0)
