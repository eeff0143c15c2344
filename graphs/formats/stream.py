"""Telling a file of many graph6 or sparse6 lines from a file of one graph, and reading it piece by piece."""

from __future__ import annotations

import codecs
import io
import re
import select
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from ...base.errors import InputError
from ..decoding import marked_encoding, tidy
from ..input_size import check_bytes
from ..text import Reader, compression, unpacking
from .detect import GRAPH6_HEADER, NO_CODE, are_words, format_by_ending, is_graph6_code

Line = tuple[int, str]
"""A line's number in the file, and its code."""

_HEAD = 40
"""The lines that decide."""
_CHUNK = 2**16


class OneGraph(NamedTuple):
    text: str
    code: str | None
    """The line, if the graph is in graph6 or sparse6."""


class _Recorded(io.RawIOBase):
    """A file that keeps what is read from it, since a pipe cannot be read twice."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self.kept: list[bytes] | None = [reader.read(_CHUNK)]
        while 0 < len(self.kept[0]) < 4 and (more := reader.read(_CHUNK)):  # Too short to show an encoding.
            self.kept[0] += more
        self._ahead = self.first = self.kept[0]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._ahead:
            self._ahead = self._reader.read(_CHUNK) if self.first else b""
            if self.kept is not None:
                self.kept.append(self._ahead)
        data, self._ahead = self._ahead[: len(buffer)], self._ahead[len(buffer) :]
        buffer[: len(data)] = data
        return len(data)


class Codes:
    """The lines of a file that are neither blank nor comments, in `waiting` as they are read."""

    def __init__(self, reader: Reader) -> None:
        self.place = reader.place
        self.waiting: deque[Line] = deque()
        self.has_header = False
        self._reader, self._file = reader, _Recorded(reader)
        self._texts = self._decoded()
        self._begun: list[str] = []
        self._number = self._length = 0

    def is_ready(self) -> bool:
        """Whether a line can be had without waiting for the program that writes them."""
        try:
            return bool(self.waiting or select.select([self._reader.file], [], [], 0)[0])
        except (OSError, ValueError, TypeError):
            return True

    def read_on(self) -> bool:
        """Take what the file has to give at once. False at its end."""
        text = next(self._texts, None)
        self._begun.append("\n" if text is None else text)
        if "\n" not in self._begun[-1]:
            self._length += len(self._begun[-1])
            check_bytes(self._length, f"{self.place}:{self._number + 1}", "the line")
            return True
        *whole, rest = tidy("".join(self._begun)).split("\n")
        for number, line in enumerate(whole, self._number + 1):
            line = line.strip().rstrip("\x1a")
            if line.startswith(">>") and (header := re.match(GRAPH6_HEADER, line)):
                line, self.has_header = line[header.end() :], True
            if line and not line.startswith(NO_CODE):
                self.waiting.append((number, line))
        self._begun, self._number, self._length = [rest], self._number + len(whole), len(rest)
        return text is not None

    def _decoded(self) -> Iterator[str]:
        packed = compression(self._file.first)
        plain = io.BufferedReader(self._file, _CHUNK)
        with unpacking(packed, self.place):
            file = plain if packed is None else packed.open(plain)
            data = file.read1(_CHUNK)
            decoder = codecs.getincrementaldecoder(marked_encoding(data) or "utf-8")("replace")
            lines = io.IncrementalNewlineDecoder(decoder, translate=True)
            while data:
                yield lines.decode(data)
                data = file.read1(_CHUNK)
            yield lines.decode(b"", final=True)

    def settle(self, as_stream: bool) -> str:
        """Stop keeping what is read; or else read the rest, and give the whole text."""
        kept, self._file.kept = self._file.kept or [], None
        return "" if as_stream else self._reader.text(kept)


def open_graphs(path: str, format: str | None, even_one: bool) -> Codes | OneGraph:
    """The lines of the file, if they are several graphs, or with `even_one` at least one. Otherwise its text.

    Some of the lines may be bad. If the file's ending, its header or `format` says that they are meant as
    graphs, one of the first lines has to be; otherwise half of them.
    """
    codes, more = Codes(Reader(path)), True
    format = format_by_ending(codes.place) if format is None else format.lower()
    head: list[str] = []
    good = 0
    while more and len(head) < _HEAD and format in ("graph6", None):
        try:
            more = codes.read_on()
        except InputError:
            break  # The reader of whole files finds the damage too.
        head = [line for _, line in islice(codes.waiting, _HEAD)]
        good = sum(map(is_graph6_code, head))
        if format or codes.has_header:
            is_stream = good > 0 and (len(head) > 1 or even_one)
        else:
            is_stream = good >= 1 if even_one else 2 * good >= len(head) and good > 1
            is_stream |= len(head) > 1 and is_graph6_code(head[0]) and are_words(head)
        if is_stream:
            codes.settle(as_stream=True)
            return codes
    text = codes.settle(as_stream=False)
    return OneGraph(text, head[0] if good == len(head) == 1 else None)
