"""From a row to a task that carries all it needs, so that any machine can answer it."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import NamedTuple

from msolreconf.base.errors import InputError, warn
from msolreconf.batch.columns import PARAM, Settings, meaning, read_settings, tokens_in
from msolreconf.batch.table import Row, Table
from msolreconf.graphs.text import read_text
from msolreconf.msol import parser
from msolreconf.msol.library import built_in_names, find_source
from msolreconf.solvers.question.rules import TJ, read_rule

_FILE_COLUMNS = ("problem", "graph", "sets", "td")
_TRIED_ROWS = 5


class Case(NamedTuple):
    """A row whose cells are read and whose files are found."""

    row: Row
    key: str
    """Equal for rows that ask the same: the same options and file contents. Limits are no part of it."""
    settings: Settings
    """With paths that hold from the current folder."""
    error: str = ""
    """Why the row cannot be asked, if so. Its settings are then just the defaults."""
    warnings: Sequence[str] = ()
    """For each cell that seems to be a setting and is only carried along, why."""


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
        self.table = table
        self._folders = folders
        self._built_in = built_in_names()
        self._digests: dict[tuple[str, int, int], str] = {}
        self._declared: dict[str, Collection[str] | None] = {}
        self._defaults = defaults
        self._warned: set[str] = set()
        self._conditional = {
            heading: name
            for heading in table.headings
            if (name := meaning(heading)) and (name == "tokens" or name.startswith(PARAM))
        }
        """The columns that only some rows can take. Tables also use such names for notes of their own."""
        self.carries_tokens = False
        """Whether the column of tokens is only carried along, in every row."""
        named = defaults.sets is not None or "sets" in given or given >= {"start", "target"}
        if not named and not any(map(self._has_sets_in_graph, table.rows[:_TRIED_ROWS])):
            raise InputError(f"{table.place}: there is no column 'sets', nor are there 'start' and 'target'")

    def _has_sets_in_graph(self, row: Row) -> bool:
        try:
            return re.search(r"(?im)^\W*[st]\b", read_text(str(self._unconditional(row).graph))) is not None
        except InputError:
            return False

    def warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warn(message)

    def check_defaults(self) -> None:
        """Refuse a default that no row can take."""
        tokens, params = self._defaults.tokens, self._defaults.params
        if tokens == 1 and not params:
            return
        asked = []
        for row in self.table.rows:
            with suppress(InputError):
                asked.append(self._unconditional(row))
        if tokens > 1 and asked and not any(read_rule(settings.rule).jumps for settings in asked):
            raise InputError(f"--tokens {tokens} needs rule {TJ}, which no row has")
        for name in params if asked else ():
            if not any(self._takes(settings, name) for settings in asked):
                raise InputError(f"--param {name}: no row's problem has this parameter")

    def case(self, row: Row) -> Case:
        try:
            settings, warnings = self._completed(self._unconditional(row), row)
            question = asdict(replace(settings, timeout=None, memory=None, cores=1))
            question.update((column, self._digest(column, path)) for column, path in _files(settings).items())
            # Options at their defaults are left out, so that keys outlast the arrival of new options.
            usual = asdict(Settings())
            key = _key({name: v for name, v in question.items() if v != usual[name]})
            return Case(row, key, settings, warnings=warnings)
        except InputError as error:
            return Case(row, _key(str(error)), self._defaults, str(error))

    def task(self, case: Case) -> Task:
        texts = {
            column: find_source(path).text if column == "problem" else read_text(path)
            for column, path in _files(case.settings).items()
        }
        return Task(f"{self.table.place}:{case.row.line}", case.settings, texts)

    def _unconditional(self, row: Row) -> Settings:
        place = f"{self.table.place}:{row.line}"
        if row.flaw:
            raise InputError(f"{place}: {row.flaw}")
        cells = {heading: cell for heading, cell in row.cells.items() if heading not in self._conditional}
        return self._located(read_settings(cells, self._defaults, place), row, place)

    def _completed(self, settings: Settings, row: Row) -> tuple[Settings, list[str]]:
        """With the tokens and parameters that the row can take, and a warning for each other cell."""
        fitting = replace(
            settings,
            tokens=settings.tokens if read_rule(settings.rule).jumps else 1,
            params={name: value for name, value in settings.params.items() if self._takes(settings, name)},
        )
        cells, warnings = {}, []
        for heading, name in self._conditional.items():
            cell = row.cells[heading]
            if cell and (why := self._why_carried(name, cell, settings)):
                warnings.append(f"{self.table.place}: the column {heading!r} is only carried along {why}")
                self.warn_once(warnings[-1])
            else:
                cells[heading] = cell
        return read_settings(cells, fitting, f"{self.table.place}:{row.line}"), warnings

    def _why_carried(self, name: str, cell: str, settings: Settings) -> str:
        if name.startswith(PARAM):
            declared = self._parameters(settings)
            return "" if declared is None or declared else "where the problem has no parameters"
        if self.carries_tokens:
            return (
                "as it was when the saved results were made; for it to say how many tokens move at once, "
                "delete them or choose another --output"
            )
        if (tokens := tokens_in(cell)) is None:
            return "where its cell is not a whole number of 1 or more"
        return "" if tokens == 1 or read_rule(settings.rule).jumps else f"where the rule is not {TJ}"

    def _takes(self, settings: Settings, param: str) -> bool:
        declared = self._parameters(settings)
        return declared is None or param in declared

    def _parameters(self, settings: Settings) -> Collection[str] | None:
        """Those that the problem declares. None if it cannot be read, which its rows will report."""
        path = str(settings.problem)
        try:
            digest = self._digest("problem", path)
            if digest not in self._declared:
                self._declared[digest] = None
                self._declared[digest] = parser.parse(*find_source(path)).params
        except InputError:
            return None
        return self._declared[digest]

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
