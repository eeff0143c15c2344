"""Reading and writing whole text files. Every file that a user names passes through here."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple

from ..base.errors import InputError
from .decoding import decode
from .input_size import MAX_BYTES, check_bytes

_CHUNK = 2**16
_MAX_LAYERS = 3


def source_name(path: str) -> str:
    """What messages call the file at `path`."""
    return "<stdin>" if path == "-" else path


def read_text(path: str) -> str:
    """The text of a file, or of standard input for '-': unpacked, decoded, and with plain line ends."""
    return Reader(path).text([])


class Reader:
    """An open file, or standard input for '-', whose every failure is an InputError."""

    def __init__(self, path: str) -> None:
        self.place, self._path = source_name(path), path
        self.file: io.BufferedIOBase
        if path != "-":
            with self._reading():
                self.file = open(path, "rb")  # noqa: SIM115
        elif sys.stdin is None:
            raise InputError(f"{self.place}: standard input is closed")
        else:  # In a notebook it has no buffer.
            with self._reading():
                self.file = getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())

    def __del__(self) -> None:
        if self._path != "-" and hasattr(self, "file"):
            self.file.close()

    def read(self, most: int) -> bytes:
        """What has arrived. It waits only if nothing has."""
        with self._reading():
            return getattr(self.file, "read1", self.file.read)(most)

    def text(self, before: Sequence[bytes]) -> str:
        """The whole text, given the pieces that were read before. An empty one was the end of the file."""
        what = "the input" if self._path == "-" else "the file"
        if self._path != "-":
            check_bytes(os.fstat(self.file.fileno()).st_size, self.place, what)
        data = b"".join([*before, *(() if b"" in before else _chunks(self.read, self.place, what))])
        for _ in range(_MAX_LAYERS):
            if (packed := compression(data)) is None:
                break
            data = _unpack(data, packed, self.place)
        return decode(data, self.place)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except FileNotFoundError:
            raise InputError(
                f"{self.place or repr(self.place)}: no such file{_similar_file(self._path)}"
            ) from None
        except (OSError, ValueError) as error:
            raise InputError(f"{self.place}: cannot read it: {_reason(self._path, error)}") from None


def _chunks(read: Callable[[int], bytes], place: str, what: str) -> Iterator[bytes]:
    size = 0
    while chunk := read(_CHUNK):
        size += len(chunk)
        check_bytes(size, place, what)
        yield chunk


def _similar_file(path: str) -> str:
    import difflib

    folder, name = os.path.split(path)
    try:
        close = difflib.get_close_matches(name, os.listdir(folder or ".")[:2000], 1, 0.8)
    except OSError:
        return ""
    return f"; did you mean {os.path.join(folder, close[0])}?" if close else ""


def _reason(path: str, error: Exception) -> str:
    if os.path.isdir(path):
        return "it is a directory, not a file"
    if isinstance(error, FileNotFoundError):
        return "its directory does not exist"
    return (getattr(error, "strerror", None) or str(error)).lower()


class Compression(NamedTuple):
    name: str
    open: Callable[[IO[bytes]], io.BufferedIOBase]
    damage: type[Exception] = OSError


def compression(data: bytes) -> Compression | None:
    """gzip, bzip2 or xz, if the data begin as one of them."""
    if data.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        return Compression("gzip", gzip.open, zlib.error)
    if data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90", b""):
        import bz2

        return Compression("bzip2", bz2.open)
    if data.startswith(b"\xfd7zXZ\0"):
        import lzma

        return Compression("xz", lzma.open, lzma.LZMAError)
    return None


@contextmanager
def unpacking(packed: Compression | None, place: str) -> Iterator[None]:
    """Whatever goes wrong with compressed data in this block becomes an InputError."""
    if packed is None:
        yield
        return
    try:
        yield
    except EOFError:
        raise InputError(f"{place}: the {packed.name} data is cut short; is the file complete?") from None
    except MemoryError:  # An xz header may ask for a dictionary of gigabytes.
        raise InputError(
            f"{place}: there is not enough memory to decompress the {packed.name} data"
        ) from None
    except (OSError, packed.damage) as error:
        raise InputError(f"{place}: the {packed.name} data is damaged ({error})") from None


def _unpack(data: bytes, packed: Compression, place: str) -> bytes:
    def chunks() -> Iterator[bytes]:
        with packed.open(io.BytesIO(data)) as stream:
            yield from _chunks(stream.read, place, "the decompressed text")

    with unpacking(packed, place):
        # Large content is measured before it is kept, so that refusing it takes little memory.
        kept: list[bytes] = []
        first_pass = chunks()
        for chunk in first_pass:
            kept.append(chunk)
            if len(kept) * _CHUNK > MAX_BYTES // 8:
                kept.clear()
                for _ in first_pass:
                    pass
                kept.extend(chunks())
        return b"".join(kept)


def check_writable(path: str, inputs: Iterable[str | None]) -> None:
    """Refuse a file that cannot or should not be written, before the work is done."""
    if path == "-":
        raise InputError("'-' cannot stand for standard output here; give a file's name")
    folder = os.path.dirname(path) or os.curdir
    if not path or os.path.isdir(path):
        raise InputError(f"{path or repr(path)}: cannot write it: it is not the name of a file")
    if not os.path.isdir(folder):
        raise InputError(f"{path}: cannot write it: its directory does not exist")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise InputError(f"{path}: cannot write it: permission denied")
    if os.path.isfile(path) and any(
        one and os.path.exists(one) and os.path.samefile(path, one) for one in inputs
    ):
        raise InputError(f"{path}: this is one of the inputs, and would be overwritten")


def write_text(path: str, text: str) -> None:
    """Write UTF-8 text so that the file is whole or untouched. Devices and pipes are written directly."""
    data = text.encode(errors="backslashreplace")
    try:
        try:
            old = os.stat(path)
        except FileNotFoundError:
            old = None
        stream = None if old is None else _own_stream(old)
        if stream is not None:
            sys.stdout.flush()
            with open(stream, "wb", closefd=False) as file:
                file.write(data)
        elif path.endswith(("/", os.sep)) or (old is not None and not stat.S_ISREG(old.st_mode)):
            with open(path, "wb") as file:
                file.write(data)
        else:
            _replace(os.path.realpath(path), data, old)
    except (OSError, ValueError) as error:
        raise InputError(f"{path or repr(path)}: cannot write it: {_reason(path, error)}") from None


def _own_stream(status: os.stat_result) -> int | None:
    """Standard output or error, if the file is one: /dev/stdout is a regular file under `> log`."""
    for descriptor in 1, 2:
        with suppress(OSError):
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _replace(path: str, data: bytes, old: os.stat_result | None) -> None:
    if old is not None and not os.access(path, os.W_OK):
        raise PermissionError("the file is read-only")
    temporary = os.path.join(os.path.dirname(path), f".msolreconf-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
        if old is not None:
            os.chmod(temporary, stat.S_IMODE(old.st_mode))
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.unlink(temporary)
