"""A nice decomposition is run as a table algorithm would run it, and every promise checked on the way."""

import random

import pytest

from msolreconf.graphs.decomposition import (
    FORGET,
    INTRODUCE,
    JOIN,
    LEAF,
    TreeDecomposition,
    decompose,
    validate,
)
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.nice import make_nice


def run(graph, nice):
    """Per node its bag and the vertices forgotten below it, after checking the program."""
    bags, gone, waiting, edges = [], [], [], set()
    for i, (kind, v, detail) in enumerate(zip(nice.kind, nice.vertex, nice.detail, strict=True)):
        if kind == LEAF:
            bag, below = frozenset(), frozenset()
        else:
            assert waiting.pop() == i - 1
            bag, below = bags[-1], gone[-1]
        if kind == INTRODUCE:
            assert v not in bag | below and below.isdisjoint(graph.adj[v])
            near = bag.intersection(graph.adj[v])
            assert detail == sum(1 << nice.slot[u] for u in near)
            edges |= {(min(u, v), max(u, v)) for u in near}
            bag |= {v}
        elif kind == FORGET:
            assert v in bag and (bag | below).issuperset(graph.adj[v])
            bag, below = bag - {v}, below | {v}
        elif kind == JOIN:
            assert waiting.pop() == detail and bags[detail] == bag and below.isdisjoint(gone[detail])
            below |= gone[detail]
            assert all(below.intersection(graph.adj[u]) for u in bag), "introduced before it was needed"
        assert len({nice.slot[u] for u in bag}) == len(bag)
        bags.append(bag)
        gone.append(below)
        waiting.append(i)
    assert len(waiting) == 1 and not bags[-1] and gone[-1] == set(range(graph.n))
    assert edges == set(graph.edges())
    assert nice.width == max(map(len, bags)) - 1 == max(nice.slot, default=-1)
    return bags, gone


def random_pair(rng):
    """A random decomposition, with empty, equal and overfull bags, and a graph that it decomposes."""
    bags, tree, n = [[]], [], 0
    for node in range(1, rng.randint(1, 14)):
        above = rng.randrange(node)
        fresh = rng.choice([0, 1, 1, 1, 2, 3])
        bags.append([v for v in bags[above] if rng.random() < 0.7] + list(range(n, n + fresh)))
        tree.append((node, above))
        n += fresh
    rename, move = rng.sample(range(n), n), rng.sample(range(len(bags)), len(bags))
    bags = [[rename[v] for v in bags[move.index(node)]] for node in range(len(bags))]
    density = rng.random()
    edges = [(u, v) for bag in bags for u in bag for v in bag if u < v and rng.random() < density]
    return Graph.from_edges(n, edges), TreeDecomposition(bags, [(move[a], move[b]) for a, b in tree])


def path(n):
    return Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])


def test_random_decompositions_become_nice_within_their_bags():
    rng = random.Random(1)
    joins = 0
    for _ in range(600):
        graph, given = random_pair(rng)
        validate(graph, given)
        for td in given, decompose(graph):
            nice = make_nice(graph, td, rng.sample(range(graph.n), rng.randint(0, min(graph.n, 4))))
            bags, _ = run(graph, nice)
            assert all(any(bag.issubset(old) for old in td.bags) for bag in bags)
            joins += sum(kind == JOIN and len(bag) > 1 for kind, bag in zip(nice.kind, bags, strict=True))
    assert joins > 300


@pytest.mark.parametrize("bags", [[], [[]]])
def test_the_empty_graph_is_one_leaf(bags):
    assert list(make_nice(Graph([]), TreeDecomposition(bags, [])).kind) == [LEAF]


@pytest.mark.parametrize("amid", [[3, 4, 90], [0, 50, 99], [10, 80, 81, 82, 99]])
def test_the_root_is_at_the_median(amid):
    graph = path(100)
    nice = make_nice(graph, decompose(graph), amid)
    assert abs(nice.vertex[-1] - amid[len(amid) // 2]) <= 1


def test_quiet_branches_are_joined_first():
    star = Graph.from_edges(9, [(0, v) for v in range(1, 9)])
    td = TreeDecomposition([[0]] + [[0, v] for v in range(1, 9)], [(0, v) for v in range(1, 9)])
    nice = make_nice(star, td, [2, 5])
    forgotten = [v for kind, v in zip(nice.kind, nice.vertex, strict=True) if kind == FORGET]
    assert set(forgotten[-3:]) == {0, 2, 5}


def test_a_deep_tree_needs_no_recursion():
    graph = path(20_000)
    nice = make_nice(graph, decompose(graph), [0])
    assert (nice.width, list(nice.kind).count(FORGET)) == (1, 20_000)


def test_slots_beyond_a_machine_word():
    clique = Graph.from_edges(70, [(u, v) for u in range(70) for v in range(u)])
    nice = make_nice(clique, decompose(clique))
    run(clique, nice)
    assert nice.width == 69
