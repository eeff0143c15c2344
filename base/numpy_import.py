"""Importing numpy so that its library for linear algebra, OpenBLAS, does no harm."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_SETTING = "OPENBLAS_NUM_THREADS"
_NUMPY_BYTES = 96 << 20


@contextmanager
def importing_numpy() -> Iterator[None]:
    """OpenBLAS gets no threads, as a process with threads cannot fork its workers."""
    if "numpy" not in sys.modules:
        import mmap

        # Under `ulimit -v` this raises an error, where OpenBLAS would exit with 1, which means no.
        mmap.mmap(-1, _NUMPY_BYTES, mmap.MAP_PRIVATE).close()
    unset = _SETTING not in os.environ
    os.environ.setdefault(_SETTING, "1")
    try:
        yield
    finally:
        if unset:
            del os.environ[_SETTING]
