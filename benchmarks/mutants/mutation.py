"""Mutants of Python modules: the standard operators, applied at every site, and loaded only in memory."""

from __future__ import annotations

import ast
import builtins
import inspect
from collections.abc import Iterator, Sequence
from functools import cached_property
from importlib import import_module
from importlib.util import resolve_name
from types import ModuleType
from typing import Any, NamedTuple

Statement = tuple[str, int]
"""A module's name, and the line on which a statement of it begins."""

_ORDERS = ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq
_FAMILIES: list[Sequence[type[ast.AST]]] = [
    _ORDERS,
    (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot),
    (ast.And, ast.Or),
    (ast.Add, ast.Sub),
    (ast.Mult, ast.FloorDiv, ast.Mod),
    (ast.BitAnd, ast.BitOr, ast.BitXor),
    (ast.LShift, ast.RShift),
    (ast.Break, ast.Continue),
]
"""Each member is replaced by each other member."""
_OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}


class Mutant(NamedTuple):
    module: str
    statement: Statement | None
    """The one that it changes, unless that runs on import."""
    description: str
    source: str


def _replacements(node: ast.AST, field: str) -> Iterator[ast.AST]:
    """What may stand for a node, which is in this field of its parent."""
    for family in _FAMILIES:
        if type(node) in family:
            yield from (other() for other in family if other is not type(node))
    if field in ("test", "ifs"):
        yield from (ast.Constant(True), ast.Constant(False))
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=str(value)) if value != value[::-1]:
            yield ast.Constant(value[::-1])
        case ast.Constant(value=str(value)) if value:
            yield ast.Constant("")
        case ast.Name(id=name) if name in _OPPOSITES:
            yield ast.Name(_OPPOSITES[name], ast.Load())
        case ast.UnaryOp():
            yield node.operand
        case ast.BinOp():
            yield from (node.left, node.right)
        case ast.BoolOp():
            yield from node.values
        case ast.Call(args=[first, second, *rest]):
            yield ast.Call(node.func, [second, first, *rest], node.keywords)
        case ast.Assign() | ast.AugAssign() | ast.Expr() | ast.Return() | ast.Break() | ast.Continue():
            yield ast.Pass()


def _changes(parent: ast.AST, line: int = 0, in_function: bool = False) -> Iterator[tuple[int, str]]:
    """Make each change below `parent` in turn, and undo it after the yield. Types and docstrings are left.

    Yields the line of the changed statement, or 0 outside functions, and a description.
    """
    for field, value in ast.iter_fields(parent):
        if field in ("annotation", "returns"):
            continue
        inside = in_function or (field == "body" and isinstance(parent, ast.FunctionDef))
        nodes = value if isinstance(value, list) else [value]
        for place, node in enumerate(nodes):
            is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
            if not isinstance(node, ast.AST) or is_docstring:
                continue
            own = node.lineno if inside and isinstance(node, ast.stmt) else line
            shown: Any = node if isinstance(node, ast.expr | ast.stmt) else parent
            for other in _replacements(node, field):
                before = _spelled(shown)
                for now in other, node:
                    nodes[place] = now
                    setattr(parent, field, nodes if isinstance(value, list) else now)
                    if now is other:
                        after = _spelled(other if shown is node else parent)
                        yield own, f"{shown.lineno}: `{before}` → `{after}`"
            yield from _changes(node, own, inside)


def _spelled(node: ast.AST) -> str:
    return ast.unparse(node).partition("\n")[0]


class _Probes(ast.NodeTransformer):
    """Before each indented statement of a module, a call that notes it in the set `_reached`."""

    def __init__(self, module: str) -> None:
        self._module = module

    def visit(self, node: ast.AST) -> Any:
        self.generic_visit(node)
        if not isinstance(node, ast.stmt) or not node.col_offset:
            return node
        return [*ast.parse(f"_reached.add({(self._module, node.lineno)!r})").body, node]


class Program:
    """Some modules, each listed after those of them that it imports. The `spared` have no mutants."""

    def __init__(self, modules: Sequence[str], spared: Sequence[str] = ()) -> None:
        self._mutable = [name for name in modules if name not in spared]
        self._originals = {name: import_module(name) for name in modules}
        self._sources = {name: inspect.getsource(module) for name, module in self._originals.items()}
        self._code = {name: compile(source, name, "exec") for name, source in self._sources.items()}

    @cached_property
    def mutants(self) -> list[Mutant]:
        """Changes that give the same text count once."""
        mutants = []
        for name in self._mutable:
            tree = ast.parse(self._sources[name])
            seen = {ast.unparse(tree)}
            for line, change in _changes(tree):
                if (text := ast.unparse(tree)) not in seen:
                    seen.add(text)
                    description = f"{name.rpartition('.')[2]}:{change}"
                    mutants.append(Mutant(name, (name, line) if line else None, description, text))
        return mutants

    def mutated(self, mutant: Mutant) -> ModuleType:
        return self._load({mutant.module: mutant.source})

    def probed(self, reached: set[Statement]) -> ModuleType:
        """The unchanged program, which adds each statement that it runs to the set."""
        trees = {name: _Probes(name).visit(ast.parse(self._sources[name])) for name in self._mutable}
        return self._load({name: ast.unparse(tree) for name, tree in trees.items()}, _reached=reached)

    def _load(self, sources: dict[str, str], **names: object) -> ModuleType:
        """A private copy of the last module, which imports private copies of the others."""
        copies: dict[str, ModuleType] = {}

        def importing(name: str, scope: Any, local: Any, wanted: Any = (), level: int = 0) -> ModuleType:
            whole = resolve_name("." * level + name, scope["__package__"])
            return copies.get(whole) or builtins.__import__(name, scope, local, wanted, level)

        for name, original in self._originals.items():
            copy = copies[name] = ModuleType(name)
            copy.__package__ = original.__package__
            vars(copy).update(names, __builtins__=vars(builtins) | {"__import__": importing})
            exec(sources.get(name, self._code[name]), vars(copy))
        return copy
