"""The page of a reconfiguration graph: its text, and its use in headless Chromium."""

import re
from html import unescape

import networkx as nx
import pytest

import msolreconf
from msolreconf.base.bits import mask_of
from msolreconf.picture import html_fragment
from msolreconf.picture.explorer import MAX_MOVES, MAX_SETS, explorer_html
from msolreconf.results import UnknownAnswer
from msolreconf.solvers.exploration.listed import Listed
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import TJ
from msolreconf.solvers.question.survey import Alike, Far, Survey, Surveyed
from support.browser import END, ENTER, HOME, LEFT, PAGE_DOWN, RIGHT
from support.pictures import AWKWARD_NAMES, detour, ladder, path

LIMIT = "at most 1,200 sets and 12,000 moves"
CENTRE = "(({ x, y, width, height }) => [x + width / 2, y + height / 2])(e.getBoundingClientRect())"


@pytest.fixture(scope="module")
def sliding():
    """Components of 9 and 6 sets, and three frozen sets: the empty one and the two largest."""
    return msolreconf.explore("independent-set", nx.cycle_graph(6), rule="ts")


def summary(facts, reason="", listed=lambda: pytest.fail("the sets were listed"), **asked):
    instance = Instance(problem=msolreconf.load("vertex-cover"), graph=path(9))
    return explorer_html(instance, Survey(**asked), Surveyed(facts, "symbolic", reason), listed, alone=True)


def connected(sets, moves):
    return {"best": 4, "sets": sets, "moves": moves, "frozen": 0, "components": {sets: Alike(1, 0b11)}}


def jumping(graph, sets):
    """The page of these sets, whether they are feasible or not."""
    listed = Listed(map(mask_of, sets), graph, TJ, Progress())
    facts = {"sets": len(sets), "moves": listed.moves, "components": listed.components()}
    instance = Instance(problem=msolreconf.load("vertex-cover"), graph=graph)
    return explorer_html(instance, Survey(TJ), Surveyed(facts, "sat"), lambda: listed, alone=True)


def shown(page, within=""):
    return sorted(page.values(f"{within} .vertex.in > title", "e.textContent"))


def texts(page, selector):
    return [re.sub("[\u2068\u2069]", "", text) for text in page.values(selector, "e.textContent")]


def test_without_scripts_the_page_shows_a_set_and_loads_nothing(sliding):
    html = sliding.to_html()
    assert "default-src 'none'" in html and not re.search(r"\b(src|href|id)=|url\(|https?:|@import", html)
    still = re.sub(r"(?s)<script>.*</script>", "", html)
    for words in "not connected", "token sliding", "<dt>sets</dt><dd>18</dd>", "3 frozen sets":
        assert words in still
    assert still.count('class="node"') == 18
    assert re.findall(r'class="vertex in"[^>]*><title>(\d)', still) == ["0", "2"]
    assert ">{0,2} · size 2 · in a component of 9 sets</output>" in still


@pytest.mark.parametrize(
    ("facts", "reason", "words"),
    [
        (connected(MAX_SETS + 1, MAX_SETS), "", "<dd>1,201</dd>"),
        (connected(200, MAX_MOVES + 1), "", "<dd>12,001</dd>"),
        (connected(10**5000, 10**5001), "", "<td>about 1.0000e5000</td>"),
        (connected(3, 2), "out of time", "in a component of 3 sets"),
        ({}, "<b>out of time", "&lt;b&gt;out of time"),
    ],
)
def test_a_large_or_unknown_graph_is_summarised_without_listing_it(facts, reason, words):
    html = summary(facts, reason)
    assert LIMIT in html and words in html and 'class="node"' not in html


def test_sets_that_cannot_be_listed_are_summarised():
    def listed():
        raise UnknownAnswer("the sets could not be listed")

    assert "This is a summary, as the sets could not be listed" in summary(connected(3, 2), listed=listed)


def test_of_many_component_sizes_the_largest_and_smallest_are_shown():
    html = summary(connected(45_150, 45_000) | {"components": {s: Alike(1, s) for s in range(1, 301)}})
    sizes = [int(size) for size in re.findall(r"<tr><td>(\d+)", html)]
    assert sizes == [*range(300, 250, -1), *range(50, 0, -1)] and "sizes left out: 200" in html


def test_clicking_a_node_shows_just_that_set_and_its_steps(page, sliding):
    page.open(sliding.to_html())
    graph, found = sliding.to_networkx(), set()
    nodes = list(zip(texts(page, ".node > title"), page.values(".node .set", CENTRE), strict=True))
    for caption, centre in nodes[1::3]:
        page.drag(centre, centre)
        members = frozenset(map(int, shown(page)))
        assert caption.startswith(f"{{{','.join(shown(page))}}} ") and texts(page, "output") == [caption]
        assert page.values(".sets .chosen", CENTRE) == [pytest.approx(centre, abs=1)]
        steps = [f"slide {min(members - other)} → {min(other - members)}" for other in graph[members]]
        assert sorted(texts(page, ".walk button")) == sorted(steps)
        assert len(texts(page, ".near")) == len(steps)
        found.add(members)
    assert sorted(map(len, found)) == [1, 1, 2, 2, 2, 3]


def test_components_differ_in_colour_and_place(page, sliding):
    page.open(sliding.to_html())
    fills = page.values(".part", "[...e.querySelectorAll('.set')].map((s) => getComputedStyle(s).fill)")
    assert list(map(len, fills)) == [9, 6, 1, 1, 1] and all(len(set(part)) == 1 for part in fills)
    assert len({part[0] for part in fills}) == 3 and len(texts(page, ".sets .frozen")) == 3
    one, other, *_ = page.values(".part", "e.getBoundingClientRect()")
    assert one["right"] < other["left"] or one["bottom"] < other["top"]


