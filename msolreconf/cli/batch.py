"""Answer a table of questions, one a row, in parallel. Run it again to resume."""

from __future__ import annotations

import argparse
import os
import warnings
from collections import Counter
from contextlib import ExitStack, closing

from msolreconf.base.errors import InputError, InputWarning
from msolreconf.batch import sweep
from msolreconf.batch.columns import Settings, read_settings
from msolreconf.batch.journal import Journal, Record, encode
from msolreconf.batch.table import parse_table
from msolreconf.batch.tasks import Cases
from msolreconf.cli import complain
from msolreconf.cli.inputs import add_params, integer, read_params
from msolreconf.cli.output import print_lines
from msolreconf.compiler.problem import load
from msolreconf.graphs.text import read_text, source_name

EXAMPLES = """\
msolreconf batch cases.csv --timeout 10
msolreconf batch cases.csv --problem independent-set --rule tj --path graphs -o tj.jsonl
msolreconf batch cases.csv --timeout 3600 --memory 8000 --scheduler tcp://127.0.0.1:8786
"""

# Each option fills the column of its name in rows that leave it empty. Those without a value are switches.
_DEFAULTS = {
    "problem": ("PROBLEM", "a .msol file, or the name of a built-in problem"),
    "graph": ("FILE", "the graph"),
    "sets": ("FILE", "the start and target sets"),
    "graph_format": ("FORMAT", "the graph's format, in place of a guess"),
    "graph_columns": ("A,B", "the columns of the graph's table that hold an edge's ends"),
    "rule": ("RULE", "tar (default), tj or ts"),
    "tokens": ("C", "under tj, a step moves up to C tokens at once"),
    "k": ("K", "the size bound"),
    "max_steps": ("L", "at most L steps"),
    "exactly": (None, "exactly L steps"),
    "any": (None, "any sequence will do"),
    "engine": ("NAME", "the engine (default: auto)"),
    "literal": (None, "evaluate ω_σ just as the paper builds it"),
    "cross_check": (None, "answer with two engines and compare"),
    "timeout": ("SECONDS", "for each row; past it, the answer is unknown"),
    "memory": ("MB", "for each row; past it, the answer is unknown"),
    "cores": ("N", "the cores that one row may use (default: 1)"),
}
_AS_FOR_CHECK = {"max_steps": ["-l"], "graph_columns": ["--columns"]}
# The exit status is that of the first of these answers that some row has.
_STATUSES = {"fault": 4, "error": 2, "unknown": 3}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "cases",
        metavar="CASES.csv",
        help="columns named like the options of check: problem, graph, sets, k, l, …",
    )
    add(
        "-o",
        "--output",
        "--out",
        metavar="FILE",
        help="the results, or - (default: CASES.jsonl beside the table)",
    )
    add("--path", action="append", default=[], metavar="DIR", help="look here for files not beside the table")
    add(
        "-j",
        "--jobs",
        type=integer,
        metavar="N",
        help="rows at once (default: one a core, or the whole cluster)",
    )
    add("--scheduler", metavar="ADDRESS", help="run the rows on this Dask cluster")
    add("--retry", action="store_true", help="run again the rows that have no yes or no")
    add("-q", "--quiet", action="store_true", help="print no line for a row, unless it failed")
    group = parser.add_argument_group("for rows that do not say")
    add = group.add_argument
    for name, (value, text) in _DEFAULTS.items():
        flags = [_flag(name), *_AS_FOR_CHECK.get(name, ())]
        if value is None:
            add(*flags, action="store_const", const="yes", help=text)
        else:
            add(*flags, metavar=value, help=text)
    add_params(group)


def _flag(name: str) -> str:
    return "-k" if name == "k" else f"--{name.replace('_', '-')}"


def run(args: argparse.Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {args.jobs}")
    cases = _read_cases(args)
    output = args.output or ("-" if args.cases == "-" else f"{os.path.splitext(args.cases)[0]}.jsonl")
    journal = None if output == "-" else Journal(output)
    rows, total = cases.table.rows, len(cases.table.rows)
    answers: Counter[str] = Counter()
    with ExitStack() as stack:
        if journal is not None:
            stack.enter_context(journal.locked())
            kept, rows, set_aside = sweep.resume(cases, journal, retry=args.retry)
            answers.update(record["answer"] for record in kept)
            if kept:
                complain(f"{output} has results for {len(kept)} of the {total} rows")
            if set_aside:
                complain(f"results that no longer apply, moved to {journal.aside_path}: {set_aside}")
        records = stack.enter_context(
            closing(sweep.answer_rows(cases, rows, jobs=args.jobs, scheduler=args.scheduler))
        )
        for record in records:
            if journal is None:
                print_lines([encode(record).decode().rstrip()], needed=True)
            else:
                journal.append(record)
            answers[record["answer"]] += 1
            for message in () if args.quiet else record["warnings"]:
                cases.warn_once(message)
            if "error" in record or not args.quiet:
                complain(f"[{answers.total()}/{total}] {_describe(record)}")
    if journal is not None:
        counts = [
            f"{answers[name]} {name}" for name in ("yes", "no", "unknown", "error", "fault") if answers[name]
        ]
        print_lines([f"{output}: {', '.join(counts) or 'no rows'}"])
    return next((status for name, status in _STATUSES.items() if answers[name]), 0)


def _read_cases(args: argparse.Namespace) -> Cases:
    options = {_flag(name): getattr(args, name) or "" for name in _DEFAULTS}
    defaults = read_settings(options, Settings(params=read_params(args.param)), "the command line")
    table = parse_table(read_text(args.cases), source_name(args.cases))
    # What would spoil every row is refused once, before any is run.
    for path in filter(None, [defaults.problem, defaults.graph, defaults.sets]):
        if path == "-":
            raise InputError("standard input cannot be read once for each row; name a file")
    with warnings.catch_warnings(record=True) as of_problem:
        warnings.simplefilter("always", InputWarning)
        if defaults.problem is not None:
            load(defaults.problem)
    for path in filter(None, [defaults.graph, defaults.sets]):
        read_text(path)
    for folder in args.path:
        if not os.path.isdir(folder):
            raise InputError(f"--path {folder}: no such directory")
    cases = Cases(table, defaults, [os.path.dirname(args.cases), *args.path])
    cases.check_defaults()
    for warning in of_problem:
        cases.warn_once(str(warning.message))
    return cases


def _describe(record: Record) -> str:
    if "error" in record:
        return f"{record['answer']}: {record['error']}"
    detail = f"length {record['length']}" if record["answer"] == "yes" else record.get("reason")
    said = ", ".join(filter(None, [record["answer"], detail]))
    return f"line {record['line']}: {said} ({record['seconds']:.2f} s)"
