"""GraphML. A vertex is named by its id; all data is ignored."""

from __future__ import annotations

from xml.parsers import expat

from ...base.errors import InputError, warn
from ..graph import Graph
from .lines import shown
from .names import one_line
from .naming import named_graph


def parse_graphml(text: str, place: str) -> Graph:
    return _Reader(text, place).graph()


class _Reader:
    """`declared` and `used` give the line on which an id first stood in a node and in an edge.

    `directed` is the graph's default for its edges, and `arcs` says that some edge was directed.
    """

    def __init__(self, text: str, place: str) -> None:
        self.place = place
        self.text = text.lstrip()
        self.skipped_lines = text.count("\n", 0, len(text) - len(self.text))
        self.parser = expat.ParserCreate()
        self.open: list[str] = []
        self.has_graph = False
        self.directed = self.arcs = False
        self.declared: dict[str, int] = {}
        self.used: dict[str, int] = {}
        self.ends: list[str] = []

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped_lines

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}:{self.line}: {cause}")

    def graph(self) -> Graph:
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = lambda _: self.open.pop()
        self.parser.EntityDeclHandler = self.entity
        try:
            self.parser.Parse(self.text, True)
        except expat.ExpatError as error:
            raise self.error(f"not well-formed XML: {expat.ErrorString(error.code)}") from None
        if not self.has_graph:
            raise InputError(f"{self.place}: there is no <graph> element")
        for name, line in self.used.items():
            if name not in self.declared:
                raise InputError(
                    f"{self.place}:{line}: an edge ends at {shown(name)}, which no <node> declares"
                )
        if self.arcs:
            warn(f"{self.place}: directed edges are read as undirected")
        return named_graph(list(self.declared), self.ends, self.place, merge=False)

    def entity(self, *_: object) -> None:
        raise self.error("XML entity declarations are not read, as they can expand without bound")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        inside = self.open[-1] if self.open else ""
        # Within data, tags belong to other vocabularies: yEd draws a <y:Node> there.
        self.open.append("data" if inside in ("data", "key") else tag)
        if not inside and tag != "graphml":
            raise self.error(f"this XML is not GraphML: it starts with <{tag}>, not <graphml>")
        if self.open[-1] == "graph":
            if self.has_graph:
                raise self.error("a second or nested <graph>; the file must hold one flat graph")
            self.has_graph = True
            self.directed = attributes.get("edgedefault", "").lower() == "directed"
        elif self.open[-1] == "node":
            name = self.name(attributes, "id", "a <node> needs an id")
            if name in self.declared:
                raise self.error(f"node {shown(name)} was already declared on line {self.declared[name]}")
            self.declared[name] = self.line
        elif self.open[-1] == "edge":
            for key in "source", "target":
                name = self.name(attributes, key, f"half an edge: this <edge> has no {key}")
                self.ends.append(name)
                if name not in self.declared:
                    self.used.setdefault(name, self.line)
            self.arcs |= attributes.get("directed", str(self.directed)).lower() in ("true", "1")
        elif self.open[-1] in ("hyperedge", "locator"):
            raise self.error(f"a <{tag}> cannot be read into a simple graph")

    def name(self, attributes: dict[str, str], key: str, complaint: str) -> str:
        name = one_line(attributes.get(key, ""))
        if not name:
            raise self.error(complaint)
        return name
