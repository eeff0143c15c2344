"""A file that does not say what it is. It is taken only if it reads one way."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice, pairwise

from ...base.errors import InputError, warn
from ..building import read_as
from ..graph import Graph
from .adjlist import parse_adjlist
from .columns import named_ends
from .detect import not_read
from .edgelist import is_numbering, key_and_value, read_edges
from .ends import Sample
from .lines import NUMBER, Row, natural
from .matrix import find_square, is_binary, is_zero
from .names import whole_number
from .table import read_rows

_FOR_EDGES = "for an edge in each row, use --columns A,B or --graph-format edgelist"


def parse_table(text: str, place: str, columns: str | None = None) -> Graph:
    rows, delimiter = read_rows(text, place)
    if columns is None:
        if all(re.match(r"\S+ ?:( |$)", " ".join(cells)) for _, cells in rows):
            return _lists_after_colons(rows, text, place)
        if (graph := _matrix(rows, place)) is not None:
            return read_as("an adjacency matrix", graph)
        _refuse_several_graphs(rows, text, place)
        if not any(named_ends(row.cells) for row in rows[:2]):
            _refuse_edge_index(rows, place)
            _refuse_lists_of_neighbours(rows, place)
            _refuse_lgl(rows, text, place)
            _refuse_trivial_graph_format(rows, text, place)
            _refuse_damaged_matrix(rows, place)
    return read_edges(rows, delimiter, text, place, columns, trusted=False)


def _either(here: str, what: str, format: str) -> InputError:
    return InputError(f"{here}: this may be {what}; if so, use --graph-format {format}, and {_FOR_EDGES}")


def _lists_after_colons(rows: Sequence[Row], text: str, place: str) -> Graph:
    graph = parse_adjlist(text, place)
    pairs = [Row(line, tuple(re.split(" ?: | ", " ".join(cells)))) for line, cells in rows]
    has_single_values = all(len(cells) == 2 and not cells[1].startswith(("[", "{")) for _, cells in pairs)
    if has_single_values and Sample(pairs, ()).are_keys_and_values((0, 1)):
        raise key_and_value(pairs[0], (0, 1), place, "--graph-format adjlist")
    warn(f"{place}: each line is read as a vertex, a colon and the vertex's neighbours")
    return read_as("an adjacency list", graph)


def _matrix(rows: Sequence[Row], place: str) -> Graph | None:
    square = find_square(rows)
    if square and (certainty := square.certainty()):
        if certainty != "certain":
            raise _either(f"{place}:{square.line}", "an adjacency matrix", "matrix")
        return square.graph(place)
    return None


def _refuse_several_graphs(rows: Sequence[Row], text: str, place: str) -> None:
    """They show by a header after a gap, a comment such as '# Graph 2', or a column of graphs' numbers."""
    header = rows[0].cells if named_ends(rows[0].cells) and len(rows) > 1 else ()
    gaps = (
        b.line
        for a, b in pairwise(rows)
        if b.cells == header and b.line - a.line > rows[1].line - rows[0].line
    )
    comments = islice(re.finditer(r"(?im)^[#%] *graph\W*\d+\W*$", text), 1, None)
    lines: list[Iterable[int]] = [
        gaps if header else (),
        (text.count("\n", 0, found.start()) + 1 for found in comments),
    ]
    for at, name in enumerate(header):
        if re.fullmatch(r"graph[ _]?(id|index|no)?", name.lower()):
            lines.append(
                [row.line for row in rows[2:] if row.cells[at : at + 1] != rows[1].cells[at : at + 1]]
            )
    if line := next(chain(*lines), None):
        raise InputError(
            f"{place}:{line}: a second graph seems to begin here; to join them, use --graph-format edgelist"
        )


