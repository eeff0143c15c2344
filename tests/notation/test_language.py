"""The textbook notation: what it means, what it must not change, and what it says of mistakes."""

import pickle
import warnings
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf import InputError, InputWarning, parse
from msolreconf.compiler.formula import Count, Near
from msolreconf.compiler.problem import Problem
from msolreconf.compiler.walker import subformulas
from msolreconf.graphs.convert import from_networkx
from msolreconf.msol.printer import unparse
from msolreconf.msol.semantics import holds, subsets
from support.formulas import random_problem

# A triangle with a tail, and a vertex apart.
G = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])
G.add_node(5)
DIST = dict(nx.all_pairs_shortest_path_length(G))


def dist(u, v):
    return DIST[u].get(v, float("inf"))


def around(members):
    return {w for v in members for w in G[v]}


@pytest.mark.parametrize(
    ("text", "direct"),
    [
        ("N(X) subset X", lambda s: around(s) <= s),
        ("N(X) inter X = empty", lambda s: not around(s) & s),
        ("|N[X]| = 4", lambda s: len(around(s) | s) == 4),
        ("N(N(X)) = X", lambda s: around(around(s)) == s),
        ("exists x, y. X = {x, y}", lambda s: len(s) in (1, 2)),
        ("X = {v : |N(v)| = 2}", lambda s: s == {0, 1, 3}),
        ("{v in X | exists w in X. E(v, w)} = {}", lambda s: not around(s) & s),
        ("exists v. N[v] ⊊ X", lambda s: any({v, *G[v]} < s for v in G)),
        ("forall Y proper subset X. |Y| ≤ 2", lambda s: len(s) <= 3),
        ("forall v. v in X | |N(v) ∩ X| ≥ c", lambda s: all(v in s or len(s & set(G[v])) >= 2 for v in G)),
        ("c - 1 <= |X| < c + 2", lambda s: 1 <= len(s) < 4),
        ("|X| > c - 5 and |X| != 1 and c = 2", lambda s: len(s) != 1),
        ("|X| % 3 = 1 or |X| % c = 7", lambda s: len(s) % 3 == 1),
        ("|X| % c + 2 != 0", lambda s: len(s) % 4 != 0),
        ("exists x in X, y in X. dist(x, y) = 3", lambda s: any(dist(x, y) == 3 for x in s for y in s)),
        ("exists x in X, y in X. dist(x, y) > 99", lambda s: 5 in s and len(s) > 1),
        ("forall v. dist(v, X) <= 2", lambda s: all(any(dist(v, x) <= 2 for x in s) for v in G)),
        ("∃! x in X. |N(x)| = 2", lambda s: len(s & {0, 1, 3}) == 1),
        ("exists! Y subset X. |Y| = 2 and clique(Y)", lambda s: G.subgraph(s).size() == 1),
        ("|{e in E : ends(e) subset X}| = 2", lambda s: G.subgraph(s).size() == 2),
        ("|edges(X)| <= 2", lambda s: len(G.edges(s)) <= 2),
        ("forall e in E. exists! v in e. v in X", lambda s: False),
    ],
)
def test_it_means_what_a_textbook_says(text, direct):
    problem = Problem(f"param c = 2 minimize X: {text}", "p")
    expected = set(filter(direct, subsets(list(G))))
    assert set(msolreconf.feasible_sets(problem, G)) == expected
    if not problem.syntax.uses_edges:
        graph = from_networkx(G)
        assert {s for s in subsets(range(6)) if holds(problem.syntax, graph, s, {})} == expected


