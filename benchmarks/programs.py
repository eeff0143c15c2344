"""How each program is asked a case, and how its output is read."""

from __future__ import annotations

import compileall
import json
import re
import shutil
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.cases import Case, Claim, objection
from benchmarks.edge_predicates import Edge, edge, read_edge_sets, spelled
from benchmarks.measure import Measurement
from benchmarks.predicates import complement, edges_of, read_graph, read_sets, write_graph, write_sets
from benchmarks.public import disguised

_HERE = Path(__file__).parent


class Call(NamedTuple):
    case: Case
    """The question as the program gets it, which is what its claim is checked against."""
    command: list[str]
    read: Callable[[Measurement], Claim]
    """Raises ValueError or LookupError on output that is no answer."""
    judge: Callable[[Case, Claim], str | None] = objection
    """Why the claim is wrong, if it is. This is not timed."""


Program = Callable[[Case, Path], Call]
"""Prepares a call, with an empty folder for its files. This is not timed."""


def msolreconf_command() -> list[str]:
    script = shutil.which("msolreconf", path=Path(sys.executable).parent)
    return [script] if script else [sys.executable, "-m", "msolreconf"]


def compile_product() -> None:
    """Write the bytecode that an installation has and a checkout lacks under PYTHONDONTWRITEBYTECODE."""
    for package in "", ".base", ".graphs", ".msol", ".checker", ".compiler", ".solvers":
        for folder in import_module(f"msolreconf{package}").__path__:
            compileall.compile_dir(folder, quiet=2)


def ours(engine: str | None, case: Case, folder: Path) -> Call:
    problem = str(case.spelling or case.problem)
    if case.sets is None:
        arguments = ["count" if case.counting else "solve", problem, str(case.graph)]
        if case.labels:
            arguments.append(str(case.labels))
    else:
        arguments = ["check", problem, str(case.graph), str(case.sets), "--rule", case.rule]
    for option, value in ("-k", case.k), ("-l", case.ell), ("--tokens", case.tokens), ("--engine", engine):
        if value is not None:
            arguments += [option, str(value)]
    return Call(case, [*msolreconf_command(), *arguments, "--json"], _read_ours)


def ours_disguised(case: Case, folder: Path) -> Call:
    return ours(None, disguised(case, folder), folder)


def ours_restated(case: Case, folder: Path) -> Call:
    return ours(None, replace(case, spelling=_HERE / "restated" / f"{case.problem}.msol"), folder)


def _read_ours(run: Measurement) -> Claim:
    result = json.loads(run.stdout)
    answer = result["answer"]
    if run.code != {"yes": 0, "no": 1, "unknown": 3}[answer]:
        raise ValueError(f"the answer {answer} came with exit status {run.code}")
    return _claim(result)


def _claim(result: dict[str, Any]) -> Claim:
    """From the keys of msolreconf's JSON."""
    answer = result["answer"]
    if answer != "yes":
        claim = Claim(answer)
    elif "count" in result:
        claim = Claim(f"{result['count']:,} sets")
    elif "set" in result:
        claim = Claim(answer, members=result["set"])
    elif any(isinstance(step.get("add"), list) for step in result["steps"]):
        swaps = [(_edges(step["remove"]), _edges(step["add"])) for step in result["steps"]]
        claim = Claim(answer, swaps=swaps, optimal=result["shortest"])
    else:
        moves = [(step.get("remove"), step.get("add")) for step in result["steps"]]
        claim = Claim(answer, moves, optimal=result["shortest"])
    if claim.value != result.get("length", result.get("size")) and answer == "yes":
        raise ValueError("the stated length or size is not that of the witness")
    return claim


def _edges(moved: list[Any]) -> list[Edge]:
    """From `[1, 2]`, or from a list of such."""
    return [edge(*ends) for ends in (moved if isinstance(moved[0], list) else [moved])]


def reconfillion_command(python: Path, case: Case, folder: Path, *ends: str) -> list[str]:
    (edges := folder / "edges").write_text("".join(f"{u} {v}\n" for u, v in edges_of(read_graph(case.graph))))
    question = [case.problem, edges, case.rule, "-" if case.k is None else case.k, *ends]
    return list(map(str, [python, "-P", _HERE / "reconfillion_driver.py", *question]))


def reconfillion_trees(python: Path, case: Case, folder: Path) -> Call:
    assert case.sets is not None
    ends = (",".join(spelled(members)) for members in read_edge_sets(case.sets))
    return Call(case, reconfillion_command(python, case, folder, *ends), partial(_read_script, case.rule))


def by_hand(script: Path, case: Case, folder: Path) -> Call:
    (no_labels := folder / "empty.dat").touch()
    sets, question = case.sets or case.labels or no_labels, case.rule if case.sets else "solve"
    arguments = [script, case.problem, case.graph, sets, question, *([] if case.k is None else [case.k])]
    return Call(case, [sys.executable, *map(str, arguments)], partial(_read_script, question))


