"""The TextMate grammar cuts a text as msol/grammar.lark does, and knows each keyword and symbol.

Its rules are all plain matches, in syntax that Python's `re` shares with the editors' Oniguruma.
"""

import json
import plistlib
import re
from itertools import product

import pytest

from msolreconf.msol.grammar import parser
from msolreconf.msol.parser import prelude
from support.data import TOP

EDITORS = TOP / "editors"
GRAMMAR = plistlib.loads((EDITORS / "msol.tmLanguage").read_bytes())
RULES = [(re.compile(rule["match"]), rule) for rule in GRAMMAR["patterns"]]
NAME_SCOPES = "variable.", "entity.", "support."


def highlighted(text):
    """Each piece with its scope. At each place the first rule that matches wins."""
    pieces = []
    for line in text.splitlines():
        place = 0
        while line[place:].strip():
            place = len(line) - len(line[place:].lstrip())
            matches = [(match, rule) for pattern, rule in RULES if (match := pattern.match(line, place))]
            assert matches, f"no rule matches {line[place:]!r}"
            match, rule = matches[0]
            groups = rule.get("captures", {"0": rule})
            pieces += [(match[int(number)], group["name"]) for number, group in groups.items()]
            place = match.end()
    return pieces


def assert_agrees_with_the_lexer(text):
    ours = [(piece, scope.startswith(NAME_SCOPES)) for piece, scope in highlighted(text) if piece[0] != "#"]
    assert ours == [(str(token), token.type == "NAME" and token not in ("V", "E")) for token in lexed(text)]


def lexed(text):
    return list(parser().lex(text))


def spellings():
    """The words and the runs of up to three symbols that some terminal matches."""
    patterns = [one.pattern.to_regexp() for one in parser().terminals if not one.name.startswith("__IGNORE")]
    source = " ".join(patterns)
    words = {word for letter in "sz" for word in re.findall("[a-z]+", source.replace("[sz]", letter))}
    symbols = set(re.findall(r"[^\w\s]", source))
    runs = {"".join(run) for length in (2, 3) for run in product(filter(str.isascii, symbols), repeat=length)}
    return sorted(filter(re.compile("|".join(patterns)).fullmatch, words | symbols | runs))


def test_every_keyword_and_symbol_is_covered():
    texts = [*spellings(), "param c = 12", "A proper subset B", "exists! x", "∃ !x"]
    for text in texts:
        assert_agrees_with_the_lexer(text)
    terminals = {one.name for one in parser().terminals if not one.name.startswith("__IGNORE")}
    assert {token.type for text in texts for token in lexed(text)} == terminals


def test_no_name_passes_for_a_keyword():
    source = " ".join(rule["match"] for _, rule in RULES).replace("[sz]", "z")
    for word in set(re.findall("[A-Za-z]+", source)):
        assert_agrees_with_the_lexer(f"{word}, {word}', {word}2, {word}_, x{word}, é{word}, {word}é")


def test_the_shipped_files_are_cut_as_the_lexer_cuts_them():
    for path in [*TOP.glob("msol/**/*.msol"), *TOP.glob("examples/*/*.msol")]:
        # `E(` is a function to the eye, and `E` a constant. The lexer has one token for both.
        assert_agrees_with_the_lexer(re.sub(r"\bE\(", "adj(", path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("word", "acting", "as_a_name"),
    [
        ("N", "N(v)", "label N"),
        ("N", "N [X]", "def N(x) := true"),
        ("dist", "dist(x, y) <= 2", "forall dist. dist in X"),
        ("edges", "edges(v)", "def edges(v) := true"),
        ("ends", "ends(F)", "ends in X"),
        ("param", "param c = 2", "param in X and param = y"),
        ("proper", "A proper subset B", "proper(A) or proper in B"),
    ],
)
def test_an_unreserved_word_stands_out_only_where_it_acts(word, acting, as_a_name):
    def plain(text):
        scopes = [scope for piece, scope in highlighted(text) if piece.split()[0] == word]
        return {scope.startswith(("variable.", "entity.")) for scope in scopes}

    assert (plain(acting), plain(as_a_name)) == ({False}, {True})


def test_the_prelude_is_known():
    (pattern,) = (rule["match"] for _, rule in RULES if rule.get("name") == "support.function.prelude.msol")
    assert set(re.findall(r"\w{2,}", pattern)) == set(prelude())


def test_the_extension_names_its_files():
    contributes = json.loads((EDITORS / "package.json").read_text())["contributes"]
    (language,), (grammar,) = contributes["languages"], contributes["grammars"]
    assert plistlib.loads((EDITORS / grammar["path"]).read_bytes())["scopeName"] == grammar["scopeName"]
    assert (grammar["language"], language["extensions"]) == (language["id"], [".msol"])
    assert json.loads((EDITORS / language["configuration"]).read_text())["comments"] == {"lineComment": "#"}
    assert "graft editors" in (TOP / "MANIFEST.in").read_text().splitlines()
