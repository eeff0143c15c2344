"""The engines that learn obstacles, on problems from papers and on near misses of them."""

from contextlib import suppress
from random import Random

import networkx as nx
import pytest

from msolreconf.compiler.problem import load
from msolreconf.graphs.generators.random_graphs import grid
from msolreconf.solvers.engines import sat, search
from msolreconf.solvers.portfolio import attempts
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import GaveUp, Instance, Question
from msolreconf.solvers.question.rules import RULES
from support.textbook import CLOSURES, PATHS, TEXTBOOK, drawn, stated


def distance(question, feasible):
    def is_step(a, b):
        if not question.rule.swaps:
            return len(a ^ b) == 1
        return len(a - b) == len(b - a) == 1 and min(b - a) in question.rule.destinations(
            question.graph, min(a - b)
        )

    sets = [one for one in feasible if len(one) in question.sizes_passed]
    steps = nx.empty_graph(sets)
    steps.add_edges_from((a, b) for a in sets for b in sets if is_step(a, b))
    return nx.single_source_shortest_path_length(steps, question.start).get(question.target)


def random_questions(rng, name, count):
    for instance, feasible in (drawn(rng, name) for _ in range(count)):
        if good := sorted(feasible, key=sorted):
            rule, start = rng.choice(RULES), rng.choice(good)
            target = rng.choice([one for one in good if len(one) == len(start) or not rule.swaps])
            k = None if rule.swaps else (min if instance.problem.maximize else max)(len(start), len(target))
            question = Question(**vars(instance), start=start, target=target, rule=rule, k=k, max_steps=10)
            length = distance(question, feasible)
            yield question, None if length is None or length > 10 else length


@pytest.mark.parametrize("name", TEXTBOOK)
def test_shortest_lengths(name):
    for question, length in random_questions(Random(name), name, 6):
        for engine in "search", "sat", "proofs":
            answer = attempts.run(ENGINES[engine], question, Progress())
            if engine != "proofs" or answer.verdict != "unknown":
                assert answer.verdict == ("no" if length is None else "yes"), question.problem.source
                assert len(answer.steps or ()) == (length or 0), question.problem.source


@pytest.mark.parametrize("engine", ["automaton", "symbolic"])
def test_engines_that_do_not_read_paths_get_the_formula_without_them(engine):
    for name in PATHS:
        for question, length in random_questions(Random(name), name, 2):
            answer = attempts.run(ENGINES[engine], question, Progress())
            assert (None if answer.steps is None else len(answer.steps)) == length


@pytest.mark.parametrize("name", TEXTBOOK)
def test_best_sets_bounds_and_the_sets_on_the_way(name):
    rng = Random(name)
    for instance, feasible in (drawn(rng, name) for _ in range(6)):
        maximize, n = instance.problem.maximize, instance.graph.n
        best = (max if maximize else min)(map(len, feasible), default=None)
        for solve in sat.best_set, search.best_set, search.good_sets:
            progress, found = Progress(), []
            progress.found = found.append
            with suppress(GaveUp):
                members = solve(instance, progress)
                assert members is best is None or (members in feasible and len(members) == best)
            assert feasible.issuperset(found)
            assert best is None or progress.bound <= (n - best if maximize else best)
        assert bool(found) == bool(feasible)


@pytest.mark.parametrize("name", sorted(CLOSURES.keys() - {"no hole", "power domination"}))
def test_the_wavefront_agrees_with_hitting_sets(name):
    problem, rng = stated(name, "maximize" if "rest" in name else "minimize"), Random(name)
    for rows, columns in (3, 5), (4, 4), (2, 9):
        labels = {"T": frozenset(rng.sample(range(rows * columns), 6))}
        instance = Instance(problem=problem, graph=grid(rows, columns), labels=labels)
        assert len(search.best_set(instance, Progress())) == len(sat.best_set(instance, Progress()))


@pytest.mark.parametrize("problem", [load("zero-forcing"), stated("zero forcing")])
def test_the_zero_forcing_number_of_the_8_by_8_grid(problem):
    assert len(search.best_set(Instance(problem=problem, graph=grid(8, 8)), Progress())) == 8


def test_local_search_gets_past_the_greedy_set():
    progress, found = Progress(), []
    progress.found = found.append
    with pytest.raises(GaveUp):
        search.good_sets(Instance(problem=load("dominating-set"), graph=grid(6, 6)), progress)
    assert len(found[-1]) == 10
