"""The user's cache folder. What is kept there only saves time, so no failure here is an error."""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from functools import cache


@cache
def grammar_text() -> str:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as file:
        return file.read()


def recall(name: str) -> bytes | None:
    """What `remember` saved, if this user did and it is undamaged."""
    with suppress(OSError), open(_path(name), "rb") as file:
        checksum, data = file.read(4), file.read()
        if os.fstat(file.fileno()).st_uid == os.getuid() and checksum == zlib.crc32(data).to_bytes(4):
            return data
    return None


def remember(name: str, data: bytes) -> None:
    path = _path(name)
    temporary = f"{path}.{os.urandom(4).hex()}"
    try:
        os.makedirs(os.path.dirname(path), 0o700, exist_ok=True)
        with open(temporary, "wb") as file:
            file.write(zlib.crc32(data).to_bytes(4) + data)
        os.replace(temporary, path)
    except OSError:
        with suppress(OSError):
            os.unlink(temporary)


def _path(name: str) -> str:
    """Each grammar and each Python has its own entries."""
    top = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    version = f"{zlib.crc32(grammar_text().encode()):08x}-{sys.implementation.cache_tag}"
    return os.path.join(top, "msolreconf", f"{name}-{version}")
