"""The lark parser for grammar.lark, with its errors in a user's words."""

from __future__ import annotations

import io
import re
from contextlib import suppress
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken, __version__

from .cache import grammar_text, recall, remember
from .formula_size import MAX_CHARACTERS, MAX_PARENTHESES
from .source import Source
from .trees import Flat

# Spellings from other notations, each with ours.
_HABITS = [
    (r"==", "equality is written '='"),
    (r"&&", "write 'and', or a single '&'"),
    (r"\|\|", "write 'or', or a single '|'"),
    (r"\|\s*\w+\s*\|\s*:", "name the set alone, as in 'minimize X:'"),
    (r"[⊇⊃⊋]|superset\b", "write 'subset' or 'proper subset', with the smaller set first"),
    (r"⊂", "authors differ on it: write 'subset' (⊆) to allow equality, or 'proper subset' (⊊) to forbid it"),
    (r"(?<=[0-9])\.[0-9]", "numbers are whole"),
    (r"mod\b|≡", "a remainder is written '|S| % 2 = 1'"),
    (r"[*·×]|/\s*\d|(?<=\d)\|", "there is no product or quotient: numbers have only '+' and '-'"),
    (r"\.\s*\Z", "a statement needs no '.' after it"),
    (r"xor\b|⊕", "write 'not (A <-> B)'"),
    (r"∄", "write 'not exists'"),
    (r"⊈|(?<=not )subset\b", "write 'not S subset T'"),
    (r"intersect(ion)?\b", "write 'inter'"),
    (r"[’′]", "a prime is the plain apostrophe, as in x'"),
    (r"(?<=for )all\b", "write 'forall', as one word"),
    (r"\\(forall|exists|neg|lnot|emptyset)\b", "this is not LaTeX: write the keyword, or the symbol itself"),
    (r"E\b(?!\s*\()", "adjacency is written 'E(x, y)'"),
    (r"/\\", "write 'and'"),
    (r"\\/", "write 'or'"),
    (r"<>|/=", "inequality is written '!='"),
    (r"//|/\*|%|--(?!>)", "a comment starts with '#'"),
    (r"[⇒⟹⟶]|-->|implies\b", "implication is written '->'"),
    (r"[⇔⟺⟷]|iff\b", "equivalence is written '<->'"),
    (r"minus\b|/", "set difference is written '\\'"),
    (r"(?<=\w)[-−](?=[^\W\d])", "a name cannot hold a hyphen"),
    (r"[-−]", "no number is negative, and set difference is written '\\'"),
    (r"(?<=N)\[", "after a quantifier's variables write '.', and not ','"),
    (r"(?<=[∀∃])\s*[{(]|(?:(?<=forall )|(?<=exists ))[{(]", "an edge has one name, as in 'forall e in E'"),
    (r"[\[\]]", "group with round parentheses"),
    (r";", "statements need no ';' after them"),
    (r"\d", "a number is compared with a size or a distance; to name a graph's vertices, declare a label"),
    (r"_", "a name starts with a letter"),
    (r"(AND|And|OR|Or|NOT|Not|IN|In|Forall|FORALL|Exists|EXISTS|M(in|ax)imi[sz]e|M(IN|AX)IMI[SZ]E|Def|Label)\b",
     "keywords are in lower case"),
]  # fmt: skip
_STATEMENTS = {"LABEL", "PARAM", "DEF", "MINIMIZE", "MAXIMIZE", "$END"}
_RELATIONS = {"IN", "NOTIN", "SUBSET", "PROPER", "EQUAL", "UNEQUAL"}
_NO_QUANTIFIER = re.compile(r"\b(forall|exists?|all|some|any)\s+\Z", re.IGNORECASE)


@cache
def fresh_parser() -> Lark:
    return Lark(grammar_text(), parser="lalr", lexer="basic", maybe_placeholders=False)


@cache
def parser() -> Lark:
    """Built once per machine, and then loaded."""
    name = f"lark{__version__}"
    saved = recall(name)
    if saved is not None:
        with suppress(Exception):  # A cached parser that fails to load is built again.
            loaded: Lark = Lark.load(io.BytesIO(saved))
            return loaded
    built, file = fresh_parser(), io.BytesIO()
    built.save(file)
    remember(name, file.getvalue())
    return built


def flat_tree(source: Source, lark: Lark) -> Flat:
    flat: Flat = []
    stack: list[Tree[Token] | Token] = [_tree(source, lark)]
    while stack:
        node = stack.pop()
        if isinstance(node, Token):
            flat.append((str(node.type), str(node), node.start_pos or 0))
        else:
            flat.append((str(node.data), None, len(node.children)))
            stack += node.children
    return flat[::-1]


