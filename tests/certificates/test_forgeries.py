"""Arguments that each break one condition of soundness, and would otherwise prove a false no."""

import json
from pathlib import Path

import pytest

SETS, EVERY_SET = {"parts": [], "free": []}, {"parts": [], "free": [0, 1, 2]}
FORGERIES = {
    "the first state begins too late": ("-l 3", {"states": [{"time": 9}]}),
    "the next state begins too late": (
        "-l 3",
        {"states": [{"time": 0, "next": [1]}, {"time": 9, "layout": 1}], "layouts": [SETS, EVERY_SET]},
    ),
    "a state for several times follows one sign": (
        "--sigma=+-",
        {"states": [{"time": 0, "next": [1]}, {"time": 0, "differs": [2]}]},
    ),
    "σ is not reversed": (
        "--sigma=+- -k 1",
        {"origin": "target", "period": 0, "states": [{"time": 0}]},
    ),
    "an element is counted twice": (
        "--rule tj",
        {"states": [{"time": 0, "counts": [1, 1]}], "layouts": [{"parts": [[0], [0]], "free": []}]},
    ),
    "the heights are too steep": (
        "--rule ts -l 2",
        {"states": [{"time": 0, "heights": 0}], "heights": [[0, 1, 3]]},
    ),
    "the heights are for slides": (
        "--rule tj -l 1",
        {"states": [{"time": 0, "heights": 0}], "heights": [[0, 1, 2]]},
    ),
}


@pytest.mark.parametrize(("options", "fields"), FORGERIES.values(), ids=FORGERIES)
def test_it_is_rejected(cli, options, fields):
    Path("path").write_text("a b\nb c\n")
    argument = {"origin": "start", "period": 1, "layouts": [SETS]} | fields
    top = {"msolreconf-certificate": 1, "claim": "no", "elements": ["a", "b", "c"], "argument": argument}
    Path("c").write_text(json.dumps(top))
    question = f"independent-set path --start a --target c {options}"
    assert cli(f"check {question}").status == 0
    run = cli(f"verify {question} c")
    assert run.status == 1 or "has an element twice" in run.err
