"""Drawings of the input graph and of a sequence's sizes. A script only changes classes and moves marks."""

from __future__ import annotations

from collections.abc import Container, Sequence
from html import escape
from typing import NamedTuple

from msolreconf.picture.layout import extent
from msolreconf.picture.scene import Edge, Scene
from msolreconf.solvers.question import Question

_RADIUS = 13
_RING = 17
START_MARK = f'<path class="start" d="M-3,-{_RING - 0.3}A{_RING},{_RING} 0 0 0 -3,{_RING - 0.3}"/>'
TARGET_MARK = f'<path class="target" d="M3,-{_RING - 0.3}A{_RING},{_RING} 0 0 1 3,{_RING - 0.3}"/>'
_DOT = f'<circle class="dot" r="{_RADIUS}"/>'
# The plot's frame, in a view of 900 by 130.
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 810, 12, 106


class Marks(NamedTuple):
    """The shapes of an element, about its middle."""

    body: str
    start: str
    target: str


def _vertex_marks(halo: float) -> Marks:
    return Marks(f'<circle class="halo" r="{halo:.0f}"/>{_DOT}', START_MARK, TARGET_MARK)


def _edge_marks(half: complex) -> Marks:
    """For an edge from -half to half. The start's stroke lies to its left, or above it."""
    along = half / abs(half) * (1 if half.real > half.imag else -1)
    line, length = f"M{pair(-half)}L{pair(half)}", max(4, min(11, abs(half) - _RING - 2))

    def beside(kind: str, side: complex) -> str:
        ends = (along * (side + sign * length) for sign in (-1, 1))
        return f'<path class="{kind}" d="M{"L".join(f"{p.real:.1f},{p.imag:.1f}" for p in ends)}"/>'

    body = f'<path class="band" d="{line}"/><path class="line" d="{line}"/>'
    return Marks(body, beside("start", -6.5j), beside("target", 6.5j))


def _label_mark(number: int, centre: complex) -> str:
    return f'<path class="label label-{number % 5}" d="M{pair(centre - 6j)}l6,6l-6,6l-6,-6z"/>'


def graph_svg(
    scene: Scene,
    members: Container[int],
    narrowest: int,
    ends: tuple[Container[int], Container[int]] = ((), ()),
) -> str:
    """Short names stand inside their vertices, and others below. `ends` are a start and a target to mark."""
    name = scene.vertex_name
    inside = all(len(name(v)) <= (4 if name(v).isascii() else 1) for v in scene.points)
    longest = max((len(name(v, 18)) for v in scene.points), default=0)
    unit = 60 if len(scene.points) > 200 else 64 if inside else max(84, 6.5 * longest)
    unit = max(unit, 76 * scene.of_edges)
    # A round drawing is stretched a little towards the frame's shape.
    natural = extent(list(scene.points.values()))
    stretch = max(1, min(1.3, scene.aspect * natural.imag / (natural.real or 1)))
    points = {v: unit * complex(stretch * point.real, point.imag) for v, point in scene.points.items()}
    size = extent(list(points.values()))
    width, height = (
        max(size.real + (70 if inside else 130), narrowest),
        max(size.imag + 90, narrowest * 5 / 16),
    )
    lines = "".join(f"M{pair(points[u])}L{pair(points[v])}" for u, v in scene.edges)
    opacity = max(0.2, min(1, 3 * len(points) / (len(scene.edges) or 1)))
    out = [
        f'<svg class="graph{" of-edges" * scene.of_edges}" viewBox="{view_box(size, width, height)}"'
        f' style="--size: {max(width / 900, height / 440):.2f}" role="img"'
        f' aria-label="The graph and the current set{" of edges" * scene.of_edges}">',
        f'<path class="edges" stroke-opacity="{opacity:.2f}" d="{lines}"/>',
    ]

    def group(part: int | Edge, kind: str, point: complex, marks: Marks, more: str) -> str:
        element = scene.elements.get(part, -1)
        hint = escape(", ".join([scene.part_name(part), *scene.labels_of(part).values()]))
        return (
            f'<g class="{kind}{" in" * (element in members)}{" rim" * (part in scene.rim)}"'
            f' transform="translate({pair(point)})"><title>{hint}</title>{marks.body}'
            f"{marks.start * (element in ends[0])}{marks.target * (element in ends[1])}{more}</g>"
        )

    for edge in scene.edges:
        labels = scene.labels_of(edge)
        if labels or edge in scene.elements:
            one, other = (points[v] for v in edge)
            half = (other - one) / 2 or 1
            spots = (half / abs(half) * 5 * (2 * place + 1 - len(labels)) for place in range(len(labels)))
            kind = "link" if edge in scene.elements else "labelled"
            diamonds = "".join(map(_label_mark, labels, spots))
            out.append(group(edge, kind, one + half, _edge_marks(half), diamonds))
    vertex_marks = _vertex_marks(max(25, height / 40))
    for v, point in points.items():
        diamonds = "".join(
            _label_mark(at, 17 + 9 * place - 17j) for place, at in enumerate(scene.labels_of(v))
        )
        font = ' font-size="9.5"' if len(name(v)) == 4 else ""
        where = f'class="inside"{font}' if inside else 'class="below" y="29"'
        out.append(
            group(v, "vertex", point, vertex_marks, f"{diamonds}<text {where}>{escape(name(v, 18))}</text>")
        )
    return "".join([*out, '<path class="arrow"/></svg>'])


