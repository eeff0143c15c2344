"""A whole file, from the parse tree to the syntax tree: its labels, parameters, defs and problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

from . import syntax
from .elements import EDGE, Sort
from .sorts import RESERVED, Known, Scope, SortChecker
from .syntax import Definition, Specification, is_set
from .trees import Token, Tree, leaves, offset, subtrees, tokens


class Checker(SortChecker):
    def specification(self, tree: Tree, params: Mapping[str, int]) -> Specification:
        labels, declared = self._labels(tree), self._params(tree, params)
        defined = self.library(tree, labels)
        problems = subtrees(tree, "problem")
        if not problems:
            cause = "there is no problem statement: write 'minimize X: ...' or 'maximize X: ...'"
            raise self._source.error(len(self._source.text.rstrip()), cause)
        if len(problems) > 1:
            first = self._source.line(offset(problems[0]))
            raise self._error(problems[1], f"a file states one problem, and there is one on line {first}")
        sense, binder, formula = tokens(problems[0])
        name = next(leaves(binder))
        variable = self._set_variable(name, "the problem's variable")
        if variable in labels:
            raise self._error(name, f"{variable} is a label; the problem's variable needs another name")
        self._size, self._deepest, self._uses_edges = 0, 0, EDGE in labels.values()
        _, guard, sort = self._binder([cast(Tree, binder)], labels)
        scope = {**labels, variable: sort}
        body = self._formula(formula, scope)
        if guard is not None and tokens(cast(Tree, binder))[2] not in ("V", "E"):
            body = syntax.Chain("and", (syntax.SetRelation("subset", syntax.SetName(variable), guard), body))
        for unused in sorted(declared.keys() - self._numbers.used):
            self._warn(declared[unused], f"the parameter {unused} is not used")
        return Specification(
            tuple(labels),
            tuple(known.definition for known in defined.values()),
            sense.type == "MAXIMIZE",
            variable,
            body,
            frozenset(name for name in scope if scope[name].resolved is EDGE),
            self._uses_edges,
            self._numbers.params,
            tuple(self._warnings),
        )

    def library(
        self, tree: Tree, labels: Scope | None = None, kind: type[Definition] = Definition
    ) -> dict[str, Known]:
        """Check the file's defs, in order."""
        statements = subtrees(tree, "definition")
        for statement in statements:
            self._declare(self._pending, tokens(statement)[1], "def")
        self._defs.update(self._pending)
        defined = {}
        for statement in statements:
            name = str(statement.children[1])
            parameters: dict[str, Token] = {}
            for parameter in tokens(cast(Tree, statement.children[2])):
                self._declare(parameters, parameter, "parameter")
                self._variable(parameter)
            self._size, self._deepest, self._uses_edges = 0, 0, False
            sorts = {parameter: Sort() for parameter in parameters}
            if isinstance(statement.children[3], Tree) and self._what(statement.children[3]) == "a set":
                cause = (
                    "this is a set, but a def names a formula: give it one more parameter, and say 'x in ...'"
                )
                raise self._error(statement.children[3], cause)
            body = self._formula(statement.children[3], {**(labels or {}), **sorts})
            definition = kind(name, tuple(parameters), body)
            known = Known(definition, self._size, self._deepest, [*sorts.values()], self._uses_edges)
            defined[name] = self._known[name] = known
            del self._pending[name]
        return defined

    def _labels(self, tree: Tree) -> Scope:
        names: dict[str, Token] = {}
        sorts = {}
        for statement in subtrees(tree, "label"):
            binders = subtrees(statement, "declared")
            for i, binder in enumerate(binders, 1):
                name, *rest = tokens(binder)
                self._declare(names, name, "label")
                self._set_variable(name, "a label")
                if rest and rest[1] not in ("V", "E"):
                    raise self._error(rest[1], "a label is a subset of V or of E")
                sorts[str(name)] = self._binder(binders[:i] if rest else [binder], {})[2].resolved
        return sorts

    def _params(self, tree: Tree, given: Mapping[str, int]) -> dict[str, Token]:
        names: dict[str, Token] = {}
        defaults = {}
        for statement in subtrees(tree, "param"):
            for name, default in zip(tokens(statement)[1::3], tokens(statement)[3::3], strict=True):
                self._declare(names, name, "parameter")
                defaults[str(name)] = default
        self._numbers.declare(defaults, given)
        return names

    def _set_variable(self, name: Token, role: str) -> str:
        if not is_set(self._variable(name)):
            raise self._error(name, f"{role} is a set, so its name starts with a capital letter")
        return str(name)

    def _declare(self, names: dict[str, Token], name: Token, role: str) -> None:
        if name in RESERVED:
            raise self._error(name, f"{name} is reserved for {RESERVED[name]}")
        if name in names:
            line = self._source.line(offset(names[name]))
            raise self._error(name, f"there is already a {role} named {name}, on line {line}")
        names[str(name)] = name
