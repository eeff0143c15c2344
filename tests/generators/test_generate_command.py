"""What `msolreconf generate` writes, `check` reads, and answers as promised."""

import errno
import io
import json
import shlex
from pathlib import Path

import pytest

from msolreconf.cli import main
from msolreconf.oracle import files
from support.data import TOP

BUILT_IN = sorted(path.stem for path in (TOP / "msol" / "problems").glob("*.msol"))
# Random graphs seldom have such a set, and no token of one can move alone.
ON_GRIDS = {"perfect-matching": 2, "hamiltonian-cycle": 4}


@pytest.fixture
def generate(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(arguments, engine="search"):
        assert main(["generate", *arguments.split(), "--json"]) == 0
        facts = json.loads(capfd.readouterr().out)
        assert facts == json.loads(Path("instance/question.json").read_text())
        status = main([*shlex.split(facts["check"])[1:], "--json", "--engine", engine])
        answer = json.loads(capfd.readouterr().out)
        assert (status, answer["answer"]) == ({"yes": 0, "no": 1}[facts["answer"]], facts["answer"])
        assert answer["length"] == (facts["distance"] if status == 0 else None)
        return facts

    return run


def contents():
    return {path.name: path.read_text() for path in Path("instance").iterdir()}


@pytest.mark.parametrize("problem", [name for name in BUILT_IN if name not in ON_GRIDS])
def test_every_built_in_problem_gets_sets_that_differ_as_asked(generate, problem):
    family, rule = [("ktree", "tar"), ("planar", "tj"), ("planar", "tar"), ("ktree", "ts")][len(problem) % 4]
    if problem in ("independent-dominating-set", "spanning-tree"):
        rule = "tj"  # No such set holds another, so under tar none can move.
    facts = generate(f"{family} {problem} -n 60 --rule {rule} --difference 4 --slack 1")
    start, target = (set(line.split()[1:]) for line in contents()["sets.dat"].splitlines()[:2])
    assert len(start ^ target) == 4
    assert (facts["vertices"], facts["max_steps"]) == (60, 5 if rule == "tar" else 3)


@pytest.mark.parametrize(("problem", "tokens"), [*ON_GRIDS.items(), ("vertex-cover", 3)])
def test_several_tokens_move_in_each_planted_step(generate, problem, tokens):
    facts = generate(
        f"grid {problem} --rows 6 --columns 6 --rule tj --tokens {tokens} --difference {4 * tokens}"
    )
    start, target = (set(line.split()[1:]) for line in contents()["sets.dat"].splitlines())
    assert (len(start ^ target), facts["distance"], facts["tokens"]) == (4 * tokens, 2, tokens)
    assert (facts["vertices"], facts["edges"]) == (36, 60)


@pytest.mark.parametrize(
    ("arguments", "distance"),
    [("perfect-matching --rule tj --tokens 2", 3), ("spanning-tree --rule ts --difference 2", 2)],
)
def test_a_set_of_edges_gets_a_detour(generate, arguments, distance):
    facts = generate(f"grid {arguments} --rows 4 --columns 6 --detour")
    start, target = (set(line.split()[1:]) for line in contents()["sets.dat"].splitlines())
    assert facts["distance"] == len(start - target) // facts["tokens"] + 1 == distance


def test_labels_of_both_sorts_and_parameters_are_written(generate):
    Path("open.msol").write_text(
        "param c = 1 label Closed subset E label Ends maximize M subset E: "
        "(forall v. |edges(v) inter M| <= c) and M inter Closed = empty and Ends subset ends(M)"
    )
    facts = generate("ktree open.msol -n 20 --param c=2 --label-size 3")
    closed, ends = (line.split()[2:] for line in contents()["sets.dat"].splitlines()[2:])
    assert [word.count("-") for word in closed + ends] == [1, 1, 1, 0, 0, 0]
    assert facts["params"] == {"c": 2} and contents()["graph.td"].split()[4] == "20"


def test_a_vertex_problem_may_quantify_over_edges(generate):
    Path("paired.msol").write_text(
        "minimize X: dominating(X) and exists M subset E. matching(M) and ends(M) = X"
    )
    assert generate("grid paired.msol --rows 4 --columns 5 --rule tj --difference 4")["distance"] == 2


def test_a_formula_that_no_greedy_set_satisfies(generate):
    Path("odd.msol").write_text(
        "label Split minimize X: forall x in Split. exists y in X, z in V \\ X. E(x, y) and E(x, z)"
    )
    assert generate("grid odd.msol --difference 3 --label-size 80")["distance"] == 3


def test_too_few_steps_make_a_no(generate):
    assert generate("grid independent-set --rows 3 --slack -1")["answer"] == "no"


@pytest.mark.parametrize(
    ("arguments", "distance"),
    [
        ("grid independent-set --rule tj", 4),
        ("grid dominating-set --rule TS --difference 4", 3),
        ("grid connected-dominating-set", 8),
        ("ktree vertex-cover --difference 5", 7),
        ("ktree induced-forest --rule ts", 4),
        ("planar steiner-set --difference 4", 6),
        ("planar clique --rule tj", 4),
    ],
)
def test_a_detour_is_the_next_length_above_what_the_difference_takes(generate, arguments, distance):
    facts = generate(f"{arguments} --detour")
    start, target = (set(line.split()[1:]) for line in contents()["sets.dat"].splitlines()[:2])
    direct = len(start ^ target) + 2 if facts["rule"] == "tar" else len(start - target) + 1
    assert facts["distance"] == facts["max_steps"] == direct == distance
    assert generate(f"{arguments} --detour --slack -1", "sat")["answer"] == "no"


def test_a_problem_from_standard_input_is_asked_for_there_again(generate, monkeypatch, capfd):
    monkeypatch.setattr("sys.stdin", io.StringIO("maximize X: independent(X)"))
    assert main(["generate", "grid", "-", "-o", "here"]) == 0
    assert "msolreconf check - here/graph.col" in capfd.readouterr().out


def test_small_questions_are_of_the_kind_asked(generate):
    facts = generate("small dominating-set --kind l-one-below")
    assert facts["max_steps"] == facts["distance"] - 1


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        ("h-words feedback-vertex-set --length 3", "yes"),
        ("h-words induced-bipartite --length 3 --answer no", "no"),
        ("h-words odd-cycle-transversal --length 2", "yes"),
        ("h-words induced-forest --length 2", "yes"),
        ("thue independent-set --symbols 2 --length 2 --full", "yes"),
        ("thue vertex-cover --length 2 --answer no", "no"),
        ("machine vertex-cover --word 1", "no"),
        ("machine independent-set --machine counter --word 0", "yes"),
    ],
)
def test_the_reductions_have_the_promised_answer_and_distance(generate, arguments, answer):
    assert generate(arguments)["answer"] == answer


