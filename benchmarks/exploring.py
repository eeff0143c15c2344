"""How each program is asked about the graph of all feasible sets, and how its answer is checked.

A claim's answer is here its figures in words, so that two programs that differ contradict each other.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Iterable
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from benchmarks.cases import Case, Claim, objection
from benchmarks.measure import Measurement, measure
from benchmarks.predicates import MAXIMIZED, read_graph
from benchmarks.programs import Call, msolreconf_command, reconfillion_command
from benchmarks.replay import is_feasible

SCRIPT_SECONDS = 300
_HERE = Path(__file__).parent
_TOTALS = "sets", "moves", "components"

Result = dict[str, Any]


def _explore(case: Case, graph: Path | str, *options: str) -> list[str]:
    command = [*msolreconf_command(), "explore", str(case.spelling or case.problem), str(graph)]
    for option, value in ("--rule", case.rule), ("-k", case.k), ("--slack", case.slack):
        if value is not None:
            command += [option, str(value)]
    return [*command, *options, "--json"]


def _read(claim: Callable[[list[Result]], Claim], run: Measurement) -> Claim:
    """From JSON lines."""
    results = list(map(json.loads, run.stdout.splitlines()))
    if run.code == 3 and any(result["answer"] == "unknown" for result in results):
        return Claim("unknown")
    if run.code or not results:
        raise ValueError("there is no answer")
    return claim(results)


def _totals(results: list[Result]) -> Claim:
    return Claim(", ".join(f"{key} {sum(result[key] for result in results):,}" for key in _TOTALS))


def components(engine: str, case: Case, folder: Path) -> Call:
    return Call(case, _explore(case, case.graph, "--engine", engine), partial(_read, _totals))


def _fed(case: Case, command: list[str]) -> list[str]:
    """The command with the case's graphs on its standard input."""
    return ["sh", "-c", 'exec "$@" < "$0"', str(case.graph), *command]


def _script_lines(case: Case) -> Path:
    """Where the script's output is kept for as long as the suite runs."""
    return case.graph.with_suffix(f".{case.problem}-{case.rule}-{case.slack}.jsonl")


def sweep_by_hand(script: Path, case: Case, folder: Path) -> Call:
    def read(run: Measurement) -> Claim:
        claim = _read(_totals, run)
        _script_lines(case).write_text(run.stdout)
        return claim

    return Call(
        case, _fed(case, [sys.executable, str(script), case.problem, case.rule, str(case.slack)]), read
    )


def sweep(script: Path | None, case: Case, folder: Path) -> Call:
    """One job for each core of the run. Without the script, only the graphs and their order are checked."""
    ours: list[Result] = []

    def claim(results: list[Result]) -> Claim:
        ours.extend(results)
        return _totals(results)

    def judge(case: Case, _: Claim) -> str | None:
        if script is None:
            return _difference(ours, ({"graph": graph} for graph in case.graph.read_text().split()))
        if _script_lines(case).exists():
            theirs = _script_lines(case).read_text()
        else:  # The script was not chosen, or ran before an interruption.
            theirs = measure(sweep_by_hand(script, case, folder).command, SCRIPT_SECONDS).stdout
        return _difference(ours, map(json.loads, theirs.splitlines(keepends=True)[: theirs.count("\n")]))

    command = _explore(case, "-", "-j", str(len(os.sched_getaffinity(0))))
    return Call(case, _fed(case, command), partial(_read, claim), judge)


def _difference(ours: Iterable[Result], expected: Iterable[Result]) -> str | None:
    """The first line that differs on a key of the expected one."""
    for number, (got, wanted) in enumerate(zip_longest(ours, expected), 1):
        if got is None or wanted is None:
            return f"line {number} is missing" if got is None else f"line {number} has none to compare with"
        for key, value in wanted.items():
            if key not in got or got[key] != value:
                return f"line {number}: {key} is {value}, not {got.get(key)}"
    return None


def _listed(members: Iterable[int]) -> str:
    return ",".join(map(str, members))


def _farthest(results: list[Result]) -> Claim:
    [result] = results
    return Claim(f"distance {result['farthest']['distance']}", members=result["farthest"]["set"])


def _farthest_flaw(case: Case, claim: Claim) -> str | None:
    adj, members = read_graph(case.graph), set(claim.members)
    if not members <= set(range(1, len(adj))) or not is_feasible(case.problem, adj, {}, members):
        return "the set is infeasible"
    if case.k is None:
        fits = case.rule == "tar" or len(members) == len(case.start)
    else:
        fits = len(members) >= case.k if case.problem in MAXIMIZED else len(members) <= case.k
    return objection(case, claim) if fits else f"the set cannot have {len(members)} vertices"


def reconfillion(python: Path, case: Case, folder: Path) -> Call:
    command = reconfillion_command(python, case, folder, _listed(case.start))
    return Call(case, command, partial(_read, _farthest), _farthest_flaw)


def farthest(python: Path | None, case: Case, folder: Path) -> Call:
    """Given a Python with reconfillion, that also finds how far from the start our set really is."""

    def judge(case: Case, claim: Claim) -> str | None:
        if (flaw := _farthest_flaw(case, claim)) or python is None:
            return flaw
        peer = reconfillion(python, case, folder)
        try:
            found = peer.read(measure([*peer.command, _listed(claim.members)], SCRIPT_SECONDS)).answer
        except (ValueError, TypeError):
            return "reconfillion finds no way to the set"
        return None if found == claim.answer else f"the set is at {found}, not at {claim.answer}"

    command = _explore(case, case.graph, "--start", _listed(case.start))
    return Call(case, command, partial(_read, _farthest), judge)


def tiny(case: Case, folder: Path) -> Call:
    command = [sys.executable, "-P", str(_HERE / "tiny_questions.py"), case.problem, case.group]
    return Call(case, command, partial(_read, lambda results: Claim(**results[0])))
