"""Syntax trees as `.msol` text that parses back to the same meaning."""

from __future__ import annotations

from typing import assert_never

from . import syntax
from .syntax import Definition, Specification, Statement, Term, is_set

_TIGHTNESS = {"<->": 1, "->": 2, "or": 3, "and": 4}
_WIDTH = 100


def unparse(problem: Specification) -> str:
    def declared(name: str) -> str:
        return name + " subset E" * (name in problem.edge_sets)

    labels = "".join(f"label {declared(label)}\n" for label in problem.labels)
    definitions = "".join(_statement(_heading(one), one.body) for one in problem.definitions)
    sense = "maximize" if problem.maximize else "minimize"
    statement = _statement(f"{sense} {declared(problem.variable)}:", problem.body)
    return "\n".join(filter(None, [labels, definitions, statement]))


def statement_text(statement: Statement) -> str:
    """On one line."""
    return _formula(statement, 0)


def _heading(definition: Definition) -> str:
    parameters = f"({', '.join(definition.parameters)})" if definition.parameters else ""
    return f"def {definition.name}{parameters} :="


def _statement(heading: str, body: Statement) -> str:
    lines = [heading]
    for word in _formula(body, 0).replace(", ", ",\0").split(" "):
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append("   ")
        lines[-1] += " " + word.replace("\0", " ")
    return "\n".join(lines) + "\n"


def _formula(formula: Statement, outer: int) -> str:
    """`outer` is the tightness of the connective around; 0 where there is none."""
    match formula:
        case syntax.Truth(value):
            return "true" if value else "false"
        case syntax.VertexRelation(operator, x, y):
            return f"E({x}, {y})" if operator == "E" else f"{x} = {y}"
        case syntax.In(x, term):
            return f"{x} in {_container(term)}"
        case syntax.SetRelation(operator, left, right):
            return f"{term_text(left)} {operator} {term_text(right)}"
        case syntax.Size(term, modulus, comparison, number):
            return f"|{term_text(term)}|{'' if modulus is None else f' % {modulus}'} {comparison} {number}"
        case syntax.Distance(left, right, comparison, number):
            return f"dist({_argument(left)}, {_argument(right)}) {comparison} {number}"
        case syntax.Not(syntax.In(x, term)):
            return f"{x} notin {_container(term)}"
        case syntax.Not(syntax.VertexRelation("=", x, y)):
            return f"{x} != {y}"
        case syntax.Not(syntax.SetRelation("=", left, right)):
            return f"{term_text(left)} != {term_text(right)}"
        case syntax.Not(body):
            return f"not {_formula(body, 5)}"
        case syntax.Call(definition, arguments):
            shown = ", ".join(one if isinstance(one, str) else term_text(one) for one in arguments)
            return f"{definition.name}({shown})" if arguments else definition.name
        case syntax.Chain(connective, parts):
            text = f" {connective} ".join([_formula(part, _TIGHTNESS[connective]) for part in parts])
            return f"({text})" if outer >= _TIGHTNESS[connective] else text
        case syntax.Quantified(universal):
            binders = []
            inner: Statement = formula
            while isinstance(inner, syntax.Quantified) and inner.universal == universal:
                binders.append(_binder(inner.variable, inner.guard))
                inner = inner.body
            text = f"{'forall' if universal else 'exists'} {', '.join(binders)}. {_formula(inner, 0)}"
            return f"({text})" if outer else text
        case syntax.Unique(variable, guard, body):
            text = f"exists! {_binder(variable, guard)}. {_formula(body, 0)}"
            return f"({text})" if outer else text
    assert_never(formula)


def _binder(variable: str, guard: Term | None) -> str:
    if guard is None:
        return variable
    return (
        f"{variable} subset {term_text(guard)}" if is_set(variable) else f"{variable} in {_container(guard)}"
    )


def _container(term: Term) -> str:
    """What follows `in`."""
    match term:
        case syntax.Around("ends", syntax.Listed([edge])):
            return edge
    return term_text(term)


def _argument(term: Term) -> str:
    return term.members[0] if isinstance(term, syntax.Listed) and len(term.members) == 1 else term_text(term)


def term_text(term: Term, nested: bool = False) -> str:
    match term:
        case syntax.SetName(name):
            return name
        case syntax.SetConstant(full):
            return "V" if full else "empty"
        case syntax.SetOperation(operator, left, right):
            text = f"{term_text(left, True)} {operator} {term_text(right, True)}"
            return f"({text})" if nested else text
        case syntax.AllEdges():
            return "E"
        case syntax.Listed(members):
            return f"{{{', '.join(members)}}}"
        case syntax.SetBuilder(variable, guard, body):
            return f"{{{_binder(variable, guard)} : {_formula(body, 0)}}}"
        case syntax.Around(operator, of):
            return f"N[{_argument(of)}]" if operator == "N[]" else f"{operator}({_argument(of)})"
    assert_never(term)
