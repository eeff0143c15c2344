"""Edge lists, CSV and adjacency lists. They do not say what they are, so what could mislead is refused."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ...base.errors import InputError, warn
from ..graph import Graph
from .heading import Heading, find_heading
from .lines import COMMENT_MARKS, natural, shown
from .lookalikes import refuse_matrix, refuse_metis, refuse_tgf
from .name_checks import check_isolated, check_names
from .naming import named_graph
from .table import NUMBER, Row, has_attributes, read_rows


def parse_edgelist(text: str, place: str) -> Graph:
    """As `parse_table`, but the user named the format, so each doubtful row is an edge."""
    return parse_table(text, place, trusted=True)


def parse_table(text: str, place: str, *, trusted: bool = False) -> Graph:
    rows, delimiter = _rows(text, place)
    if not trusted and all(re.match(r"\S+ ?:( |$)", " ".join(cells)) for _, cells in rows):
        warn(f"{place}: each line is read as a vertex, a colon and the vertex's neighbours")
        return parse_adjlist(text, place)
    if not trusted:
        refuse_metis(rows, place)
        refuse_tgf(rows, text, place)
    # No header ends in a dict of attributes.
    plain = has_attributes(text[:2000].lstrip().partition("\n")[0]) and not text.startswith(COMMENT_MARKS)
    heading = Heading(0) if plain else find_heading(rows, place, spaced=delimiter is None, trusted=trusted)
    if not trusted:
        refuse_matrix(rows, place)
    rows = [row for row in rows[heading.rows :] if row.cells != heading.header]
    if not rows:
        warn(f"{place}: there are no edges below the header, so the graph has no vertices")
    if not trusted:
        _refuse_row_numbers(rows, heading, place)
    one, other = heading.columns
    last = max(one, other)
    ends: list[str] = []
    for line, cells in rows:
        if len(cells) <= last or not cells[one] or not cells[other]:
            raise InputError(
                f"{place}:{line}: half an edge: {shown((delimiter or ' ').join(cells))} does not name two "
                "vertices; if a vertex without edges is meant, use --graph-format adjlist"
            )
        ends += cells[one], cells[other]
    uses = Counter(ends)
    _check_further_cells(rows, heading, uses, place, spaced=delimiter is None, trusted=trusted)
    check_names(rows, uses, place, trusted=trusted)
    graph = named_graph(list(uses), ends, place)
    check_isolated(graph, text, place)
    return graph


def parse_adjlist(text: str, place: str) -> Graph:
    """Each row is a vertex and then its neighbours, if it has any. An edge may be listed from both ends."""
    # '1: 2, 3' is '1 2 3', and 'Ann: Bob, Cy' is 'Ann, Bob, Cy'.
    text = re.sub(r"(?m)^([^:,\n]*+): +[\[{](.*)[\]}],? *$", r"\1: \2", text)  # as Python prints a list
    text = re.sub(r"(?m)^([^:,\n]*+):(?!\S)", r"\1," if "," in text else r"\1 ", text)
    listed = _rows(text, place)[0]
    if len({row.cells[0] for row in listed}) < len(listed):
        refuse_metis(listed, place)
    rows = [list(filter(None, cells)) for _, cells in listed]
    edges = dict.fromkeys((min(cells[0], name), max(cells[0], name)) for cells in rows for name in cells[1:])
    names = Counter(name for cells in rows for name in cells)
    check_names(listed, names, place, trusted=True)
    return named_graph(list(names), (end for edge in edges for end in edge), place)


def _rows(text: str, place: str) -> tuple[list[Row], str | None]:
    rows, delimiter = read_rows(text, place)
    if not rows:
        raise InputError(f"{place}: there are only comments and empty rows here, where a graph was expected")
    for line, cells in rows[:40]:
        if re.fullmatch(r"p (edge|col|tw) [0-9]+ [0-9]+", " ".join(cells[:4]).lower()):
            raise InputError(
                f"{place}:{line}: this is the 'p' line of DIMACS or PACE; use --graph-format dimacs"
            )
    return rows, delimiter


def _refuse_row_numbers(rows: Sequence[Row], heading: Heading, place: str) -> None:
    """R's write.table, and pandas when it prints, number the rows in a column that the header skips."""
    width = len(heading.header) + 1
    if not heading.header or len(rows) < 2 or any(len(row.cells) != width for row in rows):
        return
    numbers = {natural(row.cells[0]) for row in rows}
    shifted = (row.cells[max(heading.columns) + 1] for row in rows)
    weights = any(NUMBER.fullmatch(cell) and natural(cell) is None for cell in shifted)
    if len(numbers - {None}) == len(rows) and not weights:
        raise InputError(
            f"{place}:{rows[0].line}: each row has one more cell than the header, so the first may be the "
            "row's number or an edge's end; name every column, and the ends source and target"
        )


def _check_further_cells(
    rows: Sequence[Row], heading: Heading, names: Counter[str], place: str, *, spaced: bool, trusted: bool
) -> None:
    """Cells beside an edge's ends are ignored, unless they may be vertices or pieces of a name."""
    widths = {len(row.cells) for row in rows}
    known = max(len(heading.header), 2)
    if max(widths, default=0) <= known and not (spaced and len(widths) > 1):
        return
    for line, cells in rows:
        for cell in cells[2 if spaced and len(widths) > 1 else known :]:
            number = NUMBER.fullmatch(cell) or cell.lower() in ("nan", "inf", "-inf")
            whole = natural(cell) is not None
            if number and (trusted or len(widths) == 1 or not whole):
                continue
            if spaced or (cell in names and not trusted) or (not number and len(widths) > 1 and not trusted):
                raise InputError(
                    f"{place}:{line}: an edge has two ends, but {shown(cell)} follows them; put a name with "
                    f"{'spaces' if spaced else 'a separator'} in double quotes, or use --graph-format "
                    "adjlist if the line lists a vertex's neighbours, or edgelist if some edges have weights"
                )
    if trusted or heading.header:
        return
    firsts = [row.cells[0] for row in rows]
    if len(set(firsts)) == len(rows) > 2 and all(len(row.cells) > 2 for row in rows):
        arcs = {(cells[0], cell) for _, cells in rows for cell in cells[1:]}
        counting = firsts in ([str(i + start) for i in range(len(rows))] for start in (0, 1))
        if all((v, u) in arcs for u, v in arcs) or (counting and not NUMBER.fullmatch(rows[0].cells[2])):
            raise InputError(
                f"{place}:{rows[0].line}: which columns are the ends of an edge? Name them source and "
                "target in a header, or use --graph-format edgelist for the first two or adjlist for lists "
                "of neighbours"
            )
    warn(f"{place}: the first two columns are read as an edge's ends, and the rest is ignored")
