"""A time limit on a user's function that runs in this process."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

from msolreconf.solvers.processes.limits import alarm, in_main_thread


class Overdue(BaseException):
    """Not an Exception, so that the solver does not catch it by accident."""


def within(seconds: float | None, function: Callable[[], object]) -> object:
    """The function's value. Raises Overdue after this long."""
    if seconds is None:
        return function()
    if not in_main_thread():
        return _in_new_thread(seconds, function)
    with alarm(_ring, seconds, 0.5):
        return function()


def _ring(*_: object) -> None:
    raise Overdue


def _in_new_thread(seconds: float, function: Callable[[], object]) -> object:
    """Only the main thread gets signals. So a thread that is overdue is interrupted, and not waited for."""
    import ctypes

    outcome: Future[object] = Future()

    def run() -> None:
        try:
            outcome.set_result(function())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    if wait([outcome], seconds).done:
        return outcome.result()
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(Overdue))
    raise Overdue
