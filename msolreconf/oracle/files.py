"""A question as files that `check` reads."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from msolreconf.base.errors import InputError
from msolreconf.graphs.formats import format_dimacs, format_sets, format_td
from msolreconf.oracle.hosts import users_labels, users_td
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import TAR

if TYPE_CHECKING:
    from msolreconf.oracle.recurrence import Finding
    from msolreconf.oracle.truth import Solved

GRAPH, SETS, TD, QUESTION = "graph.col", "sets.dat", "graph.td", "question.json"
FORMAT_VERSION = 1


def instance_files(question: Question) -> dict[str, str]:
    """The text of each file, by its name."""
    graph = question.graph
    files = {
        GRAPH: format_dimacs(graph.plain),
        SETS: format_sets(graph, question.start, question.target, users_labels(question)),
    }
    if (td := users_td(question)) is not None:
        files[TD] = format_td(td, graph.plain)
    return files


def check_command(question: Question, problem: str, folder: str) -> str:
    """The command line that asks the question saved in the folder."""
    words = ["msolreconf", "check", as_argument(problem), path_in(folder, GRAPH), path_in(folder, SETS)]
    for name, value in question.problem.params.items():
        words += ["--param", f"{name}={value}"]
    if users_td(question) is not None:
        words += ["--td", path_in(folder, TD)]
    if question.rule is not TAR:
        words += ["--rule", question.rule]
    if question.rule.tokens > 1:
        words += ["--tokens", str(question.rule.tokens)]
    if question.k is not None:
        words += ["-k", str(question.k)]
    if question.sigma is not None:
        words.append(f"--sigma={question.sigma}")
    elif question.max_steps is not None:
        words += ["-l", str(question.max_steps), *["--exactly"] * question.exactly]
    return shlex.join(words)


def as_argument(path: str) -> str:
    """The path, spelled so that no program takes it for an option. A lone '-' is standard input."""
    return os.path.join(".", path) if path.startswith("-") and path != "-" else path


def path_in(folder: str, name: str) -> str:
    return as_argument(os.path.join(folder, name))


def record(
    question: Question, problem: str, folder: str, distance: int | None, *, yes: bool
) -> dict[str, object]:
    """What the files do not say: the bounds, and the answer."""
    return {
        "version": FORMAT_VERSION,
        "problem": problem,
        "params": dict(question.problem.params),
        "vertices": question.graph.plain.n,
        "edges": question.graph.plain.m,
        "rule": question.rule,
        "tokens": question.rule.tokens,
        "k": question.k,
        "max_steps": question.max_steps,
        "exactly": question.exactly,
        "sigma": question.sigma,
        "answer": "yes" if yes else "no",
        "distance": distance,
        "check": check_command(question, problem, folder),
    }


def save_findings(
    findings: Sequence[Finding],
    problem: str,
    out: str,
    *,
    numbered: bool,
    repeat: Callable[[Question, str], str] | None = None,
) -> list[dict[str, object]]:
    """Save each finding, if `numbered` in a folder of its own within `out`. Returns their records."""

    def facts_of(case: Solved, folder: str) -> dict[str, object]:
        facts = record(case.question, problem, folder, case.distance, yes=case.steps is not None)
        return facts | {"distance_known": case.knows_distance}

    records = []
    for position, finding in enumerate(findings, 1):
        failure, question = finding.failure, finding.failure.case.question
        folder = os.path.join(out, str(position)) if numbered else out
        earlier = {os.path.join(folder, f"earlier-{i}"): case for i, case in enumerate(finding.earlier, 1)}
        facts = facts_of(failure.case, folder) | {
            "kind": failure.kind,
            "detail": failure.detail,
            "confirmed_by": finding.confirmed_by,
            "repeat": None if repeat is None else repeat(question, folder),
            "folder": folder,
            "case": finding.sighting.number + 1,
            "cases": finding.cases,
            "recurs": finding.recurs,
            "earlier": list(earlier),
        }
        save(folder, question, facts)
        for place, case in earlier.items():
            save(place, case.question, facts_of(case, place))
        records.append(facts)
    return records


def check_folder(folder: str) -> None:
    """Refuse a folder that `save` could not write, before the work is done. Nothing is created."""
    if not folder or "\0" in folder:
        raise InputError(f"{folder!r} is no name for a folder")
    nearest = os.path.abspath(folder)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if not os.path.isdir(nearest):
        raise InputError(f"{folder}: cannot write there: {nearest} is not a directory")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: cannot write there: permission denied")
    for name in GRAPH, SETS, TD, QUESTION:
        if os.path.isdir(os.path.join(folder, name)):
            raise InputError(f"{os.path.join(folder, name)}: cannot write it: it is a directory, not a file")


def save(folder: str, question: Question, facts: Mapping[str, object]) -> None:
    """Write the question's files. None takes its place until all are written."""
    check_folder(folder)
    files = {**instance_files(question), QUESTION: json.dumps(facts, indent=2) + "\n"}
    is_new, staging = not os.path.isdir(folder), None
    try:
        os.makedirs(folder, exist_ok=True)
        staging = tempfile.mkdtemp(prefix=".msolreconf-", dir=folder)
        for name, text in files.items():
            with open(os.path.join(staging, name), "w", encoding="utf-8", newline="\n") as file:
                file.write(text)
        if TD not in files and os.path.exists(os.path.join(folder, QUESTION)):
            with suppress(FileNotFoundError):  # It belongs to the question that this one replaces.
                os.unlink(os.path.join(folder, TD))
        for name in files:
            os.replace(os.path.join(staging, name), os.path.join(folder, name))
    except OSError as error:
        raise InputError(f"{folder}: cannot write there: {(error.strerror or str(error)).lower()}") from None
    finally:
        if staging is not None:
            shutil.rmtree(staging, ignore_errors=True)
        if is_new:
            with suppress(OSError):  # Succeeds only if nothing took its place.
                os.rmdir(folder)
