"""Mutants are made at every site, run apart from the real modules, and are counted by what they do."""

import json
import sys
from functools import partial

import pytest

from benchmarks.mutants.__main__ import main
from benchmarks.mutants.mutation import Program
from benchmarks.mutants.questions import (
    PROBLEMS,
    WITNESSES,
    Witnesses,
    oracle_case,
    read_witnesses,
    reference_cases,
    write_witnesses,
)
from benchmarks.mutants.trial import (
    CRASH,
    SAME,
    SLOW,
    WRONG,
    Reference,
    cases_to_catch,
    effect_on,
    engine_of,
    signature_program,
)
from benchmarks.report import sections
from benchmarks.results import Results, Run
from benchmarks.running import run_campaign
from msolreconf.answers import Claim

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")


def test_each_site_is_mutated_in_a_private_copy(tmp_path, monkeypatch):
    source = 'def f(a: int = 1):\n    "Text."\n    if a in (7,):\n        return a + 4\n    return\n'
    (tmp_path / "inner_toy.py").write_text(source)
    (tmp_path / "outer_toy.py").write_text("from inner_toy import f\n")
    monkeypatch.syspath_prepend(tmp_path)
    program = Program(["inner_toy", "outer_toy"])
    mutants = program.mutants
    values = {line: [] for line in (None, 3, 4, 5)}
    for mutant in mutants:
        values[mutant.statement and mutant.statement[1]].append(program.mutated(mutant).f(7))
    assert values == {None: [11, 11], 3: [11, *[None] * 4], 4: [None, 7, 4, 3, 12, 10], 5: [11]}
    assert "inner_toy:4: `a + 4` → `a - 4`" in [mutant.description for mutant in mutants]
    assert sys.modules["outer_toy"].f(7) == 11 and (tmp_path / "inner_toy.py").read_text() == source
    reached = set()
    assert program.probed(reached).f(0) is None
    assert {line for _, line in reached} >= {3, 5} and ("inner_toy", 4) not in reached


def test_wrong_answers_crashes_and_time_outs_are_told_apart(monkeypatch):
    def endless(question):
        while True:
            pass

    monkeypatch.setattr("benchmarks.mutants.trial._SECONDS", 0.02)
    case = oracle_case("vertex-cover", 0, 1)
    engines = endless, lambda _: 1 / 0, lambda _: Claim("no"), lambda _: Claim("yes", case.steps)
    assert [effect_on(engine, case) for engine in engines] == [SLOW, CRASH, WRONG, SAME]
    assert cases_to_catch(endless, "vertex-cover", 0) is None
    assert cases_to_catch(engines[1], "vertex-cover", 0) == 1


def test_a_fault_of_one_property_is_tested_on_a_problem_that_has_it():
    program = signature_program()
    reference = Reference(program, read_witnesses(WITNESSES).cases)
    mutants = program.mutants
    assert len({mutant.module for mutant in mutants}) == 5
    [mutant] = [one for one in mutants if one.description.endswith("`view & neighbours` → `False`")]
    engine = engine_of(partial(program.mutated, mutant))
    effect, problem, _ = reference.finding(mutant, engine)
    assert effect == WRONG and problem in ("vertex-cover", "independent-set")
    assert cases_to_catch(engine, problem, 0) <= 50


def test_witnesses_are_read_as_they_were_written(tmp_path):
    def facts(witnesses):
        cases = [case for own in witnesses.cases.values() for case in own]
        return [(q.graph.adj, q.td.bags, q.start, q.k, q.sigma, *rest) for q, *rest in cases]

    witnesses = Witnesses(8, {problem: list(reference_cases(problem, 0, 8)) for problem in PROBLEMS})
    write_witnesses(tmp_path / "w", witnesses)
    assert facts(read_witnesses(tmp_path / "w")) == facts(witnesses)


def test_only_the_reference_decides_which_mutants_count(tmp_path, capsys):
    def figures():
        main(["6", "--witnesses", str(tmp_path / "w"), "--seeds", "0"])
        return json.loads(capsys.readouterr().out.splitlines()[-1])

    write_witnesses(tmp_path / "w", Witnesses(0, {}))
    assert figures() == {"seeds": 1, "questions": 0, "same": 6}
    main(["6", "--witnesses", str(tmp_path / "w"), "--extend", "20"])
    after = figures()
    assert after["questions"] == 120 and after["wrong"] == after["wrong 200"] > 0


def test_a_sample_of_the_suite_is_recorded_once(tmp_path):
    [run] = run_campaign("mutants", Results(tmp_path / "r"), sample=3)
    assert run.solved and "Of 3 mutants" in sections([run])["mutants"]
    assert not list(run_campaign("mutants", Results(tmp_path / "r"), sample=3))


def test_the_report_gives_wrong_answers_apart_from_crashes():
    counts = {"seeds": 2, "questions": 6000, "wrong": 10, "crash": 5, "same": 4, "slow": 1}
    caught = {"wrong 50": 12, "wrong 200": 17, "crash 50": 9, "crash 200": 10}
    blank = dict.fromkeys(["total", "limit", "cores", "seconds", "megabytes"], 1)
    run = Run(
        suite="mutants", solver="", case="", group="", status="solved", figures=counts | caught, **blank
    )
    text = sections([run])["mutants"]
    assert "| a wrong answer | 10 | 60.0% | 85.0% |\n| only crashes | 5 | 90.0% | 100.0% |" in text
    assert "| either | 15 | 70.0% | 90.0% |" in text
    assert "Of 20 mutants, 4 changed no answer to the 6,000 reference questions, and 1 only ran" in text
