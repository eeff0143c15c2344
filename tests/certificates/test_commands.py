"""`check --certificate` and `verify`, as a user runs them."""

import gzip
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

import msolreconf
from msolreconf.solvers.portfolio import certify
from support.commands import spawn

YES = "independent-set g.col s.dat --rule tj"
NO = "independent-set g.col s.dat -k 3"


def test_a_no_is_certified_for_its_own_question_alone(cli):
    run = cli(f"check {NO} --certificate c --json")
    assert (run.status, run.json["certified"], run.json["why_not_certified"]) == (1, True, None)
    assert cli(f"verify {NO} c") == (0, "valid: the target cannot be reached\n", "")
    assert cli(f"verify {NO} c -l 5 --json").json.items() >= {"valid": True, "claim": "no"}.items()
    run = cli("verify independent-set g.col s.dat c -k 2")
    assert run.status == 1 and run.out.startswith("invalid: a step from state")
    assert cli("verify independent-set g.col s.dat c -k 4").status == 2
    assert "certified" not in cli(f"check {NO} --json").json


@pytest.mark.parametrize(
    ("engine", "by"), [("sat", "sat"), ("symbolic", "symbolic"), ("brute", "search proofs sat symbolic")]
)
def test_a_named_engine_certifies_if_it_can(cli, engine, by, monkeypatch):
    monkeypatch.setattr(certify, "_HEAD_START", 600)
    run = cli(f"check {YES} --engine {engine} --certificate c --json")
    assert run.json["engine"] == engine and run.json["certified_by"] in by.split()
    assert cli(f"verify {YES} c") == (0, "valid: 3 steps, shortest\n", "")
    assert cli(f"verify {YES} c -l 2 --json").json.items() >= {"valid": False, "step": 3}.items()


def test_the_claim_is_the_answer_s(cli):
    assert cli(f"check {YES} -l 5 --exactly --certificate c").out.endswith("certified: c\n")
    assert cli(f"verify {YES} -l 5 --exactly c").out == "valid: 5 steps\n"
    assert cli("check independent-set g.col s.dat --tightest --certificate c --format core").out.endswith(
        "c certified: c\n"
    )
    assert cli("verify independent-set g.col s.dat -k 2 c").out == "valid: 6 steps, shortest\n"


def test_without_a_certificate_the_answer_stands_and_no_file_is_left(cli, monkeypatch):
    run = cli(f"check {NO} --certificate c --engine sat --timeout 0.000001 --json")
    assert (run.status, run.json["certified"], run.json["why_not_certified"]) == (
        3,
        False,
        "there is no answer",
    )
    monkeypatch.setattr(certify, "ENGINES", {})
    run = cli(f"check {NO} --certificate c")
    assert run.status == 1 and run.out.endswith("not certified: no engine found an argument\n")
    assert sorted(os.listdir()) == ["g.col", "s.dat"]
    Path("c").write_text("old")
    assert "c is as it was" in cli(f"check {NO} --certificate c").out and Path("c").read_text() == "old"
    assert "would be overwritten" in cli(f"check {NO} --certificate g.col").err


