"""The words for an expression that stands in the wrong place."""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal

from .elements import EDGE, VERTEX, Sort
from .syntax import is_set
from .trees import Node, Token, Tree, kind_of, leaves

SET_FUNCTIONS: dict[str, Literal["N", "edges", "ends"]] = {"N": "N", "edges": "edges", "ends": "ends"}
_KINDS = {
    **dict.fromkeys(["operation", "closed", "listed", "builder", "EMPTY"], "a set"),
    **dict.fromkeys(["NUMBER", "sum"], "a number"),
    "size": "a size",
    "remainder": "a remainder",
}
_FUNCTIONS = {**dict.fromkeys(SET_FUNCTIONS, "a set"), "dist": "a distance"}
_HABITS = {
    "deg": "; a degree is written |N(v)|",
    "d": "; a degree is written |N(v)|, and a distance dist(x, y)",
    "degree": "; a degree is written |N(v)|",
    "card": "; a size is written |S|",
    "size": "; a size is written |S|",
    "V": "; the vertices are V, and the ends of some edges ends(F)",
    "E": "; the edges are E, and those within S are {e in E : ends(e) subset S}",
    "N_G": "; a neighbourhood is written N(v)",
    "delta": "; the edges at v are edges(v)",
}


def what(node: Node, defs: Collection[str]) -> str:
    """What an expression is, by its form alone. One of the `defs` wins over a function of the language."""
    kind = kind_of(node)
    if kind == "NAME":
        return "a set" if is_set(str(node)) else "a vertex"
    if kind == "call" and (name := next(leaves(node))) not in defs:
        return _FUNCTIONS.get(name, "a formula")
    return _KINDS.get(kind, "a formula")


def misplaced(node: Node, wanted: str, defs: Collection[str]) -> tuple[Node, str]:
    """The place and the cause."""
    if kind_of(node) == "NAME" and node not in ("V", "E"):
        return node, f"{why(str(node))}, where {wanted} belongs"
    if isinstance(node, Tree) and node.data == "sum" and wanted != "a vertex":
        if node.children[1] == "+":
            return node.children[1], "'+' is for numbers; for sets write 'union'"
        return node.children[1], "set difference is written '\\', and a name cannot hold a hyphen"
    found, hint = what(node, defs), ""
    if found == "a formula" and kind_of(node) == "call":
        hint = _habit(next(leaves(node))) or "; a call is true or false"
    elif found in ("a size", "a remainder", "a distance") and wanted == "a formula":
        hint = "; compare it with a number"
    elif found == "a number":
        hint = "; a number is compared with a size or a distance, and a graph's vertices are marked by labels"
    elif kind_of(node) == "listed":
        hint = "; that uv is in F is written 'exists e in F. u in e and v in e'"
    return node, f"this is {found}, where {wanted} belongs{hint}"


def wrong_sort(node: Node, wanted: Sort) -> str:
    """For vertices where edges belong, or the other way round."""
    one = isinstance(node, Token) and not is_set(node)
    words = ["a vertex", "an edge"] if one else ["a set of vertices", "a set of edges"]
    found, needed = words if wanted.resolved is EDGE else words[::-1]
    subject, hint = node if isinstance(node, Token) else "this", ""
    if wanted.resolved is VERTEX and isinstance(node, Token) and node != "E":
        shapes = "" if one else ", and spanning and forest are connected and acyclic for edges"
        hint = f"; its {'two ' * one}ends are ends({node}){shapes}"
    if wanted.resolved is EDGE and kind_of(node) == "builder":
        hint = "; a set of edges is built as in {e in E : ...}"
    if wanted.resolved is EDGE and isinstance(node, Token) and node != "V":
        guard = f"{node} {'in' if one else 'subset'} E"
        hint = f"; a variable or a label is about vertices, unless it is introduced as in '{guard}'"
    return f"{subject} is {found}, where {needed} belongs{hint}"


def element_for_set(name: str, sort: Sort) -> str:
    if sort.resolved is EDGE:
        return f"{name} is an edge, where a set belongs; write ends({name}) for its ends, or {{{name}}}"
    return f"{why(name)}, where a set belongs; the set of it alone is {{{name}}}"


def _habit(name: str) -> str:
    """A function of other notations."""
    within = f"; the neighbours in {name[2:]} are N(v) inter {name[2:]}" * name.startswith("N_")
    return _HABITS.get(name, within)


def why(name: str) -> str:
    return f"{name} is a set (a capital first letter)" if is_set(name) else f"{name} is a vertex (lower case)"


def no_def(name: str, candidates: Collection[str]) -> str:
    return f"there is no def named {name}{_habit(name) or suggestion(name, candidates)}"


def suggestion(name: str, candidates: Collection[str]) -> str:
    import difflib

    folded = {candidate.casefold(): candidate for candidate in sorted(candidates)}
    close = difflib.get_close_matches(name.casefold()[:100], folded, 1)
    return f"; did you mean {folded[close[0]]}?" if close else ""
