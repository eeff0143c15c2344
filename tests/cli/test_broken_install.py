"""A library is missing, or something else answers to the name pysat."""

import sys
from pathlib import Path

import networkx as nx
import pytest

import msolreconf
from msolreconf.base.libraries import sat_solvers
from support.commands import spawn

NAMESAKE = "raise SystemExit('imported')\nfrom pysat._instrument import Instrument\n"
CHECK = "check independent-set g.col s.dat -k 2"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Puts files first on the path, of this process and of its workers, with python-sat not yet imported."""
    for name in [name for name in sys.modules if name.split(".")[0] == "pysat"]:
        monkeypatch.delitem(sys.modules, name)

    def install(files):
        for name, text in files.items():
            (path := tmp_path / "site" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        monkeypatch.syspath_prepend(tmp_path / "site")

    return install


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"pysat/__init__.py": NAMESAKE}, "unrelated package pysat, in .*site/pysat, shadows python-sat"),
        ({"pysat/__init__.py": NAMESAKE, "pysat/solvers.py": ""}, "(?s)has overwritten .* uninstall pysat"),
        ({"pysat.py": "raise SystemExit"}, "site/pysat.py shadows python-sat.*Rename"),
        ({"pysat/__init__.py": ""}, "site/pysat shadows python-sat"),
    ],
)
def test_the_api_names_what_took_the_place_of_python_sat(site, files, said):
    site(files)
    with pytest.raises(ImportError, match=said) as caught:
        msolreconf.check("independent-set", nx.path_graph(3), [0], [1], engine="sat")
    assert isinstance(caught.value, msolreconf.Error)


@pytest.mark.parametrize("leftover", [[], ["pysat/__pycache__/left"]])
def test_a_missing_python_sat_is_named(site, tmp_path, monkeypatch, leftover):
    site(dict.fromkeys(leftover, ""))
    monkeypatch.setattr(sys, "path", [path for path in sys.path if not Path(path, "pysat/card.py").exists()])
    with pytest.raises(ImportError, match=r"(?s)python-sat is not installed.*pip install .*python-sat$"):
        sat_solvers()


@pytest.mark.parametrize(
    "line",
    [
        f"{CHECK} --engine sat --json",
        f"{CHECK} --engine sat --cross-check",
        "check independent-set g.col s.dat -k 3 --engine search --certificate proof.json",
        "verify independent-set g.col s.dat answer.json --checker",
        "solve independent-set g.col --engine sat",
        "solve independent-set many.g6 --engine sat --jobs 1",
        "solve independent-set many.g6 --engine sat --jobs 2",
        "list independent-set g.col --engine sat",
        "batch cases.csv --problem independent-set --graph g.col --sets s.dat --engine sat",
    ],
)
def test_each_command_says_it_once_and_exits_with_2(cli, site, line):
    Path("answer.json").write_text(cli(f"{CHECK} --engine brute --json").out)
    Path("many.g6").write_text("Bw\nBo\nCF\n")
    Path("cases.csv").write_text("k\n1\n2\n")
    site({"pysat/__init__.py": NAMESAKE})
    run = cli(line)
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith("error: the unrelated package pysat") and run.err.count("error:") == 1
    # No row is recorded, so the same command runs them all once the install is mended.
    assert not "".join(path.read_text() for path in Path().glob("*.jsonl"))


def test_another_missing_library_is_no_fault_of_ours(cli):
    script = "import sys; sys.modules['lark'] = None; from msolreconf.cli import main; sys.exit(main())"
    Path("new.msol").write_text("minimize X: this is not in the cache")
    run = spawn("check", "new.msol", command=[sys.executable, "-c", script])
    assert run.status == 2 and run.err.startswith("error: lark is not installed")
