"""Telling a lack of memory, and a kill from outside, from a fault of ours."""

from __future__ import annotations

import errno
import os
import re

from ...base.errors import Crash, Error, InstallError
from ...base.libraries import not_installed
from .limits import address_cap

# How the loader, the interpreter and the diagram library say that they were refused address space.
_REFUSALS = "failed to map segment|map zero-fill|allocate memory|new thread|without exception|ThreadPoolBuild"


class Killed(Error):
    """A process got SIGKILL from outside. A pool runs a task that raises this again."""


class Unportable(Error):
    """The work for a fresh interpreter could not be pickled, or could not be unpickled there."""


def lacks_memory(error: BaseException | None) -> bool:
    """Whether it comes from a lack of memory. Under `ulimit -v`, that is often a library that cannot load."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if address_cap() is not None and not isinstance(error, Error) and re.search(_REFUSALS, str(error)):
            return True
        error = error.__cause__  # Its context may be any exception that our caller was handling.
    return False


def as_error(error: BaseException) -> Error:
    """Our own errors as they are. All else but a missing library is a fault, told with its place."""
    if isinstance(error, Error):
        return error
    if missing := not_installed(error):
        return missing
    import traceback

    frames = traceback.extract_tb(error.__traceback__)[-3:]
    places = " > ".join(f"{os.path.basename(frame.filename)}:{frame.lineno}" for frame in frames)
    return Crash(f"unexpected {type(error).__name__} at {places}: {error}")


def as_fault(error: BaseException) -> Error:
    """`as_error` for one task among many. A broken install would spoil them all, and so is raised."""
    if isinstance(error := as_error(error), InstallError):
        raise error
    return error
