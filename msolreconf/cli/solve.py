"""Find a best feasible set: a smallest under minimize, a largest under maximize.

With -k, the answer is yes as soon as some feasible set is within k, and no if none is.
GRAPH may hold many graph6 or sparse6 lines, as geng writes them. Each then gets one line of output.
"""

from __future__ import annotations

import argparse
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

from msolreconf.budget import stopped_by
from msolreconf.cli import INTERRUPTED, STATUS, streams
from msolreconf.cli.inputs import add_format, add_inputs, add_limits, add_td, read_budget, read_instance
from msolreconf.cli.output import print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.graphs.formats import quote_name
from msolreconf.graphs.formats.stream import Codes
from msolreconf.graphs.weights import warn_of_weights
from msolreconf.results import Optimum
from msolreconf.solvers.portfolio.findings import Finding
from msolreconf.solvers.portfolio.registry import engine_names
from msolreconf.solvers.portfolio.static import Interrupted, best_set
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.race import Status
from msolreconf.solvers.question import Instance

EXAMPLES = """\
msolreconf solve dominating-set graph.gr
msolreconf solve steiner-set graph.col --label Terminals=1,5,9 -k 6 --json
geng -c 8 | msolreconf solve zero-forcing - --where 'size > n - 3'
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
    streams.add_options(parser)


def run(args: argparse.Namespace) -> int:
    budget, where = read_budget(args), streams.read_condition(args, ["size", "best_size", "bound"])
    graphs = instance = None
    names: Sequence[Hashable] = ()
    interrupted = maximize = False
    try:
        with streams.reading(args, budget):
            problem, graphs = streams.open_input(args)
            instance = None if isinstance(graphs, Codes) else read_instance(args, problem, graphs.text)
        if instance is not None:
            if (origin := instance.graph.plain.origin).has_weights:
                warn_of_weights(origin.place)
            names, maximize = instance.graph.names[: instance.graph.universe], problem.maximize
            with progress_line(_sizes) as watch:
                finding = best_set(instance, args.engine, budget.left(), watch)
    except BaseException as stop:
        finding = Finding(False, engine=args.engine, reason=stopped_by(stop))
        interrupted = isinstance(stop, KeyboardInterrupt)
        for cause in stop, stop.__context__:  # A second Ctrl-C may come while the workers are being ended.
            finding = cause.finding if isinstance(cause, Interrupted) else finding
    else:
        if isinstance(graphs, Codes):
            return streams.Stream(args, problem, graphs).run(
                partial(_row, args.engine), budget, ["size", "set"], where
            )
    optimum = Optimum(names, finding)
    if args.format == "json":
        print_json(streams.with_code(optimum.to_json(), graphs, instance))
    else:
        print_lines([*_lines(optimum, finding, names, maximize), f"engine: {optimum.engine}"])
    return INTERRUPTED if interrupted else STATUS[optimum.answer]


def _row(engine: str, instance: Instance, _: object, limits: Limits) -> dict[str, Any]:
    return Optimum(instance.graph.names, best_set(instance, engine, limits)).to_json()


def _lines(optimum: Optimum, finding: Finding, names: Sequence[Hashable], maximize: bool) -> list[str]:
    members = [f"  {{{','.join(quote_name(names[v]) for v in sorted(finding.best or ()))}}}"]
    bound = f"no feasible set is {'larger' if maximize else 'smaller'} than {optimum.bound}"
    if optimum.size is not None:
        quality = ("largest" if maximize else "smallest") if optimum.optimal else f"within k; {bound}"
        return [f"yes: size {optimum.size}, {quality}", *members]
    lines = [f"{optimum.answer}: {optimum.reason}"]
    if optimum.answer == "no" or optimum.bound is None:
        return lines
    if optimum.best_size is None:
        return [*lines, f"best so far: none; {bound}"] if optimum.bound != len(names) * maximize else lines
    return [*lines, f"best so far: size {optimum.best_size}; {bound}", *members]


def _sizes(status: Status) -> list[str]:
    return [
        f"best so far {'none' if status.best_size is None else status.best_size}",
        f"bound {status.bound}",
    ]
