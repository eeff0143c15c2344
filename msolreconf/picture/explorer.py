"""The page of a reconfiguration graph. It draws a small one, and shows examples from a large one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from html import escape
from itertools import chain, islice
from operator import and_, or_
from typing import NamedTuple

from msolreconf.base.bits import mask_of, members_of
from msolreconf.graphs.formats import quote_name
from msolreconf.picture.frame import buttons, document, explained, head, legend, picture, stage
from msolreconf.picture.layout import extent
from msolreconf.picture.scene import Scene, instance_terms, printable, title
from msolreconf.picture.sets_svg import ASPECT, caption, sets_legend, sets_svg
from msolreconf.picture.svg import START_MARK, TARGET_MARK, graph_legend, graph_svg
from msolreconf.results import UnknownAnswer
from msolreconf.solvers.exploration.listed import Listed
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.steps import step_of
from msolreconf.solvers.question.survey import Components, Facts, Survey, Surveyed
from msolreconf.survey_reports import figure, survey_headline, survey_rows

MAX_SETS, MAX_MOVES = 1200, 12_000
"""The largest reconfiguration graph that is drawn."""
_LIMIT = f"A reconfiguration graph is drawn if it has at most {MAX_SETS:,} sets and {MAX_MOVES:,} moves."
_ROOM, _MOST, _NARROWEST = 40, 1000, 340
_ROWS = 50
"""The summary has so many of the largest component sizes, and of the smallest."""
_LONGEST = 120
"""Characters, in a set that is written out."""
_END_MARK = '<path class="end" d="M0,-22L22,0L0,22L-22,0z"/>'
_CHOSEN_MARK = '<circle class="chosen" r="14"/>'
_MEANINGS = {
    _CHOSEN_MARK: "chosen",
    START_MARK: "start",
    TARGET_MARK: "farthest",
    _END_MARK: "ends of the diameter",
}

_Written = Callable[[int], str]


class _Landmark(NamedTuple):
    """A set that the facts name."""

    mask: int
    mark: str
    words: str


class _Pane(NamedTuple):
    """Where sets are chosen."""

    html: str
    captions: dict[int, str]
    """For each set that can be chosen, in the order in which the script counts them."""
    moves: Sequence[tuple[int, int]] = ()


def explorer_html(
    instance: Instance, survey: Survey, surveyed: Surveyed, listed: Callable[[], Listed], *, alone: bool
) -> str:
    """A whole page if `alone`, and else a fragment with no ids or globals. Only a small graph is `listed`."""
    landmarks = _landmarks(survey, surveyed.facts)
    pane = _pane(surveyed, listed, landmarks, _writer(instance))
    masks = list(pane.captions)
    first = landmarks[0].mask if landmarks else masks[0] if masks else 0
    varying = reduce(or_, masks, first) ^ reduce(and_, masks, first)
    scene = Scene(instance, members_of(varying), members_of(first), _ROOM, _MOST, ASPECT)
    members = {element for element in scene.places if first >> element & 1}
    outcome = printable(survey_headline(survey, surveyed))
    facts = "".join(
        f"<div><dt>{key}</dt><dd>{escape(printable(value, _LONGEST))}</dd></div>"
        for key, value in survey_rows(instance, survey, surveyed.facts)
    )
    jumps = "".join(_choice(masks.index(mask), explained(mark, words)) for mask, mark, words in landmarks)
    chosen = f"""<div class="choice"><div class="controls">{buttons("previous", "next")}{jumps}</div>
<output aria-live="polite">{escape(pane.captions.get(first, ""))}</output><div class="walk"></div></div>"""
    meanings = graph_legend(scene, ends=False, changes=bool(pane.moves))
    heading = head(
        "unknown" * bool(surveyed.reason), title(instance), outcome, _terms(instance, survey, surveyed)
    )
    # A long, flat input graph needs the whole width, so it stands below the other pane.
    size = extent(list(scene.points.values()))
    flat = size.real > max(6, 4 * size.imag)
    content = f"""{heading}
