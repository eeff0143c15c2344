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
from .syntax import PreludeDefinition, Specification
from .trees import Tree, build

_SLOTS = 256
_LONGEST_KEPT = 20_000


def parse(
    text: str, name: str, *, keep: bool = False, params: Mapping[str, int] | None = None, cached: bool = True
) -> Specification:
    """With `keep`, the tree is cached on disk: loading lark would double a small question's time.

    Without `cached`, nothing is read from there: no tree, not the prelude's, and not the parser's tables.
    """
    source = Source(text, name)
    tree = _tree(source, keep) if cached else _fresh_tree(source)
    return Checker(source, prelude(cached)).specification(tree, params or {})


@cache
def prelude(cached: bool = True) -> Mapping[str, Known]:
    with open(os.path.join(os.path.dirname(__file__), "prelude.msol"), encoding="utf-8") as file:
        source = Source(file.read(), "prelude.msol")
    tree = _tree(source, keep=True, slot="prelude") if cached else _fresh_tree(source)
    return Checker(source, {}).library(tree, kind=PreludeDefinition)


def _fresh_tree(source: Source) -> Tree:
    from .grammar import flat_tree, fresh_parser

    return build(flat_tree(source, fresh_parser()))


def _tree(source: Source, keep: bool, slot: str = "") -> Tree:
    """Texts share a fixed number of slots, so an entry holds its whole text, to be compared."""
    keep = keep and len(source.text) <= _LONGEST_KEPT
    slot = slot or f"tree{zlib.crc32(source.text.encode(errors='replace')) % _SLOTS}"
    saved = recall(slot) if keep else None
    text, flat = (None, []) if saved is None else marshal.loads(saved)
    if text != source.text:
        from .grammar import flat_tree, parser

        flat = flat_tree(source, parser())
        if keep:
            remember(slot, marshal.dumps((source.text, flat)))
    return build(flat)
