"""From the parse tree to the syntax tree: binds names, checks their sorts, and keeps the limits."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Literal, NamedTuple, cast

from ..base.errors import InputError
from . import syntax
from .formula_size import MAX_EXPANSION, MAX_NESTING, make_room
from .source import Source
from .syntax import Definition, Specification, Statement, Term, is_set
from .trees import Token, Tree

Node = Tree | Token
Scope = frozenset[str]

_CONNECTIVES: dict[str, Literal["and", "or", "->", "<->"]] = {
    "conjunction": "and",
    "disjunction": "or",
    "implies": "->",
    "iff": "<->",
}
_OPERATORS: dict[str, Literal["union", "inter", "\\"]] = {"UNION": "union", "INTER": "inter", "MINUS": "\\"}
_RESERVED = {"E": "the edge relation", "V": "the set of all vertices"}


class Known(NamedTuple):
    """A checked def, with the size and nesting that its body has when written out."""

    definition: Definition
    size: int
    nesting: int


class Checker:
    def __init__(self, source: Source, prelude: Mapping[str, Known]) -> None:
        self._source = source
        self._known = dict(prelude)
        self._pending: dict[str, Token] = {}  # the file's defs from the one being checked on
        self._size = self._level = self._deepest = 0

    def specification(self, tree: Tree) -> Specification:
        labels: dict[str, Token] = {}
        for statement in _statements(tree, "label"):
            for name in _tokens(statement)[1:]:
                self._declare(labels, name, "label")
                self._set_variable(name, "a label")
        defined = self.library(tree, frozenset(labels))
        problems = _statements(tree, "problem")
        if not problems:
            cause = "there is no problem statement: write 'minimize X: ...' or 'maximize X: ...'"
            raise self._source.error(len(self._source.text.rstrip()), cause)
        if len(problems) > 1:
            first = self._source.line(_offset(problems[0]))
            raise self._error(problems[1], f"a file states one problem, and there is one on line {first}")
        sense, name = _tokens(problems[0])[:2]
        variable = self._set_variable(name, "the problem's variable")
        if variable in labels:
            raise self._error(name, f"{variable} is a label; the problem's variable needs another name")
        self._size = self._deepest = 0
        body = self._formula(problems[0].children[2], frozenset([variable, *labels]))
        definitions = tuple(known.definition for known in defined.values())
        return Specification(tuple(labels), definitions, sense.type == "MAXIMIZE", variable, body)

    def library(self, tree: Tree, labels: Scope = frozenset()) -> dict[str, Known]:
        """Check the file's defs, in order."""
        statements = _statements(tree, "definition")
        for statement in statements:
            self._declare(self._pending, _tokens(statement)[1], "def")
        defined = {}
        for statement in statements:
            name = str(statement.children[1])
            parameters: dict[str, Token] = {}
            for parameter in _tokens(cast(Tree, statement.children[2])):
                self._declare(parameters, parameter, "parameter")
                self._variable(parameter)
            self._size = self._deepest = 0
            body = self._formula(statement.children[3], labels.union(parameters))
            known = Known(Definition(name, tuple(parameters), body), self._size, self._deepest)
            defined[name] = self._known[name] = known
            del self._pending[name]
        return defined

    def _formula(self, node: Node, scope: Scope) -> Statement:
        with self._inside(node):
            if isinstance(node, Token) and node.type in ("TRUE", "FALSE"):
                return syntax.Truth(node.type == "TRUE")
            if isinstance(node, Token) and node.type == "NAME":
                if node in self._known or node in self._pending or (node not in scope and node != "V"):
                    return self._call(node, [], scope)
            elif isinstance(node, Tree) and node.data != "operation":
                return self._compound(node, scope)
            raise self._misplaced(node, "a formula")

    def _compound(self, node: Tree, scope: Scope) -> Statement:
        if node.data == "negation":
            return syntax.Not(self._formula(node.children[1], scope))
        if node.data == "quantified":
            return self._quantified(node, 1, scope)
        if node.data == "relation":
            return self._relation(node, scope)
        if node.data == "call":
            return self._call(_tokens(node)[0], node.children[1:], scope)
        return syntax.Chain(
            _CONNECTIVES[node.data], tuple([self._formula(part, scope) for part in _parts(node)])
        )

    def _quantified(self, node: Tree, position: int, scope: Scope) -> Statement:
        binder = cast(Tree, node.children[position])
        name, *rest = _tokens(binder)
        variable, guard = self._variable(name), None
        if rest:
            if is_set(variable) != (rest[0].type == "SUBSET"):
                sort, word = ("a set", "subset") if is_set(variable) else ("a vertex", "in")
                raise self._error(rest[0], f"{_why(variable)}, and {sort} is guarded with '{word}'")
            guard = self._set(rest[1], scope)
        if position + 2 == len(node.children):
            body = self._formula(node.children[-1], scope | {variable})
        else:
            with self._inside(binder):
                body = self._quantified(node, position + 1, scope | {variable})
        return syntax.Quantified(_tokens(node)[0].type == "FORALL", variable, guard, body)

    def _relation(self, node: Tree, scope: Scope) -> Statement:
        left, operator, right = node.children[0], _tokens(node)[1].type, node.children[-1]
        atom: Statement
        if operator in ("IN", "NOTIN", "NOT"):
            atom = syntax.In(self._vertex(left, scope), self._set(right, scope))
        elif operator == "SUBSET":
            atom = syntax.SetRelation("subset", self._set(left, scope), self._set(right, scope))
        elif _sort(left) == "a vertex":
            atom = syntax.VertexRelation("=", self._vertex(left, scope), self._vertex(right, scope))
        else:
            atom = syntax.SetRelation("=", self._set(left, scope), self._set(right, scope))
        return syntax.Not(atom) if operator in ("NOTIN", "NOT", "UNEQUAL") else atom

    def _call(self, name: Token, arguments: list[Node], scope: Scope) -> Statement:
        if name in self._pending:
            if name == next(iter(self._pending)):
                raise self._error(name, f"{name} calls itself, and a def cannot be recursive")
            line = self._source.line(_offset(self._pending[name]))
            rule = "a def calls earlier defs only, so none is recursive"
            raise self._error(name, f"{name} is defined later, on line {line}: {rule}")
        known = self._known.get(name)
        if known is None and name not in ("E", "adj"):
            if name in scope and is_set(name):
                raise self._error(name, f"{name} is a set, not a def; for membership write 'x in {name}'")
            hint = _suggestion(name, [*self._known, "E", "true", "false"])
            raise self._error(name, f"there is no def named {name}{hint}")
        parameters = ("x", "y") if known is None else known.definition.parameters
        if len(arguments) != len(parameters):
            takes = f"{len(parameters)} argument{'s' * (len(parameters) != 1)}"
            raise self._error(name, f"{name}({', '.join(parameters)}) takes {takes}, not {len(arguments)}")
        if known is None:
            return syntax.VertexRelation(
                "E", self._vertex(arguments[0], scope), self._vertex(arguments[1], scope)
            )
        # An argument ends up at the bottom of the body, so it is that much deeper.
        with self._inside(name, known.nesting, known.size):
            values = [
                self._set(argument, scope) if is_set(parameter) else self._vertex(argument, scope)
                for parameter, argument in zip(parameters, arguments, strict=True)
            ]
        return syntax.Call(known.definition, tuple(values))

    def _set(self, node: Node, scope: Scope) -> Term:
        if _sort(node) != "a set":
            raise self._misplaced(node, "a set")
        if isinstance(node, Tree):
            left, operator, right = _tokens(node)
            with self._inside(node):
                return syntax.SetOperation(
                    _OPERATORS[operator.type], self._set(left, scope), self._set(right, scope)
                )
        if node.type == "EMPTY" or node == "V":
            return syntax.SetConstant(node == "V")
        return syntax.SetName(self._bound(node, scope))

    def _vertex(self, node: Node, scope: Scope) -> str:
        if isinstance(node, Tree) or _sort(node) != "a vertex":
            raise self._misplaced(node, "a vertex")
        return self._bound(node, scope)

    def _bound(self, name: Token, scope: Scope) -> str:
        if name in scope:
            return str(name)
        if name == "E":
            raise self._error(name, "E is the edge relation, not a set: write E(x, y)")
        remedy = "bind it with a quantifier" + (" or declare it as a label" if is_set(name) else "")
        if self._pending:
            remedy = "a def sees only its parameters and the labels"
        alike = [other for other in scope if is_set(other) == is_set(name)]
        suggestion = _suggestion(name, alike) or (f"; did you mean {alike[0]}?" if len(alike) == 1 else "")
        raise self._error(name, f"{name} is not bound ({remedy}){suggestion}")

    def _variable(self, name: Token) -> str:
        if name in _RESERVED:
            raise self._error(name, f"{name} is reserved for {_RESERVED[name]}")
        if not (name[0].isupper() or name[0].islower()):
            raise self._error(name, "a variable starts with a lower-case letter (vertex) or a capital (set)")
        return str(name)

    def _set_variable(self, name: Token, role: str) -> str:
        if not is_set(self._variable(name)):
            raise self._error(name, f"{role} is a set, so its name starts with a capital letter")
        return str(name)

    def _declare(self, names: dict[str, Token], name: Token, role: str) -> None:
        if name in _RESERVED:
            raise self._error(name, f"{name} is reserved for {_RESERVED[name]}")
        if name in names:
            line = self._source.line(_offset(names[name]))
            raise self._error(name, f"there is already a {role} named {name}, on line {line}")
        names[str(name)] = name

    @contextmanager
    def _inside(self, node: Node, levels: int = 1, size: int = 1) -> Iterator[None]:
        self._level += levels
        self._size += size
        if self._level > MAX_NESTING:
            raise self._error(node, f"the formula is nested deeper than the limit of {MAX_NESTING} levels")
        if self._size > MAX_EXPANSION:
            cause = f"with its defs written out, the formula passes the limit of {MAX_EXPANSION:,} symbols"
            raise self._error(node, cause)
        if self._level > self._deepest:
            self._deepest = self._level
            make_room(self._level)
        yield
        self._level -= levels

    def _misplaced(self, node: Node, wanted: str) -> InputError:
        if isinstance(node, Token) and node.type == "NAME" and node != "V":
            return self._error(node, f"{_why(node)}, where {wanted} belongs")
        call = isinstance(node, Tree) and node.data == "call"
        hint = "; a call is true or false, and neighbours are reached with E(x, y)" * call
        return self._error(node, f"this is {_sort(node)}, where {wanted} belongs{hint}")

    def _error(self, node: Node, cause: str) -> InputError:
        return self._source.error(_offset(node), cause)


