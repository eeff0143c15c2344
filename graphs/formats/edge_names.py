"""Edges as people type them: 1-2, "New York"-Boston, or (1, 2)."""

from __future__ import annotations

import re

from ...base.errors import InputError, warn
from ..graph import Graph
from .lines import shown
from .names import DASHES, EdgeName, find_vertex, lookup, split_names

_QUOTED = r'"(?:[^"]|"")*+"|[“„][^“”]*[”“]'
_TUPLE = r"\([^()]*,[^()]*\)"
"""A vertex of a networkx grid."""
_END = rf"{_QUOTED}|'[^']*'(?=[\s,;)\]}}])|[^\s,;\"“„(){{}}\[\]]+"
_DATA = r"(?:\s*,\s*(None|-?[0-9.]+|'[^']*'))?(?:\s*,\s*\{[^{}]*\})?"
"""What Sage and networkx print after the ends: a label or a key, and attributes."""
_WORD = rf"(?:{_QUOTED}|{_TUPLE}|\s+{DASHES}+\s+|[^\s,;])+"


def parse_edges(text: str, graph: Graph, place: str) -> frozenset[int]:
    """The set that a list such as `1-2,3-4`, `{1-2 3-4}` or `[(1, 2), (3, 4)]` names."""
    text = text.strip()
    if text in ("∅", "set()"):
        return frozenset()
    if view := re.fullmatch(r"\w*Edge\w*View\((\[.*\])\)", text):  # as Python shows graph.edges
        text = view[1]
    edges = _all_pairs(text, graph, place)
    if edges is None and text[:1] + text[-1:] in ("{}", "[]", "()") and not _begins_with_name(text, graph):
        text = text[1:-1].strip()
        edges = _all_pairs(text, graph, place)
    if edges is None:
        edges = [find_edge(word, graph, place) for word in re.findall(_WORD, text)]
    if len(set(edges)) < len(edges):
        warn(f"{place}: an edge is listed more than once, and counts once")
    return frozenset(edges)


def _begins_with_name(text: str, graph: Graph) -> bool:
    return lookup(re.split(DASHES, text)[0], graph.plain) is not None


def _all_pairs(text: str, graph: Graph, place: str) -> list[int] | None:
    """If the text is nothing but pairs of vertices in brackets. `{1-2, 3-4}` is none."""
    plain = graph.plain
    has_tuples = "(" in text and any(str(name).startswith("(") for name in plain.names)
    end = f"{_TUPLE}|{_END}" if has_tuples else _END
    pattern = rf"[(\[{{]\s*({end})\s*[,;\s]\s*({end}){_DATA}\s*[)\]}}]"
    if text[:1] not in "([{" or re.sub(pattern, "", text).strip(" \t,;"):
        return None
    listed = re.findall(pattern, text)
    pairs = [(_name(one, plain, place), _name(other, plain, place)) for one, other, _ in listed]
    if any(re.search(DASHES, end) and lookup(end, plain) is None for pair in pairs for end in pair):
        return None
    if len(listed) == 1 and listed[0][2] and not text.endswith(")"):
        return None  # [1, 2, 3] is a list of vertices, and no edge with a key.
    edges = []
    for pair, (_, _, label) in zip(pairs, listed, strict=True):
        u, v = (find_vertex(end, plain, place) for end in pair)
        edges.append(edge_between(u, v, graph, place))
        if label not in ("", "0"):
            warn_if_path((u, v, lookup(label.strip("'"), plain)), plain, place)
    return edges


def warn_if_path(triple: tuple[int, int, int | None], graph: Graph, place: str) -> None:
    """For an edge whose label or key is also a vertex. The key 0, of any first edge, needs no warning."""
    u, v, w = triple
    if w is not None and w != u and graph.has_edge(v, w):
        edge = EdgeName((graph.names[u], graph.names[v]))
        warn(f"{place}: {graph.names[w]!r} is read as a label of the edge {edge}; write a path edge by edge")


def find_edge(word: str, graph: Graph, place: str) -> int:
    """A name with a hyphen needs no quotes, if the word can be cut into two vertices in only one way."""
    plain, quoted = graph.plain, [match.span() for match in re.finditer(_QUOTED, word)]
    cuts = [
        (_name(word[: dash.start()], plain, place), _name(word[dash.end() :], plain, place))
        for pattern in (DASHES, "--")
        for dash in re.finditer(pattern, word[:2000])
        if not any(begin < dash.start() < end for begin, end in quoted)
        and 0 < dash.start() < dash.end() < len(word)
    ]
    if not cuts:
        raise InputError(
            f'{place}: {shown(word)} is no edge; this set holds edges, written as 1-2 or "New York"-Oslo'
        )
    known = [[lookup(end, plain) is not None for end in cut] for cut in cuts]
    readings = [cut for cut, found in zip(cuts, known, strict=True) if all(found)]
    if len(readings) > 1:
        raise InputError(
            f"{place}: {shown(word)} can be cut into two vertices in two ways; put each in quotes"
        )
    if (
        not readings
        and len(cuts) > 1
        and all(lookup(end, plain) is not None for end in re.split(DASHES, word))
    ):
        raise InputError(f"{place}: {shown(word)} is no edge; write a path edge by edge, as in 1-2,2-3")
    ends = cuts[known.index(max(known, key=sum))]
    u, v = (find_vertex(end, plain, place) for end in ends)
    return edge_between(u, v, graph, place)


def _name(end: str, graph: Graph, place: str) -> str:
    """Without its quotes. A tuple gets the spaces that Python gives it."""
    end = end.strip()
    if re.fullmatch(_TUPLE, end) and lookup(end, graph) is None:
        return re.sub(r"\s*,\s*", ", ", end)
    return split_names(end, place)[0] if re.fullmatch(rf"{_QUOTED}|'[^']*'", end) else end


def edge_between(u: int, v: int, graph: Graph, place: str) -> int:
    """For two vertices of the user's graph."""
    edge, names = graph.element((u, v)), graph.plain.names
    if edge is None:
        raise InputError(f"{place}: the graph has no edge {EdgeName((names[u], names[v]))}")
    return edge
