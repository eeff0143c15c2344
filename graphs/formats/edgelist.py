"""Tables with an edge in each row: edge lists and CSV."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ...base.errors import InputError, warn
from ..graph import Graph
from ..weights import table_has_weights
from .columns import Pair, named_ends, positions, spelled, split_columns
from .ends import Sample
from .heading import Heading, find_heading
from .lines import COMMENT_MARKS, NUMBER, Row, counts_from, fields, natural, shown
from .name_checks import check_isolated, count_names, refuse_odd_names, warn_of_odd_names
from .naming import named_graph
from .table import has_attributes, read_rows


def parse_edgelist(text: str, place: str, columns: str | None = None) -> Graph:
    """The user named the format, so each doubtful row is an edge."""
    return read_edges(*read_rows(text, place), text, place, columns, trusted=True)


def parse_edge_index(text: str, place: str) -> Graph:
    """A table on its side: an edge in each column, as PyTorch Geometric has it."""
    rows = read_rows(text, place)[0]
    if len(rows) == 3 and is_numbering(top := rows[0].cells):  # pandas' header, and perhaps its index
        rows = [Row(line, cells[not top[0] :]) for line, cells in rows[1:]]
    if len(rows) != 2 or len(rows[0].cells) != len(rows[1].cells):
        raise InputError(f"{place}:{rows[-1].line}: an edge index is two rows of the same length")
    edges = [Row(rows[0].line, pair) for pair in zip(rows[0].cells, rows[1].cells, strict=True)]
    return read_edges(edges, ",", "", place, None, trusted=True)


def is_numbering(cells: Sequence[str]) -> bool:
    """Whether it is 0, 1, 2, …, perhaps behind an empty cell."""
    return counts_from(0, cells if cells[0] else cells[1:])


def read_edges(
    rows: Sequence[Row], delimiter: str | None, text: str, place: str, columns: str | None, *, trusted: bool
) -> Graph:
    spaced, wanted = delimiter is None, None if columns is None else split_columns(columns)
    top = text[:2000].lstrip()
    by_networkx = has_attributes(top.partition("\n")[0]) and not top.startswith(COMMENT_MARKS)
    if by_networkx and not wanted:
        heading = Heading(0)  # No header ends in a dict of attributes.
    else:
        rows = [*_commented_header(rows, top, wanted), *rows]
        heading = find_heading(rows, place, wanted, spaced=spaced, trusted=trusted)
    header, (one, other) = heading.header, heading.columns
    rows = [row for row in rows[heading.rows :] if row.cells != header]
    if not rows:
        warn(f"{place}: there are no edges below the header, so the graph has no vertices")
    isolated = [row.cells[0] for row in rows if _is_frozen_set(row)] if header else []
    if isolated:
        rows = [row for row in rows if not _is_frozen_set(row)]
    ends = _ends(rows, heading, delimiter, place, are_chosen=bool(wanted))
    names, widths = count_names(ends), {len(row.cells) for row in rows}
    if rows and not trusted:
        if header and widths == {len(header) + 1} and not (wanted and positions(wanted)):
            _refuse_row_numbers(rows, heading, place)
        refuse_odd_names(rows, names, place)
        if not wanted and not by_networkx:
            _refuse_doubtful_ends(rows, heading, widths, place, spaced)
    if max(widths, default=0) > 2:
        if len(widths) > 1 or not wanted:
            _refuse_further_cells(rows, heading, names.uses, place, spaced, trusted)
        if not wanted and not (one, other) == (0, 1) == named_ends(header):
            which = (
                "first two columns" if max(one, other) == 1 else f"columns {spelled((one, other), header)}"
            )
            warn(f"{place}: the {which} are read as an edge's ends; --columns picks others")
    warn_of_odd_names(rows, names, place, trusted=trusted)
    wide_rows = [row.cells for row in rows if len(row.cells) > 2]
    has_weights = table_has_weights(wide_rows, header, heading.columns, text)
    graph = named_graph(list(dict.fromkeys([*names.uses, *isolated])), ends, place, has_weights)
    check_isolated(graph, text, place)
    return graph


def _is_frozen_set(row: Row) -> bool:
    """`explore --export` gives a set without steps a row of its own."""
    return len(row.cells) == 1 and row.cells[0].startswith("{") and row.cells[0].endswith("}")


def _ends(
    rows: Sequence[Row], heading: Heading, delimiter: str | None, place: str, *, are_chosen: bool
) -> list[str]:
    """Those of each edge in turn. `are_chosen` says that the user named their columns."""
    one, other = heading.columns
    last = max(one, other)
    ends: list[str] = []
    for line, cells in rows:
        if len(cells) <= last or not cells[one] or not cells[other]:
            remedy = "if a vertex without edges is meant, use --graph-format adjlist"
            if are_chosen or heading != Heading(0):
                remedy = f"the ends are in the columns {spelled(heading.columns, heading.header)}"
            elif line == rows[0].line and natural(cells[0]) is not None:
                remedy = f"if it is the number of vertices, write DIMACS, and {remedy}"
            raise InputError(
                f"{place}:{line}: half an edge: {shown((delimiter or ' ').join(cells))} does not name two "
                f"vertices; {remedy}"
            )
        ends += cells[one], cells[other]
    return ends


def _commented_header(rows: Sequence[Row], top: str, wanted: tuple[str, str] | None) -> list[Row]:
    """numpy and SNAP write the header as a comment. It counts if it tells which columns are the ends."""
    comments = re.match(r"(?:[#%].*\n)*[#%](.*)", top)
    names = tuple(fields(comments[1])) if comments else ()
    tells = named_ends(names) not in (None, (0, 1)) or (
        wanted and not positions(wanted) and set(wanted) <= set(names)
    )
    return [Row(rows[0].line - 1, names)] if tells and len(names) == len(rows[0].cells) else []


def _refuse_row_numbers(rows: Sequence[Row], heading: Heading, place: str) -> None:
    """R's write.table, and pandas when it prints, number the rows in a column that the header skips."""
    one, other = heading.columns
    numbers = {natural(row.cells[0]) for row in rows} - {None}
    shifted = (row.cells[max(one, other) + 1] for row in rows)
    weights = any(NUMBER.fullmatch(cell) and natural(cell) is None for cell in shifted)
    if len(numbers) == len(rows) > 1 and not weights:
        raise InputError(
            f"{place}:{rows[0].line}: each row has one more cell than the header, so the first may be the "
            f"row's number; if so, use --columns {one + 2},{other + 2}, and else {one + 1},{other + 1}"
        )


