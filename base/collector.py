"""Keeping the garbage collector out of work that builds millions of objects and no cycles."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Also a decorator. Each full collection would walk all that was built so far, and free nothing."""
    running = gc.isenabled()
    if running:  # Otherwise another thread may have paused it, and may be about to start it again.
        gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
