"""The tables A_i, filled from the leaves up, and the sequence read back from the root down."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ....base.collector import collector_paused
from ....graphs.decomposition import FORGET, INTRODUCE, JOIN, NiceDecomposition
from ...processes.progress import Progress
from .operations import UNUSED, USED, Operations, Signature, Vertex

Entry = tuple[Signature, tuple[Signature, ...]]
"""A signature, and one of each child's table that together give it."""


class Table(NamedTuple):
    """A_i: the signatures over X_i that extend to valid ones over V_i, and leave enough steps unused.

    Enough is one for each vertex of S_s △ S_t outside V_i. That prunes by the slack ℓ − |S_s △ S_t|.
    """

    number: int
    """Equal for tables of the same signatures."""
    origins: dict[Signature, tuple[Signature, ...]]


class Tables:
    """Runs the operations over nice decompositions. A table that was met before costs one look-up."""

    def __init__(self, operations: Operations, progress: Progress) -> None:
        self._operations = operations
        self._progress = progress
        self._numbers: dict[frozenset[Signature], int] = {}
        self._known: dict[Hashable, Table] = {}
        self._signatures: dict[Signature, Signature] = {}

    @collector_paused()
    def sequence(
        self, nice: NiceDecomposition, start: frozenset[int], target: frozenset[int]
    ) -> list[int] | None:
        """The vertex that each step adds or removes, if ω_σ(start, target) holds."""
        tables = self.fill(nice, start, target)
        accepted = next(filter(self._operations.accepts, tables[-1].origins), None)
        return None if accepted is None else _read_back(nice, tables, accepted)

    def fill(self, nice: NiceDecomposition, start: frozenset[int], target: frozenset[int]) -> list[Table]:
        """Each node's table, up to the root or the first that is empty."""
        leaf = self._table("leaf", iter([(self._operations.blank, ())]))
        bits = {v: 1 << i for i, v in enumerate(start ^ target)}
        tables: list[Table] = []
        missing: list[int] = []  # Per node: the vertices of S_s △ S_t outside V_i, as bits.
        key: Hashable
        for node, (kind, v, detail) in enumerate(zip(nice.kind, nice.vertex, nice.detail, strict=True)):
            if kind == INTRODUCE:
                missing.append(missing[-1] & ~bits.get(v, 0))
                vertex = Vertex(nice.slot[v], detail, v in start, v in target)
                reserved = missing[-1].bit_count()
                key = kind, tables[-1].number, vertex, reserved
                table = self._table(key, self._introduce(tables[-1], vertex, reserved))
            elif kind == FORGET:
                missing.append(missing[-1])
                key = kind, tables[-1].number, nice.slot[v]
                table = self._table(key, self._forget(tables[-1], nice.slot[v]))
            elif kind == JOIN:
                missing.append(missing[-1] & missing[detail])
                reserved = missing[-1].bit_count()
                key = kind, tables[detail].number, tables[-1].number, reserved
                table = self._table(key, self._join(tables[detail], tables[-1], reserved))
            else:
                missing.append((1 << len(bits)) - 1)
                table = leaf
            tables.append(table)
            if not table.origins:
                break
            if not node % 1024:
                self._progress.report()
        return tables

    def _table(self, key: Hashable, entries: Iterator[Entry]) -> Table:
        """The table that `key` stands for. `entries` is lazy, and is run only the first time."""
        table = self._known.get(key)
        if table is None:
            origins: dict[Signature, tuple[Signature, ...]] = {}
            for tau, origin in entries:
                if tau not in origins:
                    origins[self._signatures.setdefault(tau, tau)] = origin
                    if not len(origins) % 256:
                        self._progress.report(states=len(self._signatures))
            number = self._numbers.setdefault(frozenset(origins), len(self._numbers))
            table = self._known[key] = Table(number, origins)
        return table

    def _introduce(self, child: Table, v: Vertex, reserved: int) -> Iterator[Entry]:
        for tau in child.origins:
            self._progress.report()
            for result in self._operations.introduce(tau, v, reserved):
                yield result, (tau,)

    def _forget(self, child: Table, slot: int) -> Iterator[Entry]:
        for tau in child.origins:
            yield self._operations.forget(tau, slot), (tau,)

    def _join(self, left: Table, right: Table, reserved: int) -> Iterator[Entry]:
        """Only pairs with the same vertex steps, and few enough used steps between them, are tried."""
        partners = defaultdict(list)
        for tau in right.origins:
            partners[_vertex_steps(tau), tau.steps.count(USED)].append(tau)
        for first in left.origins:
            self._progress.report()
            shared = _vertex_steps(first)
            for used in range(first.steps.count(UNUSED) - reserved + 1):
                for second in partners.get((shared, used), ()):
                    result = self._operations.join(first, second)
                    if result is not None:
                        yield result, (first, second)


def _vertex_steps(tau: Signature) -> tuple[int, ...]:
    return tuple([UNUSED if step == USED else step for step in tau.steps])


def _read_back(nice: NiceDecomposition, tables: Sequence[Table], accepted: Signature) -> list[int]:
    """Follow each used step down to the node that forgot its vertex."""
    flipped = [0] * len(accepted.steps)
    stack = [(len(tables) - 1, accepted)]
    while stack:
        node, tau = stack.pop()
        if USED not in tau.steps:
            continue
        origin = tables[node].origins[tau]
        stack.append((node - 1, origin[-1]))
        if nice.kind[node] == JOIN:
            stack.append((nice.detail[node], origin[0]))
        elif nice.kind[node] == FORGET:
            v = nice.vertex[node]
            for i, step in enumerate(origin[0].steps):
                if step == nice.slot[v]:
                    flipped[i] = v
    return flipped