def _tree(source: Source, lark: Lark) -> Tree[Token]:
    if len(source.text) > MAX_CHARACTERS:
        raise source.error(
            MAX_CHARACTERS, f"the text is longer than the limit of {MAX_CHARACTERS:,} characters"
        )
    unclosed = _open_parentheses(source)
    try:
        return lark.parse(source.text)
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
        cause = f"the character {source.text[offset]!r} means nothing here"
        raise source.error(offset, _with_hint(cause, source.text, offset)) from None
    except UnexpectedToken as error:
        token, expected = error.token, set(error.accepts or error.expected)
        if token.type in _STATEMENTS and "_CLOSE" in expected and unclosed:
            raise source.error(unclosed[0], "this parenthesis is never closed") from None
        if token.type == "$END":
            cause = f"the text ends where {_wanted(expected)} should follow"
            raise source.error(token.end_pos or 0, cause) from None
        offset = token.start_pos or 0
        cause = f"expected {_wanted(expected)}, not '{token[:40]}'"
        word = _NO_QUANTIFIER.search(source.text, max(offset - 20, 0), offset)
        if word and token.type == "NAME" and "_AND" in expected:
            offset -= len(word[0])
            cause = f"the quantifiers are 'forall' and 'exists', not '{word[1]}'"
        elif re.search(r"\bparam\s+\Z", source.text[max(offset - 20, 0) : offset]) or token == "param":
            cause = "a parameter is declared with its default, as in 'param c = 2'"
        elif token.type == "_CLOSE" and expected & _STATEMENTS:
            cause = "this parenthesis closes nothing"
        elif expected == {"IN"} and source.text[:offset].rstrip().endswith("~"):
            cause = "'~' means 'not'; adjacency is written 'E(x, y)'"
        elif "_DOT" in expected and token.type == "NAME":
            cause += "; put ',' between variables"
        elif "_DOT" in expected and token.type in ("NOTIN", "NOT"):
            cause += "; to leave out a set S, write 'in V \\ S'"
        elif token.type == "_COMMA" and expected.isdisjoint({"NAME", "_COLON", "_DEFINE"}):
            cause = "a ',' cannot stand here; join conditions with 'and', and write an edge as 'E(x, y)'"
        elif token.type in _RELATIONS and "_AND" in expected:
            cause += "; relations do not chain, so write each in full"
        elif (
            "DEF" in expected
            and "_AND" not in expected
            and token.type in ("FORALL", "EXISTS", "NOT", "_OPEN")
        ):
            cause += "; a formula follows 'minimize X:' or 'maximize X:'"
        elif token.isalpha() and expected <= {"NAME", "_CLOSE"}:
            cause += ", which is a keyword"
        raise source.error(offset, _with_hint(cause, source.text, offset)) from None


def _open_parentheses(source: Source) -> list[int]:
    """The offsets of those never closed. Refuses a depth past the limit before the parser has to see it."""
    stack: list[int] = []
    for match in re.finditer(r"#[^\n]*|[()]", source.text):
        if match[0] == "(":
            stack.append(match.start())
            if len(stack) > MAX_PARENTHESES:
                cause = f"parentheses are nested deeper than the limit of {MAX_PARENTHESES:,}"
                raise source.error(match.start(), cause)
        elif match[0] == ")" and stack:
            stack.pop()
    return stack


def _wanted(expected: set[str]) -> str:
    if "_DOT" in expected:
        return "'.' after the quantifier's variables"
    if "_DEFINE" in expected:
        return "':=' before the def's formula"
    if {"_COLON", "BAR"} <= expected:
        return "':' after the variable of a set builder" + ", or '}'" * ("_CLOSE_BRACE" in expected)
    if "_COLON" in expected:
        return "':' after the problem's variable"
    if "FORALL" in expected:
        return "a formula"
    if "EMPTY" in expected:
        return "a set, a vertex or a number"
    if expected == {"NUMBER"}:
        return "a whole number"
    if "NAME" in expected:
        return "a name"
    if "_AND" in expected:
        closing = ", or ')'" if "_CLOSE" in expected else ", or '}'" if "_CLOSE_BRACE" in expected else ""
        return "a connective such as 'and'" + closing
    if "BAR" in expected or "_CLOSE_SQUARE" in expected:
        return "'|' after the set" if "BAR" in expected else "']'"
    if "DEF" in expected:
        return "'label', 'param', 'def', 'minimize' or 'maximize'"
    if "_CLOSE_BRACE" in expected:
        return "'}'"
    return "'in'" if "IN" in expected else "',' or ')'"


def _with_hint(cause: str, text: str, offset: int) -> str:
    for pattern, hint in _HABITS:
        for begin in offset, max(offset - 1, 0):
            match = re.compile(pattern).match(text, begin)
            if match and match.end() > offset:
                return f"{cause}; {hint}"
    return cause
