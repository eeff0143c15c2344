"""The file formats of graphs, vertex sets and tree decompositions."""

from __future__ import annotations

from importlib import import_module

from ...base.collector import collector_paused
from ...base.errors import InputError
from ..graph import Graph
from ..text import read_text, source_name
from .detect import guess_format
from .dimacs import format_dimacs
from .names import find_vertex, parse_vertices, quote_name, split_names
from .sets import Sets, format_sets, parse_members, read_sets
from .td import format_td, read_td

__all__ = [
    "GRAPH_FORMATS",
    "Sets",
    "find_vertex",
    "format_dimacs",
    "format_sets",
    "format_td",
    "parse_graph",
    "parse_members",
    "parse_vertices",
    "quote_name",
    "read_graph",
    "read_sets",
    "read_td",
    "split_names",
]

# Each format's module and function, loaded when a file needs it.
_READERS = {
    "dimacs": ("dimacs", "parse_dimacs"),
    "pace": ("dimacs", "parse_dimacs"),
    "edgelist": ("edgelist", "parse_edgelist"),
    "csv": ("unsigned", "parse_table"),
    "adjlist": ("adjlist", "parse_adjlist"),
    "graphml": ("graphml", "parse_graphml"),
    "graph6": ("graph6", "parse_graph6"),
    "edgeindex": ("edgelist", "parse_edge_index"),
    "gexf": ("graphml", "parse_gexf"),
    "gml": ("gml", "parse_gml"),
    "konect": ("konect", "parse_konect"),
    "lgl": ("adjlist", "parse_lgl"),
    "matrix": ("matrix", "parse_matrix"),
    "metis": ("metis", "parse_metis"),
    "mtx": ("matrix_market", "parse_matrix_market"),
    "pajek": ("pajek", "parse_pajek"),
    "stp": ("steinlib", "parse_steinlib"),
}
GRAPH_FORMATS = tuple(_READERS)


def read_graph(path: str, format: str | None = None, columns: str | None = None) -> Graph:
    """The graph in a file ('-' is standard input). Without a format, the content tells which it is."""
    return parse_graph(read_text(path), source_name(path), format, columns)


@collector_paused()
def parse_graph(text: str, place: str, format: str | None = None, columns: str | None = None) -> Graph:
    """The graph in a text that `read_text` gave. `place` is the file's name, and `columns` is --columns."""
    if format is not None and format.lower() not in _READERS:
        raise InputError(f"unknown graph format {format!r}; the formats are {', '.join(GRAPH_FORMATS)}")
    if not text or text.isspace():
        raise InputError(f"{place}: the file is empty, where a graph was expected")
    format = format.lower() if format else guess_format(text, place)
    if columns is not None and format not in ("csv", "edgelist"):
        raise InputError(f"{place}: --columns is for a table of edges, but this is read as {format}")
    module, function = _READERS[format]
    options = () if columns is None else (columns,)
    graph: Graph = getattr(import_module(f"{__name__}.{module}"), function)(text, place, *options)
    return graph