def _refuse_doubtful_ends(
    rows: Sequence[Row], heading: Heading, widths: set[int], place: str, spaced: bool
) -> None:
    header, chosen = heading.header, heading.columns
    # In ragged rows a further cell may be a piece of a name, and then it is no column.
    has_columns = len(widths) == 1 or bool(header and not spaced)
    sample = Sample(rows, header)
    other = sample.rival(chosen) if has_columns else None
    options = " or ".join(f"--columns {spelled(pair, header)}" for pair in (other, chosen) if pair)
    if chosen != named_ends(header) and sample.are_keys_and_values(chosen):
        raise key_and_value(rows[0], chosen, place, options)
    if other:
        raise InputError(f"{place}:{rows[0].line}: which columns are the ends of an edge? Use {options}")


def key_and_value(row: Row, columns: Pair, place: str, option: str) -> InputError:
    key, value = (shown(row.cells[at]) for at in columns)
    return InputError(
        f"{place}:{row.line}: {key} and {value} look like a key and its value, not an edge: their columns "
        "share no name, and no kind of name. If the keys are edges or graph6 codes, delete the values; if "
        f"each row is an edge, use {option}"
    )


def _refuse_further_cells(
    rows: Sequence[Row], heading: Heading, names: Counter[str], place: str, spaced: bool, trusted: bool
) -> None:
    """Cells beside an edge's ends are ignored, unless they may be vertices or pieces of a name."""
    ragged = len({len(row.cells) for row in rows}) > 1
    explained = max(*heading.columns, -1 if spaced and ragged else len(heading.header) - 1) + 1
    for line, cells in rows:
        for cell in cells[explained:]:
            number = NUMBER.fullmatch(cell) or cell.lower() in ("nan", "inf", "-inf")
            if number and (trusted or not ragged or natural(cell) is None):
                continue
            if spaced or (not trusted and (cell in names or (ragged and not number))):
                remedy = "--graph-format edgelist if some edges have weights" if ragged else "--columns A,B"
                raise InputError(
                    f"{place}:{line}: an edge has two ends, but {shown(cell)} follows them; put a name with "
                    f"{'spaces' if spaced else 'a separator'} in double quotes, or use --graph-format "
                    f"adjlist if the line lists a vertex's neighbours, or {remedy}"
                )
