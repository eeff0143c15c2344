"""Reading and writing whole text files. Every file that a user names passes through here."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress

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
    place = source_name(path)
    data = _read_bytes(path, place)
    for _ in range(_MAX_LAYERS):
        unpacked = _unpack(data, place)
        if unpacked is None:
            break
        data = unpacked
    return decode(data, place)


def _read_bytes(path: str, place: str) -> bytes:
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError(f"{place}: standard input is closed")
            if not hasattr(sys.stdin, "buffer"):  # as in a notebook
                return sys.stdin.read().encode()
            return b"".join(_chunks(sys.stdin.buffer.read, place, "the input"))
        with open(path, "rb") as file:
            check_bytes(os.fstat(file.fileno()).st_size, place, "the file")
            return b"".join(_chunks(file.read, place, "the file"))
    except FileNotFoundError:
        raise InputError(f"{place or repr(place)}: no such file{_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{place}: cannot read it: {_reason(path, error)}") from None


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


def _unpack(data: bytes, place: str) -> bytes | None:
    """The content of a gzip, bzip2 or xz stream; None for anything else."""
    opener: Callable[[io.BytesIO], io.BufferedIOBase]
    damage: type[Exception] = OSError
    if data.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        name, opener, damage = "gzip", gzip.open, zlib.error
    elif data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90", b""):
        import bz2

        name, opener = "bzip2", bz2.open
    elif data.startswith(b"\xfd7zXZ\0"):
        import lzma

        name, opener, damage = "xz", lzma.open, lzma.LZMAError
    else:
        return None

    def chunks() -> Iterator[bytes]:
        with opener(io.BytesIO(data)) as stream:
            yield from _chunks(stream.read, place, "the decompressed text")

    try:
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
    except EOFError:
        raise InputError(f"{place}: the {name} data is cut short; is the file complete?") from None
    except MemoryError:  # An xz header may ask for a dictionary of gigabytes.
        raise InputError(f"{place}: there is not enough memory to decompress the {name} data") from None
    except (OSError, damage) as error:
        raise InputError(f"{place}: the {name} data is damaged ({error})") from None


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
