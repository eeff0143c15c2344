"""Count the feasible sets exactly; with -k, those within k.

GRAPH may hold many graph6 or sparse6 lines, as geng writes them. Each then gets one line of output.
"""

from __future__ import annotations

import argparse
import sys
from typing import Any

from msolreconf.budget import stopped_by
from msolreconf.cli import INTERRUPTED, STATUS, streams
from msolreconf.cli.inputs import add_format, add_inputs, add_limits, add_td, read_budget, read_instance
from msolreconf.cli.output import print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.graphs.formats.stream import Codes
from msolreconf.results import Count
from msolreconf.solvers.portfolio.findings import Finding
from msolreconf.solvers.portfolio.static import count_sets
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Instance

EXAMPLES = """\
msolreconf count independent-set graph.gr
msolreconf count vertex-cover graph.col -k 12 --json
geng -c 7 | msolreconf count dominating-set - --where 'count < 50'
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, graph_needed=True, ends=False)
    add_td(parser)
    add_limits(parser)
    add_format(parser)
    streams.add_options(parser)


def run(args: argparse.Namespace) -> int:
    budget, where, interrupted = read_budget(args), streams.read_condition(args, ["count"]), False
    graphs = instance = None
    try:
        with streams.reading(args, budget):
            problem, graphs = streams.open_input(args)
            instance = None if isinstance(graphs, Codes) else read_instance(args, problem, graphs.text)
        if instance is not None:
            with progress_line() as watch:
                count = Count(count_sets(instance, budget.left(), watch))
    except BaseException as stop:
        count = Count(Finding(False, engine="automaton", reason=stopped_by(stop)))
        interrupted = isinstance(stop, KeyboardInterrupt)
    else:
        if isinstance(graphs, Codes):
            return streams.Stream(args, problem, graphs).run(_row, budget, ["count"], where)
    sys.set_int_max_str_digits(0)  # A count can have as many digits as the graph has vertices.
    if args.format == "json":
        print_json(streams.with_code(count.to_json(), graphs, instance))
    else:
        print_lines([f"unknown: {count.reason}" if count.count is None else str(count.count)])
    if interrupted:
        return INTERRUPTED
    return STATUS["unknown"] if count.count is None else 0


def _row(instance: Instance, _: object, limits: Limits) -> dict[str, Any]:
    return Count(count_sets(instance, limits)).to_json()
