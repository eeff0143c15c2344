"""Test a solver, written in any language, on questions aimed at where solvers break."""

from __future__ import annotations

import argparse
import os
import shlex
from contextlib import suppress

from msolreconf.base.errors import InputError, warn
from msolreconf.cli.inputs import add_params, add_rule, integer, read_params
from msolreconf.cli.output import print_json, print_lines
from msolreconf.cli.terminal import status_line
from msolreconf.compiler.problem import load
from msolreconf.oracle.campaign import check_seconds, run_campaign
from msolreconf.oracle.command import PLACEHOLDERS, Command
from msolreconf.oracle.files import FORMAT_VERSION, check_folder, save_findings
from msolreconf.oracle.plan import Lengths, make_plan
from msolreconf.oracle.report import describe
from msolreconf.solvers.question.rules import read_rule

EXAMPLES = """\
msolreconf oracle vertex-cover --solver './my-solver {graph} {sets} {k} {l}'
msolreconf oracle mine.msol --solver 'python3 dp.py {graph} {sets} {td} {k} {sigma}' --cases 2000 --jobs 4
msolreconf oracle dominating-set --solver './dp {graph} {sets} {td} {k} {l}' --max-vertices 300 --keep-going
msolreconf oracle independent-set --rule tj --solver './core-solver {graph} {sets}'
msolreconf oracle perfect-matching --rule tj --tokens 2 --solver './flips {graph} {sets} {l} {tokens}'
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("problem", metavar="PROBLEM", help="a .msol file, or the name of a built-in problem")
    add(
        "--solver",
        required=True,
        metavar="COMMAND",
        help=f"run once per case, without a shell, with {PLACEHOLDERS} replaced; "
        "it prints yes or no, our JSON, or the CoRe format. Without {k} or {l}, questions lack that bound",
    )
    add("--cases", type=integer, default=200, metavar="N", help="how many questions to ask (default: 200)")
    add("--seed", type=integer, default=0, metavar="S", help="decides the questions (default: 0)")
    add("-o", "--out", default="oracle-failure", metavar="DIR", help="for a failure (default: %(default)s)")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for each case (default: 10)")
    add("--allow-unknown", action="store_true", help="count an answer of unknown, instead of failing on it")
    add(
        "--keep-going",
        action="store_true",
        help="run all cases, and save each distinct failure in DIR/1, DIR/2, ...",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("-j", "--jobs", type=integer, metavar="N", help="solvers at once (default: 1, or the whole cluster)")
    add("--scheduler", metavar="ADDRESS", help="run the cases on this Dask cluster")
    add_rule(questions := parser.add_argument_group("the questions"))
    add_params(questions)
    add = questions.add_argument
    add("--exactly", action="store_true", help="ask for exactly {l} steps, not at most")
    add("-l", "--max-steps", type=integer, default=12, metavar="L", help="the largest {l} (default: 12)")
    add(
        "--max-vertices",
        type=integer,
        metavar="N",
        help="at most 2000; past 20, every other case is large (default: 12, or what the formula allows)",
    )
    add(
        "--max-edges",
        type=integer,
        metavar="M",
        help="where the sets hold edges, at most 20 unless --max-vertices is more "
        "(default: 16, or what the formula allows)",
    )
    add("--max-width", type=integer, metavar="W", help="only graphs and decompositions of at most this width")
    add("--planar", action="store_true", help="only planar graphs")


def run(args: argparse.Namespace) -> int:
    problem = load(args.problem, params=read_params(args.param))
    check_seconds(args.timeout)
    check_folder(args.out)
    command = Command.parse(args.solver, args.timeout)
    plan = make_plan(
        problem=problem,
        rule=read_rule(args.rule, args.tokens),
        seed=args.seed,
        lengths=_lengths(command, args.exactly),
        with_k=command.takes("k") or not command.reads_question,
        max_steps=args.max_steps,
        max_vertices=args.max_vertices,
        max_edges=args.max_edges,
        max_width=args.max_width,
        planar=args.planar,
    )

    files = _files_here()
    with status_line() as show:
        outcome = run_campaign(
            plan,
            command,
            args.cases,
            allow_unknown=args.allow_unknown,
            keep_going=args.keep_going,
            # Even one job runs in a worker, which ends the solver if this process is killed.
            jobs=1 if args.jobs is None and args.scheduler is None else args.jobs,
            scheduler=args.scheduler,
            listener=lambda so_far: show(f"{so_far.cases} of {args.cases} cases"),
        )
    if outcome.findings and (changed := sorted(name for name, _ in _files_here() - files)):
        warn(
            f"{', '.join(changed[:5])} changed during the run; if the solver keeps state there, "
            "a fresh process still has it, and a failure may be due to earlier cases"
        )
    if not args.json:
        print_lines([describe(plan, outcome)])
    failures = save_findings(
        outcome.findings,
        args.problem,
        args.out,
        numbered=args.keep_going,
        repeat=lambda question, folder: shlex.join(command.filled(question, folder)),
    )
    if args.json:
        counts = {"cases": outcome.cases, "kinds": outcome.kinds, "unknown": outcome.unknown}
        found = {"replaced": outcome.replaced, "failure": next(iter(failures), None), "failures": failures}
        print_json({"version": FORMAT_VERSION, "ok": not failures, **counts, **found})
    for failure in () if args.json else failures:
        which = f"The {failure['kind']} of case {failure['case']} is saved" if args.keep_going else "Saved"
        print_lines(["", f"{which} in {failure['folder']}. To repeat it:", f"  {failure['repeat']}"])
        print_lines(["To see the right answer:", f"  {failure['check']}"])
    return 1 if failures else 0


def _files_here() -> set[tuple[str, int]]:
    """What the current folder holds, each with the time of its last change."""
    found = set()
    with suppress(OSError), os.scandir() as entries:
        for entry in entries:
            with suppress(OSError):
                found.add((entry.name, entry.stat().st_mtime_ns))
    return {(name, time) for name, time in found if name != "__pycache__"}


def _lengths(command: Command, exactly: bool) -> Lengths:
    """A solver that reads its question is held only to the bounds that it is told."""
    if command.takes("sigma"):
        return "sigma"
    if command.takes("l") or not command.reads_question:
        return "exactly" if exactly else "at-most"
    if exactly:
        raise InputError("--exactly needs {l} in the solver's command")
    return "unbounded"
