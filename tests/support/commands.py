"""Running the command line as a user does, in a process of its own."""

import json
import resource
import subprocess
import sys
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "msolreconf"]

# Seven vertices, on which moving the independent set {3, 6, 7} to {4, 5, 7} needs a detour through 1.
GRAPH = "p edge 7 7\ne 1 2\ne 1 3\ne 2 7\ne 3 4\ne 3 5\ne 4 6\ne 5 6\n"
SETS = "s 3 6 7\nt 4 5 7\n"


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def spawn(*words, cwd=None, stdin="", cpu_seconds=120, megabytes=None, command=COMMAND):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        if megabytes is not None:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    done = subprocess.run(
        [*command, *map(str, words)],
        cwd=cwd,
        input=stdin,
        capture_output=True,
        text=True,
        preexec_fn=cap,
        timeout=300,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Run(done.returncode, done.stdout, done.stderr)
