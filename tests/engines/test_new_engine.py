"""One module and one registry entry make an engine that is raced, cross-checked and given exact lengths."""

from collections import Counter
from random import Random

import networkx as nx
import pytest

import msolreconf
from msolreconf.base.records import replace
from msolreconf.cli import main
from msolreconf.compiler.formula import Induced
from msolreconf.compiler.walker import subformulas
from msolreconf.solvers.portfolio import attempts, auto
from msolreconf.solvers.portfolio.engine import Engine, Slot
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.portfolio.run import run
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.processes.race import Race
from msolreconf.solvers.question.rules import RULES, TAR
from support.commands import GRAPH, SETS
from support.questions import assert_agrees, random_question

TOY = Engine(name="toy", module="support.toy", rules=RULES, check=lambda _: [Slot()], cross_check=Slot())
CYCLE = "induced-forest", nx.cycle_graph(4), {0, 1, 2}, {1, 2, 3}


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(ENGINES, "toy", TOY)


def test_it_is_raced_beside_the_others(monkeypatch):
    monkeypatch.setattr(auto, "at_once", lambda *_: attempts.UNSUITED)
    question, running, leave = random_question(Random(1)), set(), Race.__exit__
    monkeypatch.setattr(
        Race, "__exit__", lambda race, *how: running.update(race.progress) or leave(race, *how)
    )
    assert_agrees(question, run(question, limits=Limits(jobs=8)))
    assert {"toy", "search"} <= running
    for name in ENGINES.keys() - {"toy"}:
        monkeypatch.setitem(ENGINES, name, replace(ENGINES[name], check=None))
    result = msolreconf.check(*CYCLE)
    assert (result.engine, result.length) == ("toy", 2)


def test_it_is_cross_checked_and_checks_others(monkeypatch):
    result = msolreconf.check(*CYCLE, engine="toy", cross_check=True)
    assert (result.engine, result.length, result.confirmed_by) == ("toy", 2, "sat")
    for name in ENGINES.keys() - {"toy"}:
        monkeypatch.setitem(ENGINES, name, replace(ENGINES[name], cross_check=None))
    assert msolreconf.check(*CYCLE, engine="sat", cross_check=True).confirmed_by == "toy"


@pytest.mark.parametrize(
    ("length", "status", "said"), [(10, 0, "yes: 10 steps"), (9, 1, "no: "), (4, 1, "no: ")]
)
def test_it_is_given_exactly(tmp_path, monkeypatch, capsys, length, status, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)
    assert (
        main(f"check independent-set g.col s.dat -k 2 -l {length} --exactly --engine toy".split()) == status
    )
    out = capsys.readouterr().out
    assert out.startswith(said) and out.endswith("engine: toy\n")


@pytest.mark.parametrize("rule", RULES)
def test_its_lowered_answers_are_right_or_unknown(rule):
    rng, tally = Random(rule), Counter()
    for _ in range(60):
        question = random_question(rng, rule, sizes=(3, 4))
        question = replace(question, exactly=True, max_steps=question.max_steps + rng.randrange(3))
        answer = attempts.run(TOY, question, Progress())
        tally[answer.verdict] += 1
        tally["derived"] += any(isinstance(node, Induced) for node in subformulas(question.formula))
        if answer.verdict == "unknown":
            assert "cannot be padded" in answer.reason and (rule.swaps or not question.difference)
        else:
            assert_agrees(question, answer)
    assert min(tally["yes"], tally["no"], tally["derived"]) >= 5, tally


@pytest.mark.parametrize(
    ("options", "why"),
    [({"sigma": "-+"}, "prescribed signs"), ({"literal": True}, "literally"), ({"rule": "ts"}, "rule ts")],
)
def test_it_declines_what_it_did_not_declare_and_cannot_be_rewritten(monkeypatch, options, why):
    monkeypatch.setitem(ENGINES, "toy", replace(TOY, rules=[TAR]))
    with pytest.raises(msolreconf.InputError, match=f"toy engine cannot take this question: .*{why}"):
        msolreconf.check(*CYCLE, engine="toy", **options)
