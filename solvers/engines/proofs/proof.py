"""What a quick proof finds."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple


class Proof(NamedTuple):
    """It looks at a set only through these vertices, and through its counts in these disjoint parts."""

    reason: str
    vertices: Collection[int] = ()
    parts: Sequence[Collection[int]] = ()
