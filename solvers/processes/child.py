"""What runs inside a worker's process."""

from __future__ import annotations

import gc
import os
import pickle
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

from .failures import Unportable, as_error, lacks_memory
from .limits import address_cap
from .progress import Progress
from .supervisor import die_with, supervise

Function = Callable[[Any, Progress], Any]
Message = tuple[str, Any]
"""For each task, any number of ('progress', (bound, states, note, stage, new best)) and ('part', value).

Then ('result', value), or else the last one: ('error', one of ours), ('memory', None) or ('killed', None).
"""
_STACK_BYTES = 8 << 20
"""The usual `ulimit -s`. The diagram library recurses once for each variable, and needs that much."""


class Setup(NamedTuple):
    parent: int
    tasks: int
    results: int
    """The descriptors of the two pipes."""
    memory: int | None
    supervised: bool


def serve_fresh() -> NoReturn:
    work, setup = pickle.load(sys.stdin.buffer)

    def load() -> Any:
        try:
            return pickle.loads(work)
        except Exception as error:
            raise Unportable(f"a fresh interpreter cannot load the work: {error!r}") from error

    os.set_inheritable(setup.tasks, False)
    os.set_inheritable(setup.results, False)
    serve(load, setup)


def serve(load: Callable[[], tuple[Function, Any]], setup: Setup) -> NoReturn:
    """`load` gives the function and the first task. It may start threads, so it comes after the last fork."""
    die_with(supervise(setup.parent) if setup.supervised else setup.parent)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])  # Ctrl-C is for the parent to answer.
    gc.freeze()  # The collector need not walk, and so copy, what the parent made.
    # A supervised function may need signals, which only the main thread gets.
    if setup.supervised or not 0 <= resource.getrlimit(resource.RLIMIT_STACK)[0] < _STACK_BYTES:
        _work(load, setup)
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=_work, args=(load, setup))
    try:
        thread.start()
    except RuntimeError:  # No room for that stack either.
        _work(load, setup)
    thread.join()
    os._exit(1)


def _work(load: Callable[[], tuple[Function, Any]], setup: Setup) -> NoReturn:
    memory, cap = setup.memory, address_cap()
    if memory is not None and cap is not None:
        memory = min(memory, cap // 2)  # Tables sized in advance are mapped whole, beside the libraries.
        os.environ["RUST_BACKTRACE"] = "0"  # A library that lacks the memory for a backtrace hangs.
    began, sent, told = time.monotonic(), 0, Progress()

    def send(*message: Any) -> None:
        data = pickle.dumps(message)
        results.write(len(data).to_bytes(8) + data)
        results.flush()

    def tell(progress: Progress) -> None:
        nonlocal sent
        best = None if progress.best is told.best else progress.best
        due = sent < 300 + 50 * (time.monotonic() - began)  # A bound can rise thousands of times a second.
        if due or best is not None or progress.stage != told.stage:
            sent, told.stage, told.best = sent + 1, progress.stage, progress.best
            send("progress", (progress.bound, progress.states, progress.note, progress.stage, best))

    with open(setup.tasks, "rb") as tasks, open(setup.results, "wb") as results:
        try:
            tell(Progress())
            function, task = load()
            while True:
                progress = Progress(memory=memory, listener=tell)
                progress.share = lambda part: send("part", part)
                send("result", function(task, progress))
                task = pickle.load(tasks)
        except BaseException as error:
            send(*(("memory", None) if lacks_memory(error) else ("error", as_error(error))))
        finally:
            os._exit(0)
