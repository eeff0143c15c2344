from random import Random

import pytest

from msolreconf import InputError, load, parse
from msolreconf.msol import cache, grammar, parser
from msolreconf.msol.library import built_in_names
from msolreconf.msol.printer import unparse
from support.formulas import random_text
from support.seeds import seeded


def body(text):
    return repr(parse(f"label A, B, C\nminimize X: forall x, y. {text}").syntax.body.body.body)


@pytest.mark.parametrize(
    ("text", "same", "different"),
    [
        ("not x in A and x in B", "(not x in A) and x in B", "not (x in A and x in B)"),
        ("x in A or x in B and x in C", "x in A or (x in B and x in C)", "(x in A or x in B) and x in C"),
        ("x in A or x in B -> x in C", "(x in A or x in B) -> x in C", "x in A or (x in B -> x in C)"),
        ("x in A -> x in B <-> x in C", "(x in A -> x in B) <-> x in C", "x in A -> (x in B <-> x in C)"),
        ("x in A union B inter C", "x in A union (B inter C)", "x in (A union B) inter C"),
        ("x in A \\ B union C", "x in (A \\ B) union C", "x in A \\ (B union C)"),
        ("x in A union B \\ C", "x in (A union B) \\ C", "x in A union (B \\ C)"),
        (
            "x in A and exists z. z in B <-> true",
            "x in A and (exists z. (z in B <-> true))",
            "x in A and (exists z. z in B) <-> true",
        ),
        (
            "not forall z. z in A or true",
            "not (forall z. (z in A or true))",
            "(not forall z. z in A) or true",
        ),
        ("forall u, v in A. true", "forall u. forall v in A. true", "forall u in A. forall v in A. true"),
        ("x not in A", "x notin A", "x in A"),
    ],
)
def test_grouping(text, same, different):
    assert body(text) == body(same) != body(different)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("∀z∈A.∃Y⊆B.¬z∈Y∧z∉A∨z≠x", "forall z in A. exists Y subset B. not z in Y and z notin A or z != x"),
        ("A∪B∩C∖∅⊆X→true↔false", "A union B inter C \\ empty subset X -> true <-> false"),
        ("!adj(x,y)&~x=y|x!=y=>true<=>false", "not E(x, y) and not x = y or x != y -> true <-> false"),
        ("x in # why not\n\n A", "x in A"),
    ],
)
def test_other_spellings(text, plain):
    assert body(text) == body(plain)


def test_names_may_begin_like_keywords():
    problem = parse("def inside(in_, S') := in_ in S' maximise Notes: forall order, e. inside(order, Notes)")
    assert (problem.maximize, problem.variable) == (True, "Notes")


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("", "1:1", "no problem statement"),
        ("minimize X: true\nmaximize Y: true", "2:1", "there is one on line 1"),
        ("minimize x: true", "1:10", "starts with a capital"),
        ("minimize V: true", "1:10", "reserved"),
        ("minimize X: forall E. true", "1:20", "reserved"),
        ("label terminals minimize X: true", "1:7", "starts with a capital"),
        ("label X minimize X: true", "1:18", "X is a label"),
        ("label Terminals\nminimize X: Terminal subset X", "2:13", "did you mean Terminals?"),
        ("minimize X: forall x. y in X", "1:23", "y is not bound"),
        ("minimize X: independant(X)", "1:13", "did you mean independent?"),
        ("minimize X: forall x. connected(x)", "1:33", "x is a vertex (lower case), where a set belongs"),
        ("minimize X: forall x. E(x, X)", "1:28", "where a vertex belongs"),
        ("minimize X: forall x. x = X", "1:27", "where a vertex belongs"),
        ("minimize X: X", "1:13", "where a formula belongs"),
        ("minimize X: X union X and true", "1:13", "this is a set, where a formula belongs"),
        ("minimize X: forall Y in X. true", "1:22", "guarded with 'subset'"),
        ("minimize X: forall x. X(x)", "1:23", "write 'x in X'"),
        ("minimize X: connected(X, X)", "1:13", "connected(S) takes 1 argument, not 2"),
        ("minimize X: forall x. E(x)", "1:23", "takes 2 arguments, not 1"),
        ("def f(S) := f(S) minimize X: true", "1:13", "cannot be recursive"),
        ("def f := g\ndef g := f minimize X: f", "1:10", "defined later, on line 2"),
        ("def f := true\ndef f := true minimize X: f", "2:5", "already a def named f"),
        ("def f(x, x) := true minimize X: true", "1:10", "already a parameter"),
        ("def f := X = empty minimize X: f", "1:10", "a def sees only its parameters"),
        ("def f(S) = true minimize X: true", "1:10", "expected ':='"),
        ("minimize X true", "1:12", "expected ':'"),
        ("minimize X: forall x: x in X", "1:21", "expected '.'"),
        ("minimize X: true and", "1:21", "the text ends where a formula should follow"),
        ("minimize X: (true and (false)", "1:13", "never closed"),
        ("minimize X: true)", "1:17", "closes nothing"),
        ("minimize X: true && true", "1:19", "write 'and'"),
        ("minimize X: X == X", "1:16", "equality is written '='"),
        ("minimize X: V - X = X", "1:15", "set difference"),
        ("minimize X: true AND true", "1:18", "lower case"),
        ("minimize X: forall in. true", "1:20", "keyword"),
        ("minimize X: true @", "1:18", "'@' means nothing"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, place, cause):
    with pytest.raises(InputError) as caught:
        parse(text, "p.msol")
    first, line, caret = str(caught.value).split("\n")
    assert first.startswith(f"p.msol:{place}: ") and cause in first
    row, column = map(int, place.split(":"))
    assert line.strip() == text.split("\n")[row - 1].strip()
    assert caret.index("^") == 4 + column - 1