def test_a_limit_or_ctrl_c_while_certifying_keeps_the_answer(cli, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("msolreconf.certificates.certify", interrupted)
        run = cli(f"check {NO} --certificate c --json")
    assert (run.status, run.json["answer"], run.json["certified"]) == (130, "no", False)
    real = certify.certify
    monkeypatch.setattr(
        "msolreconf.certificates.certify",
        lambda q, a, e, limits, _: real(q, a, e, limits._replace(seconds=0)),
    )
    run = cli(f"check {NO} --certificate c")
    assert run.status == 1 and "not certified: the time limit" in run.out and not os.path.exists("c")


def patched(patch, line):
    script = f"import sys\nfrom msolreconf.cli import main\n{patch}\nsys.exit(main())"
    return spawn("-c", script, *line.split(), command=[sys.executable])


PLANTED = """
from msolreconf.compiler import formula, passes, walker
def inline(statement, free, build, right=passes.inline):
    def off(one):
        is_near = isinstance(one, formula.Near)
        return build.near(one.left, one.right, one.radius + {}, one.positive) if is_near else one
    return walker.rewrite(right(statement, free, build), build, off)
passes.inline = inline
"""


@pytest.mark.parametrize(("fault", "ends", "wrong"), [(1, "e --target f", 1), (-1, "d --target g", 0)])
def test_the_checker_catches_a_fault_in_a_pass_that_fools_the_cross_check(cli, fault, ends, wrong):
    """The pass that writes out distances is off by one."""
    Path("p.msol").write_text("label T  maximize X: forall x in X, t in T. dist(x, t) > 2")
    Path("g.txt").write_text("a b\nb c\nc d\nd e\nd f\nc g\n")
    line = f"p.msol g.txt --label T=a --rule ts --start {ends}"
    assert cli(f"check {line}").status == 1 - wrong
    fooled = patched(PLANTED.format(fault), f"check {line} --cross-check --json")
    assert fooled.status == wrong and fooled.json["cross_checked"]
    caught = patched(PLANTED.format(fault), f"check {line} --cross-check --certificate c")
    assert caught.status == 4 and "the checker rejects" in caught.err and not os.path.exists("c")
    if not wrong:
        Path("answer").write_text(fooled.out)
        assert patched(PLANTED.format(fault), f"verify {line} answer").status == 0
        assert patched(PLANTED.format(fault), f"verify {line} answer --checker").status == 1


@pytest.mark.parametrize(
    ("answer", "status", "said"),
    [
        ('[{"remove": 6, "add": 5}]', 1, "the set after step 1 is not feasible\n"),
        ('[{"remove": 6}]', 1, "step 1 is not a step of the rule tj"),
        ('[{"remove": 1, "add": 2}]', 1, "step 1 removes what the set lacks"),
        ("a YES\na 3 6 7\na 3 6 7\n", 1, "step 1 is not a step"),
        ("a YES\na 3 6\n", 1, "does not begin with the start"),
        ("[]", 1, "does not end at the target"),
        ("no", 2, "check --certificate"),
    ],
)
def test_the_checker_names_a_sequence_s_first_flaw(cli, answer, status, said):
    Path("a").write_text(answer)
    run = cli(f"verify {YES} a --checker")
    assert run.status == status and said in run.out + run.err


def test_the_checker_replays_set_quantifiers_and_judges_the_ends(cli):
    line = "induced-bipartite g.col --start 1,2,3 --target 4,5,6"
    Path("a").write_text(cli(f"check {line} --json").out)
    assert cli(f"verify {line} a --checker") == (0, "valid: 6 steps\n", "")
    run = cli("verify connected-dominating-set g.col a --start 1,2,3,4 --target 1,2,4 --checker")
    assert run == (2, "", "error: the target set is not feasible\n")


def solved(path):
    with Glucose4(bootstrap_with=CNF(from_file=path)) as solver:
        return solver.solve()


def test_the_obligations_are_unsatisfiable_just_if_the_certificate_holds(cli):
    cli(f"check {YES} --certificate c --engine search")
    assert cli(f"verify {YES} c --obligations right").status == 0
    assert [solved(path) for path in sorted(Path("right").iterdir())] == [False, False]
    cli(f"check {NO} --certificate c --engine search")
    assert cli("verify independent-set g.col s.dat c -k 2 --obligations wrong").status == 1
    assert solved("wrong/1-of-1.cnf")
    for folder in "wrong", "g.col", "g.col/below", "", "x" * 400:
        assert "need a new or empty folder" in cli(f"verify {NO} c --obligations", folder).err


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="drat-trim is not installed")
def test_an_outside_checker_accepts_drat_proofs_of_the_obligations(cli):
    cli(f"check {YES} --certificate c")
    cli(f"verify {YES} c --obligations cnf")
    for path in "cnf/1-of-2.cnf", "cnf/2-of-2.cnf":
        with Glucose4(bootstrap_with=CNF(from_file=path), with_proof=True) as solver:
            assert not solver.solve()
            Path("proof").write_text("\n".join([*solver.get_proof(), "0", ""]))
        assert (
            "s VERIFIED"
            in subprocess.run(["drat-trim", path, "proof"], capture_output=True, text=True).stdout
        )


