"""Each reduction against direct search on the problem it starts from."""

from itertools import pairwise, product
from random import Random

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.generators import hardness, words
from msolreconf.graphs.generators.turing import LEFT_END, MACHINES, RIGHT_END, Machine, parse_machine
from support.decompositions import is_decomposition


def distance(problem):
    path = words.shortest_path(problem)
    return None if path is None else len(path) - 1


def word_graph_distance(vertices, adjacent, start, target):
    """The definition, on the graph of all words."""
    graph = nx.empty_graph(vertices)
    graph.add_edges_from((u, v) for u in vertices for v in vertices if adjacent(u, v))
    return nx.single_source_shortest_path_length(graph, start).get(target)


@pytest.mark.parametrize("seed", range(12))
def test_search_on_h_words_follows_the_definition(seed):
    problem = words.random_h_words(3, 4, Random(seed), reachable=seed % 2 == 0)
    walks = [w for w in product(range(3), repeat=4) if all(b in problem.follows[a] for a, b in pairwise(w))]
    expected = word_graph_distance(
        walks, lambda u, v: sum(a != b for a, b in zip(u, v, strict=True)) == 1, problem.start, problem.target
    )
    assert problem.target in walks
    assert distance(problem) == expected
    assert (expected is not None) == (seed % 2 == 0)


@pytest.mark.parametrize("seed", range(12))
def test_search_on_thue_systems_follows_the_definition(seed):
    system = words.random_thue(3, 4, Random(seed), reachable=seed % 2 == 0)

    def rewrites(u, v):
        return any(
            u[:i] + new + u[i + 2 :] == v
            for old, new in system.rules
            for i in range(3)
            if u[i : i + 2] == old
        )

    expected = word_graph_distance(list(product(range(3), repeat=4)), rewrites, system.start, system.target)
    assert distance(system) == expected
    assert (expected is not None) == (seed % 2 == 0)


def accepts(machine, word):
    """By running it, until it stops or a configuration returns."""
    tape = [LEFT_END, *word, RIGHT_END]
    state, head = machine.start, 0
    seen = set()
    while state != machine.accept:
        configuration = state, head, "".join(tape)
        if configuration in seen or (state, tape[head]) not in machine.delta:
            return False
        seen.add(configuration)
        state, tape[head], move = machine.delta[state, tape[head]]
        head += move
        if not 0 <= head < len(tape):
            return False
    return True


def test_the_built_in_machines_accept_what_they_say():
    even, counter = parse_machine(MACHINES["even"]), parse_machine(MACHINES["counter"])
    for word in map("".join, product("01", repeat=4)):
        assert accepts(even, word) == (word.count("1") % 2 == 0)
        assert accepts(counter, word)


def random_machine(rng):
    """Such machines accept, stop, loop and run off either end."""
    delta = {
        (state, read): (rng.choice("ppqqy"), read if read in "<>" else rng.choice("01_"), rng.randint(-1, 1))
        for state, read in product("pqy", "<01_>")
        if rng.random() < 0.9
    }
    return Machine("p", "y", delta | {("p", "<"): ("q", "<", 1)})


def test_the_thue_system_decides_what_the_machine_does():
    rng = Random(0)
    answers = []
    for _ in range(300):
        machine, word = random_machine(rng), "".join(rng.choices("01", k=rng.randint(0, 3)))
        answers.append(accepts(machine, word))
        assert (distance(hardness.thue_from_machine(machine, word)) is not None) == answers[-1]
    assert 60 < sum(answers) < 240


@pytest.mark.parametrize("seed", range(40))
def test_one_symbol_rules_and_h_words_connect_the_same_words(seed):
    rng = Random(seed)
    system = words.random_thue(rng.randint(2, 3), rng.randint(2, 4), rng, reachable=seed % 2 == 0)
    component = set(words.explore(system.start, system.neighbours(), words.MAX_WORDS))
    simple = hardness.one_symbol_rules(system)
    assert all(a1 == b1 or a2 == b2 for (a1, a2), (b1, b2) in simple.rules)
    reached = words.explore(simple.start, simple.neighbours(), words.MAX_WORDS)
    assert {word for word in reached if max(word) < system.size} == component

    h = hardness.h_words_from_thue(simple)
    assert all(b in h.follows[a] for word in (h.start, h.target) for a, b in pairwise(word))
    reached = words.explore(h.start, h.neighbours(), words.MAX_WORDS)
    for word in product(range(system.size), repeat=len(system.start)):
        encoded = hardness.h_words_from_thue(simple._replace(target=word)).target
        assert (encoded in reached) == (word in component)
    assert distance(words.trimmed(h)) == distance(h)


