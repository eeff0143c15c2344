"""Pictures and exports of sets of edges, and of steps that move several tokens."""

import csv
import re
from xml.etree import ElementTree

import networkx as nx
import pytest

import msolreconf
from msolreconf.picture import html_page, tikz
from msolreconf.picture.scene import sequence_scene
from msolreconf.solvers.question.steps import Step
from support.pictures import flips, moved

LABELLED = "label Weak subset E\nlabel Hub\n{}: Weak = {{}} or Hub subset {}"


def drawn(page, kind):
    """The names of the parts of the graph that have this class."""
    svg = ElementTree.fromstring(re.search(r'<svg class="graph.*?</svg>', page)[0])
    return sorted(part.find("title").text for part in svg.iter("g") if kind in part.get("class").split())


def paths(panel, style):
    return sum(line.count(" -- ") for line in panel.splitlines() if f"draw[{style}]" in line)


def test_the_page_draws_the_user_s_graph_with_the_set_on_its_edges():
    page = html_page(*flips())
    assert drawn(page, "vertex") == list("012345") and drawn(page, "in") == ["0-1", "2-3", "4-5"]
    for words in "6 vertices, 7 edges", "up to 2 at once", "edge in the set", "edge just changed":
        assert words in page


@pytest.mark.parametrize(
    ("head", "held", "start", "target", "members"),
    [
        ("minimize F subset E", "ends(F)", [(0, 1)], [(1, 2)], ["0-1"]),
        ("minimize X", "X", [0], [2], ["0"]),
    ],
)
def test_labels_are_the_user_s_and_stand_where_they_belong(head, held, start, target, members):
    problem = msolreconf.parse(LABELLED.format(head, held))
    case = moved(problem, nx.path_graph(4), [start, target], labels={"Weak": [(3, 2)], "Hub": [1]})
    page, figure = html_page(*case), tikz(*case)
    assert drawn(page, "vertex") == ["0", "1, Hub", "2", "3"] and drawn(page, "labelled") == ["2-3, Weak"]
    assert drawn(page, "in") == members and "4 vertices, 3 edges" in page
    assert re.findall(r"</svg>([^<]+)</span>", page)[-3:] == [
        "edge " * ("E" in head) + "just changed",
        "edge in Weak",
        "Hub",
    ]
    assert figure.count("rectangle") == 2 * 2


def test_the_figure_has_thick_members_and_shaded_changes():
    panels = tikz(*flips()).split(r"\begin{scope}")[1:]
    assert [
        [paths(panel, style) for panel in panels] for style in ("member edge", "link", "changed edge")
    ] == [
        [3, 3, 3],
        [4, 4, 4],
        [0, 4, 4],
    ]
    assert [panel.count("draw[move") for panel in panels] == [0, 2, 2]
    assert re.search(r"\{0-\{\}1,\{\} 2-\{\}3\} \$\\to\$ \{[-{}, 0-3]+\}", panels[1])


def test_each_token_goes_to_the_nearest_place():
    question, answer = moved("vertex-cover", nx.path_graph([0, 3, 4, 5, 2, 1]), [[0, 2], [3, 1]])
    scene = sequence_scene(question, answer.steps, 9, 9)
    number = question.graph.find
    assert set(scene.moves(answer.steps[0])) == {Step(number(0), number(3)), Step(number(2), number(1))}


def test_a_step_of_more_tokens_than_the_figure_holds_is_cut_short():
    sets = [[(v, v + 1) for v in range(first, 200, 2)] for first in (0, 1)]
    figure = tikz(*moved("matching", nx.path_graph(201), sets))
    assert "Drawn are 72 of 201 vertices: the ends of 71 of the 200 edges that change" in figure
    assert re.search(r" \+9\d\}\\\\\$\\to\$ \{.* \+9\d\}", figure)


def test_a_large_graph_is_cropped_round_the_edges_that_change():
    sets = [[(5, 6), (1000, 1001), (1003, 1004)], [(5, 6), (2000, 2001), (1003, 1004)]]
    page = html_page(*moved("matching", nx.path_graph(3000), sets))
    assert drawn(page, "link") == ["1000-1001", "1003-1004", "2000-2001"]
    assert "56 of 3,000 vertices: the ends of the 2 edges that change" in page


def test_a_thinned_drawing_keeps_the_edges_of_the_sets():
    star = [(0, v) for v in range(1, 30)]
    question, answer = moved("spanning-tree", nx.complete_graph(30), [star, [*star[1:], (1, 2)]])
    scene = sequence_scene(question, answer.steps, 30, 30)
    assert scene.thinned and len(scene.edges) <= 12 * 30 and {*star, (1, 2)} <= set(scene.edges)


def test_an_export_names_sets_by_their_edges():
    square = nx.cycle_graph(["a", "b", "c d", "e-f"])
    found = msolreconf.explore("perfect-matching", square, rule="tj", tokens=2)
    names = ['{a-b,"c d"-"e-f"}', '{a-"e-f",b-"c d"}']
    assert list(nx.parse_graphml(found._exported("x.graphml")).edges) == [tuple(names)]
    assert list(csv.reader(found._exported("x.csv").splitlines()))[1:] == [names]
    assert frozenset({("a", "b"), ("c d", "e-f")}) in found.to_networkx()
