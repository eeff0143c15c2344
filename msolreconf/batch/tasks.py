"""From a row to a task that carries all it needs, so that any machine can answer it."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from msolreconf.base.errors import InputError
from msolreconf.batch.columns import Settings, meaning, read_settings
from msolreconf.batch.table import Row, Table
from msolreconf.graphs.text import read_text
from msolreconf.msol.library import built_in_names, find_source

_FILE_COLUMNS = ("problem", "graph", "sets", "td")


class Case(NamedTuple):
    """A row whose cells are read and whose files are found."""

    row: Row
    key: str
    """Equal for rows that ask the same: the same options and file contents. Limits are no part of it."""
    settings: Settings
    """With paths that hold from the current folder."""
    error: str = ""
    """Why the row cannot be asked, if so. Its settings are then just the defaults."""


class Task(NamedTuple):
    place: str
    settings: Settings
    texts: dict[str, str]
    """The content of each file, by column."""


class Cases:
    """The rows of a table. Its paths count from `folders`, tried in order."""

    def __init__(self, table: Table, defaults: Settings, folders: Sequence[str]) -> None:
        given = {meaning(heading) for heading in table.headings}
        for column, option in ("problem", "--problem NAME"), ("graph", "--graph FILE"):
            if column not in given and getattr(defaults, column) is None:
                raise InputError(f"{table.place}: there is no column {column!r}; add one, or give {option}")
        if defaults.sets is None and "sets" not in given and not given >= {"start", "target"}:
            raise InputError(f"{table.place}: there is no column 'sets', nor are there 'start' and 'target'")
        self.table = table
        self._folders = folders
        self._built_in = built_in_names()
        self._digests: dict[tuple[str, int, int], str] = {}
        self._defaults = defaults

    def case(self, row: Row) -> Case:
        place = f"{self.table.place}:{row.line}"
        try:
            if row.flaw:
                raise InputError(f"{place}: {row.flaw}")
            settings = self._located(read_settings(row.cells, self._defaults, place), row, place)
            question = asdict(replace(settings, timeout=None, memory=None, cores=1))
            question.update((column, self._digest(column, path)) for column, path in _files(settings).items())
            # Options at their defaults are left out, so that keys outlast the arrival of new options.
            usual = asdict(Settings())
            return Case(row, _key({name: v for name, v in question.items() if v != usual[name]}), settings)
        except InputError as error:
            return Case(row, _key(str(error)), self._defaults, str(error))

    def task(self, case: Case) -> Task:
        texts = {
            column: find_source(path).text if column == "problem" else read_text(path)
            for column, path in _files(case.settings).items()
        }
        return Task(f"{self.table.place}:{case.row.line}", case.settings, texts)

    def _located(self, settings: Settings, row: Row, place: str) -> Settings:
        for needed in "problem", "graph":
            if getattr(settings, needed) is None:
                raise InputError(f"{place}: the cell {needed!r} is empty")
        for heading, cell in row.cells.items():
            column = meaning(heading)
            if cell and column in _FILE_COLUMNS and not (column == "problem" and cell in self._built_in):
                settings = replace(settings, **{column: self._find(column, cell, place)})  # type: ignore[arg-type]
        return settings

    def _find(self, column: str, cell: str, place: str) -> str:
        for folder in self._folders:
            for spelling in cell, cell.replace("\\", "/"):
                path = os.path.join(folder, os.path.expanduser(spelling))
                if os.path.isfile(path):
                    return os.path.join(".", path) if path in ("-", *self._built_in) else path
        if column == "problem" and cell != "-" and not os.path.lexists(cell):
            try:
                find_source(cell)
            except InputError as error:  # It suggests a built-in.
                raise InputError(f"{place}: {error}") from None
        tried = " or ".join(folder or "." for folder in self._folders)
        raise InputError(f"{place}: there is no file {cell} in {tried}; --path DIR adds a folder to look in")

    def _digest(self, column: str, path: str) -> str:
        if column == "problem" and path in self._built_in:
            return path
        try:
            status = os.stat(path)
            stamp = path, status.st_mtime_ns, status.st_size
            if stamp not in self._digests:
                with open(path, "rb") as file:
                    self._digests[stamp] = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{path}: cannot read it: {str(error.strerror).lower()}") from None
        return self._digests[stamp]


def _files(settings: Settings) -> dict[str, str]:
    return {column: path for column in _FILE_COLUMNS if (path := getattr(settings, column)) is not None}


def _key(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
