"""Finding a problem's text: a file, or a built-in problem by name."""

from __future__ import annotations

import os

from ..base.errors import InputError
from ..graphs.text import read_text, source_name
from .source import Source

_FOLDER = os.path.join(os.path.dirname(__file__), "problems")


def built_in_names() -> list[str]:
    return sorted(name.removesuffix(".msol") for name in os.listdir(_FOLDER) if name.endswith(".msol"))


def find_source(name: str) -> Source:
    """A built-in's bare name always means the built-in; `./clique` means the file."""
    names = built_in_names()
    if name in names:
        return Source(read_text(os.path.join(_FOLDER, f"{name}.msol")), name)
    if name != "-" and not os.path.exists(name) and not os.path.dirname(name):
        import difflib

        if os.path.exists(f"{name}.msol"):
            raise InputError(f"{name}: no such file; did you mean {name}.msol?")
        close = difflib.get_close_matches(name.removesuffix(".msol").lower(), names, 1, 0.7)
        if close:
            raise InputError(f"{name}: no such file or built-in problem; did you mean {close[0]}?")
        if "." not in name:
            raise InputError(f"{name}: no such file or built-in problem; those are {', '.join(names)}")
    return Source(read_text(name), source_name(name))