def test_h_words_need_one_symbol_rules():
    with pytest.raises(InputError, match="one of its two symbols"):
        hardness.h_words_from_thue(words.Thue(2, [((0, 0), (1, 1))], (0, 0), (1, 1)))


def edgeless(graph):
    return not graph.edges


def forest(graph):
    return len(graph.edges) == len(graph) - nx.number_connected_components(graph)


# The property, and whether the solution (True) or its complement must induce it.
PROPERTIES = {
    "vertex-cover": (edgeless, False),
    "feedback-vertex-set": (forest, False),
    "odd-cycle-transversal": (nx.is_bipartite, False),
    "independent-set": (edgeless, True),
    "induced-forest": (forest, True),
    "induced-bipartite": (nx.is_bipartite, True),
}


def reduced(source, problem):
    holds, maximise = PROPERTIES[problem]
    return hardness.reduce_h_words(source, cycles=holds is not edgeless, maximize=maximise)


def graph_distance(question, problem):
    holds, maximise = PROPERTIES[problem]
    everything = frozenset(range(question.graph.n))

    def allowed(chosen):
        if len(chosen) < question.k if maximise else len(chosen) > question.k:
            return False
        kept = chosen if maximise else everything - chosen
        graph = nx.empty_graph(kept)
        graph.add_edges_from((u, v) for u in kept for v in question.graph.adj[u] if v in kept)
        return holds(graph)

    assert allowed(question.start) and allowed(question.target)
    layer, seen, steps = {question.start}, {question.start}, 0
    while layer and question.target not in layer:
        fresh = {chosen ^ {v} for chosen in layer for v in everything} - seen
        seen |= fresh
        layer, steps = set(filter(allowed, fresh)), steps + 1
    return steps if layer else None


@pytest.mark.parametrize("problem", PROPERTIES)
@pytest.mark.parametrize("seed", range(6))
def test_h_word_distance_d_gives_distance_2d(problem, seed):
    source = words.random_h_words(
        3, 3 if PROPERTIES[problem][0] is edgeless else 2, Random(seed), reachable=seed < 4
    )
    d = distance(source)
    assert graph_distance(reduced(source, problem), problem) == (None if d is None else 2 * d)


@pytest.mark.parametrize("problem", PROPERTIES)
def test_the_width_depends_on_the_alphabet_alone(problem):
    for length in 1, 2, 7:
        source = words.random_h_words(3, length, Random(length), reachable=True)
        question = reduced(source, problem)
        assert question.decomposition.width <= 5
        assert is_decomposition(question.graph, question.decomposition)


@pytest.mark.parametrize("word", ["", "1"])
def test_the_whole_chain_decides_what_the_machine_does(word):
    machine = parse_machine(MACHINES["even"])
    full = hardness.h_words_from_thue(hardness.one_symbol_rules(hardness.thue_from_machine(machine, word)))
    found = graph_distance(reduced(words.trimmed(full), "independent-set"), "independent-set")
    assert found == (2 * distance(full) if accepts(machine, word) else None)


def test_sources_too_large_are_refused(monkeypatch):
    system = hardness.one_symbol_rules(hardness.thue_from_machine(parse_machine(MACHINES["counter"]), "000"))
    with pytest.raises(InputError, match="edges"):
        hardness.vertex_cover(hardness.h_words_from_thue(system))
    monkeypatch.setattr(words, "MAX_WORDS", 50)
    with pytest.raises(InputError, match="out of reach"):
        words.shortest_path(system)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start a", "m.tm: the line `accept STATE` is missing"),
        ("start a\nstart b", "m.tm:2: a second `start`"),
        ("a 0 -> a 0 R\na 0 -> b 0 R", "m.tm:2: a second transition"),
        ("a < -> a 0 R", "m.tm:1: an end marker"),
        ("a 0 -> a 0 up", "m.tm:1: expected"),
    ],
)
def test_a_wrong_machine_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_machine(text, "m.tm")