def test_a_set_that_binds_a_variable_captures_none():
    text = (
        "def has(S) := exists x, y. E(x, y) and y in S minimize X: forall z in X. has({x : E(x, z)} inter X)"
    )
    assert msolreconf.count(parse(text), G) == sum(s <= around(s) for s in subsets(list(G)))


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("def N(x, S) := x in S minimize X: forall x. N(x, X)", "forall x. x in X"),
        ("def dist(S) := S = V minimize X: dist(X)", "X = V"),
        ("def matching(S) := S = V def forest := true minimize X: matching(X) and forest", "X = V"),
        ("def N := true minimize X: N and dominating(X)", "dominating(X)"),
        ("minimize X: exists param, proper. param = proper and param in X", "exists x. x in X"),
        ("minimize X: forall edges, ends. edges in X | ends = edges", "forall x, y. x in X or y = x"),
        ("minimize X: exists N subset X. connected(N) & N = V", "exists Y subset X. connected(Y) & Y = V"),
    ],
)
def test_no_word_is_newly_reserved(text, same):
    assert repr(parse(text).formula) == repr(parse(f"minimize X: {same}").formula)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("minimize X: |X| <= |V \\ X|", 20, "is not MSOL"),
        ("minimize X: |X| + |X| <= 3", 19, "is not MSOL"),
        ("minimize X: X ⊂ V", 15, "'subset' (⊆) to allow equality, or 'proper subset'"),
        ("minimize X: X <= V", 15, "write 'subset' or 'proper subset'"),
        ("minimize X: |X| >= k", 20, "param k = 2"),
        ("minimize X: forall k. |X| >= k", 30, "k is a variable"),
        ("minimize X: |X| >= 1.5", 21, "numbers are whole"),
        ("minimize X: |X| >= 99999999999", 20, "past the limit"),
        ("minimize X: |X| % 0 = 0", 19, "at least 1"),
        ("minimize X: |X| % 2 < 1", 21, "'=' or '!='"),
        ("minimize X: |X|", 13, "compare it with a number"),
        ("minimize X: |X >= 2", 16, "'|' after the set"),
        ("minimize X: X >= 2", 13, "where a size or a distance belongs"),
        ("minimize X: forall v. deg(v) >= 2", 23, "|N(v)|"),
        ("minimize X: X = {1, 2}", 18, "declare a label"),
        ("minimize X: X = {Y : true}", 18, "a set of sets"),
        ("minimize X: exists! x, y. E(x, y)", 24, "takes one variable"),
        ("minimize X: forall X proper subset X. true", 20, "another name"),
        ("label N minimize X: forall x. N(x) subset X", 31, "hides the language's own N"),
        ("param c minimize X: true", 1, "with its default"),
        ("param c = 1, c = 2 minimize X: true", 14, "already a parameter"),
        ("maximize M: matching(M)", 22, "as in 'M subset E'"),
        ("maximize M subset E: forall e. e in M", 32, "as in 'e in E'"),
        ("maximize M subset E: independent(M)", 34, "M is a set of edges, where a set of vertices belongs"),
        ("maximize M subset E: M = V", 26, "V is a set of vertices, where a set of edges belongs"),
        ("maximize M subset E: forall e in M, f in M. E(e, f)", 47, "e is an edge, where a vertex belongs"),
        ("maximize M subset E: forall u, v. {u, v} in M", 35, "u in e and v in e"),
        ("def same(S, T) := S = T maximize M subset E: same(M, V)", 54, "where a set of edges belongs"),
        ("minimize X: forall e in E. e inter X != empty", 28, "write ends(e)"),
        ("minimize X: forall v. X \\ v = X", 27, "{v}"),
        ("minimize X: forall v. N_X(v) = X", 23, "N(v) inter X"),
        ("minimize X: forall v in V(G). v in X", 25, "the vertices are V"),
        ("minimize X: forall uv in E. u in X", 29, "an edge has one name"),
        ("minimize X: forall {u, v} in E. u in X", 20, "an edge has one name"),
        ("minimize X: forall v in V, N[v] = X", 29, "write '.'"),
        ("minimize X: |X| <= n - 1", 20, "no fixed number"),
        ("minimize X: |X| <= 4 / 2", 22, "no product or quotient"),
        ("minimize X: X = {x in X : true", 31, "'}'"),
        ("def pn(v) := N[v] minimize X: true", 14, "a def names a formula"),
        ("maximize M subset E: forall e, f in M. e != f", 45, "write 'e in M, f in M'"),
        ("label A label B subset A minimize X: true", 24, "a subset of V or of E"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, place, cause):
    with pytest.raises(InputError) as caught:
        parse(text, "p.msol")
    assert str(caught.value).startswith(f"p.msol:1:{place}: ") and cause in str(caught.value)


def test_a_def_takes_its_sorts_from_each_call():
    text = "def two(S) := |S| = 2 maximize M subset E: two(M) and not two(ends(M)) and matching(M)"
    assert msolreconf.count(parse(text), G) == 4


def test_a_label_may_bound_the_problem_s_set():
    problem = parse("label Open subset E maximize M subset Open: matching(M)")
    assert msolreconf.count(problem, G, labels={"Open": [(1, 0), (2, 1), (3, 4)]}) == 6


