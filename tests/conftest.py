import pytest

from msolreconf.cli import main
from support.commands import GRAPH, SETS, Run


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in a folder that holds g.col and s.dat."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)

    def run(line, *more):
        status = main([*line.split(), *more])
        return Run(status, *capsys.readouterr())

    return run
