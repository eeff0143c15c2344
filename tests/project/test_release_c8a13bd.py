"""What commit c8a13bd did and saved still holds. The files in `released/c8a13bd/` never change."""

import json
import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).parent / "released/c8a13bd"
TILINGS = "perfect-matching ladder.txt tilings.dat --rule tj"
SPARSE = "sparse.msol ladder.txt --param d=1"


@pytest.fixture(autouse=True)
def among_the_files(cli):
    shutil.copytree(RELEASED, ".", dirs_exist_ok=True)


def saved(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize(
    ("claim", "question", "another"),
    [
        ("no", TILINGS, "--tokens 2"),
        ("shortest", f"{TILINGS} --tokens 2", "-l 1"),
        ("yes", f"{SPARSE} --start a,b --target e,f -l 6 --exactly", "-k 1"),
    ],
)
def test_certificates_prove_their_own_question_alone(cli, claim, question, another):
    run = cli(f"verify {question} {claim}.json --json")
    assert (run.status, run.json["claim"]) == (0, claim)
    assert cli(f"verify {question} {claim}.json {another}").status == 1


@pytest.mark.parametrize("answer", ["tilings.json", "tilings.out"])
def test_an_answer_on_edges_with_tokens_verifies(cli, answer):
    assert cli(f"verify {TILINGS} --tokens 2 {answer}") == (0, "valid: 2 steps\n", "")


def test_that_answer_is_given_with_the_same_keys(cli):
    then, now = saved("tilings.json"), cli(f"check {TILINGS} --tokens 2 --certificate new --json").json
    assert now.keys() >= then.keys()
    del then["engine"], then["certified_by"]
    assert now.items() >= then.items()


def test_explore_gives_the_saved_facts(cli):
    then = saved("explored.json")
    now = cli(f"explore {SPARSE} --rule ts --size 3 --start a,b,f --diameter --json").json
    assert now.keys() >= then.keys() and now["farthest"].keys() >= then["farthest"].keys()
    # Several sets are as far apart, and any engine may be the first.
    assert now["farthest"]["distance"] == then.pop("farthest")["distance"]
    assert list(map(len, now["diameter_sets"])) == list(map(len, then.pop("diameter_sets")))
    del then["engine"]
    assert now.items() >= then.items()


def test_the_exported_graph_opens(cli):
    found, then = cli("explore clique sets.csv --json").json, saved("explored.json")
    assert (found["n"], found["m"]) == (then["sets"], then["moves"])


def test_batch_results_with_parameters_resume(cli):
    then = Path("cases.jsonl").read_text()
    with open("cases.csv", "a") as table:
        table.write("new,sparse.msol,ladder.txt,,a c e,b d f,tj,,,2\n")
    run = cli("batch cases.csv")
    assert (run.status, run.out) == (0, "cases.jsonl: 4 yes, 1 no\n")
    now = Path("cases.jsonl").read_text()
    added = json.loads(now.removeprefix(then))
    assert added["row"]["param d"] == "2" and added.keys() >= json.loads(then.splitlines()[0]).keys()
