"""A formula's automaton set up on one decomposition, and the bottom-up pass of interned tables over it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from itertools import islice
from sys import maxsize
from typing import Generic, Protocol, TypeVar

from ....compiler.automaton import Compiled
from ....compiler.formula import Formula
from ....graphs.decomposition import FORGET, INTRODUCE, JOIN, NiceDecomposition
from ....msol.syntax import Specification
from ...processes.progress import Progress

Rows = TypeVar("Rows")

_NODES_BETWEEN_REPORTS = 20_000
_TICKS_BETWEEN_NOTES = 256
_MANY_STATES = 500
"""With fewer, no part of the formula is to blame for a long run."""


class Table(Generic[Rows]):
    """What a node knows of its subtree. Equal tables are one object, which remembers where each node has led
    from it: where the graph repeats itself, a node costs one look-up."""

    __slots__ = ("after", "rows")

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.after: dict[Hashable, Table[Rows]] = {}


class Tables(Protocol[Rows]):
    """The table of each kind of node. None stands for a table with no row."""

    def leaf(self) -> Table[Rows] | None: ...

    def introduce(self, child: Table[Rows], slot: int, around: int, held: int) -> Table[Rows] | None: ...

    def forget(self, child: Table[Rows], slot: int) -> Table[Rows] | None: ...

    def join(self, left: Table[Rows], right: Table[Rows]) -> Table[Rows] | None: ...


class Sweep:
    """`values` are the sets that are known; `advice` is what may help a user who ran out of time.

    `syntax` is the formula as the user wrote it, if they did.
    """

    def __init__(
        self,
        formula: Formula,
        nice: NiceDecomposition,
        values: Mapping[str, Iterable[int]],
        progress: Progress,
        advice: str,
        syntax: Specification | None = None,
    ) -> None:
        self.nice = nice
        self.progress = progress
        self.meanwhile: Callable[[], None] | None = None
        """Other work, which gets a turn at each tick."""
        self._advice = advice
        self._syntax = syntax
        self._words: dict[Formula, str] = {}
        self._ticks = -maxsize  # There is nothing to explain before the automaton is built.
        self._rows = 0
        self.compiled = Compiled(formula, nice.width + 1, self.tick)
        self.automaton = self.compiled.root
        self.held = self.compiled.letters(len(nice.slot), values)
        self._explain()

    def tick(self, rows: int = 0) -> None:
        """Call this between small pieces of work, with the size of the table at hand if there is one."""
        self._rows = max(self._rows, rows)
        self._ticks += 1
        if self._ticks >= _TICKS_BETWEEN_NOTES:
            self._explain()
        else:
            self.progress.report()
        if self.meanwhile is not None:
            self.meanwhile()

    def _explain(self) -> None:
        self._ticks = 0
        states, blame = self.compiled.states(), ""
        if self._syntax is not None and states >= _MANY_STATES:
            part = self.compiled.costliest()
            if part not in self._words:
                from ....compiler.as_written import as_written

                self._words[part] = as_written(self._syntax, part)
            blame = f", chiefly for `{self._words[part]}`,"
        self.progress.report(
            states=states,
            note=f"at width {max(self.nice.width, 0)}, the automaton has {_roughly(states)} states{blame} "
            f"and tables of {_roughly(self._rows)} rows" + (self._advice and f"; {self._advice}"),
        )

    def run(self, tables: Tables[Rows]) -> list[Table[Rows]] | None:
        """Each node's table, or None as soon as one has no row."""
        leaf = tables.leaf()
        if leaf is None:
            return None
        trail: list[Table[Rows]] = []
        record = trail.append
        codes = iter(self._codes)
        table = leaf
        # This runs five million times on a million vertices, so a known transition is one look-up.
        while len(trail) < len(self._codes):
            self.progress.report()
            for code in islice(codes, _NODES_BETWEEN_REPORTS):
                if code is None:
                    table = leaf
                else:
                    key = code if code >= 0 else trail[~code]
                    try:
                        table = table.after[key]
                    except KeyError:
                        following = self._compute(tables, trail)
                        if following is None:
                            return None
                        table.after[key] = following
                        table = following
                record(table)
        return trail

    @cached_property
    def _codes(self) -> list[int | None]:
        """Per node: None for a leaf, the complement of a join's left child, or a number for its work."""
        nice, slots = self.nice, self.nice.width + 1
        tags = [slot + slots * (held + 1) for slot, held in zip(nice.slot, self.held, strict=True)]
        span = max(tags, default=0) + 1
        return [
            tags[v] + span * detail
            if kind == INTRODUCE
            else tags[v] % slots
            if kind == FORGET
            else ~detail
            if kind == JOIN
            else None
            for kind, v, detail in zip(nice.kind, nice.vertex, nice.detail, strict=True)
        ]

    def _compute(self, tables: Tables[Rows], trail: list[Table[Rows]]) -> Table[Rows] | None:
        """The table of the node after those of the trail."""
        nice, node = self.nice, len(trail)
        kind, v, detail = nice.kind[node], nice.vertex[node], nice.detail[node]
        if kind == INTRODUCE:
            return tables.introduce(trail[-1], nice.slot[v], detail, self.held[v])
        return (
            tables.forget(trail[-1], nice.slot[v])
            if kind == FORGET
            else tables.join(trail[detail], trail[-1])
        )


def _roughly(number: int) -> str:
    """To one significant figure, so that the note seldom changes."""
    return str(number) if number < 10 else f"about {round(number, 1 - len(str(number))):,}"
