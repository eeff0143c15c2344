"""Standard output, and files that a command writes."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Collection, Iterable, Mapping

from msolreconf.base.errors import InputError
from msolreconf.graphs.text import check_writable

_BATCH = 1 << 16


def prepare_streams() -> None:
    """σ, φ and vertex names must not fail on a terminal that lacks them.

    A file or a pipe gets UTF-8, in any locale, so that `verify` reads back the names that `check` wrote.
    """
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
            if not stream.isatty() and "PYTHONIOENCODING" not in os.environ:
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def print_lines(lines: Iterable[str], *, needed: bool = False) -> None:
    """Unless the lines are `needed`, a reader that is gone, as `head` soon is, changes no exit status."""
    if sys.stdout is None:
        if needed:
            raise InputError("standard output: cannot write it: it is closed")
        return
    try:
        # In batches, as a write for each line is slow where PYTHONUNBUFFERED is set.
        batch, size = [], 0
        for line in lines:
            batch.append(line)
            if (size := size + len(line) + 1) > _BATCH:
                sys.stdout.write("\n".join([*batch, ""]))
                batch, size = [], 0
        sys.stdout.write("\n".join([*batch, ""]))
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output: cannot write it: {str(error.strerror).lower()}") from None
        if needed:
            raise


def print_json(data: Mapping[str, object]) -> None:
    print_lines([json.dumps(data)])


def check_outputs(paths: Mapping[str, str | None], inputs: Collection[str | None]) -> None:
    """`check_writable` for each option's file. No two may be the same."""
    taken: dict[str, str] = {}
    for option, path in paths.items():
        if path is not None:
            check_writable(path, inputs)
            if (other := taken.setdefault(os.path.realpath(path), option)) != option:
                raise InputError(f"{paths[other]}: {other} and {option} name the same file")
