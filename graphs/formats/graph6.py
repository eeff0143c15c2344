"""nauty's graph6 and sparse6. Vertices are numbered from 0, as nauty and networkx do."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import islice
from math import isqrt
from struct import unpack

from ...base.errors import InputError
from ..building import read_as, simple_graph
from ..graph import Graph
from ..input_size import check_vertices
from .detect import GRAPH6_HEADER, NO_CODE
from .lines import lines

# Each character stands for six bits.
_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_SMALL = 16
"""Up to this order, a code is read by tables. Streams have millions of such codes."""


def parse_graph6(text: str, place: str) -> Graph:
    bare = ((number, re.sub(f"^{GRAPH6_HEADER}", "", line)) for number, line in lines(text))
    codes = list(islice((row for row in bare if row[1] and not row[1].startswith(NO_CODE)), 2))
    if not codes:
        raise InputError(f"{place}: there is no graph6 code here")
    graph = parse_code(codes[0][1], f"{place}:{codes[0][0]}")
    if len(codes) > 1:
        raise InputError(
            f"{place}:{codes[1][0]}: a second graph; only explore, solve and count take a file of many"
        )
    return read_as("sparse6", graph) if codes[0][1].startswith(":") else graph


def parse_code(code: str, here: str) -> Graph:
    """The graph of one line, without a header. `here` is the line's place."""
    n = ord(code[0]) - 63
    if 0 <= n <= _SMALL and len(code) == 1 + len(matrices := _matrices(n)):
        with suppress(KeyError):  # The long way says what is wrong.
            matrix: int = sum(map(dict.__getitem__, matrices, code[1:]))
            return Graph(list(map(_neighbours, unpack(f"<{n}H", matrix.to_bytes(2 * n, "little")))), range(n))
    if code[0] == "&":
        raise InputError(f"{here}: this is digraph6, a directed graph")
    if code[0] == ";":
        raise InputError(f"{here}: this is incremental sparse6; nauty's copyg -s turns it into sparse6")
    sparse = code[0] == ":"
    code = code.removeprefix(":")
    if stray := re.search(r"[^?-~]", code):
        raise InputError(f"{here}: {stray[0]!r} cannot occur in graph6")
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise InputError(f"{here}: the graph6 code ends within its number of vertices")
    n = int(code[start:end].translate(_BITS), 2)
    check_vertices(n, here)
    return simple_graph(
        range(n), _sparse_ends(n, code[end:]) if sparse else _dense_ends(n, code[end:], here), here
    )


def format_graph6(n: int, edges: Iterable[tuple[int, int]]) -> str:
    """The code of a graph on at most 258,047 vertices. Only its edges take time, and not every pair."""
    groups = bytearray((n * (n - 1) // 2 + 5) // 6)
    for u, v in map(sorted, edges):
        group, bit = divmod(v * (v - 1) // 2 + u, 6)
        groups[group] |= 32 >> bit
    order = bytes([n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63])
    as_characters = bytes.maketrans(bytes(range(64)), bytes(range(63, 127)))
    return (order + groups).translate(as_characters).decode()


@cache
def _matrices(n: int) -> list[dict[str, int]]:
    """For each place in a code, each character's edges, as an adjacency matrix with rows of _SMALL bits."""
    edges = [1 << _SMALL * u + v | 1 << _SMALL * v + u for v in range(n) for u in range(v)]
    places = []
    for first in range(0, len(edges), 6):
        matrices = {0: 0}
        for bit, edge in zip((32, 16, 8, 4, 2, 1), edges[first : first + 6], strict=False):
            matrices |= {value + bit: matrix + edge for value, matrix in matrices.items()}
        places.append({chr(63 + value): matrix for value, matrix in matrices.items()})
    return places


@cache
def _neighbours(row: int) -> tuple[int, ...]:
    return tuple(v for v in range(_SMALL) if row >> v & 1)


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
