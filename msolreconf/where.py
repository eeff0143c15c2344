"""The conditions of `--where`, such as `components > 1 and best <= n - 2`. They are parsed, never run."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple, NoReturn

from msolreconf.base.errors import InputError
from msolreconf.msol.syntax import COMPARE

_MAX_TOKENS = 200
"""The parser recurses on them."""
_MAX_DIGITS = 4000
_TOKEN = r"\s*([0-9]+(?:\.[0-9]+)?|\w+|[<>=!]=|\S)"
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "none": "null"}
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_STRENGTH = {"or": 1, "and": 2, "not": 3, **dict.fromkeys(COMPARE, 4), "+": 5, "-": 5, "*": 6}
_LOGICAL = "or", "and", "not"
_UNKNOWN = object()


class Term(NamedTuple):
    """An operator with its operands; or 'key' or 'constant' with its name or value."""

    kind: str
    parts: tuple[Any, ...]

    @property
    def is_condition(self) -> bool:
        return self.kind in _LOGICAL or self.kind in COMPARE


class Condition:
    """`keys` has those of the `known` keys that the text mentions."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        parser = _Parser(text, known)
        self._term, self.keys = parser.condition(), parser.keys

    def holds(self, values: Mapping[str, Any], unknown: bool) -> bool | None:
        """None if that depends on what is not known. If `unknown`, a value of None is not known."""
        truth = _value(self._term, values, _UNKNOWN if unknown else None)
        return None if truth is _UNKNOWN else bool(truth)


def _value(term: Term, values: Mapping[str, Any], missing: object) -> Any:
    """Null equals only itself, is neither more nor less than anything, and gives null in a sum."""
    kind, parts = term
    if kind == "key":
        return missing if values[parts[0]] is None else values[parts[0]]
    if kind == "constant":
        return parts[0]
    operands = [_value(part, values, missing) for part in parts]
    if kind in ("and", "or") and (kind == "or") in operands:
        return kind == "or"
    if _UNKNOWN in operands:
        return _UNKNOWN
    if kind in _LOGICAL:
        return not operands[0] if kind == "not" else kind == "and"
    if None in operands and kind not in ("=", "!="):
        return False if kind in COMPARE else None
    return (COMPARE.get(kind) or _ARITHMETIC[kind])(*operands)


class _Parser:
    """By precedence climbing."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        self._text, self._known = text, known
        matches = list(re.finditer(_TOKEN, text))
        self._tokens = [_SPELLINGS.get(match[1].lower(), match[1].lower()) for match in matches] + [""]
        self._columns = [match.start(1) + 1 for match in matches] + [len(text) + 1]
        self._at = 0
        self.keys: set[str] = set()
        if len(matches) > _MAX_TOKENS:
            raise InputError(f"--where has more than the limit of {_MAX_TOKENS} words and symbols")

    def condition(self) -> Term:
        term = self._operand(0, is_condition=True)
        if self._tokens[self._at]:
            self._fail("expected 'and', 'or' or the end")
        return term

    def _operand(self, strength: int, is_condition: bool) -> Term:
        began, term = self._at, self._term(strength)
        self._require(term, is_condition, began)
        return term

    def _require(self, term: Term, is_condition: bool, began: int) -> None:
        if is_condition and not term.is_condition:
            self._fail("expected a comparison: =, !=, <, <=, > or >=")
        if term.is_condition and not is_condition:
            self._at = began
            self._fail("expected a number, not a condition")

    def _term(self, strength: int) -> Term:
        """As far as the operators are stronger than this."""
        began, term, last = self._at, self._atom(), None
        while (kind := self._tokens[self._at]) != "not" and _STRENGTH.get(kind, 0) > strength:
            chained = last is not None and kind in COMPARE  # 1 < best <= 3
            if not chained:
                self._require(term, kind in _LOGICAL, began)
            self._at += 1
            right = self._operand(_STRENGTH[kind], kind in _LOGICAL)
            term = Term("and", (term, Term(kind, (last, right)))) if chained else Term(kind, (term, right))
            last = right if kind in COMPARE else None
        return term

    def _atom(self) -> Term:
        token = self._tokens[self._at]
        is_number = re.fullmatch(r"[0-9]+(\.[0-9]+)?", token) and len(token) <= _MAX_DIGITS
        if not (is_number or token in ("not", "-", "(", "null") or token in self._known):
            self._fail(f"expected a number or one of the keys {', '.join(self._known)}")
        self._at += 1
        if token == "not":
            return Term(token, (self._operand(_STRENGTH[token], is_condition=True),))
        if token == "-":
            return Term(token, (Term("constant", (0,)), self._operand(_STRENGTH["*"], is_condition=False)))
        if token == "(":
            term = self._term(0)
            if self._tokens[self._at] != ")":
                self._fail("expected ')'")
            self._at += 1
            return term
        if token in self._known:
            self.keys.add(token)
            return Term("key", (token,))
        if "." in token:
            from fractions import Fraction

            return Term("constant", (Fraction(token),))
        return Term("constant", (int(token) if is_number else None,))

    def _fail(self, expected: str) -> NoReturn:
        token, column = self._tokens[self._at], self._columns[self._at]
        found = f"at {token[:30]!r} (column {column})" if token else "at its end"
        raise InputError(f"--where {self._text[:200]!r}: {found}: {expected}")
