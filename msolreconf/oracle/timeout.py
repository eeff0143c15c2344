"""A time limit on a user's function that runs in this process."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait


class Overdue(BaseException):
    """Not an Exception, so that the solver does not catch it by accident."""


def within(seconds: float | None, function: Callable[[], object]) -> object:
    """The function's value. Raises Overdue after this long."""
    if seconds is None:
        return function()
    in_main_thread = threading.current_thread() is threading.main_thread()
    return (_under_alarm if in_main_thread else _in_new_thread)(seconds, function)


def _under_alarm(seconds: float, function: Callable[[], object]) -> object:
    """An alarm that was already set, as by pytest-timeout, is put back."""

    def ring(*_: object) -> None:
        raise Overdue

    began = time.monotonic()
    handler = signal.signal(signal.SIGALRM, ring)
    pending, interval = signal.setitimer(signal.ITIMER_REAL, seconds, 0.5)
    try:
        return function()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:
            signal.setitimer(signal.ITIMER_REAL, max(pending - (time.monotonic() - began), 0.001), interval)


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
