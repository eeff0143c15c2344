"""A real Dask scheduler with two workers on loopback, and tasks and probes for tests of worker pools."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import pytest

TESTS = Path(__file__).parents[1]
ENVIRONMENT = {
    **os.environ,
    "PYTHONPATH": os.pathsep.join(filter(None, [str(TESTS), os.environ.get("PYTHONPATH")])),
}

# `dashboard=False` leaves a small HTTP server for health checks, so that is put on loopback too.
LOOPBACK = "host='127.0.0.1', port=0, dashboard=False, dashboard_address='127.0.0.1:0'"
NODE = """
{}
import asyncio, distributed
async def main():
    async with distributed.{} as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(main())
"""


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list
    join: Callable
    """Starts one more worker, after any Python code that it is given, and returns its address."""


@contextmanager
def cluster(folder, workers=2, before=""):
    """Each process works in its own empty folder, so no relative path of the client means anything there.

    The scheduler first runs the code `before`.
    """
    pytest.importorskip("distributed", reason="the cluster extra is not installed")
    nodes = []

    def start(constructor, before):
        home = folder / f"node{len(nodes)}"
        home.mkdir()
        with open(home / "log", "w") as log:
            command = [sys.executable, "-c", NODE.format(before, constructor)]
            environment = {**ENVIRONMENT, "TMPDIR": str(home)}
            nodes.append(
                subprocess.Popen(command, cwd=home, env=environment, stdout=subprocess.PIPE, stderr=log)
            )
        return nodes[-1]

    def address_of(node):
        address = node.stdout.readline().decode().strip()
        assert address.startswith("tcp://127.0.0.1:")
        return address

    def worker(before=""):
        return start(f"Worker({address!r}, nthreads=1, {LOOPBACK})", before)

    try:
        scheduler = start(f"Scheduler({LOOPBACK})", before)
        address = address_of(scheduler)
        started = [worker() for _ in range(workers)]
        list(map(address_of, started))
        yield Cluster(address, scheduler, started, lambda before="": address_of(worker(before)))
    finally:
        for node in reversed(nodes):
            node.kill()
            node.communicate()


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.02)
    return value


def alive(pid):
    """Whether the process runs. A zombie that nobody has reaped yet does not."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def square(number):
    return number * number


def misbehave(task):
    """Do what the task's first word says, with the file that it names for a memory."""
    action, note = task[0], Path(task[1])
    if action == "raise":
        raise KeyError("planted")
    if action == "die" or (action == "die once" and not note.exists()):
        note.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    if action == "kill the Dask worker":  # It is the parent of this process's supervisor.
        status = Path(f"/proc/{os.getppid()}/stat").read_text()
        os.kill(int(status.rpartition(")")[2].split()[1]), signal.SIGKILL)
        time.sleep(120)
    if action == "hang" or (action == "hang once" and not note.exists()):
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        children = [subprocess.Popen(["sleep", "120"], start_new_session=apart) for apart in (False, True)]
        draft = note.with_suffix(".draft")
        draft.write_text(json.dumps([os.getpid(), os.getppid(), *(child.pid for child in children)]))
        draft.rename(note)
        time.sleep(120)
    return action


def hanging(note):
    """The worker, its supervisor and its two children, once a `hang` task has started them."""
    until(note.exists)
    return json.loads(note.read_text())
