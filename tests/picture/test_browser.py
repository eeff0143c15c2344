"""The page as a reader uses it, in headless Chromium."""

import re

import pytest

from msolreconf.picture import html_fragment, html_page
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import TJ
from support.browser import END, HOME, LEFT, RIGHT
from support.cluster import until
from support.pictures import AWKWARD_NAMES, awkward, detour, flips, path, solved

STATE = """
const root = document.querySelectorAll(".msolreconf")[arguments[0]];
const names = (kind) => [...root.querySelectorAll(kind + " > title")].map((e) => e.textContent).sort();
return [names(".vertex.in"), names(".vertex.moving"), root.querySelector("output").textContent];
"""


def state(page, picture=0):
    """The filled vertices, the moving ones, and the caption."""
    members, moving, caption = page.run(STATE, picture)
    return " ".join(members), " ".join(moving), caption.replace("\u2068", "").replace("\u2069", "")


def slide(page, step):
    page.run(
        f"const s = document.querySelector('input'); s.value = {step}; s.dispatchEvent(new Event('input'))"
    )


def test_keys_buttons_and_slider_step_through_the_sets(page):
    page.open(html_page(*detour(k=4)))
    assert state(page) == ("2 4", "", "Start · size 2")
    page.press(RIGHT * 2)
    assert state(page) == ("1 2 3 4", "3", "Step 2 of 4: add 3 · size 4")
    page.press(END + RIGHT)
    assert state(page) == ("3 4", "1", "Step 4 of 4: remove 1 · size 2")
    page.click("[data-do=back]")
    assert state(page) == ("1 3 4", "2", "Step 3 of 4: remove 2 · size 3")
    slide(page, 1)
    assert state(page) == ("1 2 4", "1", "Step 1 of 4: add 1 · size 3")
    page.click("input")  # its middle
    page.press(RIGHT)
    assert state(page)[2].startswith("Step 3 ")
    page.press(HOME + LEFT)
    assert state(page) == ("2 4", "", "Start · size 2")
    assert sorted(page.values(".vertex:has(.start) > title", "e.textContent")) == ["2", "4"]
    assert sorted(page.values(".vertex:has(.target) > title", "e.textContent")) == ["3", "4"]


def test_the_plot_follows_the_size_up_to_k(page):
    page.open(html_page(*detour(k=4)))
    page.click(".plot")  # its middle
    assert state(page)[2].startswith("Step 2 ")
    (cursor,) = page.values(".cursor", "[e.cx.baseVal.value, e.cy.baseVal.value]")
    points = page.values(".point", "[e.cx.baseVal.value, e.cy.baseVal.value]")
    assert cursor == pytest.approx(points[2], abs=0.1)
    assert cursor[1] == pytest.approx(page.values(".bound", "e.getBBox().y")[0], abs=0.1)
    assert points[0][1] > points[1][1] > points[2][1]


def test_play_runs_to_the_target_and_stops(page):
    page.open(html_page(*solved(path(3), {0}, [(0, 1), (1, 2)], rule=TJ)))
    page.click("[data-do=play]")
    until(lambda: page.values("[data-do=play]", "e.textContent") == ["Play"])
    assert state(page) == ("3", "2 3", "Step 2 of 2: move 2 to 3 · size 1")
    assert page.values(".arrow", "e.getTotalLength()")[0] > 0


def test_zooming_keeps_the_moving_vertex_in_view(page):
    page.open(html_page(*solved(path(60), set(), [(None, 0), (None, 59)])))
    widths = page.values(".graph", "e.viewBox.baseVal.width")
    page.press("+++")
    assert page.values(".graph", "e.viewBox.baseVal.width")[0] < widths[0] / 3
    for _ in range(2):
        page.press(RIGHT)
        (frame,), (dot,) = (
            page.values(s, "e.getBoundingClientRect()") for s in (".graph", ".vertex.moving .dot")
        )
        assert frame["left"] < dot["left"] and dot["right"] < frame["right"]


def test_names_stay_text(page):
    page.open(html_page(*awkward()))
    names = page.values(".vertex > title", "e.textContent")
    assert names == [*AWKWARD_NAMES[:6], r"two\nlines\x00\ud800", "(0, 1)"]
    page.press(RIGHT)
    assert state(page)[2] == f"Step 1 of 7: slide {names[0]} to {names[1]} · size 1"
    assert page.run("return [window.broken, document.scripts.length, document.images.length]") == [None, 1, 0]


def test_without_a_sequence_the_two_ends_are_shown(page):
    question, _ = detour()
    page.open(html_page(question, Answer("no", reason="<b>frozen</b>")))
    assert "<b>frozen</b>" in page.values(".head", "e.textContent")[0]
    page.press(RIGHT)
    assert state(page) == ("3 4", "", "Target · size 2")
    page.press(LEFT)
    assert state(page) == ("2 4", "", "Start · size 2")


def test_without_steps_nothing_moves(page):
    page.open(html_page(*solved(path(0), set(), [])))
    page.press(RIGHT + " ")
    assert state(page) == ("", "", "Start · size 0")
    assert all(page.values(".controls button", "e.disabled"))


def test_a_hundred_thousand_steps(page):
    steps = [(None, 1), (0, None), (None, 0), (1, None)] * 25_000
    page.open(html_page(*solved(path(3), {0}, steps)))
    slide(page, 77_778)
    assert state(page) == ("2", "1", "Step 77,778 of 100,000: remove 1 · size 1")


def test_a_step_outside_the_drawing_is_named(page, monkeypatch):
    monkeypatch.setattr("msolreconf.picture.page._MOST", 2)
    page.open(html_page(*solved(path(9), {0}, [(0, 4), (4, 8)], rule=TJ)))
    page.press(END)
    assert state(page) == ("", "5", "Step 2 of 2: move 5 to 9 (not drawn) · size 1")


def test_fragments_share_a_page_as_in_a_notebook(page):
    fragment = html_fragment(*detour())
    page.open(f'<!DOCTYPE html><meta charset="utf-8">{fragment}<div id="cell"></div>')
    page.run(
        "const cell = document.getElementById('cell'); cell.innerHTML = arguments[0];"
        "window.eval(cell.querySelector('script').textContent)",
        fragment,
    )
    page.press(RIGHT)
    assert [state(page, at)[0] for at in (0, 1)] == ["2 4", "2 4"]
    page.click("#cell .head")
    page.press(RIGHT)
    assert [state(page, at)[0] for at in (0, 1)] == ["2 4", "1 2 4"]


def test_several_edges_move_at_once(page):
    def edges(kind):
        return " ".join(page.values(f".link.{kind} > title", "e.textContent"))

    page.open(html_page(*flips()))
    page.press(RIGHT)
    assert (edges("in"), edges("moving")) == ("0-2 1-3 4-5", "0-1 0-2 1-3 2-3")
    assert re.fullmatch(r"Step 1 of 2: move edges 0-1, 2-3 to (0-2, 1-3|1-3, 0-2) · size 3", state(page)[2])
    assert state(page)[:2] == ("", "") and page.values(".arrow", "e.getAttribute('d')")[0].count("Q") == 2
    assert page.values(".link.in .line", "getComputedStyle(e).strokeWidth") == ["7px"] * 3
    page.press(LEFT)
    assert (edges("in"), edges("moving"), state(page)[2]) == ("0-1 2-3 4-5", "", "Start · size 3")
