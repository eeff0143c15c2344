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
    if (path := _path(name)) is None:
        return None
    with suppress(OSError), open(path, "rb") as file:
        checksum, data = file.read(4), file.read()
        if os.fstat(file.fileno()).st_uid == os.getuid() and checksum == zlib.crc32(data).to_bytes(4):
            return data
    return None


def remember(name: str, data: bytes) -> None:
    if (path := _path(name)) is None:
        return
    temporary = f"{path}.{os.urandom(4).hex()}"
    try:
        os.makedirs(os.path.dirname(path), 0o700, exist_ok=True)
        with open(temporary, "wb") as file:
            file.write(zlib.crc32(data).to_bytes(4) + data)
        os.replace(temporary, path)
    except OSError:
        with suppress(OSError):
            os.unlink(temporary)


def _path(name: str) -> str | None:
    """Each grammar and each Python has its own entries. Without a home folder there is no cache."""
    top = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(top):  # The XDG specification says to ignore a relative path.
        home = os.path.expanduser("~")  # It gives "~" for a user without one, and "/" for an empty HOME.
        if home == "/" or not os.path.isabs(home) or not os.path.isdir(home):
            return None
        top = os.path.join(home, ".cache")
    version = f"{zlib.crc32(grammar_text().encode()):08x}-{sys.implementation.cache_tag}"
    return os.path.join(top, "msolreconf", f"{name}-{version}")
