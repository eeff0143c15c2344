"""What a Dask worker does first with a task: make sure that it has the client's msolreconf.

The client sends this file as text, and it imports nothing of ours. So it runs whatever the worker has
installed, and the scheduler needs no msolreconf.
"""

from __future__ import annotations

import os
import re
import zlib
from importlib import import_module, invalidate_caches
from importlib.util import find_spec


def installed() -> str | None:
    """The version of msolreconf, and a checksum of its source, as checkouts of one version can differ."""
    spec = find_spec("msolreconf")
    if spec is None or spec.origin is None or not os.path.exists(spec.origin):
        return None
    checksum = 0
    for folder, folders, names in os.walk(os.path.dirname(spec.origin), followlinks=True):
        folders[:] = sorted(name for name in folders if name.isidentifier() and name != "__pycache__")
        for name in sorted(names):
            if re.fullmatch(r"[\w-]+\.(py|lark|msol)", name):
                with open(os.path.join(folder, name), "rb") as file:
                    checksum = zlib.crc32(file.read(), checksum)
    with open(spec.origin, encoding="utf-8") as file:
        version = re.search(r'__version__ = "(.*)"', file.read())
    return f"{version[1] if version else 'of no known version'} (source {checksum:08x})"


def arrive(wanted: str, module: str, call: bytes) -> object:
    """What `module.run_remotely(call)` returns, or else a str that says why this worker cannot run it."""
    invalidate_caches()  # It may have been installed since the worker started.
    if (found := installed()) != wanted:
        address = import_module("distributed").get_worker().address
        has = "no msolreconf" if found is None else f"msolreconf {found}"
        return f"the Dask worker at {address} has {has}, and this machine has msolreconf {wanted}"
    return import_module(module).run_remotely(call)
