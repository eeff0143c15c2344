"""The CoRe Challenge's .dat format for start and target sets, with a line for each label."""

from __future__ import annotations

import re
from collections.abc import Collection, Container, Iterable, Mapping
from typing import NamedTuple, cast

from ...base.errors import InputError
from ..graph import FileGraph, Graph
from ..text import read_text, source_name
from .detect import SETS, refuse_swapped
from .lines import fields, is_comment, lines, natural, out_of_cell, shown
from .names import parse_vertices

_LINE = r"""(?i)"?(?:(s|start|t|target)|(?:l|label)"?[\s,;]+"?(\w+'*))"?(?:\s*[:=]|[\s,;]|$)(.*)"""


class Sets(NamedTuple):
    """What a sets file gives. A set whose line is absent is None, which differs from empty."""

    start: frozenset[int] | None
    target: frozenset[int] | None
    labels: dict[str, frozenset[int]]


def parse_members(text: str, graph: Graph, place: str, of_edges: bool | None = None) -> frozenset[int]:
    """A set of edges or of vertices; by default, of those that the problem's sets hold."""
    if graph.of_edges if of_edges is None else of_edges:
        from .edge_names import parse_edges

        return parse_edges(text, graph, place)
    vertices = parse_vertices(text, graph.plain, place)
    return vertices if graph.plain is graph else frozenset(cast(int, graph.element(v)) for v in vertices)


def read_sets(path: str, graph: Graph) -> Sets:
    return parse_sets(read_text(path), source_name(path), graph)


def parse_sets(text: str, place: str, graph: Graph, edge_labels: Container[str] = ()) -> Sets:
    try:
        sets = _parse(lines(text), place, graph, edge_labels)
        if sets == (None, None, {}) and text.strip():
            raise InputError(f"{place}: there are no sets here; expected lines such as 's 1 3' and 't 2 4'")
        return sets
    except InputError:
        refuse_swapped(text, place, SETS)
        raise


def sets_in_graph(graph: Graph, place: str, labels: Container[str], edge_labels: Container[str]) -> Sets:
    """The ends, and those of `labels`, that the graph's own file gives.

    There, as in ddreconf, a bare number in a set of edges is the position of an edge in the file.
    """
    plain = graph.plain
    if not isinstance(plain, FileGraph):
        return Sets(None, None, {})

    def numbered_edge(word: str, line: int) -> str:
        at = 2 * (natural(word) or 0)
        if not 0 < at <= len(plain.ends):
            raise InputError(f"{place}:{line}: there is no edge number {shown(word)} in the file")
        return f"{plain.ends[at - 2] + 1}-{plain.ends[at - 1] + 1}"

    def spelled_out(number: int, line: str) -> tuple[int, str]:
        tag, *words = fields(line)
        if graph.of_edges and tag.lower() != "l" and all(map(str.isdigit, words)):
            line = " ".join([tag, *(numbered_edge(word, number) for word in words)])
        return number, line

    sets = _parse((spelled_out(*line) for line in plain.set_lines), place, graph, edge_labels)
    return sets._replace(labels={name: members for name, members in sets.labels.items() if name in labels})


def _parse(
    numbered: Iterable[tuple[int, str]], place: str, graph: Graph, edge_labels: Container[str]
) -> Sets:
    given: dict[str, int] = {}
    ends: dict[str, frozenset[int]] = {}
    labels: dict[str, frozenset[int]] = {}
    for number, line in numbered:
        if is_comment(line.lstrip('"')) or not fields(line):
            continue
        here = f"{place}:{number}"
        match = re.fullmatch(_LINE, out_of_cell(line))
        if match is None:
            raise InputError(
                f"{here}: expected 's' (start), 't' (target) or 'l NAME' (a label) and then vertices, "
                f"not {shown(line)}"
            )
        tag, label, rest = match.groups()
        if label and not label[0].isalpha():
            raise InputError(f"{here}: the label's name is missing: write 'l NAME' and then its vertices")
        what = f"label {label}" if label else "start set" if tag[0] in "sS" else "target set"
        if what in given:
            raise InputError(f"{here}: the {what} was already given on line {given[what]}")
        given[what] = number
        of_edges = label in edge_labels if label else None
        members = parse_members(_uncommented(rest, graph.plain), graph, here, of_edges)
        (labels if label else ends)[label or what] = members
    return Sets(ends.get("start set"), ends.get("target set"), labels)


def _uncommented(text: str, graph: Graph) -> str:
    """Cut at a '#' that begins a word outside quotes, unless the graph has names that begin so."""
    if "#" in text:
        for match in re.finditer(r'"[^"]*"|(?<![^\s,;])(#)', text):
            if match[1] and not any(str(name).startswith("#") for name in graph.names):
                return text[: match.start()]
    return text


def format_sets(
    graph: Graph,
    start: Collection[int] | None,
    target: Collection[int] | None,
    labels: Mapping[str, Collection[int]] | None = None,
) -> str:
    """.dat text to go with `format_dimacs(graph.plain)`, which numbers the vertices from 1."""
    rows = [
        ("s", start),
        ("t", target),
        *((f"l {name}", members) for name, members in (labels or {}).items()),
    ]
    return "".join(
        " ".join([tag, *(_numbered(graph.stands_for(v)) for v in sorted(members))]) + "\n"
        for tag, members in rows
        if members is not None
    )


def _numbered(part: int | tuple[int, int]) -> str:
    return str(part + 1) if isinstance(part, int) else f"{part[0] + 1}-{part[1] + 1}"
