"""Pajek. networkx's reader is of no use: it misreads lists of edges, and fails on two-mode networks."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from ...base.errors import InputError, warn
from ..building import simple_graph
from ..graph import Graph
from ..input_size import check_vertices
from ..weights import any_weight
from .lines import NUMBER, fields, lines, natural, numbers_in, out_of_cell, shown
from .matrix import is_zero
from .names import one_line
from .naming import captioned
from .numbered import edge_numbers, vertex_number

_Lines = list[tuple[str, str]]
"""Each with its place."""
# A vertex's number, its label with or without quotes, and what follows. A quote within is \" or "".
_VERTEX = re.compile(r'"?(\w+)"?(?:[\s,;]+(?:"((?:\\"|""|[^"])*)"|([^\s,;"]\S*)))?([\s,;].*)?')
_RELATION = re.compile(r"(\d+): *")
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    """A line that begins with a star, and the lines below it."""

    here: str
    words: list[str]
    body: _Lines


def parse_pajek(text: str, place: str) -> Graph:
    sections = _network(text, place)
    if not sections or sections[0].words[0] != "vertices":
        raise InputError(f"{sections[0].here if sections else place}: the line '*Vertices N' must come first")
    n, first_mode = _sizes(sections[0].words[1:], sections[0].here)
    labels = dict(_label(line, n, at) for at, line in sections[0].body)
    _refuse_several_relations(sections[1:])
    edges: list[tuple[int, int]] = []
    directed = has_weights = False
    for here, (tag, *_), body in sections[1:]:
        if tag == "matrix":
            arcs = set(_matrix(body, n, first_mode, here))
            edges += sorted({(min(arc), max(arc)) for arc in arcs})
            has_weights |= any_weight(x for _, line in body for x in numbers_in(line) if not is_zero(x))
            directed |= not first_mode and arcs != {(v, u) for u, v in arcs}
        elif tag in ("edges", "arcs", "edgeslist", "arcslist"):
            edges += _edges(body, n, as_lists=tag.endswith("list"))
            if not tag.endswith("list"):
                has_weights |= any_weight(x for _, line in body for x in _words(line)[2:3])
            directed |= tag.startswith("arcs") and bool(body)
        elif tag == "vertices":
            raise InputError(f"{here}: a second network; the file must hold one")
        else:
            raise InputError(f"{here}: the section {shown('*' + tag)} is not read")
    if directed:
        warn(f"{place}: arcs are read as undirected edges")
    timed = (at for section in sections for at, line in section.body if re.search(r"\s\[[-\d*, ]+\]$", line))
    if at := next(timed, None):
        warn(f"{at}: times are ignored, so every vertex and edge is in the graph")
    ends = array("i", (end for edge in edges for end in edge))
    graph = simple_graph(range(1, n + 1), ends, place, has_weights)
    return captioned(graph, {v: label for v, label in labels.items() if label}, place, as_names=True)


def _network(text: str, place: str) -> list[_Section]:
    """The sections that describe networks. A project file has other data too, with *Vertices of its own."""
    sections: list[_Section] = []
    body: _Lines = []
    other_data = False
    for number, line in lines(text):
        line, here = out_of_cell(line).strip(), f"{place}:{number}"
        if line.lstrip('"').startswith("*"):
            words, body = fields(line.lower().replace("*", "", 1)) or [""], []
            if words[0] == "network" or words[0] in _OTHER_DATA:
                other_data = words[0] != "network"
            elif not other_data or words[0] != "vertices":
                sections.append(_Section(here, words, body))
        elif fields(line) and not line.lstrip('"').startswith(("%", "#", "/*")):
            body.append((here, line))
    return sections


def _refuse_several_relations(sections: list[_Section]) -> None:
    """A relation's number follows the name of a section, as in '*Edges :2', or begins a line, as in '2: 1 4'.

    Each matrix is a relation of its own.
    """
    first: str | None = None
    for here, (tag, *words), body in sections:
        numbered = re.match(r": *(\d+)", " ".join(words))
        of_section = numbered[1] if numbered else here if tag == "matrix" else ""
        for at, line in body if tag != "vertices" else ():
            own = _RELATION.match(line)
            relation = own[1] if own else of_section
            if first not in (None, relation):
                raise InputError(
                    f"{at if own else here}: a second relation begins here, and each is a graph of its own; "
                    "keep one, or list the edges of all under one '*Edges' to join them"
                )
            first = relation


def _sizes(words: list[str], here: str) -> tuple[int, int]:
    """The number of vertices, and in a two-mode network how many are of the first mode."""
    sizes = [size for size in map(natural, words) if size is not None]
    if len(sizes) != len(words) or len(sizes) not in (1, 2) or sizes[-1] > sizes[0]:
        raise InputError(f"{here}: expected '*Vertices N', with a whole number")
    check_vertices(sizes[0], here)
    return sizes[0], sum(sizes[1:])


def _label(line: str, n: int, here: str) -> tuple[int, str]:
    found = _VERTEX.fullmatch(line)
    if found is None:
        raise InputError(f"{here}: expected a vertex's number and its label, not {shown(line)}")
    bare = found[3] or ""
    if bare and not line[found.end(1)].isspace():
        bare = fields(bare)[0]  # A spreadsheet's separator ends it too.
    if found[2] is None and not bare and '"' in (found[4] or ""):
        warn(f'{here}: this label is not read; write a quote within it as \\"')
    quoted = re.sub(r'\\"|""', '"', found[2] or "")
    return vertex_number(found[1], n, here), one_line(quoted or bare)


def _words(line: str) -> list[str]:
    """Without the number of the line's relation."""
    relation = _RELATION.match(line)
    return numbers_in(line[relation.end() :] if relation else line)


def _edges(body: _Lines, n: int, *, as_lists: bool) -> Iterator[tuple[int, int]]:
    for at, line in body:
        words = _words(line)
        if as_lists:  # A minus marks a negative tie.
            u, *others = (vertex_number(word.removeprefix("-"), n, at) for word in words or [line])
            yield from ((u, v) for v in others)
        else:
            yield edge_numbers(words, (n, n), at)


def _matrix(body: _Lines, n: int, first_mode: int, here: str) -> Iterator[tuple[int, int]]:
    """In a two-mode network, the rows are the first mode and the columns the second."""
    cells, width = [cell for _, line in body for cell in numbers_in(line)], n - first_mode
    if len(cells) != (first_mode or n) * width or not all(map(NUMBER.fullmatch, cells)):
        raise InputError(f"{here}: the matrix must be {first_mode or n} rows of {width} numbers")
    return ((at // width, first_mode + at % width) for at, cell in enumerate(cells) if not is_zero(cell))
