"""Small line plots as SVG, with a logarithmic vertical axis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

# Okabe and Ito's colours, which stay apart under colour blindness. The dashes do so in grey.
_STYLES = (("#0072b2", ""), ("#d55e00", "6 3"), ("#009e73", ""), ("#cc79a7", "2 2"), ("#e69f00", "8 2 2 2"))
_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM, _LINE = 300, 52, 280, 30, 220, 16


class Panel(NamedTuple):
    title: str
    across: str
    upward: str
    series: Mapping[str, Sequence[tuple[float, float]]]
    span: int | None = None
    """The end of a linear horizontal axis. Without it, the axis is logarithmic and points are marked."""


def figure(description: str, panels: Sequence[Panel]) -> str:
    width = _WIDTH * len(panels)
    height = _BOTTOM + 50 + _LINE * max(len(panel.series) for panel in panels)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11" role="img">',
        f"<title>{escape(description)}</title>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
    ]
    for number, panel in enumerate(panels):
        parts += [f'<g transform="translate({number * _WIDTH})">', *_panel(panel), "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}>{escape(words)}</text>'


def _decades(values: Sequence[float]) -> range:
    low = math.floor(math.log10(min(values, default=1)))
    return range(low, max(math.ceil(math.log10(max(values, default=1))), low + 1) + 1)


def _power(exponent: int) -> str:
    if exponent < 4:
        return f"{10.0**exponent:g}"
    return "10" + str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _panel(panel: Panel) -> Iterator[str]:
    points = [point for line in panel.series.values() for point in line]
    columns, rows = _decades([x for x, _ in points]), _decades([y for _, y in points])

    def across(x: float) -> float:
        share = x / panel.span if panel.span else (math.log10(x) - columns[0]) / (len(columns) - 1)
        return _LEFT + share * (_RIGHT - _LEFT)

    def upward(y: float) -> float:
        return _BOTTOM - (math.log10(y) - rows[0]) / (len(rows) - 1) * (_BOTTOM - _TOP)

    if panel.span:
        step = next(s * 10**e for e in range(9) for s in (1, 2, 5) if panel.span <= 7 * s * 10**e)
        ticks = {across(x): str(x) for x in range(0, panel.span + 1, step)}
    else:
        ticks = {across(10.0**exponent): _power(exponent) for exponent in columns}
    for x, words in ticks.items():
        yield f'<path d="M{x:.0f} {_TOP}V{_BOTTOM}" stroke="#e4e4e4"/>' + _text(x, _BOTTOM + 15, words)
    for exponent in rows:
        y = upward(10.0**exponent)
        yield f'<path d="M{_LEFT} {y:.0f}H{_RIGHT}" stroke="#e4e4e4"/>'
        yield _text(_LEFT - 5, y + 4, _power(exponent), "end")
    yield f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}V{_TOP}z" fill="none" stroke="#777"/>'
    yield _text((_LEFT + _RIGHT) / 2, _TOP - 11, panel.title, more=' font-size="13" font-weight="bold"')
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 31, panel.across)
    yield _text(-(_TOP + _BOTTOM) / 2, 16, panel.upward, more=' transform="rotate(-90)"')
    for number, (name, line) in enumerate(panel.series.items()):
        colour, dashes = _STYLES[number % len(_STYLES)]
        pen = f'fill="none" stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dashes or "none"}"'
        places = [(f"{across(x):.1f}", f"{upward(y):.1f}") for x, y in line]
        yield f'<polyline points="{" ".join(map(",".join, places))}" {pen}/>'
        for cx, cy in places[-1:] if panel.span else places:
            yield f'<circle cx="{cx}" cy="{cy}" r="2.5" fill="{colour}"/>'
        y = _BOTTOM + 50 + number * _LINE
        yield f'<path d="M{_LEFT} {y - 4}h26" {pen}/>' + _text(_LEFT + 32, y, name, "start")
