"""A `.msol` text, and errors that point into it."""

from __future__ import annotations

from typing import NamedTuple

from ..base.errors import InputError

_SHOWN = 50
"""Characters shown on either side of the caret."""


class Source(NamedTuple):
    text: str
    name: str

    def error(self, offset: int, cause: str) -> InputError:
        return InputError(self.pointing(offset, cause))

    def pointing(self, offset: int, cause: str) -> str:
        """file:line:column and the cause, then the line with a caret under the place."""
        begin = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        before, after = self.text[begin:offset], self.text[offset : None if end < 0 else end]
        place = f"{self.name}:{self.line(offset)}:{len(before) + 1}"
        if len(before) > 2 * _SHOWN:
            before = "..." + before[-_SHOWN:]
        if len(after) > 2 * _SHOWN:
            after = after[:_SHOWN] + "..."
        shown = "".join(c if c.isprintable() else " " for c in before + after).rstrip()
        return f"{place}: {cause}\n    {shown}\n    {' ' * len(before)}^"

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1
