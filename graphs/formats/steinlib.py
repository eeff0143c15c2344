"""SteinLib's STP, which PACE 2018 uses too. The terminals become the label Terminals."""

from __future__ import annotations

import re
from array import array

from ...base.errors import InputError, counted, warn
from ..building import simple_graph
from ..graph import FileGraph, Graph
from ..input_size import check_vertices
from ..weights import any_weight
from .lines import fields, lines, natural, shown
from .numbered import edge_numbers, vertex_number

_Section = list[tuple[int, list[str]]]


def parse_steinlib(text: str, place: str) -> Graph:
    sections = _sections(text, place)
    if "graph" not in sections:
        raise InputError(f"{place}: there is no 'SECTION Graph'")
    n: int | None = None
    ends = array("i")
    for number, (tag, *words) in sections["graph"]:
        here = f"{place}:{number}"
        if tag == "nodes" and n is None and len(words) == 1 and (n := natural(words[0])) is not None:
            check_vertices(n, here)
        elif tag in ("e", "a") and n is not None:
            ends.extend(edge_numbers(words, (n, n), here))
        elif tag not in ("edges", "arcs", "obstacles", "hoplimit"):
            expected = "'Nodes N'" if n is None else "an edge 'E U V WEIGHT'"
            raise InputError(f"{here}: expected {expected}, not {shown(' '.join([tag, *words]))}")
    if n is None:
        raise InputError(f"{place}: the line 'Nodes N' is missing")
    _check_count(sections["graph"], ("edges", "arcs"), [len(ends) // 2], place)
    if any(words[0] == "a" for _, words in sections["graph"]):
        warn(f"{place}: arcs are read as undirected edges")
    has_weights = any_weight(word for _, words in sections["graph"] for word in words[3:4])
    graph = simple_graph(range(1, n + 1), ends, place, has_weights)
    if "terminals" not in sections:
        return graph
    terminals = {"t": set[int](), "root": set[int]()}
    for number, (tag, *words) in sections["terminals"]:
        if tag.removesuffix("p") in terminals:  # TP and RootP have a prize.
            terminals[tag.removesuffix("p")].add(vertex_number("".join(words[:1]), n, f"{place}:{number}"))
        elif tag != "terminals":
            raise InputError(
                f"{place}:{number}: expected a terminal 'T V', not {shown(' '.join([tag, *words]))}"
            )
    members = terminals["t"] | terminals["root"]
    _check_count(sections["terminals"], ("terminals",), [len(members), len(terminals["t"])], place)
    return FileGraph(
        graph,
        set_lines=[(sections["graph"][0][0], " ".join(["l Terminals", *(str(v + 1) for v in members)]))],
    )


def _sections(text: str, place: str) -> dict[str, _Section]:
    """The words of each section's lines, in lower case."""
    sections: dict[str, _Section] = {}
    inside: str | None = None
    for number, line in lines(text):
        # Where spaces part the words, a comma belongs to a number: 'E 1,200 7' is no edge from 1 to 200.
        line = line.partition("#")[0].lower()
        words = line.split() if re.match(r"[eat] +[^\s,;]+\s", line + " ") else fields(line)
        if words[:1] == ["section"] and len(words) > 1:
            if inside is not None:
                break
            inside = words[1]
            if inside in sections and inside in ("graph", "terminals"):
                raise InputError(f"{place}:{number}: a second {shown(line)}; the file must hold one graph")
            sections[inside] = []
        elif words == ["end"]:
            inside = None
        elif words and inside is not None:
            sections[inside].append((number, words))
    if inside is not None:
        raise InputError(f"{place}: the section {shown(inside)} has no 'END'; is the file complete?")
    return sections


def _check_count(section: _Section, tags: tuple[str, ...], listed: list[int], place: str) -> None:
    for number, words in section:
        if words[0] in tags and (declared := natural(words[-1])) is not None and declared not in listed:
            what = counted(declared, words[0].removesuffix("s"))
            warn(f"{place}:{number}: declares {what}, but the file lists {listed[0]:,}")
