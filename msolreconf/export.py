"""A reconfiguration graph for other programs: as a networkx graph, and in the file formats that they read."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from msolreconf.base.bits import mask_of
from msolreconf.base.collector import collector_paused
from msolreconf.base.errors import InputError
from msolreconf.graphs.formats.graph6 import format_graph6
from msolreconf.graphs.formats.names import EdgeName
from msolreconf.graphs.graph import distances
from msolreconf.solvers.exploration.listed import Listed
from msolreconf.solvers.question.survey import Survey
from msolreconf.survey_reports import braced

if TYPE_CHECKING:
    import networkx as nx

_Node = TypeVar("_Node", bound=Hashable)
_MAX_DENSE = 20_000
"""graph6 has a bit for each pair of sets."""


@collector_paused()
def as_networkx(listed: Listed, survey: Survey, node: Callable[[int], _Node]) -> nx.Graph[_Node]:
    """`node` gives the node for a set."""
    import networkx as nx

    nodes = list(map(node, listed.masks))
    data = [{"size": mask.bit_count()} for mask in listed.masks]
    for number, part in enumerate(sorted(listed.parts(), key=len, reverse=True)):
        for i in part:
            data[i]["component"] = number
    if survey.start is not None:
        for i, distance in distances(listed.adj, [listed.masks.index(mask_of(survey.start))]):
            data[i]["distance"] = distance
    graph: nx.Graph[_Node] = nx.Graph()
    graph.add_nodes_from(zip(nodes, data, strict=True))
    graph.add_edges_from((nodes[i], nodes[j]) for i, near in enumerate(listed.adj) for j in near if i < j)
    return graph


def export_format(path: str) -> str:
    """The file's ending, if it is that of a format. A file with none gets GraphML."""
    ending = os.path.splitext(path)[1].lower() or ".graphml"
    if ending not in _WRITERS:
        raise InputError(
            f"{path}: no format has the ending {ending}; those that can be written are {_ENDINGS}"
        )
    return ending


def exported(listed: Listed, survey: Survey, names: Sequence[Hashable], ending: str) -> str:
    """The file's text. A node is called as `list` prints its set, where the format has names."""
    if ending in (".graphml", ".xml", ".gexf"):
        names = [_as_xml_can_hold(name) for name in names]
    graph = as_networkx(listed, survey, braced(names))
    if len(graph) < len(listed.masks):
        raise InputError("two vertices have names that are written alike, so sets cannot be told apart")
    return "".join(f"{line}\n" for line in _WRITERS[ending](graph))


def _as_xml_can_hold(name: Hashable) -> Hashable:
    """XML has no way to write half a surrogate pair, U+FFFE or U+FFFF. They get Python's escapes."""
    if isinstance(name, EdgeName):
        return EdgeName(map(_as_xml_can_hold, name))
    return re.sub("[\ud800-\udfff\ufffe\uffff]", lambda found: ascii(found[0]).strip("'"), str(name))


def _by_networkx(function: str) -> Callable[[nx.Graph[str]], Iterable[str]]:
    def write(graph: nx.Graph[str]) -> Iterable[str]:
        import networkx as nx

        lines: Iterable[str] = getattr(nx, function)(graph)
        return lines

    return write


def _graph6(graph: nx.Graph[str]) -> list[str]:
    if len(graph) > _MAX_DENSE:
        raise InputError(
            f"graph6 is written for at most {_MAX_DENSE:,} sets; use the ending .s6, for sparse6"
        )
    number = {name: i for i, name in enumerate(graph)}
    return [format_graph6(len(graph), ((number[u], number[v]) for u, v in graph.edges))]


def _sparse6(graph: nx.Graph[str]) -> list[str]:
    import networkx as nx

    number = {name: i for i, name in enumerate(graph)}  # networkx would sort the names.
    return [nx.to_sparse6_bytes(nx.relabel_nodes(graph, number), header=False).decode().strip()]


def _numbered(kind: str, tag: str) -> Callable[[nx.Graph[str]], Iterator[str]]:
    def write(graph: nx.Graph[str]) -> Iterator[str]:
        number = {name: i for i, name in enumerate(graph, 1)}
        yield from (f"c vertex {i} is {name}" for name, i in number.items())
        yield f"p {kind} {len(graph)} {graph.number_of_edges()}"
        yield from (f"{tag}{number[u]} {number[v]}" for u, v in graph.edges)

    return write


def _dot(graph: nx.Graph[str]) -> Iterator[str]:
    number = {name: i for i, name in enumerate(graph)}
    yield "graph reconfiguration {"
    for name, data in graph.nodes(data=True):
        label = json.dumps(name, ensure_ascii=False)
        yield f"  {number[name]} [label={label}, component={data['component']}];"
    yield from (f"  {number[u]} -- {number[v]};" for u, v in graph.edges)
    yield "}"


def _node_link(graph: nx.Graph[str]) -> list[str]:
    """Node-link data. networkx 3.6 looks for the edges under "edges", and d3 and older ones under "links"."""
    edges = [{"source": u, "target": v} for u, v in graph.edges]
    nodes = [{"id": name, **data} for name, data in graph.nodes(data=True)]
    data: dict[str, Any] = {
        "directed": False,
        "multigraph": False,
        "graph": {},
        "nodes": nodes,
        "edges": edges,
        "links": edges,
    }
    return [json.dumps(data)]


def _table(graph: nx.Graph[str]) -> Iterator[str]:
    """A set with no step has a row of its own, so that none is lost."""
    cell = {name: '"' + name.replace('"', '""') + '"' for name in graph}
    yield "source,target"
    yield from (f"{cell[u]},{cell[v]}" for u, v in graph.edges)
    yield from (f"{cell[name]}," for name in graph if not graph.adj[name])


_WRITERS: dict[str, Callable[[nx.Graph[str]], Iterable[str]]] = {
    ".graphml": _by_networkx("generate_graphml"),
    ".xml": _by_networkx("generate_graphml"),
    ".gexf": _by_networkx("generate_gexf"),
    ".gml": _by_networkx("generate_gml"),
    ".dot": _dot,
    ".gv": _dot,
    ".json": _node_link,
    ".csv": _table,
    ".col": _numbered("edge", "e "),
    ".dimacs": _numbered("edge", "e "),
    ".gr": _numbered("tw", ""),
    ".g6": _graph6,
    ".s6": _sparse6,
}
_ENDINGS = ", ".join(_WRITERS)
