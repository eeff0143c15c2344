"""Cutting an edge list or CSV file into rows of cells, whatever parts them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import islice, takewhile

from ...base.errors import InputError, warn
from .lines import COMMENT_MARKS, Row, blocks, lines, shown

# Between spaces a name is quoted, a tuple as networkx prints one, or a word.
_WORD = re.compile(r"""(?:"((?:[^"]|"")*+)"|“([^“”]*)”|'([^']*)'|(\([^()]*\)))[,;]?(?!\S)|(\S+)""")
_SPECIAL = re.compile(r"""["“'(#{,;/]""")
_ATTRIBUTES = re.compile(r"""[\s,;|]\{(?:\}|['"][^:{]*:)""")
_PAIR = re.compile(r"[(\[{]?([0-9]+) ?(?:--?>?|[,–→]) ?([0-9]+)[)\]}]?")
# networkx does not quote a name such as (0, 1). A list of edges would have a space after the first.
_TUPLES = re.compile(r"^(\([^()]*, [^()]*\))([,;])(\([^()]*\))(?=[,;]\{|[,;][^(]*$|\s*$)")
SHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]{3,7}[!?])")
_RULE = re.compile(r":?[-=][-=+]{2,}:?|:-+:?|-+:|```\w*")
_LINKS = {"-", "--", "->", "-->", "<->", "–", "—", "→", "↔"}


def read_rows(text: str, place: str) -> tuple[list[Row], str | None]:
    """The rows that hold something, and what parts their cells: None for white space."""
    declared = re.match(r'\s*"?sep=([^\w"\n])"?[,;]*\n', text, re.IGNORECASE)  # Excel's own hint
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text)
    rows = _unruled(list(_delimited_rows(text, place, delimiter) if delimiter else _spaced_rows(text, place)))
    if not rows:
        raise InputError(f"{place}: there are only comments and empty rows here, where a graph was expected")
    for line, cells in rows[:40]:
        if re.fullmatch(r"p (edge|col|tw) [0-9]+ [0-9]+", " ".join(cells[:4]).lower()):
            raise InputError(
                f"{place}:{line}: this is the 'p' line of DIMACS or PACE; use --graph-format dimacs"
            )
    if delimiter is None:
        # '1-2' and '(1, 2)' are edges in a file that holds nothing else, and otherwise names.
        pairs = list(takewhile(bool, (len(cells) == 1 and _PAIR.fullmatch(cells[0]) for _, cells in rows)))
        if len(pairs) == len(rows):
            rows = [Row(row.line, pair.groups()) for row, pair in zip(rows, pairs, strict=True) if pair]
        return rows, None
    # A table need not start in a sheet's first column, and tabs may be doubled to line names up.
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    if margin or delimiter == "\t":
        aligned = delimiter == "\t" and all(len(row.cells) - row.cells.count("") <= 2 for row in rows)
        rows = [Row(line, tuple(filter(None, cells)) if aligned else cells[margin:]) for line, cells in rows]
    return rows, delimiter


def _unruled(rows: list[Row]) -> list[Row]:
    """Without the lines that database shells and Markdown put under a header or around a table."""
    for part in slice(10), slice(-1, None):
        rows[part] = [row for row in rows[part] if not all(map(_RULE.fullmatch, filter(None, row.cells)))]
    return rows


def has_attributes(line: str) -> bool:
    return _without_attributes(line) != line


def _is_comment(line: str) -> bool:
    return line.startswith(COMMENT_MARKS) and not SHEET_ERROR.match(line)


def _without_attributes(line: str) -> str:
    """networkx ends a line with the edge's attributes, as a dict. After one set, `{}` is the other end."""
    found = _ATTRIBUTES.search(line) if line.rstrip().endswith("}") else None
    if not found or re.fullmatch(r'\s*"?\{[^{}]*\}[",;\s]*', line[: found.start()]):
        return line
    return line[: found.start()]


