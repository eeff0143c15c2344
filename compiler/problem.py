"""A problem: its text, its syntax tree and its normal form."""

from __future__ import annotations

import os
import re
from functools import cached_property

from ..base.errors import InputError
from ..msol import parser
from ..msol.formula_size import MAX_EXPANSION
from ..msol.library import find_source
from ..msol.source import Source
from .formula import Formula
from .passes import normal_form
from .passes.inline import TooLarge


class Problem:
    """What `load` and `parse` return. `name`, `source`, `labels` and `maximize` are for users to read."""

    def __init__(self, source: str, name: str, *, from_file: bool = False) -> None:
        self.source = source
        self.name = name
        self.syntax = parser.parse(source, name, keep=from_file)
        self.variable = self.syntax.variable
        self.labels = self.syntax.labels
        self.maximize = self.syntax.maximize
        try:
            self.formula = normal_form(self.syntax)
        except TooLarge:
            words = re.finditer(r"#[^\n]*|\b(m(?:in|ax)imi[sz]e)\b", source)
            raise Source(source, name).error(
                next(word.start() for word in words if word[1]),
                f"with defs and '<->' written out, the formula passes the limit of {MAX_EXPANSION:,} symbols",
            ) from None

    @cached_property
    def formula_without_paths(self) -> Formula:
        """The normal form for an engine that does not read Joined nodes."""
        return normal_form(self.syntax, paths=False)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {'maximize' if self.maximize else 'minimize'} {self.variable}>"

    def __reduce__(self) -> tuple[type[Problem], tuple[str, str]]:
        return Problem, (self.source, self.name)


def load(problem: str | os.PathLike[str]) -> Problem:
    """Read a `.msol` file, or a built-in problem such as "vertex-cover"."""
    if not isinstance(problem, str | os.PathLike):
        raise InputError(f"a problem is a path or a built-in's name, not {type(problem).__name__}")
    text, name = find_source(os.fspath(problem))
    try:
        return Problem(text, name, from_file=True)
    except InputError:
        from ..graphs.formats.detect import PROBLEM, refuse_swapped

        refuse_swapped(text, name, PROBLEM)
        raise


def parse(text: str, name: str = "<string>") -> Problem:
    """Read a problem from `.msol` text. Errors call it `name`."""
    if not isinstance(text, str):
        raise InputError(f"the text of a problem must be a string, not {type(text).__name__}")
    return Problem(text.replace("\r\n", "\n").replace("\r", "\n"), name)