def test_a_cut_file_is_bad_input(cli):
    cli(f"check {YES} --certificate c --engine search")
    text = Path("c").read_text().rstrip()
    for length in 0, 1, 10, 30, len(text) // 2, len(text) - 1:
        Path("cut").write_text(text[:length])
        run = cli(f"verify {YES} cut")
        assert (run.status, run.out) == (2, "") and run.err.startswith("error: cut")
        assert length < 30 or "damaged or cut short" in run.err
    Path("c.gz").write_bytes(gzip.compress(json.dumps(json.loads(text), indent=1, sort_keys=True).encode()))
    assert cli(f"verify {YES} c.gz").status == 0


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ('certificate":1', 'certificate":2', 2, "a newer msolreconf"),
        ('certificate":1', 'certificate":true', 2, "must be a whole number"),
        ('"claim":"no"', '"claim":"shortest"', 2, "must have just sequence and argument"),
        ('"time":0', '"time":-1', 2, "['argument']['states'][0]['time'] must be a whole number"),
        ('"time":0', '"time":0,"tine":0', 2, "unknown key 'tine'"),
        ('"time":0', '"time":' + "9" * 5000, 2, "too long a number"),
        ('"time":0', '"time":' + "[" * 100_000, 2, "nested too deep"),
        ('"diagram":[]', '"diagram":[[0,2,2]]', 2, "['diagram'][0] must be"),
        ('"7"', '"8"', 1, "which this one lacks"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_damage_is_named(cli, old, new, status, said):
    Path("c").write_text(
        Path(__file__).with_name("version-1").joinpath("no.json").read_text().replace(old, new)
    )
    run = cli(f"verify {NO} c")
    assert run.status == status and said in run.out + run.err


def test_the_limits_give_no_verdict(cli):
    cli(f"check {NO} --certificate c")
    run = patched("from msolreconf.checker import reading; reading.MOST_CHARACTERS = 50", f"verify {NO} c")
    assert run.status == 2 and "larger than the limit" in run.err
    small = "from msolreconf.checker import circuit; circuit.MOST_CLAUSES = 20"
    run = patched(small, f"verify {NO} c")
    assert run.status == 3 and "limit of 20 clauses" in run.out
    run = patched(small, f"check {NO} --certificate d")
    assert run.status == 1 and "not certified: an obligation would pass" in run.out
    run = cli(f"verify {NO} c --timeout 0.000001 --json")
    assert (run.status, run.json["valid"]) == (3, None)


def test_a_state_s_clauses_count_towards_the_limit_and_a_repeated_one_counts_once(cli):
    Path("path").write_text("".join(f"{v} {v + 1}\n" for v in range(3000)))
    argument = {"origin": "start", "period": 1, "layouts": [{"parts": [], "free": []}]}
    for following, status in ([0] * 20_000, 1), ([*range(20_000)], 3):
        states = [{"time": 0, "next": following}, *[{"time": 0}] * max(following)]
        top = {"msolreconf-certificate": 1, "claim": "no", "elements": []}
        Path("c").write_text(json.dumps(top | {"argument": argument | {"states": states}}))
        assert cli("verify independent-set path c --start 1 --target 3").status == status


def test_many_quantifiers_and_many_tokens(cli):
    Path("p.msol").write_text(f"maximize X: independent(X) and {'exists y. ' * 60} true")
    line = f"p.msol g.col --start 6,7 --target 1,4 --rule tj --tokens {10**400}"
    assert cli(f"check {line} --certificate c --json").json["certified"]
    cli(f"check {NO} --certificate c")
    assert cli(f"verify {YES} c --tokens {10**400}").status == 1


def test_the_order_of_a_graph_s_file_does_not_matter(cli):
    Path("one").write_text("a b\nb c\nc d\nd a\nd e\n")
    Path("other").write_text("e d\na d\nd c\nb a\nc b\n")
    line = "--start a-b,c-d --target a-d,b-c --rule ts -l 2"
    assert cli(f"check matching one {line} --certificate c --json").json["certified"]
    assert cli(f"verify matching other {line} c").out == "valid: no sequence of up to 2 steps\n"


def test_the_api(tmp_path):
    ring, path = nx.cycle_graph([(0, 0), 1, "1", frozenset()]), tmp_path / "c"
    question = "independent-set", ring, [(0, 0), "1"], [1, frozenset()]
    result = msolreconf.check(*question, rule="tj", certificate=path)
    assert not result and result.certified and result.to_json()["certified"]
    assert not msolreconf.check(*question, rule="tj").certified
    for given in path, str(path), json.loads(path.read_text()):
        verdict = msolreconf.verify(*question, given, rule="tj", checker=True)
        assert verdict and (verdict.claim, verdict.length) == ("no", None)
    assert not msolreconf.verify(*question, path, obligations=tmp_path / "cnf") and os.listdir(
        tmp_path / "cnf"
    )
    with pytest.raises(msolreconf.UnknownAnswer):
        msolreconf.verify(*question, path, rule="tj", timeout=1e-9)
    with pytest.raises(msolreconf.InputError, match="must be a path"):
        msolreconf.check(*question, certificate=True)
    for given, cause in ("absent", "no such file"), ({"msolreconf-certificate": {1}}, "not JSON data"):
        with pytest.raises(msolreconf.InputError, match=cause):
            msolreconf.verify(*question, given)
