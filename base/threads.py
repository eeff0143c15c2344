"""Loading numpy without its threads for linear algebra: a process with threads cannot fork its workers."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

_SETTING = "OPENBLAS_NUM_THREADS"


@contextmanager
def single_threaded() -> Iterator[None]:
    """Import numpy inside this block."""
    unset = _SETTING not in os.environ
    os.environ.setdefault(_SETTING, "1")
    try:
        yield
    finally:
        if unset:
            del os.environ[_SETTING]