def _refuse_damaged_matrix(rows: Sequence[Row], place: str) -> None:
    width = max(len(row.cells) for row in rows[:5])
    tops = (find_square(rows[:end]) for end in range(max(width - 1, 3), min(width + 3, len(rows))))
    # Two columns that are mostly 0 and 1 are part of a matrix, and no ends of edges.
    framed = not rows[0].cells[0]
    body = [row.cells[framed:] for row in rows[framed:1000]]
    columns = [[cells[at] for cells in body if at < len(cells)] for at in range(3)]
    flags = [any(map(is_zero, cells)) and 2 * sum(map(is_binary, cells)) >= len(cells) for cells in columns]
    flagged = width > 2 < len(rows) and flags[1] and (flags[0] or flags[2])
    if flagged or any(top and top.size > 2 and top.certainty() == "certain" for top in tops):
        raise InputError(
            f"{place}: this looks like several matrices, or one that is not a square of numbers with the "
            f"same names on both sides; {_FOR_EDGES}"
        )


def _refuse_edge_index(rows: Sequence[Row], place: str) -> None:
    """It may have a header or weights as a third row. Two or three short rows are rather edges."""
    if len(rows) > 3 or len(rows[0].cells) != len(rows[-1].cells):
        return
    has_header = len(rows) == 3 and is_numbering(rows[0].cells)
    widest_edges = {1: 3, 2: 2, 3: 3 if has_header else 4}[len(rows)]
    if len(rows[0].cells) <= widest_edges:
        return
    whole = all(whole_number(cell) is not None for row in rows[:2] for cell in row.cells[1:])
    ends = {cell for row in rows[:2] for cell in row.cells[:2] if not NUMBER.fullmatch(cell)}
    if whole or has_header or (len(rows) == 2 and not ends.isdisjoint(rows[1].cells[2:])):
        raise InputError(
            f"{place}:{rows[0].line}: there are more columns than rows; for two rows with an edge in each "
            f"column, use --graph-format edgeindex, and {_FOR_EDGES}"
        )


def _refuse_lists_of_neighbours(rows: Sequence[Row], place: str) -> None:
    """Those of a regular graph are a table, too. They show by listing each edge at both ends."""
    if len(rows) <= 2 or len(rows[-1].cells) <= 2:
        return
    here, lists = f"{place}:{rows[0].line}", {row.cells[0]: row.cells[1:] for row in rows}
    if len(lists) == len(rows) and _are_symmetric(lists):
        raise _either(here, "an adjacency list", "adjlist")
    for first in 0, 1:
        partner = (natural(rows[0].cells[0]) or 0) - first
        has_first_edge = 0 <= partner < len(rows) and str(first) in rows[partner].cells  # a quick test
        if has_first_edge and _are_symmetric({str(v): row.cells for v, row in enumerate(rows, first)}):
            raise not_read(here, "lists of neighbours without their vertices")


def _are_symmetric(lists: Mapping[str, Sequence[str]]) -> bool:
    """Whether each vertex is a neighbour of its neighbours."""
    return all(v != w and v in lists.get(w, ()) for v, neighbours in lists.items() for w in neighbours)


def _refuse_lgl(rows: Sequence[Row], text: str, place: str) -> None:
    """It has '# V' above the neighbours of V, and that would pass for a comment."""
    heads = re.findall(r"(?m)^ *# +(\S+) *$", text) if re.match(r"\s*#", text) else []
    if len(heads) < 2 or len(heads) != text.count("#"):
        return
    weighted = all(len(row.cells) < 3 and all(map(NUMBER.fullmatch, row.cells[1:])) for row in rows)
    if weighted and (any(map(str.isdigit, heads)) or not rows[0].cells[0].isdigit()):
        raise _either(f"{place}:{rows[0].line}", "LGL", "lgl")


def _refuse_trivial_graph_format(rows: Sequence[Row], text: str, place: str) -> None:
    """It has each vertex with its caption, a line '#', and then the edges."""
    parting = re.search(r"\n# *\n", text)
    if parting is None:
        return
    line = text.count("\n", 0, parting.end())
    above = [row.cells for row in rows if row.line < line]
    vertices = {cells[0] for cells in above}
    captioned = len(vertices) == len(above) and vertices.isdisjoint(c for row in above for c in row[1:2])
    if captioned and (below := rows[len(above) :]) and all(vertices >= set(r.cells[:2]) for r in below):
        raise not_read(f"{place}:{line}", "the Trivial Graph Format")
