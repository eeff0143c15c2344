from collections import Counter
from random import Random

import networkx as nx
import pytest

from msolreconf import check, load
from msolreconf.base.records import replace
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.engines import brute
from msolreconf.solvers.portfolio.run import decide_here
from msolreconf.solvers.portfolio.tightest import tightest
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import RULES, TAR
from support.questions import assert_agrees, random_question


def two_sides(rng):
    """The sides of a dense bipartite graph, which a vertex cover has to hold nearly both on its way."""
    a, b = rng.randint(2, 5), rng.randint(2, 4)
    graph = Graph.from_edges(a + b, [(u, a + v) for u in range(a) for v in range(b) if rng.random() < 0.8])
    problem = load(rng.choice(["vertex-cover", "independent-set"]))
    return Question(
        problem=problem, graph=graph, start=frozenset(range(a)), target=frozenset(range(a, a + b))
    )


def test_it_is_the_first_k_at_which_brute_says_yes():
    seen = Counter()
    for seed in range(60):
        rng = Random(seed)
        question = (
            random_question(rng, rng.choice([TAR] * 6 + list(RULES)), bounded=seed % 3 == 0)
            if seed % 2
            else two_sides(rng)
        )
        question = replace(question, k=rng.choice([None, None, question.k]))
        n, ends = question.graph.n, (len(question.start), len(question.target))
        tight_first = range(min(ends), -1, -1) if question.problem.maximize else range(max(ends), n + 1)
        bounds = [k for k in tight_first if k in question.sizes]
        expected = next(
            (k for k in bounds if brute.decide(replace(question, k=k), Progress()).verdict == "yes"), None
        )
        k, answer = tightest(question, lambda one: decide_here(one, "search"))
        assert k == expected
        assert_agrees(question if k is None else replace(question, k=k), answer)
        seen["no" if k is None else min(2, bounds.index(k))] += 1
    assert len(seen) == 4, seen


def test_a_star_needs_all_its_vertices(cli):
    star = nx.star_graph(9)
    result = check("dominating-set", star, [0], range(1, 10), tightest=True)
    assert (result.k, result.length, result.shortest, result.to_json()["k"]) == (10, 10, True, 10)
    assert "k" not in check("dominating-set", star, [0], range(1, 10)).to_json()
    nx.write_edgelist(star, "star.txt", data=False)
    ask = "check dominating-set star.txt --start 0 --target 1,2,3,4,5,6,7,8,9 --tightest"
    assert cli(ask).out.startswith("yes: 10 steps, shortest, at the tightest bound k = 10\n")
    assert cli(ask + " --cross-check --json").json["cross_checked"]
    assert "c the tightest bound is k = 10\na YES\n" in cli(ask + " --format core").out
    run = cli(ask + " -k 9 --json")
    assert (run.status, run.json["k"]) == (1, None)


@pytest.mark.parametrize(("stops_at", "known"), [(2, ""), (5, "; there is no sequence at k = 3")])
def test_a_limit_gives_what_is_known_of_k(stops_at, known):
    """The vertex covers of a 4-cycle need k = 4. Isolated vertices make room for the strides 2, 3 and 5."""
    question = check("vertex-cover", nx.complete_bipartite_graph(2, 2), [0, 1], [2, 3])._question
    question = replace(question, graph=Graph.from_edges(9, question.graph.edges()))

    def ask(one):
        return (
            Answer("unknown", reason="out of time", bound=99)
            if one.k == stops_at
            else decide_here(one, "search")
        )

    assert tightest(question, ask) == (None, Answer("unknown", reason="out of time" + known, bound=4))
