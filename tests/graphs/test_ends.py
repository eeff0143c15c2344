"""Which columns of a table without a header are the ends of its edges."""

import random

import networkx as nx
import pytest

from msolreconf.base.errors import InputError
from support.graph_files import having, read

GRAPHS = {
    "complete bipartite": nx.complete_bipartite_graph(3, 4),
    "path": nx.path_graph(15),
    "cycle": nx.cycle_graph(15),
    "grid": nx.grid_2d_graph(3, 5),
    "random": nx.gnm_random_graph(14, 30, seed=1),
    "large": nx.barabasi_albert_graph(1500, 2, seed=1),
}
NAMINGS = {"from 0": lambda v: v, "from 1": lambda v: v + 1, "v0": lambda v: f"v{v}"}


def edges_of(graph, naming):
    numbered = nx.convert_node_labels_to_integers(GRAPHS[graph])
    return list(nx.relabel_nodes(numbered, NAMINGS[naming]).edges)


def graph_of(rows, **options):
    return read("\n".join(" ".join(map(str, row)) for row in rows), **options)[0]


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_values_after_the_ends_do_not_hide_them(graph, naming):
    rng, edges = random.Random(8), edges_of(graph, naming)
    for values in (
        lambda at: [1],
        lambda at: [rng.randint(1, 9)],
        lambda at: [1_700_000_000 + 60 * at],
        lambda at: [rng.randint(1, 1000), rng.randint(1, 1000)],
    ):
        assert graph_of([*edge, *values(at)] for at, edge in enumerate(edges)) == having(*edges)


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize(
    ("layout", "columns"),
    [("{time} {u} {v}", "2,3"), ("{u} {weight} {v}", "1,3"), ("L{time} {weight} {u} {v}", "3,4")],
)
def test_values_before_or_between_the_ends_are_refused_with_the_remedy(graph, naming, layout, columns):
    rng, edges = random.Random(9), edges_of(graph, naming)
    rows = [
        [layout.format(u=u, v=v, time=9000 + 20 * at, weight=rng.randint(5000, 9000))]
        for at, (u, v) in enumerate(edges)
    ]
    with pytest.raises(InputError, match=f"--columns {columns}"):
        graph_of(rows)
    assert graph_of(rows, columns=columns) == having(*edges)


@pytest.mark.parametrize("centre", ["Cy", "Dan", "Eric", "Frank", "George"])
def test_a_name_as_long_as_a_graph6_code_is_a_vertex(centre):
    edges = [(centre, "Ann"), (centre, "Bob")]
    assert graph_of(edges) == having(*edges)
