import csv
import io
import warnings
from random import Random

import pytest

from msolreconf.base.errors import InputError, InputWarning
from msolreconf.batch.columns import Settings, read_settings
from msolreconf.batch.table import parse_table
from msolreconf.graphs.text import read_text

SHEET = [
    ["problem", "graph", "start", "target", "k", "timeout", "note"],
    ["vertex-cover", "my graph.col", "1,2", "3 4", "5", "0.5", 'café; "so"\nsays'],
    ["clique", "b.col", "{}", "1", "", "", ""],
]
MEANT = [
    Settings(problem="vertex-cover", graph="my graph.col", start="1,2", target="3 4", k=5, timeout=0.5),
    Settings(problem="clique", graph="b.col", start="{}", target="1"),
]


def settings_in(text):
    rows = parse_table(text, "c.csv").rows
    assert not any(row.flaw for row in rows)
    return [read_settings(row.cells, Settings(), "c.csv") for row in rows]


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("seed", range(60))
def test_every_way_of_saving_a_sheet_reads_alike(seed, tmp_path):
    rng = Random(seed)
    delimiter, end = rng.choice(",;\t"), rng.choice(["\n", "\r\n", "\r"])
    header, first, second = map(list, SHEET)
    header = list(map(rng.choice([str, str.upper, str.title, " {} ".format]), header))
    first[4:6] = rng.choice(["5", "5.0", "5,0"]), rng.choice(["0.5", "0,5", "5E-01"])
    above = rng.choice([[], [["My cases", "", ""], [""] * 7], [["Graph"]]])
    rows = [*above, header, first, *rng.choice([[], [[""] * 7], [[]]]), second]
    left, right = [""] * rng.randrange(2), [""] * rng.randrange(3)
    text = io.StringIO()
    text.write(rng.choice(["", f"sep={delimiter}{end}"]))
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n", quoting=quoting)
    writer.writerows([*left, *row, *right] for row in rows)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    (tmp_path / "c.csv").write_bytes(text.getvalue().replace("\n", end).encode(encoding))
    read = read_text(str(tmp_path / "c.csv"))
    assert settings_in(read) == MEANT
    assert SHEET[1][-1] in parse_table(read, "c.csv").rows[0].cells.values()


@pytest.mark.parametrize(
    ("heading", "cell", "meant"),
    [
        *((name, "4", {"max_steps": 4}) for name in ("l", "L", "ell", "ℓ", "max-steps", "Max steps")),
        ("Cross-check", "TRUE", {"cross_check": True}),
        ("exactly", "no", {}),
        ("sigma", "'+-", {"sigma": "+-"}),
        ("rule", "TJ", {"rule": "tj"}),
        ("label Terminals", "1 5", {"labels": {"Terminals": "1 5"}}),
        ("label T'", "1", {"labels": {"T'": "1"}}),
        ("shortest", "7", {}),
    ],
)
def test_columns_by_their_names(heading, cell, meant):
    assert settings_in(f"graph,{heading}\ng,{cell}\n") == [Settings(graph="g", **meant)]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("k", "-1"), ("k", "1.5"), ("k", "1,000"), ("timeout", "nan"), ("timeout", "0"), ("memory", "2,000"),
     ("memory", "2GB"), ("any", "maybe"), ("engine", "fast"), ("rule", "slide"), ("cores", "0")],
)  # fmt: skip
def test_a_bad_cell_is_named(heading, cell):
    with pytest.raises(InputError, match=f"c.csv: {heading} must be .*, not .{cell}"):
        settings_in(f"graph;{heading}\ng;{cell}\n")


def test_a_broken_line_spoils_no_other():
    rows = parse_table('graph,start\na,"1\nb,1,2\n# off,3\nc,"1,2"\ngraph,start\nd\n', "c.csv").rows
    assert [(row.line, row.flaw[:7]) for row in rows] == [(2, "a quote"), (3, "3 cells"), (5, ""), (7, "")]
    assert [row.cells["start"] for row in rows[2:]] == ["1,2", ""]


def test_a_row_s_name_may_begin_like_a_comment():
    assert [row.cells["id"] for row in parse_table("id,graph\n#1,g\n# a comment\n", "c.csv").rows] == ["#1"]


def test_a_cell_may_hold_a_large_set():
    assert settings_in("graph,start\ng," + "1 " * 100_000)[0].start.count("1") == 100_000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("clique,g.col,s.dat\n", "no header"),
        ("\ngraph,l,ell\n", "c.csv:2: the columns 'l' and 'ell'"),
    ],
)
def test_a_bad_header_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text, "c.csv")


@pytest.mark.parametrize(
    ("heading", "meant"), [("Length", "max_steps"), ("time limit", "timeout"), ("size", "k")]
)
def test_another_word_for_a_bound_is_pointed_out_unless_the_bound_is_there(heading, meant):
    with pytest.warns(InputWarning, match=f"'{heading}' is only carried along; did you mean '{meant}'"):
        parse_table(f"graph,{heading}\n", "c.csv")
    with warnings.catch_warnings(action="error"):
        parse_table(f"graph,{heading},{meant}\n", "c.csv")


def test_a_misspelt_column_is_pointed_out():
    with pytest.warns(InputWarning, match="'timout' is only carried along; did you mean 'timeout'"):
        parse_table("graph,timout\n", "c.csv")
    with warnings.catch_warnings(action="error"):
        parse_table("graph,sets,family,vertices,edges,answer,shortest,difference,seed,id,note\n", "c.csv")
