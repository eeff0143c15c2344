"""The paper's two halves agree, and the page that maps it to the code cites only what exists."""

import ast
import re
from collections import Counter
from itertools import product
from random import Random

import pytest

from msolreconf.base.records import replace
from msolreconf.compiler.omega import Omega, language
from msolreconf.msol.semantics import holds
from msolreconf.solvers.common.signatures.sigmas import min_instance
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question.rules import TAR
from support.data import TOP
from support.engines import automaton, signature
from support.hereditary import SIX, walk
from support.questions import random_graph


@pytest.mark.parametrize("name", ["vertex-cover", "independent-set"])
def test_omega_sigma_holds_just_if_the_root_table_accepts(name):
    rng = Random(name)
    verdicts = Counter()
    for _ in range(12):
        question = replace(walk(rng, name, random_graph(rng, 4)), k=None, max_steps=2, exactly=True)
        for sigma in ("+-", "-+", "++"):
            omega = Omega(question.problem.syntax, TAR).omega([sigma])
            true = holds(omega, question.graph, question.target, {"Start": question.start})
            assert signature.decide(replace(question, sigma=sigma), Progress()).verdict == ("no", "yes")[true]
            verdicts[true] += 1
    assert min(verdicts[True], verdicts[False]) >= 8


@pytest.mark.parametrize("name", ["vertex-cover", "independent-set"])
def test_the_programs_and_the_meta_theorem_have_the_same_l(name):
    rng = Random(name)
    dual = SIX[name][1]
    words = ["".join(signs) for signs in product("+-", repeat=4)]
    for _ in range(20):
        question = walk(rng, name, random_graph(rng, 10))
        instances = {sigma: min_instance(replace(question, sigma=sigma), dual) for sigma in words}
        ours = {sigma for sigma, instance in instances.items() if instance.allows(instance.sigma)}
        assert ours == set(language(4, len(question.start), question.k, dual, change=0))
        assert 0 < len(ours) < 6


def test_the_literal_algorithm_and_the_programs_find_the_same_lengths():
    rng = Random(0)
    verdicts = Counter()
    for _ in range(20):
        question = replace(walk(rng, "vertex-cover", random_graph(rng, 5)), max_steps=2)
        ours = signature.decide(question, Progress())
        theirs = automaton.decide(replace(question, literal=True), Progress())
        assert (ours.verdict, len(ours.steps or ())) == (theirs.verdict, len(theirs.steps or ()))
        verdicts[ours.verdict] += 1
    assert min(verdicts["yes"], verdicts["no"]) >= 3


def exists(citation):
    """Whether the repository has this 'path', or this 'path::function' or 'path::Class.method'."""
    path, _, name = citation.partition("::")
    if not name or not (TOP / path).exists():
        return (TOP / path).exists()
    body = ast.parse((TOP / path).read_text(encoding="utf-8")).body
    for part in name.split("."):
        found = [node for node in body if getattr(node, "name", None) == part]
        if not found:
            return False
        body = found[0].body
    return True


def test_the_page_cites_only_what_exists():
    page = (TOP / "docs" / "paper.md").read_text(encoding="utf-8")
    citations = set(re.findall(r"(?<=[` ])[a-z]+/[\w/.]*(?:::[\w.]+)?", page))
    assert len(citations) >= 50
    assert [citation for citation in sorted(citations) if not exists(citation)] == []


@pytest.mark.parametrize(
    "citation", ["graphs/mean.py", "graphs/nice.py::make_mean", "graphs/graph.py::Graph.make_nice"]
)
def test_a_stale_citation_is_noticed(citation):
    assert not exists(citation)
