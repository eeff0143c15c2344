"""The syntax tree, as the user wrote it. Every name in it is bound and of the right sort.

A vertex is its variable's name. An upper-case first letter makes a name a set's.
"""

from __future__ import annotations

from typing import Literal

from ..base.records import Record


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


Term = SetName | SetConstant | SetOperation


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
    operator: Literal["subset", "="]
    left: Term
    right: Term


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


class Call(Record):
    definition: Definition
    arguments: tuple[str | Term, ...]


Statement = Truth | VertexRelation | In | SetRelation | Not | Chain | Quantified | Call


class Definition(Record):
    """The body sees the parameters and the labels, and nothing of its caller."""

    name: str
    parameters: tuple[str, ...]
    body: Statement


class Specification(Record):
    """A whole file. `definitions` are the user's own; calls hold the prelude's directly."""

    labels: tuple[str, ...]
    definitions: tuple[Definition, ...]
    maximize: bool
    variable: str
    body: Statement
