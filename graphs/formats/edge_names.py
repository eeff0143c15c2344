"""Edges as people type them: 1-2, "New York"-Boston, or (1, 2)."""

from __future__ import annotations

import re

from ...base.errors import InputError, warn
from ..graph import Graph
from .lines import shown
from .names import DASHES, EdgeName, find_vertex, lookup, split_names

_QUOTED = r'"(?:[^"]|"")*+"|[“„][^“”]*[”“]'
_END = rf"{_QUOTED}|[^\s,;\"“„(){{}}\[\]]+"
_PAIR = rf"[(\[{{]\s*({_END})\s*[,;\s]\s*({_END})\s*[)\]}}]"
_WORD = rf"(?:{_QUOTED}|\s+{DASHES}+\s+|[^\s,;])+"


def parse_edges(text: str, graph: Graph, place: str) -> frozenset[int]:
    """The set that a list such as `1-2,3-4`, `{1-2 3-4}` or `[(1, 2), (3, 4)]` names."""
    text = text.strip()
    if text in ("∅", "set()"):
        return frozenset()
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
    if text[:1] not in "([{" or re.sub(_PAIR, "", text).strip(" \t,;"):
        return None
    pairs = [[split_names(end, place)[0] for end in pair] for pair in re.findall(_PAIR, text)]
    if any(re.search(DASHES, end) and lookup(end, graph.plain) is None for pair in pairs for end in pair):
        return None
    found = [[find_vertex(end, graph.plain, place) for end in pair] for pair in pairs]
    return [edge_between(u, v, graph, place) for u, v in found]


def find_edge(word: str, graph: Graph, place: str) -> int:
    """A name with a hyphen needs no quotes, if the word can be cut into two vertices in only one way."""
    plain, quoted = graph.plain, [match.span() for match in re.finditer(_QUOTED, word)]
    cuts = [
        (_unquoted(word[: dash.start()], place), _unquoted(word[dash.end() :], place))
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


def _unquoted(end: str, place: str) -> str:
    end = end.strip()
    return split_names(end, place)[0] if re.fullmatch(rf"{_QUOTED}|'[^']*'", end) else end


def edge_between(u: int, v: int, graph: Graph, place: str) -> int:
    """For two vertices of the user's graph."""
    edge, names = graph.element((u, v)), graph.plain.names
    if edge is None:
        raise InputError(f"{place}: the graph has no edge {EdgeName((names[u], names[v]))}")
    return edge
