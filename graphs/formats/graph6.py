"""nauty's graph6 and sparse6. Vertices are numbered from 0, as nauty and networkx do."""

from __future__ import annotations

import re
from array import array
from itertools import islice
from math import isqrt

from ...base.errors import InputError
from ..building import simple_graph
from ..graph import Graph
from ..input_size import check_vertices
from .lines import COMMENT_MARKS, lines

# Each character stands for six bits.
_BITS = {63 + value: f"{value:06b}" for value in range(64)}


def parse_graph6(text: str, place: str) -> Graph:
    bare = ((number, re.sub(r"^>>(di)?(graph|sparse)6<<\s*", "", line)) for number, line in lines(text))
    codes = list(islice((row for row in bare if row[1] and not row[1].startswith(COMMENT_MARKS)), 2))
    if not codes:
        raise InputError(f"{place}: there is no graph6 code here")
    here, code = f"{place}:{codes[0][0]}", codes[0][1]
    if code[0] == "&":
        raise InputError(f"{here}: this is digraph6, a directed graph")
    sparse = code[0] == ":"
    code = code.removeprefix(":")
    if stray := re.search(r"[^?-~]", code):
        raise InputError(f"{here}: {stray[0]!r} cannot occur in graph6")
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise InputError(f"{here}: the graph6 code ends within its number of vertices")
    n = int(code[start:end].translate(_BITS), 2)
    check_vertices(n, here)
    ends = _sparse_ends(n, code[end:]) if sparse else _dense_ends(n, code[end:], here)
    if len(codes) > 1:
        raise InputError(f"{place}:{codes[1][0]}: a second graph; the file must hold just one")
    return simple_graph(range(n), ends, place)


def _dense_ends(n: int, code: str, here: str) -> array[int]:
    """One bit for each pair u < v, ordered by v and then u."""
    pairs = n * (n - 1) // 2
    if len(code) != (pairs + 5) // 6:
        raise InputError(
            f"{here}: graph6 needs {(pairs + 5) // 6} characters for the edges of {n} vertices, "
            f"not {len(code)}"
        )
    ends = array("i")
    for one in re.finditer("1", code.translate(_BITS)):
        if one.start() >= pairs:
            raise InputError(f"{here}: this is not graph6: the bits after the last pair are not zero")
        v = (1 + isqrt(1 + 8 * one.start())) // 2
        ends.extend((one.start() - v * (v - 1) // 2, v))
    return ends


def _sparse_ends(n: int, code: str) -> array[int]:
    """Groups of a bit that steps the current vertex v, and a number: a later v, or a neighbour of v."""
    bits = code.translate(_BITS)
    size = max(n - 1, 1).bit_length()
    ends = array("i")
    v = 0
    for at in range(0, len(bits) - size, size + 1):
        v += bits[at] == "1"
        u = int(bits[at + 1 : at + 1 + size], 2)
        if max(u, v) >= n:
            break
        if u > v:
            v = u
        else:
            ends.extend((u, v))
    return ends
