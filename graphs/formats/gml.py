"""GML, by networkx's reader."""

from __future__ import annotations

import re

import networkx as nx

from ...base.errors import InputError, warn
from ..convert import has_weights
from ..graph import Graph
from .names import one_line
from .naming import captioned, named_graph

_STRING_OR_COMMENT = r'"[^"]*"|#.*'


def parse_gml(text: str, place: str) -> Graph:
    try:
        theirs = nx.parse_gml(_as_networkx_wants(text).split("\n"), label="id")
    except nx.NetworkXError as error:
        cause = one_line(str(error))
        found = re.search(r" at \((\d+), \d+\)$", cause)
        here, cause = (f"{place}:{found[1]}", cause[: found.start()]) if found else (place, cause)
        raise InputError(f"{here}: not valid GML: {cause[:120]}") from None
    except (AttributeError, IndexError, TypeError, ValueError, RecursionError):
        raise InputError(f"{place}: not valid GML: a node, an edge or a string is malformed") from None
    if theirs.is_directed():
        warn(f"{place}: directed edges are read as undirected")
    ids = [one_line(str(node)) for node in theirs]
    if len(set(ids) - {""}) < len(ids):
        raise InputError(f"{place}: not valid GML: two nodes have the same id, or one has an empty id")
    ends = (one_line(str(end)) for edge in theirs.edges() for end in edge)
    graph = named_graph(ids, ends, place, has_weights(theirs), merge=False)
    labels = {
        graph.find_spelled(name): _joined(one_line(str(data.get("label", data.get("name", "")))))
        for name, data in zip(ids, theirs.nodes.values(), strict=True)
    }
    return captioned(graph, {v: x for v, x in labels.items() if x and v is not None}, place, as_names=True)


def _joined(label: str) -> str:
    """Java programs write a character above U+FFFF as the two halves of a surrogate pair."""
    return label.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def _as_networkx_wants(text: str) -> str:
    """networkx refuses what other writers write: repeated edges, strings of several lines, Inf, and _keys."""

    def mended(found: re.Match[str]) -> str:
        piece = found[0]
        if piece[0] == '"':
            return piece.replace("\n", " ") + "\n" * piece.count("\n")
        if piece[0] in "#_":
            return "" if piece[0] == "#" else "x_"
        return piece + " multigraph 1 " if piece[-1] == "[" else "0"

    others = r"\bgraph\s*\[|\b_|(?<=\s)(?i:[-+]inf\b|(inf|nan)(?=[ \t]*[\n\]]))"
    return re.sub(f"{_STRING_OR_COMMENT}|{others}", mended, text)
