"""What is drawn, and where."""

import random
import re
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

from msolreconf.graphs.convert import from_networkx
from msolreconf.graphs.graph import Graph
from msolreconf.picture import html_page
from msolreconf.picture.layout import GAP, layout
from msolreconf.picture.scene import sequence_scene
from msolreconf.picture.svg import plot_svg
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import TJ
from support.pictures import detour, path, solved


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(30),
        nx.complete_graph(25),
        nx.star_graph(70),
        nx.karate_club_graph(),
        nx.gnp_random_graph(60, 0.03, seed=1),
    ],
)
def test_vertices_do_not_overlap(graph):
    adj = from_networkx(graph).adj
    points = layout(adj)
    assert points == layout(adj)
    assert min(abs(p - q) for p, q in combinations(points, 2)) > 0.9 * GAP
    assert min(min(p.real, p.imag) for p in points) >= 0


@pytest.mark.parametrize("shape", [(4, 6), (12, 20)])
def test_a_grid_is_laid_flat_and_level(shape):
    graph = from_networkx(nx.grid_2d_graph(*shape))
    points = layout(graph.adj)
    for u, v in graph.edges():
        edge = points[u] - points[v]
        in_a_row = graph.names[u][0] == graph.names[v][0]
        assert 0.6 < abs(edge) < 1.8 and (abs(edge.real) > abs(edge.imag)) == in_a_row


def test_a_large_graph_shows_the_surroundings_of_what_changes():
    question, answer = solved(path(50_000), {100, 7}, [(100, None), (None, 40_000)])
    scene = sequence_scene(question, answer.steps, 14, 100)
    assert set(scene.points) == {*range(97, 104), *range(39_997, 40_004)}
    assert scene.rim == {97, 103, 39_997, 40_003}
    page = html_page(question, answer)
    assert len(page) < 40_000 and "of 50,000 vertices: the 2 that change" in page


def test_a_hub_leaves_room_for_the_neighbours_of_others():
    graph = Graph.from_edges(1000, [(0, v) for v in range(3, 1000)] + [(1, 2)])
    question, answer = solved(graph, {0}, [(0, 1)], rule=TJ)
    scene = sequence_scene(question, answer.steps, 10, 100)
    assert len(scene.points) == 10 and {0, 1, 2} <= set(scene.points)


def test_left_out_edges_are_admitted():
    question, _ = solved(from_networkx(nx.complete_graph(40)), {0}, [])
    scene = sequence_scene(question, [], 40, 40)
    assert len(scene.edges) <= 12 * 40 and scene.omissions() == "Some edges are left out."


def test_a_long_plot_is_short_and_keeps_its_peaks():
    rng = random.Random(1)
    sizes = [rng.randint(4, 6) for _ in range(100_000)]
    sizes[54_321] = 9
    plot = ElementTree.fromstring(plot_svg(detour(k=9)[0], sizes, joined=True))
    heights = [corner.split(",")[1] for corner in plot.find("polyline").get("points").split()]
    assert len(heights) < 2000
    assert f",{min(heights, key=float)}H" in plot.find("path[@class='bound']").get("d")


def test_the_page_states_the_question_and_loads_nothing():
    question, _ = detour(problem="steiner-set", labels={"Terminals": frozenset({0, 4})}, k=4, max_steps=9)
    page = html_page(question, Answer("unknown", reason="out of time", bound=4))
    for words in "size at most 4", "at most 9 steps", "out of time; no sequence of up to 3 steps", "k = 4":
        assert words in page
    assert re.findall(r"<title>(\d), Terminals", page) == ["1", "5"]
    assert not re.search(r"\b(src|href|id)=|url\(|https?:|@import", page)
    assert "k = " not in html_page(*detour()).partition("<script>")[0]