def _delimiter(text: str) -> str | None:
    """Which of tab, semicolon, comma and bar parts most of the first lines; of equals, the earlier."""
    content = (line[:2000] for _, line in lines(text) if not line.startswith(COMMENT_MARKS))
    sample = [re.sub(r'(?:"[^"]*")+', '"', _without_attributes(line)) for line in islice(content, 200)]
    sample = [re.sub(r"\([^()]*\)", "_", line) for line in sample]
    sample = [re.sub(r"\s(#|//)\s.*", "", line) for line in sample if line.strip(",;\t ")]
    sample = [re.sub(r"([,;])\s+", r"\1", line) for line in sample]
    sample = [line for line in sample if re.search(r"[\s,;|]", line.strip(",;"))]  # Not one word alone.
    # Title lines above the table do not count against a separator.
    lower = sample[min(len(sample) // 2, 5) :]
    if any(re.match(r'" +[^\s,;|]', line) for line in lower):
        return None  # A space alone ends a quoted name.
    for delimiter in sorted("\t;,|", key=lambda mark: -sum(mark in line.strip(",;") for line in sample)):
        parted = [line.split(delimiter) for line in lower if delimiter in line.strip(",;")]
        if not parted or 2 * len(parted) < len(lower):
            continue
        if delimiter == "\t":
            # Tabs and spaces are used alike, unless spaces stand inside names.
            spaced = [cell for cells in parted for cell in cells[:2] if " " in cell.strip()]
            mixed = len(parted) < len(lower) or any(re.fullmatch(r"\d+ +\d+", line) for line in sample)
            if all(re.fullmatch(r"[\d ]+", cell) for cell in spaced) and (spaced or mixed):
                return None
        if delimiter == "," and all(re.fullmatch(r"([^\s,]+\s+){2}-?\d+,\d+", ",".join(c)) for c in parted):
            return None  # a weight with a decimal comma
        if delimiter == "|" and any(" " in cells[0].strip() for cells in parted):
            return None
        return delimiter
    return None


def _spaced_rows(text: str, place: str) -> Iterator[Row]:
    for number, line in lines(text):
        if _is_comment(line):
            continue
        cells = _words(line, f"{place}:{number}") if _SPECIAL.search(line) else line.split()
        if len(cells) > 2 and cells[1] in _LINKS:
            del cells[1]
        if any(cells):
            yield Row(number, tuple(cells))


def _words(line: str, here: str) -> list[str]:
    words = []
    for match in _WORD.finditer(_without_attributes(line)):
        word = match[match.lastindex or 0]
        if match[5] is None:
            words.append(" ".join(word.replace('""', '"').split()))
        elif word == "//" or (word[0] == "#" and not SHEET_ERROR.fullmatch(word)):
            break
        elif word[0] in '"“':
            raise InputError(f"{here}: the quote in {shown(line)} is not closed after a name")
        elif word := word.strip(",;"):
            words.append(word)
    return words


def _delimited_rows(text: str, place: str, delimiter: str) -> Iterator[Row]:
    doubtful = 0  # the first comment that could be a row whose first name begins with the comment mark
    tagged = ""  # a name that does begin so
    skipped = 0  # the first such comment that stands among the rows and begins with a word
    begun = False
    first = 1  # the line on which the row being read began

    def source() -> Iterator[str]:
        nonlocal doubtful, skipped
        for start, block in blocks(text):
            for number, line in enumerate(block.removesuffix("\n").split("\n"), start):
                if number == first and _is_comment(line.lstrip()):
                    if delimiter in line and " " not in line.lstrip()[:2]:
                        doubtful = doubtful or number
                        if begun and not skipped and line.lstrip()[1:2].isalpha():
                            skipped = number
                    line = ""
                elif line.startswith("(") and '"' not in line:
                    line = _TUPLES.sub(r'"\1"\2"\3"', line)
                elif '"' in line:
                    line = re.sub(rf'" ++(?={re.escape(delimiter)}|$)', '"', line)
                yield _without_attributes(line) + "\n"

    reader = csv.reader(source(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for raw in reader:
            cells = [_cell(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) > 1 and _is_comment(cells[1]):
                tagged = cells[1]
            if cells:
                begun = True
                yield Row(first, tuple(cells))
            first = reader.line_num + 1
    except csv.Error as error:
        cause = (
            "a cell is too long" if "limit" in str(error) else "a quote is not closed at the end of its cell"
        )
        raise InputError(f"{place}:{first}: {cause}") from None
    if doubtful and tagged:
        raise InputError(
            f"{place}:{doubtful}: this may be a comment, or begin with a name like {shown(tagged)}; "
            "put such names in double quotes, or a space after the comment mark"
        )
    if skipped:
        warn(f"{place}:{skipped}: skipped as a comment; put a name that begins so in double quotes")


def _cell(cell: str) -> str:
    if cell.isalnum():
        return cell
    cell = " ".join(cell.split())
    return cell[1:-1] if len(cell) > 2 and cell[0] + cell[-1] in ("''", "“”", "‘’") else cell
