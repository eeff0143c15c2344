"""The HTML picture. It loads nothing, and every piece of the user's text in it is escaped."""

from __future__ import annotations

import json
from html import escape
from importlib.resources import files

from msolreconf.picture.scene import Scene, outcome, printable, terms, title
from msolreconf.picture.svg import START_MARK, TARGET_MARK, graph_svg, label_mark, plot_svg
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.steps import sizes_along

_ROOM = 56
_MOST = 2000
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_ICONS = {
    "first": ("Start (Home)", "M3 3h2v10H3zM13 3v10L6 8z"),
    "back": ("Step back (←)", "M11 3v10L4 8z"),
    "forward": ("Step forward (→)", "M5 3v10l7-5z"),
    "last": ("Target (End)", "M11 3h2v10h-2zM3 3v10l7-5z"),
    "out": ("Zoom out (−)", "M3 7h10v2H3z"),
    "in": ("Zoom in (+)", "M3 7h4V3h2v4h4v2H9v4H7V9H3z"),
}


def html_page(question: Question, answer: Answer) -> str:
    """One self-contained page that draws the graph and steps through the sequence."""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title(question))}: {answer.verdict}</title>\n"
        "<style>body { margin: 0; padding: 12px; background: #f1f3f6; }</style>\n"
        f"</head>\n<body>\n{_player(question, answer, alone=True)}</body>\n</html>\n"
    )


def html_fragment(question: Question, answer: Answer) -> str:
    """The same for a page of someone else's. It has no ids or globals, and takes keys only when focused."""
    return _player(question, answer, alone=False)


def _player(question: Question, answer: Answer, *, alone: bool) -> str:
    steps = answer.steps
    scene = Scene(question, steps or (), _ROOM, _MOST)
    along = (
        [len(question.start), len(question.target)]
        if steps is None
        else sizes_along(len(question.start), steps)
    )
    # The script counts vertices in the order drawn, and then those that the steps only name.
    index = {v: at for at, v in enumerate({**scene.points, **(scene.touched if steps else {})})}
    data = {
        "names": [scene.name(v, 60) for v in index],
        "steps": None if steps is None else [-1 if v is None else index[v] for step in steps for v in step],
        "sizes": [along[0], along[-1]],
        "verb": "slide" if question.rule.slides else "move",
    }
    facts = [*terms(question), *([f"engine {printable(answer.engine)}"] if answer.engine else [])]
    assets = files(__package__)
    # Notebooks would typeset a name between dollar signs, but for the two classes that end in _ignore.
    return f"""<div class="msolreconf{" alone" * alone} tex2jax_ignore mathjax_ignore" tabindex="0"
 data-lm-suppress-shortcuts="true" data-sequence="{escape(json.dumps(data, separators=(",", ":")))}">
<style>{assets.joinpath("player.css").read_text("utf-8")}</style>
<div class="head"><span class="verdict {answer.verdict}">{answer.verdict}</span>
<b>{escape(title(question))}</b> <span>{escape(outcome(question, answer))}</span>
<div class="terms">{escape(" · ".join(facts))}</div></div>
<div class="stage">{graph_svg(scene, question)}<div class="zoom">{_buttons("out", "in")}</div></div>
<div class="legend">{_legend(question, scene, moving=bool(steps))}</div>
<div class="controls"><button type="button" data-do="play">Play</button>
{_buttons("first", "back", "forward", "last")}
<input type="range" min="0" max="{len(along) - 1}" value="0" aria-label="Step" autocomplete="off">
<output aria-live="polite">Start · size {along[0]:,}</output></div>
{plot_svg(question, along, joined=steps is not None)}
<div class="note">{escape(scene.omissions())}</div>
<script>{assets.joinpath("player.js").read_text("utf-8")}</script>
</div>
"""


def _buttons(*actions: str) -> str:
    return "".join(
        f'<button type="button" data-do="{action}" title="{words}" aria-label="{words}">'
        f'<svg viewBox="0 0 16 16"><path d="{shape}"/></svg></button>'
        for action, (words, shape) in _ICONS.items()
        if action in actions
    )


def _legend(question: Question, scene: Scene, *, moving: bool) -> str:
    dot = '<circle class="dot" r="13"/>'
    entries = [
        (f'<g class="in">{dot}</g>', "in the set"),
        (dot + START_MARK, "in the start"),
        (dot + TARGET_MARK, "in the target"),
        *[(f'<g class="moving"><circle class="halo" r="20"/>{dot}</g>', "just changed")] * moving,
        *[(f'<g class="rim">{dot}</g>', "has more neighbours")] * bool(scene.rim),
        *(
            (f'<g transform="scale(2)">{label_mark(at, 0, 0)}</g>', name)
            for at, name in enumerate(question.labels)
        ),
    ]
    return "".join(
        f'<span><svg viewBox="-21 -21 42 42">{mark}</svg>{escape(words)}</span>' for mark, words in entries
    )
