"""Every small answer is certified, and no certificate passes for a claim that is false."""

import json
from collections import Counter
from functools import cache
from itertools import combinations
from random import Random

from msolreconf.base.records import replace
from msolreconf.checker.certificate import Certificate, State, States
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.certifying.writing import text_of
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question.steps import sets_along
from support.certificates import RULES, SLOTS, accepted, any_question, certificates, is_true, truth
from support.formulas import tight_problem
from support.questions import random_instance
from support.tokens import tight_question


@cache
def certified():
    """Questions, each with its answer and its certificates. Few of them are settled by counting."""
    rng, found, direct = Random(14), [], 0
    while len(found) < 70:
        question = any_question(rng)
        texts = certificates(question, answer := truth(question))
        direct += "direct" in texts
        if "direct" not in texts or direct % 4 == 0:
            found.append((question, answer, texts))
    for rule in RULES[:3]:
        for question, _ in (tight_question(rng, rule) for _ in range(3)):
            found.append((question, answer := truth(question), certificates(question, answer)))
    return found


def test_every_no_and_every_shortest_yes_is_certified():
    seen = Counter()
    for question, answer, texts in certified():
        complete = {"search.list_sets", "sat.certify", *["symbolic.certify"] * (question.rule.tokens == 1)}
        assert "direct" in texts or complete <= texts.keys(), question.problem.source
        claim = "no" if answer.steps is None else "shortest" if answer.shortest else "yes"
        assert {accepted(question, text).claim for text in texts.values()} == {claim}
        seen.update([*texts, claim, question.rule.full_name, "σ" * bool(question.sigma)])
        seen["edges"] += question.graph.of_edges
    wanted = [*SLOTS, "direct", "no", "shortest", "yes", "σ", "edges", *(rule.full_name for rule in RULES)]
    assert min(seen[kind] for kind in wanted) >= 2, seen


def neighbours(rng, question):
    """Questions that differ from this one in a single thing."""
    graph, plain, universe = question.graph, question.graph.plain, range(question.graph.universe)
    looser = -1 if question.problem.maximize else 1
    yield from (replace(question, k=k) for k in {None, question.k and question.k + looser} - {question.k})
    free = replace(question, sigma=None)
    yield from (replace(free, max_steps=None, exactly=False), replace(free, exactly=False), free)
    yield from (replace(free, max_steps=(question.max_steps or 2) + more) for more in (1, 2))
    yield replace(question, sigma=question.sigma and question.sigma[::-1])
    yield from (replace(free, rule=rule) for rule in RULES)
    for size in {len(question.target), len(question.start)} & {*range(len(universe) + 1)}:
        yield replace(question, target=frozenset(rng.sample(universe, size)))
        yield replace(question, start=frozenset(rng.sample(universe, size)))
    if graph is plain:
        pairs = [*combinations(universe, 2)]
        for pair in rng.sample(pairs, min(len(pairs), 4)):
            yield replace(question, graph=Graph.from_edges(graph.n, {*graph.edges()} ^ {pair}))
    yield replace(question, labels=random_instance(rng, question.problem, graph).labels)
    for other in (tight_problem(rng, graph is not plain) for _ in range(3)):
        if other.of_edges == graph.of_edges:
            yield replace(question, problem=other, labels={"T": frozenset(), **question.labels})


def on_its_graph(question):
    """Edges slide on another graph than they jump on."""
    return replace(question, graph=graph_for(question.problem, question.graph.plain, question.rule))


def test_a_certificate_proves_nothing_false_of_a_neighbouring_question():
    rng, seen = Random(15), Counter()
    for question, _, texts in certified():
        claimed = accepted(question, next(iter(texts.values())))
        for other in map(on_its_graph, neighbours(rng, question)):
            if not is_true(other, claimed):
                seen[claimed.claim] += 1
                assert not any(accepted(other, text) for text in texts.values()), (
                    vars(question),
                    vars(other),
                )
    assert min(seen["no"], seen["shortest"]) >= 100, seen


def mutated(rng, value):
    """With one place in it changed, mostly to something else that the format allows."""
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        keys = [key for key in value if key != "elements"] if isinstance(value, dict) else range(len(value))
        key = rng.choices(keys, [len(json.dumps(value[key])) for key in keys])[0]
        value = value.copy()
        if rng.random() < 0.1:
            del value[key]
        else:
            value[key] = mutated(rng, value[key])
        return value
    if rng.random() < 0.1:
        return rng.choice([None, True, -1, 10**30, 0.5, "", "unrolling", [], {}, [[]], float("nan")])
    if isinstance(value, list):
        return [*value, rng.choice(value) if value and rng.random() < 0.5 else rng.randrange(4)]
    if isinstance(value, int):
        return rng.choice([value - 1, value + 1, rng.randrange(5)])
    return {"start": "target", "target": "start"}.get(str(value), "no")


def test_no_mutation_proves_a_false_claim():
    """Each is offered for its own question, and for neighbours of which its claim is false."""
    rng, seen = Random(16), Counter()
    for question, _, texts in certified():
        claimed = accepted(question, next(iter(texts.values())))
        others = [one for one in map(on_its_graph, neighbours(rng, question)) if rng.random() < 0.4]
        offered = [question, *(one for one in others if not is_true(one, claimed))]
        for _ in range(25):
            data, other = json.loads(rng.choice([*texts.values()])), rng.choice(offered)
            for _ in range(rng.choice([1, 1, 2, 3])):
                data = mutated(rng, data)
            certificate = accepted(other, json.dumps(data))
            assert certificate is None or is_true(other, certificate), (vars(other), data)
            seen[certificate is not None, other is question] += 1
    assert min(seen[True, True], seen[False, True], seen[False, False]) >= 30, seen


def test_no_argument_denies_a_sequence_that_exists():
    """The first sets of a true sequence are the likeliest states to slip through."""
    rng, tried = Random(17), 0
    for question, answer, _ in certified():
        if not answer.steps:
            continue
        sets = [*sets_along(question.start, answer.steps)]
        for backwards, period, length in [
            (one, p, rng.randrange(len(sets))) for one in (0, 1) for p in (0, 1, 2)
        ]:
            way = sets[:: 1 - 2 * backwards][: length + 1]
            heights = [{e: rng.randrange(-2, 3) for e in range(question.graph.universe)}]
            states = [
                State(time, [time + 1] * (time < length), one ^ way[0], heights=0)
                for time, one in enumerate(way)
            ]
            for argument in States(backwards, period, states, heights=heights), "unrolling", "counting":
                tried += 1
                assert not accepted(question, text_of(Certificate(None, argument, {}, {}), question.graph))
    assert tried >= 200
