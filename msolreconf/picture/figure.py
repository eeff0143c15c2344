"""The TikZ picture: one panel for each set, in black and white, sized to fit a page."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from msolreconf.picture.layout import extent
from msolreconf.picture.scene import Edge, Scene, outcome, sequence_scene, terms, title
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.steps import Step, sizes_along

_ROOM = 24
_MOST = 72
_PANELS = 24
# In centimetres: the figure's limits, the longest edge, and what a panel adds round its drawing.
_WIDTH, _HEIGHT, _UNIT = 12.0, 18.0, 1.0
_BORDER = complex(0.9, 1.5)
_LINE = 0.28
"""The height of a further line in a caption."""
_LETTERS_IN_LINE = 24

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
    """The drawn elements of a set, and the moves that led to it. Without members, it stands for a gap."""

    caption: list[str]
    members: frozenset[int] | None = None
    moves: Sequence[Step] = ()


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
    border = _BORDER + 1j * _LINE * max(0, *(len(panel.caption) - 2 for panel in panels))
    units = {across: _unit(size, border, len(panels), across) for across in range(1, min(len(panels), 4) + 1)}
    columns = max(units, key=lambda columns: (min(units[columns], 0.8), columns))
    unit = units[columns]
    cell = complex(max(unit * size.real + border.real, _WIDTH / 4), unit * size.imag + border.imag)
    # Where the sets hold edges, a vertex that is too small for its name leaves them more room.
    dot = min(0.19, (0.16 if scene.of_edges and unit < 0.6 else 0.27) * unit)
    key = "Thick edge: in the set. Shaded edge:" if scene.of_edges else "Filled: in the set. Ringed:"
    edge_styles = [
        f"  member edge/.style={{line width={min(0.07, 0.13 * unit):.3f}cm}},",
        f"  changed edge/.style={{black!25, line width={min(0.24, 0.42 * unit):.3f}cm, line cap=round}},",
    ]
    out = [
        f"% {title(question)}: {answer.verdict}, {outcome(question, answer)}",
        f"% {'; '.join(terms(question))}",
        f"% {key} just changed. Square: has a label. Dashed: has more neighbours.",
        *([f"% {scene.omissions()}"] if scene.omissions() else []),
        "\\begin{tikzpicture}[",
        "  vertex/.style={fill=white},",
        "  member/.style={fill=black!80},",
        "  rim/.style={dash pattern=on 1pt off 1pt},",
        "  changed/.style={thick},",
        "  link/.style={black!45},",
        *edge_styles * scene.of_edges,
        "  move/.style={->, thick, bend left},",
        "  vertex name/.style={font=\\tiny, inner sep=0pt},",
        "  words/.style={font=\\scriptsize, align=center, anchor=north, inner sep=0pt}]",
    ]
    for at, panel in enumerate(panels):
        row, column = divmod(at, columns)
        out.append(f"\\begin{{scope}}[shift={{({column * cell.real:.2f},{-row * cell.imag:.2f})}}]")
        below = unit * size.imag + 0.55 if panel.members is not None else unit * size.imag / 2
        out += (f"  {line}" for line in _drawing(scene, panel, unit, dot))
        caption = "\\\\".join(panel.caption)
        out += [
            f"  \\node[words] at ({unit * size.real / 2:.2f},{-below:.2f}) {{{caption}}};",
            "\\end{scope}",
        ]
    return "\n".join([*out, "\\end{tikzpicture}%\n"])


def _unit(size: complex, border: complex, panels: int, columns: int) -> float:
    """The length of an edge at which the panels fit."""
    across = (_WIDTH / columns - border.real) / (size.real or 1e-9)
    down = (_HEIGHT / ceil(panels / columns) - border.imag) / (size.imag or 1e-9)
    return min(_UNIT, across, down)


def _panels(question: Question, answer: Answer, scene: Scene, numbers: set[int]) -> Iterator[_Panel]:
    members = set(question.start.intersection(scene.places))
    if answer.steps is None:
        for words, end in ("start", question.start), ("target", question.target):
            yield _Panel([f"{words}, size {len(end)}"], end.intersection(scene.places))
        return
    along = sizes_along(len(question.start), answer.steps)
    yield _Panel([f"$S_{{0}}$ (start), size {along[0]}"], frozenset(members))
    for number, step in enumerate(answer.steps, 1):
        members.difference_update(step.removed)
        members.update(element for element in step.added if element in scene.places)
        if number in numbers:
            role, moves = " (target)" * (number == len(answer.steps)), scene.moves(step)
            caption = [f"$S_{{{number}}}${role}, size {along[number]}", *_action(scene, moves)]
            yield _Panel(caption, frozenset(members), moves)
        elif number - 1 in numbers:
            yield _Panel(["\\dots", f"{len(along) - len(numbers)} more sets"])


def _action(scene: Scene, moves: Sequence[Step]) -> list[str]:
    """A step in words: one line if it fits, and else one for each side."""
    removed, added = (_listed(scene, [e for e in side if e is not None]) for side in zip(*moves, strict=True))
    # In braces, or the line break before it would take a name such as [1] for its argument.
    old, new = f"{{{tex(removed)}}}", f"{{{tex(added)}}}"
    if moves[0].remove is None or moves[0].add is None:
        return [f"add {new}" if moves[0].remove is None else f"remove {old}"]
    return [f"{old} $\\to$ {new}"] if len(removed + added) <= _LETTERS_IN_LINE else [old, f"$\\to$ {new}"]


def _listed(scene: Scene, elements: Sequence[int]) -> str:
    """As many names as fit in a line, and the number of the others."""
    names = [scene.name(element, 18 if scene.of_edges else 12) for element in elements[:_LETTERS_IN_LINE]]
    while True:
        others = len(elements) - len(names)
        text = ", ".join(names) + f" +{others}" * bool(others)
        if len(names) <= 1 or len(text) <= _LETTERS_IN_LINE - 2:
            return text
        names.pop()


def _drawing(scene: Scene, panel: _Panel, unit: float, dot: float) -> Iterator[str]:
    """Plain paths, many to a command: TeX takes far longer over nodes and lines between them."""
    if panel.members is None:
        return

    def at(part: int | Edge) -> str:
        point = unit * scene.middle(part)
        return f"({point.real:.2f},{-point.imag:.2f})"

    def square(half: float) -> str:
        return f"+({-half:.2f},{-half:.2f}) rectangle +({half:.2f},{half:.2f})"

    parts = {element: part for part, element in scene.elements.items()}
    members = {parts[element] for element in panel.members}
    changed = [parts[element] for move in panel.moves for element in move if element in parts]
    lines: dict[int | Edge, str] = {(u, v): f"{at(u)} -- {at(v)}" for u, v in scene.edges}
    yield from _paths("changed edge", [lines[part] for part in changed if part in lines])
    yield from _paths("link", [line for edge, line in lines.items() if edge not in members])
    yield from _paths("member edge", [line for edge, line in lines.items() if edge in members])
    tag = square(min(0.07, 0.11 * unit))
    yield from _paths("vertex", [f"{at(edge)} {tag}" for edge in lines if scene.labels_of(edge)])
    shapes: dict[str, list[str]] = {}
    for v in scene.points:
        style = "vertex" + ", member" * (v in members) + ", rim" * (v in scene.rim)
        shape = square(dot) if scene.labels_of(v) else f"circle ({dot:.2f})"
        shapes.setdefault(style, []).append(f"{at(v)} {shape}")
    for style, paths in shapes.items():
        yield from _paths(style, paths)
    ring = f"{0.08 * unit if scene.of_edges else 1.2 * dot + 0.05:.2f}"
    yield from _paths("changed", [f"{at(part)} circle ({ring})" for part in changed if part not in lines])
    shortened, shortest = f"move, shorten <={ring}cm, shorten >={ring}cm", 0.4 * scene.of_edges
    for old, new in panel.moves:
        # Between two edges that are close, an arrow's head would hide both.
        if old in parts and new in parts and unit * abs(scene.places[old] - scene.places[new]) >= shortest:
            yield f"\\draw[{shortened}] {at(parts[old])} to {at(parts[new])};"
    # Where names would not fit, the captions alone name the vertices that change.
    letters = 3 if dot > 0.18 else 2 if dot > 0.14 else 0
    name = scene.vertex_name
    if all(len(name(v)) <= letters and name(v).isascii() for v in scene.points):
        for v in scene.points:
            yield f"\\node[vertex name{', white' * (v in members)}] at {at(v)} {{{tex(name(v))}}};"
    elif unit >= 0.8:
        style = f"vertex name, below={dot + 0.04:.2f}cm" + ", fill=white" * scene.of_edges
        for v in scene.points:
            yield f"\\node[{style}] at {at(v)} {{{tex(name(v, 12))}}};"


def _paths(style: str, paths: list[str]) -> Iterator[str]:
    return (f"\\draw[{style}] {' '.join(paths[first : first + 8])};" for first in range(0, len(paths), 8))
