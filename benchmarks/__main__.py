"""Measure msolreconf and its peers, check every answer, and write the figures into docs/benchmarks.md."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from benchmarks.programs import compile_product, msolreconf_command
from benchmarks.report import sections, write_page
from benchmarks.results import Results
from benchmarks.running import CAMPAIGNS, contradictions, run_campaign, run_suite
from benchmarks.suites import Setup, suites

_HERE = Path(__file__).parent


def _parser() -> argparse.ArgumentParser:
    known = suites(Setup(Path()))
    solvers = sorted({solver.name for suite in known.values() for solver in suite.solvers})
    names = [*known, *CAMPAIGNS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add(
        "data",
        type=Path,
        metavar="DATA",
        help="the folder that holds graphs/, treewidth/, core/ and catalogue/",
    )
    add(
        "--sequoia",
        type=Path,
        metavar="PATH",
        help="Sequoia's executable, or a checkout in which it is built",
    )
    add("--recongo", type=Path, metavar="PATH", help="a checkout of recongo; this Python must have clingo")
    add("--by-hand", type=Path, metavar="PATH", help="the script that is the peer on the catalogue")
    add("--geng", type=Path, metavar="PATH", help="nauty's geng, which lists the graphs of the sweeps")
    add("--sweep-by-hand", type=Path, metavar="PATH", help="the script that is the peer on the sweeps")
    add("--reconfillion", type=Path, metavar="PATH", help="a Python that has reconfillion")
    add("--suite", nargs="+", action="extend", choices=names, metavar="NAME", help=f"of {', '.join(names)}")
    add(
        "--solver",
        nargs="+",
        action="extend",
        choices=solvers,
        metavar="NAME",
        help=f"of {', '.join(solvers)}",
    )
    add("--redo", action="store_true", help="first drop the results of the chosen suites and solvers")
    add(
        "--sample",
        type=int,
        metavar="N",
        help="a trial: N cases each, small graphs, results of its own, no page",
    )
    add("--report", action="store_true", help="measure nothing; write the page from the results so far")
    add(
        "--results",
        type=Path,
        metavar="FILE",
        help="default: benchmarks/results/full.jsonl, which git ignores",
    )
    add("--page", type=Path, metavar="FILE", help="default: docs/benchmarks.md; the plots are put beside it")
    return parser


def _executable(path: Path) -> Path:
    if not (path.is_file() and os.access(path, os.X_OK)):
        raise ValueError(f"{path.absolute()}: there is no such executable")
    return path.absolute()


def _setup(args: argparse.Namespace) -> Setup:
    if not sys.platform.startswith("linux"):
        raise ValueError("the benchmark pins and watches processes as only Linux does")
    if args.sample is not None and args.sample < 1:
        raise ValueError("--sample must be 1 or more")
    sequoia, recongo = args.sequoia, args.recongo
    if sequoia is not None:
        sequoia = _executable(sequoia / "src" / "sequoia" if sequoia.is_dir() else sequoia)
    if recongo is not None:
        recongo = recongo if recongo.is_dir() else recongo.parent
        trial = subprocess.run([sys.executable, recongo / "recongo.py", "--version"], capture_output=True)
        if trial.returncode:
            raise ValueError(f"{args.recongo}: recongo does not start: {trial.stderr.decode().strip()}")
    for script in args.by_hand, args.sweep_by_hand:
        if script is not None and not script.is_file():
            raise ValueError(f"{script}: there is no such script")
    geng, python = (path and _executable(path) for path in (args.geng, args.reconfillion))
    if (
        python
        and subprocess.run([python, "-c", "import reconfillion.reconf"], capture_output=True).returncode
    ):
        raise ValueError(f"{args.reconfillion}: this Python cannot import reconfillion")
    return Setup(args.data, sequoia, recongo, args.by_hand, args.sample, geng, args.sweep_by_hand, python)


def _open_results(args: argparse.Namespace) -> Results:
    if args.results is not None:
        return Results(args.results)
    folder = _HERE / "results"
    folder.mkdir(exist_ok=True)
    (folder / ".gitignore").write_text("*\n")
    return Results(folder / ("sample.jsonl" if args.sample else "full.jsonl"))


def _measure(args: argparse.Namespace, results: Results) -> None:
    chosen = {
        name: suite._replace(
            solvers=[s for s in suite.solvers if s.program and s.name in (args.solver or [s.name])]
        )
        for name, suite in suites(_setup(args)).items()
        if name in (args.suite or [name])
    }
    for name, suite in chosen.items():
        if suite.solvers and suite.table and not (args.data / suite.table).is_file():
            raise ValueError(f"{args.data}: there is no {suite.table} here, which the suite {name} needs")
    campaigns = [name for name in CAMPAIGNS if name in (args.suite or ([] if args.solver else [name]))]
    if args.redo:
        again = {(name, solver.name) for name, suite in chosen.items() for solver in suite.solvers}
        results.forget(lambda run: (run.suite, run.solver) in again or run.suite in campaigns)
    if subprocess.run([*msolreconf_command(), "--version"], capture_output=True).returncode:
        raise ValueError("msolreconf does not start; is it installed for this Python?")
    compile_product()
    parts = [run_suite(name, suite, results, args.sample) for name, suite in chosen.items()]
    for run in chain(*parts, *(run_campaign(name, results, args.sample) for name in campaigns)):
        note = f" ({run.note})" if run.note and not run.solved else ""
        print(
            f"{run.suite} {run.solver} {run.case}: {run.status}{note}, {run.seconds:.2f} s", file=sys.stderr
        )


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 1 if any recorded answer is wrong, or any program failed."""
    parser = _parser()
    args = parser.parse_args(arguments)
    try:
        results = _open_results(args)
        if not args.report:
            _measure(args, results)
        for name, section in sections(results.runs).items():
            if name == "summary" or name in (args.suite or [name]):
                print(f"## {name}\n\n{section}\n")
        if results.runs and (args.page or not args.sample):
            write_page(args.page or _HERE.parent / "docs" / "benchmarks.md", results.runs)
    except (OSError, ValueError) as error:
        parser.exit(2, f"error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "interrupted; the same command without --redo goes on from here\n")
    return int(bool(contradictions(results.runs)) or any(run.status == "failed" for run in results.runs))


if __name__ == "__main__":
    sys.exit(main())