def _read_script(question: str, run: Measurement) -> Claim:
    if question == "solve" and run.code == 2:  # It declines a problem that is not monotone.
        return Claim("unknown")
    if run.code:
        raise ValueError("there is no answer")
    return _claim({"shortest": True, **json.loads(run.stdout)})


# recongo's encoding with all its hints. They are listed because its "allhints" file includes a missing one.
_RECONGO_HINTS = ("distance1", "distance2", "token1", "token2", "heu")
_RECONGO_PARTS = ("isrpTJ_ex1_basic", *(f"hint_{name}" for name in _RECONGO_HINTS))


def recongo(checkout: Path, case: Case, folder: Path) -> Call:
    """Under tar with k one off the sets' size, a sequence is token jumping with half the steps."""
    assert case.sets is not None
    adj, (start, target) = read_graph(case.graph), read_sets(case.sets)
    if case.rule == "tar":
        assert case.k is not None and case.ell is not None
        assert len(start) == len(target) == case.k + (-1 if case.problem == "vertex-cover" else 1)
        if case.problem == "vertex-cover":
            start, target = complement(adj, start), complement(adj, target)
        write_sets(sets := folder / "sets.dat", start, target)
        optimum = case.optimum and case.optimum // 2
        case = replace(case, problem="independent-set", sets=sets, rule="tj", k=None, ell=case.ell // 2)
        case = replace(case, optimum=optimum)
    facts = [f"node({v})." for v in range(1, len(adj))] + [f"edge({u},{v})." for u, v in edges_of(adj)]
    facts += [f"start({v})." for v in sorted(start)] + [f"goal({v})." for v in sorted(target)]
    (folder / "case.lp").write_text("\n".join([*facts, f"k({len(start)}).", "#show in/2.\n"]))
    parts = [checkout / "example/isrp/encoding/split" / f"{part}_inc.lp" for part in _RECONGO_PARTS]
    command = [sys.executable, *map(str, [checkout / "recongo.py", *parts, folder / "case.lp"])]
    command.append("--heuristic=Domain")  # Without it, clingo ignores the hint "heu".
    if case.ell is not None:
        command.append(f"--imax={case.ell + 1}")
    return Call(case, command, _read_recongo)


def _read_recongo(run: Measurement) -> Claim:
    if re.search(r"^s UNREACHABLE", run.stdout, re.MULTILINE):
        return Claim("no")
    sets: dict[int, set[int]] = {}
    for vertex, time in re.findall(r"\bin\((\d+),(\d+)\)", re.findall(r"(?m)^a Answer:.*", run.stdout)[0]):
        sets.setdefault(int(time), set()).add(int(vertex))
    moves = []
    for before, after in pairwise(sets[time] for time in range(len(sets))):
        [removed], [added] = before - after, after - before
        moves.append((removed, added))
    return Claim("yes", moves)


_DOMINATING = "All v (v in U or Ex w (adj(v, w) and w in U))"
_SEQUOIA_FORMULAS = {
    "vertex-cover": "All v All w (v in U or w in U or ~adj(v, w))",
    "dominating-set": _DOMINATING,
    "connected-dominating-set": (
        f"({_DOMINATING}) and (All A ((Ex v (v in A and v notin U)) or (All v (v notin A)) "
        "or (All v (v in A or v notin U)) or (Ex v Ex w (adj(v, w) and v in A and w notin A and w in U))))"
    ),
    "odd-cycle-transversal": (
        "Ex A All v All w (v in U or w in U or ~adj(v, w) "
        "or (v in A and w notin A) or (w in A and v notin A))"
    ),
    "feedback-vertex-set": (
        "All A ((Ex v (v in A and v in U)) or (All v (v notin A)) or (Ex v (v in A and "
        "(All x (x notin A or ~adj(v, x) or (All y (y notin A or ~adj(v, y) or x = y)))))))"
    ),
}


def sequoia(executable: Path, case: Case, folder: Path) -> Call:
    adj = read_graph(case.graph)
    graph, formula = folder / "graph.dimacs", folder / "problem.mso"
    write_graph(graph, len(adj) - 1, edges_of(adj))
    formula.write_text(f"problem(U) := {_SEQUOIA_FORMULAS[case.problem]}\n")
    return Call(
        case, [str(executable), "-f", str(formula), "-g", str(graph), "-e", "MinCardSet"], _read_sequoia
    )


def _read_sequoia(run: Measurement) -> Claim:
    solution = run.stdout.split("Solution:")[1].strip()
    if solution == "NONE":
        return Claim("no")
    return Claim("yes", members=[int(v) + 1 for v in re.findall(r"\d+", solution.split("members:")[1])])
