"""Formulas in normal form: what every engine but `brute` reads.

Negation stands on atoms alone, as their `positive` flag. Defs, guards and set terms are gone. Variables are
strings, and an upper-case first letter makes a set. No quantifier binds a name that is bound or free around
it. Nodes are interned by a `Builder`, so a formula is a DAG, nodes compare by identity, and passes memoise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Literal, assert_never, cast

from ..base.records import Record
from ..graphs.graph import Graph

Shape = Literal["connected", "acyclic", "bipartite"]
Values = Mapping[str, frozenset[int] | int]
"""What free variables stand for: a set of vertices, or one vertex."""


class Node(Record):
    free: frozenset[str]

    def __repr__(self) -> str:
        return show(cast("Formula", self))


class Const(Node):
    value: bool


class Member(Node):
    vertex: str
    set: str
    positive: bool


class Equal(Node):
    """Of two different vertex variables."""

    left: str
    right: str
    positive: bool


class Edge(Node):
    """Of two different vertex variables, which may yet stand for one vertex."""

    left: str
    right: str
    positive: bool


class Near(Node):
    """A path of at most `radius` edges joins the two vertices. The radius is 2 or more."""

    left: str
    right: str
    radius: int
    positive: bool


class And(Node):
    """Two or more parts, none of them an And or a Const."""

    parts: tuple[Formula, ...]


class Or(Node):
    """Two or more parts, none of them an Or or a Const."""

    parts: tuple[Formula, ...]


class Exists(Node):
    """Over vertices or sets. A graph may have no vertex, so a vertex's body need not mention it."""

    variable: str
    body: Formula


class Forall(Node):
    """Over vertices or sets. A graph may have no vertex, so a vertex's body need not mention it."""

    variable: str
    body: Formula


class Count(Node):
    """The body holds for `first` vertices, or `first + period`, or `first + 2 * period`, and so on.

    So period 0 means exactly `first`, and period 1 at least `first`. A longer period is a modulus, above
    `first`. Unless `positive`, the node says the opposite; the body is what is counted, either way. "Some"
    and "none" are plain quantifiers instead.
    """

    variable: str
    body: Formula
    first: int
    period: int
    positive: bool

    @property
    def ceiling(self) -> int:
        """Without a modulus, counting may stop here: all larger numbers get the same verdict."""
        return self.first + 1 - self.period

    def admits(self, number: int) -> bool:
        return (self.reduced(number) == self.first) == self.positive

    def reduced(self, number: int) -> int:
        """The least number that no further counting can tell from this one."""
        return number % self.period if self.period > 1 else min(number, self.ceiling)


class Induced(Node):
    """The subgraph induced by {variable : members} has the shape (or, if not `positive`, has it not).

    `members` is a Const, or Member atoms about `variable` under And and Or. The empty set has every shape.
    `definition` says the same as this node, polarity included, in plain MSOL.
    """

    shape: Shape
    variable: str
    members: Formula
    positive: bool
    definition: Formula
    subdivided: bool
    """Whether only those edges count that have just one end in the label EDGES."""

    def host(self, graph: Graph) -> Graph:
        """The graph that the subgraph is taken from."""
        return graph.subdivision if self.subdivided else graph


class Joined(Node):
    """A path within {variable : members} joins the two vertices, ends included (or, if not `positive`, none).

    `members` and `definition` are as in Induced. A member is joined to itself.
    """

    left: str
    right: str
    variable: str
    members: Formula
    positive: bool
    definition: Formula


Derived = Induced | Joined
"""The nodes that only abbreviate their `definition`. An engine that does not read one gets that instead."""
Quantifier = Exists | Forall | Count
Formula = Const | Member | Equal | Edge | Near | And | Or | Quantifier | Derived
"""A match over these ends in `assert_never`, so mypy lists every place that a new node has to be added to."""

EDGES = "E"
"""The label of the vertices that stand for edges, in an IncidenceGraph. No user's label has this name."""
HELPER = "H"
"""The first letter of a bound set that a pass has made up. It means nothing to the user."""
TRUE = Const(frozenset(), True)
FALSE = Const(frozenset(), False)


def in_set_term(members: Formula, in_set: Callable[[str], bool]) -> bool:
    """Whether a vertex is among a derived node's `members`, given which of the named sets hold it."""
    if isinstance(members, And | Or):
        return (all if isinstance(members, And) else any)(in_set_term(part, in_set) for part in members.parts)
    return (
        in_set(members.set) == members.positive if isinstance(members, Member) else cast(Const, members).value
    )


def show(formula: Formula, limit: int = 400) -> str:
    """The text, cut short at `limit` characters: written out, a DAG can be huge."""
    text = ""
    for piece in _pieces(formula, False):
        text += piece
        if len(text) > limit:
            break
    return cut_short(text, limit)


def _pieces(formula: Formula, nested: bool) -> Iterator[str]:
    match formula:
        case Const(_, value):
            yield "true" if value else "false"
        case Member(_, vertex, of, positive):
            yield f"{vertex} {'in' if positive else 'notin'} {of}"
        case Equal(_, left, right, positive):
            yield f"{left} {'=' if positive else '!='} {right}"
        case Edge(_, left, right, positive):
            yield f"{'' if positive else 'not '}E({left}, {right})"
        case Near(_, left, right, radius, positive):
            yield f"dist({left}, {right}) {'<=' if positive else '>'} {radius}"
        case Count(_, variable, body, first, period, positive):
            yield f"|{{{variable} : "
            yield from _pieces(body, False)
            signs = {0: ("!=", "="), 1: ("<", ">=")}.get(period) or (f"% {period} !=", f"% {period} =")
            yield f"}}| {signs[positive]} {first}"
        case Induced(_, shape, _, members, positive, _, subdivided):
            yield f"{'' if positive else 'not '}{shape}{'_subdivision' * subdivided}({_set_term(members)})"
        case Joined(_, left, right, _, members, positive):
            yield f"{'' if positive else 'not '}joined({left}, {right}, {_set_term(members)})"
        case And(_, parts) | Or(_, parts):
            yield "(" * nested
            for i, part in enumerate(parts):
                yield (" and " if isinstance(formula, And) else " or ") * (i > 0)
                yield from _pieces(part, True)
            yield ")" * nested
        case Exists(_, variable, body) | Forall(_, variable, body):
            yield f"{'(' * nested}{'exists' if isinstance(formula, Exists) else 'forall'} {variable}. "
            yield from _pieces(body, False)
            yield ")" * nested
        case _:
            assert_never(formula)


def _set_term(members: Formula) -> str:
    match members:
        case Const(_, value):
            return "V" if value else "empty"
        case Member(_, _, of, positive):
            return of if positive else f"V \\ {of}"
        case And(_, parts) | Or(_, parts):
            terms = [_set_term(part) for part in parts]
            word = " inter " if isinstance(members, And) else " union "
            return word.join(f"({term})" if " " in term else term for term in terms)
    raise TypeError(f"a {type(members).__name__} is no set term")


def cut_short(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[:limit].rstrip() + " ..."
