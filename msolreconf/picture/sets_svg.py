"""The drawing of a reconfiguration graph: a dot for each set, and a colour for each component."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from html import escape

from msolreconf.base.errors import counted
from msolreconf.picture.layout import extent, layout
from msolreconf.picture.svg import pair, view_box
from msolreconf.solvers.exploration.listed import Listed
from msolreconf.survey_reports import figure

ASPECT = 1.25
_DOT = '<circle class="set" r="11"/>'
_FROZEN = '<rect class="set frozen" x="-9" y="-9" width="18" height="18"/>'
_NARROWEST = 460
_NAMED_SETS, _NAMED_LENGTH = 40, 11
"""So many sets have their members written below them, if none takes more characters than this."""
_IN_LEGEND = 5

Parts = Sequence[Sequence[int]]
"""The numbers of the sets in each component, the largest first."""


def sets_svg(
    listed: Listed, parts: Parts, written: Callable[[int], str], marks: Iterable[tuple[int, str]]
) -> str:
    """Sets are drawn in the order of `parts`. `written` spells a mask, and `marks` has shapes for some."""
    masks, adj = listed.masks, listed.adj
    texts = list(map(written, masks))
    named = len(texts) <= _NAMED_SETS and max(map(len, texts)) <= _NAMED_LENGTH
    points = [(90 if named else 56) * point for point in layout(adj, ASPECT, apart=1.12)]
    size = extent(points)
    margin = max(90, abs(size) / 14)
    width, height = max(size.real + margin, _NARROWEST), size.imag + margin
    out = [
        f'<svg class="graph sets" viewBox="{view_box(size, width, height)}" role="img"'
        f' aria-label="The reconfiguration graph" style="--size: {max(width, ASPECT * height) / 700:.2f}">'
    ]
    for number, part in enumerate(parts):
        lines = [f"M{pair(points[i])}L{pair(points[j])}" for i in part for j in adj[i] if i < j]
        opacity = max(0.1, min(0.6, len(part) / (len(lines) or 1)))
        out.append(f'<g class="part" color="{_colour(number)}">')
        out.append(f'<path class="edges" stroke-opacity="{opacity:.2f}" d="{"".join(lines)}"/>' * bool(lines))
        for i in part:
            hint = escape(caption(texts[i], masks[i], len(part)))
            out.append(f'<g class="node" transform="translate({pair(points[i])})"><title>{hint}</title>')
            out.append(f"{_DOT if lines else _FROZEN}</g>")
        out.append("</g>")
    out.append('<g class="overlay"><path class="steps"/>')
    for mask, mark in marks:
        out.append(
            f'<g transform="translate({pair(points[masks.index(mask)])})"><g class="mark">{mark}</g></g>'
        )
    for point, text in zip(points, texts, strict=True) if named else ():
        out.append(f'<text class="below" transform="translate({pair(point + 29j)})">{escape(text)}</text>')
    return "".join([*out, "</g></svg>"])


def sets_legend(parts: Parts) -> list[tuple[str, str]]:
    sizes = [len(part) for part in parts if len(part) > 1]
    entries = [
        (f'<g color="{_colour(number)}">{_DOT}</g>', counted(size, "set"))
        for number, size in enumerate(sizes[:_IN_LEGEND])
    ]
    if more := len(sizes[_IN_LEGEND:]):
        dots = "".join(
            f'<circle fill="{_colour(_IN_LEGEND + at)}" cx="{14 * at - 14}" r="6"/>'
            for at in range(min(more, 3))
        )
        entries.append((dots, counted(more, "more component")))
    if frozen := len(parts) - len(sizes):
        entries.append((_FROZEN, counted(frozen, "frozen set")))
    return entries


def caption(text: str, mask: int, component: int | None) -> str:
    """A set in words. `component` is the number of sets in its component, if that is known."""
    where = " · frozen" if component == 1 else f" · in a component of {figure(component)} sets"
    return f"{text} · size {mask.bit_count():,}" + where * (component is not None)


def _colour(number: int) -> str:
    """Turning by the golden angle keeps the hues of nearby numbers far apart."""
    return f"hsl({(190 + 137.5 * number) % 360:.0f} 62% 44%)"
