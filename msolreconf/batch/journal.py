"""The results file: JSON Lines that one run at a time appends to, and that survive a kill at any moment."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from msolreconf.base.errors import InputError, warn

VERSION = 1
Record = dict[str, Any]

_OPENING = b'{"version": '
_REQUIRED = {"key": str, "line": int, "row": dict, "answer": str, "limits": dict}


def encode(record: Record) -> bytes:
    """The version comes first, by which a torn line is known for ours."""
    stamp = {"version": VERSION}
    return json.dumps(stamp | record | stamp).encode() + b"\n"


class Journal:
    """A results file, and beside it the records that were set aside because no row asks for them now."""

    def __init__(self, path: str) -> None:
        self.path = os.path.realpath(path) if os.path.islink(path) else path
        self.aside_path = f"{self.path}.old"
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: results need a plain file, or '-' for standard output")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out. The system frees the lock of a killed run, and forks do not inherit it."""
        path = f"{self.path}.lock"
        with _writing(self.path):
            descriptor = _lock(path)
        if descriptor is None:
            raise InputError(f"{self.path}: another run is writing to it; wait, or choose another --output")
        try:
            yield
        finally:
            with suppress(OSError):
                os.unlink(path)
            os.close(descriptor)

    def read(self) -> tuple[list[Record], list[Record]]:
        """The current records, and those set aside."""
        return list(_records(self.path)), list(_records(self.aside_path))

    def rewrite(self, records: Iterable[Record], aside: Iterable[Record]) -> None:
        """A kill between the steps leaves a record in both files, never in neither."""
        remaining = dict.fromkeys(map(encode, aside))
        if remaining:
            _replace(
                self.aside_path, b"".join(dict.fromkeys(map(encode, _records(self.aside_path))) | remaining)
            )
        _replace(self.path, b"".join(map(encode, records)))
        if remaining:
            _replace(self.aside_path, b"".join(remaining))
        else:
            with suppress(OSError):
                os.unlink(self.aside_path)

    def append(self, record: Record) -> None:
        with _writing(self.path):
            _write(self.path, "ab", encode(record))


def _lock(path: str) -> int | None:
    """The descriptor that holds the lock, or None if another run has it."""
    while True:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            os.lockf(descriptor, os.F_TLOCK, 0)
        except (BlockingIOError, PermissionError):
            os.close(descriptor)
            return None
        except OSError:  # Some network file systems have no locks.
            warn(f"{path}: cannot be locked, so nothing keeps a second run out")
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(path)):
                return descriptor
        os.close(descriptor)  # The last holder removed the file while we were opening it.


def _records(path: str) -> Iterator[Record]:
    try:
        with open(path, "rb") as file:
            for number, line in enumerate(file, 1):
                if line.strip() and (record := _record(line, f"{path}:{number}")):
                    yield record
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {str(error.strerror).lower()}") from None


def _record(line: bytes, place: str) -> Record | None:
    """None for a last line that a kill or a power cut left unfinished."""
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        if not line.endswith(b"\n") and _OPENING.startswith(line[: len(_OPENING)].rstrip(b"\0")):
            return None
        record = None
    if isinstance(record, dict) and type(record.get("version")) is int and record["version"] > VERSION:
        raise InputError(
            f"{place}: these results have format version {record['version']}, "
            f"and this msolreconf reads version {VERSION}; upgrade it, or choose another --output"
        )
    if not isinstance(record, dict) or not all(isinstance(record.get(k), t) for k, t in _REQUIRED.items()):
        raise InputError(
            f"{place}: this is not a batch result; choose another --output, "
            "or if the line is damaged, delete it and its row will run again"
        )
    return record


def _replace(path: str, data: bytes) -> None:
    """Unlike `write_text` this syncs, for a power cut, and reuses the draft that a kill left behind."""
    draft = f"{path}.draft"
    with _writing(path):
        with suppress(FileNotFoundError), open(path, "r+b") as file:
            if file.read() == data:
                return
        try:
            _write(draft, "wb", data)
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(path).st_mode)
            os.replace(draft, path)
        finally:
            with suppress(OSError):
                os.unlink(draft)


def _write(path: str, mode: str, data: bytes) -> None:
    with open(path, mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "its directory does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise InputError(
            f"{path}: cannot write it: {str(cause).lower()}; --output names another file"
        ) from None
