"""`verify` exits 0 only for the claim that a file shows to its reader, and that the user asks for."""

import json
import marshal
import os
import re
import sys
from pathlib import Path

import networkx as nx
import pytest

import msolreconf
from msolreconf import running
from msolreconf.msol import cache
from msolreconf.solvers.processes.progress import Progress
from support.commands import spawn

TOP = Path(__file__).parents[2]
PATH = "independent-set path --start a --target c"
STEPS = '[{"remove": "a"}, {"add": "c"}]'
SEQUENCE = '"elements": ["a", "b", "c"], "sequence": [[[0], []], [[], [2]]]'


@pytest.fixture
def verify(cli):
    Path("path").write_text("a b\nb c\n")

    def run(text, *options):
        Path("file").write_text(text)
        return cli(f"verify {PATH} file", *options)

    return run


@pytest.mark.parametrize(
    "key",
    [r"\u006dsolreconf-certificate", r"msolreconf\u002Dcertificate", "msolreconf-certificatе", "certificate"],
)
@pytest.mark.parametrize("claim", ["no", "shortest"])
def test_a_file_that_claims_more_than_a_yes_is_never_just_replayed(verify, key, claim):
    assert verify(f'{{"steps": {STEPS}}}').status == 0
    run = verify(f'{{"{key}": 1, "claim": "{claim}", "argument": "counting", "steps": {STEPS}}}')
    assert (run.status, run.out) == (2, "")


def test_a_certificate_with_an_escaped_key_is_checked_as_one(verify):
    run = verify(rf'{{"msolreconf-certific\u0061te": 1, "claim": "yes", {SEQUENCE}}}', "--json")
    assert (run.status, run.json["claim"]) == (0, "yes")


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (f'{{"msolreconf-certificate": 1, "claim": "no", "claim": "yes", {SEQUENCE}}}', "claim"),
        (rf'{{"msolreconf-certificate": 1, "claim": "no", "cl\u0061im": "yes", {SEQUENCE}}}', "claim"),
        ('{"msolreconf-certificate": 1, "argument": {"states": [{"time": 0, "time": 1}]}}', "time"),
        (f'{{"answer": "no", "answer": "yes", "steps": {STEPS}}}', "answer"),
        (f'{{"shortest": true, "shortest": false, "steps": {STEPS}}}', "shortest"),
        ('[{"remove": "b", "remove": "a"}, {"add": "c"}]', "remove"),
    ],
)
def test_a_repeated_key_is_refused(verify, text, key):
    run = verify(text)
    assert run.status == 2 and f'file: an object has the key "{key}" more than once' in run.err


PROVES = {"no": ["no"], "yes": ["yes"], "shortest": ["yes", "shortest"], "sequence": ["yes"]}
OPTIONS = {"no": {"max_steps": 1}, "yes": {"max_steps": 4, "exactly": True}, "shortest": {}, "sequence": {}}


@pytest.mark.parametrize("checker", [False, True])
@pytest.mark.parametrize("kind", PROVES)
def test_only_the_wanted_claim_is_valid(cli, verify, kind, checker):
    question = "independent-set", nx.path_graph("abc"), {"a"}, {"c"}
    msolreconf.check(*question, **OPTIONS[kind], certificate="proof")
    text = STEPS if kind == "sequence" else Path("proof").read_text()
    flags = {"no": "-l 1", "yes": "-l 4 --exactly"}.get(kind, "").split() + (["--checker"] if checker else [])
    for wanted in "no", "yes", "shortest":
        proved = wanted in PROVES[kind]
        run = verify(text, *flags, "--claim", wanted, "--json")
        assert (run.status, run.json["valid"]) == (0 if proved else 1, proved)
        assert proved or repr(wanted) in run.json["reason"]
        for evidence in "file", json.loads(text):
            verdict = msolreconf.verify(*question, evidence, **OPTIONS[kind], claim=wanted, checker=checker)
            assert verdict.valid is proved


def test_the_wanted_claim_still_needs_its_proof(verify):
    false_no = '{"msolreconf-certificate": 1, "claim": "no", "elements": [], "argument": "counting"}'
    assert verify(false_no, "--claim", "no").status == 1
    assert verify('[{"add": "b"}]', "--claim", "yes").status == 1
    with pytest.raises(msolreconf.InputError, match="'no', 'yes' or 'shortest', not 'maybe'"):
        msolreconf.verify("independent-set", nx.path_graph(2), [], [], [], claim="maybe")


@pytest.mark.parametrize("poisoned", ["independent(X)", "def independent"])
def test_the_checker_reads_no_cached_tree(tmp_path, monkeypatch, poisoned):
    """The cache gets the tree of `true` for the problem, or for the prelude's `independent`."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    Path("path").write_text("a b\nb c\n")
    Path("p.msol").write_text("maximize X: independent(X)")
    question = ["p.msol", "path", "--start", "a", "--target", "b"]
    assert spawn("check", *question).status == 0
    from msolreconf.msol import grammar
    from msolreconf.msol.source import Source

    slots = [re.match(r"prelude|tree\d+|", name)[0] for name in os.listdir(tmp_path / "cache/msolreconf")]
    texts = {slot: marshal.loads(cache.recall(slot))[0] for slot in filter(None, slots)}
    slot = "prelude" if poisoned.startswith("def") else next(slot for slot in texts if slot != "prelude")
    forged = re.sub(r"(def independent\(\w+\) :=).*|(?<=: )independent\(X\)$", r"\1 true", texts[slot])
    tree = grammar.flat_tree(Source(forged, "forged"), grammar.parser())
    cache.remember(slot, marshal.dumps((texts[slot], tree)))

    Path("steps").write_text('[{"add": "b"}, {"remove": "a"}]')
    top = '"msolreconf-certificate": 1, "claim": "yes", "elements": ["a", "b", "c"]'
    Path("proof").write_text(f'{{{top}, "sequence": [[[], [1]], [[0], []]]}}')
    assert spawn("verify", *question, "steps").status == 0  # So the cache is poisoned.
    assert spawn("verify", *question, "steps", "--checker").status == 1
    assert spawn("verify", *question, "proof").status == 1


def test_the_manual_names_all_the_code_that_checks_a_certificate(cli, monkeypatch):
    page = (TOP / "docs/certificates.md").read_text()
    table = page[page.index("## What you trust") : page.index("## Why it is sound")]
    named = tuple(re.findall(r"`(\w+/[\w./]*)`", table))
    assert all((TOP / path).exists() for path in named)
    assert {f"checker/{path.name}" for path in TOP.glob("checker/[a-z]*.py")} <= set(named)

    def in_this_process(race, entrants):
        return [(entrant.name, entrant.task(Progress())) for entrant in entrants]

    lines = ["independent-set g.col s.dat -k 3", "matching g.col --start 1-2 --target 4-6 --rule ts"]
    for number, line in enumerate(lines):
        cli(f"check {line} --certificate {number}")
    monkeypatch.setattr(running.Race, "results", in_this_process)
    files = set()
    for tracer in None, lambda frame, *_: files.add(frame.f_code.co_filename):  # Imports run code too.
        sys.setprofile(tracer)
        try:
            statuses = [cli(f"verify {line} {n} --checker").status for n, line in enumerate(lines)]
        finally:
            sys.setprofile(None)
    assert statuses == [0, 0]
    paths = (Path(file).resolve() for file in files if "site-packages" not in file and file[0] != "<")
    ours = {str(path.relative_to(TOP)) for path in paths if path.is_relative_to(TOP)}
    assert "checker/sparsity.py" in ours
    assert {file for file in ours if not file.startswith((*named, "compiler/", "tests/"))} == set()