def _statements(tree: Tree, kind: str) -> list[Tree]:
    return [child for child in tree.children if isinstance(child, Tree) and child.data == kind]


def _tokens(tree: Tree) -> list[Token]:
    """The children, for a caller that knows from the grammar which of them are tokens."""
    return cast(list[Token], tree.children)


def _parts(chain: Tree) -> Iterator[Node]:
    """Programs write ((a and b) and c) thousands deep; that is one flat chain."""
    stack = chain.children[::-1]
    while stack:
        part = stack.pop()
        if isinstance(part, Tree) and part.data == chain.data != "implies":
            stack += part.children[::-1]
        else:
            yield part


def _offset(node: Node) -> int:
    while isinstance(node, Tree):
        node = node.children[0]
    return node.start_pos


def _sort(node: Node) -> str:
    if isinstance(node, Tree):
        return "a set" if node.data == "operation" else "a formula"
    if node.type == "NAME":
        return "a set" if is_set(node) else "a vertex"
    return "a set" if node.type == "EMPTY" else "a formula"


def _why(name: str) -> str:
    return f"{name} is a set (a capital first letter)" if is_set(name) else f"{name} is a vertex (lower case)"


def _suggestion(name: str, candidates: Collection[str]) -> str:
    import difflib

    folded = {candidate.casefold(): candidate for candidate in sorted(candidates)}
    close = difflib.get_close_matches(name.casefold()[:100], folded, 1)
    return f"; did you mean {folded[close[0]]}?" if close else ""
