"""The page that steps through a sequence."""

from __future__ import annotations

from html import escape

from msolreconf.picture.frame import buttons, document, head, legend, picture, stage
from msolreconf.picture.scene import outcome, printable, sequence_scene, terms, title
from msolreconf.picture.svg import graph_legend, graph_svg, plot_svg
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.steps import sizes_along

_ROOM = 56
_MOST = 2000
_NARROWEST = 640


def html_page(question: Question, answer: Answer) -> str:
    """One self-contained page that draws the graph and steps through the sequence."""
    return document(f"{title(question)}: {answer.verdict}", _player(question, answer, alone=True))


def html_fragment(question: Question, answer: Answer) -> str:
    """The same for a page of someone else's. It has no ids or globals, and takes keys only when focused."""
    return _player(question, answer, alone=False)


def _player(question: Question, answer: Answer, *, alone: bool) -> str:
    steps = answer.steps
    scene = sequence_scene(question, steps or (), _ROOM, _MOST)
    along = (
        [len(question.start), len(question.target)]
        if steps is None
        else sizes_along(len(question.start), steps)
    )
    # The script counts elements in the order drawn, and then those that the steps only name.
    index = {element: at for at, element in enumerate({**scene.places, **(scene.touched if steps else {})})}
    moves = {
        step: [-1 if element is None else index[element] for move in scene.moves(step) for element in move]
        for step in set(steps or ())
    }
    data = {
        "names": [scene.name(element, 60) for element in index],
        "steps": None if steps is None else [moves[step] for step in steps],
        "sizes": [along[0], along[-1]],
        "verb": "slide" if question.rule.slides else "move",
    }
    facts = [*terms(question), *([f"engine {printable(answer.engine)}"] if answer.engine else [])]
    content = f"""{head(answer.verdict, title(question), outcome(question, answer), facts)}
{stage(graph_svg(scene, question.start, _NARROWEST, (question.start, question.target)))}
{legend(graph_legend(scene, ends=True, changes=bool(steps)))}
<div class="controls"><button type="button" data-do="play">Play</button>
{buttons("first", "back", "forward", "last")}
<input type="range" min="0" max="{len(along) - 1}" value="0" aria-label="Step" autocomplete="off">
<output aria-live="polite">Start · size {along[0]:,}</output></div>
{plot_svg(question, along, joined=steps is not None)}
<div class="note">{escape(scene.omissions())}</div>"""
    return picture("player", data, content, alone=alone)
