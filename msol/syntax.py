"""The syntax tree, as the user wrote it. Every name in it is bound and of the right sort.

A vertex or an edge is its variable's name. An upper-case first letter makes a name a set's. Whether a
variable is about vertices or edges follows from its guard, and parameters are replaced by their values.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from operator import eq, ge, gt, le, lt, ne
from typing import Literal

from ..base.records import Record

Comparison = Literal["=", "!=", "<", "<=", ">", ">="]
COMPARE: dict[str, Callable[[float, float], bool]] = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}


def is_set(variable: str) -> bool:
    return variable[0].isupper()


class SetName(Record):
    """A set variable or a label."""

    name: str


class SetConstant(Record):
    """`V` if full, else `empty`."""

    full: bool


class SetOperation(Record):
    operator: Literal["union", "inter", "\\"]
    left: Term
    right: Term


class AllEdges(Record):
    """`E`."""


class Listed(Record):
    """`{x, y}`."""

    members: tuple[str, ...]


class SetBuilder(Record):
    """`{variable in guard : body}`."""

    variable: str
    guard: Term | None
    body: Statement


class Around(Record):
    """`N(S)`, `N[S]`, `edges(S)` or `ends(F)`. `N(x)` is `N({x})`, and `v in e` is `v in ends({e})`."""

    operator: Literal["N", "N[]", "edges", "ends"]
    of: Term


Term = SetName | SetConstant | AllEdges | SetOperation | Listed | SetBuilder | Around


class Truth(Record):
    value: bool


class VertexRelation(Record):
    operator: Literal["E", "="]
    left: str
    right: str


class In(Record):
    vertex: str
    set: Term


class SetRelation(Record):
    operator: Literal["subset", "proper subset", "="]
    left: Term
    right: Term


class Size(Record):
    """`|set|` against a number, or with a `modulus` its remainder, and then under `=` or `!=`."""

    set: Term
    modulus: int | None
    comparison: Comparison
    number: int


class Distance(Record):
    """The fewest edges on a path from one set to the other, against a number. `dist(x, y)` has singletons."""

    left: Term
    right: Term
    comparison: Comparison
    number: int


class Not(Record):
    body: Statement


class Chain(Record):
    """Two or more parts under one connective. `->` groups to the right; the others are associative."""

    connective: Literal["and", "or", "->", "<->"]
    parts: tuple[Statement, ...]


class Quantified(Record):
    """The guard is read outside the variable's scope: in `exists Y subset Y.` it is the outer Y."""

    universal: bool
    variable: str
    guard: Term | None
    body: Statement


class Unique(Record):
    """`exists!`. The guard is as in Quantified."""

    variable: str
    guard: Term | None
    body: Statement


class Call(Record):
    definition: Definition
    arguments: tuple[str | Term, ...]


Statement = (
    Truth | VertexRelation | In | SetRelation | Size | Distance | Not | Chain | Quantified | Unique | Call
)


class Definition(Record):
    """The body sees the parameters and the labels, and nothing of its caller."""

    name: str
    parameters: tuple[str, ...]
    body: Statement


class PreludeDefinition(Definition):
    """A def of the prelude, as opposed to a user's that has taken its name."""


class Specification(Record):
    """A whole file. `definitions` are the user's own; calls hold the prelude's directly."""

    labels: tuple[str, ...]
    definitions: tuple[Definition, ...]
    maximize: bool
    variable: str
    body: Statement
    edge_sets: frozenset[str]
    """Those of the labels and the variable that hold edges."""
    uses_edges: bool
    """Whether anything in it is an edge or a set of edges."""
    params: Mapping[str, int]
    warnings: tuple[str, ...]
    """About text that is valid, but may not say what was meant."""