def test_keys_choose_sets_and_a_drag_does_not(page, sliding):
    page.open(sliding.to_html())
    for keys, members in (RIGHT, "03"), (PAGE_DOWN, "0"), (END + RIGHT, "135"), (HOME + LEFT, "02"):
        page.press(keys)
        assert shown(page) == list(members)
    page.press("++")
    before, ((x, y),) = page.values(".sets", "e.getAttribute('viewBox')"), page.values(".sets", CENTRE)
    page.drag((x, y), (x - 60, y - 60))
    assert page.values(".sets", "e.getAttribute('viewBox')") != before and shown(page) == ["0", "2"]


def test_a_walk_from_the_start_and_the_sets_that_the_facts_name(page):
    result = msolreconf.explore("vertex-cover", nx.path_graph(4), k=3, start={1, 2}, diameter=True)
    page.open(result.to_html())
    assert shown(page) == ["1", "2"] and texts(page, ".walk button") == ["add 0", "add 3"]
    page.click(".walk button")
    assert shown(page) == ["0", "1", "2"] and texts(page, ".vertex.moving > title") == ["0"]
    page.press(ENTER)  # The step back has the focus.
    assert shown(page) == ["1", "2"]
    for at, members in enumerate([{1, 2}, result.farthest.set, *result.diameter_sets]):
        page.click(f".controls > :nth-child({at + 3})")
        assert set(map(int, shown(page))) == members
        chosen, *marks = page.values(".mark", "e.parentNode.getAttribute('transform')")
        assert marks[at] == chosen


def test_names_stay_text(page):
    page.open(jumping(path(8, AWKWARD_NAMES), [{v} for v in range(8)]))
    assert shown(page) == AWKWARD_NAMES[:1]
    assert f" → {AWKWARD_NAMES[2]}" in texts(page, ".walk button")[1]
    page.click(".walk button")
    assert shown(page) == AWKWARD_NAMES[1:2] and "<img src=x" in texts(page, "output")[0]
    assert page.run("return [window.broken, document.scripts.length, document.images.length]") == [None, 1, 0]


def test_a_large_input_graph_is_drawn_round_the_vertices_that_vary(page):
    html = jumping(path(20_000), [{5, 101, 100}, {5, 101, 15_000}])
    assert len(html) < 50_000 and "of 20,000 vertices: the 2 that change" in unescape(html)
    page.open(html)
    page.press(RIGHT)
    assert shown(page) == ["102", "15001"] and texts(page, "output")[0].startswith("{6,102,15001} · size 3")


def test_the_summary_shows_its_examples(page):
    facts = connected(2003, 5000) | {
        "components": {2000: Alike(1, 0b11), 1: Alike(3, 0b1100)},
        "diameter": Far(7, 0b10000, 0b11),
    }
    page.open(summary(facts, diameter=True))
    assert texts(page, "td:nth-child(-n+3)") == ["2,000", "1", "99.9%", "1 (frozen)", "3", "0.1%"]
    assert shown(page) == ["5"]
    page.click("tr:last-child button")
    assert shown(page) == ["3", "4"] and texts(page, "output") == ["{3,4} · size 2 · frozen"]
    page.press(LEFT + PAGE_DOWN + "+")
    assert shown(page) == ["1", "2"] and texts(page, "[aria-pressed=true]") == ["{1,2}", "other end"]


def test_an_empty_graph_says_so(page):
    page.open(msolreconf.explore("vertex-cover", nx.cycle_graph(6), k=1).to_html())
    page.press(RIGHT + END + PAGE_DOWN + "+")
    assert texts(page, ".why") == ["No set within the bounds is feasible."] and shown(page) == []


def test_fragments_share_a_page_with_each_other_and_with_a_sequence(page, sliding):
    fragment = sliding._repr_html_()
    page.open(
        f'<!DOCTYPE html><meta charset="utf-8"><div id="a">{fragment}</div><div id="b"></div><div id="c">'
    )
    page.run(
        "b.innerHTML = arguments[0]; c.innerHTML = arguments[1];"
        "for (const cell of [c, b]) window.eval(cell.querySelector('script').textContent)",
        fragment,
        html_fragment(*detour()),
    )
    for cell, expected in ("#b", ["02", "03", "24"]), ("#c", ["02", "03", "124"]):
        page.click(f"{cell} .head")
        page.press(RIGHT)
        assert ["".join(shown(page, within)) for within in ("#a", "#b", "#c")] == expected
    assert page.run("return [typeof launch, typeof camera]") == ["undefined", "undefined"]


def test_a_walk_by_domino_flips(page):
    rungs = [(0, 1), (2, 3), (4, 5)]
    found = msolreconf.explore("perfect-matching", ladder(), rule="tj", tokens=2, start=rungs)
    page.open(found.to_html())
    assert texts(page, ".link.in > title") == ["0-1", "2-3", "4-5"] and len(texts(page, ".vertex")) == 6
    assert [text[:21] for text in texts(page, ".walk button")] == [
        "move edges 0-1, 2-3 →",
        "move edges 2-3, 4-5 →",
    ]
    page.click(".walk button")
    assert texts(page, ".link.in > title") == ["0-2", "1-3", "4-5"] and len(texts(page, ".link.moving")) == 4
    page.press(ENTER)
    assert texts(page, ".link.in > title") == ["0-1", "2-3", "4-5"]
