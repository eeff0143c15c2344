"""The diagram library aborts if it cannot reserve what it asks for."""

from support.commands import GRAPH, SETS, spawn


def test_the_engine_answers_under_a_cap_on_address_space(tmp_path):
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)
    words = "check independent-set g.col s.dat --rule tj --engine symbolic --json"
    run = spawn(*words.split(), cwd=tmp_path, megabytes=600)
    assert (run.status, run.json["length"]) == (0, 3)
