"""The TikZ figure."""

import re
import shutil
import subprocess

import pytest

from msolreconf.picture import tikz
from msolreconf.picture.figure import tex
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.rules import TJ, TS
from support.pictures import awkward, detour, flips, path, solved


def panels(figure):
    """For each panel, the names of its filled vertices and its caption."""
    return [
        (
            " ".join(re.findall(r"vertex name, white\] at \S+ \{(.*)\};", panel)),
            re.search(r"words\] at \S+ \{(.*)\};", panel)[1],
        )
        for panel in figure.split(r"\begin{scope}")[1:]
    ]


def test_each_set_has_a_panel():
    assert panels(tikz(*detour())) == [
        ("2 4", "$S_{0}$ (start), size 2"),
        ("1 2 4", r"$S_{1}$, size 3\\add {1}"),
        ("1 2 3 4", r"$S_{2}$, size 4\\add {3}"),
        ("1 3 4", r"$S_{3}$, size 3\\remove {2}"),
        ("3 4", r"$S_{4}$ (target), size 2\\remove {1}"),
    ]


def test_without_a_sequence_the_two_ends_are_shown():
    assert panels(tikz(detour()[0], Answer("no"))) == [("2 4", "start, size 2"), ("3 4", "target, size 2")]


def test_a_long_sequence_keeps_its_beginning_and_end():
    shown = panels(tikz(*solved(path(2), {0}, [(0, 1), (1, 0)] * 500, rule=TS)))
    assert len(shown) == 24 and shown[12] == ("", r"\dots\\978 more sets")
    assert shown[-2:] == [
        ("2", r"$S_{999}$, size 1\\{1} $\to$ {2}"),
        ("1", r"$S_{1000}$ (target), size 1\\{2} $\to$ {1}"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a_b%{", r"a\_b\%\{"),
        (r"\end", r"\textbackslash{}end"),
        ("^^5c", r"\texttt{\char94}\texttt{\char94}5c"),
        ("--", "-{}-{}"),
        ("Łüß", r"\L{}\"{u}\ss{}"),
        ("東", r"\ifdefined\Umathcode{東}\else[U+6771]\fi{}"),
    ],
)
def test_names_stay_text(text, expected):
    assert tex(text) == expected


def has_tikz():
    found = shutil.which("pdflatex") and subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).stdout
    return bool(found)


def test_latex_sets_the_figures_within_the_page(tmp_path):
    if not has_tikz():
        pytest.skip("pdflatex with TikZ is not installed")
    labelled = detour(problem="steiner-set", labels={"Terminals": frozenset({0})})
    names = solved(path(2, ["[a]*\"^~<|>`'", "\\{é東$&#_%"]), {0}, [(0, 1)], rule=TJ)
    cases = [
        awkward(),
        names,
        labelled,
        flips(),
        solved(path(0), set(), []),
        (detour()[0], Answer("no", reason="a\nb")),
    ]
    body = "\\newpage\n".join(tikz(*case) for case in cases)
    preamble = r"\documentclass{article}\usepackage{tikz}\parindent0pt\begin{document}"
    document = preamble + body + r"\end{document}"
    (tmp_path / "f.tex").write_text(document, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "f"], cwd=tmp_path, capture_output=True, input=b"")
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0 and "(6 pages" in log and "Overfull" not in log, log[-1500:]