<dl>{facts}</dl>
<div class="panes{" stacked" * flat}"><div class="pane">{pane.html}</div>
<div class="pane input"><b>Input graph</b>
{stage(graph_svg(scene, members, _NARROWEST))}{legend(meanings)}</div></div>
{chosen * bool(masks)}
<div class="note">{escape(scene.omissions())}</div>"""
    fragment = picture("explorer", _data(scene, pane, first, survey), content, alone=alone)
    return document(f"{title(instance)}: reconfiguration graph", fragment) if alone else fragment


def _terms(instance: Instance, survey: Survey, surveyed: Surveyed) -> list[str]:
    words = instance_terms(instance, survey.rule)
    if survey.size is not None:
        words.append(f"size {survey.size:,}")
    if survey.slack is not None:
        words.append(f"size within {survey.slack:,} of the best" if survey.slack else "the best size only")
    return words + [f"engine {printable(surveyed.engine)}"] * bool(surveyed.engine)


def _landmarks(survey: Survey, facts: Facts) -> list[_Landmark]:
    found = [] if survey.start is None else [_Landmark(mask_of(survey.start), START_MARK, "start")]
    if far := facts.get("farthest"):
        found.append(_Landmark(far.other, TARGET_MARK, "farthest"))
    if far := facts.get("diameter"):
        found.append(_Landmark(far.one, _END_MARK, "diameter: one end"))
        found.append(_Landmark(far.other, _END_MARK, "other end"))
    return found


def _writer(instance: Instance) -> _Written:
    """Like `braced`, but it cuts a long set short without naming all its members."""
    names = [quote_name(name) for name in instance.graph.names]

    def written(mask: int) -> str:
        members = ",".join(names[v] for v in islice(members_of(mask), _LONGEST))
        return f"{{{printable(members, _LONGEST)}}}"

    return written


def _pane(
    surveyed: Surveyed, listed: Callable[[], Listed], landmarks: list[_Landmark], written: _Written
) -> _Pane:
    facts = surveyed.facts
    if surveyed.reason:
        why = f"The answer is unknown, so this is a summary of what is known. {_LIMIT}"
    elif not facts["sets"]:
        return _Pane(
            '<b>Reconfiguration graph</b><p class="why">No set within the bounds is feasible.</p>', {}
        )
    elif facts["sets"] > MAX_SETS or facts["moves"] > MAX_MOVES:
        why = f"This is a summary. {_LIMIT}"
    else:
        try:
            return _drawing(listed(), landmarks, written)
        except UnknownAnswer as unknown:
            why = f"This is a summary, as {printable(unknown)}. {_LIMIT}"
    return _summary(facts.get("components", {}), why, landmarks, written)


def _drawing(listed: Listed, landmarks: list[_Landmark], written: _Written) -> _Pane:
    masks = listed.masks
    parts = sorted(map(sorted, listed.parts()), key=len, reverse=True)
    captions = {masks[i]: caption(written(masks[i]), masks[i], len(part)) for part in parts for i in part}
    first = landmarks[0].mask if landmarks else masks[parts[0][0]]
    marks = [(first, _CHOSEN_MARK), *((mask, mark) for mask, mark, _ in landmarks)]
    meanings = [
        *sets_legend(parts),
        *((mark, _MEANINGS[mark]) for mark in dict.fromkeys(m for _, m in marks)),
    ]
    return _Pane(
        f"<b>Reconfiguration graph</b>{stage(sets_svg(listed, parts, written, marks))}{legend(meanings)}",
        captions,
        [(masks[i], masks[j]) for i, near in enumerate(listed.adj) for j in near if i < j],
    )


def _summary(components: Components, why: str, landmarks: list[_Landmark], written: _Written) -> _Pane:
    total = sum(size * alike.number for size, alike in components.items())
    sizes = sorted(components, reverse=True)
    left_out = len(sizes[_ROWS:-_ROWS])
    del sizes[_ROWS:-_ROWS]
    captions, rows = {}, []
    for at, size in enumerate(sizes):
        number, example = components[size]
        captions[example] = caption(written(example), example, size)
        share = 100 * size * number / total
        words = "&lt; 0.1" if share < 0.1 else "&gt; 99.9" if 99.9 < share < 100 else f"{share:.1f}"
        rows.append(
            f"<tr><td>{figure(size)}{' (frozen)' * (size == 1)}</td><td>{figure(number)}</td>"
            f'<td class="share" style="--share: {share:.1f}%">{words}%</td>'
            f"<td>{_choice(at, escape(written(example)))}</td></tr>"
        )
    if left_out:
        rows.insert(_ROWS, f'<tr><td colspan="4">sizes left out: {left_out:,}</td></tr>')
    for mask, _, _ in landmarks:
        captions.setdefault(mask, caption(written(mask), mask, None))
    table = f"""<div class="sizes"><table>
<tr><th>Sets in each</th><th>Components</th><th>Share of all sets</th><th>Example</th></tr>
{"".join(rows)}</table></div>"""
    return _Pane(
        f'<b>Reconfiguration graph</b><p class="why">{escape(why)}</p>{table * bool(rows)}', captions
    )


def _choice(number: int, html: str) -> str:
    return f'<button type="button" data-set="{number}">{html}</button>'


def _data(scene: Scene, pane: _Pane, first: int, survey: Survey) -> dict[str, object]:
    """The script's data, which is described at the top of explorer.js."""
    number = {mask: at for at, mask in enumerate(pane.captions)}
    index = {element: at for at, element in enumerate(scene.places)}

    def changes(before: int, after: int) -> list[int]:
        step = step_of(list(members_of(before & ~after)), list(members_of(after & ~before)))
        elements = chain.from_iterable(scene.moves(step))
        return [-1 if element is None else index.setdefault(element, len(index)) for element in elements]

    moves = [[number[a], number[b], *changes(a, b)] for a, b in pane.moves]
    drawn = mask_of(scene.places)
    return {
        "names": [scene.name(v, 40) for v in index],
        "sets": [f"{mask_of([index[v] for v in members_of((mask ^ first) & drawn)]):x}" for mask in number],
        "captions": list(pane.captions.values()),
        "moves": moves,
        "first": number.get(first),
        "verb": "slide" if survey.rule.slides else "move",
    }