def test_the_reductions_know_a_problem_by_its_formula(generate):
    Path("mine.msol").write_text("maximize Y: not exists a in Y, b in Y. E(b, a)")
    generate("h-words mine.msol")
    mine = contents()["sets.dat"]
    generate("h-words independent-set")
    assert contents()["sets.dat"] == mine


def test_the_seed_decides_the_files_and_none_is_left_from_before(generate):
    generate("ktree -n 30 --seed 1")
    first = contents()
    generate("planar -n 30 --seed 1")
    assert sorted(contents()) == ["graph.col", "question.json", "sets.dat"]
    generate("ktree -n 30 --seed 2")
    assert contents() != first
    generate("ktree -n 30 --seed 1")
    assert contents() == first


def test_a_full_disk_leaves_everything_as_it_was(generate, monkeypatch, capfd):
    generate("grid")
    before = contents()

    def open_until_full(path, *args, **options):
        if path.endswith("question.json"):
            raise OSError(errno.ENOSPC, "No space left on device")
        return open(path, *args, **options)

    monkeypatch.setattr(files, "open", open_until_full, raising=False)
    assert main(["generate", "ktree"]) == main(["generate", "ktree", "--out", "new"]) == 2
    assert "no space left" in capfd.readouterr().err
    assert contents() == before and not Path("new").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ktree -n 99999999999", "limit"),
        ("ktree -n 1000000 --width 100000", "limit"),
        ("grid --rows 0 --difference 0", "at least one vertex"),
        ("grid --difference 101", "cannot differ"),
        ("grid --rule tj --difference 3", "must be even"),
        ("grid --slack -7", "negative"),
        ("grid clique --rows 3 --columns 3 --difference 5", "smaller --difference"),
        ("grid total-dominating-set --rows 1 --columns 1 --difference 1", "no feasible set"),
        ("grid --detour --difference 12", "1 to 10"),
        ("grid clique --detour --rows 2 --columns 2 --difference 1", "no forced detour"),
        ("ktree --wid 2", "unrecognized arguments"),
        ("ktree -n 1e3", "expected a whole number"),
        ("machine --machine evn", "machines even, counter"),
        ("small --kind odd", "forced-detour"),
        ("h-words --length 100000000", "length of 1 to"),
        ("thue --symbols 5000", "2 to 100 symbols"),
        ("machine clique", "lead only to"),
        ("h-words matching", "lead only to"),
        ("grid matching --rows 1 --columns 1", "at least one edge"),
        ("grid matching --difference 181", "181 of 180 edges"),
        ("grid spanning-tree --rows 3", "no sequence that changes 2 edges"),
        ("grid perfect-matching --rows 3 --columns 3", "no feasible set"),
        ("grid --tokens 2", "only under rule tj"),
        ("grid --rule tj --tokens 3 --detour", "only --tokens 2"),
        ("grid --param c=2", "parameter"),
        ("machine --machine absent.tm", "no such file"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(generate, capfd, tmp_path, arguments, message):
    assert main(["generate", *arguments.split()]) == 2
    assert message in capfd.readouterr().err
    assert not list(tmp_path.iterdir())
