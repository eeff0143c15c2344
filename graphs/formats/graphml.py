"""GraphML and GEXF, which differ little. A vertex goes by its id, and sets may use its name or label too.

networkx's readers are not used: they give no line numbers, and fail on attributes that do not matter here.
"""

from __future__ import annotations

from xml.parsers import expat

from ...base.errors import InputError, warn
from ..graph import Graph
from ..weights import any_weight, is_weight_name
from .lines import shown
from .names import lookup, one_line
from .naming import captioned, named_graph

_CAPTIONS = ("name", "label")


def parse_graphml(text: str, place: str) -> Graph:
    return _Reader(text, place, "GraphML").graph()


def parse_gexf(text: str, place: str) -> Graph:
    return _Reader(text, place, "GEXF").graph()


class _Reader:
    """`declared` and `used` give the line on which an id first stood in a node and in an edge.

    `directed` is the graph's default for its edges, and `arcs` says that some edge was directed.
    `keys` ranks the keys of the data that names a node. `captions` has each node's best such data so far, in
    pieces, and `caption` is the one being read. `weight_keys` are the keys of the data that holds weights,
    and `in_weight` says that such data is being read.
    """

    def __init__(self, text: str, place: str, format: str) -> None:
        self.place, self.format = place, format
        self.text = text.lstrip()
        self.skipped_lines = text.count("\n", 0, len(text) - len(self.text))
        self.parser = expat.ParserCreate()
        self.open: list[str] = []
        self.has_graph = False
        self.directed = self.arcs = False
        self.declared: dict[str, int] = {}
        self.used: dict[str, int] = {}
        self.ends: list[str] = []
        self.keys: dict[str, int] = {}
        self.captions: dict[str, tuple[int, list[str]]] = {}
        self.caption: list[str] | None = None
        self.weight_keys: set[str] = set()
        self.in_weight = self.has_weights = False

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped_lines

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}:{self.line}: {cause}")

    def graph(self) -> Graph:
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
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
        graph = named_graph(list(self.declared), self.ends, self.place, self.has_weights, merge=False)
        texts = ((lookup(node, graph), one_line("".join(text))) for node, (_, text) in self.captions.items())
        return captioned(graph, {v: text for v, text in texts if text and v is not None}, self.place)

    def end(self, _: str) -> None:
        self.open.pop()
        self.caption, self.in_weight = None, False

    def characters(self, text: str) -> None:
        if self.caption is not None:
            self.caption.append(text)
        if self.in_weight and any_weight([text]):
            self.has_weights = True

    def begin_caption(self, rank: int) -> None:
        """The text that follows names the latest node, unless data of a lower rank did."""
        node = next(reversed(self.declared))
        if node not in self.captions or rank < self.captions[node][0]:
            self.caption = []
            self.captions[node] = rank, self.caption

    def notice_weights(self, tag: str, attributes: dict[str, str]) -> None:
        """GraphML has <key> and <data>. GEXF has <attribute> and <attvalue>, and a weight in each <edge>."""
        if tag in ("key", "attribute") and is_weight_name(
            attributes.get("attr.name", attributes.get("title"))
        ):
            self.weight_keys.add(attributes.get("id", ""))
        self.in_weight = attributes.get("key", attributes.get("for")) in self.weight_keys
        if weight := attributes.get("value" if self.in_weight else "weight"):
            self.has_weights = self.has_weights or any_weight([weight])

    def entity(self, *_: object) -> None:
        raise self.error("XML entity declarations are not read, as they can expand without bound")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        inside = self.open[-1] if self.open else ""
        # Within data, tags belong to other vocabularies: yEd draws a <y:Node> there.
        self.open.append("data" if inside in ("data", "key") else tag)
        self.caption = None
        self.notice_weights(tag, attributes)
        if not inside and tag != self.format.lower():
            raise self.error(f"this XML is not {self.format}: it starts with <{tag}>")
        if tag == "key" and (meaning := attributes.get("attr.name", "").lower()) in _CAPTIONS:
            self.keys[attributes.get("id", "")] = _CAPTIONS.index(meaning)
        elif tag == "data" and inside == "node" and attributes.get("key") in self.keys:
            self.begin_caption(self.keys[attributes["key"]])
        elif tag == "nodelabel" and "node" in self.open:  # as yEd has it
            self.begin_caption(len(_CAPTIONS))
        elif self.open[-1] == "graph":
            if self.has_graph:
                raise self.error("a second or nested <graph>; the file must hold one flat graph")
            self.has_graph = True
            if attributes.get("mode") == "dynamic":
                warn(f"{self.place}:{self.line}: times are ignored, so every node and edge is in the graph")
            self.directed = (
                attributes.get("edgedefault", attributes.get("defaultedgetype", "")).lower() == "directed"
            )
        elif self.open[-1] == "node":
            name = self.name(attributes, "id", "a <node> needs an id")
            if name in self.declared:
                raise self.error(f"node {shown(name)} was already declared on line {self.declared[name]}")
            if "node" in self.open[:-1]:
                raise self.error("a <node> within a <node>; the file must hold one flat graph")
            self.declared[name] = self.line
            if "label" in attributes:
                self.captions[name] = -1, [attributes["label"]]
        elif self.open[-1] == "edge":
            for key in "source", "target":
                name = self.name(attributes, key, f"half an edge: this <edge> has no {key}")
                self.ends.append(name)
                if name not in self.declared:
                    self.used.setdefault(name, self.line)
            kind = attributes.get("directed", attributes.get("type", str(self.directed)))
            self.arcs |= kind.lower() in ("true", "1", "directed")
        elif self.open[-1] in ("hyperedge", "locator"):
            raise self.error(f"a <{tag}> cannot be read into a simple graph")

    def name(self, attributes: dict[str, str], key: str, complaint: str) -> str:
        name = one_line(attributes.get(key, ""))
        if not name:
            raise self.error(complaint)
        return name
