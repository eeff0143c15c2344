"""Limits on a run, and how much of the machine there is."""

from __future__ import annotations

import os
import resource
from contextlib import suppress
from typing import NamedTuple


class Limits(NamedTuple):
    seconds: float | None = None
    megabytes: float | None = None
    """Resident memory, of all engines together. Without it, most of the machine's."""
    jobs: int | None = None
    """How many engines may run at once. Without it, one for each core."""

    @property
    def bytes(self) -> int:
        return int(_machine_memory() * 0.8 if self.megabytes is None else self.megabytes * 2**20)

    @property
    def cores(self) -> int:
        if self.jobs is not None:
            return self.jobs
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def physical_memory() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _machine_memory() -> int:
    total = physical_memory()
    for path in "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes":
        with suppress(OSError, ValueError), open(path) as container:
            return min(total, int(container.read()))
    return total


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
        with suppress(OSError), open(f"/proc/{pid}/statm") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        return 0
    import subprocess

    return 1024 * int(subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True).stdout or 0)
