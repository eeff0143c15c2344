"""From text to a checked syntax tree."""

from __future__ import annotations

import marshal
import os
import zlib
from collections.abc import Mapping
from functools import cache

from .cache import recall, remember
from .sorts import Known
from .source import Source
from .statements import Checker
from .syntax import Specification
from .trees import Tree, build

_SLOTS = 256
_LONGEST_KEPT = 20_000


def parse(
    text: str, name: str, *, keep: bool = False, params: Mapping[str, int] | None = None
) -> Specification:
    """With `keep`, the tree is cached on disk: loading lark would double a small question's time."""
    source = Source(text, name)
    return Checker(source, prelude()).specification(_tree(source, keep), params or {})


@cache
def prelude() -> Mapping[str, Known]:
    with open(os.path.join(os.path.dirname(__file__), "prelude.msol"), encoding="utf-8") as file:
        source = Source(file.read(), "prelude.msol")
    return Checker(source, {}).library(_tree(source, keep=True, slot="prelude"))


def _tree(source: Source, keep: bool, slot: str = "") -> Tree:
    """Texts share a fixed number of slots, so an entry holds its whole text, to be compared."""
    keep = keep and len(source.text) <= _LONGEST_KEPT
    slot = slot or f"tree{zlib.crc32(source.text.encode(errors='replace')) % _SLOTS}"
    saved = recall(slot) if keep else None
    text, flat = (None, []) if saved is None else marshal.loads(saved)
    if text != source.text:
        from .grammar import flat_tree

        flat = flat_tree(source)
        if keep:
            remember(slot, marshal.dumps((source.text, flat)))
    return build(flat)
