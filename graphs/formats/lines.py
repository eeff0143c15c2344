"""What the line-by-line formats share."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_BLOCK = 2**16
COMMENT_MARKS = ("#", "%", "//")
NUMBER = re.compile(r"[-+−]?([0-9][0-9.,]*+|[.,][0-9]++)([eE][-+]?[0-9]++)?")


class Row(NamedTuple):
    """A line's cells, each on one line with single spaces. Empty cells at its end are left off."""

    line: int
    cells: tuple[str, ...]


def blocks(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines, each with the number of its first line."""
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        block = text[start:end]
        yield number, block
        number += block.count("\n")
        start = end


def lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, with their numbers."""
    for start, block in blocks(text):
        if not block.isspace():
            for number, line in enumerate(block.split("\n"), start + first - 1):
                if line := line.strip():
                    yield number, line


def is_comment(line: str) -> bool:
    """Whether a stripped line is a comment in a format whose lines begin with a tag."""
    return line.startswith(COMMENT_MARKS) or (line[:1] in "cC" and not line[1:2].isalnum())


def fields(line: str) -> list[str]:
    """The words of a line of tags and numbers, which a spreadsheet may have quoted and padded."""
    return line.replace(",", " ").replace(";", " ").replace('"', " ").split()


def numbers_in(line: str) -> list[str]:
    """The numbers of a line, as text. Any white space parts them, and a comma then belongs to a number.

    A spreadsheet may have put its own separator in place of the white space.
    """
    words = line.rstrip(",;").split()
    if len(words) > 1 and words[0][-1].isdigit():
        return words
    return re.findall(r'[^\s;"]+' if ";" in line else r'[^\s,"]+', line)


def number_rows(text: str) -> Iterator[Row]:
    """The rows of a format whose specification has numbers parted by white space."""
    for number, line in lines(text):
        line = out_of_cell(line).partition("#")[0]
        if not line.lstrip('"').startswith(COMMENT_MARKS) and (cells := numbers_in(line)):
            yield Row(number, tuple(cells))


def out_of_cell(line: str) -> str:
    """A line as it was before a spreadsheet held all of it in one cell, and quoted that."""
    cell = line[0] == '"' and re.fullmatch(r'"((?:[^"]|"")*+)"[,;\s]*', line)
    return cell[1].replace('""', '"') if cell else line


def natural(word: str) -> int | None:
    """The value of a word of plain digits. `int` alone would take '1_0', and choke on 5,000 digits."""
    return int(word) if word.isascii() and word.isdigit() and len(word) <= 100 else None


def counts_from(first: int, cells: Sequence[str]) -> bool:
    """Whether the cells are that number and the next ones, in turn."""
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def plain_numbers(text: str) -> list[int]:
    """The numbers in lines of digits without leading zeros, parted by one space or tab."""
    if len(text) < _BLOCK // 2:
        return list(map(int, text.split()))
    import json  # Its scanner makes no string for each number, which halves the time.

    numbers: list[int] = json.loads(
        "[" + text.rstrip().replace(" \n", ",").replace("\n", ",").replace(" ", ",").replace("\t", ",") + "]"
    )
    return numbers


def shown(text: str) -> str:
    """A piece of the input, short enough for a message."""
    return repr(text if len(text) <= 50 else text[:47] + "...")
