"""The TikZ picture: one panel for each set, in black and white, sized to fit a page."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from msolreconf.picture.layout import extent
from msolreconf.picture.scene import Scene, outcome, sequence_scene, terms, title
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.steps import Step, sizes_along

_ROOM = 24
_MOST = 72
_PANELS = 24
# In centimetres: the figure's limits, the longest edge, and what a panel adds round its drawing.
_WIDTH, _HEIGHT, _UNIT = 12.0, 18.0, 1.0
_BORDER = complex(0.9, 1.5)

_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "ı": "i"}
_SYMBOLS = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"{c}{{}}" for c in "-'`,"},  # These would join with what follows.
    **{c: f"\\texttt{{\\char{ord(c)}}}" for c in '"^~'},
    "\\": "\\textbackslash{}",
    "<": "\\textless{}",
    ">": "\\textgreater{}",
    "|": "\\textbar{}",
    "…": "\\dots{}",
    **{c: f"\\{_LETTERS[c]}{{}}" for c in _LETTERS},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


class _Panel(NamedTuple):
    """The drawn vertices of a set, and the step that led to it. Without members, it stands for a gap."""

    caption: str
    members: frozenset[int] | None = None
    step: Step = Step(None, None)


def tex(text: str) -> str:
    """Text that prints as itself. A letter that pdfLaTeX may lack is its code point there."""
    out = []
    for c in text:
        parts = unicodedata.normalize("NFD", c)
        base, accent = parts[0], _ACCENTS.get(parts[1:])
        if c in _SYMBOLS or c.isascii():
            out.append(_SYMBOLS.get(c, c))
        elif base.isascii() and base.isalpha() and accent:
            out.append(f"\\{accent}{{{base}}}")
        else:
            out.append(f"\\ifdefined\\Umathcode{{{c}}}\\else[U+{ord(c):04X}]\\fi{{}}")
    return "".join(out)


def tikz(question: Question, answer: Answer) -> str:
    """A tikzpicture to \\input. It needs LaTeX with the package tikz, and no library."""
    steps = answer.steps or ()
    numbers = list(range(len(steps) + 1))
    if len(numbers) > _PANELS:
        del numbers[_PANELS // 2 : 1 - _PANELS // 2]
    scene = sequence_scene(question, (steps[i - 1] for i in numbers if i), _ROOM, _MOST)
    panels = list(_panels(question, answer, scene, set(numbers)))
    size = extent(list(scene.points.values()))
    units = {columns: _unit(size, len(panels), columns) for columns in range(1, min(len(panels), 4) + 1)}
    columns = max(units, key=lambda columns: (min(units[columns], 0.8), columns))
    unit = units[columns]
    cell = complex(max(unit * size.real + _BORDER.real, _WIDTH / 4), unit * size.imag + _BORDER.imag)
    dot = min(0.19, 0.27 * unit)
    out = [
        f"% {title(question)}: {answer.verdict}, {outcome(question, answer)}",
        f"% {'; '.join(terms(question))}",
        "% Filled: in the set. Ringed: just changed. Square: has a label. Dashed: has more neighbours.",
        *([f"% {scene.omissions()}"] if scene.omissions() else []),
        "\\begin{tikzpicture}[",
        "  vertex/.style={fill=white},",
        "  member/.style={fill=black!80},",
        "  rim/.style={dash pattern=on 1pt off 1pt},",
        "  changed/.style={thick},",
        "  link/.style={black!45},",
        "  move/.style={->, thick, bend left},",
        "  vertex name/.style={font=\\tiny, inner sep=0pt},",
        "  words/.style={font=\\scriptsize, align=center, anchor=north, inner sep=0pt}]",
    ]
    for at, panel in enumerate(panels):
        row, column = divmod(at, columns)
        out.append(f"\\begin{{scope}}[shift={{({column * cell.real:.2f},{-row * cell.imag:.2f})}}]")
        below = unit * size.imag + 0.55 if panel.members is not None else unit * size.imag / 2
        out += (f"  {line}" for line in _drawing(question, scene, panel, unit, dot))
        out += [
            f"  \\node[words] at ({unit * size.real / 2:.2f},{-below:.2f}) {{{panel.caption}}};",
            "\\end{scope}",
        ]
    return "\n".join([*out, "\\end{tikzpicture}%\n"])


def _unit(size: complex, panels: int, columns: int) -> float:
    """The length of an edge at which the panels fit."""
    across = (_WIDTH / columns - _BORDER.real) / (size.real or 1e-9)
    down = (_HEIGHT / ceil(panels / columns) - _BORDER.imag) / (size.imag or 1e-9)
    return min(_UNIT, across, down)


def _panels(question: Question, answer: Answer, scene: Scene, numbers: set[int]) -> Iterator[_Panel]:
    members = set(question.start.intersection(scene.points))
    if answer.steps is None:
        for words, end in ("start", question.start), ("target", question.target):
            yield _Panel(f"{words}, size {len(end)}", end.intersection(scene.points))
        return
    along = sizes_along(len(question.start), answer.steps)
    yield _Panel(f"$S_{{0}}$ (start), size {along[0]}", frozenset(members))
    for number, step in enumerate(answer.steps, 1):
        if step.remove is not None:
            members.discard(step.remove)
        if step.add in scene.points:
            members.add(step.add)
        if number in numbers:
            role = " (target)" * (number == len(answer.steps))
            caption = f"$S_{{{number}}}${role}, size {along[number]}\\\\{_action(scene, step)}"
            yield _Panel(caption, frozenset(members), step)
        elif number - 1 in numbers:
            yield _Panel(f"\\dots\\\\{len(along) - len(numbers)} more sets")


def _action(scene: Scene, step: Step) -> str:
    # In braces, or the line break before it would take a name such as [1] for its argument.
    names = [f"{{{tex(scene.name(v, 12))}}}" for v in step if v is not None]
    verb = "add " if step.remove is None else "remove " if step.add is None else ""
    return verb + " $\\to$ ".join(names)


def _drawing(question: Question, scene: Scene, panel: _Panel, unit: float, dot: float) -> Iterator[str]:
    """Plain paths, many to a command: TeX takes far longer over nodes and lines between them."""
    members = panel.members
    if members is None:
        return
    at = {v: f"({unit * point.real:.2f},{-unit * point.imag:.2f})" for v, point in scene.points.items()}
    yield from _paths("link", [f"{at[u]} -- {at[v]}" for u, v in scene.edges])
    shapes: dict[str, list[str]] = {}
    for v in at:
        labelled = any(v in holders for holders in question.labels.values())
        square = f"+({-dot:.2f},{-dot:.2f}) rectangle +({dot:.2f},{dot:.2f})"
        style = "vertex" + ", member" * (v in members) + ", rim" * (v in scene.rim)
        shapes.setdefault(style, []).append(f"{at[v]} {square if labelled else f'circle ({dot:.2f})'}")
    for style, paths in shapes.items():
        yield from _paths(style, paths)
    changed = [v for v in panel.step if v is not None]
    yield from _paths("changed", [f"{at[v]} circle ({1.2 * dot + 0.05:.2f})" for v in changed])
    if len(changed) == 2:
        clear = f"{1.2 * dot + 0.05:.2f}cm"
        yield f"\\draw[move, shorten <={clear}, shorten >={clear}] {at[changed[0]]} to {at[changed[1]]};"
    # Where names would not fit, the captions alone name the vertices that change.
    letters = 3 if dot > 0.18 else 2 if dot > 0.14 else 0
    if all(len(scene.name(v)) <= letters and scene.name(v).isascii() for v in at):
        for v in at:
            yield f"\\node[vertex name{', white' * (v in members)}] at {at[v]} {{{tex(scene.name(v))}}};"
    elif unit >= 0.8:
        for v in at:
            yield f"\\node[vertex name, below={dot + 0.04:.2f}cm] at {at[v]} {{{tex(scene.name(v, 12))}}};"


def _paths(style: str, paths: list[str]) -> Iterator[str]:
    return (f"\\draw[{style}] {' '.join(paths[first : first + 8])};" for first in range(0, len(paths), 8))
