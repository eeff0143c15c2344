"""Formulas and sets, from the parse tree to the syntax tree: binds names, checks sorts, keeps the limits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple, cast

from ..base.errors import InputError
from . import mistakes, syntax
from .elements import EDGE, VERTEX, Sort
from .formula_size import MAX_EXPANSION, MAX_NESTING, make_room
from .numbers import Numbers
from .source import Source
from .syntax import COMPARE, Comparison, Definition, Statement, Term, is_set
from .trees import Node, Token, Tree, kind_of, leaves, offset, tokens

Scope = Mapping[str, Sort]

_CONNECTIVES: dict[str, Literal["and", "or", "->", "<->"]] = {
    "conjunction": "and",
    "disjunction": "or",
    "implies": "->",
    "iff": "<->",
}
_OPERATORS: dict[str, Literal["union", "inter", "\\"]] = {"UNION": "union", "INTER": "inter", "MINUS": "\\"}
_SPELLINGS = {"≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_MIRRORED: dict[Comparison, Comparison] = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
RESERVED = {"E": "the edges", "V": "the set of all vertices"}
_MEASURES = "a size", "a remainder", "a distance"


class Known(NamedTuple):
    """A checked def, with the size and nesting that its body has when written out."""

    definition: Definition
    size: int
    nesting: int
    sorts: Sequence[Sort]
    uses_edges: bool


class SortChecker:
    def __init__(self, source: Source, prelude: Mapping[str, Known]) -> None:
        self._source = source
        self._known = dict(prelude)
        self._pending: dict[str, Token] = {}  # the file's defs from the one being checked on
        self._defs = set(prelude)
        self._numbers = Numbers(source)
        self._warnings: list[str] = []
        self._size = self._level = self._deepest = 0
        self._uses_edges = False

    def _formula(self, node: Node, scope: Scope) -> Statement:
        with self._inside(node):
            if isinstance(node, Token) and node.type in ("TRUE", "FALSE"):
                return syntax.Truth(node.type == "TRUE")
            if isinstance(node, Token) and node.type == "NAME":
                if node in self._defs or (node not in scope and node != "V"):
                    return self._call(node, [], scope)
            elif isinstance(node, Tree) and self._what(node) == "a formula":
                return self._compound(node, scope)
            raise self._misplaced(node, "a formula")

    def _compound(self, node: Tree, scope: Scope) -> Statement:
        if node.data == "negation":
            return syntax.Not(self._formula(node.children[1], scope))
        if node.data == "quantified":
            return self._quantified(node, 1, scope)
        if node.data == "relation":
            return self._relation(node, scope)
        if node.data == "comparison":
            return self._comparisons(node, scope)
        if node.data == "call":
            return self._call(tokens(node)[0], node.children[1:], scope)
        return syntax.Chain(
            _CONNECTIVES[node.data], tuple([self._formula(part, scope) for part in _parts(node)])
        )

    def _quantified(self, node: Tree, position: int, scope: Scope) -> Statement:
        word, binders = tokens(node)[0], cast(list[Tree], node.children[1 : position + 1])
        variable, guard, sort = self._binder(binders, scope)
        inner, size = {**scope, variable: sort}, self._size
        if position + 2 == len(node.children):
            body = self._formula(node.children[-1], inner)
        elif word.type == "UNIQUE":
            cause = "'exists!' takes one variable: one pair is not the same as one x that has one y"
            raise self._error(node.children[2], cause)
        else:
            with self._inside(binders[-1]):
                body = self._quantified(node, position + 1, inner)
        if guard is not None and tokens(binders[-1])[1].type == "PROPER":
            if variable in set(leaves(binders[-1].children[2])):
                raise self._error(binders[-1], f"a proper subset of {variable} needs another name")
            proper = syntax.SetRelation("proper subset", syntax.SetName(variable), guard)
            body = syntax.Chain("->" if word.type == "FORALL" else "and", (proper, body))
        if (
            word.type == "FORALL"
            and guard is not None
            and isinstance(body, syntax.Quantified)
            and isinstance(body.body, syntax.Distance | syntax.VertexRelation)
        ):
            from .traps import same_vertex_twice

            for cause in same_vertex_twice(variable, guard, body):
                self._warn(binders[-1], cause)
        if word.type != "UNIQUE":
            return syntax.Quantified(word.type == "FORALL", variable, guard, body)
        with self._inside(node, 1, self._size - size):  # Written out, it has its body twice.
            return syntax.Unique(variable, guard, body)

    def _binder(self, binders: Sequence[Tree], scope: Scope) -> tuple[str, Term | None, Sort]:
        """The last of a list's binders so far: its variable, its guard, and the sort that this gives."""
        name, *rest = tokens(binders[-1])
        variable = self._variable(name)
        if not rest:
            return variable, None, VERTEX
        if is_set(variable) == (rest[0].type == "IN"):
            kind, word = ("a set", "subset") if is_set(variable) else ("a vertex", "in")
            raise self._error(rest[0], f"{mistakes.why(variable)}, and {kind} is guarded with '{word}'")
        guard = (self._set if is_set(variable) else self._container)(rest[1], scope, sort := Sort())
        if len(binders) > 1 and len(binders[-2].children) == 1:
            from .traps import unguarded

            for place, cause in unguarded(binders, guard):
                self._warn(place, cause)
        return variable, guard, sort

    def _relation(self, node: Tree, scope: Scope) -> Statement:
        left, operator, right, sort = node.children[0], tokens(node)[1].type, node.children[-1], Sort()
        if operator in ("SUBSET", "PROPER"):
            sets = self._set(left, scope, sort), self._set(right, scope, sort)
            return syntax.SetRelation("subset" if operator == "SUBSET" else "proper subset", *sets)
        self._element(left, scope, Sort())
        container = self._container(right, scope, sort)
        atom = syntax.In(self._element(left, scope, sort), container)
        return atom if operator == "IN" else syntax.Not(atom)

    def _comparisons(self, node: Tree, scope: Scope) -> Statement:
        """Only those of numbers chain, as in 1 <= |S| <= 2."""
        sides, signs = node.children[::2], tokens(node)[1::2]
        numeric = any(self._what(one) in _MEASURES for one in sides) or any(
            self._numbers.is_number(one, scope) and self._what(next(leaves(one))) != "a set" for one in sides
        )
        if len(signs) > 1 and not numeric:
            raise self._error(signs[1], "relations do not chain, so write each in full")
        compare = self._comparison if numeric else self._equality
        parts = tuple(compare(sides[i], sign, sides[i + 1], scope) for i, sign in enumerate(signs))
        return parts[0] if len(parts) == 1 else syntax.Chain("and", parts)

    def _equality(self, left: Node, sign: Token, right: Node, scope: Scope) -> Statement:
        sort = Sort()
        atom: Statement
        if self._what(left) == "a vertex":
            ends = self._element(left, scope, sort), self._element(right, scope, sort)
            atom, instead = syntax.VertexRelation("=", *ends), "vertices have no order"
        else:
            atom = syntax.SetRelation("=", self._set(left, scope, sort), self._set(right, scope, sort))
            instead = "for sets write 'subset' or 'proper subset', with the smaller set first"
        if sign.type == "ORDER":
            raise self._error(sign, f"'{sign}' compares a size or a distance with a number; {instead}")
        return atom if sign.type == "EQUAL" else syntax.Not(atom)

    def _comparison(self, left: Node, sign: Token, right: Node, scope: Scope) -> Statement:
        comparison, value = cast(Comparison, _SPELLINGS.get(sign, str(sign))), self._numbers.value
        if self._what(left) not in _MEASURES and self._what(right) in _MEASURES:
            left, right, comparison = right, left, _MIRRORED.get(comparison, comparison)
        if self._what(right) in _MEASURES:
            cause = "a size or a distance is compared with a fixed number; to compare two of them is not MSOL"
            raise self._error(right, cause)
        if not isinstance(left, Tree) or self._what(left) not in _MEASURES:
            if not self._numbers.is_number(left, scope) and (isinstance(left, Tree) or left in scope):
                raise self._misplaced(left, "a size or a distance")
            return syntax.Truth(COMPARE[comparison](value(left, scope), value(right, scope)))
        atom: syntax.Size | syntax.Distance
        if left.data == "call":
            here, there = (self._argument(one, scope, VERTEX) for one in self._arguments(left, 2, scope))
            atom = syntax.Distance(here, there, comparison, value(right, scope))
        else:
            size, modulus = (left, None) if left.data == "size" else self._remainder(left, sign, scope)
            term = self._set(size.children[1], scope, Sort())
            atom = syntax.Size(term, modulus, comparison, value(right, scope))
        # A parameter less a number may be negative, which no text could spell.
        return atom if atom.number >= 0 else syntax.Truth(COMPARE[comparison](0, atom.number))

    def _remainder(self, node: Tree, sign: Token, scope: Scope) -> tuple[Tree, int]:
        size, _, divisor = node.children
        if not isinstance(size, Tree) or size.data != "size":
            raise self._error(
                node.children[1], "'%' follows a size, as in |S| % 2 = 1; a comment starts with '#'"
            )
        if sign.type == "ORDER":
            raise self._error(sign, "a remainder is compared by '=' or '!='")
        if (modulus := self._numbers.value(divisor, scope)) < 1:
            raise self._error(divisor, f"a modulus is at least 1, and this is {modulus}")
        return size, modulus

    def _call(self, name: Token, arguments: list[Node], scope: Scope) -> Statement:
        if name in self._pending:
            if name == next(iter(self._pending)):
                raise self._error(name, f"{name} calls itself, and a def cannot be recursive")
            line = self._source.line(offset(self._pending[name]))
            rule = "a def calls earlier defs only, so none is recursive"
            raise self._error(name, f"{name} is defined later, on line {line}: {rule}")
        known = self._known.get(name)
        if known is None and name not in ("E", "adj"):
            if name in scope and is_set(name):
                raise self._error(name, f"{name} is a set, not a def; for membership write 'x in {name}'")
            raise self._error(name, mistakes.no_def(name, [*self._known, "E", "true", "false"]))
        parameters = ("x", "y") if known is None else known.definition.parameters
        if len(arguments) != len(parameters):
            takes = f"{len(parameters)} argument{'s' * (len(parameters) != 1)}"
            raise self._error(name, f"{name}({', '.join(parameters)}) takes {takes}, not {len(arguments)}")
        if known is None:
            return syntax.VertexRelation("E", *(self._element(one, scope, VERTEX) for one in arguments))
        self._uses_edges |= known.uses_edges
        # An argument ends up at the bottom of the body, so it is that much deeper.
        with self._inside(name, known.nesting, known.size):
            values = [
                (self._set if is_set(parameter) else self._element)(argument, scope, sort)
                for parameter, argument, sort in zip(
                    parameters, arguments, Sort.for_call(known.sorts), strict=True
                )
            ]
        return syntax.Call(known.definition, tuple(values))

    def _set(self, node: Node, scope: Scope, sort: Sort) -> Term:
        """A set, whose members have to be of this sort."""
        if self._what(node) == "a vertex" and node in scope:
            raise self._error(node, mistakes.element_for_set(str(node), scope[str(node)]))
        if self._what(node) != "a set":
            raise self._misplaced(node, "a set")
        if isinstance(node, Tree):
            with self._inside(node):
                return self._compound_set(node, scope, sort)
        if node.type == "EMPTY":
            return syntax.SetConstant(False)
        if node not in ("V", "E"):
            return syntax.SetName(self._bound(node, scope, sort))
        self._require(node, VERTEX if node == "V" else EDGE, sort)
        return syntax.SetConstant(True) if node == "V" else syntax.AllEdges()

    def _compound_set(self, node: Tree, scope: Scope, sort: Sort) -> Term:
        first, *rest = tokens(node)
        if node.data == "operation":
            sides = self._set(first, scope, sort), self._set(rest[1], scope, sort)
            return syntax.SetOperation(_OPERATORS[rest[0].type], *sides)
        if node.data == "listed":
            members = tuple(self._element(one, scope, sort) for one in rest)
            return syntax.Listed(members) if members else syntax.SetConstant(False)
        if node.data == "builder":
            variable, guard, own = self._binder([cast(Tree, rest[0])], scope)
            if is_set(variable):
                raise self._error(rest[0], f"{mistakes.why(variable)}, and a set of sets is not MSOL")
            self._require(node, own, sort)
            return syntax.SetBuilder(variable, guard, self._formula(rest[-1], {**scope, variable: own}))
        if node.data == "closed" and first != "N":
            raise self._error(first, "only N takes square brackets; group with round parentheses")
        (argument,) = self._arguments(node, 1, scope)
        self._require(node, EDGE if first == "edges" else VERTEX, sort)
        of = self._argument(argument, scope, EDGE if first == "ends" else VERTEX)
        return syntax.Around("N[]" if node.data == "closed" else mistakes.SET_FUNCTIONS[first], of)

    def _container(self, node: Node, scope: Scope, sort: Sort) -> Term:
        """What follows `in`: a set, or an edge as the set of its ends."""
        if self._what(node) != "a vertex" or (node in scope and scope[str(node)].resolved is VERTEX):
            return self._set(node, scope, sort)
        sort.unify(VERTEX)
        return syntax.Around("ends", self._argument(node, scope, EDGE))

    def _arguments(self, call: Tree, number: int, scope: Scope) -> list[Node]:
        """Those of `N`, `edges`, `ends` or `dist`."""
        name, arguments = tokens(call)[0], call.children[1:]
        if name in scope or name in self._defs:
            role = "a def" if name in self._defs else "a variable or a label"
            raise self._error(
                name, f"{name} is {role} here, which hides the language's own {name}; rename it"
            )
        if len(arguments) != number:
            raise self._error(
                name, f"{name} takes {number} argument{'s' * (number > 1)}, not {len(arguments)}"
            )
        return arguments

    def _argument(self, node: Node, scope: Scope, sort: Sort) -> Term:
        """A set, or one element as a singleton."""
        self._uses_edges |= sort is EDGE
        if self._what(node) == "a vertex":
            return syntax.Listed((self._element(node, scope, sort),))
        return self._set(node, scope, sort)

    def _element(self, node: Node, scope: Scope, sort: Sort) -> str:
        if isinstance(node, Tree) or self._what(node) != "a vertex":
            raise self._misplaced(node, "an edge" if sort.resolved is EDGE else "a vertex")
        return self._bound(node, scope, sort)

    def _require(self, node: Node, found: Sort, wanted: Sort) -> None:
        if not found.unify(wanted):
            raise self._error(node, mistakes.wrong_sort(node, wanted))
        self._uses_edges |= found.resolved is EDGE

    def _bound(self, name: Token, scope: Scope, sort: Sort) -> str:
        if name in scope:
            self._require(name, scope[name], sort)
            return str(name)
        if name in self._numbers.params:
            raise self._error(name, f"{name} is a parameter, and so a number; every def sees it")
        remedy = "bind it with a quantifier" + (" or declare it as a label" if is_set(name) else "")
        if self._pending:
            remedy = "a def sees only its parameters and the labels"
        alike = [other for other in scope if is_set(other) == is_set(name)]
        if any(len(other) == 2 and name in other for other in alike):
            remedy = "an edge has one name, as in 'forall e in E', and 'v in e' says that v is an end"
            alike = []
        hint = mistakes.suggestion(name, alike) or (f"; did you mean {alike[0]}?" if len(alike) == 1 else "")
        raise self._error(name, f"{name} is not bound ({remedy}){hint}")

    def _variable(self, name: Token) -> str:
        if name in RESERVED:
            raise self._error(name, f"{name} is reserved for {RESERVED[name]}")
        if not (name[0].isupper() or name[0].islower()):
            raise self._error(name, "a variable starts with a lower-case letter (vertex) or a capital (set)")
        return str(name)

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

    def _what(self, node: Node) -> str:
        return mistakes.what(node, self._defs)

    def _misplaced(self, node: Node, wanted: str) -> InputError:
        return self._error(*mistakes.misplaced(node, wanted, self._defs))

    def _error(self, node: Node, cause: str) -> InputError:
        """A trap that came before is shown too, as it may be the cause."""
        error = self._source.pointing(offset(node), cause)
        return InputError("\nwarning: ".join([error, *self._warnings[-1:]]))

    def _warn(self, node: Node, cause: str) -> None:
        self._warnings.append(self._source.pointing(offset(node), cause))


def _parts(chain: Tree) -> Iterator[Node]:
    """Programs write ((a and b) and c) thousands deep; that is one flat chain."""
    stack = chain.children[::-1]
    while stack:
        part = stack.pop()
        if isinstance(part, Tree) and part.data == chain.data != "implies":
            stack += part.children[::-1]
        elif kind_of(part) != "BAR":
            yield part
