"""The file formats of graphs, vertex sets and tree decompositions."""

from __future__ import annotations

from importlib import import_module

from ...base.collector import collector_paused
from ...base.errors import InputError
from ..building import read_as
from ..graph import Graph
from ..text import read_text, source_name
from .detect import guess_format, is_mistakable, table_or_metis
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

# Each format's name in messages, and its module and function, which are loaded when a file needs them.
_READERS = {
    "dimacs": ("DIMACS", "dimacs", "parse_dimacs"),
    "pace": ("PACE", "dimacs", "parse_dimacs"),
    "edgelist": ("an edge list", "edgelist", "parse_edgelist"),
    "csv": ("an edge list", "unsigned", "parse_table"),
    "adjlist": ("an adjacency list", "adjlist", "parse_adjlist"),
    "graphml": ("GraphML", "graphml", "parse_graphml"),
    "graph6": ("graph6", "graph6", "parse_graph6"),
    "edgeindex": ("an edge index", "edgelist", "parse_edge_index"),
    "gexf": ("GEXF", "graphml", "parse_gexf"),
    "gml": ("GML", "gml", "parse_gml"),
    "konect": ("KONECT", "konect", "parse_konect"),
    "lgl": ("LGL", "adjlist", "parse_lgl"),
    "matrix": ("an adjacency matrix", "matrix", "parse_matrix"),
    "metis": ("METIS", "metis", "parse_metis"),
    "mtx": ("Matrix Market", "matrix_market", "parse_matrix_market"),
    "pajek": ("Pajek", "pajek", "parse_pajek"),
    "stp": ("SteinLib", "steinlib", "parse_steinlib"),
    "tsplib": ("TSPLIB", "tsplib", "parse_tsplib"),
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
    chosen = format.lower() if format else guess_format(text, place, has_columns=columns is not None)
    if format is not None and chosen == "csv" and columns is None:
        chosen = table_or_metis(text, place)
    name, module, function = _READERS[chosen]
    if columns is not None and chosen not in ("csv", "edgelist"):
        raise InputError(f"{place}: --columns is for a table of edges, but this is read as {name}")
    options = () if columns is None else (columns,)
    try:
        graph: Graph = getattr(import_module(f"{__name__}.{module}"), function)(text, place, *options)
    except InputError as error:
        if format is None and is_mistakable(text, place, chosen):
            raise InputError(
                f"{error} (read as {name}; for an edge list, use --graph-format edgelist)"
            ) from None
        raise
    return graph if graph.origin.format else read_as(name, graph)
