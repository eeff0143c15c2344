"""Past a limit the refusal is quick and small: each case runs under a cap on memory and processor time."""

import bz2
import gzip
import lzma
import subprocess
import sys

import pytest

from msolreconf.graphs.input_size import MAX_BYTES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux's resource limits")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import read_graph, read_td
from msolreconf.graphs.graph import Graph
for path in sys.argv[1:]:
    try:
        print(read_td(path, Graph([()])) if path.endswith(".td") else read_graph(path).n)
    except InputError as error:
        print(error)
print(*sys.modules)
"""


def capped(*paths):
    """What reading each file gives, and the modules that were loaded."""
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    *results, modules = done.stdout.splitlines()
    return results, set(modules.split())


def test_huge_declared_sizes(tmp_path):
    cases = {
        "a.col": ("p edge 99999999999999 0", "99,999,999,999,999 vertices are more than the limit"),
        "b.col": ("p edge 10000001 0", "more than the limit of 10,000,000"),
        "c.col": (f"p edge {'9' * 5000} 0", "c.col:1: expected 'p edge N M'"),
        "d.col": ("p edge 77 99999999999999", "77"),
        "e.g6": ("~~~~~~~~", "more than the limit"),
        "f.s6": (":~~~~~~~~", "more than the limit"),
        "g.g6": ("~~??~~~~", "more than the limit"),
        "h.g6": ("~~???~~~", "characters for the edges of 262143 vertices"),
        "j.mtx": ("%%MatrixMarket matrix array real general\n9999999 9999999\n1", "is it complete?"),
        "k.txt": ("99999999999 1\n2\n1\n\n\n5", "half an edge"),
        "l.metis": ("99999999999 1\n2\n1", "more than the limit"),
        "m.net": ("*Vertices 99999999999", "more than the limit"),
        "n.stp": ("SECTION Graph\nNodes 99999999999\nEND", "more than the limit"),
        "out.o": ("% bip unweighted\n% 1 9999999 9999999\n1 1", "more than the limit"),
        "i.td": ("s td 99999999999999 1 1\nb 1 1", "bag 2 is missing"),
    }
    for name, (text, _) in cases.items():
        (tmp_path / name).write_text(text)
    results, _ = capped(*(tmp_path / name for name in cases))
    for result, (_, expected) in zip(results, cases.values(), strict=True):
        assert expected in result


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_small_file_that_unpacks_past_the_limit(module, tmp_path):
    piece = 2**20
    (tmp_path / "g").write_bytes(module.compress(b"\n" * piece) * (8 * MAX_BYTES // piece))
    assert "the decompressed text is larger than the limit of 512 MiB" in capped(tmp_path / "g")[0][0]


def test_a_file_past_the_limit(tmp_path):
    with open(tmp_path / "g", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    assert "the file is larger than the limit" in capped(tmp_path / "g")[0][0]


def test_long_lines_take_no_quadratic_time(tmp_path):
    units = ['"', "(", "“", "'a ", "1,", "1 ", " {'", "#", "a:", "graph ", "def a(", '" ', "<"]
    for number, unit in enumerate(units):
        (tmp_path / str(number)).write_text(f"1 2\n2 3\n3 {unit * 60_000}}}\n", encoding="utf-8")
    (tmp_path / "names.td").write_text("s td 1 1 1\nb 1 " + "‘a " * 60_000, encoding="utf-8")
    # `capped` fails if the reader crashes, or reaches the cap on processor time.
    assert len(capped(*tmp_path.iterdir())[0]) == len(units) + 1


def test_a_small_file_loads_no_heavy_module(tmp_path):
    (tmp_path / "g").write_text("p edge 7 1\ne 1 2\n")
    results, modules = capped(tmp_path / "g")
    assert results == ["7"]
    assert modules.isdisjoint({"networkx", "goatd", "csv", "gzip", "json", "difflib", "xml", "unicodedata"})
