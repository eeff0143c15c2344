"""However a file is saved, it means the same."""

import io
import sys

import pytest

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import read_graph, read_sets, read_td
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.text import read_text, write_text
from support.graph_files import SAMPLES, SAVINGS, content, having, noted

PATH = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3)])
MEANINGS = {
    "g.col": having((1, 2), (2, 3), (3, 4), isolated=[5]),
    "g.gr": having((1, 2), (2, 3), (3, 4), isolated=[5]),
    "g.txt": having((1, 2), (2, 3), (3, 4)),
    "g.csv": having(("Zürich", "New York"), ("New York", "Paris, Texas")),
    "g.tsv": having(("Zürich", "New York"), ("New York", "Oslo")),
    "g.adjlist": having((1, 2), (1, 3), (2, 3), isolated=[4]),
    "g.g6": having((0, 1), (1, 2), (2, 3), isolated=[4]),
    "g.s6": having((0, 1), isolated=[2, 3, 4]),
    "g.graphml": having(("Zürich", "New York"), isolated=["Oslo"]),
    "g.graph": having((1, 2), (2, 3), (3, 4)),
    **dict.fromkeys(["g.mtx", "g.mat", "g.stp", "out.g"], having((1, 2), (2, 3), (3, 4), isolated=[5])),
    **dict.fromkeys(["g.net", "g.gml", "g.gexf"], having(("Zürich", "New York"), isolated=["Oslo"])),
    "g.lgl": having((1, 2), (1, 3), (2, 3), isolated=[4]),
    "sets.dat": ({0, 2}, {1, 3}, {"Terminals": {0, 4}}),
    "g.td": ([[0, 1, 2], [2, 3], [4]], [(0, 1), (1, 2)]),
}


def meaning(path):
    if path.suffix == ".dat":
        return read_sets(str(path), PATH)
    return read_td(str(path), PATH) if path.suffix == ".td" else content(read_graph(str(path)))


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_kind_of_file_survives(saving, tmp_path):
    for name, text in SAMPLES.items():
        (tmp_path / name).write_bytes(SAVINGS[saving](text))
        with noted() as notes:
            assert meaning(tmp_path / name) == MEANINGS[name], name
        assert bool(notes) == (saving == "windows-1252" and not text.isascii()), (name, notes)


@pytest.mark.parametrize("name", ["g.col", "g.gr", "g.stp", "sets.dat", "g.td"])
@pytest.mark.parametrize(
    "change",
    [
        lambda line: line.upper().replace("TERMINALS", "Terminals"),
        lambda line: line.replace(" ", "\t"),
        lambda line: line.replace(" ", ", "),
        lambda line: line.replace(" ", ";") + ";;",
        lambda line: ",".join(f'"{word}"' for word in line.split()),
        lambda line: f'"{line}"',
    ],
    ids=["upper case", "tabs", "commas", "padded cells", "quoted cells", "one cell"],
)
def test_tagged_lines_survive_a_spreadsheet(name, change, tmp_path):
    (tmp_path / name).write_text("\n".join(map(change, SAMPLES[name].splitlines())), encoding="utf-8")
    assert meaning(tmp_path / name) == MEANINGS[name]


def test_a_stray_legacy_byte_leaves_the_rest_of_its_line_alone(tmp_path):
    (tmp_path / "g").write_bytes("Oslo Zürich\n".encode() + b"Li\xe8ge " + "Zürich\n".encode())
    with noted() as notes:
        assert content(read_graph(str(tmp_path / "g"))) == having(("Oslo", "Zürich"), ("Liège", "Zürich"))
    assert "g:2: not UTF-8" in notes[0]


@pytest.mark.parametrize("encoding", ["shift-jis", "gbk", "cp1251", "cp437"])
def test_a_comment_may_be_in_any_code_page(encoding, tmp_path):
    comment = "、。" if encoding in ("shift-jis", "gbk") else "Ѓќ" if encoding == "cp1251" else "üÉ"
    (tmp_path / "g").write_bytes(f"c {comment}\n{SAMPLES['g.gr']}".encode(encoding))
    with noted():
        assert content(read_graph(str(tmp_path / "g"))) == MEANINGS["g.gr"]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVINGS["gzip"](SAMPLES["g.col"]))))
    assert content(read_graph("-")) == MEANINGS["g.col"]
    with pytest.raises(InputError, match="<stdin>: the file is empty"):
        read_graph("-")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04rest", "workbook"),
        (b"%PDF-1.7", "PDF"),
        (b"{\\rtf1 1 2}", "rich text"),
        (b"1 2\n3\x004\n", "g:2: this is binary data"),
        (b"1 2\n\x81 3\n", "g:2: .* unknown encoding"),
        (b"\xff\xfe1", "starts as UTF-16"),
        (SAVINGS["gzip"]("1 2\n" * 50)[:-9], "gzip data is cut short"),
        (SAVINGS["bzip2"]("1 2\n" * 50)[:-9], "bzip2 data is cut short"),
        (SAVINGS["xz"]("1 2\n")[:20] + b"damage" * 9, "xz data is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_named(data, cause, tmp_path):
    (tmp_path / "g").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_text(str(tmp_path / "g"))


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "graph.col").touch()
    with pytest.raises(InputError, match=r"grpah\.col: no such file; did you mean .*graph\.col"):
        read_text(str(tmp_path / "grpah.col"))
    with pytest.raises(InputError, match="is a directory"):
        read_text(str(tmp_path))


def test_writing_replaces_the_whole_file_or_nothing(tmp_path, monkeypatch):
    path = tmp_path / "out.txt"
    write_text(str(path), "Zürich\n")
    assert path.read_bytes() == "Zürich\n".encode()
    with pytest.raises(InputError, match="its directory does not exist"):
        write_text(str(tmp_path / "absent" / "out.txt"), "")

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.replace", full)
    with pytest.raises(InputError, match="no space left"):
        write_text(str(path), "Oslo\n")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("out.txt", "Zürich\n".encode())
    ]
