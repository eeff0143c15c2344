"""Find a best feasible set: a smallest under minimize, a largest under maximize.

With -k, the answer is no if that set is not within k.
"""

from __future__ import annotations

import argparse
from collections.abc import Hashable, Sequence

from msolreconf.budget import stopped_by
from msolreconf.cli import INTERRUPTED, STATUS
from msolreconf.cli.inputs import add_format, add_inputs, add_limits, add_td, read_budget, read_instance
from msolreconf.cli.output import print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.graphs.formats import quote_name
from msolreconf.results import Optimum
from msolreconf.solvers.portfolio.registry import engine_names
from msolreconf.solvers.portfolio.static import Finding, best_set

EXAMPLES = """\
msolreconf solve dominating-set graph.gr
msolreconf solve steiner-set graph.col --label Terminals=1,5,9 -k 6 --json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, graph_needed=True, ends=False)
    parser.add_argument(
        "--engine",
        type=str.lower,
        default="auto",
        choices=engine_names("solve"),
        help="sat serves wide graphs",
    )
    add_td(parser)
    add_limits(parser)
    add_format(parser)


def run(args: argparse.Namespace) -> int:
    budget = read_budget(args)
    names: Sequence[Hashable] = ()
    interrupted = False
    try:
        with budget.reading():
            instance = read_instance(args)
        names = instance.graph.names
        with progress_line() as watch:
            finding = best_set(instance, args.engine, budget.left(), watch)
    except BaseException as stop:
        finding = Finding(False, engine=args.engine, reason=stopped_by(stop))
        interrupted = isinstance(stop, KeyboardInterrupt)
    optimum = Optimum(names, finding)
    if args.format == "json":
        print_json(optimum.to_json())
    elif optimum.size is None:
        print_lines([f"{optimum.answer}: {optimum.reason}", f"engine: {optimum.engine}"])
    else:
        best = "largest" if instance.problem.maximize else "smallest"
        members = ",".join(quote_name(names[v]) for v in sorted(finding.value))
        print_lines([f"yes: size {optimum.size}, {best}", f"  {{{members}}}", f"engine: {optimum.engine}"])
    return INTERRUPTED if interrupted else STATUS[optimum.answer]
