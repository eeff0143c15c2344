"""A problem: its text, its syntax tree and its normal form."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Mapping
from functools import cached_property

from ..base.errors import InputError, warn
from ..msol import parser
from ..msol.formula_size import MAX_EXPANSION
from ..msol.library import find_source
from ..msol.source import Source
from .formula import Formula
from .passes import confined, normal_form
from .passes.inline import TooLarge


class Problem:
    """What `load` and `parse` return. `name`, `source`, `labels`, `params` and `maximize` are for users.

    Unless it is `cached`, nothing in the user's cache folder has a part in it. The checker's problem is not.
    """

    def __init__(
        self,
        source: str,
        name: str,
        params: Mapping[str, int] | None = None,
        cached: bool = True,
        *,
        from_file: bool = False,
    ) -> None:
        self.source = source
        self.name = name
        self._cached = cached
        self.syntax = parser.parse(source, name, keep=from_file, params=params, cached=cached)
        self.variable = self.syntax.variable
        self.labels = self.syntax.labels
        self.params = self.syntax.params
        self.maximize = self.syntax.maximize
        self.of_edges = self.variable in self.syntax.edge_sets
        try:
            self._phi = normal_form(self.syntax)
        except TooLarge:
            raise Source(source, name).error(
                self._place(r"m(?:in|ax)imi[sz]e"),
                f"with defs and '<->' written out, the formula passes the limit of {MAX_EXPANSION:,} symbols",
            ) from None
        self.formula = confined(self._phi, self.syntax)

    @cached_property
    def formula_without_paths(self) -> Formula:
        """The normal form for an engine that does not read Joined nodes."""
        return confined(normal_form(self.syntax, paths=False), self.syntax)

    @cached_property
    def without_cache(self) -> Problem:
        return Problem(self.source, self.name, self.params, cached=False) if self._cached else self

    def warned(self) -> Problem:
        """The problem itself, after a warning for each thing in it that is probably not meant."""
        source = Source(self.source, self.name)
        for message in self.syntax.warnings:
            warn(message)
        if self.variable not in self._phi.free:
            cause = f"the formula does not depend on {self.variable}, so all sets are feasible or none is"
            warn(source.pointing(self._place(r"m(?:in|ax)imi[sz]e"), cause))
        for label in self.labels:
            if label not in self._phi.free:
                place = self._place(re.escape(label), self._place("label"))
                warn(
                    source.pointing(place, f"the label {label} is unused: the formula does not depend on it")
                )
        return self

    def with_params(self, params: Mapping[str, int] | None) -> Problem:
        """The problem with other values for some of its parameters."""
        changed = {**self.params, **_checked(params)}
        return self if changed == self.params else Problem(self.source, self.name, changed, self._cached)

    def _place(self, pattern: str, begin: int = 0) -> int:
        """The offset of the first such word outside comments."""
        words = re.compile(rf"#[^\n]*|(?<![^\W\d])({pattern})(?![\w'])").finditer(self.source, begin)
        return next((word.start() for word in words if word[1]), begin)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {'maximize' if self.maximize else 'minimize'} {self.variable}>"

    def __reduce__(self) -> tuple[type[Problem], tuple[str, str, Mapping[str, int], bool]]:
        return Problem, (self.source, self.name, self.params, self._cached)


def load(problem: str | os.PathLike[str], *, params: Mapping[str, int] | None = None) -> Problem:
    """Read a `.msol` file, or a built-in problem such as "vertex-cover". `params` replace the defaults."""
    return read_problem_file(problem, params, cached=True)


def read_problem_file(
    problem: str | os.PathLike[str], params: Mapping[str, int] | None, *, cached: bool
) -> Problem:
    if not isinstance(problem, str | os.PathLike):
        raise InputError(f"a problem is a path or a built-in's name, not {type(problem).__name__}")
    values, (text, name) = _checked(params), find_source(os.fspath(problem))
    try:
        return Problem(text, name, values, cached, from_file=True).warned()
    except InputError:
        from ..graphs.formats.detect import PROBLEM, refuse_swapped

        refuse_swapped(text, name, PROBLEM)
        raise


def parse(text: str, name: str = "<string>", *, params: Mapping[str, int] | None = None) -> Problem:
    """Read a problem from `.msol` text. Errors call it `name`."""
    if not isinstance(text, str):
        raise InputError(f"the text of a problem must be a string, not {type(text).__name__}")
    return Problem(text.replace("\r\n", "\n").replace("\r", "\n"), name, _checked(params)).warned()


def _checked(params: object) -> dict[str, int]:
    if params is not None and not isinstance(params, Mapping):
        raise InputError(f"params must map each name to a whole number, not be a {type(params).__name__}")
    for name, value in (params or {}).items():
        if isinstance(value, bool) or not hasattr(value, "__index__") or operator.index(value) < 0:
            raise InputError(f"the parameter {name} must be a whole number, 0 or more, not {value!r}")
    return {name: operator.index(value) for name, value in (params or {}).items()}
