"""What commit be59ec8 did and saved still holds. The files in `released/be59ec8/` never change."""

import json
import pickle
import shlex
import shutil
from pathlib import Path

import pytest

from msolreconf.cli import main

RELEASED = Path(__file__).parent / "released/be59ec8"
ASK = "relay.msol ring.col ring.dat -k 5"


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command among copies of the files, and gives its status and output."""
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "released"))
    return lambda line: (main(shlex.split(line)), capsys.readouterr().out)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        (f"check {ASK}", 0),
        (f"check {ASK} -l 2", 1),
        (f"check {ASK} --engine proofs", 2),
        (f"check {ASK} --engine sat --timeout 0.000001", 3),
        ("solve relay.msol ring.col ring.dat -k 1", 1),
        ("count relay.msol ring.col ring.dat -k 1", 0),
        ("verify relay.msol ring.col ring.dat answer.json -k 5 -l 2", 1),
    ],
)
def test_exit_codes(cli, line, status):
    assert cli(line)[0] == status


def test_a_problem_file_gives_the_saved_answer(cli):
    saved, now = (
        json.loads(Path("answer.json").read_text()),
        json.loads(cli(f"check {ASK} --engine sat --json")[1]),
    )
    assert len(now["steps"]) == len(saved.pop("steps")) and now.items() >= saved.items()


def test_a_compiled_formula_is_printed_and_read_as_before(cli):
    assert cli("compile relay.msol --sigma=+-") == (0, Path("omega.msol").read_text())
    assert cli("count omega.msol ring.col --label Gateways=1 --label Start=1,2,3,6") == (0, "5\n")


@pytest.mark.parametrize("answer", ["answer.json", "answer.out"])
def test_saved_answers_verify(cli, answer):
    status, out = cli(f"verify relay.msol ring.col ring.dat {answer} -k 5 --json")
    assert (status, json.loads(out)["length"]) == (0, 4)


def test_batch_results_resume(cli):
    saved = Path("cases.jsonl").read_text()
    with open("cases.csv", "a") as table:
        table.write("new,clique,ring.col,,1,2,,,,,,\n")
    assert cli("batch cases.csv") == (3, "cases.jsonl: 3 yes, 1 no, 1 unknown\n")
    now = Path("cases.jsonl").read_text()
    assert now.startswith(saved) and json.loads(now.removeprefix(saved))["row"]["name"] == "new"


def test_a_saved_instance_has_its_recorded_answer(cli):
    record = json.loads(Path("instance/question.json").read_text())
    answer = json.loads(cli(record["check"].removeprefix("msolreconf") + " --json")[1])
    assert (answer["answer"], answer["length"]) == (record["answer"], record["distance"])


def test_a_pickled_result_opens():
    result = pickle.loads((RELEASED / "result.pickle").read_bytes())
    assert result.steps == [("a", "b"), ("b", "c")] and result.to_json()["rule"] == "ts"
    assert str(result).startswith("yes: 2 steps") and "token sliding" in result.to_html()


def test_the_oracle_keeps_its_keys_and_saves_one_failure_in_the_folder_itself(cli):
    status, out = cli("oracle relay.msol --solver 'echo {graph} {sets}' --json")
    report = json.loads(out)
    assert status == 1 and {"version", "ok", "cases", "kinds", "unknown", "failure"} <= report.keys()
    assert {"kind", "detail", "confirmed_by", "repeat", "check", "distance"} <= report["failure"].keys()
    assert json.loads(Path("oracle-failure/question.json").read_text()) == report["failure"]