def said(text):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        parse(text, "p.msol")
    return [str(warning.message).split("\n")[0] for warning in caught]


def test_an_unguarded_variable_keeps_its_meaning_and_gets_both_remedies():
    text = "maximize X: forall u, v in X. not E(u, v)"
    (warning,) = said(text)
    assert (
        warning.startswith("p.msol:1:20: ")
        and "'u in X, v in X'" in warning
        and "'u in V, v in X'" in warning
    )
    assert msolreconf.solve(Problem(text, "p"), nx.cycle_graph(6)).size == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("minimize X: exists A, B subset X. A != B", "'A subset X, B subset X'"),
        ("label A, B subset E minimize X: X subset A and B = E", "'A subset E, B subset E'"),
        ("minimize X: forall x. exists y. E(x, y)", "1:1: the formula does not depend on X"),
        ("minimize X: forall X. X = X or connected(X)", "does not depend on X"),
        ("# minimize\nmaximize M subset E: M subset M", "2:1: the formula does not depend on M"),
        ("label S, T minimize X: S subset X", "1:10: the label T is unused"),
        ("label T def f := T = V minimize X: X = V", "the label T is unused"),
        ("param c = 2 minimize X: X = V", "the parameter c is not used"),
        ("maximize X: forall u in X, v in X. dist(u, v) >= 3", "write 'u != v -> ...'"),
        ("maximize X: forall u in X, v in X. E(u, v)", "may be the same vertex"),
    ],
)
def test_other_traps_get_a_warning(text, words):
    (warning,) = said(text)
    assert words in warning


@pytest.mark.parametrize(
    "body",
    [
        "forall u in V, v in X. not E(u, v)",
        "forall u, v in N(u). u in X or v in X",
        "forall u, v in V. u in X or v in X",
        "forall u in X, v. E(u, v)",
        "forall u in X, v in X. dist(u, v) <= 3",
        "exists Y, v in X. v in Y and connected(Y)",
    ],
)
def test_what_reads_as_it_means_gets_no_warning(body):
    assert not said(f"minimize X: {body}")


def test_parameters(cli):
    text = "param c = 1, d = 3\nminimize X: c <= |X| <= d"
    problem, path = parse(text), nx.path_graph(4)
    assert msolreconf.count(problem, path) == 14 and msolreconf.count(problem, path, params={"c": 3}) == 4
    assert problem.params == {"c": 1, "d": 3}
    assert pickle.loads(pickle.dumps(parse(text, params={"d": 1}))).params == {"c": 1, "d": 1}
    for bad, cause in (
        ({"e": 1}, "no parameter e"),
        ({"c": -1}, "0 or more"),
        ({"c": "2"}, "whole"),
        ([], "map"),
    ):
        with pytest.raises(InputError, match=cause):
            msolreconf.count(problem, path, params=bad)
    with open("p.msol", "w") as file, open("p.txt", "w") as edges:
        file.write(text), edges.write("1 2\n2 3\n3 4\n")
    assert cli("count p.msol p.txt --param c=2 --param d=2").out == "6\n"
    assert "|X| >= 3" in cli("compile p.msol -l 1 --param c=3").out
    for bad in "c", "c=x", "c=-1", "e=1", "c=1,c=2":
        assert cli(f"count p.msol p.txt --param {bad}").status == 2


def test_large_numbers_cost_one_node():
    problem = parse("minimize X: forall v. |X inter N(v)| >= 2000 or exists x in X. dist(x, v) <= 1000")
    nodes = list(subformulas(problem.formula))
    assert len(nodes) < 12 and {Count, Near} <= set(map(type, nodes))


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        ("not exists C subset X. C != empty and forall v in C. |N(v) inter C| = 2", "acyclic(X)"),
        ("forall A proper subset X. A = empty or N(A) inter X \\ A != empty", "connected(X)"),
        ("exists A subset X. N(A) inter A = empty and independent(X \\ A)", "bipartite(X)"),
    ],
)
def test_shapes_are_recognised_in_the_new_notation(text, normal):
    assert repr(parse(f"minimize X: {text}").formula) == normal


def test_printed_text_about_edges_parses_back():
    rng = Random(5)
    for _ in range(40):
        problem = random_problem(rng, edges=True)
        assert repr(Problem(unparse(problem.syntax), "again").formula) == repr(problem.formula)
