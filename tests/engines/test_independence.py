"""Engines that may check each other run no code in common, beyond what the manual says that all share."""

import sys
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest

from msolreconf import parse
from msolreconf.base.records import replace
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.portfolio import attempts, crosscheck
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import TJ
from msolreconf.solvers.question.steps import Step
from support.commands import spawn
from support.data import TOP
from support.textbook import FAR, PATHS

SHARED_BY_ALL = (
    "base/",
    "graphs/graph.py",
    "msol/syntax.py",
    "solvers/common/routes.py",
    *(f"compiler/{name}.py" for name in ("formula", "builder", "walker", "locality", "far")),
    *(f"solvers/{station}/" for station in ("question", "lowering", "portfolio", "processes")),
)
FORCING = "forall Y. X subset Y and (forall u in Y, v. E(u, v) and v notin Y -> {}) -> Y = V".format(
    "exists w. E(u, w) and w != v and w notin Y"
)
FORMULAS = {
    "conflicts": "maximize X: independent(X)",
    "first order": "minimize X: forall v. exists u, w in X. (u = v or E(u, v)) and (w = u or E(u, w))",
    "a shape": "maximize X: acyclic(X)",
    "a negated shape": "minimize X: not connected(X) or dominating(X)",
    "a set quantifier": f"minimize X: {FORCING}",
    "a set quantifier that a pass removes": "maximize X: forall Y subset X. independent(Y)",
    "counts and balls": "maximize X: forall v in X. |{u in X : dist(u, v) < 3}| < 3 and |N(v)| % 2 = 0",
    "far pairs": f"minimize X: {FAR['locating set']}",
    "paths": f"minimize X: {PATHS['no lone component']}",
}
NAMED = [name for name, engine in ENGINES.items() if "check" in engine.named_in]


@cache
def questions(kind):
    """On a cycle of 6, and on one long enough for the engines' ways with large graphs."""
    problem, found = parse(FORMULAS[kind]), []
    for n in 6, 240:
        graph = Graph.from_edges(n, [(v, (v + 1) % n) for v in range(n)])
        ends = [frozenset(range(n)) ^ {v} if not problem.maximize else frozenset({v}) for v in (0, 2)]
        found.append(Question(problem=problem, graph=graph, start=ends[0], target=ends[1], max_steps=4))
    return [*found, replace(found[0], rule=TJ, exactly=True, max_steps=3)]


@cache
def files_run(name, kind):
    files, engine = set(), ENGINES[name]

    def note(frame, event, _):
        if event == "call" and frame.f_code.co_name != "<module>":
            files.add(frame.f_code.co_filename)

    for question in questions(kind):
        is_slow = name == "brute" or (name, kind) == ("symbolic", "far pairs")
        if attempts.refusal(engine, question) is None and (question.graph.n < 10 or not is_slow):
            attempts.decide(engine, question, Progress())  # Imports run code too.
            sys.setprofile(note)
            try:
                attempts.decide(engine, question, Progress())
            finally:
                sys.setprofile(None)
    paths = (Path(file).resolve() for file in files if "site-packages" not in file and file[0] != "<")
    ours = {str(path.relative_to(TOP)) for path in paths if path.is_relative_to(TOP)}
    return {file for file in ours if not file.startswith(SHARED_BY_ALL)}


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize(("one", "other"), list(combinations(NAMED, 2)))
def test_engines_that_are_called_independent_share_no_code(one, other, kind):
    assert files_run("sat", kind) and files_run("search", kind)
    if crosscheck.independent(ENGINES[one], ENGINES[other], questions(kind)[0]):
        assert not files_run(one, kind) & files_run(other, kind)


@pytest.mark.parametrize(("kind", "sharing"), [("a set quantifier", True), ("a shape", False)])
def test_search_and_sat_are_paired_just_where_they_share_no_grounder(kind, sharing):
    question = questions(kind)[0]
    assert ("compiler/clauses/grounding.py" in files_run("search", kind)) == sharing
    for one, other in ("search", "sat"), ("sat", "search"):
        partners = [entrant.name for entrant in crosscheck.pairing(question, ENGINES[one])]
        assert (other not in partners) == sharing and "automaton" in partners
    answers = [Answer("no", engine="sat"), Answer("no", engine="search")]
    assert (crosscheck.independent_pair(question, answers) is None) == sharing


@pytest.mark.parametrize(("kind", "shown"), [("a set quantifier", "symbolic"), ("a shape", "sat")])
def test_the_sequence_shown_was_not_replayed_by_its_own_back_end(kind, shown):
    steps = {"sat": [Step(2, None), Step(None, 0)], "symbolic": [Step(None, 0), Step(2, None)]}
    answers = (Answer("yes", steps[name], True, engine=name) for name in steps)
    answer = crosscheck.confirmed(questions(kind)[0], *answers)
    assert (answer.engine, answer.confirmed_by, answer.steps) == ("sat", "symbolic", steps[shown])


PLANT = """
import sys
from msolreconf.cli import main
from msolreconf.compiler.clauses import verifier
verifier.Verifier.refute = verifier.Verifier.refute_with = lambda *_: False
sys.exit(main())
"""


@pytest.mark.parametrize("engine", ["search", "sat", "auto"])
def test_a_fault_in_the_grounder_of_set_quantifiers_is_caught(tmp_path, engine):
    """With no counterexample ever found, one token seems to force a path from its middle too."""
    (tmp_path / "p.msol").write_text(FORMULAS["a set quantifier"])
    words = f"check p.msol - --start 1 --target 3 --rule ts -l 2 --cross-check --engine {engine}"
    run = spawn(*words.split(), stdin="1 2\n2 3\n", cwd=tmp_path, command=[sys.executable, "-c", PLANT])
    assert run.status == 4 and "the engines disagree" in run.err