def graph_legend(scene: Scene, *, ends: bool, changes: bool) -> list[tuple[str, str]]:
    """Each mark of `graph_svg`, with its meaning."""
    body, start, target = _edge_marks(30) if scene.of_edges else _vertex_marks(20)
    noun, line = "edge " * scene.of_edges, '<path class="edges" d="M-21,0H21"/>'
    plain = line * scene.of_edges + body
    entries = [(f'<g class="in">{plain}</g>', f"{noun}in the set")]
    entries += [(plain + start, f"{noun}in the start"), (plain + target, f"{noun}in the target")] * ends
    entries += [(f'<g class="moving">{plain}</g>', f"{noun}just changed")] * changes
    entries += [(f'<g class="rim">{_DOT}</g>', "has more neighbours")] * bool(scene.rim)
    for at, label in enumerate(scene.labels):
        diamond = f'<g transform="scale(2)">{_label_mark(at, 0)}</g>'
        entries.append((line + diamond, f"edge in {label.name}") if label.of_edges else (diamond, label.name))
    return entries


def view_box(size: complex, width: float, height: float) -> str:
    """A view with a drawing of this size in its middle."""
    return f"{(size.real - width) / 2:.0f} {(size.imag - height) / 2:.0f} {width:.0f} {height:.0f}"


def pair(point: complex) -> str:
    return f"{point.real:.0f},{point.imag:.0f}"


def plot_svg(question: Question, sizes: Sequence[int], *, joined: bool) -> str:
    """Size against step, and k. Without a sequence, `sizes` are the two ends', and nothing joins them."""
    k, last = question.k, len(sizes) - 1
    least, most = min(sizes), max(sizes)
    # A k far from every size would flatten the curve, so it is drawn at the frame's edge.
    reach = 4 * (most - least + 1)
    bound = None if k is None else max(least - reach, min(most + reach, k))
    levels = {least, most} if bound is None else {least, most, bound}
    low, high = min(levels) - 0.6, max(levels) + 0.6
    margin = (high - low) / 12

    def x(step: int) -> float:
        return _LEFT + 10 + (_RIGHT - _LEFT - 20) * step / (last or 1)

    def y(size: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (size - low + margin) / (high - low + 2 * margin)

    scale = f'data-x="{x(0):.2f} {x(last or 1):.2f}" data-y="{y(sizes[0]):.2f} {y(1) - y(0):.6f}"'
    out = [f'<svg class="plot" viewBox="0 0 900 130" role="img" aria-label="Size at each step" {scale}>']
    if bound is not None:
        edge = _BOTTOM if question.problem.maximize else _TOP
        out += [
            f'<path class="forbidden" d="M{_LEFT},{y(bound):.1f}H{_RIGHT}V{edge}H{_LEFT}z"/>',
            f'<path class="bound" d="M{_LEFT},{y(bound):.1f}H{_RIGHT}"/>',
            f'<text class="k" x="{_RIGHT + 8}" y="{y(bound):.1f}">k = {k:,}</text>',
        ]
    for size in range(least, most + 1) if most - least < 4 else (least, most):
        if size in (least, most) or y(0) - y(1) > 13:
            out.append(f'<path class="grid" d="M{_LEFT},{y(size):.1f}H{_RIGHT}"/>' * (size != bound))
            out.append(f'<text class="tick" x="{_LEFT - 8}" y="{y(size):.1f}">{size:,}</text>')
    if joined:
        corners = " ".join(f"{x(step):.1f},{y(sizes[step]):.1f}" for step in _outline(sizes))
        out.append(f'<polyline class="curve" points="{corners}"/>')
    if last <= 60:
        out += (f'<circle class="point" cx="{x(i):.1f}" cy="{y(s):.1f}" r="3"/>' for i, s in enumerate(sizes))
    for step in sorted({last * i // min(last or 1, 10) for i in range(min(last, 10) + 1)}):
        words = f"{step:,}" if joined else ("start", "target")[step]
        out.append(f'<text class="step" x="{x(step):.1f}" y="{_BOTTOM + 12}">{words}</text>')
    out.append(f'<text x="0" y="{_TOP - 4}">size</text>')
    return "".join([*out, f'<circle class="cursor" cx="{x(0):.1f}" cy="{y(sizes[0]):.1f}" r="6"/></svg>'])


def _outline(sizes: Sequence[int]) -> list[int]:
    """The steps to plot: the ends, and the smallest and largest set in each pixel's share."""
    share = 1 + len(sizes) // (_RIGHT - _LEFT)
    steps = {0, len(sizes) - 1}
    for first in range(0, len(sizes), share):
        run = sizes[first : first + share]
        steps |= {first + run.index(min(run)), first + run.index(max(run))}
    return sorted(steps)
