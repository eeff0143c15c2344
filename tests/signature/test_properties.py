"""Each property's views, run over a decomposition for one set, decide that property."""

from collections import Counter
from random import Random

import pytest

from msolreconf.graphs.decomposition import FORGET, INTRODUCE, JOIN
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.nice import make_nice
from msolreconf.solvers.common.signatures.properties import Bipartite, Edgeless, Forest
from support.hereditary import induces
from support.questions import random_decomposition


def has_property(pi, nice, vertices):
    views = []
    for kind, v, detail in zip(nice.kind, nice.vertex, nice.detail, strict=True):
        if kind == INTRODUCE:
            view = pi.introduce(views[-1], nice.slot[v], detail) if v in vertices else views[-1]
        elif kind == FORGET:
            view = pi.forget(views[-1], nice.slot[v])
        else:
            view = pi.join(views[detail], views[-1]) if kind == JOIN else pi.empty
        if view is None:
            return False
        views.append(view)
    return True


def outcomes(pi, shape):
    """How often each pair of the views' verdict and the truth occurs. Sparse graphs have long cycles."""
    rng = Random(shape)
    counts = Counter()
    for _ in range(150):
        n = rng.randint(6, 14)
        graph = Graph.from_edges(n, [rng.sample(range(n), 2) for _ in range(n + rng.randrange(8))])
        nice = make_nice(graph, random_decomposition(rng, graph))
        for share in (0.3, 0.6, 0.8, 0.9, 1):
            vertices = frozenset(v for v in range(n) if rng.random() < share)
            counts[has_property(pi, nice, vertices), induces(shape, graph, vertices)] += 1
    return counts


@pytest.mark.parametrize(
    ("pi", "shape"), [(Edgeless, "edgeless"), (Bipartite, "bipartite"), (Forest, "forest")]
)
def test_views_decide_the_property(pi, shape):
    counts = outcomes(pi(), shape)
    assert set(counts) == {(True, True), (False, False)}
    assert min(counts.values()) >= 50


class BipartiteOnEachSide(Bipartite):
    def join(self, first, second):
        return first


class ForestOnEachSide(Forest):
    def join(self, first, second):
        return first


class BagEdgesCountedTwice(Forest):
    def join(self, first, second):
        return super().join(first._replace(edges=frozenset()), second)


@pytest.mark.parametrize(
    ("pi", "shape", "mistake"),
    [
        (BipartiteOnEachSide, "bipartite", (True, False)),
        (ForestOnEachSide, "forest", (True, False)),
        (BagEdgesCountedTwice, "forest", (False, True)),
    ],
)
def test_these_graphs_expose_a_wrong_join(pi, shape, mistake):
    assert outcomes(pi(), shape)[mistake] >= 3
