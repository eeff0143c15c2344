"""Steps in which several tokens jump at once."""

import json
import pickle
from itertools import combinations
from pathlib import Path
from random import Random

import networkx as nx
import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

import msolreconf
from msolreconf import InputError, Step
from msolreconf.solvers.question.jumps import joint_jumps

BOARD = nx.grid_2d_graph(6, 6)


def rings(offset):
    """The board as three rings, each tiled in the same one of its two ways."""
    for low in range(3):
        side = range(low, 5 - low)
        ring = [*((low, i) for i in side), *((i, 5 - low) for i in side)]
        ring += [(5 - row, 5 - column) for row, column in ring]
        yield from ((ring[i], ring[i + 1]) for i in range(-offset, len(ring) - 1, 2))


def flips(start, target):
    return msolreconf.check("perfect-matching", BOARD, start, target, rule="tj", tokens=2, engine="search")


def test_all_dominoes_across_turn_into_all_down_by_one_flip_in_each_square():
    across = [((row, column), (row, column + 1)) for row in range(6) for column in (0, 2, 4)]
    result = flips(across, [(u[::-1], v[::-1]) for u, v in across])
    assert (result.length, result.shortest) == (9, True)


def test_the_two_farthest_tilings_take_35_flips():
    result = flips(list(rings(0)), list(rings(1)))
    assert (result.length, result.shortest) == (35, True)
    assert all(len(step.remove) == len(step.add) == 2 for step in result.steps)


def test_each_joint_jump_is_found_once():
    rng = Random(1)
    for _ in range(150):
        state, goal, tokens, missing = (
            rng.getrandbits(7),
            rng.getrandbits(7),
            rng.randint(2, 4),
            rng.randint(-1, 3),
        )
        scopes = [rng.getrandbits(7) & rng.getrandbits(7) for _ in range(4)]
        clauses = [
            (scope, pattern) for scope in scopes if (pattern := scope & rng.getrandbits(7)) != state & scope
        ]

        def menders(now, _, free, clauses=clauses):
            return next((scope & free for scope, pattern in clauses if now & scope == pattern), None)

        expected = [
            other
            for other in range(128)
            if 0 < (state & ~other).bit_count() == (other & ~state).bit_count() <= tokens
            and menders(other, [], 0) is None
            and (missing < 0 or (goal & ~other).bit_count() <= missing)
        ]
        assert sorted(joint_jumps(state, tokens, 127, menders, goal, missing)) == expected


@pytest.mark.parametrize("engine", ["tables", "symbolic", "sat"])
@pytest.mark.parametrize(("name", "order"), [("perfect-matching", (3, 4)), ("independent-set", (3, 4))])
def test_explore_joins_the_sets_that_differ_in_few_tokens(name, order, engine):
    g, options = nx.grid_2d_graph(*order), {"rule": "tj", "tokens": 2, "engine": engine}
    sets = list(msolreconf.feasible_sets(name, g))
    truth = nx.empty_graph(sets)
    truth.add_edges_from((a, b) for a, b in combinations(sets, 2) if len(a - b) == len(b - a) <= 2)
    assert nx.utils.edges_equal(msolreconf.explore(name, g, **options).to_networkx().edges, truth.edges)
    start = max(sets, key=lambda members: (len(members) in (5, 6), -len(members), sorted(members)))
    near = msolreconf.explore(name, g, start=start, **options)
    distances = nx.single_source_shortest_path_length(truth, start)
    assert (near.sets, near.farthest.distance) == (len(distances), max(distances.values()))


@pytest.fixture
def hexagon(cli):
    Path("g.col").write_text("p edge 6 6\n" + "".join(f"e {v} {v % 6 + 1}\n" for v in range(1, 7)))
    Path("s.dat").write_text("s 1 3 5\nt 2 4 6\n")
    return lambda command, options: cli(f"{command} independent-set g.col s.dat {options}")


def test_the_answer_has_lists_and_is_verified_under_its_rule_alone(hexagon):
    assert hexagon("check", "--rule tj --tokens 2").status == 1
    assert "move 1, 3, 5 -> 2, 4, 6" in hexagon("check", "--rule tj --tokens 3").out
    answer = hexagon("check", "--rule tj --tokens 3 --json").json
    assert (answer["steps"], answer["tokens"]) == ([{"remove": [1, 3, 5], "add": [2, 4, 6]}], 3)
    for text in json.dumps(answer), hexagon("check", "--rule tj --tokens 3 --format core").out:
        Path("answer").write_text(text)
        assert hexagon("verify", "answer --rule tj --tokens 4").status == 0
        assert "between 1 and 2 tokens" in hexagon("verify", "answer --rule tj --tokens 2").out
        assert "at once; --tokens" in hexagon("verify", "answer --rule tj").out


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ({"remove": [1, 3], "add": [2]}, "removes 2 vertices and adds 1"),
        ({"remove": [1, 1], "add": [2, 4]}, "removes 1 twice"),
        ({"remove": [1, 3], "add": [2, 2]}, "adds 2 twice"),
        ({"remove": [1, 3], "add": [1, 2]}, "adds 1, which is in the set already"),
    ],
)
def test_a_bad_joint_step(hexagon, step, words):
    Path("answer").write_text(json.dumps([step]))
    run = hexagon("verify", "answer --rule tj --tokens 2")
    assert run.status == 1 and words in run.out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--tokens 2", "only under rule tj"),
        ("--rule ts --tokens 2", "only under rule tj"),
        ("--rule tj --tokens 0", "1 or more"),
        ("--rule tj --tokens 3 --engine automaton", "one token at a time"),
    ],
)
def test_who_declines(hexagon, options, words):
    run = hexagon("check", options)
    assert run.status == 2 and words in run.err


@pytest.mark.parametrize("tokens", [2, 3])
def test_the_cnf_file_and_the_cross_check(hexagon, tokens):
    cnf = CNF(from_string=hexagon("compile", f"--rule tj --tokens {tokens} -l 2 --to cnf").out)
    assert Minisat22(bootstrap_with=cnf.clauses).solve() == (tokens == 3)
    answer = hexagon("check", f"--rule tj --tokens {tokens} --cross-check --json").json
    assert answer["cross_checked"] and (answer["answer"] == "yes") == (tokens == 3)


def test_in_python_even_one_token_is_a_list():
    path, options = nx.path_graph(3), {"rule": "tj", "tokens": 2}
    result = msolreconf.check("independent-set", path, {0}, {2}, **options)
    assert pickle.loads(pickle.dumps(result)).steps == result.steps == [Step([0], [2])]
    assert msolreconf.verify("independent-set", path, {0}, {2}, result, **options)
    with pytest.raises(InputError, match="whole number"):
        msolreconf.check("independent-set", path, {0}, {2}, rule="tj", tokens=True)