def test_any_jumble_of_words_parses_or_is_an_input_error():
    words = [
        "forall",
        "exists",
        "x",
        "y",
        "X",
        "Y",
        "V",
        "E",
        "f",
        ".",
        ",",
        "(",
        ")",
        "in",
        "not",
        "and",
        "->",
        "<->",
        "subset",
        "=",
        "\\",
        ":=",
        ":",
        "def",
        "label",
        "minimize",
        "empty",
        "#",
    ]
    rng, parsed = Random(1), 0
    for _ in range(400):
        text = random_text(rng).split(" ")
        for _ in range(rng.randrange(3)):
            text[rng.randrange(len(text))] = rng.choice([*words, ""])
        try:
            parse(" ".join(text[:60]))
            parsed += 1
        except InputError as error:
            assert str(error).startswith("<string>:") and "__" not in str(error)
    assert 40 < parsed < 360


@seeded(100)
def test_printed_text_parses_back(seed):
    problem = parse(random_text(Random(seed)))
    again = parse(unparse(problem.syntax))
    assert unparse(again.syntax) == unparse(problem.syntax)
    assert repr(again.formula) == repr(problem.formula)


def test_built_in_problems():
    assert len(built_in_names()) == 20
    maximized = {name for name in built_in_names() if load(name).maximize}
    assert maximized == {
        "independent-set",
        "induced-forest",
        "induced-bipartite",
        "clique",
        "matching",
        "perfect-matching",
    }
    assert load("steiner-set").labels == ("Terminals",)
    assert load("separator").labels == ("S", "T")
    with pytest.raises(InputError, match="did you mean vertex-cover"):
        load("vertex_cover")


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, ending):
    text = "# café\nmaximize\xa0X:\n\n  forall x in X, y in X. ¬E(x, y)\n"
    (tmp_path / "p.msol").write_bytes(text.replace("\n", ending).encode(encoding))
    assert repr(load(tmp_path / "p.msol").formula) == repr(load("independent-set").formula)


def test_the_parser_is_built_once_and_survives_a_damaged_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    fresh = grammar.parser.__wrapped__
    expected = fresh().parse("minimize X: true")
    (saved,) = (tmp_path / "msolreconf").iterdir()
    with monkeypatch.context() as patch:
        patch.setattr(grammar, "remember", None)
        assert fresh().parse("minimize X: true") == expected
    saved.write_bytes(saved.read_bytes()[:100])
    assert fresh().parse("minimize X: true") == expected
    assert saved.stat().st_size > 100


@pytest.mark.parametrize("xdg", [None, "", "cache", "~/cache"])
@pytest.mark.parametrize("home", [None, "", "~", "relative", "{}/missing", "{}/real"])
def test_the_cache_is_only_in_a_home_that_exists(tmp_path, monkeypatch, home, xdg):
    def no_such_user(uid):
        raise KeyError(uid)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pwd.getpwuid", no_such_user)
    for name, value in ("HOME", home), ("XDG_CACHE_HOME", xdg):
        monkeypatch.delenv(name, raising=False)
        if value is not None:
            monkeypatch.setenv(name, value.format(tmp_path))
    for folder in "real", "relative":
        (tmp_path / folder).mkdir()
    cache.remember("entry", b"kept")
    assert cache.recall("entry") == (b"kept" if home == "{}/real" else None)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["real", "relative"]
    assert [path.parent.name for path in tmp_path.glob("*/*")] == ["real"] * (home == "{}/real")


def test_a_cached_tree_serves_only_the_same_text_and_only_undamaged(tmp_path, monkeypatch):
    parser.prelude()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(parser, "_SLOTS", 1)
    path = tmp_path / "p.msol"
    for name in "acyclic", "connected":
        path.write_text(f"minimize X: {name}(X)")
        assert repr(load(path).formula) == f"{name}(X)"
    with monkeypatch.context() as patch:
        patch.setattr(grammar, "flat_tree", None)
        assert repr(load(path).formula) == "connected(X)"
    (saved,) = tmp_path.glob("msolreconf/tree*")
    saved.write_bytes(b"bipartite".join(saved.read_bytes().rsplit(b"connected", 1)))
    assert repr(load(path).formula) == "connected(X)"


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("minimize |X|: true", "name the set alone"),
        ("minimize X: forall x, y. x ~ y", "adjacency is written"),
        ("minimize X: forall x y. E(x, y)", "put ',' between"),
        ("minimize X: X ⊇ V", "smaller set first"),
        ("minimize X: forall x. x in X.\n", "needs no '.'"),
        ("minimize X: true xor false", "not (A <-> B)"),
        ("minimize X: True", "did you mean true?"),
        ("minimize X: forall x notin X. true", "write 'in V \\ S'"),
        ("minimize X: forall x, y. x, y in X", "join conditions with 'and'"),
        ("minimize X: forall x, y. (x, y) in E", "an edge as 'E(x, y)'"),
        ("minimize X: forall x, y. x E y", "adjacency is written"),
        ("minimize X: forall x, y, z. x != y != z", "do not chain"),
        ("minimize X: exist x. x in X", "1:13: the quantifiers are"),
        ("minimize X: Forall x. x in X", "lower case"),
        ("minimize X: for all x. x in X", "as one word"),
        ("minimize X: \\forall x. true", "not LaTeX"),
        ("minimize X: X not subset V", "'not S subset T'"),
        ("minimize X: X intersect V = X", "write 'inter'"),
        ("minimize X: acyclic(V / X)", "set difference"),
        ("minimize X: true /\\ true", "write 'and'"),
        ("forall x. x in X", "follows 'minimize X:'"),
    ],
)
def test_other_notations_get_a_hint(text, hint):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert hint in str(caught.value)
